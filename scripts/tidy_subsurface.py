from gadid.ocean.subsurface import subsurface_table
from gadid.runner.job import running

with running(snakemake) as job:
    table = subsurface_table(job.params.series, job.read("floor"), job.params.temperature)
    job.write(subsurface=table)
