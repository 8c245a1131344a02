# Egg production by stock structure. The paper's own scenarios need no download.


def declare_eggs(lengths, growth_curve, **assumptions):
    assumed = {"assumptions": assumptions}
    measured = predictors = None
    if not SIMULATED or lengths == "barents":
        file = downloads("barents_lengths")[0]
        measured = tidy(
            "eggs/barents_lengths", "sources.lengths.barents_lengths", lengths_file=file
        )
    if lengths == "growth_curve":
        lengths = tidy("eggs/lengths", "studies.eggs.population.growth_curve", growth_curve)
    elif lengths == "barents":
        lengths = measured
    else:
        lengths = tidy("eggs/lengths", "sources.lengths.own_lengths", lengths_file=lengths)

    females = table(
        "eggs/females", "studies.eggs.population.female_table", assumed, lengths=lengths
    )
    season = tidy("eggs/season", "studies.eggs.population.season_table", assumed, lengths=lengths)
    production = table("eggs/production", "studies.eggs.population.production_table", season=season)
    table(
        "eggs/assumptions",
        "studies.eggs.conclusions.sensitivity_table",
        assumed,
        lengths=lengths,
        measured=measured,
    )
    figure("eggs/traits", "eggs.traits", females=females)
    figure("eggs/batches", "eggs.batches", season=season)
    figure("eggs/windows", "eggs.windows", season=season, production=production)
    for name, scenarios in {
        "egg_quality": [[0.2, "average", "constant"], [0.2, "average", "quality"]],
        "condition": [[0.2, "good", "quality"], [0.2, "poor", "quality"]],
        "structure": [[0.2, "average", "quality"], [0.6, "average", "quality"]],
    }.items():
        figure(f"eggs/{name}", "eggs.by_age", {"scenarios": scenarios}, season=season)

    if not SIMULATED:
        arctic = assumed | {"series": "Northeast Arctic_cod"}
        yearly = table(
            "eggs/yearly",
            "studies.eggs.history.yearly_table",
            arctic,
            at_age=AT_AGE,
            measured=measured,
        )
        predictors = table(
            "eggs/predictors", "studies.eggs.history.predictor_table", SEED, yearly=yearly
        )
        figure("eggs/history", "eggs.history", yearly=yearly)
    table(
        "eggs/findings", "studies.eggs.conclusions.findings", season=season, predictors=predictors
    )


if not OWN:
    declare_eggs(**config["eggs"])
