"""Spawners per recruit with no fishing."""

import numpy as np
import pandas as pd

from gadid.core.errors import GadidError


def spawners_per_recruit(
    weight_kg: np.ndarray, maturity: np.ndarray, natural_mortality: np.ndarray
) -> float:
    """SPR = Σ l(a)·w(a)·m(a) in kg, with l = 1 at the first age and the last a plus group."""
    survivors = np.exp(natural_mortality - np.cumsum(natural_mortality))
    survivors[-1] /= 1 - np.exp(-natural_mortality[-1])
    return float(np.sum(survivors * weight_kg * maturity))


def spr_from_at_age(at_age: pd.DataFrame, recruit_age: int, until_year: int) -> float:
    """SPR from one stock's mean weight, maturity and M over the years up to `until_year`."""
    rows = at_age[(at_age.age >= recruit_age) & (at_age.year <= until_year)]
    means = rows.groupby("age")[["weight_kg", "maturity", "natural_mortality"]].mean()
    if means.empty or means.index[0] != recruit_age or means.isna().any(axis=None):
        raise GadidError(
            f"{at_age.series.iloc[0]} lacks weight, maturity or M at some age from {recruit_age} "
            f"in the years to {until_year}. Give spr0_kg in stocks.csv instead."
        )
    return spawners_per_recruit(*means.to_numpy().T)
