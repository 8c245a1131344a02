from gadid.panel.assembly import split_usable
from gadid.panel.ocean_columns import add_ocean
from gadid.runner.job import running

with running(snakemake) as job:
    ocean = map(job.read, ["temperature", "measured", "habitat"])
    panel, dropped = split_usable(add_ocean(job.read("series"), *ocean, job.params.areas))
    job.write(panel=panel, dropped=dropped)
