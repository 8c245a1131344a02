from gadid.advice.stock_tables import gather
from gadid.core.notes import ONLY_RECRUITMENT
from gadid.report.advice_summary import benchmark_table
from gadid.runner.job import running

with running(snakemake) as job:
    tables = {name: gather(job.read(name)) for name in job.params.tables}
    notices = job.read("notices")
    job.note(ONLY_RECRUITMENT * bool(len(tables["effects"])))
    benchmark = benchmark_table(tables["reference_points"], tables["b_lim"])
    job.write(benchmark=benchmark, notices=notices, **tables)
