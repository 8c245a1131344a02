import numpy as np
import pandas as pd
import pytest
from helpers import ROOT

from gadid.core.csv_files import read_csv
from gadid.core.errors import GadidError
from gadid.core.estimates import Finding, findings_table
from gadid.figures import overview
from gadid.report.scorecard import PASSED, STATED, replication_table, verdict

NONE = np.nan
CLAIMS = read_csv(ROOT / "resources/published/claims.csv")


def scored(study, found):
    return replication_table(CLAIMS, [findings_table(found)], [study]).set_index("id")


@pytest.mark.parametrize(
    ("rule", "threshold", "published", "found", "expected"),
    [
        ("above", 0, NONE, (1, 0.5, 2), "reproduced"),
        ("above", 0, NONE, (1, -0.5, 2), "not reproduced"),
        ("above", 0, NONE, (-0.1, -0.5, 2), "not reproduced"),
        ("below", 0.05, NONE, (0.01, NONE, NONE), "reproduced"),
        ("below", 0.05, NONE, (0.06, NONE, NONE), "not reproduced"),
        ("spans", 0, 0, (1, -1, 2), "reproduced"),
        ("spans", 0, 0, (1, 0.5, 2), "not reproduced"),
        ("within", 0.5, 0, (0.1, -0.2, 0.4), "reproduced"),
        ("within", 0.5, 0, (0.1, -0.6, 0.8), "not testable"),
        ("within", 0.5, 0, (0.6, 0.2, 0.8), "not reproduced"),
        ("near", 1, 5, (4.2, 4.1, 4.3), "reproduced"),
        ("near", 1, 5, (2, 1, 6, 0), "partly"),
        ("near", 1, 5, (5, -1, 11, 0), "not reproduced"),
        ("near", 1, 5, (4.2, NONE, NONE, 4), "not reproduced"),
        ("near", 1, 5, (3.5, 3, 4), "not reproduced"),
        ("near", 1, 5, (3.5, NONE, NONE), "not reproduced"),
        ("near", 1, 5, (NONE, NONE, NONE), "not testable"),
        ("occurs", NONE, NONE, (1, NONE, NONE), "reproduced"),
        ("occurs", NONE, NONE, (0, NONE, NONE), "not reproduced"),
        ("none", NONE, 5, (5, NONE, NONE), "not testable"),
    ],
)
def test_verdicts(rule, threshold, published, found, expected):
    assert verdict(rule, threshold, published, *found) == expected


@pytest.mark.parametrize("needs", ["needs", "robust_needs"])
def test_each_claim_has_an_id_and_rests_only_on_one_of_its_own_study(needs):
    assert CLAIMS.id.is_unique
    resting = CLAIMS.dropna(subset=needs)
    assert resting[needs].map(CLAIMS.set_index("id").study).equals(resting.study)


def test_each_claim_cites_its_paper_and_declares_a_cause():
    assert CLAIMS[["section", "quotation"]].notna().all(axis=None)
    tested = CLAIMS[CLAIMS.rule != "none"]
    assert tested[["reads", "like_paper", "cause_if_missed", "why"]].notna().all(axis=None)


def stricter_rules_alone():
    stated = {f"robust_{name}": name for name in STATED}
    claims = CLAIMS.drop(columns=[*STATED, "reads"]).rename(columns=stated)
    return claims.assign(rule=claims.rule.fillna("none"))


@pytest.mark.parametrize("study", CLAIMS.study.unique())
@pytest.mark.parametrize("lean", [-1, 0, 1])
@pytest.mark.parametrize("claims", [CLAIMS, stricter_rules_alone()], ids=["verdict", "robust"])
def test_no_claim_passes_on_results_that_show_nothing(claims, study, lean):
    """Each estimate is at or beside its value under no effect, which its wide interval holds.

    A rule that reads no interval cannot know the noise, so its estimate only just leans.
    """
    own = claims[claims.study == study].dropna(subset="key")
    found = {}
    for claim, null in zip(own.itertuples(), own.if_no_effect.fillna(1), strict=True):
        step = 0.02 if getattr(claim, "reads", "") == "estimate" else 0.6
        found[claim.key] = Finding(null + step * lean, null - 1, null + 1)
    table = replication_table(claims, [findings_table(found)], [study])
    assert table.estimate.notna().sum() == len(own)
    assert not table.verdict.isin(PASSED).any()
    assert (table.reason.str.len() > 0).all()


@pytest.mark.parametrize(("curvature", "expected"), [(9, "reproduced"), (1, "not testable")])
def test_the_place_of_a_peak_counts_only_where_the_curve_bends(curvature, expected):
    found = {
        "optimum_c": Finding(5, 4, 6),
        "mean_curve_peaks": 1,
        "ratio:MR3.HQ.TAQ/MR3.HQ": 20,
        "ratio:MR3.HQ.TAQ/MR3.HQ.TAL": curvature,
    }
    assert scored("cod", found).verdict["cod-15"] == expected


