"""The fits to many resamples at once, against the exact fit of each."""

import numpy as np
import pytest
from helpers import CURVES, one_stock, series_of

from gadid.models.single.curve_fit import CurveFit
from gadid.models.single.resampling import fit_resamples
from gadid.models.single.series import StockSeries


@pytest.mark.parametrize("curve", CURVES)
def test_each_resample_gets_its_own_optimum(curve):
    series = series_of(one_stock(curve))
    picks = np.random.default_rng(0).integers(len(series), size=(12, len(series)))
    fits = fit_resamples(series, curve, series.ssb[picks], series.log_recruits[picks])
    for fit, own in zip(fits.itertuples(), picks, strict=True):
        exact = CurveFit(
            StockSeries("", series.years, series.ssb[own], series.recruits[own]), curve, False
        )
        assert fit.sigma == pytest.approx(exact.sigma, rel=2e-4)
        medians = CURVES[curve](series.ssb[own], fit.a, fit.b, fit.c)
        assert np.std(series.log_recruits[own] - np.log(medians)) == pytest.approx(fit.sigma)
        assert np.mean(series.log_recruits[own] - np.log(medians)) == pytest.approx(0, abs=1e-9)
