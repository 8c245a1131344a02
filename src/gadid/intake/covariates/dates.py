"""The year and month of each row. A date that could mean two things is refused, never guessed."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from gadid.core.notices import Notice
from gadid.intake.asides import SPLIT_YEAR
from gadid.intake.cells import Cells
from gadid.intake.headers import parse_header, spaced_words
from gadid.settings.joining import MONTH_NAMES, month_number

TIME_HEADERS = {
    "year": r"y+|yr|(decimal|dec|frac\w*|calendar) ?(year|yr)|year (decimal|frac\w*)",
    "month": r"months?|mon|mo|mm|mth|month (name|number|no)|seas",
    "day": r"day|dd|dy|day of month",
    "date": r"(\w+ )?date( .*)?|(date ?)?time( ?stamp| utc)?|year ?mon(th)?|yyyy ?mm( ?dd)?",
}
YEAR = r"(?P<year>(?:1[5-9]|2[0-3])\d\d)"
CLOCK = r"(?:[ T]\d\d?:\d\d.*)?"
NAMED_MONTH = r"(?P<month>[A-Za-z]{3,9})\.?"
# `one` and `other` are the day and the month, in an order that the whole column must show.
FORMS = [
    re.compile(form + CLOCK)
    for form in (
        rf"{YEAR}(?P<fraction>[.,]\d*)?",
        rf"{YEAR}[-/. ](?P<month>\d\d?|[A-Za-z]{{3,9}})[-/. ](?P<day>\d\d?)",
        rf"{YEAR}[-/M ](?P<month>\d\d?|[A-Za-z]{{3,9}})",
        rf"{YEAR}(?P<month>0[1-9]|1[0-2])(?P<day>[0-3]\d)?",
        rf"(?P<one>\d\d?)[-/.](?P<other>\d\d?)[-/.]{YEAR}",
        rf"(?P<month>\d\d?)[-/]{YEAR}",
        rf"(?:(?P<day>\d\d?)\.?[-/ ]?)?{NAMED_MONTH}[-/ ]?{YEAR}",
        rf"{NAMED_MONTH} (?P<day>\d\d?),? {YEAR}",
    )
]
PARTS = ["year", "fraction", "month", "day", "one", "other"]
INITIALS = "".join(name[0] for name in MONTH_NAMES)
# NOAA dates a running mean of three months, such as DJF, by the middle one.
RUNNING_MEANS = {(INITIALS * 3)[month + 10 : month + 13]: month for month in range(1, 13)}
# Rounded to two decimals, a decimal year is within this share of a month of the month's start.
NEAR_THE_START = 0.1


def time_role(header: str) -> str | None:
    """`year`, `month`, `day` or `date`, if the header names one."""
    if (said := parse_header(header)) and said.column in ("year", "year_class"):
        return "year"
    name = spaced_words(re.sub(r"[(\[].*", "", header))
    return next((role for role, form in TIME_HEADERS.items() if re.fullmatch(form, name)), None)


def date_parts(cell: object) -> dict[str, str] | None:
    """The parts of a year or a date, as written."""
    text = str(cell).rstrip("*^† ")
    found = next(filter(None, (form.fullmatch(text) for form in FORMS)), None)
    parts = {name: part for name, part in found.groupdict().items() if part} if found else {}
    is_a_word = parts.get("month", "").isalpha() and not month_number(parts["month"])
    return None if is_a_word else parts or None


def dates_of(cells: Cells, headers: Mapping[str, str], notices: list[Notice]) -> pd.DataFrame:
    """`year`, `month` and `day`, with 0 for a part that is not given. `headers` are by role."""
    header = headers.get("year") or headers["date"]
    if "date" in headers and "month" not in headers:
        header = headers["date"]
    texts = cells.table[header].astype(str)
    parts = pd.DataFrame([date_parts(text) or {} for text in texts], texts.index, PARTS, dtype=str)
    problem = "is not a year or a date. Write it as 1995, 1995-03 or 1995-03-15."
    cells.refuse(parts.year.isna(), header, problem)
    year = parts.year.astype(int)
    month, day = parts.month.map(month_number, na_action="ignore"), parts.day.astype(float)
    fraction = ("0" + parts.fraction.fillna(".").str.replace(",", ".")).astype(float)
    if "month" in headers:
        month = _months(cells, headers["month"], notices)
        if "day" in headers:
            day = pd.to_numeric(cells.table[headers["day"]], errors="coerce")
    elif _are_split_years(texts):
        month = pd.Series(np.nan, texts.index)
        text = f"{cells.path}: a year such as 1990/91 is read as its first, 1990."
        notices.append(Notice.warning("split_years", text))
    elif fraction.any():
        year, month, day = _from_decimal_years(year, fraction)
    else:
        cells.refuse(parts.month.notna() & month.isna(), header, problem)
        if parts.one.notna().any():
            told_month, told_day = _month_and_day(cells, header, parts[["one", "other"]])
            month, day = month.fillna(told_month), day.fillna(told_day)
        cells.refuse(month.isna() & month.notna().any(), header, "has no month. Add it.")
        cells.refuse((month.astype(float) > 12) | (day > 31), header, problem)
    return pd.DataFrame({"year": year, "month": month, "day": day}).fillna(0).astype(int)


def _months(cells: Cells, header: str, notices: list[Notice]) -> pd.Series:
    texts = cells.table[header].astype(str)
    if texts.isin(RUNNING_MEANS).all():
        text = f"{cells.path}: each mean of three months, such as DJF, counts as its middle month."
        notices.append(Notice("running_means", text))
        return texts.map(RUNNING_MEANS)
    months = texts.map(month_number)
    cells.refuse(months.isna(), header, "is not a month. Write it as 1 to 12, or as Jan to Dec.")
    return months


def _are_split_years(texts: pd.Series) -> bool:
    ends = texts.str.extract(SPLIT_YEAR).astype(float)
    return bool(((ends[0] + 1) % 100 == ends[1] % 100).all())


def _from_decimal_years(year: pd.Series, fraction: pd.Series) -> tuple[pd.Series, ...]:
    """March 1995 may be 1995.167 by its start, 1995.208 by its middle, or 1995.03."""
    no_day = pd.Series(np.nan, year.index)
    if fraction.round(6).isin(np.arange(1, 13) / 100).all():
        return year, (100 * fraction).round(), no_day
    starts = (12 * fraction).round()
    if ((12 * fraction - starts).abs() < NEAR_THE_START).all():
        return year + starts // 12, starts % 12 + 1, no_day
    first = pd.to_datetime(year.astype(str), format="%Y")
    # The margin keeps a midnight that was rounded down within its own day.
    days = np.floor(fraction * (365 + first.dt.is_leap_year) + 0.02)
    date = first + pd.to_timedelta(days, unit="D")
    return date.dt.year, date.dt.month, date.dt.day


def _month_and_day(cells: Cells, header: str, written: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """A day is above 12 somewhere, or is the same in every row of a monthly series."""
    one, other = (written[part].astype(float) for part in ("one", "other"))
    for month, day in ((one, other), (other, one)):
        if day.max() > 12 >= month.max():
            return month, day
    for month, day in ((one, other), (other, one)):
        if day.nunique() == 1 and (month.nunique() > 1 or month.equals(day)):
            return month, day
    problem = "could have its day or its month first. Write the dates as 1995-03-15."
    raise cells.error(
        row := one.dropna().index[0], header, f"'{cells.table[header][row]}' {problem}"
    )
