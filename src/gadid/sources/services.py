"""Clients of the live services. Each reply is checked before it is kept."""

import hashlib
import json
import re
import time
import zipfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import Any, TextIO

import requests

from gadid.core.errors import GadidError
from gadid.sources.download import HEADERS, BadReply, Retries, download, with_retries
from gadid.sources.grids import read_long_sst
from gadid.sources.store import Store

POLLS = 360
# The fields that tell ICES' replies from a message of error that comes with status 200.
LISTED, DOWNLOADED = {"assessmentkey"}, {"year"}
# It must span the years that tie it to COBE, and those of the frozen file that it replaces.
ERSST_YEARS = range(1981, 2021)
# ICES' oceanography service can take this long to start sending an order.
PROFILES_TIMEOUT_S = 600


def folded(record: Mapping[str, Any]) -> dict[str, str]:
    """A reply's object with trimmed text, and lower-case keys since their case has changed."""
    return {
        key.lower(): "" if value is None else str(value).strip() for key, value in record.items()
    }


def fetch_assessment(
    store: Store, url: str, key: str, years: Sequence[int], retries: Retries
) -> None:
    """Keep ICES' list of the stock's newest advice and the series of its parts, all or nothing."""
    for year in years:
        address = f"{url}/StockList?year={year}&fishStock={key}"
        listing = _get_list(address, retries, LISTED)
        if advice_keys(listing, key):
            break
    else:
        name = f"{key}.list.json"
        if store.holds(name) and advice_keys(store.path(name).read_bytes(), key):
            raise GadidError(f"{url} no longer lists an assessment of {key}.")
    replies = {f"{key}.list.json": (address, listing)}
    for name, number in series_files(listing, key).items():
        address = f"{url}/StockDownload?assessmentKey={number}"
        replies[name] = address, _get_list(address, retries, DOWNLOADED, may_be_empty=False)
    for name, (address, content) in replies.items():
        store.put(name, address, partial(Path.write_bytes, data=content))


def advice_keys(listing: bytes, key: str) -> list[str]:
    """The published advice assessments in a reply of StockList."""
    return sorted(_components(listing, key))


def series_files(listing: bytes, key: str) -> dict[str, str]:
    """The assessments that make up the stock, by their names in the store: one for the whole, or
    one for each component. There are none if that cannot be told.
    """
    components = _components(listing, key)
    whole = [number for number, name in components.items() if not name or len(components) == 1]
    if len(whole) == 1:
        return {f"{key}.json": whole[0]}
    if whole or len(set(components.values())) < len(components):
        return {}
    return {f"{key}.part{k}.json": number for k, number in enumerate(sorted(components), start=1)}


def lone_component(listing: bytes, key: str) -> str:
    """Its name, if all that ICES has published is one component, which may not be the whole."""
    names = list(_components(listing, key).values())
    return names[0] if len(names) == 1 else ""


def _components(listing: bytes, key: str) -> dict[str, str]:
    """By assessment key. The name is empty for a whole stock."""
    return {
        entry.get("assessmentkey", ""): re.sub(
            r"^N\.?A\.?$", "", entry.get("assessmentcomponent", "")
        )
        for entry in map(folded, json.loads(listing))
        if (entry.get("purpose", "").lower(), entry.get("status", "").lower())
        == ("advice", "published")
        and entry.get("stockkeylabel", key).lower() == key.lower()
    }


def fetch_ram_legacy(
    store: Store, url: str, md5: str, retries: Retries, progress: TextIO | None
) -> None:
    """A release never changes, so one that is held is not fetched again."""

    def check(path: Path) -> None:
        with path.open("rb") as file:
            if hashlib.file_digest(file, "md5").hexdigest() != md5:
                raise BadReply("its md5 is not the one in sources.yaml")

    if not (store.holds("ram.zip") and store.entries["ram.zip"]["url"] == url):
        _fetch_file(store, "ram.zip", url, check, retries, progress)


