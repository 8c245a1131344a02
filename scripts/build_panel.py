from gadid.job import running
from gadid.recruitment.panel import add_ocean, split_usable

with running(snakemake) as job:
    series, temperature, habitat = map(job.read, ["series", "temperature", "habitat"])
    panel, dropped = split_usable(add_ocean(series, temperature, habitat, job.params.areas))
    job.write(panel=panel, dropped=dropped)
