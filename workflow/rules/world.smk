# Dataset `world`: priors from 254 stocks, the forecast's test on them, and warming across species.

from gadid.sources.world import HALVES


def declare_world():
    world, data, forecast, priors, warming = (
        registry.study(name, package="world")
        for name in ("world", "data", "forecast", "priors", "warming")
    )
    seed = dataset.settings("seed")

    # The panel, less the series that were forced onto a curve.
    rows = world.data("rows", "sources.world.read_world", world_file=sources.download("ram_sst"))
    screened = warming.table("screened", ".screening.screened_table", rows=rows)
    data.data("notices", ".screening.world_notices", rows=rows, screened=screened)
    panel = data.data("panel", ".screening.world_panel", rows=rows, screened=screened)

    # The forecast's test: each half of the stocks, with the priors of the other.
    forecasts = []
    for half, other in zip(HALVES, reversed(HALVES)):
        name = half.split()[0]
        learned = forecast.data(
            f"{name}_priors", ".priors.priors_of_half", {"half": other}, panel=panel
        )
        forecasts.append(
            forecast.data(
                f"{name}_forecasts",
                ".forecast_test.half_forecasts",
                {"half": half, "horizons": config["forecast"]["horizons"]},
                panel=panel,
                priors=learned,
            )
        )
    scored = {"forecasts": forecasts}
    skill = forecast.table("skill", "forecast.scores.skill_table", **scored)
    by_taxon = seed | {"sampled": "taxon"}
    gains = forecast.table("gains", "forecast.scores.gain_table", by_taxon, **scored)
    forecast.table("stock_skill", "forecast.scores.skill_table", {"by_stock": True}, **scored)
    parts = forecast.table("parts", ".forecast_test.part_table", seed, **scored)
    forecast.figure("gains", "figures.forecast.gains", table=gains)
    forecast.table("findings", ".forecast_test.findings", skill=skill, gains=gains, parts=parts)

    # The priors that gadid ships.
    shipped = priors.table("priors", ".priors.shipped_table", seed, panel=panel)
    priors.figure("priors", ".figures.priors", table=shipped)
    priors.table("findings", ".priors.findings", priors=shipped)

    # Whether warming helps cold stocks and hurts warm ones.
    shifted = warming.data("shifted_slopes", ".warming.shifted_slopes", panel=panel)
    slopes = warming.table("slopes", ".warming.slope_table", slopes=shifted)
    null = warming.data("null", ".warming.null_table", seed, slopes=shifted)
    fit = warming.fit("gradient", ".warming.fit_gradient", slopes=shifted)
    without = warming.table("without_region", ".warming.without_each_region", slopes=shifted)
    gradient = warming.table(
        "gradient", ".warming.gradient_table", null=null, fit=fit, without=without
    )
    warming.figure("gradient", ".figures.gradient", slopes=slopes, null=null, table=gradient)
    warming.table(
        "findings", ".warming.findings", gradient=gradient, slopes=slopes, screened=screened
    )


declare_world()
