from pathlib import Path

from gadid.runner.job import running
from gadid.sources.download import Retries
from gadid.sources.services import order_profiles

with running(snakemake) as job:
    floor, config = job.read("floor"), snakemake.config
    own = floor[floor.stock == snakemake.wildcards.stock]
    box = own.lon.min(), own.lat.min(), own.lon.max(), own.lat.max()
    order_profiles(
        Path(job.outputs.manifest), config["services"]["ocean"], box, Retries(**config["download"])
    )
