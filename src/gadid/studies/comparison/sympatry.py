"""Two species compared where they live together: Mantzouni and MacKenzie (2009).

Each pair is [stock of the first species, stock of the second], and a difference is first less
second. The species are fitted apart, so their draws are independent.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import xarray as xr
from scipy.stats import wilcoxon

from gadid.core import intervals
from gadid.core.estimates import LOWEST_ESS, Finding, estimate_columns
from gadid.core.random_streams import stream
from gadid.core.stored_fits import draws_of, interval
from gadid.models.bayes.posterior import Posterior

Pairs = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Member:
    """One stock of a pair."""

    posterior: Posterior
    position: int

    @property
    def temperature_c(self) -> np.ndarray:
        rows = self.posterior.rows
        return rows.temperature_c[rows.index == self.position]

    @property
    def name(self) -> str:
        return self.posterior.rows.names[self.position]

    def alpha(self, temperature_c: np.ndarray) -> np.ndarray:
        return self.posterior.alpha(np.full(len(temperature_c), self.position), temperature_c)

    def at_own_mean(self) -> dict[str, np.ndarray]:
        """Alpha, its slope per °C and beta, at the stock's mean temperature."""
        cooler, alpha, warmer = self.alpha(self.temperature_c.mean() + np.array([-0.5, 0, 0.5])).T
        beta_t = self.posterior.draws["beta_t"][:, self.position]
        return {"alpha": alpha, "slope": warmer - cooler, "beta_t": beta_t}


def matched(fits: Sequence[xr.DataTree]) -> list[Posterior]:
    """The fits' posteriors, thinned to equal numbers of draws and shuffled apart.

    Fits share a seed, so without the shuffle their draws could move together.
    """
    posteriors = [Posterior.of(fit) for fit in fits]
    counts = [len(posterior.draws["sigma"]) for posterior in posteriors]
    rng = stream(0, "pairing of draws")
    kept = [rng.permutation(count)[: min(counts)] for count in counts]
    return [
        Posterior(posterior.rows, {name: draws[keep] for name, draws in posterior.draws.items()})
        for posterior, keep in zip(posteriors, kept, strict=True)
    ]


def members(fits: Sequence[xr.DataTree], pairs: Pairs) -> list[list[Member]]:
    posteriors = matched(fits)
    return [
        [Member(p, p.rows.stocks.index(stock)) for p, stock in zip(posteriors, pair, strict=True)]
        for pair in pairs
    ]


def pair_table(fits: Sequence[xr.DataTree], pairs: Pairs, warming_c: float) -> pd.DataFrame:
    """Table 1, with each difference and the temperature at which the first species overtakes."""
    records = []
    for (first, second), pair in zip(members(fits, pairs), pairs, strict=True):
        record: dict[str, object] = {
            "first": pair[0],
            "second": pair[1],
            "name": pair_name(first, second),
        }
        ours, theirs = first.at_own_mean(), second.at_own_mean()
        for name in ours:
            record |= estimate_columns(f"first_{name}", ours[name])
            record |= estimate_columns(f"second_{name}", theirs[name])
            record[f"p_first_{name}_higher"] = (ours[name] > theirs[name]).mean()
        records.append(record | _overtaking(first, second, warming_c))
    return pd.DataFrame(records)


def pair_name(first: Member, second: Member) -> str:
    return " / ".join(dict.fromkeys([first.name, second.name]))


def mean_curves_cross(first: Member, second: Member) -> Finding:
    """1 if the first's mean alpha rises through the second's, and leads in the warmest year.

    This is how the paper reads its Figure 1.
    """
    observed = np.concatenate([first.temperature_c, second.temperature_c])
    grid = np.linspace(observed.min(), observed.max(), 201)
    lead = first.alpha(grid) - second.alpha(grid)
    least_and_last = lead[:, [lead.mean(axis=0).argmin(), -1]]
    return intervals.with_mc_error(
        lambda means: Finding(float(means[0] < 0 < means[1])),
        least_and_last.mean(axis=0),
        least_and_last.std(axis=0) / np.sqrt(LOWEST_ESS),
    )


def _overtaking(first: Member, second: Member, warming_c: float) -> dict[str, object]:
    """Where the first species' alpha rises through the second's, if the median curves do so.

    The search runs from the pair's coldest year to its warmest plus the warming.
    """
    observed = np.concatenate([first.temperature_c, second.temperature_c])
    grid = np.linspace(observed.min(), observed.max() + max(warming_c, 0), 201)
    lead = first.alpha(grid) - second.alpha(grid)
    rises = (lead[:, :-1] <= 0) & (lead[:, 1:] > 0)
    ahead = np.median(lead, axis=0) > 0
    ends = np.array([observed.min(), observed.max()])
    when_coldest, when_warmest = (first.alpha(ends) - second.alpha(ends)).T
    found: dict[str, object] = {
        "p_overtakes": rises.any(axis=1).mean(),
        "p_crosses_within_range": ((when_coldest < 0) & (when_warmest > 0)).mean(),
    }
    crossing = np.full(1, np.nan)
    if (~ahead[:-1] & ahead[1:]).any() and rises.any():
        crossing = grid[1:][rises.argmax(axis=1)][rises.any(axis=1)]
        outcome = (
            "overtakes" if np.median(crossing) <= observed.max() else "overtakes, extrapolated"
        )
    else:
        outcome = "always ahead" if ahead.all() else "falls behind" if ahead[0] else "always behind"
    return found | {"outcome": outcome} | estimate_columns("overtakes_at_c", crossing)


def wilcoxon_table(pairs: pd.DataFrame) -> pd.DataFrame:
    """The paper's two signed-rank tests. Pairs that share a stock are not independent."""
    names = ("alpha", "beta_t")
    tests = [_signed_rank(pairs[f"first_{name}"] - pairs[f"second_{name}"]) for name in names]
    return pd.DataFrame(tests, pd.Index(names, name="quantity")).reset_index()


def spr_sensitivity_table(
    pairs: pd.DataFrame, species: Sequence[str], factors: Mapping[str, Mapping[str, float]]
) -> pd.DataFrame:
    """The test of alpha under other SPRs. A factor on SPR adds its log to alpha, and leaves beta.

    The models are not refitted, so the small change in shrinkage is ignored.
    """
    records = []
    for name, factor in {"as configured": {}, **factors}.items():
        first, second = (
            pairs[f"{side}_alpha"]
            + np.log([factor.get(s, factor.get(kind, 1)) for s in pairs[side]])
            for side, kind in zip(("first", "second"), species, strict=True)
        )
        records.append({"spr": name, **_signed_rank(first - second)})
    return pd.DataFrame(records)


def _signed_rank(difference: pd.Series) -> dict[str, float]:
    return {
        "pairs": len(difference),
        "second_higher": int((difference < 0).sum()),
        "median_difference": difference.median(),
        "p_value": wilcoxon(difference).pvalue,
    }


def joint_table(fit: xr.DataTree) -> pd.DataFrame:
    """The first species less the second, in the joint model, at their common mean temperature."""
    draws = draws_of(fit)
    differences = dict(
        zip(["alpha", "slope_per_c", "curvature"], draws["alpha_mean"][:, 3:].T, strict=True)
    )
    differences["log_beta"] = draws["beta_mean"][:, 2]
    records = [
        {"difference": name, **interval(v), "p_positive": (v > 0).mean()}
        for name, v in differences.items()
    ]
    return pd.DataFrame(records).assign(at_temperature_c=fit.attrs["centre_c"])
