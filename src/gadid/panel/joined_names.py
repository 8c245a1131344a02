"""What each joined series is called, and which one is temperature."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches

import pandas as pd

from gadid.core.columns import LABEL, OTHER
from gadid.core.notices import Notice
from gadid.intake.covariates.reading import Series
from gadid.intake.headers import SEA_TEMPERATURE_C, conversion, parse_header
from gadid.intake.options import COLUMN_OF, ROLE_OF, ReadOptions
from gadid.intake.roles import listed
from gadid.intake.units import words

TEMPERATURE = "temperature_c"
ANOMALY_MEAN_C = 0.5


def named_as_asked(
    found: Sequence[Series], rows: pd.DataFrame, options: ReadOptions, notices: list[Notice]
) -> list[Series]:
    """One series with no name, and one name that is asked for in vain, are taken for each other."""
    asked = {*(covariate.header for covariate in options.covariates), *options.variables}
    columns = (c for c in rows if c in ROLE_OF or c.startswith((OTHER, LABEL)))
    headers = [column.split(": ", 1)[-1] for column in columns if rows[column].notna().any()]
    headers += [TEMPERATURE, "habitat_km2"] * has_areas(rows, options)
    known = [*headers, *options.headers.values(), "year", *(one.name for one in found)]
    lacking = [name for name in asked if not _is_among(name, known)]
    nameless = [one for one in found if one.is_nameless]
    if len(lacking) == len(nameless) == 1:
        (name,), (series,) = lacking, nameless
        text = f"{series.where} does not name its series, so it is taken for '{name}', as asked."
        notices.append(Notice("joined_name", text))
        return [replace(one, name=name) if one is series else one for one in found]
    for series in nameless:
        text = (
            f"{series.where} does not name its series, so it is called '{series.name}'. For "
            "another name, give: --join NAME=FILE"
        )
        notices.append(Notice("joined_name", text))
    return list(found)


def has_areas(rows: pd.DataFrame, options: ReadOptions) -> bool:
    """Whether the built-in products may yet give temperature and habitat."""
    labels = (words(column) for column in rows if column.startswith(LABEL))
    return bool(options.area) or any({"area", "areas"} & set(label.split()) for label in labels)


def as_temperature(
    found: Sequence[Series], options: ReadOptions, notices: list[Notice]
) -> dict[int, Series]:
    """By position: the series whose name best reads as a sea temperature, in °C.

    There are several only if they share that name, as files for different stocks would.
    """
    if options.headers.get(TEMPERATURE) == "":
        return {}
    fitting, matches = {}, {}
    for position, series in enumerate(found):
        said = parse_header(series.name)
        if not said or said.column != TEMPERATURE:
            continue
        factor, offset = conversion(TEMPERATURE, said.unit) or (float("nan"), 0)
        celsius = series.values.value * factor + offset
        if celsius.between(*SEA_TEMPERATURE_C).all():
            fitting[position] = replace(series, values=series.values.assign(value=celsius))
            matches[position] = said.match
        else:
            text = f"{series.where}: '{series.name}' is not taken for temperature: it is not all"
            notices.append(Notice("not_temperature", f"{text} a sea temperature in °C."))
    best = {k: one for k, one in fitting.items() if matches[k] == min(matches.values())}
    if len(names := list(dict.fromkeys(one.name for one in best.values()))) > 1:
        text = (
            f"The joined {listed(names)} all look like temperature, so none is taken for it. To "
            "choose, give: --join HEADER=FILE"
        )
        notices.append(Notice("two_temperatures", text))
        return {}
    for series in best.values():
        if abs(series.values.value.mean()) < ANOMALY_MEAN_C:
            text = (
                f"{series.where}: '{series.name}' is taken for temperature, but its mean is near "
                "0. If it holds anomalies, add: --column temperature="
            )
            notices.append(Notice.warning("temperature_like_anomalies", text))
    return best


def column_for(
    series: Series, is_temperature: bool, rows: pd.DataFrame, notices: list[Notice]
) -> str:
    """One that holds nothing yet for the stocks of `rows`, so that no value is replaced."""
    filled = [column for column in rows if rows[column].notna().any()]
    if is_temperature and TEMPERATURE not in filled:
        return TEMPERATURE
    taken = {words(c.split(": ", 1)[1]) for c in filled if c.startswith((OTHER, LABEL))}
    taken |= {"temperature", words(TEMPERATURE)} if TEMPERATURE in filled else set()
    name, count = series.name, 1
    while words(name) in taken:
        count += 1
        name = f"{series.name}_{count}"
    if name != series.name or is_temperature:
        what = "a temperature" if is_temperature else f"a column '{series.name}'"
        text = f"There is {what} already, which is kept. That of {series.where} is called '{name}'."
        notices.append(Notice.warning("joined_beside", text))
    return OTHER + name


def _is_among(name: str, known: Sequence[str]) -> bool:
    """By its words or its role. A slip of the pen counts too, so that it is refused later."""
    said = parse_header(name)
    roles = {role.column for header in known if (role := parse_header(header))}
    if (said.column if said else COLUMN_OF.get(name)) in {*known, *roles}:
        return True
    return bool(get_close_matches(words(name), map(words, known), n=1, cutoff=0.85))
