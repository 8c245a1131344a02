"""The workflow's jobs, one a stock, give what one call on the whole file gives."""

import io

import pandas as pd
import pytest
from stocks_at_age import QUICK, advised, at_age

from gadid.advice.analysis import AdviceTables
from gadid.advice.by_stock import stock_parts
from gadid.advice.groundwork import Groundwork
from gadid.advice.official import plain_points
from gadid.advice.settings import AdviceSettings
from gadid.advice.stock_tables import gather
from gadid.core.errors import GadidError
from gadid.intake.at_age.reading import read_stocks_at_age
from gadid.intake.options import ReadOptions

TABLES = ["reference_points", "b_lim", "effects", "path", "history", "profile", "warmed_curves"]
SETTINGS = AdviceSettings.of(QUICK | {"warming": 1, "f_grid": "0:1.6:0.4"})


@pytest.fixture(scope="module")
def rows():
    tables = {f"warm {seed}": at_age(seed=seed, slope=-0.4) for seed in range(3)}
    tables |= {"plain": at_age(), "short": at_age(years=7)}
    table = pd.concat(table.assign(stock=name, species="cod") for name, table in tables.items())
    return read_stocks_at_age(table, ReadOptions()).rows


def stored(table):
    return pd.read_parquet(io.BytesIO(table.to_parquet(index=False)))


def test_each_stock_alone_keeps_its_pooled_effect_and_one_left_out_adds_nothing(rows):
    whole, shared = AdviceTables(rows, SETTINGS), Groundwork.of(rows, SETTINGS)
    passed_on = stored(shared.rows), stored(shared.slopes)
    parts = {
        name: stock_parts(Groundwork.of_stock(name, *passed_on, SETTINGS), TABLES)
        for name in ["warm 2", "short", "plain", "warm 0", "warm 1"]
    }
    assert whole.effects.source.tolist() == ["pooled"] * 3
    assert all(table.empty for table in parts["short"].values())
    assert [told.stock for told in shared.notices if told.code == "stock_left_out"] == ["short"]
    for name in TABLES:
        found = gather(stored(own[name]) for own in parts.values())
        pd.testing.assert_frame_equal(found, getattr(whole, name), check_dtype=False)


def test_the_two_plain_runs_share_their_work_and_are_still_two_fresh_runs(rows):
    own = rows[rows.stock == "plain"]
    (stock,) = Groundwork.of(own, AdviceSettings.of(QUICK)).stocks
    official = pd.DataFrame({"stock": ["plain"], "point": "b_lim_t", "ices": 60_000.0})
    found = plain_points(stock, official, AdviceSettings.of(QUICK)).drop(columns="run")
    fresh = [
        AdviceTables(own, AdviceSettings.of(QUICK | {"b_lim": b_lim})).reference_points
        for b_lim in (None, 60_000)
    ]
    assert found.f_lim.nunique() == 2
    pd.testing.assert_frame_equal(found, pd.concat(fresh, ignore_index=True))
    assert plain_points(stock, official.assign(stock="other"), SETTINGS).empty


def test_a_warning_has_a_code_and_its_stock_and_names_each_warming_once():
    advice = advised(at_age(slope=-0.4).assign(stock="a; b"), warming=[2, 3], f_grid="0:1.6:0.4")
    (told,) = (warning for warning in advice.warnings if warning.code == "beyond_temperature")
    assert told == "Warning: a; b at +2, +3 °C: no fitted year class met this temperature."
    assert told.stock == "a; b"


@pytest.mark.parametrize("curve", ["ricker", "hockey_stick"])
def test_a_stock_that_outgrows_the_arithmetic_gets_a_sentence(rows, curve):
    settings = AdviceSettings(
        (curve,),
        fbar=(3, 5),
        draws=100,
        effect=(9.0, 3.0),
        warming_c=(10.0,),
        f_grid=SETTINGS.f_grid,
    )
    with pytest.raises(GadidError, match="plain: the simulated stock grows too large"):
        _ = AdviceTables(rows[rows.stock == "plain"], settings).reference_points