def test_mean_curves_that_cross_by_chance_are_not_reproduced():
    found = {"mean_curves_cross:had-scow/codvia": 1}
    for lower, expected in [(0.7, "reproduced"), (0.2, "not testable")]:
        slopes = {"first_slope_higher_share": Finding(0.8, lower, 1)}
        assert scored("comparison", found | slopes).verdict["comparison-08"] == expected


@pytest.mark.parametrize(
    ("dic", "p_surrogate", "expected"),
    [
        (Finding(-9, -15, -3), 0.01, ("reproduced", "yes")),
        (Finding(-9, -20, 2), 0.01, ("reproduced", "no")),
        (Finding(-9, -15, -3), 0.2, ("reproduced", "no")),
        (Finding(-9, -15, -3), NONE, ("reproduced", "untested")),
        (Finding(-1, -9, 7), 0.01, ("not reproduced", "no")),
        (Finding(NONE), 0.01, ("not testable", "untested")),
    ],
)
def test_a_plain_dic_gives_the_verdict_and_more_is_asked_of_robust(dic, p_surrogate, expected):
    found = {"dic:BR3.HQ.TAQ/BR3.HQ": dic, "p_surrogate:MR3.HQ.TAQ": p_surrogate}
    claim = scored("cod", found).loc["cod-12"]
    assert (claim.verdict, claim.robust) == expected


@pytest.mark.parametrize(
    ("claim", "found", "cause"),
    [
        ("cod-20", Finding(1, 0.5, 2), ""),
        ("cod-20", Finding(NONE), ""),
        ("cod-20", Finding(-1, -2, -0.1), "contradicted"),
        ("cod-20", Finding(-1, -2, 0.1), "power"),
        ("cod-21", Finding(0.1, 0.05, 0.2), "data"),
        ("cod-21", Finding(0.2, 0.05, 0.6), "power"),
        ("cod-14", Finding(-9, -12, -6), "method"),
        ("cod-05", Finding(1), "data"),
    ],
)
def test_the_cause_of_a_miss(claim, found, cause):
    key = CLAIMS.set_index("id").key[claim]
    assert scored("cod", {key: found}).cause[claim] == cause


def test_a_table_of_claims_with_one_rule_each_is_still_scored():
    claims = pd.DataFrame(
        {"study": "s", "claim": ["a", "b"], "key": ["a", "b"], "rule": "above", "threshold": 0}
    ).assign(published=NONE, quantity="slope")
    found = findings_table({"a": Finding(2, 1, 3), "b": Finding(2, -1, 3)})
    table = replication_table(claims, [found.drop(columns="mc_error")], ["s"])
    assert table.verdict.tolist() == ["reproduced", "not reproduced"]
    assert table.robust.tolist() == ["untested", "untested"]


def test_a_misspelt_choice_is_refused():
    with pytest.raises(GadidError, match="reads cannot be 'point'"):
        replication_table(CLAIMS.assign(reads="point"), [findings_table({})], ["cod"])


def test_the_figure_splits_claims_by_robustness_and_cause():
    rows = [("reproduced", "yes", NONE)] * 2 + [("reproduced", "no", NONE)]
    rows += [("partly", "no", "power"), ("not reproduced", "no", "power")]
    rows += [("not reproduced", "no", "data"), ("not testable", "untested", NONE)]
    claims = pd.DataFrame(rows, columns=["verdict", "robust", "cause"])
    (ax,) = overview.scorecard(claims.assign(study="cod", contradicted=True)).axes
    assert {bars.get_label(): bars[0].get_width() for bars in ax.containers} == {
        "Reproduced, and robust": 2,
        "Reproduced, but not robust": 1,
        "Missed: too little power": 2,
        "Missed: other data": 1,
        "Not testable": 1,
    }


@pytest.mark.parametrize(("upper", "is_contradicted"), [(-0.1, True), (0.1, False)])
def test_only_an_interval_that_rules_a_claim_out_contradicts_it(upper, is_contradicted):
    claim = scored("haddock", {"beta_mean_linear": Finding(-1, -2, upper)}).loc["haddock-05"]
    assert (claim.verdict, claim.contradicted) == ("not reproduced", is_contradicted)


@pytest.mark.parametrize(("lower", "could_flip"), [(0.3, False), (0.05, True), (-0.05, True)])
def test_a_verdict_within_monte_carlo_error_of_another_is_marked(lower, could_flip):
    table = scored("haddock", {"beta_mean_linear": Finding(1, lower, 2, mc_error=0.05)})
    assert table.index[table.could_flip].tolist() == ["haddock-05"] * could_flip


def test_the_scorecard_takes_each_study_s_own_findings():
    found = [findings_table({"beta_mean_linear": value}) for value in (1.0, -1.0)]
    table = replication_table(CLAIMS, found, ["cod", "haddock"])
    tested = table[table.verdict != "not testable"]
    expected = pd.DataFrame(
        {"id": ["cod-20", "haddock-05"], "verdict": ["reproduced", "not reproduced"]}
    )
    assert tested[["id", "verdict"]].to_numpy().tolist() == expected.to_numpy().tolist()
