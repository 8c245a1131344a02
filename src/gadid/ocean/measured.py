"""Temperature measured by depth for chosen stocks, and how it compares with the surface proxy."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.estimates import findings_table
from gadid.core.notices import Notice, to_table
from gadid.ocean.hydrography import cast_means, grid_means, yearly_means
from gadid.ocean.temperature import extents
from gadid.sources.grids import read_depth_grid
from gadid.sources.profiles import read_profiles
from gadid.sources.store import Store

GRID_SUFFIXES = (".nc", ".nc4")


def measured_temperature(
    floor: pd.DataFrame,
    files_by_stock: Mapping[str, Sequence[str]],
    temperature: Mapping[str, Any],
) -> pd.DataFrame:
    """Each stock's yearly temperature from its own files, with its `samples_left_out`."""
    months, layer_m, tables = temperature["months"], temperature["layer_m"], []
    for stock, names in files_by_stock.items():
        shelf = extents(floor[floor.stock == stock], temperature["shelf_depth_m"]).query(
            "extent == 'shelf'"
        )
        paths = [path for name in names for path in _files(Path(name))]
        left_out: list[int] = []
        if all(path.suffix in GRID_SUFFIXES for path in paths):
            grids = chain.from_iterable(read_depth_grid(path, layer_m[1]) for path in paths)
            table = grid_means(grids, shelf, months, layer_m)
        else:
            pieces = _profiles(paths, left_out)
            table = yearly_means(cast_means(pieces, shelf, months, layer_m), months)
        if table.empty:
            raise GadidError(
                f"{names[0]} has no full season over the shelf of {stock}. "
                "Check temperature.sources, months and layer_m in config.yaml."
            )
        tables.append(table.assign(stock=stock, samples_left_out=sum(left_out)))
    return pd.concat(tables, ignore_index=True)


def profile_notices(measured: pd.DataFrame) -> pd.DataFrame:
    counts = measured.groupby("stock").samples_left_out.first()
    notices = [
        Notice(
            "samples_left_out",
            f"{stock}: {count:,} samples of its profiles are left out. They are not flagged as "
            "good, or lack a usable date, place, depth or temperature.",
            stock,
        )
        for stock, count in counts[counts > 0].items()
    ]
    return to_table(notices)


def _profiles(paths: Sequence[Path], left_out: list[int]) -> Iterator[pd.DataFrame]:
    """The files' pieces. Each adds the number of samples that it lost to `left_out`."""
    for piece in chain.from_iterable(map(read_profiles, paths)):
        left_out.append(piece.attrs["left_out"])
        yield piece


def _files(path: Path) -> list[Path]:
    """The file itself or, for the manifest of a service's replies, those replies."""
    if path.suffix != ".json":
        return [path]
    store = Store.open(path)
    return [store.path(name) for name in store.entries]


def proxy_table(measured: pd.DataFrame, proxy: pd.DataFrame) -> pd.DataFrame:
    """How well the proxy follows each stock's profiles. `bias_c` is proxy less profiles."""
    both = measured.merge(proxy, on=["stock", "year"], suffixes=("", "_proxy"))
    records = [
        {
            "stock": stock,
            "years": len(rows),
            "casts": rows.casts.sum(),
            "correlation": rows.temperature_c.corr(rows.temperature_c_proxy),
            "bias_c": (rows.temperature_c_proxy - rows.temperature_c).mean(),
            "sd_ratio": rows.temperature_c_proxy.std() / rows.temperature_c.std(),
        }
        for stock, rows in both.groupby("stock")
    ]
    return pd.DataFrame(records)


def findings(agreement: pd.DataFrame) -> pd.DataFrame:
    correlation = agreement.correlation
    return findings_table(
        {"stocks": len(agreement), "lowest": correlation.min(), "highest": correlation.max()}
    )
