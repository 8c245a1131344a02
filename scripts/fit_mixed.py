from gadid.models.description import Model
from gadid.models.mixed.ladder import (
    estimate_table,
    fit_ladder,
    likelihood_ratio_tests,
    model_table,
)
from gadid.runner.job import running

with running(snakemake) as job:
    models = {name: Model(**terms) for name, terms in job.params.models.items()}
    ladder = fit_ladder(job.read("panel"), models)
    job.write(
        models=model_table(ladder),
        tests=likelihood_ratio_tests(ladder, job.params.tests),
        estimates=estimate_table(ladder),
    )
