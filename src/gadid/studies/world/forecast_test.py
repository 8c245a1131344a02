"""The issued forecast on each half of the species, under priors learned from the other half."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from gadid.core.estimates import findings_table, triple
from gadid.forecast import scores
from gadid.forecast.analysis import TEMPERATURE
from gadid.forecast.history import history_of
from gadid.forecast.issued import HEADLINE, hindcasts
from gadid.models.learned_priors import priors_of

NO_TEMPERATURE = f"{HEADLINE}, no temperature"
TRUE_TEMPERATURE = f"{HEADLINE}, given the later temperature"
NO_TAXON = f"{HEADLINE}, one prior for all"
# What each part adds: the model that has it, and the one that lacks it.
PARTS = {
    "temperature": (HEADLINE, NO_TEMPERATURE),
    "temperature, if it were foreseen": (TRUE_TEMPERATURE, NO_TEMPERATURE),
    "order and family": (HEADLINE, NO_TAXON),
}


def half_forecasts(
    panel: pd.DataFrame, priors: pd.DataFrame, half: str, horizons: Sequence[int]
) -> pd.DataFrame:
    """Scores are grouped by `species`, so that holds the half, and `taxon` the real species.

    Where the recruits' age is not known, no SSB or temperature after the origin is.
    """
    tables = []
    for stock, rows in panel[panel.half == half].groupby("stock"):
        about, age = rows.iloc[0], int(rows.recruit_age.fillna(0).iloc[0])
        history, own = (
            history_of(rows, age, TEMPERATURE),
            priors_of(priors, about.family, about.order),
        )
        variants = {
            NO_TEMPERATURE: (replace(history, covariates=()), own),
            TRUE_TEMPERATURE: (
                replace(history, covariates=history.with_all_given().covariates),
                own,
            ),
            NO_TAXON: (history, priors_of(priors)),
        }
        table = hindcasts(history, own, horizons, variants)
        tables.append(table.assign(species=half, taxon=about.species, stock=stock))
    return pd.concat(tables, ignore_index=True)


def part_table(forecasts: Sequence[pd.DataFrame], seed: int) -> pd.DataFrame:
    """The gain in CRPS from each part of the forecast, over both halves."""
    both, tables = pd.concat(forecasts).assign(species="all"), []
    for part, (has, lacks) in PARTS.items():
        rows = both[both.model.isin([has, lacks])]
        tables.append(
            scores.gain_table([rows], seed, sampled="taxon", against=lacks).assign(part=part)
        )
    return pd.concat(tables)[
        ["part", "horizon", "gain_percent", "gain_percent_lower", "gain_percent_upper"]
    ]


def findings(skill: pd.DataFrame, gains: pd.DataFrame, parts: pd.DataFrame) -> pd.DataFrame:
    found = {
        f"part:{row.part}:{row.horizon}": triple(row, "gain_percent") for _, row in parts.iterrows()
    }
    return pd.concat([scores.findings(skill, gains), findings_table(found)], ignore_index=True)
