"""The search of windows, against statsmodels, a planted window, and nulls with autocorrelation."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from helpers import CASES, command, printed_table
from plotted import line, panel, points, same
from scipy.optimize import minimize_scalar

import gadid
from gadid.core.random_streams import red_noise
from gadid.fitting.window_scores import Subject, best_by_chance, scores

pytestmark = pytest.mark.filterwarnings("ignore::gadid.GadidWarning")
CASE = CASES / "32_covariates"
SPANS = np.array([(k, k + n) for k in range(36) for n in range(1, 13) if k + n <= 36])
# November and December of two years before the year class, and the January after them.
PLANTED = slice(10, 13)


def simulated(seed, years=40, phi=0.6, stocks=1, trend=0.0, drift=0.0, effect=0.0):
    """An index with fast and slow swings, and stocks that share half of their red noise."""
    rng, count = np.random.default_rng(seed), 12 * (years + 2)
    index = red_noise(rng, count, 0.6) + red_noise(rng, count, 0.985)
    index += np.linspace(0, trend, count)
    monthly = np.array([index[12 * year : 12 * year + 36] for year in range(years)])
    window, shared, found = monthly[:, PLANTED].mean(axis=1), red_noise(rng, years, phi), []
    for stock in range(stocks):
        ssb = np.exp(0.4 * red_noise(rng, years, 0.85))
        noise = 0.5 * (shared + red_noise(rng, years, phi)) / np.sqrt(2)
        noise += drift * rng.standard_normal(years).cumsum()
        log_survival = -0.5 * ssb + effect * window + noise
        baseline = np.column_stack([np.ones(years), ssb])
        found.append(Subject(f"s{stock}", 1980 + np.arange(years), log_survival, baseline, monthly))
    return found, pd.Series(index, pd.period_range("1978-01", periods=count, freq="M"), name="x")


def table_of(subjects):
    return pd.concat(
        pd.DataFrame({"stock": one.stock, "year_class": one.years, "ssb_t": one.baseline[:, 1]})
        .assign(recruits_thousands=one.baseline[:, 1] * np.exp(one.log_survival))
        .drop(index=[7, 8])
        for one in subjects
    )


@pytest.fixture(scope="module")
def planted():
    subjects, index = simulated(1, stocks=3, effect=2)
    table = table_of(subjects)
    return table, index, gadid.search_windows(table, join=index, surrogates=99)


def gls(rows, phi, response, *columns):
    correlation = phi ** np.abs(np.subtract.outer(*[rows.year_class.to_numpy()] * 2))
    design = np.column_stack([np.ones(len(rows)), rows.ssb_t, *columns])
    return sm.GLS(np.asarray(response), design, correlation).fit()


def planted_mean(index, rows):
    return np.array([index[f"{year - 2}-11" : f"{year - 1}-01"].mean() for year in rows.year_class])


def test_a_planted_window_is_found(planted):
    best = planted[2].windows.iloc[0]
    assert (best.first_month, best.last_month, best.lag, best.p_corrected) == (11, 1, 1, 0.01)
    assert best.slope == pytest.approx(2, rel=0.1)
    assert "--months 11-1 --covariate x:lag1" in " ".join(planted[2].summary().split())


def test_the_slope_and_gain_of_several_stocks_are_those_of_gls_over_a_gap(planted):
    table, index, search = planted

    def deviance(slope):
        total = 0
        for (_, rows), phi in zip(table.groupby("stock"), search.stocks.phi, strict=True):
            survival = np.log(rows.recruits_thousands / rows.ssb_t)
            total -= 2 * gls(rows, phi, survival - slope * planted_mean(index, rows)).llf
        return total

    best, n = minimize_scalar(deviance, bounds=(0, 4)), len(table)
    penalty = 2 * 13 * n / (n - 14) - 2 * 12 * n / (n - 13)
    assert search.windows.slope[0] == pytest.approx(best.x, abs=1e-3)
    assert search.windows.aicc_gain[0] == pytest.approx(deviance(0) - best.fun - penalty, abs=1e-3)


def test_a_covariate_is_held_and_months_narrow_the_search(planted):
    table, index, _ = planted
    rows = table[table.stock == "s0"]
    settings = {"months": "11-2", "lags": 1, "covariate": "year", "surrogates": 19}
    search = gadid.search_windows(rows, join=index, **settings)
    survival = np.log(rows.recruits_thousands / rows.ssb_t)
    fit = gls(rows, search.stocks.phi[0], survival, rows.year_class, planted_mean(index, rows))
    assert len(search.windows) == 4 + 3 + 2 + 1
    assert search.windows.slope[0] == pytest.approx(fit.params[-1])
    effect = fit.params[-1] * (search.points.value - search.points.value.mean())
    same(search.points.residual, effect + fit.resid, 1e-6)


def test_order_and_units_change_no_gain_or_p_value(planted):
    table, index, search = planted
    again = gadid.search_windows(
        table.sample(frac=1, random_state=0), join=1e4 + 10 * index[::-1], surrogates=99
    )
    pd.testing.assert_frame_equal(
        again.windows.assign(slope=10 * again.windows.slope), search.windows
    )


@pytest.mark.built
def test_the_figure_shows_each_window_at_its_last_month_and_length(planted):
    search = planted[2]
    figure = search.plot()
    ax = panel(figure, "each window")
    same(line(ax, "Best"), [[-12], [3]])
    assert ax.collections[0].get_array()[3 - 1, -12 + 24] == search.windows.aicc_gain[0]
    same(points(panel(figure, "Nov-Jan, lag 1"))[1], search.points.residual)


def test_the_command_prints_every_window_on_the_same_rows():
    flags = "--join", CASE / "monthly.txt", "--lags", "0-1", "--surrogates", 19
    table, told = printed_table("windows", CASE / "stock.csv", *flags)
    assert list(table)[:6] == [
        "first_month",
        "last_month",
        "lag",
        "slope",
        "aicc_gain",
        "p_corrected",
    ]
    assert table.aicc_gain.is_monotonic_decreasing and table.p_corrected.is_monotonic_increasing
    assert set(table.n) == {24} and "1995 left out of every window" in told


@pytest.mark.built
@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "There is no series"),
        (["--join", CASE / "annual.csv"], "one value a year"),
        (["--join", CASE / "monthly.txt", "--join", f"b={CASE / 'monthly.txt'}"], "Say which"),
        (["--join", CASE / "monthly.txt", "--years", "2012-"], "10 are needed"),
        (["--join", CASE / "monthly.txt", "--lags", "2-1"], "least and most years"),
    ],
    ids=range(5),
)
def test_a_search_that_cannot_be_made_is_refused(flags, message):
    with pytest.raises(gadid.GadidError, match=message):
        command("windows", CASE / "stock.csv", *flags)


CASES_OF_THE_MANUAL = {
    "independent": ({"phi": 0.0}, 0.02, 0.08),
    "red": ({}, 0.02, 0.08),
    "short": ({"years": 20}, 0.02, 0.08),
    "warming": ({"phi": 0.8, "trend": 3}, 0.02, 0.08),
    "four stocks": ({"stocks": 4, "trend": 3}, 0.02, 0.08),
    "drift": ({"phi": 0.3, "trend": 3, "drift": 0.15}, 0.02, 0.1),
    "planted": ({"effect": 0.3}, 0.8, 1),
}


@pytest.mark.built
@pytest.mark.parametrize("case", CASES_OF_THE_MANUAL)
def test_the_corrected_p_value_holds_its_level_and_has_power(case):
    """With 39 surrogates, p is 0.05 or less if at most one does as well."""
    settings, least, most = CASES_OF_THE_MANUAL[case]
    found = []
    for seed in range(1000, 1600):
        subjects, _ = simulated(seed, **settings)
        best = scores(subjects, [one.monthly[None] for one in subjects], SPANS).ratio.max()
        chance = best_by_chance(subjects, SPANS, 39, np.random.default_rng([seed, 1]))
        found.append([best > 3.84, (chance >= best).sum() <= 1])
    uncorrected, corrected = np.mean(found, axis=0)
    print(f"{case}: {uncorrected:.1%} uncorrected, {corrected:.1%} corrected")
    assert least <= corrected <= most
