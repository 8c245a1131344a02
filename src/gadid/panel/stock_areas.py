"""Where each of a user's stocks lives, and in which months its temperature is taken."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from gadid.core.errors import GadidError, suggest
from gadid.core.notices import Notice
from gadid.intake.area_names import fao_codes
from gadid.intake.options import ReadOptions
from gadid.ocean.blending import FILLED, PROXY
from gadid.ocean.season_names import season_name
from gadid.settings.joining import season
from gadid.settings.workflow import Temperature
from gadid.sources.species import known_species
from gadid.sources.stocks import Stock, polygon_file

LIMITS = {"min_lat": -90, "max_lat": 90, "min_depth_m": 40, "max_depth_m": 300}
OCEAN_COLUMNS = {"temperature_c": "temperature", "habitat_km2": "habitat area"}
# As in stocks.csv, with two more. The first pattern that fits the start of a code is taken.
REGIONS = {
    "Baltic": r"27\.3\.(a\.21|b|c|d)\.|27\.3\.$",
    "British Isles": r"27\.(3|4|6|7)\.",
    "north-east": r"27\.(1|2|5|14)\.",
    "Biscay and Iberia": r"27\.(8|9)\.",
    "mid-Atlantic": r"27\.(10|12)\.",
    "south-west": r"21\.(4\.X|5|6)\.",
    "north-west": r"21\.[0-4]\.",
}


def mapped_stocks(
    rows: pd.DataFrame,
    in_table: Mapping[str, Sequence[str]],
    listed: Mapping[str, Stock],
    assumed: Mapping[str, Stock],
    options: ReadOptions,
) -> tuple[list[Stock], list[Notice]]:
    """The stocks whose areas are known: from --area, the table, stocks.csv or `assumed`, in turn.

    Each says which ocean columns it `lacks`. Its `months` are those given for it, if any.
    """
    stocks = rows.groupby("stock", sort=False)
    flagged = _flagged(options.area, list(stocks.groups))
    firsts = stocks[["species", "name", *OCEAN_COLUMNS]].first()
    mapped, notices = [], []
    for stock, first in zip(map(str, firsts.index), firsts.to_dict("records"), strict=True):
        told, guessed = listed.get(stock, {}), assumed.get(stock, {})
        offers = {
            "--area": " ".join(flagged.get(stock, [])),
            "the table": " ".join(in_table.get(stock, [])),
            "stocks.csv": told.get("areas", ""),
        }
        offers = {origin: areas for origin, areas in offers.items() if areas}
        if not offers and "areas" not in guessed:
            continue
        origin, areas = next(iter(offers.items()), ("its key", guessed.get("areas", "")))
        if overruled := [o for o, own in offers.items() if set(own.split()) != set(areas.split())]:
            text = f"{stock}: its areas are those of {origin}, and not of {overruled[0]}."
            notices.append(Notice.warning("area_overruled", text, stock))
        lacks = [column for column in OCEAN_COLUMNS if pd.isna(first[column])]
        notices += _own_values_stand(stock, lacks, is_asked=origin == "--area")
        if not lacks and origin == "the table":
            continue
        limits: dict[str, Any] = dict(LIMITS)
        # An empty depth beside the areas of stocks.csv has the default that the file documents.
        if (origin != "stocks.csv" or guessed) and (species := known_species(first["species"])):
            limits["min_depth_m"], limits["max_depth_m"] = species.depths_m
        limits |= {key: guessed[key] for key in LIMITS if key in guessed and not offers}
        months = options.months.given_for(stock) or options.months.given_for(first["name"])
        mapped.append(
            limits
            | told
            | {"stock": stock, "species": first["species"], "areas": areas}
            | {"origin": origin, "lacks": lacks, "usual_months": guessed.get("months")}
            | {"months": list(months or options.months.default)}
        )
    return mapped, notices


def months_by_stock(
    mapped: Sequence[Stock], temperature: Mapping[str, Any]
) -> dict[str, list[int]]:
    """From --months, else a changed `temperature.months`, else the stock's spawning season."""
    configured = list(temperature["months"])

    def months(stock: Stock) -> list[int]:
        usual = stock.get("usual_months") if configured == Temperature().months else None
        return stock.get("months") or (list(season(usual)) if usual else configured)

    return {stock["stock"]: months(stock) for stock in mapped}


def habitat_keys(mapped: Sequence[Stock]) -> dict[str, str]:
    """By stock, a text that is the same for those whose computed habitat will be."""
    return {s["stock"]: str([s["areas"], *(float(s[key]) for key in LIMITS)]) for s in mapped}


def with_regions(rows: pd.DataFrame, mapped: Sequence[Stock]) -> tuple[pd.DataFrame, list[Notice]]:
    """Regions from areas. A user who names regions, or gives areas in stocks.csv, is left to it.

    ICES' stocks all get one, so that a user can move a single stock to another.
    """
    origins = {stock["origin"] for stock in mapped}
    if "its key" not in origins and (rows.region.notna().any() or origins <= {"stocks.csv"}):
        return rows, []
    unplaced = set(rows.stock[rows.region.isna()])
    regions = {s["stock"]: region_of(s) for s in mapped if s["stock"] in unplaced}
    members: dict[str, list[str]] = {}
    for stock, region in regions.items():
        members.setdefault(region or "none, as they span several", []).append(stock)
    listing = "; ".join(f"{region}: {', '.join(own)}" for region, own in members.items())
    text = f"Regions follow from the areas. {listing}. Give region in config/stocks.csv for others."
    placed = rows.assign(region=rows.region.fillna(rows.stock.map(regions).astype(str)))
    return placed, [Notice("regions_from_areas", text)] * (len(regions) > 1)


