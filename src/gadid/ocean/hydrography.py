"""Seasonal temperature of a layer from profiles, as the papers had it, or from a grid by depth."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
import xarray as xr
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import lsqr
from scipy.spatial import KDTree

from gadid.core.seasons import season_means, season_year
from gadid.ocean.temperature import area_means, layer_mean

# Casts this close in place and time are one cast, reported twice.
CAST = ["year", "month", "day", "hour", "lat", "lon"]
PLACE_DECIMALS = 2
NEAR_NODE_DEG = 0.071
# A cast must come this near the layer's top, and reach this share of the way to its base.
TOP_GAP_M, REACH = 15.0, 0.7
BELOW_LAYER_M = 100.0
CELL_DEG = (1.0, 2.0)


def cast_means(
    pieces: Iterable[pd.DataFrame],
    shelf: pd.DataFrame,
    months: Sequence[int],
    layer_m: Sequence[float],
) -> pd.DataFrame:
    """The layer's mean for each cast that was taken in the season over one stock's shelf."""
    top, bottom = layer_m
    nodes, kept = KDTree(shelf[["lat", "lon"]]), []
    for piece in pieces:
        piece = piece[piece.month.isin(months) & (piece.depth_m <= bottom + BELOW_LAYER_M)]
        distance, node = nodes.query(piece[["lat", "lon"]].to_numpy(float))
        piece = piece.assign(floor_m=shelf.depth_m.to_numpy()[node])[distance < NEAR_NODE_DEG]
        kept.append(piece.round({"lat": PLACE_DECIMALS, "lon": PLACE_DECIMALS}))
    casts = []
    if kept:
        levels = pd.concat(kept).groupby([*CAST, "depth_m"])[["temperature_c", "floor_m"]].mean()
        for key, cast in levels.reset_index("depth_m").groupby(CAST):
            depth, base = cast.depth_m.to_numpy(), max(top, min(bottom, cast.floor_m.iloc[0]))
            if depth[0] <= top + TOP_GAP_M and depth[-1] >= REACH * base:
                grid = np.linspace(top, min(bottom, max(base, depth[-1])), 201)
                profile = np.interp(grid, depth, cast.temperature_c)
                casts.append((*key, np.trapezoid(profile) / (len(grid) - 1)))
    return pd.DataFrame(casts, columns=[*CAST, "temperature_c"])


def yearly_means(
    casts: pd.DataFrame, months: Sequence[int], is_survey: bool = False
) -> pd.DataFrame:
    """Yearly means that uneven sampling by month and place does not bias.

    Casts are averaged by year, month and cell, and fitted as year + month + cell. A year's value is
    its effect plus the means of the other two. Years that no shared cell and month tie to the main
    body of data are left out.

    Casts cluster, so each such average counts once. A survey's stations are spread by design, so
    there each station counts once.
    """
    if casts.empty:
        return pd.DataFrame({"year": [], "temperature_c": [], "casts": []}).astype({"year": int})
    year = season_year(casts.year.astype(int), casts.month, months)
    cell = casts.groupby([casts.lat // CELL_DEG[0], casts.lon // CELL_DEG[1]]).ngroup()
    means = casts.assign(year=year, cell=cell).groupby(["year", "month", "cell"]).temperature_c
    table = means.agg(["mean", "size"]).reset_index()
    years, strata = _indicators(table.year), _indicators(table.month * 10**6 + table.cell)
    component = years @ connected_components((years.T @ strata) @ (strata.T @ years))[1]
    table = table[component == pd.Series(component).mode()[0]]

    blocks = [_indicators(table[name]) for name in ("year", "month", "cell")]
    weights = table["size"].to_numpy(float) if is_survey else np.ones(len(table))
    design = sparse.diags_array(np.sqrt(weights)) @ sparse.hstack(blocks)
    effects = lsqr(design, np.sqrt(weights) * table["mean"], atol=1e-12, btol=1e-12)[0]
    by_year, by_month, by_cell = np.split(
        effects, np.cumsum([block.shape[1] for block in blocks[:2]])
    )
    counts = table.groupby("year")["size"].sum()
    value = by_year + sum(
        np.average(effect, weights=weights @ block if is_survey else None)
        for effect, block in zip((by_month, by_cell), blocks[1:], strict=True)
    )
    return pd.DataFrame(
        {"year": counts.index, "temperature_c": value.round(4), "casts": counts.to_numpy()}
    )


def grid_means(
    pieces: Iterable[xr.DataArray],
    shelf: pd.DataFrame,
    months: Sequence[int],
    layer_m: Sequence[float],
) -> pd.DataFrame:
    """The season's layer mean over one stock's shelf, from monthly pieces of a grid by depth."""

    def layers() -> Iterable[xr.DataArray]:
        for piece in pieces:
            if piece.depth_m[0] > 0:  # the top level stands for the water above it
                piece = xr.concat(
                    [piece.isel(depth_m=[0]).assign_coords(depth_m=[0]), piece], "depth_m"
                )
            yield layer_mean(piece, layer_m)

    monthly = (
        area_means(layers(), shelf).iloc[:, 0].groupby(level=0).mean().to_frame("temperature_c")
    )
    return season_means(monthly, months).dropna().round(4).reset_index()


def with_own_sources(proxy: pd.DataFrame, own: pd.DataFrame) -> pd.DataFrame:
    """The proxy, but for the stocks in `own`, which lose any year that it lacks."""
    replaced = own[["stock", "year", "temperature_c"]].merge(
        proxy.drop(columns="temperature_c"), how="left"
    )
    return pd.concat([proxy[~proxy.stock.isin(own.stock)], replaced], ignore_index=True)


def _indicators(labels: pd.Series) -> sparse.csr_array:
    codes = pd.factorize(labels, sort=True)[0]
    return sparse.csr_array((np.ones(len(codes)), (np.arange(len(codes)), codes)))
