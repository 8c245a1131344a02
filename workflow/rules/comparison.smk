# Two species compared in the seas that they share.


def declare_comparison(species, pairs, spr_factors):
    known = {(stock["species"], stock["stock"]) for stock in STOCKS}
    pairs = [pair for pair in pairs if known.issuperset(zip(species, pair))]
    if not pairs or not all(name in PLANS and PLANS[name].final for name in species):
        return
    fits = [bayesian_fits(name, PLANS[name].final)[0] for name in species]
    names = {"species": species}

    paired = table(
        "comparison/pairs",
        "studies.comparison.sympatry.pair_table",
        WARMING | {"pairs": pairs},
        fits=fits,
    )
    tests = table("comparison/wilcoxon", "studies.comparison.sympatry.wilcoxon_table", pairs=paired)
    table(
        "comparison/spr_sensitivity",
        "studies.comparison.sympatry.spr_sensitivity_table",
        names | {"factors": spr_factors},
        pairs=paired,
    )
    joint = None
    if all(AVAILABLE[name].temperature and AVAILABLE[name].habitat for name in species):
        panels = [f"{OUT}/{name}/panel.parquet" for name in species]
        fit = sampled(
            "comparison/joint",
            "studies.comparison.joint.fit_joint",
            {"priors": PRIORS},
            panels=panels,
        )
        joint = table("comparison/joint", "studies.comparison.sympatry.joint_table", fit=fit)
    table(
        "comparison/findings",
        "studies.comparison.findings.findings",
        fits=fits,
        pairs=paired,
        tests=tests,
        joint=joint,
    )
    figure(
        "comparison/alpha_by_pair", "sympatry.alpha_by_pair", names | {"pairs": pairs}, fits=fits
    )
    figure("comparison/habitat", "sympatry.habitat_by_species", names, fits=fits)
    for name, quantity in [("alpha_pairs", "alpha"), ("beta_pairs", "beta_t")]:
        settings = names | {"quantity": quantity}
        figure(f"comparison/{name}", "sympatry.one_against_other", settings, pairs=paired)


declare_comparison(**config["comparison"])
