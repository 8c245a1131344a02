"""Every result that the README and the page on cod and haddock quote is that of its table.

Unchecked: the table of target `calibration`, which CI does not build.
"""

import pandas as pd
import pytest
from helpers import ROOT
from quoted import Quote, check_section

pytestmark = pytest.mark.built
# Another run of a sampler, or another optimiser's last steps, may move a figure by this much.
SAMPLED, FITTED, RANKED = 0.04, 0.005, 0.004


def read(name, dataset="paper", index=None):
    return pd.read_csv(ROOT / "results" / dataset / f"{name}.csv", index_col=index)


def bounds(row, name="estimate"):
    prefix = "" if name == "estimate" else f"{name}_"
    return [row[name], row[f"{prefix}lower"], row[f"{prefix}upper"]]


def findings(study, dataset="paper"):
    return read(f"{study}/tables/findings", dataset, "key")


def headline(species):
    return read(f"{species}/tables/temperature_test").query("is_headline").iloc[0]


def detectable(species):
    return findings(species).estimate["within_stocks_detectable_slope"]


def held_out(species):
    return read(f"{species}/tables/held_out", "recent").iloc[0]


def temperature():
    cod, haddock = headline("cod"), headline("haddock")
    tests = read("cod/tables/temperature_test", index="model")
    for label, row in {
        "The paper's": tests.loc["MR3.HQ.TAQ"],
        "With AR(1) residuals": tests.loc["MR3.HQ.TAQ.AR"],
        "With shared years too": tests.loc["MR3.HQ.TAQ.AR.SY"],
        "**Reference: with drift too**": cod,
    }.items():
        values = [row.aic, row.ratio, 100 * row.nominal_false_alarms, 100 * row.p_surrogate]
        yield Quote(f"| {label} | {{}} | {{}} | {{}}% | {{}}% |", values, 100 * RANKED)
    yield Quote(
        "the paper's own test gives p = {} in a million", [1e6 * tests.p_nominal["MR3.HQ.TAQ"]], 0.1
    )
    yield Quote(
        "lagged term, gives a surrogate p of {}", [tests.p_surrogate["MR3.HQ.TAQ.AC"]], 0.02
    )

    def both(label, key, slack=FITTED, dataset="paper"):
        values = [
            x for name in ("cod", "haddock") for x in bounds(findings(name, dataset).loc[key])
        ]
        return Quote(f"| {label} |" + " {} ({} to {}) |" * 2, values, slack)

    yield Quote("| Surrogate p | {} | {} |", [cod.p_surrogate, haddock.p_surrogate], RANKED)
    yield both("Slope at 8 °C, mixed fit", "headline_warm_slope")
    yield both("The same, Bayesian fit", "bayesian_warm_slope", SAMPLED)
    yield both("Slope within stocks", "within_stocks_slope")
    yield both("Slope between stocks", "between_stocks_slope")
    for third in ("cold", "middle", "warm"):
        yield both(f"Within the {third} third of stocks", f"{third}_stocks_slope")
    yield both("Share of a slope that error in temperature leaves", "slope_kept")
    unseen = [held_out(name) for name in ("cod", "haddock")]
    yield Quote("| Unseen year classes, in `recent` | {} | {} |", [row.n for row in unseen])
    yield Quote("| Their surrogate p | {} | {} |", [row.p_surrogate for row in unseen], RANKED)
    yield both("Their slope at 8 °C", "held_out_warm_slope", dataset="recent")
    yield Quote(
        "could be as steep as {}", [findings("cod").estimate["warm_slope_without_error"]], 0.01
    )
    yield Quote("shown a slope within stocks of {}", [detectable("haddock")], FITTED)
    within = read("haddock/tables/temperature_slopes", index="part").p_surrogate["within stocks"]
    yield Quote("lean downward (surrogate p = {})", [within], 0.01)

    products = read("cod/tables/temperature_products")
    yield Quote(
        "at 8 °C, alpha clearly falls in {} of the {} fits. A rise at 1 °C is clear in {}",
        [
            (products.warm_slope_upper < 0).sum(),
            len(products),
            (products.cold_slope_lower > 0).sum(),
        ],
    )
    yield Quote("none with AR(1)")
    assert not (products.query("residuals == 'ar1'").cold_slope_lower > 0).any()
    yield Quote("from {} to {} °C", [products.optimum_c.min(), products.optimum_c.max()], 0.05)


