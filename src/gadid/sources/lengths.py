"""Readers of length at age."""

from pathlib import Path

import pandas as pd

from gadid.intake.number_table import read_numbers


def barents_lengths(lengths_file: Path) -> pd.DataFrame:
    """Northeast Arctic cod, by year and age."""
    wide = pd.read_excel(lengths_file, sheet_name="Data").rename(columns={"Year": "year"})
    return wide.melt("year", var_name="age", value_name="length_cm").dropna().astype({"age": int})


def own_lengths(lengths_file: Path) -> pd.DataFrame:
    """A user's table of `age` and `length_cm`."""
    return read_numbers(lengths_file, keys=["age"], values=["length_cm"])
