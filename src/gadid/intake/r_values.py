"""Turn parsed R objects into the values that rdata gives, with no work for each row of a table."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from rdata import conversion
from rdata.parser import RData, RObject, RObjectType


def converted(parsed: RData) -> Any:
    """Lists are opened here, to reach their text. All else is left to rdata."""
    constructors: dict[str | bytes, Any] = {
        **conversion.DEFAULT_CLASS_MAP,
        "factor": partial(_factor, ordered=False),
        "ordered": partial(_factor, ordered=True),
    }
    usual = conversion.SimpleConverter(constructors, default_encoding=parsed.extra.encoding)

    def convert(item: Any, is_column: bool = False) -> Any:
        kind = item.info.type
        if kind == RObjectType.LIST and not item.info.object:
            return conversion.convert_list(item, convert)
        if kind not in (RObjectType.STR, RObjectType.VEC):
            return usual.convert(item)
        about = conversion.convert_attrs(item, convert)
        classes = list(about.get("class", ()))
        if kind == RObjectType.STR:
            value = _texts(item.value, parsed.extra.encoding, is_column)
        else:
            member = partial(convert, is_column="data.frame" in classes)
            value = conversion.convert_vector(item, member, about)
        known = [name for name in classes if name in constructors]
        return constructors[known[0]](value, about) if known else value

    return convert(parsed.object)


def _texts(strings: list[RObject], encoding: str | None, is_column: bool) -> Any:
    """Strings that share an object are decoded once."""
    identities = np.fromiter(map(id, strings), np.int64, len(strings))
    _, firsts, codes = np.unique(identities, return_index=True, return_inverse=True)
    texts = [_decoded(strings[at], encoding) for at in firsts.tolist()]
    if is_column and texts and not any(isinstance(text, bytes) for text in texts):
        # An array of numpy's would pad every row to the longest.
        return pd.array(texts, dtype=pd.StringDtype())[codes]
    return np.array(texts)[codes]


def _decoded(string: RObject, encoding: str | None) -> str | bytes | None:
    if string.value and string.value.isascii():  # It is the same in every encoding that R uses.
        return string.value.decode()
    return conversion.convert_char(string, default_encoding=encoding)


def _factor(codes: np.ndarray, about: Mapping[str, Any], ordered: bool) -> pd.Categorical:
    """R counts levels from 1, and lets NA be one of them."""
    levels = pd.Index(about["levels"])
    positions = np.append(-1, np.where(levels.notna(), levels.notna().cumsum() - 1, -1))
    return pd.Categorical.from_codes(positions[np.ma.filled(codes, 0)], levels.dropna(), ordered)
