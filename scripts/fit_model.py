from gadid.runner.job import running

with running(snakemake) as job:
    job.write(fit=job.call(job.params.function, cores=snakemake.threads))
