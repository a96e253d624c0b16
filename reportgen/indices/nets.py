"""A new net's efficiency over the old one's, by width, from stations that were towed with both.

`theta` holds ln low, ln high, x50 and ln w of the curve in `ratio`, and then ln σ of the stations' effects. The method
is under "A new net's efficiency" in docs/methods/indices.md.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from reportgen.errors import FitError
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message

NODES, WEIGHTS = np.polynomial.hermite_e.hermegauss(5)  # of Gauss-Hermite quadrature
WIDEST_LOG_RATIO = np.log(50)  # neither net is taken to be more than 50 times as efficient as the other
MODE_STEPS = 30  # the most steps of Newton's method towards a station's effect


@dataclass(frozen=True)
class Pairs:
    """The catches of the paired hauls. Counts are (station, width)."""

    widths: Floats
    new: Floats  # the count in the new net
    total: Floats  # the count in both nets
    offset: Floats  # by station, ln of the new net's sampled area over the old one's

    def of(self, stations: np.ndarray) -> "Pairs":
        """Returns the hauls of those stations, which may repeat."""
        return replace(self, new=self.new[stations], total=self.total[stations], offset=self.offset[stations])

    @property
    def both_nets_caught(self) -> bool:
        """Whether each net caught something, without which there is no ratio."""
        return bool(0 < self.new.sum() < self.total.sum())


def ratio(theta: Floats, widths: Floats) -> Floats:
    """Returns the ratio of the efficiencies at each width x: low + (high − low) / (1 + exp(−(x − x50) / w))."""
    low, high = np.exp(theta[:2])
    x50 = theta[2]
    w = np.exp(theta[3])
    return np.asarray(low + (high - low) * expit((widths - x50) / w))


def fit_ratio(pairs: Pairs, equal_when_large: bool, start: Floats | None = None) -> Floats:
    """Returns the `theta` of maximum likelihood, from the given start or else the best of three.

    With `equal_when_large`, `high` is fixed at 1.
    """
    smallest = pairs.widths.min()
    largest = pairs.widths.max()
    span = largest - smallest
    if not (pairs.both_nets_caught and span > 0):
        raise FitError(
            Message("The paired hauls need a catch in each net, at two or more widths. Check the count column.")
        )
    log_low_bounds = (-WIDEST_LOG_RATIO, WIDEST_LOG_RATIO)
    log_high_bounds = (0, 0) if equal_when_large else log_low_bounds
    log_w_bounds = np.log([span / 100, span / 2])
    log_sigma_bounds = np.log([1e-3, 3])
    bounds = np.array([log_low_bounds, log_high_bounds, (smallest, largest), log_w_bounds, log_sigma_bounds])

    if start is None:
        x50_starts = [smallest + share * span for share in (0.25, 0.5, 0.75)]
        starts = np.array([[-0.1, 0, x50, np.log(span / 12), np.log(0.3)] for x50 in x50_starts])
    else:
        starts = np.array([start])

    # The optimiser works on theta / scale, in which a step of 1 means about as much for each parameter.
    scale = np.array([1, 1, span / 4, 3, 3])
    scaled_bounds = bounds / scale[:, None]

    def scaled_misfit(scaled: Floats) -> tuple[float, Floats]:
        value, gradient = _misfit(scaled * scale, pairs)
        return value, gradient * scale

    fits = [
        minimize(scaled_misfit, scaled, jac=True, method="L-BFGS-B", bounds=scaled_bounds, options={"ftol": 1e-8})
        for scaled in starts / scale
    ]
    best = min(fits, key=lambda fit: fit.fun)
    return np.asarray(best.x * scale)


def resample(pairs: Pairs, equal_when_large: bool, theta: Floats, count: int, rng: np.random.Generator) -> Floats:
    """Returns refits to stations drawn with replacement, as (replicate, parameter).

    A replicate in which one net caught nothing is left out.
    """
    stations = len(pairs.offset)
    refits = []
    for _ in range(count):
        drawn = pairs.of(rng.integers(stations, size=stations))
        if drawn.both_nets_caught:
            refits.append(fit_ratio(drawn, equal_when_large, theta))
    return np.array(refits)


def _misfit(theta: Floats, pairs: Pairs) -> tuple[float, Floats]:
    """Returns the negative log likelihood and its gradient.

    Given the total, the new net's count is binomial, with the logit ln(ratio) + offset + the station's effect. That
    effect is normal, and is integrated out by Gauss-Hermite quadrature around its mode.
    """
    low, high, steepness, variance = np.exp([theta[0], theta[1], -theta[3], 2 * theta[4]])
    ratios = ratio(theta, pairs.widths)
    mean_logits = np.log(ratios) + pairs.offset[:, None]
    mode, curvature = _station_modes(mean_logits, variance, pairs)

    # Each station's likelihood is a sum over the nodes. Arrays are (node, station), and then width.
    effect = mode + NODES[:, None] / np.sqrt(curvature)
    logits = mean_logits + effect[..., None]
    log_binomial = (pairs.new * logits - pairs.total * np.logaddexp(0, logits)).sum(axis=2)
    log_terms = log_binomial - effect**2 / (2 * variance)
    log_terms += (np.log(WEIGHTS) + NODES**2 / 2)[:, None] - np.log(curvature * variance) / 2
    log_likelihood_by_station = np.logaddexp.reduce(log_terms, axis=0)

    # The gradient is the mean of that at each node, weighted by the node's share of its station's likelihood.
    node_share = np.exp(log_terms - log_likelihood_by_station)
    by_ratio = (node_share[..., None] * (pairs.new - pairs.total * expit(logits))).sum(axis=(0, 1)) / ratios
    z = (pairs.widths - theta[2]) * steepness
    rise = expit(z)
    ratio_by_z = (high - low) * rise * (1 - rise)
    ratio_by_parameter = np.array([low * (1 - rise), high * rise, -ratio_by_z * steepness, -ratio_by_z * z])
    by_log_sigma = (node_share * (effect**2 / variance - 1)).sum()
    gradient = np.append(ratio_by_parameter @ by_ratio, by_log_sigma)
    return -float(log_likelihood_by_station.sum()), -gradient


def _station_modes(mean_logits: Floats, variance: float, pairs: Pairs) -> tuple[Floats, Floats]:
    """Returns each station's most likely effect, by Newton's method, and the curvature of its log density there."""
    mode = np.zeros(len(pairs.offset))
    for _ in range(MODE_STEPS):
        share = expit(mean_logits + mode[:, None])
        slope = (pairs.new - pairs.total * share).sum(axis=1) - mode / variance
        curvature = (pairs.total * share * (1 - share)).sum(axis=1) + 1 / variance
        step = (slope / curvature).clip(-1, 1)
        mode += step
        if np.abs(step).max() < 1e-6:
            break
    return mode, curvature
