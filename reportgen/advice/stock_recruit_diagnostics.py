"""How well the data determine a stock-recruit curve."""

from itertools import product

import numpy as np

from reportgen.advice.stock_recruit import (
    MAX_RHO,
    SHAPES,
    Autocorrelation,
    Candidate,
    CurveFit,
    Method,
    b_grid,
    fit_curve,
    innovations,
    profile,
)
from reportgen.numerics.arrays import Floats


def rank_candidates(ssb: Floats, recruits: Floats, autocorrelation: Autocorrelation) -> list[CurveFit]:
    """Every shape by both methods, lowest AICc first and those that cannot be estimated last."""
    methods: tuple[Method, ...] = ("least_squares", "least_absolute")
    fits = (fit_curve(Candidate(*pair, autocorrelation), ssb, recruits) for pair in product(SHAPES, methods))
    return sorted(fits, key=lambda fit: (not fit.estimable, fit.aicc))


def jackknife(fit: CurveFit, ssb: Floats, recruits: Floats) -> list[CurveFit]:
    """The fit without each year in turn."""
    return [fit_curve(fit.candidate, np.delete(ssb, year), np.delete(recruits, year)) for year in range(len(ssb))]


def bootstrap(fit: CurveFit, ssb: Floats, replicates: int, rng: np.random.Generator) -> list[CurveFit]:
    """Fits to recruits rebuilt from resampled innovations, with the fitted autocorrelation put back."""
    rho = fit.curve.rho
    draws = rng.choice(innovations(fit.residuals, rho), (replicates, len(ssb)))
    draws[:, 0] /= np.sqrt(1 - rho**2)
    for year in range(1, len(ssb)):
        draws[:, year] += rho * draws[:, year - 1]
    return [fit_curve(fit.candidate, ssb, fit.curve(ssb) * np.exp(residuals)) for residuals in draws]


def profile_likelihood(fit: CurveFit, ssb: Floats, recruits: Floats) -> tuple[Floats, Floats]:
    """Values of b, and how far the log likelihood at each falls short of the highest."""
    b = np.union1d(b_grid(fit.candidate.shape, ssb), [fit.curve.b])
    rho = np.linspace(-MAX_RHO, MAX_RHO, 199) if fit.candidate.autocorrelation == "joint" else np.zeros(1)
    return b, profile(fit.candidate, ssb, recruits, b, rho)[0].max(axis=1) - fit.log_likelihood
