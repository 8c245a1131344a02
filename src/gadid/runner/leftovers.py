"""Clear a dataset's folder of what an earlier table left there."""

from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from gadid.runner.inventory import stored_fits
from gadid.runner.registry import Registry


class History(Protocol):
    """What Snakemake knows. `snakemake_executor_plugin_gadid.internals` has the answers."""

    def planned_files(self) -> set[str]: ...

    def files_to_write(self) -> list[str]: ...

    def outputs_by_rule(self) -> dict[str, list[str]]: ...

    def was_built(self, file: str) -> bool: ...

    def was_built_with(self, file: str, text: str) -> bool: ...


def clear_earlier_results(registry: Registry, history: History) -> None:
    """Two files of one name share a folder of results, and a file's stocks can change.

    Of another file's results, only those that this run will remake or check may stay.
    """
    dataset = registry.dataset
    if not dataset.is_own:
        return
    current = history.planned_files()
    if history.was_built_with(dataset.panel, dataset.config["data"] or dataset.config["species"]):
        current |= {file for product in registry.products.values() for file in product.files}
        current |= {*stored_fits(registry)}
        for species, plan in dataset.plans.items():
            unused = ["fit_bayesian"] if plan.final else ["fit_bayesian", "fit_mixed"]
            for rule, files in history.outputs_by_rule().items():
                if rule not in unused:
                    current |= {file.replace("{species}", species) for file in files}
    remove_leftovers(Path(dataset.results), current, history.was_built)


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
