from gadid.job import running
from gadid.recruitment.panel import add_ocean, split_usable

with running(snakemake) as job:
    ocean = map(job.read, ["temperature", "measured", "habitat"])
    panel, dropped = split_usable(add_ocean(job.read("series"), *ocean, job.params.areas))
    job.write(panel=panel, dropped=dropped)
