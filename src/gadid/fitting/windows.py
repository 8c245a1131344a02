"""The search of a monthly series for the window that best explains recruitment, and its tables."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from gadid.core.errors import GadidError
from gadid.core.notices import Notice
from gadid.core.random_streams import stream
from gadid.fitting.selection import select_series
from gadid.fitting.settings import FitSettings
from gadid.fitting.window_scores import Subject, best_by_chance, scores
from gadid.intake.covariates.reading import Series, first_few
from gadid.models.single.series import StockSeries
from gadid.settings.windows import WindowsGroup

FEWEST_YEAR_CLASSES = 10
# Each stock's sigma and phi.
ERROR_PARAMETERS = 2


class Windows:
    """`months` are those of each year that are searched. `fitting` has the covariates that stay in
    every model.
    """

    def __init__(
        self,
        rows: pd.DataFrame,
        series: Series,
        months: Sequence[int],
        fitting: FitSettings,
        settings: WindowsGroup,
        notices: Sequence[Notice] = (),
    ) -> None:
        self.covariate, self.settings, self.seed = series.name, settings, fitting.seed
        self.held = [covariate.name for covariate in fitting.covariates]
        self.offsets = _offsets(months, settings.lags)
        self.spans = _spans(self.offsets, settings.longest)
        chosen, told = select_series(rows, replace(fitting, curves=("ricker",)))
        own: list[Notice] = []
        found = (_subject(stock, series, self.offsets, own) for stock in chosen)
        self.subjects = [subject for subject in found if subject]
        if not self.subjects:
            raise GadidError(" ".join(["There is nothing to search.", *own[:3]]))
        text = (
            f"{series.where} gives '{series.name}' in every month that is searched for "
            f"{self._count} of {sum(map(len, chosen))} year classes."
        )
        self.notices = [*notices, *told, Notice("joined", text), *own]

    @cached_property
    def windows(self) -> pd.DataFrame:
        """A row for each window, the best first. `lag` is that of its last month."""
        found = scores(self.subjects, [one.monthly[None] for one in self.subjects], self.spans)
        gain = found.ratio[0] - self._penalty
        first, last = self.offsets[self.spans[:, 0]], self.offsets[self.spans[:, 1] - 1]
        as_good = (self.chance.aicc_gain.to_numpy()[:, None] >= gain).sum(axis=0)
        likelihood = np.exp((gain - gain.max()) / 2)
        table = pd.DataFrame(
            {
                "first_month": first % 12 + 1,
                "last_month": last % 12 + 1,
                "lag": -(last // 12),
                "slope": found.slope[0],
                "aicc_gain": gain,
                "p_corrected": (1 + as_good) / (1 + len(self.chance)),
                "p_nominal": chdtrc(1, found.ratio[0].clip(0)),
                "weight": likelihood / likelihood.sum(),
                "months": last - first + 1,
                "n": self._count,
                "covariate": self.covariate,
            }
        )
        return table.sort_values("aicc_gain", ascending=False, kind="stable", ignore_index=True)

    @cached_property
    def chance(self) -> pd.DataFrame:
        """The gain of the best window in each surrogate."""
        rng = stream(self.seed, "windows")
        ratios = best_by_chance(self.subjects, self.spans, self.settings.surrogates, rng)
        return pd.DataFrame({"aicc_gain": ratios - self._penalty})

    @cached_property
    def stocks(self) -> pd.DataFrame:
        """Each stock's year classes and phi, and its own slope in the best window."""
        return pd.DataFrame(
            {
                "stock": one.stock,
                "n": len(one.years),
                "first_year": one.years[0],
                "last_year": one.years[-1],
                "phi": one.phi,
                "slope": scores([one], [one.monthly[None]], self._best[None]).slope.item(),
            }
            for one in self.subjects
        )

    @cached_property
    def points(self) -> pd.DataFrame:
        """The best window's mean, beside log(R/S) less all else that its model explains."""
        tables = []
        for one in self.subjects:
            value = one.monthly[:, slice(*self._best)].mean(axis=1)
            effect = self.windows.slope[0] * (value - value.mean())
            table = {"stock": one.stock, "year_class": one.years, "value": value}
            tables.append(pd.DataFrame(table).assign(residual=effect + one.left_by(effect)))
        return pd.concat(tables, ignore_index=True)

    @property
    def _best(self) -> np.ndarray:
        lag, month, length = self.windows.loc[0, ["lag", "last_month", "months"]]
        end = np.searchsorted(self.offsets, month - 1 - 12 * lag) + 1
        return np.array([end - length, end])

    @property
    def _count(self) -> int:
        return sum(len(one.years) for one in self.subjects)

    @property
    def _penalty(self) -> float:
        """What AICc charges for the slope."""
        n, count = (
            self._count,
            sum(one.baseline.shape[1] + ERROR_PARAMETERS for one in self.subjects),
        )
        return 2 * n * ((count + 1) / (n - count - 2) - count / (n - count - 1))


def _offsets(months: Sequence[int], lags: tuple[int, int]) -> np.ndarray:
    """The months that are searched, counted from January of the year class."""
    in_season = np.array([month - 1 - 12 * (month > months[-1]) for month in months])
    return np.sort((in_season - 12 * np.arange(lags[0], lags[1] + 1)[:, None]).ravel())


def _spans(offsets: np.ndarray, longest: int) -> np.ndarray:
    """The start and end among `offsets` of each run of neighbouring months."""
    return np.array(
        [
            (start, end)
            for start in range(len(offsets))
            for end in range(start + 1, min(start + longest, len(offsets)) + 1)
            if offsets[end - 1] - offsets[start] == end - 1 - start
        ]
    )


def _subject(
    stock: StockSeries, series: Series, offsets: np.ndarray, notices: list[Notice]
) -> Subject | None:
    """Its year classes that have every month, so that all windows are judged on the same rows."""

    def leave_out(reason: str) -> None:
        notices.append(Notice("stock_left_out", f"{name} is left out: {reason}.", name))

    name, own = stock.stock, series.of_stock(stock.stock)
    by_month = own.value.set_axis(12 * own.year + own.month - 1)
    wanted = 12 * stock.years[:, None] + offsets
    monthly = by_month.reindex(wanted.ravel()).to_numpy().reshape(wanted.shape)
    kept = np.isfinite(monthly).all(axis=1)
    remedy = "Fewer --lags or --months may keep more"
    if kept.sum() < (fewest := FEWEST_YEAR_CLASSES + len(stock.terms)):
        leave_out(
            f"{kept.sum()} year classes have '{series.name}' in every month that is searched, and "
            f"{fewest} are needed. {remedy}"
        )
        return None
    ssb = stock.ssb / stock.typical_ssb
    held = (term.values / term.values.std() for term in stock.terms)
    baseline = np.column_stack([np.ones(len(stock)), ssb, *held])[kept]
    log_survival = (stock.log_recruits - np.log(stock.ssb))[kept]
    unexplained = log_survival - baseline @ np.linalg.lstsq(baseline, log_survival)[0]
    if not np.ptp(monthly[kept], axis=0).any():
        leave_out(f"'{series.name}' is the same in every year")
    elif np.abs(unexplained).max() < 1e-6:
        leave_out("its recruits lie exactly on a curve")
    else:
        if not kept.all():
            text = (
                f"{name}: {first_few(stock.years[~kept])} left out of every window, because "
                f"'{series.name}' lacks a month that is searched. {remedy}."
            )
            notices.append(Notice("years_left_out", text, name))
        return Subject(name, stock.years[kept], log_survival, baseline, monthly[kept])
    return None
