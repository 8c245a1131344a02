from pathlib import Path

from gadid.ocean import temperature as ocean
from gadid.runner.job import running
from gadid.sources.grids import read_atlas, read_long_sst, read_sst, read_sst_climatology
from gadid.sources.store import Store

with running(snakemake) as job:
    months, layer_m = job.params.temperature["months"], job.params.temperature["layer_m"]
    floor = ocean.extents(job.read("floor"), job.params.temperature["shelf_depth_m"])
    cobe = ocean.area_means((read_sst(Path(file)) for file in job.inputs.cobe), floor)
    store = Store.open(Path(job.inputs.live[0])) if job.inputs.live else None
    if store and "ersst.nc" in store.entries:
        later = read_long_sst(store.path("ersst.nc"))
        sst = ocean.join_by_anomaly(cobe, ocean.area_means(later, floor))
    else:
        ersst, climatology = map(Path, job.inputs.ersst)
        later = [read_sst(ersst)], [read_sst_climatology(climatology)]
        sst = ocean.join_by_anomaly(cobe, *(ocean.area_means(grids, floor) for grids in later))
    atlas = read_atlas(Path(job.inputs.atlas))
    offset = ocean.area_means([ocean.layer_offset(atlas, layer_m)], floor)
    job.write(temperature=ocean.seasonal_temperature(sst, offset, months, layer_m))
