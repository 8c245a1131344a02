# The models of `hierarchy.models`. Each is a study of its own, in a folder of its name.


def declare_hierarchy(study, settings):
    """It gives the files that the model's one fit writes."""
    shown = ["equation", "coefficients", "models", "spreads", "stock_parameters", "notices"]
    files = {name: study.table(name) for name in [*shown, "findings"]}
    for name in ("effect_curves", "model_residuals", "autocorrelation"):
        files[name] = study.unlisted.table(name)
    if settings.get("bayes"):
        files |= {"priors": study.table("priors"), "fit": f"{OUT}/{study.name}/fits/fit.nc"}
        study.table("convergence", "core.stored_fits.diagnostics_table", fits=[files["fit"]])
    study.figure(
        "effects",
        "figures.hierarchy.effects",
        effects=files["effect_curves"],
        stocks=files["stock_parameters"],
    )
    study.figure(
        "residual_checks",
        "figures.hierarchy.residual_checks",
        residuals=files["model_residuals"],
        autocorrelation=files["autocorrelation"],
    )
    return files


for model_name, model_settings in own_models.items():

    rule:
        name:
            f"fit_hierarchy_{model_name}"
        input:
            all_years=dataset.all_years,
        output:
            **declare_hierarchy(registry.study(model_name, package="hierarchy"), model_settings),
        log:
            f"{LOG}/{model_name}/fit_hierarchy.log",
        priority: 2
        conda:
            ENV
        threads: 1
        resources:
            **needs(4, 60),
        params:
            code=code("fit_hierarchy"),
            model=model_name,
            settings=model_settings,
            sampling={"priors": dataset.hierarchy_priors, "sampler": config["sampler"]},
        message:
            f"{Stage.FIT}: your model {model_name}"
        script:
            "../../scripts/fit_hierarchy.py"
