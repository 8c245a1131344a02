# What the declared products read and show, for the report and the provenance.

from snakemake.io import IOFile

from gadid.runner.leftovers import remove_leftovers


def stored_fits():
    """Every Bayesian fit that a table or figure reads."""
    inputs = [value for product in by_default() for value in product["inputs"].values()]
    return sorted({path for path in flatten(inputs) if path.endswith(".nc") and OUT in path})


def outside_inputs():
    """Every file that the dataset reads and the workflow does not compute."""
    files = list(flatten([list(product["inputs"].values()) for product in by_default()]))
    if MAPPED and not SIMULATED:
        files += [
            *FETCHED,
            *flatten(list(MEASURED.values())),
            *(file for series in SUBSURFACE.values() for file in series["files"]),
            *filter(None, map(polygon_file, MAPPED)),
        ]
    files += [LIVE] * (DATASET == "live")
    return sorted({file for file in files if not file.startswith(f"{OUT}/")})


def credits():
    """The providers of the data that this dataset uses."""
    if SIMULATED or not (MAPPED or WORLD):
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
    order = list(dict.fromkeys(product["section"] for product in PRODUCTS))
    shown = [p for p in by_default() if p["kind"] in CAPTIONS and p["section"]]
    shown.sort(key=lambda p: (order.index(p["section"]), rank[p["kind"], p["caption_key"]]))
    return [
        {"file": p["files"][0], "study": p["section"], "stock": p["settings"].get("stock")}
        | {key: p[key] for key in ("name", "title", "caption")}
        for p in shown
    ]


def declared(path):
    return any(path in product["files"] for product in PRODUCTS)


def stock_files():
    """The files behind each stock's view in the report, by the name of what they hold."""
    if WORLD:
        return {}

    def of_species(name):
        paths = [f"{OUT}/{species}/tables/{name}.csv" for species in PLANS]
        return list(filter(declared, paths))

    single = ["curves", "residuals", "effects", "shifts", "productivity", "own_warmed_curves"]
    files = {name: of_species(name) for name in [*single, "warmed_points", "own_effects"]}
    files |= {
        "rows": [ALL_YEARS],
        "bands": [f"{OUT}/{species}/data/bands.parquet" for species in PLANS],
        "pooled_warmed_curves": of_species("warmed_curves"),
        "next_years": [f"{OUT}/forecast/tables/next_years.csv"],
    }
    if IS_ADVISED:
        advised = ["reference_points", "b_lim", "curves", "effects", "history", "path"]
        for name in [*advised, "warmed_curves"]:
            files[f"advice/{name}"] = [f"{OUT}/advice/tables/{name}.csv"]
    if MAPPED and not SIMULATED:
        files["floor"] = [f"{OUT}/data/sea_floor.parquet"]
        files["backdrop"] = [f"{OUT}/data/backdrop.parquet"]
    return {name: paths for name, paths in files.items() if paths}


def clear_earlier_results():
    """Two files of one name share a folder of results, and a file's stocks can change.

    Of another file's results, only those that this run will remake or check may stay.
    """
    if not OWN:
        return
    records = workflow.persistence
    current = {str(file) for job in workflow.dag.jobs for file in job.output}
    if repr(config["data"]) in "".join(records.params(IOFile(f"{OUT}/data/panel.parquet")) or []):
        current |= {*stored_fits(), *(file for product in PRODUCTS for file in product["files"])}
        for species, plan in PLANS.items():
            unused = ["fit_bayesian"] if plan.final else ["fit_bayesian", "fit_mixed"]
            outputs = (maker.output for maker in workflow.rules if maker.name not in unused)
            current |= {file.replace("{species}", species) for files in outputs for file in files}
    remove_leftovers(Path(OUT), current, lambda file: records.rule(IOFile(file)))
