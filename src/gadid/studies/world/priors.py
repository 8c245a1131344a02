"""Learn how recruitment behaves among all stocks, and how that differs by order and family."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import ndtri

from gadid.core.estimates import findings_table
from gadid.core.random_streams import stream
from gadid.forecast import state_space
from gadid.forecast.analysis import TEMPERATURE
from gadid.forecast.history import history_of
from gadid.models.learned_priors import ALL, Normal, Priors, priors_of
from gadid.models.nested import fit_nested
from gadid.models.single.posterior import PRIOR_SD, posterior_draws
from gadid.studies.world.screening import series_of

# The shipped priors leave these out, so that the built-in tests of their forecasts are clean.
BUILT_IN_SPECIES = ("Gadus morhua", "Melanogrammus aeglefinus")
START = {
    "log_shock_sd": Normal(-1, 0.7),
    "atanh_run_phi": Normal(0.5, 0.5),
    "log_drift_ratio": Normal(-1.5, 0.8),
    "ssb_power": Normal(0.3, 0.4),
    "temperature_slope": Normal(0, 0.15),
}
ROUNDS = 10
RANKS = ("order", "family")
FEWEST_STOCKS = 3
# A stock's data count for at least this share of its posterior's precision.
LEAST_RELIABILITY = 0.05
# What a taxon explains may cut a prior's SD by half at most.
LEAST_SD_SHARE = 0.5
COLUMNS = ["rank", "taxon", "stocks", "parameter", "mean", "sd"]


def shipped_table(panel: pd.DataFrame, seed: int) -> pd.DataFrame:
    """resources/priors.csv: the forecast's priors, and those of a curve's posterior."""
    rows = panel[~panel.species.isin(BUILT_IN_SPECIES)]
    table = pd.concat([forecast_priors(rows), curve_priors(rows, seed)])
    return table.sort_values(["rank", "taxon"], kind="stable", ignore_index=True).round(3)


def priors_of_half(panel: pd.DataFrame, half: str) -> pd.DataFrame:
    return forecast_priors(panel[panel.half == half])


def forecast_priors(panel: pd.DataFrame) -> pd.DataFrame:
    """By expectation-maximisation: each round's prior is the spread of the last posteriors."""
    histories = [history_of(rows, 0, TEMPERATURE) for _, rows in panel.groupby("stock")]
    learned = START
    for _ in range(ROUNDS):
        used = learned
        posteriors = [state_space.posterior(own, Priors(ALL, 0, used)) for own in histories]
        found = {name: np.transpose([own[name] for own in posteriors]) for name in START}
        learned = {
            name: Normal(mean.mean(), np.sqrt(mean.var() + (sd**2).mean()))
            for name, (mean, sd) in found.items()
        }
    records = [
        record
        for name, (mean, sd) in found.items()
        for record in _by_taxon(panel, name, *_without_prior(mean, sd, used[name]), learned[name])
    ]
    return pd.DataFrame(records, columns=COLUMNS)


def curve_priors(panel: pd.DataFrame, seed: int) -> pd.DataFrame:
    """From each stock's Ricker curve with AR(1) residuals and temperature, under vague priors."""
    summaries = []
    for stock, rows in panel.groupby("stock"):
        series = series_of(rows, rows.temperature_c.to_numpy())
        draws = posterior_draws(series, "ricker", True, stream(seed, "priors", stock))
        scaled = np.log(draws["sigma"]), np.arctanh(draws["phi"]), draws["slope:temperature"]
        summaries.append([np.mean(scaled, axis=1), np.std(scaled, axis=1)])
    of_sigma, of_phi, of_slope = np.transpose(summaries)
    measured = {
        "curve_log_sigma": of_sigma,
        "curve_atanh_phi": _without_prior(of_phi[0], of_phi[1], Normal(0, PRIOR_SD["phi"])),
        "curve_temperature_slope": of_slope,
    }
    records = [
        row for name, (mean, sd) in measured.items() for row in _by_taxon(panel, name, mean, sd)
    ]
    return pd.DataFrame(records, columns=COLUMNS)


def _without_prior(
    mean: np.ndarray, sd: np.ndarray, prior: Normal
) -> tuple[np.ndarray, np.ndarray]:
    """The estimates and errors that, with this prior, would give these normal posteriors."""
    reliability = np.maximum(1 - (sd / prior.sd) ** 2, LEAST_RELIABILITY)
    return prior.mean + (mean - prior.mean) / reliability, prior.sd * np.sqrt(1 / reliability - 1)


def _by_taxon(
    panel: pd.DataFrame,
    name: str,
    estimates: np.ndarray,
    errors: np.ndarray,
    whole: Normal | None = None,
) -> Iterator[tuple[str, str, int, str, float, float]]:
    """The prior for a new stock of each taxon. `whole` is that of all stocks, if it is known."""
    taxa = panel.groupby("stock")[list(RANKS)].first()
    fit = fit_nested(estimates, errors, np.ones((len(taxa), 1)), [taxa[rank] for rank in RANKS])
    whole = whole or Normal(fit.coefficients[0], np.sqrt(fit.variances.sum()))
    yield ALL, ALL, len(taxa), name, whole.mean, whole.sd
    for depth, rank in enumerate(RANKS, start=1):
        for taxon, members in taxa.groupby(rank):
            if len(members) >= FEWEST_STOCKS:
                shift, sd = fit.predict((taxa == members.iloc[0]).to_numpy(float).T[:depth])
                variance = whole.sd**2 - (fit.variances.sum() - sd**2)
                sd = np.sqrt(max(variance, (LEAST_SD_SHARE * whole.sd) ** 2))
                yield rank, str(taxon), len(members), name, whole.mean + shift, sd


def findings(priors: pd.DataFrame) -> pd.DataFrame:
    """What is expected of any stock, with the range that holds 95% of them."""
    whole = priors_of(priors)

    def expected(name: str, unscaled: np.ufunc) -> tuple[float, ...]:
        return tuple(unscaled(whole.of[name].mean + whole.of[name].sd * ndtri([0.5, 0.025, 0.975])))

    found = {
        "sigma": expected("curve_log_sigma", np.exp),
        "phi": expected("curve_atanh_phi", np.tanh),
    }
    return findings_table(found | {"stocks": whole.stocks})
