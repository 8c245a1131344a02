from pathlib import Path

from gadid.ocean.habitat import (
    areas_km2,
    backdrop,
    corrected_habitat,
    habitat_table,
    outlines,
    sea_floor,
)
from gadid.ocean.products import read_areas
from gadid.runner.job import running
from gadid.sources.grids import read_depth

with running(snakemake) as job:
    areas = read_areas(job.inputs.areas, job.inputs.polygons)
    depth_m = read_depth(Path(job.inputs.depth))
    floor = sea_floor(job.params.stocks, areas, depth_m)
    stocks = [stock | job.params.corrections[stock["stock"]] for stock in job.params.stocks]
    corrected = corrected_habitat(stocks, areas, depth_m)
    job.write(
        corrected=corrected,
        floor=floor,
        habitat=habitat_table(floor, job.read("published"), areas_km2(corrected)),
        outlines=outlines(job.params.stocks, areas),
        backdrop=backdrop(floor, depth_m),
    )
