"""Tie results to the bytes of the files that a user gave.

Snakemake goes by a file's time, and so misses a file that is replaced during a run, or by an older
one. Here each file is stamped once, as the run is planned. A rule that reads it takes the stamp as
its parameter `stamps`, so the rule reruns when the stamp differs, and its job checks the stamp.
"""

from collections.abc import Iterable, Mapping
from pathlib import Path

from gadid.core.hashes import sha256_of
from gadid.core.layout import DOWNLOADS, RESULTS

# A larger file, such as a temperature grid, is known by its size and time.
MOST_HASHED_BYTES = 256 * 2**20
NOT_HASHED = "not hashed"


class Stamps(dict[str, str]):
    """Every file that has been stamped in this run, by its path."""

    def of(self, paths: Iterable[str | Path]) -> dict[str, str]:
        """Those of these files. Results and downloads have checks of their own."""
        return self.of_any([str(path) for path in paths if not _is_managed(Path(path))])

    def of_any(self, names: list[str]) -> dict[str, str]:
        """Wherever they lie."""
        self.update({name: stamp(Path(name)) for name in names if name not in self})
        return {name: self[name] for name in names}


def stamp(path: Path) -> str:
    try:
        status = path.stat()
        if status.st_size > MOST_HASHED_BYTES:
            return f"{NOT_HASHED}: {status.st_size} bytes at {status.st_mtime_ns}"
        return sha256_of(path)
    except OSError:  # Whatever reads the file will say what is wrong with it.
        return f"{NOT_HASHED}: unreadable"


def changed(stamps: Mapping[str, str]) -> list[str]:
    return [name for name, known in stamps.items() if stamp(Path(name)) != known]


def hashes(stamps: Mapping[str, str]) -> dict[str, str]:
    return {name: known for name, known in stamps.items() if not known.startswith(NOT_HASHED)}


def _is_managed(path: Path) -> bool:
    return path.is_relative_to(RESULTS) or path.is_relative_to(DOWNLOADS)
