"""The few lines that close a run: main estimates, warnings, and where the results are.

Importing pandas would add a fifth to a run with nothing to do, so this reads plain CSV.
"""

import csv
from collections import Counter
from itertools import islice
from pathlib import Path

from gadid.core import notes
from gadid.core.notices import Notice

MOST_NOTICES = 8
HEADLINES = {
    "alpha_mean_linear": ("at the mean temperature, productivity (alpha) changes by", " per °C"),
    "beta_mean_linear": (
        "the SSB at which crowding sets in (beta) goes as habitat area to the power",
        "",
    ),
    "alpha_mean_intercept": ("mean productivity (alpha) is", ""),
}


def summarise(folder: Path) -> str:
    """Sum up whatever has been built under one dataset's folder."""
    notices = [Notice.from_row(row) for row in _rows(folder / "notices.csv")]
    warnings_first = sorted(notices, key=lambda notice: not notice.is_warning)
    lines = [str(notice) for notice in warnings_first[:MOST_NOTICES]]
    if len(notices) > MOST_NOTICES:
        lines.append(f"…and {len(notices) - MOST_NOTICES} more in {folder / 'notices.csv'}")
    for path in sorted(folder.glob("*/tables/parameters.csv")):
        lines.append(f"{path.parts[-3].capitalize()} (median and 95% interval):")
        lines += _headline_test(path.with_name("temperature_test.csv"))
        rows = {row["parameter"]: row for row in _rows(path)}
        for name in [name for name in HEADLINES if name in rows][:2]:
            estimate, lower, upper = (
                float(rows[name][key]) for key in ("estimate", "lower", "upper")
            )
            words, unit = HEADLINES[name]
            lines.append(f"  {words} {estimate:.2f}{unit} ({lower:.2f} to {upper:.2f})")
        if "optimum_c" in rows:
            peak, chance = rows["optimum_c"], float(rows["probability_of_dome"]["estimate"])
            lines.append(
                f"  if years are independent, productivity has a peak with probability "
                f"{'over ' * (chance > 0.99)}{min(chance, 0.99):.2f}, at "
                f"{float(peak['estimate']):.1f} °C ({float(peak['lower']):.1f} to "
                f"{float(peak['upper']):.1f})"
            )
    if verdicts := Counter(row["verdict"] for row in _rows(folder / "replication.csv")):
        lines.append(
            f"Published claims: {', '.join(f'{n} {v}' for v, n in verdicts.most_common())}"
        )
    lines += [f"{'Warning' if notes.is_warning(n) else 'Note'}: {n}." for n in _all_notes(folder)]
    start = ": start with report.html" if _has_current_report(folder) else ""
    return "\n".join([*lines, f"Results are in {folder.as_posix()}/{start}"])


def _headline_test(path: Path) -> list[str]:
    tested = [row for row in _rows(path) if row["is_headline"] == "True" and row["p_surrogate"]]
    return [
        "  against surrogate temperatures, the test of temperature gives p = "
        f"{float(row['p_surrogate']):.3g}"
        for row in tested
    ]


def verified(folder: Path) -> str:
    """For a run in which `verify` has passed: what the baseline lacks, and how much matches."""
    rows = _rows(folder / "verified.csv")
    lines = [f"  {row['key']}: {float(row['estimate']):.6g}" for row in rows if not row["baseline"]]
    matched = f"All {len(rows) - len(lines):,} key estimates match the baseline."
    if not lines:
        return matched
    unchecked = (
        f"It lacks the {len(lines):,} listed above, so those were not checked. To have them "
        f"checked, copy {folder.as_posix()}/key_estimates.csv to baseline/{folder.name}.csv."
    )
    return "\n".join(["Not in the baseline:", *lines, f"{matched} {unchecked}"])


def _has_current_report(folder: Path) -> bool:
    """A run for another target can renew the tables, and leave the report as it was."""
    report, tables = folder / "report.html", folder.glob("*/tables/*.csv")
    return report.exists() and all(t.stat().st_mtime <= report.stat().st_mtime for t in tables)


def _all_notes(folder: Path) -> list[str]:
    """The notes on every table, with warnings last."""
    found: dict[str, None] = {}
    for path in sorted([*folder.glob("*.csv"), *folder.glob("*/tables/*.csv")]):
        for row in _rows(path, 1):
            found |= dict.fromkeys(notes.split(row.get("note", "")))
    return sorted(found, key=notes.is_warning)


def _rows(path: Path, most: int | None = None) -> list[dict[str, str]]:
    if not path.exists():
        return []
    with path.open(encoding="utf-8", newline="") as file:
        return list(islice(csv.DictReader(file), most))
