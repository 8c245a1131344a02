"""R-hat and effective sample sizes, by Vehtari et al. (2021), for many parameters at once.

They equal ArviZ's, which take as long as the sampling because they go one parameter at a time and
rank each one three times. Arrays here run by parameter, chain and draw.
"""

import numpy as np
from scipy.fft import irfft, next_fast_len, rfft
from scipy.special import ndtri

FEWEST_DRAWS = 4
TAILS = (0.05, 0.95)
# So many parameters' draws fit in the processor's cache.
BLOCK = 16


def rhat_and_ess(draws: np.ndarray) -> np.ndarray:
    """Rows of R-hat, bulk ESS and tail ESS. One that cannot be computed is NaN."""
    found = np.full((3, len(draws)), np.nan)
    if draws.shape[-1] < FEWEST_DRAWS:
        return found
    with np.errstate(divide="ignore", invalid="ignore"):
        for first in range(0, len(draws), BLOCK):
            found[:, first : first + BLOCK] = _of_block(draws[first : first + BLOCK])
    found[:, np.isnan(draws).any(axis=(1, 2))] = np.nan
    if draws.shape[1] == 1:
        found[0] = np.nan
    return found


def _of_block(draws: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    half = draws.shape[-1] // 2
    halves = np.concatenate([draws[..., :half], draws[..., -half:]], axis=1)
    scores = _normal_scores(halves)
    folded = _normal_scores(abs(halves - np.median(halves, axis=(1, 2), keepdims=True)))
    tails = np.quantile(draws, TAILS, axis=(1, 2), keepdims=True)
    lower, upper = (_ess((halves <= tail).astype(float)) for tail in tails)
    return np.maximum(_rhat(scores), _rhat(folded)), _ess(scores), np.minimum(lower, upper)


def _normal_scores(draws: np.ndarray) -> np.ndarray:
    """The normal quantile of each draw's rank in all chains. Equal draws share their mean rank."""
    flat = draws.reshape(len(draws), -1)
    count, scores = flat.shape[1], np.empty_like(flat)
    by_half_rank = ndtri((np.arange(2, 2 * count + 1) / 2 - 3 / 8) / (count + 1 / 4))
    for values, own in zip(flat, scores, strict=True):
        order = values.argsort()
        firsts = np.flatnonzero(np.diff(values[order], prepend=np.nan) != 0)
        ties = np.diff(firsts, append=count)
        own[order] = np.repeat(by_half_rank[2 * firsts + ties - 1], ties)
    return scores.reshape(draws.shape)


def _rhat(draws: np.ndarray) -> np.ndarray:
    between = draws.mean(axis=2).var(axis=1, ddof=1)
    within = draws.var(axis=2, ddof=1).mean(axis=1)
    return np.sqrt(between / within + 1 - 1 / draws.shape[2])


def _ess(draws: np.ndarray) -> np.ndarray:
    """By Geyer's rule: sum the autocorrelations in pairs, while those are positive and falling."""
    length, total = draws.shape[2], draws[0].size
    means, padded = draws.mean(axis=2, keepdims=True), next_fast_len(2 * length)
    spectrum = rfft(draws - means, padded)
    covariance = irfft((spectrum.real**2 + spectrum.imag**2).mean(axis=1), padded) / length
    within = covariance[:, :1] * length / (length - 1)
    lags = 2 * max((length - 1) // 2, 1)
    rho = 1 - (within - covariance[:, :lags]) / (covariance[:, :1] + means.var(axis=1, ddof=1))
    rho[:, 0] = 1
    pairs = rho[:, ::2] + rho[:, 1::2]
    is_summed = np.logical_and.accumulate(pairs > 0, axis=1)
    is_summed[:, -1] = False
    each, end = np.arange(len(draws)), is_summed.sum(axis=1)
    last = np.where(pairs[each, end] >= 0, rho[each, 2 * end], rho[each, 2 * end].clip(0))
    time = 2 * np.minimum.accumulate(pairs, axis=1).sum(axis=1, where=is_summed) - 1 + last
    is_constant = np.ptp(draws, axis=(1, 2)) == 0
    return np.where(is_constant, total, total / np.maximum(time, 1 / np.log10(total)))
