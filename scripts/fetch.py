from pathlib import Path

from gadid.runner.job import running
from gadid.sources.download import Retries, fetch

with running(snakemake) as job:
    retries = Retries(**snakemake.config["download"])
    fetch(job.params.url, job.params.sha256, Path(job.outputs.file), retries, job.console)
