# Forecasts, tested as they are issued, and advice from the stored fits.

from gadid.runner.plan import forecast_candidates


def declare_forecast(study, held_out_after, **settings):
    by_species = [declare_species_forecast(study, name, **settings) for name in dataset.plans]

    def gathered(name):
        return [parts[name] for parts in by_species if name in parts]

    def score(name, function, settings, forecasts):
        return study.table(name, f"forecast.scores.{function}", settings, forecasts=forecasts)

    for name in filter(gathered, ["reference_points", "next_years", "left_out"]):
        study.table(name, "core.estimates.stacked", tables=gathered(name))
    issued, seed, later = gathered("as_issued"), dataset.settings("seed"), {"after": held_out_after}
    skill = score("skill", "skill_table", {}, issued)
    gains = score("gains", "gain_table", seed, issued)
    score("stock_skill", "skill_table", {"by_stock": True}, issued)
    score("later_skill", "skill_table", later, issued)
    later_gains = score("later_gains", "gain_table", seed | later, issued)
    if gathered("forecasts"):
        score("conditional_skill", "conditional_skill_table", {}, gathered("forecasts"))
    study.figure("gains", "figures.forecast.gains", table=gains)
    study.table(
        "findings", "forecast.scores.findings", skill=skill, gains=gains, later_gains=later_gains
    )


def declare_species_forecast(
    study, species, first_origin, horizons, candidates, headline, next_years
):
    """Its data files, by the name of the tables that they go into."""
    plan, panel, parts = dataset.plans[species], dataset.species_panel(species), {}
    fit = dataset.bayesian_fit(species, plan.final) if plan.final else None
    of_species, warming = registry.study(species), dataset.settings("warming_c")
    ages = {} if dataset.is_own else {own["stock"]: own["recruit_age"] for own in dataset.stocks}
    origins = {"first_origin": first_origin, "horizons": horizons, "ages": ages}

    def part(name, function, settings, **inputs):
        parts[name] = study.data(f"{species}_{name}", function, settings, **inputs)

    # From the species' hierarchical model, if it has one.
    if fit:
        models = forecast_candidates(config, plan, dataset.available[species])
        models = {"candidates": models, "headline": headline}
        part("forecasts", "forecast.rolling.rolling_forecasts", models | origins, panel=panel)
        single = f"{OUT}/{species}/tables/single_stock.csv"
        seed = dataset.settings("seed")
        part("left_out", "advice.new_stock.left_out_table", seed, fit=fit, single=single)
    if fit and plan.final_model.uses_temperature:
        of_species.unlisted.table(
            "warmed_curves", "advice.replacement_units.warmed_curves", warming, fit=fit
        )
        of_species.unlisted.table("own_effects", "advice.temperature.own_effect_table", panel=panel)
    if fit and plan.has_spr:
        of_species.unlisted.table(
            "warmed_points", "advice.replacement_units.warmed_points", warming, fit=fit
        )
        part("reference_points", "advice.replacement_units.reference_points", warming, fit=fit)
        of_species.figure(
            "reference_points", "figures.forecast.reference_points", table=parts["reference_points"]
        )

    # The forecast that gadid issues: its test, and the next year classes.
    own = {"species": species, "settings": dataset.fitting}
    data = {"rows": dataset.all_years, "priors": layout.LEARNED_PRIORS.as_posix()}
    pooled = parts.get("forecasts")
    part("as_issued", "forecast.as_issued.tested_forecasts", own | origins, pooled=pooled, **data)
    years = {"years": next_years, "ages": ages}
    part("next_years", "forecast.outlook.next_years_table", own | years, fit=fit, **data)
    return parts


declare_forecast(registry.study("forecast"), **config["forecast"])
