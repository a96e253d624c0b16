"""A new net's efficiency over the old one's, by width, from stations that were towed with both."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from reportgen.errors import FitError
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message

NODES, WEIGHTS = np.polynomial.hermite_e.hermegauss(5)
WIDEST_RATIO = np.log(50)


@dataclass(frozen=True)
class Pairs:
    """Counts are (station, width). `offset` is by station: ln of the new net's sampled area over the old one's."""

    widths: Floats
    new: Floats
    total: Floats
    offset: Floats

    def of(self, stations: np.ndarray) -> "Pairs":
        return replace(self, new=self.new[stations], total=self.total[stations], offset=self.offset[stations])


def ratio(theta: Floats, widths: Floats) -> Floats:
    """`theta` is ln low, ln high, x50, ln w and ln σ of the stations."""
    low, high = np.exp(theta[:2])
    return np.asarray(low + (high - low) * expit((widths - theta[2]) / np.exp(theta[3])))


def fit_ratio(pairs: Pairs, equal_when_large: bool, start: Floats | None = None) -> Floats:
    first, last = pairs.widths.min(), pairs.widths.max()
    if not (pairs.new.sum() and (pairs.total - pairs.new).sum() and last > first):
        raise FitError(
            Message("The paired hauls need a catch in each net, at two or more widths. Check the count column.")
        )
    high = (0, 0) if equal_when_large else (-WIDEST_RATIO, WIDEST_RATIO)
    bounds = np.array(
        [
            (-WIDEST_RATIO, WIDEST_RATIO),
            high,
            (first, last),
            np.log((last - first) / np.array([100, 2])),
            np.log([1e-3, 3]),
        ]
    )
    scale = np.array([1, 1, (last - first) / 4, 3, 3])  # makes the steps alike
    starts = [
        [-0.1, 0, first + share * (last - first), np.log((last - first) / 12), np.log(0.3)]
        for share in (0.25, 0.5, 0.75)
    ]

    def cost(scaled: Floats) -> tuple[float, Floats]:
        value, gradient = _misfit(scaled * scale, pairs)
        return value, gradient * scale

    fits = [
        minimize(
            cost, each / scale, jac=True, method="L-BFGS-B", bounds=bounds / scale[:, None], options={"ftol": 1e-8}
        )
        for each in np.array(starts if start is None else [start])
    ]
    return np.asarray(min(fits, key=lambda fit: fit.fun).x * scale)


def resample(pairs: Pairs, equal_when_large: bool, theta: Floats, count: int, rng: np.random.Generator) -> Floats:
    """(replicate, parameter), from stations drawn with replacement."""
    drawn = (pairs.of(rng.integers(len(pairs.offset), size=len(pairs.offset))) for _ in range(count))
    return np.array([fit_ratio(own, equal_when_large, theta) for own in drawn if 0 < own.new.sum() < own.total.sum()])


def _misfit(theta: Floats, pairs: Pairs) -> tuple[float, Floats]:
    """The negative log likelihood and its gradient. Each station's effect is integrated out around its mode."""
    low, high, steepness, variance = np.exp([theta[0], theta[1], -theta[3], 2 * theta[4]])
    f, rise = ratio(theta, pairs.widths), expit(z := (pairs.widths - theta[2]) * steepness)
    logit, mode = np.log(f) + pairs.offset[:, None], np.zeros(len(pairs.offset))
    for _ in range(30):
        share = expit(logit + mode[:, None])
        curvature = (pairs.total * share * (1 - share)).sum(axis=1) + 1 / variance
        step = (((pairs.new - pairs.total * share).sum(axis=1) - mode / variance) / curvature).clip(-1, 1)
        mode += step
        if np.abs(step).max() < 1e-6:
            break
    effect = mode + NODES[:, None] / np.sqrt(curvature)  # (node, station)
    logits = logit + effect[..., None]
    terms = (pairs.new * logits - pairs.total * np.logaddexp(0, logits)).sum(axis=2) - effect**2 / (2 * variance)
    terms += (np.log(WEIGHTS) + NODES**2 / 2)[:, None] - np.log(curvature * variance) / 2
    by_station = np.logaddexp.reduce(terms, axis=0)
    weight = np.exp(terms - by_station)
    score = (weight[..., None] * (pairs.new - pairs.total * expit(logits))).sum(axis=(0, 1)) / f
    slope = (high - low) * rise * (1 - rise)
    of_curve = np.array([low * (1 - rise), high * rise, -slope * steepness, -slope * z]) @ score
    return -float(by_station.sum()), -np.append(of_curve, (weight * (effect**2 / variance - 1)).sum())
