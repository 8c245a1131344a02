"""Readers of weight, maturity and natural mortality by year and age."""

from pathlib import Path

import pandas as pd

from gadid.intake.r_files import read_r_table

KEITH_SHEETS = {"WA": "weight_kg", "maturity": "maturity", "M": "natural_mortality"}


def read_ices_at_age(path: Path) -> pd.DataFrame:
    """The ICES assessments of 2017. Each stock's last age is a plus group."""
    table = read_r_table(path)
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


def read_keith_at_age(path: Path) -> pd.DataFrame:
    """The DFO assessments that D. Keith compiled, named as his stock-recruit series are."""
    columns = {}
    for name, sheet in pd.read_excel(path, sheet_name=list(KEITH_SHEETS)).items():
        series = sheet.Species.str.strip() + " " + sheet.Location.str.strip()
        wide = sheet.filter(regex=r"^A\d+$").rename(columns=lambda age: int(age[1:]))
        wide = wide.set_axis([series, sheet.Year]).apply(pd.to_numeric, errors="coerce")
        columns[KEITH_SHEETS[name]] = wide.stack().groupby(level=[0, 1, 2]).first()
    return pd.DataFrame(columns).dropna().rename_axis(["series", "year", "age"]).reset_index()


def read_at_age_sources(ices_file: Path, keith_file: Path | None = None) -> pd.DataFrame:
    """Every series that `spr_from` can name."""
    tables = [read_ices_at_age(ices_file), *([read_keith_at_age(keith_file)] if keith_file else [])]
    return pd.concat(tables, ignore_index=True)
