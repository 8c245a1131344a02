import numpy as np
import pandas as pd
import pytest

from gadid.panel.assembly import pair_year_classes, split_usable
from gadid.panel.spr import spawners_per_recruit


def test_the_shift_moves_recruits_only_and_every_dropped_row_has_a_reason(config):
    stock = config["stocks"][0] | {"year_shift": -1, "first_year": 2000, "recruit_unit": "millions"}
    series = pd.DataFrame(
        {"year": range(2000, 2004), "ssb": [1, 2, 3, 4], "recruits": [5, 6, 0, 8]}
    )
    rows = pair_year_classes(series, stock, 1).assign(temperature_c=5.0, habitat_km2=1.0)
    panel, dropped = split_usable(rows)
    kept = panel[["year_class", "ssb_t", "recruits_thousands"]]
    assert kept.to_numpy().tolist() == [[2000, 1, 6000], [2002, 3, 8000]]
    assert dict(zip(dropped.year_class, dropped.reason, strict=True)) == {
        1999: "outside the stock's years",
        2001: "zero recruits",
        2003: "no recruits",
    }


def test_spr_matches_the_geometric_series():
    maturity = np.array([0, 0, 1, 1, 1.0])
    found = spawners_per_recruit(np.full(5, 3.0), maturity, np.full(5, 0.2))
    assert found == pytest.approx(3 * np.exp(-0.4) / (1 - np.exp(-0.2)))
