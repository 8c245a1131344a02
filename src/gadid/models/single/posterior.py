"""The posterior of one stock's curve, by summing over a grid, so there is no chain to converge.

With flat priors on log a, the slopes and log sigma, those are integrated out exactly given b, c and
phi, and drawn from their normal and chi-square conditionals. Learned priors on sigma and on the
slope of temperature then enter by importance resampling.
"""

import numpy as np
from scipy.special import softmax

from gadid.models.learned_priors import Normal, Priors
from gadid.models.single.curve_fit import TO_OWN_SCALE
from gadid.models.single.series import StockSeries
from gadid.models.single.surface import SMALLEST_SD, Grid, Surface

# Of normal priors about zero on log(SSB of the bend / typical SSB), log c and atanh(phi). The first
# and last are those of the hierarchical model.
PRIOR_SD = {"b": 2.5, "c": 0.5, "phi": 1.0}
# Points this far below the highest log density hold none of the posterior that matters.
NEGLIGIBLE = 12.0
DRAWS, PROPOSALS = 4000, 24_000


def posterior_draws(
    series: StockSeries,
    curve: str,
    ar1: bool,
    rng: np.random.Generator,
    learned: Priors | None = None,
) -> dict[str, np.ndarray]:
    """Draws of a, any of b, c and phi, sigma, and each term's slope."""
    surface = Surface(series, curve, ar1, held_positive=True)
    spare_rows = len(series) - len(surface.names)
    typical = np.log(series.typical_ssb) * (1 if surface.form.b_is_ssb else -1)
    priors = {name: Normal(typical * (name == "b"), sd) for name, sd in PRIOR_SD.items()}
    priors |= {"phi": learned.of["curve_atanh_phi"]} if learned else {}

    def log_density(grid: Grid) -> np.ndarray:
        points = np.arange(len(grid.squares))
        volumes = np.linalg.slogdet(grid.covariances)[1][points % len(grid.covariances)]
        squares = np.maximum(grid.squares, len(series) * SMALLEST_SD**2)
        total = (volumes - grid.log_determinant - spare_rows * np.log(squares)) / 2
        for name, values in grid.values(points).items():
            total -= ((values - priors[name].mean) / priors[name].sd) ** 2 / 2
        return total

    def matters(grid: Grid) -> np.ndarray:
        density = log_density(grid)
        return density > density.max() - NEGLIGIBLE

    grid = surface.zoom(surface.whole_range(), matters, evenly=True)
    count = PROPOSALS if learned else DRAWS
    points = rng.choice(len(grid.squares), count, p=softmax(log_density(grid)))
    sigma = np.sqrt(grid.squares[points] / rng.chisquare(spare_rows, count))
    # The positions among the coefficients of the slopes that have a learned prior.
    warm = [
        k
        for k, term in enumerate(series.terms, 1)
        if learned and term.is_temperature and term.power == 1
    ]
    if learned:
        weights = _learned_weights(grid, points, sigma, warm, learned)
        kept = rng.choice(count, DRAWS, p=weights)
        points, sigma = points[kept], sigma[kept]
    covariances = sigma[:, None, None] ** 2 * grid.covariance(points)
    scores = rng.standard_normal((DRAWS, len(surface.names)))
    deviations = np.matvec(np.linalg.cholesky(grid.covariance(points)), scores)
    coefficients = grid.coefficients[points] + sigma[:, None] * deviations
    if learned and warm:
        # A normal prior acts as one more observation of each slope (Matheron's rule).
        prior = learned.of["curve_temperature_slope"]
        errors = rng.normal(*prior, (DRAWS, len(warm))) - coefficients[:, warm]
        spread = covariances[:, warm][..., warm] + prior.sd**2 * np.eye(len(warm))
        coefficients += np.matvec(covariances[..., warm] @ np.linalg.inv(spread), errors)
    slopes = dict(zip(surface.names, coefficients.T, strict=True))
    searched = {name: TO_OWN_SCALE[name](values) for name, values in grid.values(points).items()}
    return {"a": np.exp(slopes.pop("log_a")), **searched, "sigma": sigma, **slopes}


def _learned_weights(
    grid: Grid, points: np.ndarray, sigma: np.ndarray, warm: list[int], learned: Priors
) -> np.ndarray:
    """For draws made under flat priors, with the slopes on temperature integrated out."""
    of_sigma, of_slope = learned.of["curve_log_sigma"], learned.of["curve_temperature_slope"]
    logs = -(((np.log(np.maximum(sigma, SMALLEST_SD)) - of_sigma.mean) / of_sigma.sd) ** 2) / 2
    if warm:
        spread = sigma[:, None, None] ** 2 * grid.covariance(points)[:, warm][..., warm]
        spread += of_slope.sd**2 * np.eye(len(warm))
        gaps = grid.coefficients[points][:, warm] - of_slope.mean
        logs -= (
            np.vecdot(gaps, np.matvec(np.linalg.inv(spread), gaps)) + np.linalg.slogdet(spread)[1]
        ) / 2
    return softmax(logs)
