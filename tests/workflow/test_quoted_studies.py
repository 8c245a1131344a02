"""Every result that the pages on eggs, the Barents Sea and plankton quote is that of its table.

The pages keep their figures under "Findings", and a number there that no statement covers fails.

Unchecked: the results of `barents_sensitivity` and `barents_recovery`, which CI does not build.
barents.md therefore quotes none, and gives only their rough running time.
"""

import pandas as pd
import pytest
from helpers import ROOT
from quoted import Quote, cells, check_section

pytestmark = pytest.mark.built
PAPER = ROOT / "results/paper"
BOUNDS = ["estimate", "lower", "upper"]


def read(study, name):
    return pd.read_csv(PAPER / study / f"tables/{name}.csv")


def eggs():
    variants = read("eggs", "assumptions").set_index("variant")
    solved = [f"solved with largest_egg_pes = {pes}" for pes in (0.2, 0.1)]
    shown = variants.loc[["as configured", *solved, "Icelandic growth, 60-117 cm"]]
    yield Quote("| Solved at 0.2 | Solved at 0.1 |")
    for label, column in {
        "Length at age 4, cm |": "age_4_cm",
        "Length at age 14, cm |": "age_14_cm",
        "Constant of equation 12 | 0.59": "constant_scale",
        "Constant of equation 13 | 0.94": "quality_scale",
        "Season, days | About 60": "season_days",
        "Fall from Z = 0.2 to 0.6, % | 68": "fall_percent",
        "The same with constant egg survival, % |": "fall_percent_constant",
        "Good condition over poor | 2": "good_over_poor",
    }.items():
        yield cells(label, shown[column])
    for k in (0.05, 0.2):
        fall = variants.fall_percent[f"solved with k = {k}"]
        yield Quote("from 0.05 to 0.2, the fall stays at {}%", [fall])
    yield Quote("a length at age 4 that is too large")

    production = read("eggs", "production").query("egg_survival == 'quality' and z in (.2, .6, 1)")
    wide = production.pivot(index=["condition", "z"], columns="window", values="potential_recruits")
    best = wide.drop(columns="total").idxmax(axis=1) == "middle"
    yield Quote("best in {} of the {} scenarios of the paper's Figure 6", [best.sum(), len(best)])
    second = wide.loc["average"].eval("middle > early > late")
    yield Quote("second in {} of its {} populations", [second.sum(), len(second)])
    ratio = wide.early / wide.late
    yield Quote("is {} at Z = 0.2, {} at Z = 0.6 and {} at Z = 1.0", ratio["good"] / ratio["poor"])

    viable = read("eggs", "predictors").query("predictor == 'viable_eggs'").set_index("lengths")
    implied, measured = (
        viable.loc[lengths, ["n", "gain", "gain_lower", "gain_upper"]].tolist()
        for lengths in ("implied by weight", "measured")
    )
    yield Quote("Northeast Arctic cod ({} year classes)", implied[:1])
    yield Quote("AIC is {}, with a 95% block-bootstrap interval of {} to {}", implied[1:])
    yield Quote("measured lengths ({} year classes) it is {} ({} to {})", measured)


def barents():
    found = read("barents", "findings").set_index("key")
    yield Quote("for {}-{}. Brackets hold 95%", found.estimate[["first_year", "last_year"]])
    for label, keys in {
        "Effect of 1 °C on the log 0-group": ["cod_temperature", "haddock_temperature"],
        "Predation at age 0, per million t of cod |": ["haddock_predation:0"],
        "Predation at age 1 |": ["haddock_predation:1"],
        "Mean SSB with cod's F × 1.1, relative": [
            "inside_cod_ssb_ratio",
            "inside_haddock_ssb_ratio",
        ],
    }.items():
        rows = found.loc[keys]
        words = f"| {label} |" + " {} ({} to {}) |" * len(keys)
        yield Quote(words, rows[BOUNDS].to_numpy().ravel(), 2 * rows.mc_error.max())
    unknown = read("barents", "priors").query("status == 'mostly prior'")
    yield Quote("little about predation at ages {} and {}", unknown.age)

    percent = (
        100
        * read("barents", "response")
        .query("species == 'cod'")
        .set_index("multiplier")[["extrapolated_share", "below_share", "above_share"]]
    )
    one_year = 100 / 33
    yield Quote("Only multipliers near 1")
    outside = percent.extrapolated_share[[1.1, 0.9]]
    yield Quote("in {}% of years at 1.1 and {}% at 0.9", outside, one_year)
    beyond = percent.below_share[1.5], percent.above_share[0.5]
    yield Quote("in {}% of years at 1.5, and above it in {}% at 0.5", beyond, one_year)
    yield Quote(
        "2017 ICES assessments at {} for cod and {} for haddock, with median ratios of {} and {}",
        found.estimate[["cod_correlation", "haddock_correlation"]].tolist()
        + found.estimate[["cod_median_ratio", "haddock_median_ratio"]].tolist(),
        0.01,
    )

    gams = read("barents", "gams").query("covariate == 'temperature'")
    yield cells("Haddock age", gams.age)
    yield cells("Temperature, gadid", gams.deviance_percent, 1)
    yield cells("Temperature, published", gams.published_percent)


def plankton():
    found = read("plankton", "findings").set_index("key")
    yield Quote("on the {} year classes", [found.estimate["years"]])
    aic = read("plankton", "model_selection").set_index("model").aic
    for model, words in {
        "1": "| 1: plankton and temperature | 62.3 | {} |",
        "2": "| 2: plankton | 64.6 | {}, with c at its bound |",
        "3": "| 3: Ricker | 80.4 | {} |",
        "4": "| 4: Beverton-Holt | 80.6 | {} |",
        "ricker_temperature": "| Ricker with temperature | | {} |",
        "beverton_holt_temperature": "| Beverton-Holt with temperature | | {} |",
    }.items():
        yield Quote(words, [aic[model]])
    yield Quote("does as well as model 1")
    yield Quote("In model 1, warm years")
    yield Quote("a1 is {}, with a 95% profile interval of {} to {}", found.loc["a1", BOUNDS])


@pytest.mark.parametrize("quotes", [eggs, barents, plankton])
def test_every_figure_under_findings_is_that_of_its_table(quotes):
    check_section(f"docs/studies/{quotes.__name__}.md", "Findings", quotes())


def test_the_results_that_the_pages_give_in_words_hold():
    assert read("eggs", "assumptions").good_over_poor.between(1.8, 2.3).all()
    viable = read("eggs", "predictors").query("predictor == 'viable_eggs'")
    assert (viable.gain_lower < 0).all()

    stand_in = read("barents", "gams").query("covariate == 'cod_density'").set_index("age")
    assert stand_in.deviance_percent.idxmax() <= 1
    assert stand_in.published_percent.idxmin() == 0
    findings = read("barents", "findings").set_index("key").estimate
    assert findings.filter(like="_cod_density").isna().all()

    found = read("plankton", "findings").set_index("key").estimate
    assert found["same_ranking"] == 1
    assert found["gain_from_plankton"] < 2
    assert read("plankton", "model_selection").set_index("model").at_bound["2"] == "c"
