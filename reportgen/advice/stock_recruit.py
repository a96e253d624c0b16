"""Fitting a stock-recruit curve to spawning biomass and the recruits that it produced.

The method is under "The stock-recruit curve" in docs/methods/age-structured.md.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import ndtri

from reportgen.numerics.arrays import Floats

Shape = Literal["hockey_stick", "beverton_holt", "ricker", "smooth_hockey_stick"]
Method = Literal["least_squares", "least_absolute"]
Autocorrelation = Literal["none", "joint", "two_step"]
SHAPES: tuple[Shape, ...] = ("hockey_stick", "beverton_holt", "ricker")
MIN_PAIRS = 6  # the fewest years of spawners and recruits to which a curve is fitted
MAX_RHO = 0.99
MIN_SUPPORT = 0.1  # the log likelihood by which b must beat both 0 and infinity
CURVE_PARAMETERS = 3  # a, b and σ, as AICc counts them
ZOOMS = 8  # each makes the grid of b and ρ five times finer
TINY = 1e-300  # keeps a logarithm or a quotient finite where its argument is zero


@dataclass(frozen=True)
class Curve:
    """A stock-recruit curve. Calling it with a spawning biomass S gives the recruits.

    hockey stick           a·min(S, b)
    Beverton-Holt          a·S / (1 + b·S)
    Ricker                 a·S·exp(−b·S)
    smooth hockey stick    a/2·(S + √(b² + γ²/4) − √((S − b)² + γ²/4))
    """

    shape: Shape
    a: float
    b: float
    sigma: float = 0.0  # the standard deviation of the yearly innovation in the log residuals
    rho: float = 0.0  # their autocorrelation
    gamma: float = 0.0  # the width of the smooth hockey stick's bend
    is_median: bool = False  # whether the curve gives the median of the recruits, and not their mean

    def __call__(self, ssb: Floats) -> Floats:
        if self.shape == "smooth_hockey_stick":
            # The difference of the two roots is written through their sum, which keeps its digits at a small S.
            roots = np.hypot(self.b, self.gamma / 2) + np.hypot(ssb - self.b, self.gamma / 2)
            return np.asarray(self.a / 2 * ssb * (1 + (2 * self.b - ssb) / roots))
        return self.a * unit_recruits(self.shape, ssb, self.b)

    @property
    def variance(self) -> float:
        """The variance of the log residuals in the long run, σ² / (1 − ρ²)."""
        return self.sigma**2 / (1 - self.rho**2)

    def equilibrium_ssb(self, spr: Floats) -> Floats:
        """Returns the S that solves S = SPR·curve(S), or zero where the stock cannot replace itself.

        With x = a·SPR, it is x·b for the hockey stick, (x − 1)/b for Beverton-Holt and ln(x)/b for Ricker.
        """
        if self.shape == "smooth_hockey_stick":
            return self._smooth_equilibrium_ssb(spr)
        replacement = np.maximum(self.a * spr, 1.0)
        if self.shape == "hockey_stick":
            return np.where(replacement > 1, replacement * self.b, 0.0)
        if self.shape == "beverton_holt":
            return (replacement - 1) / self.b
        return np.log(replacement) / self.b

    def _smooth_equilibrium_ssb(self, spr: Floats) -> Floats:
        """Returns 2·(b − root·k) / (1 − k²), where root = √(b² + γ²/4) and k = 2/(a·SPR) − 1."""
        root = np.hypot(self.b, self.gamma / 2)
        k_at_collapse = self.b / root
        k = np.minimum(2 / np.maximum(self.a * spr, TINY) - 1, k_at_collapse)
        return np.where(k < k_at_collapse, 2 * (self.b - root * k) / np.maximum(1 - k**2, TINY), 0.0)

    def steepness(self, unfished_spr: float) -> float:
        """Returns recruitment at 20% of unfished SSB over R0, or for the hockey stick 1 − b/SB0, as is usual in Japan.

        It is NaN where even the unfished stock cannot replace itself.
        """
        unfished_ssb = self.equilibrium_ssb(np.array(unfished_spr))
        if unfished_ssb == 0:
            return np.nan
        if self.shape == "hockey_stick":
            return float(1 - self.b / unfished_ssb)
        return float(self(unfished_ssb / 5) / self(unfished_ssb))


@dataclass(frozen=True)
class Mixture:
    """Several curves that act as one in a projection. Each serves its own range of the simulations."""

    parts: tuple[tuple[Curve, slice], ...]

    def __call__(self, ssb: Floats) -> Floats:
        return np.concatenate([curve(ssb[simulations]) for curve, simulations in self.parts])


@dataclass(frozen=True)
class Candidate:
    """One choice of a curve's shape and of how it is fitted."""

    shape: Shape = "hockey_stick"
    method: Method = "least_squares"
    autocorrelation: Autocorrelation = "none"


