"""A live series takes the place of a frozen one only if it is plainly the same stock."""

import numpy as np
import pandas as pd
import pytest

from gadid.panel.series import LIVE, tidy_series

SSB, RECRUITS, OTHER = np.random.default_rng(0).lognormal(0, 0.5, (3, 35))
WHOLE = pd.DataFrame({"year": range(1970, 2005), "ssb": SSB, "recruits": RECRUITS})
FROZEN = WHOLE[:30]


def judged(config, series, **attrs):
    stock = config["stocks"][0] | LIVE | {"source": "frozen", "spr0_kg": 1}
    series = series.copy()
    series.attrs = attrs
    found = tidy_series([stock], lambda _: FROZEN, None, 2005, {stock["stock"]: series}, {})
    rows = found.rows.dropna(subset="recruits_thousands")
    assert np.ptp(np.log(rows.recruits_thousands / RECRUITS[rows.year_class - 1970])) < 1e-9
    return found.spr.source.item(), " ".join(found.notices)


def thousandfold_from(year):
    return WHOLE.assign(recruits=RECRUITS * np.where(WHOLE.year < year, 1, 1000))


@pytest.mark.parametrize(
    ("series", "attrs", "caution"),
    [
        (WHOLE, {"is_assumed": True}, ""),
        (WHOLE.assign(recruits=WHOLE.recruits.shift(-2)), {"other_shift": 2}, "lacks 2"),
        (WHOLE.assign(recruits=RECRUITS * 22), {}, "recruitment is 22 times the frozen one"),
        (WHOLE[8:], {}, "lacks 8 frozen year classes, from 1970"),
        (WHOLE, {"component": "North"}, "one component 'North'"),
    ],
)
def test_the_same_stock_is_taken_with_word_of_what_differs(config, series, attrs, caution):
    source, said = judged(config, series, **attrs)
    assert source == "live" and caution in said and bool(said) == bool(caution)


@pytest.mark.parametrize(
    ("series", "attrs", "reason"),
    [
        (WHOLE.assign(recruits=RECRUITS * 22), {"is_assumed": True}, "22 times"),
        (WHOLE.assign(ssb=SSB / 1000), {}, "SSB is 0.001 times"),
        (WHOLE[:25], {}, "to year class 1999, and the live one only to 1994"),
        (WHOLE[22:], {}, "30 year classes, and the live one only 13"),
        (WHOLE.assign(recruits=WHOLE.recruits.shift(-1)), {"other_shift": 2}, "shift of +1"),
        (WHOLE.assign(ssb=np.roll(SSB, 3)), {}, "changes in SSB correlate"),
        (WHOLE.assign(ssb=OTHER), {}, "may be another stock"),
        (thousandfold_from(1998), {}, "recruitment of 1998 is 1,000 times"),
        (thousandfold_from(2002), {}, "recruitment of 2002 is"),
    ],
)
def test_any_other_is_refused_with_its_reason(config, series, attrs, reason):
    source, said = judged(config, series, **attrs)
    assert source == "frozen" and reason in said