def beside_the_papers():
    cod, haddock = findings("cod"), findings("haddock")

    def row(words, found, slack=SAMPLED):
        return Quote(f"| {words} | {{}} ({{}} to {{}}) |", bounds(found), slack)

    ratio = cod.estimate["ratio:MR3.HQ.TAQ/MR3.HQ"]
    yield Quote("(likelihood ratio, 2 df) | 15.0 | {} |", [ratio], 0.02)
    yield row("Cod: temperature of the peak, °C | About 5", cod.loc["optimum_c"], 0.3)
    yield Quote("| Table 3 | Correlation {} |", [cod.estimate["table_3_correlation"]], 0.01)
    for curve, published, model in [("Ricker", 0.48, "BR3"), ("Beverton-Holt", "0.70", "BH3")]:
        share = cod.estimate[f"habitat_r2:{model}.HQ.TAQ.RS.NB"]
        yield Quote(f"{curve}'s beta that habitat explains | {published} | {{}} |", [share], 0.08)
    yield row("Haddock: slope of alpha, per °C | Positive", haddock.loc["alpha_mean_linear"])
    higher = findings("comparison").estimate["alpha_second_higher"]
    yield Quote("| 9 of 10 | {} of 10 |", [higher], 1)
    yield Quote("Brackets hold 95% intervals")


def readme():
    cod, haddock, unseen = headline("cod"), headline("haddock"), held_out("cod")
    yield Quote("Mantzouni et al. (2010) found")
    yield Quote("rises with temperature to 5 °C")
    yield Quote("Brackets hold 95% intervals")
    yield Quote("Temperature affects cod (p = {})", [cod.p_surrogate], RANKED)
    yield Quote("At 8 °C, log recruits change by {} ({} to {})", bounds(cod, "warm_slope"), FITTED)
    cold = bounds(findings("cod").loc["cold_stocks_slope"])
    yield Quote("no clear rise with warmth: {} ({} to {})", cold, FITTED)
    yield Quote(
        "On {} year classes that the paper never saw, the slope is {} ({} to {}), with p = {}",
        [unseen.n, *bounds(unseen, "warm_slope"), unseen.p_surrogate],
        FITTED,
    )
    yield Quote("no overall effect (p = {})", [haddock.p_surrogate], RANKED)
    p = read("haddock/tables/temperature_slopes", index="part").p_surrogate["within stocks"]
    within = [*bounds(findings("haddock").loc["within_stocks_slope"]), p, detectable("haddock")]
    yield Quote("its slope is {} ({} to {}), with p = {}, and one below {}", within, FITTED)
    claims = read("replication")
    reproduced = claims[claims.verdict == "reproduced"]
    yield Quote(
        "Of the papers' {} claims, {} are reproduced by the papers' own methods, and {} of those",
        [len(claims), len(reproduced), (reproduced.robust == "yes").sum()],
        claims.could_flip.sum(),
    )
    yield Quote("{} cannot be tested", [(claims.verdict == "not testable").sum()], 2)
    one_ahead = "kind == 'headline' and horizon == 1"
    gains = read("forecast/tables/gains").query(one_ahead)
    values = [x for _, row in gains.iterrows() for x in bounds(row, "gain_percent")]
    yield Quote("is {}% ({} to {}) and {}% ({} to {})", values)
    world = read("forecast/tables/gains", "world").query(
        f"{one_ahead} and species == 'unseen half'"
    )
    halves = pd.read_parquet(ROOT / "results/world/data/panel.parquet").groupby("half").stock
    yield Quote("On {} stocks of species", [halves.nunique()["unseen half"]])
    for name, words in {
        "gain_over_mean_percent": "below the long-term mean's",
        "gain_over_last_five_percent": "below that of the last five",
        "gain_percent": "below the best simple mix's",
    }.items():
        yield Quote(f"{{}}% ({{}} to {{}}) {words}", bounds(world.iloc[0], name))
    yield Quote("over 30 times faster than nlme, and samples over 100 times")


@pytest.mark.parametrize(
    ("page", "heading", "quotes"),
    [
        ("docs/studies/cod-and-haddock.md", "Does temperature affect productivity?", temperature),
        ("docs/studies/cod-and-haddock.md", "Beside the papers", beside_the_papers),
        ("README.md", "What the papers' data show", readme),
    ],
)
def test_every_figure_is_that_of_its_table(page, heading, quotes):
    check_section(page, heading, quotes())


def test_the_readme_counts_the_measured_year_classes():
    sources = pd.read_parquet(ROOT / "results/paper/cod/panel.parquet").temperature_source
    counted = f"{(sources == 'measured').sum()} of the {len(sources)} cod year classes"
    assert counted in (ROOT / "README.md").read_text()
