"""The column that gives each stock's FAO areas. One called `area` may hold something else."""

import re
from typing import Any

import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.intake.area_names import fao_codes, is_unmistakable, refuse_numbers_in_doubt
from gadid.intake.cells import Cells
from gadid.intake.headers import Header, spaced_words
from gadid.intake.numbers import MISSING
from gadid.intake.options import ReadOptions, flag
from gadid.intake.roles import Roles
from gadid.intake.units import words

HEADER = re.compile(r"((fao|ices|nafo) ?)?areas?|(ices|nafo) ?(subareas?|divisions?)")


def stated_areas(
    cells: Cells, roles: Roles, options: ReadOptions, notices: list[Notice]
) -> dict[str, list[str]]:
    """By stock. Unless the user names the column, its values must leave no doubt of what they are.

    A column that is taken is added to `roles`.
    """
    if header := roles.source.get("area"):
        try:
            return _codes(_texts(cells, header), cells, header)
        except GadidError as error:
            raise GadidError(f"{cells.path}: column '{header}': {error}") from None
    covariates = {words(covariate.header) for covariate in options.covariates}
    free = [t for t in cells.table if t not in roles.source.values() and words(t) not in covariates]
    fitting = [text for text in free if HEADER.fullmatch(spaced_words(text))]
    for header in [] if "area" in options.headers else fitting:
        texts = _texts(cells, header)
        is_sure = any(map(is_unmistakable, texts.unique()))
        try:
            areas = _codes(texts, cells, header)
        except GadidError as error:
            if is_sure:
                text = f"column '{header}' is not taken for FAO areas: {error}"
                notices.append(Notice.warning("area_not_read", text))
            continue
        if is_sure:
            roles.source["area"], roles.said["area"] = header, Header("area")
            return areas
        if areas:
            text = f"If column '{header}' holds ICES areas, add: {flag('column', 'area', header)}"
            notices.append(Notice("area_not_read", text))
    return {}


def _texts(cells: Cells, header: str) -> pd.Series:
    """The filled cells. A header such as "NAFO area" says whose they are."""
    texts = cells.table[header].astype(str)
    whose = "".join(re.findall(r"^(?:ices|nafo)", words(header)))
    return (f"{whose} " + texts[~texts.str.lower().isin(MISSING)]).str.strip()


def _codes(texts: pd.Series, cells: Cells, header: str) -> dict[str, list[str]]:
    assert cells.stocks is not None
    refuse_numbers_in_doubt(cells.table[header].unique())
    codes: dict[Any, list[str]] = {text: fao_codes(text) for text in texts.unique()}
    areas: dict[str, list[str]] = {}
    for stock, text in dict.fromkeys(zip(cells.stocks[texts.index], texts, strict=True)):
        if set(areas.setdefault(stock, codes[text])) != set(codes[text]):
            raise GadidError(f"it differs between the rows of {stock}. Give one value a stock.")
    return areas
