# Forecasts, tested as they are issued, and advice from the stored fits.

ALL_YEARS = f"{OUT}/data/{'panel' if SIMULATED else 'all_years'}.parquet"
AGES = {} if OWN else {stock["stock"]: stock["recruit_age"] for stock in STOCKS}


def declare_species_forecast(species, first_origin, horizons, candidates, headline, next_years):
    """Its data files, by the name of the tables that they go into."""
    plan, panel, parts = PLANS[species], f"{OUT}/{species}/panel.parquet", {}
    (fit,) = bayesian_fits(species, plan.final) or [None]
    origins = {"first_origin": first_origin, "horizons": horizons, "ages": AGES}
    own = {"species": species, "settings": FITTING}
    data = {"rows": ALL_YEARS, "priors": LEARNED_PRIORS}

    def part(name, function, settings, **inputs):
        parts[name] = tidy(f"forecast/{species}_{name}", function, settings, **inputs)

    if fit:
        models = forecast_candidates(config, plan, AVAILABLE[species])
        models = {"candidates": models, "headline": headline}
        part("forecasts", "forecast.rolling.rolling_forecasts", models | origins, panel=panel)
        single = f"{OUT}/{species}/tables/single_stock.csv"
        part("left_out", "advice.new_stock.left_out_table", SEED, fit=fit, single=single)
    with unlisted():
        if fit and plan.final_model.uses_temperature:
            table(
                f"{species}/warmed_curves",
                "advice.replacement_units.warmed_curves",
                WARMING,
                fit=fit,
            )
            table(f"{species}/own_effects", "advice.temperature.own_effect_table", panel=panel)
        if fit and plan.has_spr:
            table(
                f"{species}/warmed_points",
                "advice.replacement_units.warmed_points",
                WARMING,
                fit=fit,
            )
    if fit and plan.has_spr:
        part("reference_points", "advice.replacement_units.reference_points", WARMING, fit=fit)
        figure(
            f"{species}/reference_points",
            "forecast.reference_points",
            table=parts["reference_points"],
        )
    pooled = parts.get("forecasts")
    part("as_issued", "forecast.as_issued.tested_forecasts", own | origins, pooled=pooled, **data)
    years = {"years": next_years, "ages": AGES}
    part("next_years", "forecast.outlook.next_years_table", own | years, fit=fit, **data)
    return parts


def declare_forecast(held_out_after, **settings):
    by_species = [declare_species_forecast(species, **settings) for species in PLANS]

    def gathered(name):
        return [parts[name] for parts in by_species if name in parts]

    for name in filter(gathered, ["reference_points", "next_years", "left_out"]):
        table(f"forecast/{name}", "core.estimates.stacked", tables=gathered(name))
    issued, later = gathered("as_issued"), {"after": held_out_after}
    skill = score("skill", "skill_table", {}, issued)
    gains = score("gains", "gain_table", SEED, issued)
    score("stock_skill", "skill_table", {"by_stock": True}, issued)
    score("later_skill", "skill_table", later, issued)
    later_gains = score("later_gains", "gain_table", SEED | later, issued)
    if gathered("forecasts"):
        score("conditional_skill", "conditional_skill_table", {}, gathered("forecasts"))
    figure("forecast/gains", "forecast.gains", table=gains)
    table(
        "forecast/findings",
        "forecast.scores.findings",
        skill=skill,
        gains=gains,
        later_gains=later_gains,
    )


declare_forecast(**config["forecast"])
