from pathlib import Path

from gadid.job import running
from gadid.ocean import temperature as ocean
from gadid.sources.grids import read_atlas, read_sst, read_sst_climatology

with running(snakemake) as job:
    months, layer_m = job.params.temperature["months"], job.params.temperature["layer_m"]
    floor = ocean.extents(job.read("floor"), job.params.temperature["shelf_depth_m"])
    sst = ocean.join_by_anomaly(
        ocean.area_means((read_sst(Path(file)) for file in job.inputs.cobe), floor),
        ocean.area_means([read_sst(Path(job.inputs.ersst))], floor),
        ocean.area_means([read_sst_climatology(Path(job.inputs.climatology))], floor),
    )
    atlas = read_atlas(Path(job.inputs.atlas))
    offset = ocean.area_means([ocean.layer_offset(atlas, layer_m)], floor)
    job.write(temperature=ocean.seasonal_temperature(sst, offset, months, layer_m))
