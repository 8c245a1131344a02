"""Clear a dataset's folder of what an earlier table left there."""

from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path


def remove_leftovers(
    folder: Path, current: Collection[str], was_built: Callable[[str], object]
) -> list[Path]:
    """Remove each file that a rule wrote and that is not `current`. Users' own files stay.

    Names have forward slashes, as Snakemake's do on every system.
    """
    files = {path.as_posix(): path for path in folder.rglob("*") if path.is_file()}
    leftovers = [path for name, path in files.items() if name not in current and was_built(name)]
    for path in leftovers:
        path.unlink()
        with suppress(OSError):  # A folder that still holds something stays.
            for parent in path.relative_to(folder).parents[:-1]:
                (folder / parent).rmdir()
    return leftovers
