# The tables and figures of each species' study (Mantzouni et al. 2010). fits.smk makes its fits.

from gadid.runner.plan import REFERENCE


def declare_species(study, species, plan):
    panel, model = dataset.species_panel(species), plan.final_model
    seed, warming = dataset.settings("seed"), dataset.settings("warming_c")
    is_measured = sources.has_subsurface(species)

    # The data.
    stocks = study.table("stocks", ".stock_summary.stock_table", panel=panel)
    study.figure("series", ".figures.stocks.series", panel=panel)
    if dataset.has_ocean and any(stock["species"] == species for stock in dataset.mapped):
        study.figure(
            "map",
            ".figures.stocks.stock_map",
            panel=panel,
            floor=rules.map_sea_floor.output.floor,
            outlines=rules.map_sea_floor.output.outlines,
            backdrop=rules.map_sea_floor.output.backdrop,
        )
        study.figure(
            "areas",
            ".figures.areas.stock_areas",
            panel=panel,
            floor=rules.map_sea_floor.output.floor,
            corrected=rules.map_sea_floor.output.corrected,
            backdrop=rules.map_sea_floor.output.backdrop,
        )
    if is_measured:
        study.table(
            "temperature_series",
            "ocean.blending.series_table",
            subsurface=rules.tidy_subsurface.output.subsurface,
            proxy=rules.average_temperature.output.temperature,
            panel=panel,
        )
        study.figure("temperature", ".figures.stocks.measured_and_proxy", panel=panel)
    if years := dataset.published_years(species):
        settings = {"years": years}
        study.table("missing_years", ".stock_summary.missing_years_table", settings, panel=panel)

    # Each stock alone. With too few stocks to pool, that is all.
    single = study.table(
        "single_stock", "models.single.least_squares.single_stock_table", panel=panel
    )
    study.table(
        "complete_pooling", "models.single.least_squares.complete_pooling_table", panel=panel
    )
    if dataset.is_own or not plan.final:
        study.figure("single_curves", ".figures.pooling.single_curves", panel=panel, single=single)
    if not plan.final:
        study.table("findings", ".findings.single_stock_findings", stocks=stocks, single=single)
        return

    # The ladders of mixed and Bayesian models.
    study.table("mixed_models")
    tests = study.table("likelihood_ratio_tests")
    mixed = f"{OUT}/{species}/tables/mixed_estimates.csv"
    ladder = [dataset.bayesian_fit(species, name) for name in plan.bayesian]
    criteria = study.table("bayesian_models", ".model_comparison.bayesian_model_table", fits=ladder)

    # The final model, and its twin under the other curve.
    fit = dataset.bayesian_fit(species, plan.final)
    fits = [fit]
    if plan.beverton_holt_twin:
        fits.append(dataset.bayesian_fit(species, plan.beverton_holt_twin))
    parameters = study.table("parameters", ".parameters.parameter_table", fit=fit)
    alpha = study.table("alpha", ".parameters.alpha_table", warming, fit=fit)
    capacity = {
        name: study.table(name, ".capacity.capacity_table", warming | {"quantity": name}, fits=fits)
        for name in (["beta", "k_eq", "k_max"] if plan.has_spr else ["beta", "k_max"])
    }
    pooling = study.table("pooling", ".pooling.pooling_table", fit=fit, single=single)
    study.figure("intercepts", ".figures.alpha.coefficients", {"terms": ["intercept"]}, fits=fits)
    study.figure("precision", ".figures.pooling.precision", pooling=pooling)
    study.figure("curves", ".figures.pooling.curves", fit=fit, single=single)

    # Checks of that model.
    checks = study.table(
        "predictive_checks", "models.bayes.predictive_checks.predictive_check_table", seed, fit=fit
    )
    study.figure("residual_sd", ".figures.checks.residual_sd", fit=fit)
    study.figure("residuals", ".figures.checks.residuals", fit=fit)
    study.figure("predictive_checks", ".figures.checks.predictive_checks", checks=checks)
    agreement = None
    if plan.mixed_twin:
        twin = {"model": plan.mixed_twin}
        agreement = study.table(
            "agreement", ".agreement.agreement_table", twin, fit=fit, estimates=mixed
        )
        study.figure(
            "mixed_against_bayesian", ".figures.pooling.mixed_against_bayesian", estimates=agreement
        )

    # Temperature.
    sensitivity, by_product, tested = None, None, []
    if model.alpha_temperature != "none":
        # Sampling it would double the time of a run on one's own stocks.
        reference = None if dataset.is_own else dataset.bayesian_fit(species, REFERENCE)
        tested = [declare_temperature_tests(study, species, plan, reference)]
        terms = seed | {"terms": plan.bayesian[plan.final]}
        sensitivity = study.table(
            "sensitivity", ".sensitivity.sensitivity_table", terms, panel=panel
        )
        if is_measured and not dataset.is_own:
            curves = study.data(
                "product_curves", ".temperature_products.product_curves", terms, panel=panel
            )
            by_product = study.table(
                "temperature_products", ".temperature_products.product_table", curves=curves
            )
            study.figure(
                "temperature_products", ".figures.alpha.temperature_products", curves=curves
            )
        study.figure(
            "alpha_temperature", ".figures.alpha.alpha_temperature", fit=fit, reference=reference
        )
        study.figure(
            "warming", ".figures.alpha.warming", warming, alpha=alpha, k_max=capacity["k_max"]
        )
        slopes = {"terms": ["linear", "quadratic"]}
        study.figure("slopes", ".figures.alpha.coefficients", slopes, fits=fits)
        study.figure("slope_pooling", ".figures.pooling.slope_pooling", pooling=pooling)
        study.figure("survival_and_alpha", ".figures.alpha.survival_and_alpha", fit=fit)
        study.figure("sensitivity", ".figures.alpha.sensitivity", table=sensitivity, panel=panel)

    # Habitat.
    if model.habitat != "none":
        terms = {"terms": plan.bayesian[plan.final]}
        study.table("habitat_effect", ".habitat_effect.habitat_effect_table", terms, panel=panel)
        study.figure(
            "beta_habitat",
            ".figures.beta.beta_habitat",
            fits=fits,
            pooling=pooling,
            beta=capacity["beta"],
        )
    if model.habitat != "none" and plan.has_spr:
        study.figure(
            "capacity_per_area",
            ".figures.beta.capacity_per_area",
            k_max=capacity["k_max"],
            k_eq=capacity["k_eq"],
        )

    study.table(
        "findings",
        ".findings.species_findings",
        fits=fits,
        stocks=stocks,
        parameters=parameters,
        tests=tests,
        criteria=criteria,
        single=single,
        pooling=pooling,
        alpha=alpha,
        k_max=capacity["k_max"],
        checks=checks,
        published=f"{PUBLISHED}/cod_stocks.csv",
        sensitivity=sensitivity,
        estimates=agreement,
        mixed=mixed,
        products=by_product,
        more=tested,
        normal_beta=[dataset.bayesian_fit(species, name) for name in plan.normal_beta_twins],
    )


