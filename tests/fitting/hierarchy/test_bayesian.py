"""The result of a Bayesian hierarchy, and what ArviZ and PyMC make of it."""

from pathlib import Path

import matplotlib as mpl
import numpy as np
import pytensor
import pytest
from known_hierarchy import known_hierarchy
from scipy import stats

import gadid
from gadid import api
from gadid.core.netcdf_files import save_tree
from gadid.models.bayes.compiling import INTERPRETED
from gadid.models.bayes.libraries import az
from gadid.models.bayes.posterior import Posterior

pytestmark = pytest.mark.filterwarnings("ignore::gadid.GadidWarning")
TABLE, TRUTH = known_hierarchy(3, 8, 22, phi=0.4, drift=0.1, shared=0.25, log_beta="ricker")
TABLE = TABLE.drop(index=[5, 6, 40]).assign(region=lambda t: np.where(t.stock < "s004", "a", "b"))
MODEL = {
    "alpha": "anomaly(x) + lag(temperature, 1) + (anomaly(x) || stock)",
    "beta": "log(habitat) + center(year) + (center(year) || stock)",
    **{"ar1": True, "drift": True, "shared_years": True, "bayes": True},
    "prior": {"alpha[lag(temperature,1)]": (-0.05, 0.001), "sigma": 0.8},
}
QUICK = "sampler: {chains: 2, attempts: [{tune: 250, draws: 250, target_accept: 0.9}]}"


@pytest.fixture(scope="module")
def fit(tmp_path_factory):
    folder = tmp_path_factory.mktemp("quick")
    (folder / "config").mkdir()
    (folder / "config/config.yaml").write_text(QUICK)
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        return gadid.fit_hierarchy(TABLE, **MODEL)


def test_priors_are_printed_and_obeyed_and_the_truth_is_found(fit):
    assert "slower sampler" not in fit.estimates.note
    priors, found = fit.priors.set_index("parameter"), fit.coefficients.set_index("term")
    assert priors.loc["alpha[lag(temperature, 1)]", ["mean", "sd"]].tolist() == [-0.05, 0.001]
    assert priors.sd["sigma"] == 0.8 and "alpha_sd[anomaly(x)]" in fit.summary()
    assert found.estimate["lag(temperature, 1)"] == pytest.approx(-0.05, abs=0.001)
    slope = found.loc["anomaly(x)"]
    assert abs(slope.estimate - TRUTH["alpha", "anomaly(x)"]) < 3 * slope.se < 0.5


def test_a_fit_with_too_few_draws_is_flagged_wherever_it_is_used(fit):
    assert not fit.converged
    for table in (fit.coefficients, fit.stocks, fit.models, fit.predict()):
        assert table.note.str.startswith("NOT CONVERGED").all()
    assert fit.summary().startswith("NOT CONVERGED")
    assert any(text.get_text().startswith("NOT CONVERGED") for text in fit.plot().texts)


def test_arviz_works_on_idata(fit):
    mpl.use("agg")
    summary = az.summary(fit.idata, var_names=["alpha", "phi"], round_to="none")
    assert summary["sd"]["alpha[anomaly(x)]"] == pytest.approx(fit.coefficients.se[1], rel=0.01)
    assert az.plot_trace(fit.idata, var_names=["alpha_sd"]).shape == (1, 2)
    with pytest.warns(UserWarning, match="Pareto"):
        assert az.loo(fit.idata, reff=1).elpd_loo == pytest.approx(fit.models.elpd_loo[0])


def test_the_plain_pymc_model_has_the_likelihood_of_the_draws_and_the_printed_priors(fit):
    model, draw = fit.pymc_model, fit.idata.posterior.isel(chain=0, draw=0)
    point = {}
    for variable in model.value_vars:
        values = draw[variable.name.removesuffix("_log__")].to_numpy()
        point[variable.name] = np.log(values) if variable.name.endswith("_log__") else values
    with pytensor.config.change_flags(mode=INTERPRETED):
        of_y, of_beta = (model.compile_logp(model[name])(point) for name in ("y", "beta"))
    first = next(fit.estimates.posterior.parts(1))
    assert of_y == pytest.approx(stats.norm.logpdf(fit.rows.y, *first.given_previous()).sum())
    beta, priors = point["beta"], fit.priors[fit.priors.parameter.str.startswith("beta[")]
    at_means = [fit.rows.beta.matrix.mean(axis=0) @ beta, *beta[1:]]
    assert of_beta == pytest.approx(stats.norm.logpdf(at_means, priors["mean"], priors.sd).sum())


def test_a_row_is_left_out_given_the_years_on_both_sides(fit):
    first, rows = next(fit.estimates.posterior.parts(1)), fit.rows
    lag = abs(np.subtract.outer(*[rows.table.year_class.to_numpy()] * 2))
    sigma, phi = first.draws["sigma"][0, rows.index], first.draws["phi"][0, 0]
    precision = np.linalg.inv(np.equal.outer(rows.index, rows.index) * sigma**2 * phi**lag)
    error, sd = precision @ (rows.y - first.fitted()[0]) / np.diag(precision), np.diag(precision)
    expected = stats.norm.logpdf(error, 0, sd**-0.5)
    np.testing.assert_allclose(fit.idata.log_likelihood.y[0, 0], expected)


def test_a_stored_fit_of_a_formula_opens_whole(fit, tmp_path):
    save_tree(fit.estimates.fit, tmp_path / "fit.nc")
    stored = api.load_fit(tmp_path / "fit.nc")
    assert stored.attrs["format_version"] == 2
    np.testing.assert_allclose(Posterior.of(stored).fitted(), fit.estimates.every_draw.fitted())
    np.testing.assert_allclose(
        api.inference_data(stored).log_likelihood.y, fit.idata.log_likelihood.y
    )
    with pytest.raises(gadid.GadidError, match="formulas of its own"):
        api.recruitment(stored)


@pytest.mark.parametrize("release", [".", "2900082"])
def test_arviz_works_on_a_fit_that_a_release_stored(shared, release):
    idata = api.inference_data(Path(shared, "released", release, "fit.nc"))
    assert az.summary(idata, var_names=["alpha_mean"]).r_hat.max() < 1.2
    assert az.loo(idata).n_data_points == idata.observed_data.sizes["row"]
