from gadid.advice.groundwork import Groundwork
from gadid.advice.settings import AdviceSettings
from gadid.core.notices import from_table, to_table
from gadid.runner.job import running

with running(snakemake) as job:
    settings = AdviceSettings.of(job.params.settings)
    found = Groundwork.of(job.read("stocks"), settings, from_table(job.read("notices")))
    job.write(rows=found.rows, slopes=found.slopes, notices=to_table(found.notices))
