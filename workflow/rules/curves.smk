# What `gadid fit` gives, for every stock: its own curves, their checks, and the pooled fit.

from gadid.core.names import safe_names

CURVE_TABLES = ["curves", "effects", "shifts", "productivity", "residuals"]
CURVE_TABLES += ["pooled", "pooled_effects"]
MOST_STOCKS_SHOWN = 48


def declare_own_curves(species):
    """These lead the report."""
    first = len(PRODUCTS)
    tables = {name: table(f"{species}/{name}") for name in CURVE_TABLES}
    stocks = [stock["stock"] for stock in STOCKS if stock["species"] == species]
    for stock, name in safe_names(stocks).items():
        figure(
            f"{species}/stock_{name}",
            "curves.stock_figure",
            {"stock": stock},
            bands=f"{OUT}/{species}/data/bands.parquet",
            **{name: tables[name] for name in ("curves", "residuals", "productivity")},
        )
    for position, product in enumerate(PRODUCTS[first:]):
        is_shown = position < len(tables) + MOST_STOCKS_SHOWN
        product["section"] = f"own:{species}" if is_shown else None


for species in PLANS:
    if OWN:
        declare_own_curves(species)
    else:
        table(f"{species}/curves")
