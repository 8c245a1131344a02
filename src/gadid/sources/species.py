"""The species that `--species` knows, and what gadid assumes of each. It needs no pandas."""

import csv
import re
from dataclasses import dataclass
from functools import cache

from gadid.core.errors import GadidError, suggest
from gadid.core.layout import BUNDLE
from gadid.core.names import safe_names

SPECIES_FILE = BUNDLE / "resources" / "species.csv"


@dataclass(frozen=True)
class Species:
    """`code` opens the keys of its ICES stocks. `months` is empty for the papers' spring."""

    code: str
    name: str
    names: tuple[str, ...]
    depths_m: tuple[float, float]
    months: str

    @property
    def folder(self) -> str:
        return safe_names([self.name])[self.name]


def known_species(name: str) -> Species | None:
    """By its common name, its Latin name or its three-letter code."""
    return _by_name().get(_letters(name))


def find_species(name: str) -> Species:
    if species := known_species(name):
        return species
    every = {own.lower() for species in _by_name().values() for own in species.names}
    hint = suggest(name.lower(), every)
    if not hint.startswith("Did"):
        hint = f"Use one of: {', '.join(sorted({own.name for own in _by_name().values()}))}."
    raise GadidError(f"--species: '{name}' is not a species that gadid knows. {hint}")


@cache
def _by_name() -> dict[str, Species]:
    found: dict[str, Species] = {}
    with SPECIES_FILE.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            names = (row["name"], row["latin"], row["code"], *filter(None, row["also"].split(";")))
            depths_m = float(row["min_depth_m"]), float(row["max_depth_m"])
            species = Species(row["code"], row["name"], names, depths_m, row["months"])
            found |= dict.fromkeys(map(_letters, names), species)
    return found


def _letters(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())
