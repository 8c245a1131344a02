from gadid.runner.job import running
from gadid.studies.hierarchy.tables import named_model

with running(snakemake) as job:
    settings = job.params.model, job.params.settings, job.params.sampling
    job.write(**named_model(job.read("all_years"), *settings))
