"""From the providers' files to each stock's sea floor and temperature proxy.

The workflow's rules and the commands that start no workflow both call these.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import shapely

from gadid.ocean import temperature as ocean
from gadid.sources.grids import read_atlas, read_long_sst, read_sst, read_sst_climatology
from gadid.sources.polygons import read_fao_areas, read_polygons


def read_areas(
    fao_files: Sequence[str | Path], polygon_files: Sequence[str]
) -> dict[str, shapely.Geometry]:
    """FAO's areas by code, and the user's own by the name of their file."""
    areas = read_fao_areas(Path(fao_files[0]).with_suffix(".shp"))
    return areas | {file: read_polygons(Path(file)) for file in polygon_files}


def proxy_temperature(
    floor: pd.DataFrame,
    season: Mapping[str, Any],
    months_by_stock: Mapping[str, Sequence[int]],
    cobe: Sequence[Path],
    ersst: Sequence[Path],
    atlas: Path,
    live_ersst: Path | None = None,
) -> pd.DataFrame:
    """Each stock's yearly temperature. `season` has `months`, `layer_m` and `shelf_depth_m`.

    `ersst` is that product and its climatology. A live copy of it takes the place of both.
    """
    floor = ocean.extents(floor, season["shelf_depth_m"])
    early = ocean.area_means(map(read_sst, cobe), floor)
    if live_ersst:
        sst = ocean.join_by_anomaly(early, ocean.area_means(read_long_sst(live_ersst), floor))
    else:
        later = [read_sst(ersst[0])], [read_sst_climatology(ersst[1])]
        sst = ocean.join_by_anomaly(early, *(ocean.area_means(grids, floor) for grids in later))
    offset = ocean.area_means([ocean.layer_offset(read_atlas(atlas), season["layer_m"])], floor)
    return ocean.seasonal_temperature(
        sst, offset, season["months"], season["layer_m"], months_by_stock
    )
