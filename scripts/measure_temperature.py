from gadid.job import running
from gadid.ocean.measured import measured_temperature

with running(snakemake) as job:
    floor = job.read("floor")
    job.write(measured=measured_temperature(floor, job.params.files, job.params.temperature))
