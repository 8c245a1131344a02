"""`gadid.fit`, and what it returns."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from gadid.api.calls import Source, warn, with_arguments
from gadid.api.read import Reading, load
from gadid.core.columns import OTHER
from gadid.core.errors import GadidError, known_stock, suggest
from gadid.core.layout import CONFIG
from gadid.core.notices import Notice
from gadid.fitting.analysis import Analysis, posterior_table
from gadid.fitting.settings import FitSettings
from gadid.fitting.stock_fits import RESIDUALS, StockFits
from gadid.models.curves import curve_name
from gadid.report.fit_summary import Section, Summarised, sections
from gadid.settings.fitting import PosteriorGroup

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SUMMARISED = ("curves", "effects", "shifts", "productivity", "pooled", "pooled_effects")


class StockRecruitFit(Analysis, Summarised):
    """Curves fitted to each stock. docs/fitting.md describes its tables.

    They are `curves`, `residuals`, `effects`, `productivity`, `shifts`, `pooled`, `pooled_effects`
    and `posterior`. `notices` lists all that was assumed or left out.
    """

    def __init__(
        self, rows: pd.DataFrame, settings: FitSettings, notices: Sequence[str], bayes: bool
    ) -> None:
        super().__init__(rows, settings, notices)
        self.bayes = bayes
        learned = dict.fromkeys(map(str, filter(None, self.priors.values()))) if bayes else {}
        self.notices += [
            Notice(
                "learned_priors",
                f"Each stock's own posterior takes its priors on sigma, phi and temperature from "
                f"{used} in the RAM database. For vague ones, add: --taxon none",
            )
            for used in learned
        ]
        if bayes:
            self.notices += sampling_from_files("any pooled stocks")

    @cached_property
    def draws(self) -> pd.DataFrame:
        """Posterior draws. For three or more stocks of a species, PyMC takes some seconds."""
        return self.sample(sampling_config())

    @cached_property
    def posterior(self) -> pd.DataFrame:
        """The median and 95% interval of each parameter."""
        return posterior_table(self.draws)

    def predict(
        self,
        ssb: float | Sequence[float] | np.ndarray | None = None,
        stock: str | None = None,
        curve: str | None = None,
        covariates: Mapping[str, Any] | None = None,
    ) -> pd.DataFrame:
        """Median recruits at each SSB, in the file's units, by default on each stock's best curve.

        `lower` and `upper` bound the median, and `year_class_lower` and `year_class_upper` a single
        year class, at 95%. With no `ssb` it is the observed ones. A covariate that is not given is
        at its mean. `extrapolated` marks an SSB or a covariate beyond those observed.
        """
        known = list(dict.fromkeys(name for series in self.series for name in series.covariates))
        for name in (covariates or {}).keys() - known:
            remedy = suggest(name, known) if known else "Give it to gadid.fit first."
            raise GadidError(f"The fit has no covariate '{name}'. {remedy}")
        chosen = [self._stock(stock)] if stock else self.stocks.values()
        tables = [_predict(fits, ssb, curve, covariates or {}) for fits in chosen if fits.best]
        if not tables:
            raise GadidError("No curve could be fitted. The `status` of `curves` says why.")
        return pd.concat(tables, ignore_index=True)

    def plot(self, stock: str | None = None, file: str | Path | None = None) -> "Figure":
        """One stock's curves and checks or, if none of several is named, each one's best curve.

        With `file`, it is saved too. A PDF of several stocks also gets a page for each.
        """
        from gadid.figures import curves as figures
        from gadid.figures.style import check_suffix, save_pages

        check_suffix(file)
        tables = self.curves, self.bands, self.residuals
        codes = [self._stock(stock).series.stock] if stock else list(self.stocks)
        names = self._about["name"].to_dict()
        pages = (figures.stock_figure(*tables, self.productivity, code, names) for code in codes)
        is_several = len(codes) > 1 and len(self.bands) > 0
        figure = figures.overview(*tables, names) if is_several else next(pages)
        if file is not None:
            save_pages(figure, pages, Path(file))
        return figure

    @cached_property
    def _sections(self) -> list[Section]:
        names = [*SUMMARISED, *["posterior"] * self.bayes]
        return sections({name: getattr(self, name) for name in names})

    def _stock(self, stock: str) -> StockFits:
        return self.stocks[known_stock(stock, self.stocks)]


@with_arguments("fit")
def fit(data: Source, **settings: Any) -> StockRecruitFit:
    """Fit stock-recruit curves to each stock of a file or a DataFrame.

    `covariate` is such as `["NAO:lag1", "temperature:quadratic"]`. With `ar1="both"`, each curve
    is fitted with and without AR(1). `bayes` puts the posterior in the summary.
    """
    result = analyse(load(data, settings), settings)
    warn(result.notices)
    return result


def analyse(reading: Reading, settings: Mapping[str, Any]) -> StockRecruitFit:
    bayes = PosteriorGroup.of(settings).bayes
    return StockRecruitFit(reading.rows, FitSettings.of(settings), reading.notices, bayes)


def sampling_config() -> dict[str, Any]:
    """The folder's configuration, for its `priors` and `sampler`."""
    from gadid.runner.config import OWN_DATA, load_config

    return load_config(overrides=OWN_DATA, is_guest=True)


def sampling_from_files(purpose: str) -> list[Notice]:
    """Name what a Bayesian fit takes from the folder's configuration."""
    if not CONFIG.is_dir():
        return []
    from gadid.runner.config import shipped

    own = sampling_config()
    return [
        Notice("setting_from_file", f"From {CONFIG / name}.yaml: {key}, for {purpose}.")
        for key, name in {"sampler": "config", "priors": "models"}.items()
        if own[key] != shipped(name)[key]
    ]


def _predict(
    fits: StockFits, ssb: Any, curve: str | None, covariates: Mapping[str, Any]
) -> pd.DataFrame:
    series = fits.series
    candidates = [fit for fit in fits.fitted if curve is None or fit.curve == curve_name(curve)]
    if not candidates:
        raise GadidError(f"{series.stock} has no fit of the curve '{curve}'. Ask gadid.fit for it.")
    fit = min(candidates, key=lambda fit: fit.aicc)
    given = [series.ssb if ssb is None else ssb, *covariates.values()]
    try:
        ssb, *values = np.broadcast_arrays(*(np.ravel(x).astype(float) for x in given))
    except (TypeError, ValueError):
        raise GadidError("Give SSB and each covariate as one number, or equally many.") from None
    if not (np.isfinite([ssb, *values]).all() and (ssb > 0).all()):
        raise GadidError("SSB must be above zero, and no value may be missing or infinite.")
    at = dict(zip(covariates, values, strict=True))
    is_beyond = series.is_beyond(ssb)
    for term in (term for term in series.terms if term.covariate in at):
        value = at[term.covariate]
        is_beyond |= (value < term.observed.min()) | (value > term.observed.max())
    key = {"stock": series.stock, "curve": fit.curve, "residuals": RESIDUALS[fit.ar1], "ssb": ssb}
    flags = {"extrapolated": is_beyond, "status": fit.status}
    results = fit.predict(ssb, at) | flags
    used = {
        OTHER + name if name in key | results else name: value
        for name, value in at.items()
        if name in series.covariates
    }
    return pd.DataFrame(key | used | results)
