"""254 stocks of the RAM Legacy database (4.41) with sea surface temperature, from C. M. Free."""

import hashlib
from pathlib import Path

import numpy as np
import pandas as pd

from gadid.core.columns import COLUMNS
from gadid.intake.r_files import read_r_frames

HALVES = ("development half", "unseen half")
NAMES = {"stockid": "stock", "stocklong": "name", "r_age_yr": "recruit_age", "lme_name": "region"}
NAMES |= {"year": "year_class", "ssb": "ssb_t", "sst_c": "temperature_c"}


def half_of(species: str) -> str:
    """The forecast was developed on one half of the species, and then scored on the other."""
    return HALVES[hashlib.sha256(species.encode()).digest()[0] % 2]


def read_world(world_file: Path) -> pd.DataFrame:
    """Every row, with its stock's order, family, half, and recruit age where that is known."""
    frames = {name: frame.rename(columns=str) for name, frame in read_r_frames(world_file).items()}
    about = frames["stocks"][["stockid", "stocklong", "species", "r_age_yr"]]
    rows = frames["data"].merge(about, on="stockid").rename(columns=NAMES)
    rows = rows.assign(recruits_thousands=rows.r / 1e3, spr0_kg=np.nan, habitat_km2=np.nan)
    texts = ["name", "region", "order", "family"]
    rows = rows[[*COLUMNS, *texts, "recruit_age"]].astype(
        dict.fromkeys(["species", "stock", *texts], str)
    )
    rows = rows.astype({"year_class": int, "recruit_age": float}).assign(
        half=rows.species.map(half_of)
    )
    rows = rows.sort_values(["species", "stock", "year_class"], ignore_index=True)
    rows.attrs["note"] = "Temperature is the yearly mean at the surface, over each stock's area"
    return rows