def region_of(stock: Stock) -> str | None:
    """The region that holds more than half of the stock's subareas."""
    subareas = {
        (next((name for name, own in REGIONS.items() if re.match(own, f"{code}.")), None), subarea)
        for code in ([] if polygon_file(stock) else stock["areas"].split())
        for subarea in [tuple(code.split(".")[:2])]
    }
    # The Skagerrak goes with the Baltic, unless the stock reaches out of subarea 3.
    if {subarea for _, subarea in subareas} == {("27", "3")} and len(subareas) > 1:
        return "Baltic"
    counts = Counter(region for region, _ in subareas)
    return next((region for region, count in counts.items() if count > len(subareas) / 2), None)


def with_assumptions(
    notices: Sequence[Notice],
    rows: pd.DataFrame,
    mapped: Sequence[Stock],
    temperature: Mapping[str, Any],
) -> list[Notice]:
    """The table's notices, between the gist and the details of what was assumed for `rows`."""
    habitats_km2 = rows.groupby("stock").computed_habitat_km2.max().dropna()
    months = months_by_stock(mapped, temperature)
    with_proxy = set(rows.stock[rows.temperature_source.isin([PROXY, FILLED])])
    details, seasons, depths = [], [], []
    for stock in (own for own in mapped if own["lacks"] and own["stock"] in habitats_km2):
        code, parts = stock["stock"], []
        if "temperature_c" in stock["lacks"] and code in with_proxy:
            seasons.append(season_name(months[code]))
            parts.append(f"temperature is that of {seasons[-1]}")
        if "habitat_km2" in stock["lacks"]:
            depths.append(f"{stock['min_depth_m']:g}-{stock['max_depth_m']:g} m")
            parts.append(f"habitat is the {habitats_km2[code]:,.0f} km² at {depths[-1]}")
        cuts = [f", north of {stock['min_lat']:g}°N"] * (stock["min_lat"] > -90)
        cuts += [f", south of {stock['max_lat']:g}°N"] * (stock["max_lat"] < 90)
        text = f"{code}: in {stock['areas']}{''.join(cuts)}, {' and '.join(parts)}."
        details += [Notice("ocean_assumed", text, code)] * bool(parts)
    gist = []
    if depths:
        text = (
            f"Habitat is taken as the sea floor at {' or '.join(dict.fromkeys(depths))}. For other "
            "depths, give min_depth_m and max_depth_m in config/stocks.csv."
        )
        gist.append(Notice("habitat_assumed", text))
    if seasons:
        gist.append(_proxy_notice(list(dict.fromkeys(seasons)), temperature))
    return [*gist, *notices, *details]


def _proxy_notice(seasons: Sequence[str], temperature: Mapping[str, Any]) -> Notice:
    top, bottom = temperature["layer_m"]
    moved = f", moved to {top:g}-{bottom:g} m by a climatology" if bottom else ""
    return Notice(
        "temperature_assumed",
        f"Temperature is a proxy, from 1950 to August 2020: that of the surface in "
        f"{' or '.join(seasons)}, over sea floor shallower than {temperature['shelf_depth_m']:g} m"
        f"{moved}. For another, give --months, or `temperature` in config/config.yaml.",
    )


def _flagged(given: Sequence[str], stocks: Sequence[Any]) -> dict[str, list[str]]:
    """`--area 27.4` is for every stock, and `--area STOCK=27.4` for one. Repeats add up."""
    folded = {str(stock).casefold(): stock for stock in stocks}
    texts: dict[str | None, list[str]] = {}
    for name, _, text in (word.rpartition("=") for word in given):
        if name and name.strip().casefold() not in folded:
            raise GadidError(f"--area: no stock is '{name}'. {suggest(name, stocks)}")
        texts.setdefault(folded.get(name.strip().casefold()), []).append(text)
    try:
        codes = {
            stock: list(dict.fromkeys(code for text in own for code in fao_codes(text)))
            for stock, own in texts.items()
        }
    except GadidError as error:
        raise GadidError(f"--area: {error}") from None
    return {stock: codes.get(stock, codes.get(None, [])) for stock in stocks}


def _own_values_stand(stock: str, lacks: Sequence[str], is_asked: bool) -> list[Notice]:
    own = {column: words for column, words in OCEAN_COLUMNS.items() if column not in lacks}
    if not own:
        return []
    ignoring = " ".join(f"--column {words.split()[0]}=" for words in own.values())
    text = (
        f"{stock}: its own {' and '.join(own.values())} {'are' if len(own) > 1 else 'is'} used. "
        f"To compute from its areas instead, add: {ignoring}"
    )
    return [(Notice.warning if is_asked and not lacks else Notice)("own_values_stand", text, stock)]
