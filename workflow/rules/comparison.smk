# Two species compared in the seas that they share.


def declare_comparison(study, species, pairs, spr_factors):
    known = {(stock["species"], stock["stock"]) for stock in dataset.stocks}
    pairs = [pair for pair in pairs if known.issuperset(zip(species, pair))]
    if not pairs or not all(dataset.plans[name].final for name in species):
        return
    fits = [dataset.bayesian_fit(name, dataset.plans[name].final) for name in species]
    names = {"species": species}

    # Pair by pair, from each species' own fit.
    warming = dataset.settings("warming_c")
    paired = study.table("pairs", ".sympatry.pair_table", warming | {"pairs": pairs}, fits=fits)
    tests = study.table("wilcoxon", ".sympatry.wilcoxon_table", pairs=paired)
    study.table(
        "spr_sensitivity",
        ".sympatry.spr_sensitivity_table",
        names | {"factors": spr_factors},
        pairs=paired,
    )
    study.figure("alpha_by_pair", ".figures.alpha_by_pair", names | {"pairs": pairs}, fits=fits)
    study.figure("habitat", ".figures.habitat_by_species", names, fits=fits)
    for name, quantity in [("alpha_pairs", "alpha"), ("beta_pairs", "beta_t")]:
        settings = names | {"quantity": quantity}
        study.figure(name, ".figures.one_against_other", settings, pairs=paired)

    # Both species in one model.
    joint = None
    if all(has.temperature and has.habitat for has in map(dataset.available.get, species)):
        panels = [dataset.species_panel(name) for name in species]
        priors = {"priors": dataset.hierarchy_priors}
        fit = study.fit("joint", ".joint.fit_joint", priors, panels=panels)
        joint = study.table("joint", ".sympatry.joint_table", fit=fit)

    study.table("findings", ".findings.findings", fits=fits, pairs=paired, tests=tests, joint=joint)


declare_comparison(registry.study("comparison"), **config["comparison"])
