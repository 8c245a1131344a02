"""Turn the stored replies of ICES and RAM Legacy into series, or say why one cannot be used."""

import io
import json
import re
import zipfile
from collections.abc import Sequence
from datetime import date
from functools import cache, reduce
from operator import add
from pathlib import Path
from typing import Any

import openpyxl
import pandas as pd

from gadid.core.errors import GadidError
from gadid.intake.headers import conversion, words
from gadid.intake.units import RELATIVE
from gadid.sources import services
from gadid.sources.stocks import Stock
from gadid.sources.store import Store

SPAWNERS = ("ssb", "spawning stock biomass")
RAM_SERIES = {
    "SSB-MT": ("ssb", 1.0),
    "R-E00": ("recruits", 1e-3),
    "R-E03": ("recruits", 1.0),
    "R-E06": ("recruits", 1e3),
}


class Unusable(Exception):
    """Why a stock keeps its frozen series."""


def read_live(
    store: Store, stocks: Sequence[Stock]
) -> tuple[dict[str, pd.DataFrame], dict[str, str]]:
    """Series by year class in tonnes and thousands, and the reason for each stock that has none.

    In a series' `attrs`, `is_assumed` says that its level is in doubt, and `other_shift` is a move
    of its recruits that may be needed. Its frozen series decides both. `component` names the part
    of the stock that it is, if ICES gave only one.
    """

    @cache
    def ram() -> pd.DataFrame:
        return pd.read_csv(_reply(store, "ram.csv"))

    series, reasons = {}, {}
    for stock in stocks:
        code, key = stock["stock"], stock["ices_key"]
        if stock["merged_into"] or not stock["source"]:
            continue
        try:
            if key and sum(other["ices_key"] == key for other in stocks) > 1:
                raise Unusable(f"it is merged with another stock in {key}")
            if not (key or stock["ram_id"]):
                raise Unusable("no service publishes it")
            series[code] = _from_ices(store, key) if key else _from_ram(ram(), stock["ram_id"])
        except Unusable as reason:
            reasons[code] = str(reason)
    return series, reasons


def extract_ram(archive: Path) -> pd.DataFrame:
    """SSB and recruits of every assessment, with its recruitment age."""
    try:
        with zipfile.ZipFile(archive) as files:
            (name,) = (
                n
                for n in files.namelist()
                if re.search(r"(^|/)RAMLDB[^/]*\(assessment data only\)\.xlsx$", n)
            )
            book = openpyxl.load_workbook(
                io.BytesIO(files.read(name)), read_only=True, data_only=True
            )
        sheets = [name for name in book.sheetnames if re.fullmatch(r"timeseries(\.\d+)?", name)]
        series = pd.concat(_sheet(book[name], "tsid", list(RAM_SERIES)) for name in sheets)
        ages = (
            _sheet(book["bioparams"], "bioid", ["REC-AGE-yr"]).groupby("assessid").biovalue.first()
        )
        return series[["assessid", "stockid", "tsid", "tsyear", "tsvalue"]].assign(
            age=series.assessid.map(ages)
        )
    except (AttributeError, KeyError, ValueError, zipfile.BadZipFile) as error:
        raise GadidError(
            f"{archive} is not laid out as RAM Legacy 4.66 ({error}). Check sources.yaml."
        ) from None


def _sheet(sheet: Any, column: str, wanted: list[str]) -> pd.DataFrame:
    rows = sheet.iter_rows(values_only=True)
    header = next(rows)
    position = header.index(column)
    return pd.DataFrame([row for row in rows if row[position] in wanted], columns=header)


def _reply(store: Store, name: str) -> Path:
    if name in store.failed and name not in store.entries:
        raise Unusable("its service failed at the last update")
    return store.path(name)


