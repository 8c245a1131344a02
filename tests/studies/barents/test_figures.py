import pandas as pd
import plotted
from plotted import same

from gadid.studies.barents import figures

YEARS = [2000, 2001]


def test_each_species_biomass_is_in_thousand_tonnes_beside_the_official_one():
    table = pd.DataFrame({"species": ["haddock"] * 2 + ["cod"] * 2, "year": YEARS * 2})
    ssb_t = pd.Series([1e5, 2e5, 6e5, 8e5])
    table = table.assign(ssb_t=ssb_t, lower=ssb_t / 2, upper=ssb_t * 2, official_ssb_t=ssb_t + 1e4)
    figure = figures.biomass(table)
    ax = plotted.panel(figure, "Haddock")
    assert ax.get_ylabel() == "SSB (thousand t)"
    same(plotted.line(ax, "Median and 95% interval"), [YEARS, [100, 200]])
    same(plotted.line(ax, "ICES assessment of 2017"), [YEARS, [110, 210]])
    same(plotted.bands(plotted.panel(figure, "Cod")), [[YEARS, [300, 400], [1200, 1600]]])


def test_predation_is_drawn_at_each_age_over_its_prior():
    rows = [
        ("predation", 0, "estimated", 0.4, 0.3, 0.9, 1),
        ("predation", 1, "not identified", 0.1, -0.2, 0.2, 2),
        ("density", 0, "estimated", 7, 6, 9, 1),
    ]
    columns = ["parameter", "age", "status", "estimate", "lower", "upper", "prior_sd"]
    (ax,) = figures.predation(pd.DataFrame(rows, columns=columns)).axes
    same(plotted.bars(ax, "y", "Posterior, 95%: estimated"), [[0, 0.4, 0.3, 0.9]])
    same(plotted.bars(ax, "y", "Posterior, 95%: not identified"), [[1, 0.1, -0.2, 0.2]])
    same([bar.get_bbox().intervaly for bar in ax.patches], [[-1.96, 1.96], [-3.92, 3.92]])


def test_the_response_to_fishing_marks_where_it_is_extrapolated():
    table = pd.DataFrame({"species": ["cod"] * 2 + ["haddock"] * 2, "multiplier": [0.5, 2] * 2})
    table["extrapolated_share"] = [0.5, 0.1, 0.1, 0.5]
    for scale, name in enumerate(["ssb_ratio", "abundance_ratio", "variability_ratio"], 1):
        table[name] = scale * pd.Series([4, 1, 2, 6])
        table[f"{name}_lower"], table[f"{name}_upper"] = table[name] - 1, table[name] + 3
    figure = figures.response(table)
    ax = plotted.panel(figure, "Haddock: Mean abundance")
    same(plotted.line(ax, "Median and 95% interval"), [[0.5, 2], [4, 12]])
    same(plotted.line(ax, "Cod outside its fitted range in over a quarter of years"), [[2], [12]])
    same(plotted.bands(plotted.panel(figure, "Cod: Mean SSB")), [[[0.5, 2], [3, 0], [7, 4]]])
