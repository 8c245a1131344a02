"""Run nlme and JAGS on the same rows, models and priors as gadid."""

import subprocess
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from gadid.models.description import Model
from gadid.models.mixed.design import design, random_terms
from gadid.models.observations import Rows, select_rows

HERE = Path(__file__).parent
JAGS_CHAINS = 4


@dataclass(frozen=True)
class JagsRun:
    draws: xr.DataArray
    warm_up_s: float
    sampling_s: float
    ready_s: float  # from the start of the process to the end of warm-up


def run_nlme(panel: pd.DataFrame, fits: list[tuple[str, str, Model]], folder: Path) -> pd.DataFrame:
    """Each fit's `loglik` and `seconds`, leaving out R's start."""
    columns, records = {}, []
    for name, method, model in fits:
        rows = select_rows(panel, model)
        columns |= design(rows)
        formulas = {
            "fixed": f"y ~ 0 + {' + '.join(design(rows))}",
            "random": f"~ 0 + {' + '.join(random_terms(rows))}",
        }
        structure = {"correlated": model.correlated, "variance": model.variance}
        records.append({"model": name, "method": method, **formulas, **structure})
    files = [folder / name for name in ("rows.csv", "fits.csv", "nlme.csv")]
    rows.table[["stock", "y"]].assign(**columns).to_csv(files[0], index=False)
    pd.DataFrame(records).to_csv(files[1], index=False)
    subprocess.run(["Rscript", HERE / "nlme.R", *files], check=True)
    return pd.read_csv(files[2])


def run_jags(
    rows: Rows, priors: Mapping[str, Any], module: str, draws: int, folder: Path
) -> JagsRun:
    names = ("alpha_mean", "alpha_spread", "log_beta_mean", "log_beta_spread", "sigma")
    data = {f"prior_{name}": priors[name] for name in names} | {
        "y": rows.y,
        "s": rows.ssb_t / rows.typical_ssb_t,
        "z": rows.alpha_basis(rows.temperature_c),
        "h": rows.habitat_basis(rows.habitat_km2),
        "stock": rows.index + 1,
        "stocks": len(rows.stocks),
        "centre": [rows.y.mean(), 0, 0],
    }
    (folder / "data.R").write_text("\n".join(f"{name} <- {in_r(v)}" for name, v in data.items()))
    out = folder / module
    command = [
        "Rscript",
        HERE / "jags.R",
        HERE / "ricker.jags",
        folder / "data.R",
        out,
        module,
        str(draws),
    ]
    subprocess.run(command, check=True)
    lines = out.with_suffix(".txt").read_text().splitlines()
    values = np.fromfile(out.with_suffix(".bin")).reshape(JAGS_CHAINS, draws, -1)
    array = xr.DataArray(values, {"name": lines[3:]}, ("chain", "draw", "name"))
    return JagsRun(array, *map(float, lines[:3]))


def in_r(value: Any) -> str:
    array = np.asarray(value, float)
    vector = f"c({', '.join(map(repr, array.ravel('F').tolist()))})"
    return f"matrix({vector}, {len(array)})" if array.ndim == 2 else vector
