# Plankton and temperature in one stock's recruitment.


def declare_plankton(stock, index_file, **cpr):
    if stock not in [known["stock"] for known in STOCKS] or (OWN and not index_file):
        return
    panel = f"{OUT}/data/panel.parquet"
    if index_file:
        index = tidy("plankton/index", "sources.plankton.own_index", index_file=index_file)
    elif SIMULATED:
        index = tidy("plankton/index", "studies.plankton.curve.simulated_index", SEED, panel=panel)
    else:
        index = tidy(
            "plankton/index", "sources.plankton.cpr_index", cpr, cpr_file=downloads("cpr")[0]
        )
    rows = tidy(
        "plankton/rows",
        "studies.plankton.curve.study_rows",
        {"stock": stock},
        panel=panel,
        index=index,
    )
    estimates = table("plankton/estimates", "studies.plankton.likelihood.estimate_table", rows=rows)
    selection = table(
        "plankton/model_selection",
        "studies.plankton.likelihood.selection_table",
        estimates=estimates,
    )
    priors = {"priors": config["priors"]["plankton"]}
    fit = sampled("plankton/model_1", "studies.plankton.bayes.fit_model_1", priors, rows=rows)
    table("plankton/posterior", "core.stored_fits.posterior_table", fit=fit)
    figure(
        "plankton/recruitment",
        "plankton.curves",
        full_names(stock),
        rows=rows,
        estimates=estimates,
        fit=fit,
    )
    table(
        "plankton/findings",
        "studies.plankton.likelihood.findings",
        selection=selection,
        estimates=estimates,
        rows=rows,
    )


declare_plankton(**config["plankton"])
