"""The few lines that close a run: main estimates, warnings, and where the results are."""

from pathlib import Path

import pandas as pd

from gadid import notes
from gadid.csv_files import read_csv

MOST_NOTICES = 8
HEADLINES = {
    "optimum_c": ("over the observed range, alpha is highest at", " °C"),
    "alpha_mean_linear": ("at the mean temperature, alpha changes by", " per °C"),
    "beta_mean_linear": ("beta grows as habitat area to the power", ""),
}


def summarise(folder: Path) -> str:
    """Sum up whatever has been built under one dataset's folder."""
    lines = []
    if (notices := folder / "notices.csv").exists():
        texts = sorted(read_csv(notices).notice, key=lambda text: not text.startswith("Warning"))
        more = [f"…and {len(texts) - MOST_NOTICES} more in {notices}"] * (len(texts) > MOST_NOTICES)
        lines += [*texts[:MOST_NOTICES], *more]
    for path in sorted(folder.glob("*/tables/parameters.csv")):
        parameters = pd.read_csv(path, index_col="parameter")
        lines.append(f"{path.parts[-3].capitalize()} (median and 95% interval):")
        for name, (words, unit) in HEADLINES.items():
            if name in parameters.index:
                estimate, lower, upper = parameters.loc[name, ["estimate", "lower", "upper"]]
                lines.append(f"  {words} {estimate:.2f}{unit} ({lower:.2f} to {upper:.2f})")
    if (scorecard := folder / "replication.csv").exists():
        counts = pd.read_csv(scorecard).verdict.value_counts()
        lines.append(f"Published claims: {', '.join(f'{n} {v}' for v, n in counts.items())}")
    lines += [f"{'Warning' if notes.is_warning(n) else 'Note'}: {n}." for n in all_notes(folder)]
    start = ": start with report.html" if (folder / "report.html").exists() else ""
    return "\n".join([*lines, f"Results are in {folder}/{start}"])


def all_notes(folder: Path) -> list[str]:
    """The notes on every table, with warnings last."""
    found: dict[str, None] = {}
    for path in sorted([*folder.glob("*.csv"), *folder.glob("*/tables/*.csv")]):
        for text in pd.read_csv(path, nrows=1).get("note", []):
            found |= dict.fromkeys(notes.split(text))
    return sorted(found, key=notes.is_warning)
