from pathlib import Path

from gadid.runner.job import running
from gadid.sources.live import ensure_store

with running(snakemake) as job:
    ensure_store(Path(job.outputs.manifest), snakemake.config, job.console)
