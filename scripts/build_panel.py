from gadid.panel.assembly import split_usable
from gadid.panel.ocean_columns import add_ocean
from gadid.runner.job import running

with running(snakemake) as job:
    ocean = map(job.read, ["temperature", "measured", "habitat"])
    rows = add_ocean(job.read("series"), *ocean, job.params.areas, job.read("subsurface"))
    panel, dropped = split_usable(rows)
    job.write(panel=panel, dropped=dropped, all_years=rows[rows.in_range])
