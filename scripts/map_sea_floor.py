from pathlib import Path

from gadid.job import running
from gadid.ocean.habitat import habitat_table, sea_floor
from gadid.sources.grids import read_depth
from gadid.sources.polygons import read_fao_areas

with running(snakemake) as job:
    areas = read_fao_areas(Path(job.inputs.areas[0]).with_suffix(".shp"))
    floor = sea_floor(job.params.stocks, areas, read_depth(Path(job.inputs.depth)))
    job.write(floor=floor, habitat=habitat_table(floor, job.read("published")))