@dataclass(frozen=True)
class CurveFit:
    """A fitted curve, with what is needed to rank it against others."""

    candidate: Candidate
    curve: Curve
    residuals: Floats  # ln(recruits / curve), by year
    log_likelihood: float
    aicc: float
    estimable: bool  # False where b cannot be told from zero or infinity


def unit_recruits(shape: Shape, ssb: Floats, b: Floats | float) -> Floats:
    """Returns the recruits on the curve whose a is 1."""
    if shape == "hockey_stick":
        return np.minimum(ssb, b)
    if shape == "beverton_holt":
        return ssb / (1 + b * ssb)
    return ssb * np.exp(-b * ssb)


def b_grid(shape: Shape, ssb: Floats) -> Floats:
    """Returns the values of b from which a fit starts.

    The hockey stick's likelihood has a kink at each observation. The other grids run from a curve that is nearly
    proportional to the spawners to one that is nearly all density dependence.
    """
    if shape == "hockey_stick":
        return np.unique(np.concatenate([ssb, np.linspace(ssb.min(), ssb.max(), 80)]))
    lowest = 1e-4 / ssb.max()
    highest = 1e4 / ssb.min() if shape == "beverton_holt" else 30 / ssb.max()
    return np.geomspace(lowest, highest, 160)


def aicc(log_likelihood: float, parameters: int, years: int) -> float:
    """Returns AICc = −2·ln L + 2·k·n / (n − k − 1), for k parameters and n years."""
    return -2 * log_likelihood + 2 * parameters * years / (years - parameters - 1)


def profile(candidate: Candidate, ssb: Floats, recruits: Floats, b: Floats, rho: Floats) -> tuple[Floats, Floats]:
    """Returns the highest log likelihood, and the ln a that gives it, for each pair of b and ρ. Both are (b, rho).

    Given b, ln(recruits / unit curve) = ln a + error. So once the autocorrelation is removed, ln a is a weighted
    mean under least squares, and a weighted median under least absolute deviations.
    """
    log_ratios = np.log(recruits / unit_recruits(candidate.shape, ssb, b[:, None]))[:, None]
    response = _whiten(log_ratios, rho[:, None])
    design = _whiten(np.ones(len(ssb)), rho[:, None])
    if candidate.method == "least_squares":
        log_a = (response * design).sum(axis=-1) / (design**2).sum(axis=-1)
    else:
        log_a = _weighted_median(response / design, np.broadcast_to(design, response.shape))
    errors = response - log_a[..., None] * design
    return _log_likelihood(errors, rho, candidate.method), log_a


def fit_curve(candidate: Candidate, ssb: Floats, recruits: Floats) -> CurveFit:
    """Fits the candidate to the log recruits by maximum likelihood.

    The search zooms in on the best cell of a grid of b and ρ. Unlike a gradient method, it is at ease with kinks.
    """
    fits_rho_jointly = candidate.autocorrelation == "joint"
    b_values = b_grid(candidate.shape, ssb)
    rho_values = np.linspace(-MAX_RHO, MAX_RHO, 41) if fits_rho_jointly else np.zeros(1)
    for zoom in range(ZOOMS):
        log_likelihoods, log_a = profile(candidate, ssb, recruits, b_values, rho_values)
        if zoom == 0:
            # The ends of the first grid stand for a b of zero and of infinity.
            best_at_ends = float(log_likelihoods[[0, -1]].max())
        row, column = np.unravel_index(log_likelihoods.argmax(), log_likelihoods.shape)
        a = float(np.exp(log_a[row, column]))
        b = float(b_values[row])
        rho = float(rho_values[column])
        b_values = _finer_grid(b_values, int(row))
        rho_values = _finer_grid(rho_values, int(column))
    log_likelihood = float(log_likelihoods.max())

    residuals = np.log(recruits / Curve(candidate.shape, a, b)(ssb))
    if candidate.autocorrelation == "two_step":
        rho = _fit_autocorrelation(residuals)
    sigma = float(np.sqrt((innovations(residuals, rho) ** 2).mean()))
    parameters = CURVE_PARAMETERS + 1 if fits_rho_jointly else CURVE_PARAMETERS
    return CurveFit(
        candidate,
        Curve(candidate.shape, a, b, sigma, rho),
        residuals,
        log_likelihood,
        aicc=aicc(log_likelihood, parameters, len(ssb)),
        estimable=candidate.shape == "hockey_stick" or log_likelihood - best_at_ends > MIN_SUPPORT,
    )


