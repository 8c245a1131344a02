import numpy as np
import pandas as pd
import plotted
from plotted import same

from gadid.studies.world import figures


def test_each_prior_stands_beside_its_taxon_on_its_own_scale():
    taxa = [("gadidae", "family", 5, 0.3), ("all", "all", 40, 0.1), ("gadiformes", "order", 9, 0.2)]
    table = pd.DataFrame(
        [(parameter, *taxon, 0.5) for parameter in figures.PRIORS for taxon in taxa],
        columns=["parameter", "taxon", "rank", "stocks", "mean", "sd"],
    )
    figure = figures.priors(table)
    means = {"All (40)": 0.1, "Gadiformes (9)": 0.2, "Gadidae (5)": 0.3}
    for title, scale in [("Residual SD", np.exp), ("Autocorr", np.tanh), ("Power", np.array)]:
        plotted.same_rows(
            plotted.forest(plotted.panel(figure, title)),
            {name: scale([mean, mean - 0.5, mean + 0.5]) for name, mean in means.items()},
        )


def test_the_gradient_is_drawn_through_the_stocks_that_have_a_sister():
    slopes = {"stocks_of_species": [2, 2, 3, 1], "above_species_c": [-2, 2, 0, 9], "error": 0.1}
    slopes = pd.DataFrame(slopes | {"slope": [0.4, -0.4, 0.1, 5]})
    null = {"mean_slope": [0.05, 0, 0], "gradient": [-0.2, 0.01, -0.02]}
    null = pd.DataFrame(null | {"share_with_effect_ar1": [0.3, 0.04, 0.06]})
    table = pd.DataFrame(
        [
            ("mean_slope", "jackknife", 0.05, -0.25, 0.35),
            ("gradient", "jackknife", -0.2, -0.4, 0),
            ("gradient", "least squares", -0.2, -9, 9),
        ],
        columns=["quantity", "method", "estimate", "lower", "upper"],
    )
    main, by_set, shares = figures.gradient(slopes, null, table).axes
    assert plotted.title(main).startswith("3 stocks")
    same(plotted.points(main), [[-2, 2, 0], [0.4, -0.4, 0.1]])
    same(main.lines[0].get_xydata()[[0, -1]], [[-2, 0.45], [2, -0.35]])
    # Two degrees out, errors of 0.3 and 2 × 0.2 make one of 0.5.
    same(plotted.bands(main)[0][:, [0, -1]], [[-2, 2], [-0.05, -0.85], [0.95, 0.15]])
    same([*plotted.rules(by_set, "x"), *plotted.rules(shares, "x")], [-0.2, 0.3])
    assert sum(bar.get_height() for bar in shares.patches) == 2
