import pandas as pd
import plotted
from helpers import exact_fit, known_stocks
from plotted import same

from gadid.models.description import Model
from gadid.panel.simulate import simulate_panel
from gadid.studies.comparison import figures

SPECIES = ["haddock", "cod"]


def test_each_panel_shows_the_alphas_of_its_pair():
    truths = [known_stocks(3, 12, seed).assign(curvature=0) for seed in (1, 2)]
    model = Model(alpha_temperature="linear", random_slopes=True)
    fits = [exact_fit(truth, simulate_panel(truth, 0), model, draws=3) for truth in truths]
    pairs = [("s000", "s001"), ("s002", "s000")]
    figure = figures.alpha_by_pair(fits, pairs, SPECIES)
    for pair in pairs:
        ax = plotted.panel(figure, " / ".join(pair))
        for species, truth, code in zip(("Haddock", "Cod"), truths, pair, strict=True):
            stock = truth.set_index("stock").loc[code]
            x, y = plotted.line(ax, f"{species}: median and 95% interval")
            same(y, stock.alpha + stock.slope * (x - stock.temperature_c))


def test_the_first_species_beta_is_upright_and_in_thousand_tonnes():
    sides = {"first": (2e4, 1e4, 6e4), "second": (3e5, 2e5, 9e5)}
    pair = {
        f"{side}_beta_t{end}": [value]
        for side, values in sides.items()
        for end, value in zip(("", "_lower", "_upper"), values, strict=True)
    }
    (ax,) = figures.one_against_other(pd.DataFrame(pair | {"name": "Bank"}), SPECIES, "beta_t").axes
    assert ax.get_ylabel() == "Haddock beta (thousand t)"
    assert ax.get_xlabel() == "Cod beta (thousand t)"
    same(plotted.bars(ax, "y"), [[300, 20, 10, 60]])
    same(plotted.bars(ax, "x"), [[300, 20, 200, 900]])
    assert plotted.named_points(ax) == {"Bank": (300, 20)}
