"""R's own data files."""

import warnings
from pathlib import Path
from typing import Any

import pandas as pd
import rdata

from gadid.core.errors import GadidError


def read_r(path: Path) -> Any:
    """The one object in an .rds, .rda or .RData file."""
    return next(iter(_objects(path).values()))


def read_r_table(path: Path) -> pd.DataFrame:
    return read_r(path).rename(columns=str).reset_index(drop=True)


def read_r_frames(path: Path) -> dict[str, pd.DataFrame]:
    """Each data frame, and each matrix with named columns, alone or in a named list."""
    remedy = "In R, save a data frame of year, SSB and recruits with saveRDS or write.csv."
    try:
        objects = _objects(path)
    except Exception:  # rdata fails in many ways on what it does not know
        raise GadidError(f"{path} is damaged, or holds more than plain data. {remedy}") from None
    for name in [name for name, value in objects.items() if isinstance(value, dict)]:
        objects |= objects.pop(name)
    frames = {
        str(name): value.to_pandas() if getattr(value, "dims", ()) else value
        for name, value in objects.items()
        if isinstance(value, pd.DataFrame) or len(getattr(value, "dims", ())) == 2
    }
    if not frames:
        raise GadidError(f"{path} holds no data frame. {remedy}")
    # A matrix's dimensions get names of rdata's own making.
    return {name: frame.rename_axis(index=None, columns=None) for name, frame in frames.items()}


def _objects(path: Path) -> dict[str, Any]:
    with warnings.catch_warnings():
        # rdata warns of each R class that it reads as the plain type beneath.
        warnings.simplefilter("ignore")
        if path.suffix.lower() == ".rds":
            return {path.stem: rdata.read_rds(path)}
        return rdata.read_rda(path)
