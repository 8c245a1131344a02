"""Checkpoints on what each fit reads, so that the same data, made again, rerun no fit.

Snakemake compares the content of a checkpoint's output only for rules that wait for it. So every
product below a fit's data waits.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from gadid.runner.products import DATA, FIT, Product
from gadid.runner.registry import Registry


class Gate(NamedTuple):
    """A checkpoint, and its wildcard if it is the one that splits the panel by species."""

    rule: str
    species: str | None = None


class Gates:
    def __init__(self, registry: Registry) -> None:
        products, dataset = registry.products, registry.dataset
        read_by_fits = {
            path for fit in products.values() if fit.kind == FIT for path in fit.input_files
        }
        self._checkpoints = {
            file for file, product in products.items() if product.kind == DATA
        } & read_by_fits
        self._folders = {f"{dataset.results}/{species}/": species for species in dataset.plans}
        self._products = products
        self._above: dict[str, set[Gate]] = {}

    def is_checkpoint(self, product: Product) -> bool:
        return product.file in self._checkpoints

    def above(self, product: Product) -> set[Gate]:
        """Those that its inputs come through, at any remove."""
        if product.file not in self._above:
            self._above[product.file] = set().union(*map(self._of_file, product.input_files))
        return self._above[product.file]

    def inputs(self, product: Product, checkpoints: Any) -> dict[str, Callable[[Any], Any]]:
        """Its inputs as Snakemake's input functions, which first wait for those `checkpoints`."""

        def after_gates(paths: str | list[str]) -> Callable[[Any], Any]:
            def wait(wildcards: Any) -> str | list[str]:
                for rule, species in self.above(product):
                    getattr(checkpoints, rule).get(**({"species": species} if species else {}))
                return paths

            return wait

        return {name: after_gates(paths) for name, paths in product.inputs.items()}

    def _of_file(self, path: str) -> set[Gate]:
        found = {
            Gate("split_panel", species)
            for folder, species in self._folders.items()
            if path.startswith(folder)
        }
        if maker := self._products.get(path):
            found |= self.above(maker)
            if self.is_checkpoint(maker):
                found.add(Gate(maker.rule))
        return found