def declare_temperature_tests(study, species, plan, reference):
    """Tests that hold their level. It gives the table of their key figures."""
    panel, seed = dataset.species_panel(species), dataset.settings("seed")
    terms = seed | {"terms": plan.reference}
    tests = study.table(
        "temperature_test",
        ".temperature_test.temperature_test_table",
        seed | {"models": plan.temperature_tests, "headline": plan.headline},
        panel=panel,
    )
    slopes = study.table(
        "temperature_slopes", ".temperature_slopes.slope_table", terms, panel=panel
    )
    error = held_out = None
    if sources.has_subsurface(species):
        error = study.table(
            "temperature_error", ".temperature_error.error_table", seed, panel=panel
        )
    if dataset.name in ("recent", "live"):
        series = rules.tidy_series.output.spr
        held_out = study.table(
            "held_out", ".held_out.held_out_table", terms, panel=panel, series=series
        )

    checked = study.on_request("calibration")
    plain = {key: plan.reference[key] for key in ("habitat", "alpha_temperature")}
    models = {"the paper's": plain, "reference": plan.reference}
    settings = seed | {"models": models, "sets": config["trust"]["simulations"]}
    parts = [
        checked.data(
            f"calibration_{null}",
            ".calibration.calibration_table",
            settings | {"null": null},
            panel=panel,
        )
        for null in ("as_fitted", "ocean_wide")
    ]
    checked.table("calibration", "core.estimates.stacked", tables=parts)

    return study.data(
        "temperature_findings",
        ".temperature_findings.temperature_findings",
        tests=tests,
        slopes=slopes,
        error=error,
        held_out=held_out,
        fit=reference,
    )


for species, plan in dataset.plans.items():
    declare_species(registry.study(species, package="species"), species, plan)
