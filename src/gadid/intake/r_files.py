"""R's own data files."""

import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import rdata
from rdata.parser import RData, RObject, RObjectType

from gadid.core.errors import GadidError
from gadid.intake.r_stream import SHORT_FORMS, NotPlain, parse_plain, unpacked
from gadid.intake.r_values import converted


def read_r(path: Path) -> Any:
    """The one object in an .rds, .rda or .RData file."""
    return next(iter(_objects(path).values()))


def read_r_table(path: Path) -> pd.DataFrame:
    return read_r(path).rename(columns=str).reset_index(drop=True)


def read_r_frames(path: Path) -> dict[str, pd.DataFrame]:
    """Each data frame, and each matrix with named columns, alone or in a named list."""
    remedy = "In R, save a data frame of year, SSB and recruits with saveRDS or write.csv."
    try:
        objects = _objects(path)
    except Exception:  # rdata fails in many ways on what it does not know
        raise GadidError(f"{path} is damaged, or holds more than plain data. {remedy}") from None
    for name in [name for name, value in objects.items() if isinstance(value, dict)]:
        objects |= objects.pop(name)
    frames = {
        str(name): value.to_pandas() if getattr(value, "dims", ()) else value
        for name, value in objects.items()
        if isinstance(value, pd.DataFrame) or len(getattr(value, "dims", ())) == 2
    }
    if not frames:
        raise GadidError(f"{path} holds no data frame. {remedy}")
    # A matrix's dimensions get names of rdata's own making.
    return {name: frame.rename_axis(index=None, columns=None) for name, frame in frames.items()}


def named_objects(path: Path) -> Iterator[tuple[str, RObject]]:
    """A file's objects as R stores them, with lists opened. rdata cannot convert every class."""
    try:
        top = _parsed(path).object
    except Exception:  # rdata fails in many ways on what it does not know
        raise GadidError(f"{path} is damaged, or is not an R file. Save it again.") from None
    is_single = path.suffix.lower() == ".rds"
    for name, item in ({path.stem: top} if is_single else _pairs(top)).items():
        yield from _opened(name, item)


def attributes_of(item: RObject) -> dict[str, RObject]:
    """They include the slots of an S4 object."""
    return _pairs(item.attributes)


def texts_of(vector: RObject) -> list[str]:
    return [(item.value or b"NA").decode(errors="replace") for item in vector.value or ()]


def numbers_of(vector: RObject) -> np.ndarray:
    values = np.ma.filled(vector.value.astype(float), np.nan)
    # R's NA is a NaN on which arithmetic raises a warning.
    return np.where(np.isnan(values), np.nan, values)


def _opened(name: str, item: RObject) -> Iterator[tuple[str, RObject]]:
    if item.info.type != RObjectType.VEC:
        yield name, item
        return
    about = attributes_of(item)
    names = texts_of(about["names"]) if "names" in about else ["NA"] * len(item.value)
    for position, (own, member) in enumerate(zip(names, item.value, strict=True), start=1):
        yield from _opened(f"{name} {position}" if own == "NA" else own, member)


def _pairs(pairlist: RObject | None) -> dict[str, RObject]:
    found = {}
    while pairlist is not None and pairlist.info.type == RObjectType.LIST and pairlist.tag:
        symbol = pairlist.tag.referenced_object or pairlist.tag
        found[symbol.value.value.decode(errors="replace")], pairlist = pairlist.value
    return found


def _objects(path: Path) -> dict[str, Any]:
    with warnings.catch_warnings():
        # rdata warns of each R class that it reads as the plain type beneath.
        warnings.simplefilter("ignore")
        value = converted(_parsed(path))
    return {path.stem: value} if path.suffix.lower() == ".rds" else value


def _parsed(path: Path) -> RData:
    return _parse(path.read_bytes(), path.suffix)


@lru_cache(maxsize=1)
def _parse(content: bytes, suffix: str) -> RData:
    """It can take seconds, and a file is looked at as a table and then as a stock at age."""
    content = unpacked(content)
    with suppress(NotPlain):
        return parse_plain(content)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return rdata.parser.parse_data(
            content, altrep_constructor_dict=SHORT_FORMS, extension=suffix
        )
