"""Where the workflow's own files are, and where a run writes."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the workflow inside the package; a checkout keeps it at the top.
BUNDLE = PACKAGE / "bundle" if (PACKAGE / "bundle").is_dir() else PACKAGE.parents[1]

# Relative to the folder of the run.
CACHE = Path(".cache")
CONFIG = Path("config")
DOWNLOADS = Path("resources/downloads")
LIVE = DOWNLOADS / "live" / "manifest.json"
LOGS = Path("logs")
RESULTS = Path("results")
LEARNED_PRIORS = BUNDLE / "resources" / "priors.csv"
TEMPLATES = BUNDLE / "workflow" / "report" / "html"
