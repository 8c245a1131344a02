# Plankton and temperature in one stock's recruitment.


def declare_plankton(study, stock, index_file, **cpr):
    if stock not in dataset.codes() or (dataset.is_own and not index_file):
        return

    # The index of plankton, beside the stock's year classes.
    if index_file:
        index = study.data("index", "sources.plankton.own_index", index_file=index_file)
    elif dataset.is_simulated:
        seed = dataset.settings("seed")
        index = study.data("index", ".curve.simulated_index", seed, panel=dataset.panel)
    else:
        cpr_file = sources.download("cpr")
        index = study.data("index", "sources.plankton.cpr_index", cpr, cpr_file=cpr_file)
    rows = study.data(
        "rows", ".curve.study_rows", {"stock": stock}, panel=dataset.panel, index=index
    )

    # Every model by maximum likelihood, and the paper's first in PyMC too.
    estimates = study.table("estimates", ".likelihood.estimate_table", rows=rows)
    selection = study.table("model_selection", ".likelihood.selection_table", estimates=estimates)
    priors = {"priors": config["priors"]["plankton"]}
    fit = study.fit("model_1", ".bayes.fit_model_1", priors, rows=rows)
    study.table("posterior", "core.stored_fits.posterior_table", fit=fit)
    names = {"names": dataset.names([stock])}
    fitted = {"estimates": estimates, "fit": fit, "selection": selection}
    study.figure("recruitment", ".figures.curves", names, rows=rows, **fitted)

    study.table(
        "findings", ".likelihood.findings", selection=selection, estimates=estimates, rows=rows
    )


declare_plankton(registry.study("plankton"), **config["plankton"])
