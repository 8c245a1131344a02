# Dataset `world`: priors from 254 stocks, the forecast's test on them, and warming across species.

from gadid.sources.world import HALVES


def declare_world_panel():
    rows = tidy("world/rows", "sources.world.read_world", world_file=downloads("ram_sst")[0])
    screened = table("warming/screened", "studies.world.screening.screened_table", rows=rows)
    parts = {"rows": rows, "screened": screened}
    tidy("data/notices", "studies.world.screening.world_notices", **parts)
    return tidy("data/panel", "studies.world.screening.world_panel", **parts), screened


def declare_world_forecast(panel):
    forecasts = []
    for half, other in zip(HALVES, reversed(HALVES)):
        name = half.split()[0]
        priors = tidy(
            f"forecast/{name}_priors",
            "studies.world.priors.priors_of_half",
            {"half": other},
            panel=panel,
        )
        forecasts.append(
            tidy(
                f"forecast/{name}_forecasts",
                "studies.world.forecast_test.half_forecasts",
                {"half": half, "horizons": config["forecast"]["horizons"]},
                panel=panel,
                priors=priors,
            )
        )
    skill = score("skill", "skill_table", {}, forecasts)
    gains = score("gains", "gain_table", SEED | {"sampled": "taxon"}, forecasts)
    score("stock_skill", "skill_table", {"by_stock": True}, forecasts)
    parts = table(
        "forecast/parts", "studies.world.forecast_test.part_table", SEED, forecasts=forecasts
    )
    figure("forecast/gains", "forecast.gains", table=gains)
    table(
        "forecast/findings",
        "studies.world.forecast_test.findings",
        skill=skill,
        gains=gains,
        parts=parts,
    )


def declare_world_priors(panel):
    priors = table("priors/priors", "studies.world.priors.shipped_table", SEED, panel=panel)
    figure("priors/priors", "world.priors", table=priors)
    table("priors/findings", "studies.world.priors.findings", priors=priors)


def declare_world_warming(panel, screened):
    shifted = tidy("warming/shifted_slopes", "studies.world.warming.shifted_slopes", panel=panel)
    slopes = table("warming/slopes", "studies.world.warming.slope_table", slopes=shifted)
    null = tidy("warming/null", "studies.world.warming.null_table", SEED, slopes=shifted)
    fit = sampled("warming/gradient", "studies.world.warming.fit_gradient", {}, slopes=shifted)
    without = table(
        "warming/without_region", "studies.world.warming.without_each_region", slopes=shifted
    )
    gradient = table(
        "warming/gradient",
        "studies.world.warming.gradient_table",
        null=null,
        fit=fit,
        without=without,
    )
    figure("warming/gradient", "world.gradient", slopes=slopes, null=null, table=gradient)
    table(
        "warming/findings",
        "studies.world.warming.findings",
        gradient=gradient,
        slopes=slopes,
        screened=screened,
    )


WORLD_PANEL, SCREENED = declare_world_panel()
declare_world_forecast(WORLD_PANEL)
declare_world_priors(WORLD_PANEL)
declare_world_warming(WORLD_PANEL, SCREENED)
