"""The comparison with official values, where those are known to be ours or to differ."""

import pandas as pd
from stocks_at_age import QUICK, advised, at_age

from gadid.advice.official import findings
from gadid.compat.official_points import beside_official
from gadid.intake.at_age.reading import read_stocks_at_age
from gadid.intake.options import ReadOptions


def test_each_difference_is_put_down_to_its_cause():
    table = at_age("hockey_stick")
    advice = advised(table, b_lim=60_000)
    theirs = advice.reference_points.iloc[0]
    values = {"b_lim_t": 60_000, "f_p05": theirs.f_p05, "f_01": theirs.f_01, "f_lim": 9}
    official = pd.DataFrame({"stock": "stock", "point": list(values), "ices": values.values()})
    found = beside_official(read_stocks_at_age(table, ReadOptions()).rows, official, QUICK)
    causes = ["the choice of B_lim", "the choice of B_lim", "close", "other settings"]
    assert found.difference.tolist() == causes
    counts = findings(advice.reference_points, advice.effects, found).set_index("key").estimate
    assert counts[["official:f_p05", "close:f_p05", "close_at_ices_b_lim:f_p05"]].tolist() == [
        1,
        0,
        1,
    ]
