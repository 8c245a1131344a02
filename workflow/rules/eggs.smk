# Egg production by stock structure (Scott et al. 1999). The paper's scenarios need no download.

from gadid.runner.config import shipped


def declare_eggs(study, lengths, growth_curve, **assumptions):
    assumed = {"assumptions": assumptions}

    # Length at age.
    measured = None
    if not dataset.is_simulated or lengths == "barents":
        measured = study.data(
            "barents_lengths",
            "sources.lengths.barents_lengths",
            lengths_file=sources.download("barents_lengths"),
        )
    if lengths is None and growth_curve == shipped("config")["eggs"]["growth_curve"]:
        lengths = study.data("lengths", ".solved_lengths.solved_lengths")
    elif lengths in (None, "growth_curve"):
        lengths = study.data("lengths", ".population.growth_curve", growth_curve)
    elif lengths == "barents":
        lengths = measured
    else:
        lengths = study.data("lengths", "sources.lengths.own_lengths", lengths_file=lengths)

    # The paper's scenarios.
    females = study.table("females", ".population.female_table", assumed, lengths=lengths)
    season = study.data("season", ".population.season_table", assumed, lengths=lengths)
    production = study.table("production", ".population.production_table", season=season)
    study.table(
        "assumptions", ".conclusions.sensitivity_table", assumed, lengths=lengths, measured=measured
    )
    study.figure("traits", ".figures.traits", females=females)
    study.figure("batches", ".figures.batches", season=season)
    study.figure("windows", ".figures.windows", season=season, production=production)
    for name, scenarios in {
        "egg_quality": [[0.2, "average", "constant"], [0.2, "average", "quality"]],
        "condition": [[0.2, "good", "quality"], [0.2, "poor", "quality"]],
        "structure": [[0.2, "average", "quality"], [0.6, "average", "quality"]],
    }.items():
        study.figure(name, ".figures.by_age", {"scenarios": scenarios}, season=season)

    # The same model on a real stock's history.
    predictors = None
    if not dataset.is_simulated:
        yearly = study.table(
            "yearly",
            ".history.yearly_table",
            assumed | {"series": "Northeast Arctic_cod"},
            at_age=f"{OUT}/data/at_age.parquet",
            measured=measured,
        )
        predictors = study.table(
            "predictors", ".history.predictor_table", dataset.settings("seed"), yearly=yearly
        )
        study.figure("history", ".figures.history", yearly=yearly)

    study.table("findings", ".conclusions.findings", season=season, predictors=predictors)


if not dataset.is_own:
    declare_eggs(registry.study("eggs"), **config["eggs"])
