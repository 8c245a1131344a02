from gadid.runner.job import running

with running(snakemake) as job:
    job.write(table=job.call(job.params.function))
