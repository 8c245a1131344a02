"""The vectorised PyMC model against the plain year-by-year one. test_built.py checks real fits."""

import numpy as np
import pandas as pd
import pytensor
import pytest
import xarray as xr
from scipy import stats

from gadid.core.random_streams import red_noise
from gadid.models.bayes.compiling import INTERPRETED, Compiled
from gadid.studies.barents import replicates, variants
from gadid.studies.barents.dynamics import Dynamics, ssb_t
from gadid.studies.barents.findings import findings
from gadid.studies.barents.gams import smooth
from gadid.studies.barents.hindcast import hindcast_table, replay, response_table
from gadid.studies.barents.model import build_model
from gadid.studies.barents.observing import Links
from gadid.studies.barents.readers import index_at_age, observations
from gadid.studies.barents.simulate import simulated
from gadid.studies.barents.stock_data import Setup

YEARS = [1990, 2005]


@pytest.fixture(scope="module")
def models(config):
    """For each species: the model, some arbitrary free points, and those points stored as a fit."""
    found, rng = {}, np.random.default_rng(0)
    for species, predator in [("cod", None), ("haddock", rng.lognormal(0.5, 0.1, (50, 16)))]:
        data = (
            simulated(species, part, YEARS, config["barents"], 0)
            for part in ("biology", "observations")
        )
        setup = Setup(*data, config["barents"][species])
        with pytensor.config.change_flags(mode=INTERPRETED):
            model = build_model(setup, config["priors"]["barents"], predator)
            compiled = Compiled(model, model.initial_point(), None)
        points = compiled.origin + rng.normal(0, 0.2, (1, 4, compiled.origin.size))
        fit = xr.DataTree.from_dict({"posterior": compiled.posterior(points)})
        fit.attrs["format_version"] = 1
        found[species] = compiled, points[0], setup.store(fit)
    return found


def test_a_multiplier_of_one_gives_back_the_fit_draw_by_draw(models):
    fits = {species: found[2] for species, found in models.items()}
    for species, numbers in replay(*map(Dynamics.of, fits.values()), 1.0).items():
        fitted = fits[species]["posterior"]["log_numbers"][0]
        np.testing.assert_allclose(np.log(numbers), fitted, atol=1e-9)


def test_harder_fishing_reaches_cod_recruits_and_haddock(models):
    cod, haddock = (Dynamics.of(found[2]) for found in models.values())
    haddock.predation[:] = 0.2
    before, after = (replay(cod, haddock, multiplier) for multiplier in (1.0, 1.5))
    assert (after["cod"][:, 1:, 0] < before["cod"][:, 1:, 0]).all()
    assert (ssb_t(haddock.setup, after["haddock"] - before["haddock"])[:, -1] > 0).all()


def test_the_likelihoods_equal_the_plain_ones(models):
    compiled, points, fit = models["haddock"]
    model, dynamics = compiled.model, Dynamics.of(fit)
    sizes = np.cumsum([value.size for value in compiled.start.values()])[:-1]
    parts = zip(compiled.start.items(), np.split(points[0], sizes), strict=True)
    point = {name: part.reshape(like.shape) for (name, like), part in parts}
    terms = model.compile_logp(
        [model["log_catch"], model["log_index"]], sum=False, mode=INTERPRETED
    )
    catch, index = (term.sum() for term in terms(point))

    draw = {name: values[0, 0].to_numpy() for name, values in fit["posterior"].items()}
    links, (numbers, z) = Links(dynamics.setup), dynamics.project()
    sd = draw["catch_sd"][links.catch.age - 3]
    mean = links.expected_log_catch(numbers, dynamics.f, z)[0] - sd**2 / 2
    assert catch == pytest.approx(stats.norm.logpdf(np.log(links.catch.value), mean, sd).sum())

    rows = links.index
    mean = links.expected_log_index(numbers[:1], z[:1], draw["temperature"])[0]
    mean += draw["log_catchability"][pd.factorize(rows.catchability)[0]]
    together = np.equal.outer(*[rows.cruise.to_numpy()] * 2) * rows.shares_year.to_numpy()
    covariance = np.diag(draw["index_sd"][pd.factorize(rows.error)[0]] ** 2)
    covariance += draw["year_effect_sd"] ** 2 * together
    plain = stats.multivariate_normal.logpdf(np.log(rows.value), mean, covariance)
    assert index - len(rows) * np.log(2 * np.pi) / 2 == pytest.approx(plain)


def test_the_gam_finds_a_curve_and_heeds_its_weights():
    x = np.linspace(0, 3, 40)
    y = np.sin(x) + np.random.default_rng(0).normal(0, 0.05, 40)
    y[20] = 9
    fit = smooth(x, y, np.where(y > 5, 1e-6, 1))
    np.testing.assert_allclose(fit["smooth"], np.sin(x), atol=0.07)
    assert fit["deviance_percent"] > 95
    assert 3 < fit["edf"] <= 6


def test_hauls_go_through_the_year_s_age_length_key():
    hauls = pd.DataFrame({"lengthGroup": [10, 10, 20], "catch": [10, 60, 8], "distance": [1, 2, 1]})
    aged = pd.DataFrame({"year": [1, 1, 0], "lengthGroup": [10, 10, 20], "age": [1, 2, 2]})
    assert index_at_age(hauls.assign(year=1), aged).value.tolist() == [10, 18]


