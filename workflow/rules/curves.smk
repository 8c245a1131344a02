# What `gadid fit` gives, for every stock: its own curves, their checks, and the pooled fit.

from gadid.core.names import safe_names


def curve_tables():
    """The user's own stocks get every table of `gadid fit`."""
    more = ["effects", "shifts", "productivity", "pooled", "pooled_effects"]
    return ["curves", "residuals", *(more if dataset.is_own else [])]


rule fit_curves:
    input:
        rows=dataset.all_years if dataset.is_own else species_panel,
    output:
        **{name: f"{OUT}/{{species}}/tables/{name}.csv" for name in curve_tables()},
        **({"warmed": f"{OUT}/{{species}}/tables/own_warmed_curves.csv"} if dataset.is_own else {}),
        bands=f"{OUT}/{{species}}/data/bands.parquet",
    log:
        f"{LOG}/{{species}}/fit_curves.log",
    priority: 2
    conda:
        ENV
    threads: 1
    resources:
        **needs(2, 30),
    params:
        code=code("fit_curves"),
        settings=dataset.fitting,
        tables=curve_tables(),
        warming_c=config["warming_c"],
    message:
        f"{Stage.FIT}: {{wildcards.species}}, each stock's curves"
    script:
        "../../scripts/fit_curves.py"


def declare_curves(study, species):
    bands = f"{OUT}/{species}/data/bands.parquet"
    registry.add_by_products([bands])
    if not dataset.is_own:
        study.table("curves")
        study.unlisted.table("residuals")
        return
    shown = study.shown_in(f"own:{species}")
    tables = {name: shown.table(name) for name in curve_tables()}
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
