from gadid.runner.job import running

with running(snakemake) as job:
    # PyMC reads its cache settings on import, and `running` has just made them.
    from gadid.models.bayes.hierarchy import fit_bayesian
    from gadid.models.description import Model

    name = f"{snakemake.wildcards.species}/{snakemake.wildcards.model}"
    settings = job.params.priors, job.params.sampler, job.params.seed, snakemake.threads
    job.write(fit=fit_bayesian(job.read("panel"), Model(**job.params.model), name, *settings))
