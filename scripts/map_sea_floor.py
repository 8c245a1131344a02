from pathlib import Path

from gadid.ocean.habitat import backdrop, corrected_areas, habitat_table, outlines, sea_floor
from gadid.ocean.products import read_areas
from gadid.runner.job import running
from gadid.sources.grids import read_depth

with running(snakemake) as job:
    areas = read_areas(job.inputs.areas, job.inputs.polygons)
    depth_m = read_depth(Path(job.inputs.depth))
    floor = sea_floor(job.params.stocks, areas, depth_m)
    stocks = [stock | job.params.corrections[stock["stock"]] for stock in job.params.stocks]
    job.write(
        floor=floor,
        habitat=habitat_table(
            floor, job.read("published"), corrected_areas(stocks, areas, depth_m)
        ),
        outlines=outlines(job.params.stocks, areas),
        backdrop=backdrop(floor, depth_m),
    )
