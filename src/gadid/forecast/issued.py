"""The forecast that gadid issues. Its test is this same function, called at earlier origins."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from gadid.forecast import simple, state_space
from gadid.forecast.history import Forecast, History, Targets, log_ssb_ahead
from gadid.models.learned_priors import Priors

HEADLINE = "state space"
# A test starts once a stock has this many year classes.
MIN_YEAR_CLASSES = 8
# The share of the mean that comes from AR(1) about the long-term mean.
AR1_SHARE = 0.25
# Below the lowest SSB that a stock has had, recruits fall by this further power of SSB.
BELOW_LOWEST_POWER = 0.4


def issue(history: History, priors: Priors, targets: Targets) -> Forecast:
    mean, variance = state_space.predict(history, priors, targets)
    about_the_mean = simple.regression(history, targets, simple.PHI_GRID).mean
    lowest = np.fmin.accumulate(np.where(history.is_observed, history.log_ssb.values, np.nan))
    below = np.minimum(
        log_ssb_ahead(history.log_ssb, targets).mean - lowest[targets.origins, None], 0
    )
    return Forecast(
        (1 - AR1_SHARE) * mean + AR1_SHARE * about_the_mean + BELOW_LOWEST_POWER * below, variance
    )


def hindcasts(
    history: History,
    priors: Priors,
    horizons: Sequence[int],
    variants: Mapping[str, tuple[History, Priors]] | None = None,
) -> pd.DataFrame:
    """Every model's forecast from every origin, beside what was then `observed`.

    Each of the `variants` is the issued forecast from other covariates or priors.
    """
    targets = history.targets(MIN_YEAR_CLASSES, np.array(horizons))
    observed = np.append(history.log_recruits, np.nan)[
        targets.positions.clip(max=len(history.years))
    ]
    if not (is_scored := np.isfinite(observed)).any():
        return pd.DataFrame(
            columns=["year_class", "model", "kind", "mean", "sd", "horizon", "observed"]
        )
    forecasts = {(HEADLINE, "headline"): issue(history, priors, targets)}
    forecasts |= {
        (name, "candidate"): issue(*other, targets) for name, other in (variants or {}).items()
    }
    forecasts |= {
        (name, "baseline"): found for name, found in simple.all_baselines(history, targets).items()
    }
    means, variances = np.swapaxes(list(forecasts.values()), 0, 1)[..., is_scored]
    models, kinds = np.repeat(np.transpose(list(forecasts)), is_scored.sum(), axis=1)
    by_target = {
        "year_class": history.years[0] + targets.positions,
        "horizon": np.broadcast_to(targets.horizons, observed.shape),
        "observed": observed,
    }
    repeated = {
        name: np.tile(values[is_scored], len(forecasts)) for name, values in by_target.items()
    }
    return pd.DataFrame(
        {
            "model": models,
            "kind": kinds,
            "mean": means.ravel(),
            "sd": np.sqrt(variances).ravel(),
            **repeated,
        }
    )
