"""The written-out density against the PyMC model, and its cache."""

import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from densities import assert_same_density
from helpers import known_panel

from gadid.models.bayes.compiling import with_kernel
from gadid.models.bayes.hierarchy import collapsed_model
from gadid.models.bayes.packing import native_density
from gadid.models.bayes.terms import Terms
from gadid.models.description import Model
from gadid.models.observations import covariate_column, select_rows

PANEL = known_panel(5, 12).drop(index=[0, 1, 30])
PANEL[covariate_column("x")] = 40 * np.sin(PANEL.year_class)
FINAL = Model(alpha_temperature="quadratic", habitat="quadratic", random_slopes=True)


@pytest.mark.parametrize(
    "model",
    [
        FINAL,
        Model(variance="common"),
        Model(alpha="bs(x, df=4) + temperature + (temperature + x || stock)", beta="log(habitat)"),
        replace(FINAL, covariates=("x",)),
        replace(FINAL, covariates=("x",), random_slopes=False),
        Model("beverton_holt", alpha_temperature="linear", habitat="linear"),
        replace(FINAL, beta_distribution="normal"),
        replace(FINAL, curve="beverton_holt", beta_distribution="normal", variance="common"),
    ],
)
def test_its_value_and_gradient_are_those_of_pymc(config, model):
    terms = Terms.of(select_rows(PANEL, model), config["priors"])
    built, kernel = collapsed_model(terms), native_density(terms)
    assert_same_density(built, kernel)


def test_a_fit_refuses_a_kernel_that_is_not_its_model(config):
    terms = Terms.of(select_rows(PANEL, FINAL), config["priors"])
    built = collapsed_model(terms)
    with_kernel(built, native_density(terms))
    with pytest.raises(RuntimeError, match="differs from the PyMC model"):
        with_kernel(built, native_density(replace(terms, sigma_sd=1.01 * terms.sigma_sd)))


def test_a_compiled_function_is_kept_shared_and_remade_if_damaged(tmp_path):
    program = (
        "from gadid.models.bayes.native import RECORDER, _compile, _record_point\n"
        "print(_compile(_record_point, RECORDER).cache_hits)"
    )

    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}

    def hits(processes):
        options = {"env": environment, "stdout": subprocess.PIPE}
        command = [sys.executable, "-W", "ignore", "-c", program]
        started = [subprocess.Popen(command, **options) for _ in range(processes)]
        return sorted(int(process.communicate()[0]) for process in started)

    assert hits(2) == [0, 1]
    for file in tmp_path.rglob("*.nbc"):
        file.write_bytes(file.read_bytes()[:100])
    assert hits(1) == [0]


def test_it_holds_far_into_the_tail_of_a_normal_beta(config):
    areas = dict(zip(PANEL.stock.unique(), [10, 1e5, 2e5, 3e5, 1e6], strict=True))
    panel = PANEL.assign(habitat_km2=PANEL.stock.map(areas))
    rows = select_rows(panel, replace(FINAL, beta_distribution="normal"))
    terms = Terms.of(rows, config["priors"] | {"normal_beta_spread": 0.1})
    compiled = with_kernel(collapsed_model(terms), native_density(terms))
    assert np.isfinite(compiled.logp_and_gradient(compiled.origin - 0.5)[1]).all()
