# What the declared products read and show, for the report and the provenance.


def stored_fits():
    """Every Bayesian fit that a table or figure reads."""
    inputs = [value for product in PRODUCTS for value in product["inputs"].values()]
    return sorted({path for path in flatten(inputs) if path.endswith(".nc") and OUT in path})


def outside_inputs():
    """Every file that the dataset reads and the workflow does not compute."""
    files = list(flatten([list(product["inputs"].values()) for product in PRODUCTS]))
    if MAPPED and not SIMULATED:
        files += [
            *FETCHED,
            *flatten(list(MEASURED.values())),
            *filter(None, map(polygon_file, MAPPED)),
        ]
    files += [str(LIVE)] * (DATASET == "live")
    return sorted({file for file in files if not file.startswith(f"{OUT}/")})


def credits():
    """The providers of the data that this dataset uses."""
    if SIMULATED or not MAPPED:
        return []
    used = [source for name, source in config["sources"].items() if name in FETCHED.values()]
    services = [
        {"provider": "ICES Stock Assessment Graphs, live", "licence": "see ICES' data policy"},
        {"provider": "RAM Legacy Stock Assessment Database", "licence": "CC BY 4.0"},
        {"provider": "NOAA ERSST v6", "licence": "no constraints"},
    ] * (DATASET == "live")
    if any("ices" in names for names in config["temperature"]["sources"].values()):
        services.append({"provider": "ICES oceanography", "licence": "CC BY 4.0"})
    return [{key: source[key] for key in ("provider", "licence")} for source in used + services]


def report_contents():
    """What the report shows, in the order of captions.yaml within each study."""
    rank = {(kind, name): k for kind in CAPTIONS for k, name in enumerate(CAPTIONS[kind])}
    order = list(dict.fromkeys(product["study"] for product in PRODUCTS))
    shown = [product for product in PRODUCTS if product["kind"] in CAPTIONS]
    ordered = sorted(shown, key=lambda p: (order.index(p["study"]), rank[p["kind"], p["name"]]))
    keys = ("study", "name", "title", "caption")
    return [{"file": p["files"][0], **{key: p[key] for key in keys}} for p in ordered]
