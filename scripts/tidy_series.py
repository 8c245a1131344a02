from gadid.job import running
from gadid.layout import DOWNLOADS
from gadid.recruitment.panel import tidy_series
from gadid.sources.assessments import read_stocks

with running(snakemake) as job:
    series = read_stocks(job.params.stocks, snakemake.config["sources"], DOWNLOADS)
    at_age = job.read("at_age")
    job.write(series=tidy_series(job.params.stocks, series, at_age, job.params.spr["until_year"]))
