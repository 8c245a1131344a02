# Mixed and Bayesian stock-recruit models of each species, and what is made from them.


rule fit_mixed:
    input:
        panel=species_panel,
    output:
        models=f"{OUT}/{{species}}/tables/mixed_models.csv",
        tests=f"{OUT}/{{species}}/tables/likelihood_ratio_tests.csv",
        estimates=f"{OUT}/{{species}}/tables/mixed_estimates.csv",
    log:
        f"{LOG}/{{species}}/fit_mixed.log",
    conda:
        ENV
    params:
        code=code("fit_mixed"),
        models=ladder_models,
        tests=lambda w: config["ladders"][w.species]["tests"],
    script:
        "../../scripts/fit_mixed.py"


rule fit_bayesian:
    input:
        panel=species_panel,
    output:
        fit=f"{OUT}/{{species}}/fits/{{model}}.nc",
    log:
        f"{LOG}/{{species}}/fit_bayesian/{{model}}.log",
    conda:
        ENV
    params:
        code=code("fit_bayesian"),
        model=lambda w: config["models"][w.model],
        priors=config["priors"],
        sampler=config["sampler"],
        seed=config["seed"],
    script:
        "../../scripts/fit_bayesian.py"


for species in SPECIES:
    final = bayesian_fit(species)
    tables, figures = f"{species}/tables", f"{species}/figures"
    warming = {"warming_c": config["warming_c"]}

    table(
        f"{tables}/stocks",
        "recruitment.describe.stock_table",
        panel=f"{OUT}/{species}/panel.parquet",
    )
    table(f"{tables}/parameters", "recruitment.derived.parameter_table", fit=final)
    table(f"{tables}/alpha", "recruitment.derived.alpha_table", warming, fit=final)
    figure(f"{figures}/alpha_temperature", "figures.alpha.alpha_temperature", fit=final)

table("diagnostics", "fits.diagnostics_table", fits=[f for s in SPECIES for f in bayesian_fits(s)])
