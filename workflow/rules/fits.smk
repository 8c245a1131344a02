# Each species' mixed and Bayesian models, and each of its stocks' own curves.


rule fit_mixed:
    input:
        panel=species_panel,
    output:
        models=report(
            f"{OUT}/{{species}}/tables/mixed_models.csv",
            category="Mixed models",
            labels={"Species": "{species}"},
        ),
        tests=f"{OUT}/{{species}}/tables/likelihood_ratio_tests.csv",
        estimates=f"{OUT}/{{species}}/tables/mixed_estimates.csv",
        summaries=f"{OUT}/{{species}}/tables/statsmodels_summaries.txt",
    log:
        f"{LOG}/{{species}}/fit_mixed.log",
    conda:
        ENV
    threads: 1
    resources:
        **needs(1, 30),
    params:
        code=code("fit_mixed"),
        models=lambda w: dataset.plans[w.species].mixed,
        tests=lambda w: dataset.plans[w.species].tests,
    message:
        f"{Stage.FIT}: {{wildcards.species}}, mixed models"
    script:
        "../../scripts/fit_mixed.py"


rule fit_bayesian:
    input:
        panel=species_panel,
    output:
        fit=f"{OUT}/{{species}}/fits/{{model}}.nc",
    log:
        f"{LOG}/{{species}}/fit_bayesian/{{model}}.log",
    priority: 2
    conda:
        ENV
    threads: 1
    resources:
        **needs(4, 60),
    params:
        code=code("fit_bayesian"),
        model=lambda w: dataset.plans[w.species].sampled[w.model],
        priors=dataset.hierarchy_priors,
        sampler=config["sampler"],
        seed=config["seed"],
    message:
        f"{Stage.FIT}: {{wildcards.species}}, Bayesian model {{wildcards.model}}"
    script:
        "../../scripts/fit_bayesian.py"


rule fit_curves:
    input:
        rows=dataset.all_years if dataset.is_own else species_panel,
    output:
        **{name: f"{OUT}/{{species}}/tables/{name}.csv" for name in dataset.curve_tables},
        **({"warmed": f"{OUT}/{{species}}/tables/own_warmed_curves.csv"} if dataset.is_own else {}),
        bands=f"{OUT}/{{species}}/data/bands.parquet",
    log:
        f"{LOG}/{{species}}/fit_curves.log",
    priority: 2
    conda:
        ENV
    threads: 1
    resources:
        **needs(2, 30),
    params:
        code=code("fit_curves"),
        settings=dataset.fitting,
        tables=dataset.curve_tables,
        warming_c=config["warming_c"],
    message:
        f"{Stage.FIT}: {{wildcards.species}}, each stock's curves"
    script:
        "../../scripts/fit_curves.py"


for species, plan in dataset.plans.items():
    if plan.final:
        registry.add_by_products(expand(rules.fit_mixed.output, species=species))
