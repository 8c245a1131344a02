"""Compare a dataset's key estimates with a baseline, within their Monte Carlo error."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from gadid.core.csv_files import read_csv
from gadid.core.errors import GadidError
from gadid.report.watched_estimates import Watched, watched_in

STANDARD_ERRORS = 4
ROUNDING = 1e-6


def key_estimates(
    tables: Sequence[pd.DataFrame], names: Sequence[str], min_ess: float
) -> pd.DataFrame:
    """`names` are the tables' STUDY/NAME.

    A median's Monte Carlo error is 1.25·SD/√ESS. Two runs differ by √2 of that, and any fit that
    converged has at least `min_ess`.
    """
    per_width = STANDARD_ERRORS * np.sqrt(2) * 1.25 / 3.92 / np.sqrt(max(min_ess, 1))
    found = [
        _estimates(name, table, watched, per_width)
        for name, table in zip(names, tables, strict=True)
        for watched in watched_in(name)
        if len(table)
    ]
    return pd.concat(found).dropna()


def _estimates(name: str, table: pd.DataFrame, watched: Watched, per_width: float) -> pd.DataFrame:
    table = table.query(watched.rows) if watched.rows else table
    estimate = table[watched.column]
    if isinstance(watched.spread, tuple):
        lower, upper = watched.spread
        # Recruits that lie on a curve give an interval of no width.
        tolerance = np.maximum(per_width * (table[upper] - table[lower]), ROUNDING * estimate.abs())
    else:
        tolerance = watched.spread * (estimate.abs() if watched.is_relative else 1)
    labels = table[watched.labels].itertuples(index=False)
    keys = [" ".join([name, watched.column, *map(str, row)]) for row in labels]
    return pd.DataFrame({"key": keys, "estimate": estimate, "tolerance": tolerance})


def verify(estimates: pd.DataFrame, baseline_files: Sequence[Path], remedy: str) -> pd.DataFrame:
    """The comparison, if nothing has moved or gone. The baseline's tolerances apply.

    An estimate that the baseline lacks has none in the table, and does not fail.
    """
    if not baseline_files:
        raise GadidError(f"This dataset has no baseline yet. To make one, {remedy}.")
    baseline = read_csv(baseline_files[0])
    if not {"key", "estimate", "tolerance"} <= set(baseline) or not _is_usable(baseline):
        raise GadidError(f"{baseline_files[0]} is not a baseline. To make one, {remedy}.")
    table = _upgraded(baseline)[["key", "estimate", "tolerance"]].rename(
        columns={"estimate": "baseline"}
    )
    table = table.merge(estimates[["key", "estimate"]], how="outer")
    change = (table.estimate - table.baseline).abs()
    table["tolerances_moved"] = (change / table.tolerance).mask(change == 0, 0)
    compared = table[table.baseline.notna()]
    moved = compared[~(compared.tolerances_moved <= 1)]
    moved = moved.sort_values("tolerances_moved", ascending=False)
    if len(moved):
        lines = [
            f"  {row.key}: {_shown(row.baseline)} is now {_shown(row.estimate)}"
            for row in moved.itertuples()
        ]
        if len(new := table[table.baseline.isna()]):
            lines.append("These are not in the baseline, which is no fault:")
            lines += [f"  {row.key}: {_shown(row.estimate)}" for row in new.itertuples()]
        head = f"{len(moved)} of {len(compared)} key estimates differ from the baseline:"
        raise GadidError("\n".join([head, *lines, f"If that is as it should be, {remedy}."]))
    return table


def _upgraded(baseline: pd.DataFrame) -> pd.DataFrame:
    """What release 0.1.0 scored as `skill` is now `conditional_skill`.

    Its baselines are those with no score for the issued forecast, which it did not have.
    """
    is_skill = baseline.key.str.startswith("forecast/skill ")
    if baseline.key[is_skill].str.contains(" state space ").any():
        return baseline
    renamed = baseline.key.str.replace("forecast/skill ", "forecast/conditional_skill ")
    is_free = ~renamed.isin(baseline.key)
    return baseline.assign(key=baseline.key.mask(is_skill & is_free, renamed))


def _is_usable(baseline: pd.DataFrame) -> bool:
    """With no rows, or with a row that has no number, it would let anything pass."""
    numbers = baseline[["estimate", "tolerance"]].select_dtypes("number")
    return len(baseline) > 0 and numbers.shape[1] == 2 and bool(numbers.notna().all(axis=None))


def _shown(value: float) -> str:
    return "absent" if np.isnan(value) else f"{value:.6g}"
