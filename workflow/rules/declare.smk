# How a study declares its data, fits, tables and figures. products.smk makes a rule of each.


def table(name, function=None, settings=None, /, **inputs):
    """Declare the table STUDY/NAME, and return its path.

    `function`, given the `inputs` as read and the `settings`, makes it. With no function, a rule
    of its own must.
    """
    return _declare("tables", ["csv"], name, function, settings, inputs)


def figure(name, function, settings=None, /, **inputs):
    """Declare a figure, in the same way as a table."""
    return _declare("figures", ["png", "pdf"], name, f"figures.{function}", settings, inputs)


def tidy(name, function, settings=None, /, **inputs):
    """Declare data that a study works from, which the report does not show."""
    return _declare("data", ["parquet"], name, function, settings, inputs)


def sampled(name, function, settings, /, **inputs):
    """Declare a Bayesian fit. Its function also gets `sampler`, `seed` and `cores`."""
    settings = {"sampler": config["sampler"], **SEED, **settings}
    for maker in to_make("data"):
        if maker["files"][0] in inputs.values():
            maker["kind"] = "fitted_data"
    return _declare("fits", ["nc"], name, function, settings, inputs)


def _declare(kind, suffixes, name, function, settings, inputs):
    study, _, name = name.rpartition("/")
    path = f"{study}/{kind}/{name}" if study else name
    title, caption = CAPTIONS[kind][name] if kind in CAPTIONS else ("", "")
    PRODUCTS.append(
        {
            "kind": kind,
            "study": study or name,
            "name": name,
            "rule": f"{study}_{name}".lstrip("_"),
            "title": title,
            "caption": caption,
            "function": function and f"gadid.{function}",
            "settings": settings or {},
            "inputs": {key: value for key, value in inputs.items() if value is not None},
            "files": [f"{OUT}/{path}.{suffix}" for suffix in suffixes],
            "log": f"{LOG}/{path}.log",
        }
    )
    return PRODUCTS[-1]["files"][0]


def to_make(kind):
    return [product for product in PRODUCTS if product["kind"] == kind and product["function"]]


def reported(product):
    """A product's first file, marked for `snakemake --report`."""
    return report(
        product["files"][0],
        caption="../report/caption.rst",
        category=product["study"].capitalize(),
        subcategory=product["kind"].capitalize(),
        labels={"Title": product["title"]},
    )


def products(study):
    """Every file of the tables and figures that a study has declared."""
    return [file for product in PRODUCTS if product["study"] == study for file in product["files"]]


def studies():
    """The studies that this dataset supports."""
    return [product["study"] for product in PRODUCTS if product["name"] == "findings"]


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


def gated_inputs(product):
    """A product's inputs, held back until the checkpoints above it have run.

    Snakemake then compares their content, and does not rerun the product if nothing changed.
    """

    def after_gates(value):
        def wait(wildcards):
            for name, species in gates(product):
                getattr(checkpoints, name).get(**({"species": species} if species else {}))
            return value

        return wait

    return {name: after_gates(value) for name, value in product["inputs"].items()}


def gates(product):
    if "gates" not in product:
        found = set()
        for path in flatten(list(product["inputs"].values())):
            found |= {("split_panel", s) for s in PLANS if path.startswith(f"{OUT}/{s}/")}
            for maker in (other for other in PRODUCTS if path in other["files"]):
                found |= gates(maker)
                if maker["kind"] == "fitted_data":
                    found.add((f"tidy_{maker['rule']}", None))
        product["gates"] = found
    return product["gates"]