def innovations(residuals: Floats, rho: float) -> Floats:
    """Returns what is left of residuals once their autocorrelation is removed: ε[y] − ρ·ε[y−1]."""
    return _whiten(residuals, np.array([rho]))


def lognormal_quantile(curve: Curve, probability: float) -> float:
    """Returns exp(Φ⁻¹(p)·sd), the factor on the curve that recruitment stays under with the probability p."""
    return float(np.exp(ndtri(probability) * np.sqrt(curve.variance)))


def _finer_grid(grid: Floats, position: int) -> Floats:
    """Returns a grid between the two neighbours of the point at that position, which keeps the point itself."""
    centre = grid[position]
    low = grid[max(position - 1, 0)]
    high = grid[min(position + 1, len(grid) - 1)]
    return np.unique(np.concatenate([np.linspace(low, centre, 6), np.linspace(centre, high, 6)]))


def _whiten(series: Floats, rho: Floats) -> Floats:
    """Returns x[y] − ρ·x[y−1], and √(1 − ρ²)·x in the first year.

    This is the Prais-Winsten transform. It keeps the first year, and so gives the exact AR(1) likelihood.
    """
    first_year = series[..., :1] * np.sqrt(1 - rho**2)
    later_years = series[..., 1:] - rho * series[..., :-1]
    return np.concatenate([first_year, later_years], axis=-1)


def _log_likelihood(errors: Floats, rho: Floats, method: Method) -> Floats:
    """Returns the log likelihood of n whitened errors e, with their scale at its estimate.

    normal     ln(1 − ρ²)/2 − n/2·(ln(2π·mean(e²)) + 1)
    Laplace    ln(1 − ρ²)/2 − n·(ln(2·mean|e|) + 1)
    """
    years = errors.shape[-1]
    log_jacobian = np.log(1 - rho**2) / 2
    if method == "least_squares":
        return log_jacobian - years / 2 * (np.log(2 * np.pi * (errors**2).mean(axis=-1) + TINY) + 1)
    return log_jacobian - years * (np.log(2 * np.abs(errors).mean(axis=-1) + TINY) + 1)


def _weighted_median(values: Floats, weights: Floats) -> Floats:
    """Returns the weighted median along the last axis. Where the weight splits evenly, it is midway between two."""
    order = values.argsort(axis=-1)
    sorted_values = np.take_along_axis(values, order, -1)
    running_weight = np.take_along_axis(weights, order, -1).cumsum(axis=-1)

    def value_reaching(share: float) -> Floats:
        position = (running_weight >= running_weight[..., -1:] * share).argmax(axis=-1)
        return np.take_along_axis(sorted_values, position[..., None], -1)[..., 0]

    return np.mean([value_reaching(0.5 - 1e-12), value_reaching(0.5 + 1e-12)], axis=0)


def _fit_autocorrelation(residuals: Floats) -> float:
    """Returns the ρ of an AR(1) process with mean zero, by exact maximum likelihood."""
    from scipy.optimize import minimize_scalar

    def negative_log_likelihood(rho: float) -> float:
        return -float(_log_likelihood(innovations(residuals, rho), np.array(rho), "least_squares"))

    bounds = (-MAX_RHO, MAX_RHO)
    found = minimize_scalar(negative_log_likelihood, bounds=bounds, method="bounded", options={"xatol": 1e-9})
    return float(found.x)
