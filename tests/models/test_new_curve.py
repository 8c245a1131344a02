"""A curve is one definition. These three are invented, and known to gadid only through FORMS."""

import numpy as np
import pytest
from helpers import CURVES, known_panel, known_stocks, one_stock, printed_table
from stocks_at_age import advised, at_age, equilibrium

from gadid.core.stored_fits import interval
from gadid.models import curves
from gadid.models.bayes.hierarchy import fit_bayesian
from gadid.models.bayes.packing import native_density
from gadid.models.bayes.posterior import Posterior
from gadid.models.bayes.terms import Terms
from gadid.models.description import Model
from gadid.models.mixed.fitting import fit_mixed
from gadid.models.observations import select_rows
from gadid.studies.species.capacity import capacity_table

ROOT = curves.Form(
    "Root",
    "{a}·S·exp(−√({b}·S))",
    lambda ssb, b, _: np.log(ssb) - np.sqrt(b * ssb),
    bend="a quarter of the peak's SSB",
    other_names=("sqrt",),
    hierarchy=curves.Hierarchy(
        lambda crowding, backend: backend.sqrt(crowding),
        "√({ssb} / {beta})",
        maximum_recruitment=lambda alpha, beta: 4 * beta * np.exp(alpha - 2),
        equilibrium=lambda alpha, beta: beta * alpha**2,
        steepness=lambda alpha: 0.2 * np.exp(alpha * (1 - 0.2**0.5)),
        maximum_yield=NotImplemented,  # It has no closed form, and nothing here asks for it.
    ),
)
CUSHING = curves.Form(
    "Cushing", "{a}·S^{c}", lambda ssb, _, c: c * np.log(ssb), ("c",), straight_in="log_ssb"
)
# Its b is an SSB, as the hockey stick's is, but it has no corner.
SMOOTH = curves.Form(
    "Smooth stick",
    "{a}·{b}·tanh(S / {b})",
    lambda ssb, b, _: np.log(b * np.tanh(ssb / b)),
    bend="the bend",
    b_is_ssb=True,
)
TRUE = {
    "root": (lambda s: 9 * s * np.exp(-np.sqrt(1e-4 * s)), {"a": 9, "b": 1e-4}),
    "cushing": (lambda s: 300 * s**0.5, {"a": 300, "c": 0.5}),
    "smooth": (lambda s: 2 * 2e4 * np.tanh(s / 2e4), {"a": 2, "b": 2e4}),
}


@pytest.fixture(autouse=True)
def invented(monkeypatch):
    for name, form in zip(TRUE, (ROOT, CUSHING, SMOOTH), strict=True):
        monkeypatch.setitem(curves.FORMS, name, form)


@pytest.mark.parametrize("curve", TRUE)
def test_the_command_recovers_it_with_a_posterior_and_a_plot(curve, tmp_path):
    (median, truth), table = TRUE[curve], one_stock("constant", 60, sigma=0.03)
    table["recruits_thousands"] *= median(table.ssb_t) / 4e4
    table.drop(columns="x").to_csv(file := tmp_path / "stock.csv", index=False)
    plot = tmp_path / "fit.svg"
    fitted, _ = printed_table("fit", file, "--curve", curve, "--plot", plot)
    assert fitted.loc[0, list(truth)].to_dict() == pytest.approx(truth, rel=0.08)
    assert curves.FORMS[curve].colour.lower() in plot.read_text(encoding="utf-8")
    drawn, _ = printed_table("fit", file, "--curve", curve, "--bayes", "--table", "posterior")
    found = drawn.set_index("parameter").estimate[list(truth)]
    assert found.to_dict() == pytest.approx(truth, rel=0.08)


def test_advice_finds_its_equilibrium(monkeypatch):
    monkeypatch.setitem(CURVES, "root", TRUE["root"][0])
    advice = advised(at_age("root", sigma=0.03), curve="sqrt")
    grid = np.arange(0.01, 1.6, 0.01)
    best = grid[np.argmax([equilibrium("root", f)[1] for f in grid])]
    assert advice.reference_points.f_msy.item() == pytest.approx(best, abs=0.06)


def panel_on(log_survival):
    """The known stocks, with log(R·SPR/S) a function of their alpha, beta and SSB."""
    panel, truth = known_panel(5, 40), known_stocks(5, 40).set_index("stock")
    own = truth.loc[panel.stock].reset_index()
    y = log_survival(own.alpha, own.beta_t, panel.ssb_t)
    y += np.random.default_rng(0).normal(0, 0.02, len(y))
    return panel.assign(recruits_thousands=panel.ssb_t * np.exp(y) / panel.spr0_kg), truth


def test_a_bayesian_hierarchy_recovers_it_without_the_kernel(config):
    panel, truth = panel_on(lambda alpha, beta, ssb: alpha - np.sqrt(ssb / beta))
    model, attempts = Model("root"), [{"tune": 200, "draws": 200, "target_accept": 0.9}]
    with pytest.raises(ValueError, match="kernel does not have the Root curve"):
        native_density(Terms.of(select_rows(panel, model), config["priors"]))
    sampler = config["sampler"] | {"chains": 2, "attempts": attempts}
    fit = fit_bayesian(panel, model, "root", config["priors"], sampler, 1)
    assert "slower" not in fit.attrs["note"]
    beta_t = interval(Posterior.of(fit).draws["beta_t"])["estimate"]
    np.testing.assert_allclose(beta_t, truth.beta_t, rtol=0.25)
    k_eq = capacity_table([fit], "k_eq", 0).tonnes
    np.testing.assert_allclose(k_eq, truth.beta_t * truth.alpha**2, rtol=0.15)


def test_a_mixed_model_takes_a_straight_curve_and_a_bent_one():
    panel, _ = panel_on(lambda alpha, beta, ssb: alpha - 0.4 * np.log(ssb))
    fit = fit_mixed(select_rows(panel, Model("cushing")))
    assert fit.fixed["density_intercept"] == pytest.approx(-0.4, abs=0.02)
    panel, truth = panel_on(lambda alpha, beta, ssb: alpha - np.sqrt(ssb / beta))
    fit = fit_mixed(select_rows(panel, Model("root")))
    beta_t = np.exp(fit.fixed["density_intercept"] + fit.random["density_intercept"])
    np.testing.assert_allclose(beta_t, truth.beta_t, rtol=0.25)