def _from_ices(store: Store, key: str) -> pd.DataFrame:
    """Components are summed, over the years that all of them have."""
    listing = _reply(store, f"{key}.list.json").read_bytes()
    if not (names := services.series_files(listing, key)):
        count = len(services.advice_keys(listing, key))
        raise Unusable(f"ICES has {count or 'no'} recent assessments of {key}")
    if not all(name in store.entries for name in names):
        raise Unusable("its components were not fetched, so run `gadid update`")
    parts = [_one_assessment(json.loads(store.path(name).read_bytes())) for name in names]
    if len({part.attrs["age"] for part in parts}) > 1:
        raise Unusable("its components recruit at different ages")
    series = reduce(add, (part.set_index("year") for part in parts)).reset_index()
    component = services.lone_component(listing, key)
    is_assumed = bool(component) or any(part.attrs["is_assumed"] for part in parts)
    series.attrs = {"is_assumed": is_assumed, "component": component}
    return series


def _one_assessment(reply: list[dict[str, Any]]) -> pd.DataFrame:
    """ICES' own app reads blank units as tonnes and thousands."""
    rows = pd.DataFrame(map(services.folded, reply))
    texts = ["stocksizedescription", "stocksizeunits", "unitofrecruitment"]
    numbers = ["year", "stocksize", "recruitment", "recruitmentage", "assessmentyear"]
    rows = rows.reindex(columns=[*texts, *numbers], fill_value="")
    measure, ssb_unit, recruit_unit = rows[texts].iloc[0]
    ssb, recruits = conversion("ssb_t", ssb_unit), conversion("recruits_thousands", recruit_unit)
    may_be_ssb = re.match(rf"$|({'|'.join(SPAWNERS)})\b", words(measure))
    if not (ssb and recruits and may_be_ssb) or re.search(RELATIVE, words(measure)):
        raise Unusable(
            f"its series is relative or has unclear units ({measure}; {ssb_unit}; {recruit_unit})"
        )
    values = rows[numbers].apply(pd.to_numeric, errors="coerce")
    # Recruits of the assessment year and later are assumptions for the forecast.
    estimated = values.recruitment.mask(values.year >= values.assessmentyear)
    series = _by_year_class(
        values.year, values.stocksize * ssb[0], estimated * recruits[0], values.recruitmentage
    )
    is_stated = ssb_unit and recruit_unit and words(measure) in SPAWNERS
    series.attrs = {"is_assumed": not is_stated, "age": values.recruitmentage.max()}
    return series


def _from_ram(ram: pd.DataFrame, stock_id: str) -> pd.DataFrame:
    """One assessment alone, the one that runs latest, since RAM's views can mix them."""
    rows = ram[ram.stockid == stock_id].assign(
        value=lambda r: pd.to_numeric(r.tsvalue, errors="coerce")
    )
    ends = rows.dropna(subset="value").groupby("assessid").tsyear.max()
    if (ends == ends.max()).sum() != 1:
        raise Unusable(
            f"RAM Legacy has no single newest assessment of {stock_id} in absolute units"
        )
    rows = rows[rows.assessid == ends.idxmax()]
    kind, factor = (
        rows.tsid.map({tsid: pair[k] for tsid, pair in RAM_SERIES.items()}) for k in (0, 1)
    )
    wide = (rows.value * factor).groupby([rows.tsyear, kind]).first().unstack()
    wide = wide.reindex(columns=["ssb", "recruits"]).reset_index()
    age = pd.to_numeric(rows.age, errors="coerce").fillna(0)
    series = _by_year_class(wide.tsyear, wide.ssb, wide.recruits, age)
    # RAM has often moved its recruits to their year class already.
    series.attrs = {"other_shift": int(age.max())}
    return series


def _by_year_class(
    year: pd.Series, ssb: pd.Series, recruits: pd.Series, age: pd.Series
) -> pd.DataFrame:
    if age.nunique() != 1 or age.max() % 1:
        raise Unusable("its recruitment age is not given")
    if year.isna().any() or year.duplicated().any() or ssb.isna().all() or recruits.isna().all():
        raise Unusable("it lacks SSB or recruits, or repeats years")
    if not year.between(1800, date.today().year + 10).all() or min(ssb.min(), recruits.min()) < 0:
        raise Unusable("it has an impossible year or a negative amount")
    years = pd.Index(year.astype(int), name="year")
    columns = {"ssb": ssb.set_axis(years), "recruits": recruits.set_axis(years - int(age.max()))}
    return pd.DataFrame(columns).sort_index().reset_index()
