"""Landings and spawners for each recruit, under a stock's mean recent biology and selection."""

import numpy as np
import pandas as pd

from gadid.advice.stock import Stock

HIGHEST_F, STEP = 5, 0.001
# F_0.1 is where the yield curve has this share of its first slope. F_40% leaves this share of SPR.
SLOPE_SHARE, SPR_SHARE = 0.1, 0.4


def per_recruit(stock: Stock, f: np.ndarray) -> pd.DataFrame:
    """By mean F, in kg. Catch follows Baranov's equation."""
    biology, fishery = stock.biology, stock.fishery
    fishing = np.outer(f, fishery.selection.mean(axis=0))
    total = np.maximum(fishing + biology.m.mean(axis=0), np.finfo(float).tiny)
    alive, dying = np.exp(total - total.cumsum(axis=1)), -np.expm1(-total)
    if stock.plus_group:
        alive[:, -1] /= dying[:, -1]
    caught = alive * dying * fishing / total
    spawning = alive * np.exp(-fishing * biology.f_before_spawning.mean(axis=0))
    landed_kg = biology.landings_kg.mean(axis=0) * fishery.landed_share.mean(axis=0)
    return pd.DataFrame(
        {
            "f": f,
            "landings_kg": caught @ landed_kg,
            "catch_kg": caught @ biology.catch_kg.mean(axis=0),
            "spr_kg": spawning @ biology.spawner_kg.mean(axis=0),
        }
    )


def per_recruit_points(stock: Stock) -> dict[str, float]:
    """F_0.1, F_max and F_40%. One that no F up to HIGHEST_F reaches is missing."""
    curves = per_recruit(stock, np.arange(0, HIGHEST_F, STEP))
    f, spr = curves.f.to_numpy(), curves.spr_kg.to_numpy()
    slope = np.gradient(curves.landings_kg.to_numpy(), STEP, edge_order=2)
    return {
        "f_01": _falls_to(f, slope, SLOPE_SHARE * slope[0]),
        "f_max": _falls_to(f, slope, 0),
        "f_40": _falls_to(f, spr, SPR_SHARE * spr[0]),
    }


def _falls_to(f: np.ndarray, values: np.ndarray, level: float) -> float:
    below = np.flatnonzero(values < level)
    if not below.size:
        return np.nan
    pair = [below[0], below[0] - 1]
    return float(np.interp(level, values[pair], f[pair]))
