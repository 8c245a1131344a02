"""The kinds of table in tests/cases whose right result needs a run, or a stored fit."""

import re
import shutil

import numpy as np
import pandas as pd
import pytest
from helpers import CASES, gadid, printed_table

from gadid import GadidError, api
from gadid.forecast.outlook import next_years_table
from gadid.models.bayes.hierarchy import fit_bayesian
from gadid.models.description import Model
from gadid.panel.user_stocks import own_panel, pooled_rows, read_own, survey
from gadid.runner.plan import plan_species
from gadid.studies.species.parameters import parameter_table


def as_a_run_would(name, config):
    """The plan, the notices and the Bayesian fit."""
    rows, notices = read_own(CASES / name)
    own = own_panel(rows, notices)
    has = survey(rows, own.panel, [])["stocks"]
    plan = plan_species(config | {"data": name}, "stocks", has)
    panel = pooled_rows(own.panel, has.temperature)
    sampler = config["sampler"] | {"attempts": config["sampler"]["attempts"][:1]}
    fit = fit_bayesian(panel, plan.final_model, "stocks/final", config["priors"], sampler, 1)
    return plan, own.notices, fit


@pytest.fixture(scope="module")
def known_later(config):
    return as_a_run_would("03_known_later_ssb.csv", config)[2]


def test_03a_both_forecasts_use_the_later_ssb_and_temperature(known_later):
    rows, _ = read_own(CASES / "03_known_later_ssb.csv")
    table = next_years_table(rows, 3, fit=known_later).query("stock == 'Bank 4/5 north'")
    np.testing.assert_allclose(table[["ssb_t", "temperature_c"]], [[4000, 6]] * 6)
    assert table.ssb_known.all()
    np.testing.assert_allclose(table.query("basis == 'stored fit'").mean_thousands, 5050, rtol=0.1)
    assert "better forecast" in api.recruitment(known_later).attrs["notice"]


def test_03b_an_interval_does_not_depend_on_what_else_is_asked(known_later):
    one = api.recruitment(known_later, 1, "Bank 4/5 north")
    among = api.recruitment(known_later, 3).query("stock == 'Bank 4/5 north'")[:1]
    pd.testing.assert_frame_equal(among.reset_index(drop=True), one)


def test_03c_no_optimum_is_stated_where_there_is_no_effect(known_later):
    assert "optimum_c" not in set(parameter_table(known_later).parameter)


def test_09_s_msy_beyond_the_data_is_flagged_and_a_constant_is_not_tested(config):
    plan, notices, fit = as_a_run_would("09_no_density_dependence.csv", config)
    assert not any(Model(**terms).uses_temperature for terms in plan.mixed.values())
    assert any("temperature is not tested, because it is constant" in line for line in notices)
    points = api.reference_points(fit).set_index("stock").loc["101"]
    assert points.s_msy_t > 17_650
    assert points.extrapolated and points.beyond_ssb


def test_20_stocks_on_a_curve_are_named_and_kept_from_the_sampler(config, tmp_path):
    table = pd.read_csv(CASES / "20_recruits_exactly_on_curve.csv")
    another = table[table.stock == "oneway"].assign(stock="other")
    pd.concat([table, another]).to_csv(tmp_path / "five.csv")
    _, notices, fit = as_a_run_would(tmp_path / "five.csv", config)
    assert sum("lie exactly on a curve" in line for line in notices) == 2
    assert list(fit["posterior"]["stock"]) == ["oneway", "other", "spike"]


def test_21_a_prediction_beyond_the_data_is_flagged_and_an_impossible_one_refused(config):
    fit = as_a_run_would("21_predict_beyond_data.csv", config)[2]
    assert not api.recruitment(fit).extrapolated.any()
    for beyond in ({"temperature_c": 4}, {"ssb_t": 1}, {"ssb_t": 1e7}):
        assert api.recruitment(fit, **beyond).extrapolated.all()
    for impossible in ("temperature_c", "ssb_t"):
        for value in (np.nan, np.inf, -50):
            with pytest.raises(GadidError, match="Give it in"):
                api.recruitment(fit, **{impossible: value})
    with pytest.raises(GadidError, match="warming"):
        api.reference_points(fit, np.nan)


@pytest.fixture(scope="module")
def second_run(tmp_path_factory):
    """Case 08, whose second table is that of case 07."""
    folder = tmp_path_factory.mktemp("two_tables")
    for name in ("08_first", "08_second"):
        shutil.copytree(CASES / name, folder / name)
    earlier = ["stocks/tables/parameters.csv", "stocks/tables/curves.csv"]
    first = gadid(
        folder,
        "run",
        *(f"results/stocks/{name}" for name in earlier),
        "--data",
        "08_first/stocks.csv",
    )
    assert "median and 95% interval" in first
    assert list(folder.rglob("*.nc"))
    (folder / "results/stocks/stocks/tables/mine.csv").write_text("my,own\n")
    return folder, gadid(folder, "run", "--data", "08_second/stocks.csv")


def test_08_nothing_of_an_earlier_table_is_printed_or_kept(second_run):
    folder, printed = second_run
    assert "median and 95% interval" not in printed
    assert not [*folder.rglob("*.nc"), *folder.glob("results/**/parameters.csv")]
    assert (folder / "results/stocks/stocks/tables/mine.csv").read_text() == "my,own\n"


def test_07_the_printed_equations_give_the_fitted_recruits(second_run):
    report = (second_run[0] / "results/stocks/report.html").read_text()
    assert report.index(">Curves</h3>") < report.index("Studies</h2>")
    text = re.sub(r"<[^>]+>", "", report)
    assert "Ricker: log(R·SPR/S) = α − S/β" in text
    alpha, beta, spr = (
        float(number.replace(",", ""))
        for number in re.search(
            r"Alpha is ([\d.]+) .*? beta ([\d,]+) t.*SPR is\s+(\d+) kg", text, re.DOTALL
        ).groups()
    )
    assert 30_000 * np.exp(alpha - 30_000 / beta) / spr == pytest.approx(48_718, rel=0.005)


def test_07_one_stock_gets_a_forecast_and_an_unsupported_target_a_sentence(second_run):
    folder = second_run[0]
    outlook = pd.read_csv(folder / "results/stocks/forecast/tables/next_years.csv")
    assert outlook.year_class.tolist() == [2009, 2010, 2011]
    issued = printed_table("forecast", CASES / "08_second/stocks.csv")[0]
    np.testing.assert_allclose(outlook.median_thousands, issued.median_thousands)
    printed = gadid(folder, "run", "barents", "--data", "08_second/stocks.csv", fails=True)
    assert "'barents' is misspelt, or is a target that these data cannot support" in printed
    assert "Exception" not in printed


def test_the_run_and_the_command_give_the_same_curves(second_run):
    built = pd.read_csv(second_run[0] / "results/stocks/stocks/tables/curves.csv")
    pd.testing.assert_frame_equal(built, printed_table("fit", CASES / "08_second/stocks.csv")[0])
    assert (second_run[0] / "results/stocks/stocks/figures/stock_stocks.png").exists()
