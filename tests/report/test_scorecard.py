import numpy as np
import pandas as pd
import pytest
from helpers import ROOT

from gadid.core.csv_files import read_csv
from gadid.core.estimates import Finding, findings_table
from gadid.report.scorecard import PASSED, replication_table, verdict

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
        ("none", NONE, 5, (5, NONE, NONE), "not testable"),
    ],
)
def test_verdicts(rule, threshold, published, found, expected):
    assert verdict(rule, threshold, published, *found) == expected


def test_each_claim_has_an_id_and_rests_only_on_one_of_its_own_study():
    assert CLAIMS.id.is_unique
    resting = CLAIMS.dropna(subset="needs")
    assert resting.needs.map(CLAIMS.set_index("id").study).equals(resting.study)


@pytest.mark.parametrize("study", CLAIMS.study.unique())
@pytest.mark.parametrize("lean", [-1, 0, 1])
def test_no_claim_passes_on_results_that_show_nothing(study, lean):
    """Each estimate is at or beside its value under no effect, which its wide interval holds."""
    own = CLAIMS[CLAIMS.study == study].dropna(subset="key")
    found = {
        claim.key: Finding(null + 0.6 * lean, null - 1, null + 1)
        for claim, null in zip(own.itertuples(), own.if_no_effect.fillna(1), strict=True)
    }
    assert not scored(study, found).verdict.isin(PASSED).any()


def test_the_place_of_a_peak_counts_only_where_there_is_one():
    found = {"optimum_c": Finding(5, 4, 6), "ratio:MR3.HQ.TAQ/MR3.HQ": 20}
    for chance, expected in [(0.99, "reproduced"), (0.9, "not testable")]:
        table = scored("cod", found | {"probability_of_dome_ar1": chance})
        assert table.verdict["cod-15"] == expected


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
