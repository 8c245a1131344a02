"""Before a run: find the files that it must not trust, and those that it must not overwrite."""

import shutil
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gadid.core.errors import GadidError
from gadid.core.hashes import sha256_of
from gadid.core.layout import DOWNLOADS
from gadid.runner import records
from gadid.runner.dataset import Dataset
from gadid.runner.inventory import outside_inputs
from gadid.runner.leftovers import History
from gadid.runner.registry import Registry
from gadid.runner.source_files import SourceFiles

# Every release's report starts so, and has this title within its first lines.
REPORT_OPENING, REPORT_TITLE = b'<!doctype html>\n<html lang="en">', b"<title>gadid: "
REPORT_HEAD_BYTES = 2000
SET_ASIDE = "set_aside"


@dataclass(frozen=True)
class Damage:
    """`downloads` miss their hash in sources.yaml, and `results` are not as they were written."""

    downloads: list[Path]
    results: list[Path]

    @classmethod
    def find(cls, registry: Registry, sources: SourceFiles) -> "Damage":
        read = {path for product in registry.products.values() for path in product.input_files}
        downloads = [
            path
            for path in map(Path, sorted({*read, *outside_inputs(registry, sources)}))
            if (pinned := _pinned(path, registry.dataset.config))
            and path.is_file()
            and sha256_of(path) != pinned[1]
        ]
        return cls(downloads, records.altered(Path(registry.dataset.results)))

    def described(self) -> list[str]:
        return [
            *(f"{path.as_posix()} does not match its sha256." for path in self.downloads),
            *(f"{path.as_posix()} is not as gadid wrote it." for path in self.results),
        ]

    def repair(self, config: Mapping[str, Any], keep_in: Path) -> list[str]:
        """Fetch the downloads again, and move the results away, so that the run rebuilds them."""
        done = [_fetch_again(path, config) for path in self.downloads]
        return done + [_set_aside(path, keep_in) for path in self.results]


def check_files(registry: Registry, sources: SourceFiles, started_by: str | None) -> list[str]:
    """What the user must be told. `started_by` is `run` or `plan` under `gadid run`.

    Plain Snakemake reads the workflow for any purpose, so then no file is touched.
    """
    refuse_to_overwrite(registry)
    damage, dataset = Damage.find(registry, sources), registry.dataset
    if started_by == "run":
        return damage.repair(dataset.config, Path(dataset.logs, SET_ASIDE))
    if started_by == "plan":
        return [f"{line} A run will replace it." for line in damage.described()]
    if lines := damage.described():
        raise GadidError("\n".join([*lines, "Move or delete each, and run again."]))
    return []


def refuse_to_overwrite(registry: Registry) -> None:
    dataset = registry.dataset
    report, record = (Path(dataset.results, name) for name in ("report.html", "provenance.json"))
    foreign = [report] if report.is_file() and not _is_our_report(report) else []
    if not any(Path(sign).exists() for sign in (dataset.panel, dataset.logs, record)):
        declared = (file for product in registry.products.values() for file in product.files)
        foreign += _existing(declared)
    if foreign:
        raise GadidError(
            f"gadid did not write {', '.join(path.as_posix() for path in foreign)}, and this run "
            "would. It is left as it is. Move it, or run in another folder."
        )


def keep_unknown_files(dataset: Dataset, history: History) -> list[str]:
    """As a run starts: save a copy of each file that it will replace, and that no job wrote."""
    unknown = records.unknown(history.files_to_write())
    if not (unknown := [path for path in unknown if not history.was_built(path.as_posix())]):
        return []
    folder = Path(dataset.logs, SET_ASIDE)
    for path in unknown:
        _copy_to(folder, path)
    others = f" and {len(unknown) - 1} more" * (len(unknown) > 1)
    return [
        f"This run replaces {unknown[0].as_posix()}{others}, which gadid has no record of writing. "
        f"A copy is kept in {folder.as_posix()}."
    ]


def _existing(files: Iterable[str]) -> list[Path]:
    return [path for path in map(Path, files) if path.exists()]


def _is_our_report(path: Path) -> bool:
    """Whole, or cut short."""
    with path.open("rb") as file:
        head = file.read(REPORT_HEAD_BYTES).replace(b"\r", b"").lstrip()
    is_cut_early = b"<title>" not in head and b"<body" not in head
    opens_so = head.startswith(REPORT_OPENING) or REPORT_OPENING.startswith(head)
    return opens_so and (is_cut_early or REPORT_TITLE in head)


def _pinned(path: Path, config: Mapping[str, Any]) -> tuple[str, str] | None:
    """Its URL and sha256, if it is a file of sources.yaml."""
    if not path.is_relative_to(DOWNLOADS):
        return None
    name, _, file = path.relative_to(DOWNLOADS).as_posix().partition("/")
    source = config["sources"].get(name)
    if not source or file not in source["files"]:
        return None
    return source["url"] + file, source["files"][file]


def _fetch_again(path: Path, config: Mapping[str, Any]) -> str:
    # Only now, because requests is slow to import.
    from gadid.sources.download import Retries, fetch

    pinned = _pinned(path, config)
    assert pinned
    try:
        fetch(*pinned, path, Retries(**config["download"]))
    except GadidError as error:
        raise GadidError(f"{path.as_posix()} does not match its sha256. {error}") from None
    return f"{path.as_posix()} did not match its sha256, so it was fetched again."


def _set_aside(path: Path, folder: Path) -> str:
    """It may be a user's own edit, so it is kept."""
    kept = _copy_to(folder, path)
    path.unlink()
    return (
        f"{path.as_posix()} was not as gadid wrote it, so it is built again. "
        f"The altered file is now {kept.as_posix()}."
    )


def _copy_to(folder: Path, path: Path) -> Path:
    """Named by its content, so that it replaces no earlier copy."""
    folder.mkdir(parents=True, exist_ok=True)
    return Path(shutil.copyfile(path, folder / f"{sha256_of(path)[:8]}-{path.name}"))
