from gadid.advice.by_stock import stock_parts
from gadid.advice.groundwork import Groundwork
from gadid.advice.settings import AdviceSettings
from gadid.runner.job import running

with running(snakemake) as job:
    settings = AdviceSettings.of(job.params.settings)
    own = Groundwork.of_stock(job.params.stock, job.read("rows"), job.read("slopes"), settings)
    official = job.read("official") if job.inputs.official else None
    job.write(**stock_parts(own, job.params.tables, official))