def fetch_ersst(store: Store, url: str, retries: Retries, progress: TextIO | None) -> None:
    """NOAA rewrites this file, so it has no fixed hash and is checked by reading it."""

    def check(path: Path) -> None:
        try:
            months = _months(path)
        except GadidError as error:
            raise BadReply(str(error).removeprefix(f"{path}: ").partition(". ")[0]) from None
        except (AttributeError, OSError, KeyError, ValueError, IndexError):
            raise BadReply("it is not a netCDF file of sst") from None
        if not {year for year, _ in months}.issuperset(ERSST_YEARS):
            raise BadReply(f"it does not cover {ERSST_YEARS[0]}-{ERSST_YEARS[-1]}")
        if store.holds("ersst.nc") and max(months) < max(_months(store.path("ersst.nc"))):
            raise BadReply("it ends earlier than the file that is held")

    _fetch_file(store, "ersst.nc", url, check, retries, progress)


def _months(path: Path) -> list[tuple[int, int]]:
    return [
        (time.year, time.month) for grid in read_long_sst(path) for time in grid.indexes["time"]
    ]


def order_profiles(manifest: Path, url: str, box: Sequence[float], retries: Retries) -> None:
    """Keep ICES' CTD and bottle profiles since 1950 within a box of west, south, east and north."""
    store = Store.open(manifest)
    sides = ["longitudeWest", "latitudeSouth", "longitudeEast", "latitudeNorth"]
    criteria = {side: round(float(degrees), 1) for side, degrees in zip(sides, box, strict=True)}
    dates = {"dateFrom": "1950-01-01", "dateTo": date.today().isoformat()}
    for dataset in ("CTD", "ICE"):
        fetch_stations(
            store, f"{dataset}.zip", url, {"dataset": dataset, **dates, **criteria}, retries
        )
    if not store.entries:
        raise GadidError(
            f"ICES has no profiles from {box[0]:g} to {box[2]:g}°E and {box[1]:g} to {box[3]:g}°N. "
            "Give that stock another source."
        )
    store.save()


def fetch_stations(
    store: Store,
    name: str,
    url: str,
    criteria: Mapping[str, Any],
    retries: Retries,
    pause_s: float = 5,
) -> None:
    """Order profiles from ICES' oceanography service, wait, and keep the zip if it has any."""
    layout = {
        "delimiter": ",",
        "useCompactFormat": False,
        "useISO8601": True,
        "includeOriginalVariables": False,
    }
    order = {"criteria": {**criteria, **layout}, "emailAddress": None}
    number = _field("POST", f"{url}/Download/GetStationData", "id", retries, json=order)
    for _ in range(POLLS):
        status = _field(
            "GET", f"{url}/Download/GetStationDataStatus/{number}", "status", retries
        ).lower()
        if status in ("completed", "failed", "notfound"):
            break
        time.sleep(pause_s)
    if status == "notfound":
        return
    if status != "completed":
        raise GadidError(f"The order for {name} at {url} ended as '{status}'. Try again later.")

    def check(path: Path) -> None:
        if not zipfile.is_zipfile(path):
            raise BadReply("it is not a zip file")

    patient = replace(retries, timeout_s=max(retries.timeout_s, PROFILES_TIMEOUT_S))
    _fetch_file(store, name, f"{url}/Download/GetStationDataFile/{number}", check, patient, None)


def _fetch_file(
    store: Store,
    name: str,
    url: str,
    check: Callable[[Path], None],
    retries: Retries,
    progress: TextIO | None,
) -> None:
    def attempt(path: Path) -> None:
        download(url, path, retries, None, progress)
        check(path)

    store.put(name, url, lambda path: with_retries(url, retries, lambda: attempt(path)))


def _ask(
    method: str, url: str, retries: Retries, sound: Callable[[Any], object], **options: Any
) -> bytes:
    def attempt() -> bytes:
        reply = requests.request(method, url, headers=HEADERS, timeout=retries.timeout_s, **options)
        reply.raise_for_status()
        try:
            content = json.loads(reply.content)
        except ValueError:
            raise BadReply("the reply is empty or not JSON") from None
        if not sound(content):
            raise BadReply("the reply lacks the data that were asked for")
        return reply.content

    return with_retries(url, retries, attempt)


def _get_list(url: str, retries: Retries, fields: set[str], may_be_empty: bool = True) -> bytes:
    def sound(content: Any) -> bool:
        objects = isinstance(content, list) and all(isinstance(item, dict) for item in content)
        return objects and (fields <= folded(content[0]).keys() if content else may_be_empty)

    return _ask("GET", url, retries, sound)


def _field(method: str, url: str, key: str, retries: Retries, **options: Any) -> str:
    reply = _ask(
        method, url, retries, lambda c: isinstance(c, dict) and key in folded(c), **options
    )
    return folded(json.loads(reply))[key]
