from pathlib import Path

from gadid.ocean.products import proxy_temperature
from gadid.runner.job import running
from gadid.sources.store import Store

with running(snakemake) as job:
    store = Store.open(Path(job.inputs.live[0])) if job.inputs.live else None
    temperature = proxy_temperature(
        job.read("floor"),
        job.params.temperature,
        job.params.months_by_stock,
        cobe=list(map(Path, job.inputs.cobe)),
        ersst=list(map(Path, job.inputs.ersst)),
        atlas=Path(job.inputs.atlas),
        live_ersst=store.path("ersst.nc") if store and "ersst.nc" in store.entries else None,
    )
    job.write(temperature=temperature)
