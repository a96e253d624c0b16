"""Rank-normalised split R-hat and the bulk effective size (Vehtari et al. 2021). Draws are (chain, draw)."""

import numpy as np
from scipy.special import ndtri

from reportgen.numerics.arrays import Floats


def r_hat(draws: Floats) -> float:
    """The worse of that of the draws and that of their distances from the median, which shows unequal spreads."""
    halves = _halves(draws)
    scores = [_normal_scores(each) for each in (halves, np.abs(halves - np.median(halves)))]
    with np.errstate(divide="ignore", invalid="ignore"):  # chains that never moved
        return float(np.sqrt(np.max([_pooled_variance(each) / _within_variance(each) for each in scores])))


def effective_size(draws: Floats) -> float:
    scores = _normal_scores(_halves(draws))
    length, pooled = scores.shape[1], _pooled_variance(scores)
    if not pooled:
        return 0.0
    spectrum = np.fft.rfft(scores - scores.mean(axis=1, keepdims=True), 2 * length)
    autocovariance = np.fft.irfft(np.abs(spectrum) ** 2)[:, :length].mean(axis=0) / length
    correlation = 1 - (_within_variance(scores) - autocovariance) / pooled
    correlation[0] = 1
    # Geyer's rule: the sums of pairs of lags count while they are positive, and may only fall.
    pairs = correlation[: length // 2 * 2].reshape(-1, 2).sum(axis=1)
    counted = np.minimum.accumulate(np.maximum(pairs, 0))
    return float(scores.size / max(2 * counted.sum() - 1, 1 / np.log10(scores.size)))


def _halves(draws: Floats) -> Floats:
    half = draws.shape[1] // 2
    return np.vstack([draws[:, :half], draws[:, -half:]])


def _normal_scores(draws: Floats) -> Floats:
    _, group, counts = np.unique(draws.ravel(), return_inverse=True, return_counts=True)
    ranks = (counts.cumsum() - (counts - 1) / 2)[group].reshape(draws.shape)
    return np.asarray(ndtri((ranks - 3 / 8) / (draws.size + 1 / 4)))


def _within_variance(draws: Floats) -> np.floating:
    return np.float64(draws.var(axis=1, ddof=1).mean())


def _pooled_variance(draws: Floats) -> np.floating:
    return np.float64(draws.var(axis=1).mean() + draws.mean(axis=1).var(ddof=1))
