# The tables and figures of each species' study.


def declare_species(species, plan):
    model = plan.final_model
    panel = f"{OUT}/{species}/panel.parquet"

    def own_table(name, function=None, settings=None, /, **inputs):
        return table(f"{species}/{name}", function, settings, **inputs)

    def own_figure(name, function, settings=None, /, **inputs):
        figure(f"{species}/{name}", function, settings, **inputs)

    stocks = own_table("stocks", "studies.species.stock_summary.stock_table", panel=panel)
    single = own_table(
        "single_stock", "models.single.least_squares.single_stock_table", panel=panel
    )
    own_table("complete_pooling", "models.single.least_squares.complete_pooling_table", panel=panel)
    own_figure("series", "stocks.series", panel=panel)
    if not SIMULATED and any(stock["species"] == species for stock in MAPPED):
        own_figure(
            "map",
            "stocks.stock_map",
            panel=panel,
            floor=f"{OUT}/data/sea_floor.parquet",
            outlines=f"{OUT}/data/outlines.parquet",
            backdrop=f"{OUT}/data/backdrop.parquet",
        )

    own_stocks = {stock["stock"]: stock for stock in STOCKS if stock["species"] == species}
    is_measured = any(own_stocks.keys() & {*s["stocks"], *s["nearby"]} for s in SUBSURFACE.values())
    if is_measured:
        own_table(
            "temperature_series",
            "ocean.blending.series_table",
            subsurface=rules.tidy_subsurface.output.subsurface,
            proxy=OCEAN["temperature"],
            panel=panel,
        )
        own_figure("temperature", "stocks.measured_and_proxy", panel=panel)
    years = {
        name: [stock["first_year"], stock["last_year"]]
        for name, stock in own_stocks.items()
        if DATASET == "paper" and stock["first_year"] and stock["last_year"]
    }
    if years:
        own_table(
            "missing_years",
            "studies.species.stock_summary.missing_years_table",
            {"years": years},
            panel=panel,
        )

    if OWN or not plan.final:
        own_figure("single_curves", "pooling.single_curves", panel=panel, single=single)
    if not plan.final:
        own_table(
            "findings",
            "studies.species.findings.single_stock_findings",
            stocks=stocks,
            single=single,
        )
        return

    curves = bayesian_fits(species, plan.final, plan.beverton_holt_twin)
    fit = curves[0]
    own_table("mixed_models")
    tests = own_table("likelihood_ratio_tests")
    ladder = bayesian_fits(species, *plan.bayesian)
    criteria = own_table(
        "bayesian_models", "studies.species.model_comparison.bayesian_model_table", fits=ladder
    )
    parameters = own_table("parameters", "studies.species.parameters.parameter_table", fit=fit)
    alpha = own_table("alpha", "studies.species.parameters.alpha_table", WARMING, fit=fit)
    beta, k_eq, k_max = (
        (
            own_table(
                name,
                "studies.species.capacity.capacity_table",
                WARMING | {"quantity": name},
                fits=curves,
            )
            if plan.has_spr or name != "k_eq"
            else None
        )
        for name in ("beta", "k_eq", "k_max")
    )
    pooling = own_table("pooling", "studies.species.pooling.pooling_table", fit=fit, single=single)
    checks = own_table(
        "predictive_checks", "models.bayes.predictive_checks.predictive_check_table", SEED, fit=fit
    )
    own_figure("residual_sd", "checks.residual_sd", fit=fit)
    own_figure("intercepts", "alpha.coefficients", {"terms": ["intercept"]}, fits=curves)
    own_figure("precision", "pooling.precision", pooling=pooling)
    own_figure("curves", "pooling.curves", fit=fit, single=single)
    own_figure("residuals", "checks.residuals", fit=fit)
    own_figure("predictive_checks", "checks.predictive_checks", checks=checks)

    agreement = sensitivity = by_product = None
    if plan.mixed_twin:
        agreement = own_table(
            "agreement",
            "studies.species.agreement.agreement_table",
            {"model": plan.mixed_twin},
            fit=fit,
            estimates=f"{OUT}/{species}/tables/mixed_estimates.csv",
        )
        own_figure("mixed_against_bayesian", "pooling.mixed_against_bayesian", estimates=agreement)
    if model.alpha_temperature != "none":
        terms = SEED | {"terms": plan.bayesian[plan.final]}
        sensitivity = own_table(
            "sensitivity", "studies.species.sensitivity.sensitivity_table", terms, panel=panel
        )
        if is_measured and not OWN:
            product_curves = tidy(
                f"{species}/product_curves",
                "studies.species.temperature_products.product_curves",
                terms,
                panel=panel,
            )
            by_product = own_table(
                "temperature_products",
                "studies.species.temperature_products.product_table",
                curves=product_curves,
            )
            own_figure("temperature_products", "alpha.temperature_products", curves=product_curves)
        own_figure("alpha_temperature", "alpha.alpha_temperature", fit=fit)
        own_figure("warming", "alpha.warming", WARMING, alpha=alpha, k_max=k_max)
        own_figure("slopes", "alpha.coefficients", {"terms": ["linear", "quadratic"]}, fits=curves)
        own_figure("slope_pooling", "pooling.slope_pooling", pooling=pooling)
        own_figure("survival_and_alpha", "alpha.survival_and_alpha", fit=fit)
        own_figure("sensitivity", "alpha.sensitivity", table=sensitivity, panel=panel)
    if model.habitat != "none":
        own_figure("beta_habitat", "beta.beta_habitat", fits=curves, pooling=pooling, beta=beta)
    if model.habitat != "none" and k_eq:
        own_figure("capacity_per_area", "beta.capacity_per_area", k_max=k_max, k_eq=k_eq)

    own_table(
        "findings",
        "studies.species.findings.species_findings",
        fits=curves,
        stocks=stocks,
        parameters=parameters,
        tests=tests,
        criteria=criteria,
        single=single,
        pooling=pooling,
        alpha=alpha,
        k_max=k_max,
        checks=checks,
        published=f"{PUBLISHED}/cod_stocks.csv",
        sensitivity=sensitivity,
        estimates=agreement,
        mixed=f"{OUT}/{species}/tables/mixed_estimates.csv",
        products=by_product,
    )


for species, plan in PLANS.items():
    declare_species(species, plan)
