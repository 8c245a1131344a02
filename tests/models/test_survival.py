import numpy as np
import pandas as pd
import pytest

from gadid.models.survival import autocorrelation, previous_year


def test_a_lag_never_jumps_a_gap_or_a_stock():
    panel = pd.DataFrame({"stock": list("aaab"), "year_class": [1, 2, 4, 5]})
    lagged = previous_year(panel, pd.Series([10, 20, 40, 50]))
    np.testing.assert_array_equal(lagged, [np.nan, 10, np.nan, np.nan])


def test_autocorrelation_matches_statsmodels():
    from statsmodels.tsa.stattools import acf

    values = pd.Series(np.random.default_rng(0).normal(size=30).cumsum())
    found = autocorrelation(pd.DataFrame({"stock": "a", "year_class": range(30)}), values)
    assert found.lag1["a"] == pytest.approx(acf(values)[1])
