import numpy as np
from helpers import known_stocks
from scipy import optimize

from gadid.models import curves
from gadid.models.single.least_squares import single_stock_table
from gadid.panel.simulate import simulate_panel

STOCKS = known_stocks(8, 40)

PANEL = simulate_panel(STOCKS, 0).assign(name=lambda panel: panel.stock)


def test_single_stock_fits_match_scipy_and_label_nonsense():
    one = PANEL[PANEL.stock == "s000"]
    y = np.log(one.recruits_thousands * one.spr0_kg / one.ssb_t)
    fits = single_stock_table(one).set_index(["curve", "temperature"])
    for curve in ("ricker", "beverton_holt"):
        best, covariance = optimize.curve_fit(
            lambda s, a, b, curve=curve: a - curves.density_loss(curve, s / b),
            one.ssb_t,
            y,
            [2, 5e4],
            bounds=(0, np.inf),
            x_scale=[1, 1e4],
        )
        found = fits.loc[(curve, "none"), ["alpha", "beta_t", "alpha_se", "beta_se_t"]]
        np.testing.assert_allclose(found.astype(float), [*best, *np.diag(covariance) ** 0.5], 2e-3)
    rising = single_stock_table(one.assign(recruits_thousands=one.ssb_t**2))
    assert rising.status.str.startswith("meaningless").all()
