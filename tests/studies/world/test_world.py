"""The studies of dataset `world`, on simulated stocks whose truth is known."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from helpers import one_stock

from gadid.core.random_streams import red_noise
from gadid.models.learned_priors import priors_of
from gadid.studies.world import priors, screening, warming


def simulated(gradient, shock_sds=(0.4, 0.4), years=40):
    """Eight species in two families, of four stocks that span 6 °C."""
    rng, tables = np.random.default_rng(0), []
    for number in range(32):
        above_c, family = 2.0 * (number % 4) - 3, number // 16
        weather = rng.normal(0, 1, years)
        logs = shock_sds[family] * red_noise(rng, years, 0.5) + gradient * above_c * weather
        about = {
            "stock": f"s{number:02}",
            "name": "",
            "species": f"sp{number // 4}",
            "region": number % 7,
        }
        about |= {"order": "o", "family": f"f{family}", "year_class": range(years)}
        values = {
            "ssb_t": np.exp(0.5 * red_noise(rng, years, 0.8)),
            "recruits_thousands": np.exp(logs),
        }
        tables.append(
            pd.DataFrame(about | values | {"temperature_c": 10 + number // 4 + above_c + weather})
        )
    return pd.concat(tables, ignore_index=True)


def test_priors_find_what_sets_a_family_apart_and_shrink_what_does_not(monkeypatch):
    monkeypatch.setattr(priors, "ROUNDS", 3)
    table = priors.shipped_table(simulated(0, shock_sds=(0.25, 0.8)), seed=0)
    quiet, loud = (priors_of(table, family).of for family in ("f0", "f1"))
    assert loud["log_shock_sd"].mean - quiet["log_shock_sd"].mean == pytest.approx(
        np.log(3.2), abs=0.3
    )
    assert np.exp(loud["curve_log_sigma"].mean) == pytest.approx(0.8, rel=0.2)
    assert loud["curve_log_sigma"].sd < priors_of(table).of["curve_log_sigma"].sd
    assert np.tanh(loud["curve_atanh_phi"].mean) == pytest.approx(0.5, abs=0.12)
    assert abs(loud["temperature_slope"].mean - quiet["temperature_slope"].mean) < 0.03


@pytest.mark.parametrize("gradient", [0, -0.05])
def test_a_gradient_is_found_where_there_is_one_and_shifted_series_have_none(gradient, monkeypatch):
    monkeypatch.setattr(warming, "SHIFTS", [0.3, 0.5, 0.7])
    monkeypatch.setattr(warming, "NULL_SETS", 19)
    slopes = warming.shifted_slopes(simulated(gradient))
    null = warming.null_table(slopes, 0)
    assert null.gradient[0] == pytest.approx(gradient, abs=2.5 * null.gradient_error[0])
    assert null.gradient_error[0] < 0.01 and null.gradient[1:].abs().max() < 0.025
    fit = xr.DataTree.from_dict(
        {"posterior": xr.Dataset({"gradient": (("chain", "draw"), [[0.0]])})}
    )
    fit.attrs["format_version"] = 1
    table = warming.gradient_table(null, fit, warming.without_each_region(slopes))
    found = table.set_index(["quantity", "method"]).loc["gradient"]
    # These regions share nothing, so the jackknife should agree with the model.
    widths = found.upper - found.lower
    assert 0.4 < widths[warming.JACKKNIFE] / widths["mixed"] < 2.5
    assert (found.upper[warming.JACKKNIFE] < 0) == (gradient < 0)


def test_a_series_forced_onto_a_curve_is_screened_in_whole_or_in_part():
    sound = one_stock().assign(species="x", name="x", spr0_kg=1, temperature_c=5, habitat_km2=1)
    forced = sound.assign(recruits_thousands=one_stock(sigma=0.03).recruits_thousands)
    early = sound.assign(
        recruits_thousands=sound.recruits_thousands.mask(sound.year_class < 1977, sound.ssb_t**0.3)
    )
    rows = pd.concat(
        [sound, forced, early], keys=["sound", "forced", "early"], names=["stock", None]
    )
    rows = rows.reset_index("stock").reset_index(drop=True)
    screened = screening.screened_table(rows)
    assert screened.reason.tolist() == [
        "its recruits lie on a curve in 1970-1976",
        "its recruits lie within 3% of a curve",
    ]
    assert set(screening.world_panel(rows, screened).stock) == {"sound"}
