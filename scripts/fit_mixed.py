from gadid.models.description import Model
from gadid.models.mixed.cross_check import cross_check, summaries, with_statsmodels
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
    refits = cross_check(ladder)
    job.write(
        models=with_statsmodels(model_table(ladder), refits),
        tests=likelihood_ratio_tests(ladder, job.params.tests),
        estimates=estimate_table(ladder),
    )
    job.write_text("summaries", summaries(refits))
