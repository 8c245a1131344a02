"""Formulas that no paper has, against what nlme and glmmTMB gave. r_fits.R recorded those."""

import shlex
from pathlib import Path

import pandas as pd
import pytest
from helpers import printed_table

HERE = Path(__file__).parent
RECORDED = list(pd.read_csv(HERE / "r_fits.csv").itertuples())


@pytest.mark.parametrize("recorded", RECORDED, ids=[row.flags for row in RECORDED])
def test_the_likelihood_and_a_coefficient_are_rs(recorded):
    arguments = ["hierarchy", HERE / "r_stocks.csv", *shlex.split(recorded.flags)]
    (model,) = printed_table(*arguments, "--table", "models")[0].itertuples()
    assert (model.n, model.parameters, model.converged) == (recorded.n, recorded.parameters, True)
    # nlme() settles on this curve only under a loose tolerance, so it stops a little short.
    tolerance = 0.05 if "beverton_holt" in recorded.flags else 0.002
    assert model.loglik == pytest.approx(recorded.loglik, abs=tolerance)
    assert model.aic == pytest.approx(2 * model.parameters - 2 * model.loglik)

    table = printed_table(*arguments)[0]
    assert list(table)[:7] == ["part", "term", "estimate", "se", "lower95", "upper95", "p_value"]
    found = table[table.term == recorded.term].iloc[0]
    assert found.estimate == pytest.approx(recorded.estimate, abs=0.01 * recorded.se)
    # glmmTMB's errors come from the curvature in all parameters. nlme's, like ours, do not.
    assert recorded.program == "glmmTMB" or found.se == pytest.approx(recorded.se, rel=0.002)
