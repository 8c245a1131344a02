from gadid.ocean.measured import measured_temperature
from gadid.runner.job import running

with running(snakemake) as job:
    floor = job.read("floor")
    job.write(measured=measured_temperature(floor, job.params.files, job.params.temperature))
