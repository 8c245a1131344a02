"""The hash of each result as its job wrote it. Snakemake keeps only times, and trusts any file."""

from collections.abc import Iterable
from pathlib import Path

from gadid.core.hashes import sha256_of
from gadid.core.layout import RESULTS

FORMAT_VERSION = 1
# Beside Snakemake's own records, in a tree like that of the results.
FOLDER = Path(".snakemake", f"gadid-hashes-{FORMAT_VERSION}")


def forget(files: Iterable[str]) -> None:
    for _, record in _with_records(files):
        record.unlink(missing_ok=True)


def remember(files: Iterable[str]) -> None:
    for file, record in _with_records(files):
        if file.is_file():
            record.parent.mkdir(parents=True, exist_ok=True)
            record.write_text(sha256_of(file))


def unknown(files: Iterable[str]) -> list[Path]:
    """Those of these results that are there, with no record."""
    return [file for file, record in _with_records(files) if file.is_file() and not record.exists()]


def altered(results: Path) -> list[Path]:
    """The files under a folder of results that are not as they were written."""
    records = sorted((FOLDER / results).rglob("*.sha256"))
    files = {record.relative_to(FOLDER).with_suffix(""): record.read_text() for record in records}
    return [file for file, known in files.items() if file.is_file() and sha256_of(file) != known]


def _with_records(files: Iterable[str]) -> list[tuple[Path, Path]]:
    results = (file for file in map(Path, files) if file.is_relative_to(RESULTS))
    return [(file, FOLDER / f"{file}.sha256") for file in results]
