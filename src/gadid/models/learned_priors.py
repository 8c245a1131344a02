"""The priors that gadid ships, which target `priors` of dataset `world` learns.

Each is normal, on the scale that its name gives, for all stocks, an order or a family.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import pandas as pd

from gadid.core.errors import GadidError
from gadid.core.layout import LEARNED_PRIORS
from gadid.core.taxa import family_of

ALL = "all"


class Normal(NamedTuple):
    mean: float
    sd: float


@dataclass(frozen=True)
class Priors:
    """`stocks` counts those of the taxon itself. It borrows from its order and all others too."""

    taxon: str
    stocks: int
    of: dict[str, Normal]

    def __str__(self) -> str:
        kind = "stocks of all kinds" if self.taxon == ALL else f"{self.taxon} stocks and others"
        return f"{self.stocks} {kind}"


@cache
def shipped_priors() -> pd.DataFrame:
    return pd.read_csv(LEARNED_PRIORS)


def priors_of(table: pd.DataFrame, *taxa: str) -> Priors:
    """Those of the first of the taxa that the table has, or else of all stocks."""
    known = set(table.taxon)
    rows = table[table.taxon == next(taxon for taxon in (*taxa, ALL) if taxon in known)]
    normals = map(Normal, rows["mean"].tolist(), rows.sd.tolist())
    return Priors(
        rows.taxon.iloc[0], rows.stocks.iloc[0], dict(zip(rows.parameter, normals, strict=True))
    )


def priors_for(species: str, taxon: str | None, table: pd.DataFrame | None = None) -> Priors:
    """For a user's stock: by the `taxon` that is given, or else by its species' name."""
    table = shipped_priors() if table is None else table
    if taxon is None:
        return priors_of(table, species.capitalize(), family_of(species))
    name = ALL if taxon.lower() == ALL else family_of(taxon) or taxon.capitalize()
    if name not in set(table.taxon):
        raise GadidError(
            f"--taxon '{taxon}' has no priors of its own. Give `all`, for those of any stock, or "
            f"one of: {', '.join(sorted(set(table.taxon) - {ALL}))}."
        )
    return priors_of(table, name)
