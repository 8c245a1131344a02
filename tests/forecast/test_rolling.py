import numpy as np
import pandas as pd
import pytest
from helpers import known_panel
from scipy import integrate, stats
from statsmodels.regression.linear_model import GLS, OLS

from gadid.forecast import scores, simple
from gadid.forecast.rolling import rolling_forecasts

PANEL = known_panel(6, 20).query("year_class != 1966").assign(region=lambda p: p.stock < "s003")


def baseline(name, past, later):
    """Its mean and SD for `later`, from the last of `past`, in the test of their whole stock."""
    origin, rows = past.year_class.max(), PANEL[PANEL.stock == past.stock.iloc[0]]
    table = rolling_forecasts(rows, {}, [], origin, list(later.year_class - origin))
    table = table[(table.model == name) & (table.year_class - table.horizon == origin)]
    return table["mean"].to_numpy(), table.sd.to_numpy()


def test_an_origin_in_a_gap_has_the_baselines_of_the_year_class_before_it():
    table = rolling_forecasts(PANEL.query("year_class != 1974"), {}, [], 1973, [2, 3])
    by_horizon = table[table.year_class == 1976].groupby("horizon")[["mean", "sd"]]
    assert len(by_horizon.get_group(2)) == 6 * 4
    np.testing.assert_array_equal(by_horizon.get_group(2), by_horizon.get_group(3))


def test_later_data_cannot_change_a_forecast(config):
    candidates = {name: config["models"][name] for name in config["forecast"]["headline"]}

    def from_1976(panel):
        table = rolling_forecasts(panel, candidates, list(candidates), 1976, [1, 3])
        table = table[(table.year_class - table.horizon == 1976) & (table.year_class == 1979)]
        return table.drop(columns="observed").reset_index(drop=True)

    # All that comes after the origin changes, but for the target year's SSB and temperature.
    changed = PANEL.copy()
    changed.loc[changed.year_class > 1976, "recruits_thousands"] *= 50
    changed.loc[changed.year_class.isin([1977, 1978]), ["ssb_t", "temperature_c"]] += 9
    newcomer = PANEL[(PANEL.stock == "s000") & (PANEL.year_class > 1976)].assign(stock="a")
    expected = from_1976(PANEL)
    assert len(expected) == 6 * 8
    pd.testing.assert_frame_equal(
        from_1976(pd.concat([changed, newcomer])[::-1]), expected, check_exact=True
    )
    changed.loc[changed.year_class == 1976, "recruits_thousands"] *= 2
    assert (from_1976(changed)["mean"] != expected["mean"]).all()


def test_the_ricker_baseline_is_the_prediction_of_least_squares():
    one = PANEL[PANEL.stock == "s000"]
    x, y = (
        np.column_stack([np.ones(len(one)), one.ssb_t]),
        np.log(one.recruits_thousands / one.ssb_t),
    )
    prediction = OLS(y[:-2], x[:-2]).fit().get_prediction(x[-2:])
    mean, sd = baseline(simple.RICKER, one[:-2], one[-2:])
    np.testing.assert_allclose(mean, prediction.predicted_mean + np.log(one.ssb_t[-2:]))
    np.testing.assert_allclose(sd, prediction.se_obs)
    assert baseline(simple.LAST_FIVE, one[:-1], one[-1:])[0] == pytest.approx(
        np.log(one.recruits_thousands[-6:-1]).mean()
    )


def test_crps_is_its_integral():
    parts = [(-np.inf, 0.7, stats.norm(0, 2).cdf), (0.7, np.inf, stats.norm(0, 2).sf)]
    exact = sum(integrate.quad(lambda x, f=f: f(x) ** 2, a, b)[0] for a, b, f in parts)
    assert scores.crps(np.array(0.7), np.array(2.0)) == pytest.approx(exact)


def test_stocks_that_share_their_years_do_not_narrow_the_interval():
    rng = np.random.default_rng(0)
    years = {"species": "cod", "horizon": 1, "year_class": range(30), "observed": 0.0, "sd": 1.0}
    one = [
        pd.DataFrame(years).assign(model=kind, kind=kind, mean=rng.normal(size=30))
        for kind in ("baseline", "headline")
    ]
    pd.testing.assert_frame_equal(scores.gain_table(one * 20, 0), scores.gain_table(one, 0))
    skill = scores.skill_table(one, after=19).set_index("model").loc["headline"]
    assert (skill.n, skill.rmse) == (10, pytest.approx(np.sqrt((one[1]["mean"][20:] ** 2).mean())))


def test_the_ar1_baseline_is_generalised_least_squares_across_a_gap():
    one = PANEL[PANEL.stock == "s001"]
    past, later = one[:-3], one[-2:]
    x = np.column_stack([np.ones(len(past)), past.ssb_t / 1e5])
    y = np.log(past.recruits_thousands / past.ssb_t).to_numpy()
    years = past.year_class.to_numpy()

    def fitted(phi):
        correlation = phi ** np.abs(np.subtract.outer(years, years))
        gls = GLS(y, x, correlation).fit()
        determinants = np.linalg.det(correlation) / np.linalg.det(gls.normalized_cov_params)
        return (len(y) - 2) * np.log(gls.scale) + np.log(determinants), phi, correlation, gls

    _, phi, correlation, gls = min(map(fitted, simple.PHI_GRID), key=lambda fit: fit[0])
    cross = phi ** np.subtract.outer(later.year_class.to_numpy(), years)
    gain = np.linalg.solve(correlation, cross.T).T
    unexplained = np.column_stack([np.ones(2), later.ssb_t / 1e5]) - gain @ x
    mean, sd = baseline(simple.RICKER_AR1, past, later)
    assert abs(phi) > 0.01
    np.testing.assert_allclose(mean, unexplained @ gls.params + gain @ y + np.log(later.ssb_t))
    parameters = (unexplained @ gls.cov_params() * unexplained).sum(axis=1)
    np.testing.assert_allclose(sd**2, gls.scale * (1 - (gain * cross).sum(axis=1)) + parameters)


def test_the_findings_are_the_headline_s_and_skip_a_gain_with_no_interval():
    rows = pd.DataFrame({"species": "cod", "horizon": 1, "kind": ["headline", "baseline"]})
    gains = rows.assign(gain_percent=[5, 0], gain_percent_lower=1.0, gain_percent_upper=9.0)
    table = scores.findings(
        rows.assign(coverage90=[0.88, 0.5]), gains, gains.assign(gain_percent_lower=np.nan)
    )
    assert table.set_index("key").estimate.to_dict() == {"coverage:cod:1": 88, "gain:cod:1": 5}
