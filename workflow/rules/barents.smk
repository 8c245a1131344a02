# Life-cycle models of Barents Sea cod and haddock, and the harvest hindcast (Bellier et al. 2022).

from gadid.runner.config import merge
from gadid.runner.source_files import download_path


def declare_barents(study, years, harvest_multipliers, hindcast_draws, replicates, **_):
    priors = {"priors": config["priors"]["barents"]}

    # Each species' observations and biology, and the two fits.
    declare_data = declare_simulated_life_cycle if dataset.is_simulated else declare_life_cycle_data
    data = {species: declare_data(study, species, years) for species in ("cod", "haddock")}
    fits = declare_life_cycle_fits(study, data)

    # What they estimate.
    official = None
    if not dataset.is_simulated:
        file = sources.download("ices2017", "data_ices.stocks.refs.2017.csv")
        official = study.data("official", ".readers.official_ssb", official_file=file)
    biomass = study.table("biomass", ".estimates.biomass_table", official=official, **fits)
    parameters = study.table("priors", ".estimates.prior_table", priors, **fits)
    at_age = study.table("at_age", ".estimates.at_age_table", **fits)
    residuals = study.data("residuals", ".estimates.residual_table", **fits)
    study.figure("biomass", ".figures.biomass", table=biomass)
    study.figure("predation", ".figures.predation", parameters=parameters)
    study.figure("fleet_residuals", ".figures.residuals", table=residuals)
    for name in ("abundance", "mortality"):
        study.figure(name, ".figures.by_age", {"quantity": name}, at_age=at_age)

    # Haddock against temperature and cod.
    points = study.data("gam_points", ".gams.gam_points", **fits)
    published = f"{PUBLISHED}/barents_gams.csv"
    gams = study.table("gams", ".gams.gam_table", points=points, published=published)
    for name in ("temperature", "cod_density"):
        study.figure(f"gam_{name}", ".figures.gams", {"covariate": name}, points=points)

    # The past, replayed under other harvests of cod.
    replay = {"multipliers": harvest_multipliers, "draws": hindcast_draws}
    hindcast = study.table("hindcast", ".hindcast.hindcast_table", replay, **fits)
    response = study.table("response", ".hindcast.response_table", replay, **fits)
    study.figure("response", ".figures.response", table=response)
    for name in data:
        study.figure(f"hindcast_{name}", ".figures.hindcast", {"species": name}, table=hindcast)

    study.table(
        "findings",
        ".findings.findings",
        biomass=biomass,
        parameters=parameters,
        gams=gams,
        response=response,
    )

    # Checks of the model.
    if dataset.is_simulated:
        fixed = {species: fixed_terms(species) for species in data}
        truth = study.data("truth", ".simulate.truth_table", {"fixed": fixed})
        study.table(
            "recovery", ".estimates.recovery_table", parameters=parameters, truth=truth, **fits
        )
    else:
        declare_other_data(study.on_request("barents_sensitivity"), data, parameters, gams)
        declare_replicates(study.on_request("barents_recovery"), data, fits, replicates)


def fixed_terms(species):
    keys = ("plus_age", "fully_selected_age", "juvenile_m", "adult_m")
    return {key: config["barents"][species][key] for key in keys}


def declare_life_cycle_data(study, species, years):
    own = config["barents"][species]
    names = ("cn.dat", "survey.dat", "sw.dat", "mo.dat")
    catch, survey, weight, maturity = sources.downloads(f"barents_{species}", *names)
    juveniles = study.data(
        f"{species}_juveniles",
        f".readers.{species}_juveniles",
        juvenile_files=sources.downloads(
            "barents_juveniles" if species == "cod" else "barents_hauls"
        ),
    )
    span = {"years": years, "plus_age": own["plus_age"]}
    observations = study.data(
        f"{species}_observations",
        ".readers.observations",
        span,
        catch_file=catch,
        survey_file=survey,
        juveniles=juveniles,
        early_file=own["early_file"],
    )
    biology = study.data(
        f"{species}_biology",
        ".readers.biology",
        span | {"months": own["months"]},
        weight_file=weight,
        maturity_file=maturity,
        catch_file=catch,
        kola_file=sources.download("kola"),
    )
    return {"observations": observations, "biology": biology}


def declare_simulated_life_cycle(study, species, years):
    settings = dataset.settings("seed") | {"species": species, "years": years}
    settings["fixed"] = {name: fixed_terms(name) for name in ("cod", "haddock")}
    return {
        part: study.data(f"{species}_{part}", ".simulate.simulated", settings | {"part": part})
        for part in ("observations", "biology")
    }


def declare_life_cycle_fits(study, data, suffix="", observations=None):
    """Cod, and then haddock with that cod as its predator. `observations` replace a species' own."""
    fits = {}
    for species, own in data.items():
        settings = {
            "priors": config["priors"]["barents"],
            "name": f"barents/{species}{suffix}",
            "fixed": fixed_terms(species),
            "sampler": merge(config["sampler"], config["barents"]["sampler"]),
        }
        fits[species] = study.fit(
            f"{species}{suffix}",
            ".model.fit_life_cycle",
            settings,
            predator=fits.get("cod"),
            observations=(observations or {}).get(species, own["observations"]),
            biology=own["biology"],
        )
    return fits


def declare_other_data(study, data, parameters, gams):
    """Without cod's index at ages 1-2, and with both species' 0-group indices."""
    without_juveniles = study.data(
        "cod_observations_without_juveniles",
        ".variants.without_juveniles",
        observations=data["cod"]["observations"],
    )
    with_0_group = {
        species: study.data(
            f"{species}_observations_with_0_group",
            ".variants.with_0_group",
            {"species": species},
            observations=own["observations"],
            # Not by `sources`, which would make it an input of the default build.
            index_file=download_path("comita", "DataBarentsSea.txt"),
        )
        for species, own in data.items()
    }
    variants = {"without_cod_juveniles": {"cod": without_juveniles}, "with_0_group": with_0_group}
    parameters, gams, priors = [parameters], [gams], {"priors": config["priors"]["barents"]}
    for name, observations in variants.items():
        fits = declare_life_cycle_fits(study, data, f"_{name}", observations)
        parameters.append(study.data(f"priors_{name}", ".estimates.prior_table", priors, **fits))
        points = study.data(f"gam_points_{name}", ".gams.gam_points", **fits)
        gams.append(study.data(f"gams_{name}", ".gams.gam_table", points=points))
    study.table(
        "variants",
        ".variants.sensitivity_table",
        {"variants": ["as configured", *(name.replace("_", " ") for name in variants)]},
        parameters=parameters,
        gams=gams,
    )


def declare_replicates(study, data, fits, replicates):
    """Simulated stocks that are observed as the real ones are."""
    seed, refits = dataset.settings("seed"), []
    for number in range(1, replicates + 1):
        observations = {
            species: study.data(
                f"{species}_observations_simulated_{number}",
                ".replicates.observations",
                seed | {"species": species, "replicate": number},
                **fits,
            )
            for species in fits
        }
        refits.append(declare_life_cycle_fits(study, data, f"_simulated_{number}", observations))
    study.table(
        "replicates",
        ".replicates.recovery_table",
        seed | {"priors": config["priors"]["barents"]},
        **fits,
        **{f"{species}_refits": [own[species] for own in refits] for species in fits},
    )


if not dataset.is_own:
    declare_barents(registry.study("barents"), **config["barents"])
