"""What the declared products read and show, for the report and the provenance."""

from typing import Any

from gadid.report.watched_estimates import watched_in
from gadid.runner.products import TABLE
from gadid.runner.registry import Registry
from gadid.runner.source_files import SourceFiles

LIVE_SERVICES = [
    {"provider": "ICES Stock Assessment Graphs, live", "licence": "see ICES' data policy"},
    {"provider": "RAM Legacy Stock Assessment Database", "licence": "CC BY 4.0"},
    {"provider": "NOAA ERSST v6", "licence": "no constraints"},
]
ICES_PROFILES = {"provider": "ICES oceanography", "licence": "CC BY 4.0"}
MOST_STOCKS_SHOWN = 48
# The tables behind a stock's view in the report.
OF_EACH_SPECIES = [
    *("curves", "residuals", "effects", "shifts", "productivity"),
    *("own_warmed_curves", "warmed_points", "own_effects"),
]
OF_ADVICE = ["reference_points", "b_lim", "curves", "effects", "history", "path", "warmed_curves"]


def stored_fits(registry: Registry) -> list[str]:
    """Every Bayesian fit that a table or figure reads."""
    return sorted(
        path for path in _inputs(registry) if path.endswith(".nc") and _is_result(registry, path)
    )


def outside_inputs(registry: Registry, sources: SourceFiles) -> list[str]:
    """Every file that the dataset reads and the workflow does not compute."""
    files = _inputs(registry) | {*sources.live}
    if registry.dataset.has_ocean:
        files |= {*sources.asked, *sources.profile_files, *sources.subsurface_files}
        files |= {*sources.polygons}
    return sorted(path for path in files if not _is_result(registry, path))


def data_credits(sources: SourceFiles) -> list[dict[str, str]]:
    """The providers of the data that this dataset uses."""
    dataset, config = sources.dataset, sources.dataset.config
    if not (dataset.has_ocean or dataset.is_world):
        return []
    used = [own for name, own in config["sources"].items() if name in sources.asked.values()]
    used += LIVE_SERVICES if sources.live else []
    if any("ices" in names for names in config["temperature"]["sources"].values()):
        used.append(ICES_PROFILES)
    return [{key: source[key] for key in ("provider", "licence")} for source in used]


def exhibits(registry: Registry) -> list[dict[str, Any]]:
    """What the report shows, in the order of the captions within each section."""
    sections = list(dict.fromkeys(product.section for product in registry.products.values()))
    shown = [(p, p.caption) for p in registry.by_default if p.caption and p.section]
    shown.sort(key=lambda pair: (sections.index(pair[0].section), pair[1].rank))
    return [
        {
            "file": product.file,
            "study": product.section,
            "stock": product.settings.get("stock"),
            "name": product.name,
            "title": caption.title,
            "caption": caption.text,
        }
        for product, caption in shown
    ]


def stock_files(registry: Registry) -> dict[str, list[str]]:
    """The files behind each stock's view in the report, by the name of what they hold."""
    dataset, results = registry.dataset, registry.dataset.results
    if dataset.is_world:
        return {}

    def declared(name: str, *studies: str) -> list[str]:
        paths = (f"{results}/{study}/tables/{name}.csv" for study in studies)
        return [path for path in paths if path in registry.products]

    files = {name: declared(name, *dataset.plans) for name in OF_EACH_SPECIES}
    files |= {
        "rows": [dataset.all_years],
        "bands": [f"{results}/{species}/data/bands.parquet" for species in dataset.plans],
        "pooled_warmed_curves": declared("warmed_curves", *dataset.plans),
        "next_years": declared("next_years", "forecast"),
        **{f"advice/{name}": declared(name, "advice") for name in OF_ADVICE},
    }
    if dataset.has_ocean:
        files["floor"] = [f"{results}/data/sea_floor.parquet"]
        files["backdrop"] = [f"{results}/data/backdrop.parquet"]
    return {name: paths for name, paths in files.items() if paths}


def watched_tables(registry: Registry) -> dict[str, str]:
    """The file of each table that holds key estimates, by its STUDY/NAME."""
    tables = {f"{p.study}/{p.name}": p.file for p in registry.by_default if p.kind == TABLE}
    return {name: file for name, file in tables.items() if watched_in(name)}


def _inputs(registry: Registry) -> set[str]:
    return {path for product in registry.by_default for path in product.input_files}


def _is_result(registry: Registry, path: str) -> bool:
    return path.startswith(f"{registry.dataset.results}/")
