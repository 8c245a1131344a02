from pathlib import Path

from gadid.intake.at_age.reading import read_stocks_at_age
from gadid.intake.options import ReadOptions
from gadid.panel.notices import notice_table
from gadid.runner.job import running

with running(snakemake) as job:
    (file,) = job.params.stamps
    found = read_stocks_at_age(Path(file), ReadOptions.of(job.params.settings))
    job.write(stocks=found.rows, notices=notice_table(found.notices))
