# What `gadid fit` gives, for every stock: its own curves, their checks, and the pooled fit.

from gadid.core.names import safe_names


def declare_curves(study, species):
    bands = f"{OUT}/{species}/data/bands.parquet"
    registry.add_by_products([bands])
    if not dataset.is_own:
        study.table("curves")
        study.unlisted.table("residuals")
        return
    shown = study.shown_in(f"own:{species}")
    tables = {name: shown.table(name) for name in dataset.curve_tables}
    study.unlisted.table("own_warmed_curves")
    for position, (stock, name) in enumerate(safe_names(dataset.codes(species)).items()):
        (shown if position < inventory.MOST_STOCKS_SHOWN else study.unlisted).figure(
            f"stock_{name}",
            "figures.curves.stock_figure",
            {"stock": stock, "names": dataset.names([stock])},
            bands=bands,
            **{name: tables[name] for name in ("curves", "residuals", "productivity")},
        )


for species in dataset.plans:
    declare_curves(registry.study(species), species)
