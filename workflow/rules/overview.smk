# The picture that opens the report.


def declare_overview():
    """Where the data support neither kind, the report borrows a study's figure."""
    responses = {s: f"{OUT}/{s}/data/product_curves.parquet" for s in PLANS}
    responses = {species: path for species, path in responses.items() if declared(path)}
    if OWN:
        parts = {name: stock_files()[name] for name in ("curves", "bands", "residuals")}
        figure("overview", "overview.stocks", full_names(*(s["stock"] for s in STOCKS)), **parts)
    elif responses:
        settings = {"species": list(responses)}
        figure("overview", "overview.productivity", settings, curves=list(responses.values()))


declare_overview()
