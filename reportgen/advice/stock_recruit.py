"""Fitting a stock-recruit curve to spawning biomass and the recruits that it produced."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import ndtri

from reportgen.numerics.arrays import Floats

Shape = Literal["hockey_stick", "beverton_holt", "ricker", "smooth_hockey_stick"]
Method = Literal["least_squares", "least_absolute"]
Autocorrelation = Literal["none", "joint", "two_step"]
SHAPES: tuple[Shape, ...] = ("hockey_stick", "beverton_holt", "ricker")
MIN_PAIRS = 6
MAX_RHO = 0.99
MIN_SUPPORT = 0.1  # the log likelihood by which b must beat both 0 and infinity


@dataclass(frozen=True)
class Curve:
    """`sigma` is the standard deviation of the yearly innovation, and `rho` the autocorrelation."""

    shape: Shape
    a: float
    b: float
    sigma: float = 0.0
    rho: float = 0.0
    gamma: float = 0.0  # the width of the smooth hockey stick's bend
    is_median: bool = False  # of the recruits; otherwise it is their mean

    def __call__(self, ssb: Floats) -> Floats:
        if self.shape == "smooth_hockey_stick":
            roots = np.hypot(self.b, self.gamma / 2) + np.hypot(ssb - self.b, self.gamma / 2)
            return np.asarray(self.a / 2 * ssb * (1 + (2 * self.b - ssb) / roots))
        return self.a * unit_recruits(self.shape, ssb, self.b)

    @property
    def variance(self) -> float:
        """Of the log residuals in the long run."""
        return self.sigma**2 / (1 - self.rho**2)

    def equilibrium_ssb(self, spr: Floats) -> Floats:
        """Without noise, at the given spawning biomass per recruit; zero where the stock cannot replace itself."""
        if self.shape == "smooth_hockey_stick":
            root = np.hypot(self.b, self.gamma / 2)
            short = np.minimum(2 / np.maximum(self.a * spr, 1e-300) - 1, self.b / root)
            return np.where(short < self.b / root, 2 * (self.b - root * short) / np.maximum(1 - short**2, 1e-300), 0.0)
        surplus = np.maximum(self.a * spr, 1.0)
        if self.shape == "hockey_stick":
            return np.where(surplus > 1, surplus * self.b, 0.0)
        return (surplus - 1 if self.shape == "beverton_holt" else np.log(surplus)) / self.b

    def steepness(self, unfished_spr: float) -> float:
        """Recruitment at 20% of unfished SSB over R0; for the hockey stick, 1 - b/SB0 as is usual in Japan."""
        unfished = self.equilibrium_ssb(np.array(unfished_spr))
        if unfished == 0:
            return np.nan
        return float(1 - self.b / unfished if self.shape == "hockey_stick" else self(unfished / 5) / self(unfished))


@dataclass(frozen=True)
class Mixture:
    """Each curve serves its own range of the simulations."""

    parts: tuple[tuple[Curve, slice], ...]

    def __call__(self, ssb: Floats) -> Floats:
        return np.concatenate([curve(ssb[simulations]) for curve, simulations in self.parts])


@dataclass(frozen=True)
class Candidate:
    shape: Shape = "hockey_stick"
    method: Method = "least_squares"
    autocorrelation: Autocorrelation = "none"


@dataclass(frozen=True)
class CurveFit:
    candidate: Candidate
    curve: Curve
    residuals: Floats
    log_likelihood: float
    aicc: float
    estimable: bool  # False where b cannot be told from zero or infinity


def unit_recruits(shape: Shape, ssb: Floats, b: Floats | float) -> Floats:
    """The curve where a is 1."""
    if shape == "hockey_stick":
        return np.minimum(ssb, b)
    return ssb / (1 + b * ssb) if shape == "beverton_holt" else ssb * np.exp(-b * ssb)


def b_grid(shape: Shape, ssb: Floats) -> Floats:
    """Values of b to start from. The hockey stick's surface has a kink at each observation."""
    if shape == "hockey_stick":
        return np.unique(np.concatenate([ssb, np.linspace(ssb.min(), ssb.max(), 80)]))
    return np.geomspace(1e-4 / ssb.max(), 1e4 / ssb.min() if shape == "beverton_holt" else 30 / ssb.max(), 160)


