"""The posterior of one stock's curve, by summing over a grid, so there is no chain to converge.

Log a and the slopes have flat priors, and sigma has 1/sigma. Given b, c and phi they are then
integrated out exactly, and drawn from their normal and chi-square conditionals.
"""

import numpy as np
from scipy.special import softmax

from gadid.models.single.curve_fit import TO_OWN_SCALE
from gadid.models.single.series import StockSeries
from gadid.models.single.surface import SMALLEST_SD, Grid, Surface

# Of normal priors about zero on log(SSB of the bend / typical SSB), log c and atanh(phi). The first
# and last are those of the hierarchical model.
PRIOR_SD = {"b": 2.5, "c": 0.5, "phi": 1.0}
# Points this far below the highest log density hold none of the posterior that matters.
NEGLIGIBLE = 12.0
DRAWS = 4000


def posterior_draws(
    series: StockSeries, curve: str, ar1: bool, rng: np.random.Generator
) -> dict[str, np.ndarray]:
    """Independent draws of a, any of b, c and phi, sigma, and each term's slope."""
    surface = Surface(series, curve, ar1, held_positive=True)
    spare_rows = len(series) - len(surface.names)
    centre = {"b": np.log(series.typical_ssb) * (1 if surface.form.b_is_ssb else -1)}

    def log_density(grid: Grid) -> np.ndarray:
        points = np.arange(len(grid.squares))
        volumes = np.linalg.slogdet(grid.covariances)[1][points % len(grid.covariances)]
        squares = np.maximum(grid.squares, len(series) * SMALLEST_SD**2)
        total = (volumes - grid.log_determinant - spare_rows * np.log(squares)) / 2
        for name, values in grid.values(points).items():
            total -= ((values - centre.get(name, 0)) / PRIOR_SD[name]) ** 2 / 2
        return total

    def matters(grid: Grid) -> np.ndarray:
        density = log_density(grid)
        return density > density.max() - NEGLIGIBLE

    grid = surface.zoom(surface.whole_range(), matters, evenly=True)
    points = rng.choice(len(grid.squares), DRAWS, p=softmax(log_density(grid)))
    sigma = np.sqrt(grid.squares[points] / rng.chisquare(spare_rows, DRAWS))
    scores = rng.standard_normal((DRAWS, len(surface.names)))
    deviations = np.matvec(np.linalg.cholesky(grid.covariance(points)), scores)
    coefficients = grid.coefficients[points] + sigma[:, None] * deviations
    slopes = dict(zip(surface.names, coefficients.T, strict=True))
    searched = {name: TO_OWN_SCALE[name](values) for name, values in grid.values(points).items()}
    return {"a": np.exp(slopes.pop("log_a")), **searched, "sigma": sigma, **slopes}
