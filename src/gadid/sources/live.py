"""Bring the stored replies of the live services up to date, and say what changed."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import Any, TextIO

import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.sources import services
from gadid.sources.download import RateLimited, Retries
from gadid.sources.live_series import RAM_SERIES, Unusable, extract_ram, read_live
from gadid.sources.stocks import Stock
from gadid.sources.store import Store

# Programs written for release 0.1.0 import the names of `live_series` from here.
__all__ = [
    "RAM_SERIES",
    "Unusable",
    "changes",
    "ensure_store",
    "extract_ram",
    "failures",
    "read_live",
    "refresh",
    "update_store",
]

YEARS_BACK = 8
# After this many stocks in a row have failed, ICES' service is taken to be down.
MOST_FAILURES = 3
RESUMED_WITHIN = timedelta(days=1)
REMEDY = "Run `gadid update` again later, or check `services` in sources.yaml."


def ensure_store(manifest: Path, config: Mapping[str, Any], progress: TextIO | None = None) -> None:
    """Fetch only if the stored replies do not cover the configured stocks."""
    try:
        store = Store.open(manifest)
        read_live(store, config["stocks"])
        if "ersst.nc" not in store.failed:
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
    temperature = store.entries.get("ersst.nc")
    is_resumed = refresh(store, stocks, config["services"], Retries(**config["download"]), progress)
    after, reasons = read_live(store, stocks)
    store.save()
    frozen = [f"{stock} keeps its frozen series: {reason}." for stock, reason in reasons.items()]
    told = ["Only what failed at the last update was asked for."] * is_resumed
    if temperature and temperature != store.entries["ersst.nc"]:
        told.append("Sea temperature has changed.")
    return [
        *(changes(before, after) or ["No stock has changed."]),
        *told,
        *failures(store),
        *frozen,
    ]


def refresh(
    store: Store,
    stocks: Sequence[Stock],
    urls: Mapping[str, str],
    retries: Retries,
    progress: TextIO | None = None,
) -> bool:
    """Ask the services for everything that `stocks` need. One that fails stops no other.

    Soon after an update in which some failed, only those are asked, and the result is true.
    Otherwise it is an error if all fail. The caller saves the store.
    """
    update = _Update(store, _fetched_lately(store))
    held_ram = "ram.csv" in store.entries
    store.failed = {}
    _ask_ices(update, stocks, urls["sag"], retries)
    if any(stock["ram_id"] for stock in stocks):
        update.ask("ram.csv", urls["ram"], _fetch_ram, urls, retries, progress)
    update.ask("ersst.nc", urls["ersst"], services.fetch_ersst, urls["ersst"], retries, progress)
    # A release of RAM that is held is not asked for, so it shows nothing of the connection.
    if not update.answered - ({"ram.csv"} if held_ram and not update.done else set()):
        raise GadidError(
            f"{next(iter(store.failed.values()))} No service answered, so nothing has changed."
        )
    if not store.failed:
        store.unfinished_since = None
    elif not update.done:
        store.unfinished_since = datetime.now(UTC)
    return bool(update.done)


@dataclass
class _Update:
    """By their names in the store: the replies that an unfinished update has `done` already, and
    those that are `answered` now.
    """

    store: Store
    done: set[str]
    answered: set[str] = field(default_factory=set)

    def ask(
        self, name: str, url: str, fetch: Callable[..., None], *arguments: Any
    ) -> GadidError | None:
        """Fetch the reply unless it is done. A failure is noted in the store, and returned."""
        try:
            if not (name in self.done and self.store.entries[name]["url"].startswith(url)):
                fetch(self.store, *arguments)
        except GadidError as error:
            self.store.failed[name] = str(error)
            return error
        self.answered.add(name)
        return None


def _fetched_lately(store: Store) -> set[str]:
    """The replies that a recent, unfinished update did get, if all its files are still sound."""
    since = store.unfinished_since
    is_recent = since is not None and datetime.now(UTC) - since < RESUMED_WITHIN
    if is_recent and all(map(store.holds, store.entries)):
        return store.entries.keys() - store.failed.keys()
    return set()


def _ask_ices(update: _Update, stocks: Sequence[Stock], url: str, retries: Retries) -> None:
    """Once the service is down or asks for a pause, its other stocks fail without being asked."""
    years = range(date.today().year, date.today().year - YEARS_BACK, -1)
    errors: list[GadidError] = []
    for key in dict.fromkeys(filter(None, (stock["ices_key"] for stock in stocks))):
        name = f"{key}.list.json"
        is_down = len(errors) >= MOST_FAILURES or any(isinstance(e, RateLimited) for e in errors)
        if is_down and name not in update.done:
            update.store.failed[name] = str(errors[-1])
        elif error := update.ask(name, url, services.fetch_assessment, url, key, years, retries):
            errors.append(error)
        elif not is_down:
            errors.clear()


def failures(store: Store) -> list[Notice]:
    """A line for each cause of failure in the last update, with what stands in."""
    lines = []
    for name, cause in store.failed.items():
        stand_in = "Temperature ends in 2020." if name == "ersst.nc" else "Its stocks stay frozen."
        stand_in = "Its reply to an earlier update is kept." if name in store.entries else stand_in
        lines.append(Notice.warning("update_failed", f"{cause} {stand_in} {REMEDY}"))
    return list(dict.fromkeys(lines))


def _fetch_ram(
    store: Store, urls: Mapping[str, str], retries: Retries, progress: TextIO | None
) -> None:
    before = store.entries.get("ram.zip")
    services.fetch_ram_legacy(store, urls["ram"], urls["ram_md5"], retries, progress)
    if store.entries["ram.zip"] != before or not store.holds("ram.csv"):
        # An update that is stopped while it reads the workbook must not download it again.
        store.save()
        # The workbook takes minutes to read, so its few useful columns are kept beside it.
        store.put(
            "ram.csv",
            urls["ram"],
            lambda path: extract_ram(store.path("ram.zip")).to_csv(path, index=False),
        )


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