def profile(candidate: Candidate, ssb: Floats, recruits: Floats, b: Floats, rho: Floats) -> tuple[Floats, Floats]:
    """Log likelihood and ln a, each (b, rho). Given those two, a and the scale have closed forms."""
    gap = np.log(recruits / unit_recruits(candidate.shape, ssb, b[:, None]))[:, None]
    target, design = _whiten(gap, rho[:, None]), _whiten(np.ones(len(ssb)), rho[:, None])
    if candidate.method == "least_squares":
        log_a = (target * design).sum(axis=-1) / (design**2).sum(axis=-1)
    else:
        log_a = _weighted_median(target / design, np.broadcast_to(design, target.shape))
    return _log_likelihood(target - log_a[..., None] * design, rho, candidate.method), log_a


def fit_curve(candidate: Candidate, ssb: Floats, recruits: Floats) -> CurveFit:
    joint = candidate.autocorrelation == "joint"
    grid = b_grid(candidate.shape, ssb)
    b, rho = grid, np.linspace(-MAX_RHO, MAX_RHO, 41) if joint else np.zeros(1)
    at_ends = -np.inf
    for _ in range(8):  # zoom in on the best cell: unlike a gradient method, this is at ease with kinks
        likelihood, log_a = profile(candidate, ssb, recruits, b, rho)
        at_ends = float(likelihood[[0, -1]].max()) if b is grid else at_ends
        row, column = np.unravel_index(likelihood.argmax(), likelihood.shape)
        best = Curve(candidate.shape, float(np.exp(log_a[row, column])), float(b[row]), rho=float(rho[column]))
        b, rho = _around(b, int(row)), _around(rho, int(column))
    residuals = np.log(recruits / best(ssb))
    final_rho = _ar1(residuals) if candidate.autocorrelation == "two_step" else best.rho
    sigma = float(np.sqrt((_whiten(residuals, np.array([final_rho])) ** 2).mean()))
    count, parameters, highest = len(ssb), 3 + joint, float(likelihood.max())
    return CurveFit(
        candidate,
        Curve(best.shape, best.a, best.b, sigma, final_rho),
        residuals,
        highest,
        aicc=-2 * highest + 2 * parameters * count / (count - parameters - 1),
        estimable=candidate.shape == "hockey_stick" or highest - at_ends > MIN_SUPPORT,
    )


def innovations(residuals: Floats, rho: float) -> Floats:
    """What is left of residuals once their autocorrelation is removed."""
    return _whiten(residuals, np.array([rho]))


def lognormal_quantile(curve: Curve, probability: float) -> float:
    """The factor on the curve that recruitment stays under with that probability."""
    return float(np.exp(ndtri(probability) * np.sqrt(curve.variance)))


def _around(grid: Floats, position: int) -> Floats:
    low, high = grid[max(position - 1, 0)], grid[min(position + 1, len(grid) - 1)]
    return np.unique(np.concatenate([np.linspace(low, grid[position], 6), np.linspace(grid[position], high, 6)]))


def _whiten(series: Floats, rho: Floats) -> Floats:
    """The Prais-Winsten transform, which keeps the first year and so gives the exact AR(1) likelihood."""
    first = series[..., :1] * np.sqrt(1 - rho**2)
    return np.concatenate([first, series[..., 1:] - rho * series[..., :-1]], axis=-1)


def _log_likelihood(errors: Floats, rho: Floats, method: Method) -> Floats:
    count, jacobian = errors.shape[-1], np.log(1 - rho**2) / 2
    if method == "least_squares":
        return jacobian - count / 2 * (np.log(2 * np.pi * (errors**2).mean(axis=-1) + 1e-300) + 1)
    return jacobian - count * (np.log(2 * np.abs(errors).mean(axis=-1) + 1e-300) + 1)


def _weighted_median(values: Floats, weights: Floats) -> Floats:
    """Along the last axis; the middle of the two where the weight splits evenly."""
    order = values.argsort(axis=-1)
    values, total = np.take_along_axis(values, order, -1), np.take_along_axis(weights, order, -1).cumsum(axis=-1)
    sides = [(total >= total[..., -1:] * half).argmax(axis=-1)[..., None] for half in (0.5 - 1e-12, 0.5 + 1e-12)]
    return np.mean([np.take_along_axis(values, side, -1)[..., 0] for side in sides], axis=0)


def _ar1(residuals: Floats) -> float:
    def cost(rho: float) -> float:
        return -float(_log_likelihood(innovations(residuals, rho), np.array(rho), "least_squares"))

    return float(minimize_scalar(cost, bounds=(-MAX_RHO, MAX_RHO), method="bounded", options={"xatol": 1e-9}).x)
