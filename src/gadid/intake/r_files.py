"""R's own data files."""

import warnings
from pathlib import Path
from typing import Any

import pandas as pd
import rdata


def read_r(path: Path) -> Any:
    """The one object in an .rds, .rda or .RData file."""
    with warnings.catch_warnings():
        # rdata warns of each R class that it reads as the plain type beneath.
        warnings.simplefilter("ignore")
        if path.suffix.lower() == ".rds":
            return rdata.read_rds(path)
        return next(iter(rdata.read_rda(path).values()))


def read_r_table(path: Path) -> pd.DataFrame:
    return read_r(path).rename(columns=str).reset_index(drop=True)
