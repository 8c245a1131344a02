"""Fetch a file so that what lands is whole and checked, or nothing lands."""

import hashlib
import os
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from threading import Thread
from typing import TextIO, TypeVar
from urllib.parse import unquote, urlsplit

import requests
from tqdm import tqdm

from gadid.core.errors import GadidError
from gadid.core.hashes import sha256_of
from gadid.core.whole_files import replacing

T = TypeVar("T")
CHUNK_BYTES = 1 << 16
LONGEST_WAIT_S = 300
# A host that limits its rate does so by the minute, so the wait is this many times longer.
SLOWER_WHEN_LIMITED = 60
LIMITED = "The host limits downloads. Run again later: what was fetched is kept."
# Zenodo has refused the default agent of the requests library.
HEADERS = {"User-Agent": "gadid (a workflow for fish stock recruitment)"}


@dataclass(frozen=True)
class Retries:
    """How long to wait for a server, and how often to ask again."""

    timeout_s: float = 30
    attempts: int = 4
    backoff_s: float = 1


class BadReply(Exception):
    """A reply that arrived but cannot be used. Asking again may help."""


class RateLimited(GadidError):
    """The host has asked for a pause, so its other files are not worth asking for either."""


def offline() -> bool:
    return os.environ.get("GADID_OFFLINE", "") not in ("", "0")


def mirrored(url: str) -> Path | None:
    """The copy of `url` under GADID_MIRROR, if there is one."""
    if mirror := os.environ.get("GADID_MIRROR"):
        path = Path(mirror) / unquote(urlsplit(url).path).lstrip("/")
        if path.is_file():
            return path
    return None


def fetch(
    url: str, sha256: str, target: Path, retries: Retries, progress: TextIO | None = None
) -> None:
    """Put the file at `target`: from the mirror if its copy is sound, else from the network."""
    if target.is_file() and sha256_of(target) == sha256:
        target.touch()
        return
    mirror_problem = ""
    if copy := mirrored(url):
        try:
            with copy.open("rb") as file:
                store(iter(lambda: file.read(CHUNK_BYTES), b""), target, sha256)
            return
        except BadReply as error:
            mirror_problem = f" The mirror's copy, {copy}, is corrupt too: {error}."
            print(f"Skipping {copy}: {error}")
    try:
        with_retries(url, retries, lambda: download(url, target, retries, sha256, progress))
    except GadidError as error:
        raise GadidError(
            f"{error}{mirror_problem} Check the connection and config/sources.yaml, "
            "or set GADID_MIRROR to a folder with a sound copy."
        ) from None


def download(
    url: str, target: Path, retries: Retries, sha256: str | None, progress: TextIO | None = None
) -> None:
    """One attempt at a download, with a progress bar where `progress` is a terminal."""
    with requests.get(url, headers=HEADERS, stream=True, timeout=retries.timeout_s) as reply:
        reply.raise_for_status()
        size = int(reply.headers.get("Content-Length", 0)) or None
        # Within `gadid run`, the terminal has that command's own bar.
        hidden = progress is None or not progress.isatty() or "GADID_CLI" in os.environ
        with tqdm(
            desc=target.name, total=size, unit="B", unit_scale=True, file=progress, disable=hidden
        ) as bar:
            store(_counted(reply.iter_content(CHUNK_BYTES), bar.update), target, sha256)


def with_retries(url: str, retries: Retries, attempt: Callable[[], T]) -> T:
    """Call `attempt` until it works, doubling the wait after each failure that may pass."""
    if offline():
        raise GadidError(f"Cannot fetch {url}: GADID_OFFLINE is set.")
    for tries in range(1, retries.attempts + 1):
        wait_s, is_limited = retries.backoff_s * 2 ** (tries - 1), False
        try:
            return attempt()
        except requests.HTTPError as error:
            reply = error.response
            assert reply is not None
            problem = f"the server answered {reply.status_code} {reply.reason}"
            if reply.status_code < 500 and reply.status_code not in (408, 429):
                break
            if is_limited := reply.status_code == 429:
                wait_s *= SLOWER_WHEN_LIMITED
            with suppress(ValueError):
                wait_s = max(wait_s, float(reply.headers.get("Retry-After", 0)))
        except (requests.RequestException, BadReply) as error:
            problem = _describe(error)
        print(f"Attempt {tries} at {url}: {problem}")
        if tries < retries.attempts:
            wait_s = min(wait_s, LONGEST_WAIT_S)
            if is_limited:
                print(f"Waiting {wait_s:.0f} s. {LIMITED}", flush=True)
            time.sleep(wait_s)
    failure = f"Cannot fetch {url}: {problem} (attempt {tries} of {retries.attempts})."
    raise RateLimited(f"{failure} {LIMITED}") if is_limited else GadidError(failure)


def store(chunks: Iterable[bytes], target: Path, sha256: str | None = None) -> None:
    """Write the chunks to `target`, unless they fail or miss the checksum."""
    digest = hashlib.sha256()
    target.parent.mkdir(parents=True, exist_ok=True)
    with replacing(target) as partial:
        with partial.open("wb") as file:
            for chunk in chunks:
                digest.update(chunk)
                file.write(chunk)
        if sha256 and digest.hexdigest() != sha256:
            raise BadReply(f"its sha256 is {digest.hexdigest()[:12]}…, not {sha256[:12]}…")


def reachable(url: str, timeout_s: float = 4) -> bool:
    """Whether the server answers at all in time. Name look-up has no time-out, hence a thread."""
    if offline():
        return False
    answered: Future[bool] = Future()

    def ask() -> None:
        try:
            answered.set_result(
                requests.head(url, headers=HEADERS, timeout=timeout_s).status_code < 500
            )
        except requests.RequestException:
            answered.set_result(False)

    Thread(target=ask, daemon=True).start()
    try:
        return answered.result(timeout_s)
    except TimeoutError:
        return False


def _counted(chunks: Iterable[bytes], count: Callable[[int], object]) -> Iterator[bytes]:
    for chunk in chunks:
        count(len(chunk))
        yield chunk


def _describe(error: Exception) -> str:
    if isinstance(error, requests.Timeout) or "timed out" in str(error):
        return "the server did not answer in time"
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the reply was cut short"
    if isinstance(error, requests.exceptions.SSLError):
        return "the server's certificate was refused"
    if isinstance(error, requests.ConnectionError):
        return "no connection could be made"
    return str(error)
