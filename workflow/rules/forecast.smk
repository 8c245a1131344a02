# Forecasts tested from a rolling origin, advice from the stored fits, and a test of the method.


def declare_forecast(first_origin, horizons, candidates, headline, held_out_after, next_years):
    parts = {"forecasts": [], "reference_points": [], "next_years": [], "left_out": []}
    for species, plan in PLANS.items():
        panel = f"{OUT}/{species}/panel.parquet"

        def part(name, function, settings, **inputs):
            parts[name].append(tidy(f"forecast/{species}_{name}", function, settings, **inputs))

        if not plan.final:
            part("next_years", "forecast.outlook.lone_outlook", {"years": next_years}, panel=panel)
            continue
        (fit,) = bayesian_fits(species, plan.final)
        models = {
            "candidates": forecast_candidates(config, plan, AVAILABLE[species]),
            "headline": headline,
        }
        origins = {"first_origin": first_origin, "horizons": horizons}
        part("forecasts", "forecast.rolling.rolling_forecasts", models | origins, panel=panel)
        part(
            "next_years",
            "forecast.outlook.outlook_table",
            models | {"years": next_years},
            panel=panel,
            fit=fit,
        )
        single = f"{OUT}/{species}/tables/single_stock.csv"
        part("left_out", "advice.new_stock.left_out_table", SEED, fit=fit, single=single)
        if plan.has_spr:
            part("reference_points", "advice.replacement_units.reference_points", WARMING, fit=fit)
            figure(
                f"{species}/reference_points",
                "forecast.reference_points",
                table=parts["reference_points"][-1],
            )

    forecasts = parts.pop("forecasts")
    stacked = {
        name: table(f"forecast/{name}", "core.estimates.stacked", tables=tables)
        for name, tables in parts.items()
        if tables
    }
    if not forecasts:
        table("forecast/findings", "forecast.outlook.findings", outlook=stacked["next_years"])
        return

    def score(name, function, settings):
        return table(
            f"forecast/{name}", f"forecast.scores.{function}", settings, forecasts=forecasts
        )

    later = {"after": held_out_after}
    skill, gains = score("skill", "skill_table", {}), score("gains", "gain_table", SEED)
    score("stock_skill", "skill_table", {"by_stock": True})
    score("later_skill", "skill_table", later)
    later_gains = score("later_gains", "gain_table", SEED | later)
    figure("forecast/gains", "forecast.gains", table=gains)
    table(
        "forecast/findings",
        "forecast.scores.findings",
        skill=skill,
        gains=gains,
        later_gains=later_gains,
    )


declare_forecast(**config["forecast"])
