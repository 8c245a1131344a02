# Life-cycle models of Barents Sea cod and haddock, and the harvest hindcast.


def declare_life_cycle_data(species, years, fixed, months, early_file):
    """One species' observations and biology."""
    if SIMULATED:
        settings = SEED | {"species": species, "years": years, "fixed": fixed}
        return {
            part: tidy(
                f"barents/{species}_{part}",
                "studies.barents.simulate.simulated",
                settings | {"part": part},
            )
            for part in ("observations", "biology")
        }
    names = ("cn.dat", "survey.dat", "sw.dat", "mo.dat")
    catch, survey, weight, maturity = downloads(f"barents_{species}", *names)
    files = downloads("barents_juveniles" if species == "cod" else "barents_hauls")
    juveniles = tidy(
        f"barents/{species}_juveniles",
        f"studies.barents.readers.{species}_juveniles",
        juvenile_files=files,
    )
    span = {"years": years, "plus_age": fixed[species]["plus_age"]}
    return {
        "observations": tidy(
            f"barents/{species}_observations",
            "studies.barents.readers.observations",
            span,
            catch_file=catch,
            survey_file=survey,
            juveniles=juveniles,
            early_file=early_file,
        ),
        "biology": tidy(
            f"barents/{species}_biology",
            "studies.barents.readers.biology",
            span | {"months": months},
            weight_file=weight,
            maturity_file=maturity,
            catch_file=catch,
            kola_file=downloads("kola")[0],
        ),
    }


def declare_life_cycle_fits(suffix, data, fixed, sampler):
    """Cod, and then haddock with that cod as its predator."""
    fits = {}
    for species in data:
        name = f"barents/{species}{suffix}"
        settings = {
            "priors": config["priors"]["barents"],
            "name": name,
            "fixed": fixed[species],
            "sampler": merge(config["sampler"], sampler),
        }
        fits[species] = sampled(
            name,
            "studies.barents.model.fit_life_cycle",
            settings,
            predator=fits.get("cod"),
            **data[species],
        )
    return fits


def declare_barents_sensitivity(data, refit, parameters, gams):
    """Without cod's index at ages 1-2, and with both species' 0-group indices."""
    # Not by `downloads`, which would make it an input of the default build.
    index_file = f"{DOWNLOADS}/comita/DataBarentsSea.txt"
    variants = {
        "without_cod_juveniles": {
            "cod": tidy(
                "barents/cod_observations_without_juveniles",
                "studies.barents.variants.without_juveniles",
                observations=data["cod"]["observations"],
            )
        },
        "with_0_group": {
            species: tidy(
                f"barents/{species}_observations_with_0_group",
                "studies.barents.variants.with_0_group",
                {"species": species},
                observations=own["observations"],
                index_file=index_file,
            )
            for species, own in data.items()
        },
    }
    parameters, gams = [parameters], [gams]
    priors = {"priors": config["priors"]["barents"]}
    for name, observations in variants.items():
        fits = refit(f"_{name}", observations)
        parameters.append(
            tidy(f"barents/priors_{name}", "studies.barents.estimates.prior_table", priors, **fits)
        )
        points = tidy(f"barents/gam_points_{name}", "studies.barents.gams.gam_points", **fits)
        gams.append(tidy(f"barents/gams_{name}", "studies.barents.gams.gam_table", points=points))
    table(
        "barents/variants",
        "studies.barents.variants.sensitivity_table",
        {"variants": ["as configured", *(name.replace("_", " ") for name in variants)]},
        parameters=parameters,
        gams=gams,
    )


def declare_barents_recovery(fits, refit, replicates):
    """Simulated stocks that are observed as the real ones are."""
    refits = []
    for replicate in range(1, replicates + 1):
        observations = {
            species: tidy(
                f"barents/{species}_observations_simulated_{replicate}",
                "studies.barents.replicates.observations",
                SEED | {"species": species, "replicate": replicate},
                **fits,
            )
            for species in fits
        }
        refits.append(refit(f"_simulated_{replicate}", observations))
    table(
        "barents/replicates",
        "studies.barents.replicates.recovery_table",
        SEED | {"priors": config["priors"]["barents"]},
        **fits,
        **{f"{species}_refits": [own[species] for own in refits] for species in fits},
    )


def declare_barents(years, harvest_multipliers, hindcast_draws, replicates, sampler, cod, haddock):
    priors = {"priors": config["priors"]["barents"]}
    keys = ("plus_age", "fully_selected_age", "juvenile_m", "adult_m")
    stocks = {"cod": cod, "haddock": haddock}
    fixed = {species: {key: own[key] for key in keys} for species, own in stocks.items()}
    data = {
        species: declare_life_cycle_data(species, years, fixed, own["months"], own["early_file"])
        for species, own in stocks.items()
    }
    fits = declare_life_cycle_fits("", data, fixed, sampler)

    def refit(suffix, observations):
        other = {species: {"observations": path} for species, path in observations.items()}
        return declare_life_cycle_fits(suffix, merge(data, other), fixed, sampler)

    official = None
    if not SIMULATED:
        file = downloads("ices2017", "data_ices.stocks.refs.2017.csv")[0]
        official = tidy(
            "barents/official", "studies.barents.readers.official_ssb", official_file=file
        )
    replay = {"multipliers": harvest_multipliers, "draws": hindcast_draws}
    biomass = table(
        "barents/biomass", "studies.barents.estimates.biomass_table", official=official, **fits
    )
    parameters = table("barents/priors", "studies.barents.estimates.prior_table", priors, **fits)
    at_age = table("barents/at_age", "studies.barents.estimates.at_age_table", **fits)
    residuals = tidy("barents/residuals", "studies.barents.estimates.residual_table", **fits)
    points = tidy("barents/gam_points", "studies.barents.gams.gam_points", **fits)
    gams = table(
        "barents/gams",
        "studies.barents.gams.gam_table",
        points=points,
        published=f"{PUBLISHED}/barents_gams.csv",
    )
    hindcast = table("barents/hindcast", "studies.barents.hindcast.hindcast_table", replay, **fits)
    response = table("barents/response", "studies.barents.hindcast.response_table", replay, **fits)
    if SIMULATED:
        truth = tidy("barents/truth", "studies.barents.simulate.truth_table", {"fixed": fixed})
        table(
            "barents/recovery",
            "studies.barents.estimates.recovery_table",
            parameters=parameters,
            truth=truth,
            **fits,
        )
    table(
        "barents/findings",
        "studies.barents.findings.findings",
        biomass=biomass,
        parameters=parameters,
        gams=gams,
        response=response,
    )

    figure("barents/biomass", "barents.biomass", table=biomass)
    figure("barents/predation", "barents.predation", parameters=parameters)
    figure("barents/response", "barents.response", table=response)
    figure("barents/fleet_residuals", "barents.residuals", table=residuals)
    for name in ("temperature", "cod_density"):
        figure(f"barents/gam_{name}", "barents.gams", {"covariate": name}, points=points)
    for name in stocks:
        figure(f"barents/hindcast_{name}", "barents.hindcast", {"species": name}, table=hindcast)
    for name in ("abundance", "mortality"):
        figure(f"barents/{name}", "barents.by_age", {"quantity": name}, at_age=at_age)

    if not SIMULATED:
        with on_request("barents_sensitivity"):
            declare_barents_sensitivity(data, refit, parameters, gams)
        with on_request("barents_recovery"):
            declare_barents_recovery(fits, refit, replicates)


if not OWN:
    declare_barents(**config["barents"])
