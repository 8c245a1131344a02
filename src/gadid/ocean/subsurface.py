"""Turn each series that was measured below the surface into one value a stock and year."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from gadid.core.errors import GadidError
from gadid.core.seasons import season_year
from gadid.intake.r_files import read_r_frames
from gadid.ocean.blending import LEAST_SEASON_SHARE
from gadid.ocean.hydrography import NEAR_NODE_DEG, REACH, TOP_GAP_M, yearly_means
from gadid.sources.subsurface import Description, read_samples

FEWEST_HAULS = 10
# With samples from fewer months than this, a yearly cycle cannot be fitted.
FEWEST_MONTHS = 8
COLUMNS = ["stock", "series", "year", "temperature_c", "samples"]


def subsurface_table(
    series: Mapping[str, Description], floor: pd.DataFrame, temperature: Mapping[str, Any]
) -> pd.DataFrame:
    """Every series of every stock in `floor`, with what the choice among them goes by.

    `layer_gap_m` adds the distances of a series' top and bottom from those of the layer.
    `season_share` is the share of the season's months that it covers, and empty if it states none.
    `years_lost` counts those that have samples, but none that can be used.
    """
    read_frames, season, tables = cache(read_r_frames), temperature["months"], []
    for name, about in series.items():
        samples, months = read_samples(about, read_frames), about.get("months", [])
        if "month" in samples:
            months = months or season
        for stock, own_floor in floor.groupby("stock"):
            if stock not in [*about["stocks"], *about.get("nearby", [])]:
                continue
            is_inside = stock in about["stocks"]
            yearly = _yearly(samples, about, months, own_floor if is_inside else None)
            if yearly.empty:
                reason = _why_none(samples, about, months)
                raise GadidError(
                    f"subsurface.yaml: {name} gives {stock} no year, because {reason}."
                )
            share = np.isin(season, months).mean() if months else np.nan
            traits = {
                "inside": is_inside,
                "in_season": share >= LEAST_SEASON_SHARE and np.isin(months, season).mean() > 0.5,
                "layer_gap_m": np.abs(np.subtract(about["depth_m"], temperature["layer_m"])).sum(),
                "years_lost": max(samples.year.nunique() - len(yearly), 0),
                "undated_samples": samples.year.isna().sum(),
                "season_share": share,
            }
            tables.append(yearly.assign(stock=stock, series=name)[COLUMNS].assign(**traits))
    return pd.concat(tables, ignore_index=True).astype({"year": int}).round({"temperature_c": 4})


def _yearly(
    samples: pd.DataFrame, about: Description, months: Sequence[int], floor: pd.DataFrame | None
) -> pd.DataFrame:
    samples = samples.dropna(subset="year")
    if "lat" in samples:
        depth_m = samples.get("depth_m", pd.Series(about["depth_m"][0], samples.index))
        return haul_means(samples[depth_m.between(*about["depth_m"])], months, floor)
    if "depth_m" in samples:
        samples = _layer_means(samples, about["depth_m"])
    if "month" not in samples:
        return _by_year(samples.temperature_c, samples.year)
    return station_means(samples.dropna(), months)


def _why_none(samples: pd.DataFrame, about: Description, months: Sequence[int]) -> str:
    top, bottom = about["depth_m"]
    if samples.year.isna().all():
        return "no row has both a time and a temperature. Check `columns`"
    if "month" in samples and not samples.month.isin(months).any():
        return f"it has no sample in months {list(months)}. Give its own under `months`"
    if "lat" in samples:
        return (
            f"no year has {FEWEST_HAULS} hauls at {top}-{bottom} m in the stock's area. If it is "
            "one station, leave `lat` and `lon` out of `columns`"
        )
    return (
        f"no profile comes within {TOP_GAP_M:g} m of {top} m and reaches {REACH * bottom:g} m. "
        "Give the depths that it does span as `depth_m`"
    )


def haul_means(
    hauls: pd.DataFrame, months: Sequence[int], floor: pd.DataFrame | None
) -> pd.DataFrame:
    """By year + month + place, from the hauls over `floor`, in years that have enough."""
    hauls = hauls[hauls.month.isin(months)].dropna()
    if floor is not None:
        distance, _ = KDTree(floor[["lat", "lon"]]).query(hauls[["lat", "lon"]])
        hauls = hauls[distance < NEAR_NODE_DEG]
    in_its_year = hauls.groupby(season_year(hauls.year, hauls.month, months)).year.transform("size")
    yearly = yearly_means(hauls[in_its_year >= FEWEST_HAULS], months, is_survey=True)
    return yearly.rename(columns={"casts": "samples"})


def station_means(samples: pd.DataFrame, months: Sequence[int]) -> pd.DataFrame:
    """The season's mean anomaly from the yearly cycle, plus that cycle's mean over the season.

    So a year that was sampled only in March does not look colder than one sampled only in May.
    """
    if samples.month.nunique() >= FEWEST_MONTHS:
        cycle = np.linalg.lstsq(_harmonics(samples.time.to_numpy()), samples.temperature_c)[0]
        expected = _harmonics(samples.time.to_numpy()) @ cycle
        days = (np.add.outer(np.subtract(months, 1), (np.arange(30) + 0.5) / 30) / 12).ravel()
        level = (_harmonics(days) @ cycle).mean()
    else:
        by_month = samples.groupby("month").temperature_c.mean()
        expected, level = samples.month.map(by_month), by_month.reindex(months).mean()
    adjusted = samples.assign(temperature_c=samples.temperature_c - expected + level)
    adjusted = adjusted[adjusted.month.isin(months)]
    return _by_year(adjusted.temperature_c, season_year(adjusted.year, adjusted.month, months))


def _layer_means(samples: pd.DataFrame, layer_m: Sequence[float]) -> pd.DataFrame:
    """The mean by depth of each day's or year's profile, if that spans most of the layer."""
    top, bottom = layer_m
    keys = list(samples.columns.intersection(["year", "month", "time"]))
    levels = samples.groupby([*keys, "depth_m"], as_index=False).temperature_c.mean()
    grid, casts = np.linspace(top, bottom, 201), []
    for key, cast in levels.groupby(keys):
        if cast.depth_m.min() <= top + TOP_GAP_M and cast.depth_m.max() >= REACH * bottom:
            casts.append((*key, np.interp(grid, cast.depth_m, cast.temperature_c).mean()))
    return pd.DataFrame(casts, columns=[*keys, "temperature_c"])


def _harmonics(time: np.ndarray) -> np.ndarray:
    angles = 2 * np.pi * np.outer(time, [1, 2])
    return np.column_stack([np.ones(len(time)), np.cos(angles), np.sin(angles)])


def _by_year(temperature_c: pd.Series, year: pd.Series | np.ndarray) -> pd.DataFrame:
    means = temperature_c.groupby(np.asarray(year)).agg(temperature_c="mean", samples="size")
    return means.reset_index(names="year")
