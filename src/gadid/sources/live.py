"""Turn the stored replies of ICES and RAM Legacy into series, or say why one cannot be used."""

import io
import json
import re
import zipfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any, TextIO

import openpyxl
import pandas as pd

from gadid.core.errors import GadidError
from gadid.intake.headers import conversion, words
from gadid.sources import services
from gadid.sources.download import Retries
from gadid.sources.stocks import Stock
from gadid.sources.store import Store

YEARS_BACK = 8
RAM_SERIES = {
    "SSB-MT": ("ssb", 1.0),
    "R-E00": ("recruits", 1e-3),
    "R-E03": ("recruits", 1.0),
    "R-E06": ("recruits", 1e3),
}


class Unusable(Exception):
    """Why a stock keeps its frozen series."""


def ensure_store(manifest: Path, config: Mapping[str, Any], progress: TextIO | None = None) -> None:
    """Fetch only if the stored replies do not cover the configured stocks."""
    try:
        store = Store.open(manifest)
        read_live(store, config["stocks"])
        store.path("ersst.nc")
        manifest.touch()
    except GadidError:
        update_store(manifest, config, progress)


def update_store(
    manifest: Path, config: Mapping[str, Any], progress: TextIO | None = None
) -> list[str]:
    """Fetch anew, and say what changed and which stocks keep their frozen series."""
    stocks = config["stocks"]
    store = Store.open(manifest)
    before: dict[str, pd.DataFrame] = {}
    with suppress(GadidError):  # nothing is stored yet, or not for these stocks
        before = read_live(store, stocks)[0]
    refresh(store, stocks, config["services"], Retries(**config["download"]), progress)
    after, reasons = read_live(store, stocks)
    store.save()
    frozen = [f"{stock} keeps its frozen series: {reason}." for stock, reason in reasons.items()]
    return [*(changes(before, after) or ["No stock has changed."]), *frozen]


def refresh(
    store: Store,
    stocks: Sequence[Stock],
    urls: Mapping[str, str],
    retries: Retries,
    progress: TextIO | None = None,
) -> None:
    """Ask the services for everything that `stocks` need. The caller saves the store."""
    years = range(date.today().year, date.today().year - YEARS_BACK, -1)
    for key in dict.fromkeys(filter(None, (stock["ices_key"] for stock in stocks))):
        services.fetch_assessment(store, urls["sag"], key, years, retries)
    if any(stock["ram_id"] for stock in stocks):
        before = store.entries.get("ram.zip")
        services.fetch_ram_legacy(store, urls["ram"], urls["ram_md5"], retries, progress)
        if store.entries["ram.zip"] != before or not store.holds("ram.csv"):
            # The workbook takes minutes to read, so its few useful columns are kept beside it.
            store.put(
                "ram.csv",
                urls["ram"],
                lambda path: extract_ram(store.path("ram.zip")).to_csv(path, index=False),
            )
    services.fetch_ersst(store, urls["ersst"], retries, progress)


def read_live(
    store: Store, stocks: Sequence[Stock]
) -> tuple[dict[str, pd.DataFrame], dict[str, str]]:
    """Series by year class in tonnes and thousands, and the reason for each stock that has none."""
    ram = pd.read_csv(store.path("ram.csv")) if any(stock["ram_id"] for stock in stocks) else None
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
            series[code] = _from_ices(store, key) if key else _from_ram(ram, stock["ram_id"])
        except Unusable as reason:
            reasons[code] = str(reason)
    return series, reasons


def changes(before: Mapping[str, pd.DataFrame], after: Mapping[str, pd.DataFrame]) -> list[str]:
    """A line for each stock whose year classes were gained, revised or lost."""
    lines = []
    for stock in dict.fromkeys([*after, *before]):
        old, new = (
            found[stock].set_index("year").dropna()
            if stock in found
            else pd.DataFrame(columns=["ssb", "recruits"])
            for found in (before, after)
        )
        shared = new.index.intersection(old.index)
        years = {
            "gained": new.index.difference(old.index),
            "revised": shared[(new.loc[shared] != old.loc[shared]).any(axis=1)],
            "lost": old.index.difference(new.index),
        }
        if told := [
            f"{verb} {len(y)} ({y.min()}-{y.max()})" for verb, y in years.items() if len(y)
        ]:
            lines.append(f"{stock}: year classes {', '.join(told)}")
    return lines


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
        series = _sheet(book["timeseries"], "tsid", list(RAM_SERIES))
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


def _from_ices(store: Store, key: str) -> pd.DataFrame:
    count = len(services.advice_keys(store.path(f"{key}.list.json").read_bytes(), key))
    if count != 1:
        raise Unusable(f"ICES has {count or 'no'} recent assessments of {key}")
    rows = pd.DataFrame(map(services.folded, json.loads(store.path(f"{key}.json").read_bytes())))
    texts = ["stocksizedescription", "stocksizeunits", "unitofrecruitment"]
    numbers = ["year", "stocksize", "recruitment", "recruitmentage", "assessmentyear"]
    rows = rows.reindex(columns=[*texts, *numbers], fill_value="")
    measure, ssb_unit, recruit_unit = rows[texts].iloc[0]
    ssb, recruits = conversion("ssb_t", ssb_unit), conversion("recruits_thousands", recruit_unit)
    if not (
        ssb_unit
        and ssb
        and recruit_unit
        and recruits
        and words(measure) in ("ssb", "spawning stock biomass")
    ):
        raise Unusable(
            f"its series is relative or has unclear units ({measure}; {ssb_unit}; {recruit_unit})"
        )
    values = rows[numbers].apply(pd.to_numeric, errors="coerce")
    # Recruits of the assessment year and later are assumptions for the forecast.
    estimated = values.recruitment.mask(values.year >= values.assessmentyear)
    return _by_year_class(
        values.year, values.stocksize * ssb[0], estimated * recruits[0], values.recruitmentage
    )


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
    return _by_year_class(
        wide.tsyear, wide.ssb, wide.recruits, pd.to_numeric(rows.age, errors="coerce")
    )


def _by_year_class(
    year: pd.Series, ssb: pd.Series, recruits: pd.Series, age: pd.Series
) -> pd.DataFrame:
    if age.nunique() != 1 or age.max() % 1:
        raise Unusable("its recruitment age is not given")
    if year.isna().any() or year.duplicated().any() or ssb.isna().all() or recruits.isna().all():
        raise Unusable("it lacks SSB or recruits, or repeats years")
    years = pd.Index(year.astype(int), name="year")
    columns = {"ssb": ssb.set_axis(years), "recruits": recruits.set_axis(years - int(age.max()))}
    return pd.DataFrame(columns).sort_index().reset_index()
