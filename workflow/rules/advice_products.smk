# The tables and figures of advice.smk.


def declare_advice():
    listed = [name for name in ["benchmark", "notices", *ADVICE_TABLES] if name != "warmed_curves"]
    tables = {name: table(f"advice/{name}") for name in listed}
    with unlisted():
        table("advice/warmed_curves")
    points, effects, official = tables["reference_points"], tables["effects"], None
    if not OWN:
        official = table(
            "advice/official",
            "advice.official.compare",
            plain=advice_parts("plain"),
            official=rules.tidy_stocks_at_age.output.official,
        )
        figure("advice/official", "advice.official", table=official)
        figure("advice/warming", "advice.warming", points=points, effects=effects)
    table(
        "advice/findings",
        "advice.official.findings",
        points=points,
        effects=effects,
        official=official,
    )
    drawn = ["reference_points", "profile", "history", "recruitment", "per_recruit", "path"]
    for position, (stock, name) in enumerate(ADVISED.items()):
        figure(
            f"advice/stock_{name}",
            "advice.stock_advice",
            {"stock": stock} | full_names(stock),
            **{name: tables[name] for name in drawn},
        )
        if position >= MOST_STOCKS_SHOWN:
            PRODUCTS[-1]["section"] = None


declare_advice()
