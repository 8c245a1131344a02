"""Readers of weight, maturity and natural mortality by year and age."""

from pathlib import Path

import pandas as pd

from gadid.sources.r_files import read_r_table


def read_ices_at_age(at_age_file: Path) -> pd.DataFrame:
    """The ICES assessments of 2017. Each stock's last age is a plus group."""
    table = read_r_table(at_age_file)
    return pd.DataFrame(
        {
            "series": table.subregion_species.astype(str),
            "year": table.year.astype(int),
            "age": table.age.astype(str).str.extract(r"(\d+)")[0].astype(int),
            "weight_kg": table["mass"].astype(float),
            "maturity": table.maturity.astype(float),
            "natural_mortality": table.M.astype(float),
            "numbers_thousands": table.stockN.astype(float),
        }
    )