def test_plus_groups_missing_cells_and_early_indices(tmp_path):
    (tmp_path / "cn").write_text("t\n1 2\n2000 2000\n3 6\n1\n0 2 3 4")
    (tmp_path / "survey").write_text("t\n101\ns\n2000 2000\n1 1 0.2 0.4\n3 4\n1 NA 9")
    (tmp_path / "early").write_text("year,0-group\n2000,12\n")
    juveniles = pd.DataFrame({"fleet": ["j"], "year": 1999, "age": 1, "timing": 0.0, "value": 1.0})
    table = observations(
        tmp_path / "cn", tmp_path / "survey", juveniles, [2000, 2000], 5, tmp_path / "early"
    )
    assert table[["fleet", "age", "last_age", "value"]].to_numpy().tolist() == [
        ["catch", 4, 4, 2],
        ["catch", 5, 5, 7],
        ["s", 4, 5, 9],
        ["0-group", 0, 0, 12],
    ]


def test_a_gam_s_trend_is_seldom_clear_of_zero_when_there_is_none():
    def is_clear(seed, slope):
        x, noise = (red_noise(np.random.default_rng([seed, k]), 33, 0.5) for k in (0, 1))
        fit = smooth(x, slope * x + noise, np.ones(33))
        return not fit["trend_lower"] < 0 < fit["trend_upper"]

    assert sum(is_clear(seed, 0) for seed in range(8)) <= 2
    assert is_clear(0, 2)


def test_too_few_cod_are_as_much_an_extrapolation_as_too_many(models):
    fits = {species: found[2] for species, found in models.items()}
    table = response_table(**fits, multipliers=[0.01, 1, 20], draws=4).query("species == 'cod'")
    light, same, heavy = table.itertuples()
    assert light.extrapolated_share == light.above_share > 0
    assert heavy.extrapolated_share == heavy.below_share > 0.5
    assert same.extrapolated_share == 0
    by_year = hindcast_table(**fits, multipliers=[0.01, 1, 20], draws=4).query(
        "species == 'haddock'"
    )
    flagged = by_year.groupby("multiplier").extrapolated.mean()
    assert flagged.tolist() == table.extrapolated_share.tolist()


def test_the_findings_lead_with_a_harvest_inside_the_data_and_skip_what_is_mostly_prior():
    bounds = {"estimate": [1.0, 2.0], "lower": 0.0, "upper": 3.0}
    labels = {"species": "haddock", "parameter": "predation", "age": [0, 1]}
    parameters = pd.DataFrame(labels | bounds | {"status": ["estimated", "mostly prior"]})
    biomass = pd.DataFrame({"species": "cod", "year": [1, 2, 3], "official_ssb_t": [1, 3, 9]})
    gams = pd.DataFrame({"covariate": "x", "age": range(4), "deviance_percent": [9, 7, 5, 3]})
    gams = gams.assign(trend=0.0, published_percent=[1, 2, 3, 4])
    response = pd.DataFrame(
        {"multiplier": [0.9, 1, 1.1, 1.5], "extrapolated_share": [0, 0, 0.1, 0.8]}
    )
    for name in ("ssb_ratio", "abundance_ratio", "variability_ratio"):
        response[name] = response[f"{name}_lower"] = response[f"{name}_upper"] = (
            response.multiplier**2
        )
    found = findings(
        biomass.assign(ssb_t=2 * biomass.official_ssb_t),
        parameters,
        pd.concat([gams, gams.assign(covariate="cod_density")], ignore_index=True),
        response.assign(species="cod"),
    )
    found = found.set_index("key").estimate
    expected = {"inside": 1.1, "inside_cod_ssb_ratio": 1.21, "hardest_extrapolated": 0.8}
    expected |= {"cod_median_ratio": 2, "deviance_x_as_published": -1, "haddock_predation:0": 1}
    assert found[list(expected)].to_dict() == pytest.approx(expected)
    assert "haddock_predation:1" not in found
    # The stand-in for the paper's inter-cohort term keeps its keys, and gives no estimate.
    assert found.filter(like="cod_density").isna().tolist() == [True] * 9


def test_a_replicate_has_the_fit_s_own_layout_and_new_values(models):
    fits = {species: found[2] for species, found in models.items()}
    keys = ["fleet", "year", "age", "last_age", "timing"]
    real = Setup.of(fits["haddock"]).observations
    first, second = (
        replicates.observations(**fits, species="haddock", replicate=k, seed=0) for k in (1, 2)
    )
    assert len(first.merge(real, on=keys)) == len(first) == len(real)
    assert (first.value != second.value).all() and first.attrs["note"] == "SIMULATED DATA"


def test_the_variants_drop_the_juvenile_index_or_add_the_0_group(tmp_path):
    table = pd.DataFrame({"fleet": ["catch", "ages 1-2"], "year": 2000, "age": 1, "value": 5.0})
    (tmp_path / "index.txt").write_text("Year\tCod_0_num\r1999\t2\r2000\t3\r")
    assert variants.without_juveniles(table).fleet.tolist() == ["catch"]
    added = variants.with_0_group(table, tmp_path / "index.txt", "cod")[2:]
    assert added[["fleet", "year", "value"]].to_numpy().tolist() == [["0-group", 2000, 1000]]
