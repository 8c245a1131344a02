# What `gadid fit` gives, for every stock: its own curves, their checks, and the pooled fit.

from gadid.core.names import safe_names

CURVE_TABLES = ["curves", "residuals"]
if OWN:
    CURVE_TABLES += ["effects", "shifts", "productivity", "pooled", "pooled_effects"]
MOST_STOCKS_SHOWN = 48


def declare_own_curves(species):
    first = len(PRODUCTS)
    tables = {name: table(f"{species}/{name}") for name in CURVE_TABLES}
    stocks = [stock["stock"] for stock in STOCKS if stock["species"] == species]
    for stock, name in safe_names(stocks).items():
        figure(
            f"{species}/stock_{name}",
            "curves.stock_figure",
            {"stock": stock} | full_names(stock),
            bands=f"{OUT}/{species}/data/bands.parquet",
            **{name: tables[name] for name in ("curves", "residuals", "productivity")},
        )
    for position, product in enumerate(PRODUCTS[first:]):
        is_shown = position < len(tables) + MOST_STOCKS_SHOWN
        product["section"] = f"own:{species}" if is_shown else None


for species in PLANS:
    if OWN:
        declare_own_curves(species)
        with unlisted():
            table(f"{species}/own_warmed_curves")
    else:
        table(f"{species}/curves")
        with unlisted():
            table(f"{species}/residuals")
