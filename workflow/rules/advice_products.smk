# The tables and figures of advice.smk.


def declare_advice(study):
    tables = {
        name: (study.unlisted if name == "warmed_curves" else study).table(name)
        for name in ["benchmark", "notices", *advice.tables]
    }
    points, effects, official = tables["reference_points"], tables["effects"], None
    if not dataset.is_own:
        official = study.table(
            "official",
            "advice.official.compare",
            plain=advice.parts("plain"),
            official=rules.tidy_stocks_at_age.output.official,
        )
        study.figure("official", "figures.advice.official", table=official)
        study.figure("warming", "figures.advice.warming", points=points, effects=effects)
    drawn = ["reference_points", "profile", "history", "recruitment", "per_recruit", "path"]
    for position, (folder, stock) in enumerate(advice.stocks.items()):
        (study if position < inventory.MOST_STOCKS_SHOWN else study.unlisted).figure(
            folder,
            "figures.advice.stock_advice",
            {"stock": stock, "names": dataset.names([stock])},
            **{name: tables[name] for name in drawn},
        )
    study.table(
        "findings", "advice.official.findings", points=points, effects=effects, official=official
    )


declare_advice(registry.study("advice"))
