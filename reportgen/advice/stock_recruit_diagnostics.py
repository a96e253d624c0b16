"""How well the data determine a stock-recruit curve."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from reportgen.advice.stock_recruit import (
    MAX_RHO,
    SHAPES,
    Autocorrelation,
    Candidate,
    Curve,
    CurveFit,
    Method,
    b_grid,
    fit_curve,
    innovations,
    profile,
)
from reportgen.numerics.arrays import Floats


@dataclass(frozen=True)
class Refits:
    """A curve fitted again without each year, to resampled residuals, and over a range of b."""

    left_out: list[CurveFit]
    resampled: list[CurveFit]
    profile: tuple[Floats, Floats]  # as `profile_likelihood` returns it


def rank_candidates(ssb: Floats, recruits: Floats, autocorrelation: Autocorrelation) -> list[CurveFit]:
    """Fits every shape by both methods. The lowest AICc comes first, and those that cannot be estimated last."""
    methods: tuple[Method, ...] = ("least_squares", "least_absolute")
    candidates = [Candidate(shape, method, autocorrelation) for shape, method in product(SHAPES, methods)]
    fits = [fit_curve(candidate, ssb, recruits) for candidate in candidates]
    return sorted(fits, key=lambda fit: (not fit.estimable, fit.aicc))


def jackknife(fit: CurveFit, ssb: Floats, recruits: Floats) -> list[CurveFit]:
    """Returns the fit without each year in turn."""
    return [fit_curve(fit.candidate, np.delete(ssb, year), np.delete(recruits, year)) for year in range(len(ssb))]


def bootstrap(fit: CurveFit, ssb: Floats, replicates: int, rng: np.random.Generator) -> list[CurveFit]:
    """Returns fits to recruits rebuilt from resampled innovations e, as curve·exp(ε) with ε[y] = ρ·ε[y−1] + e[y]."""
    rho = fit.curve.rho
    draws = rng.choice(innovations(fit.residuals, rho), (replicates, len(ssb)))
    draws[:, 0] /= np.sqrt(1 - rho**2)  # the first year has the long-run variance
    for year in range(1, len(ssb)):
        draws[:, year] += rho * draws[:, year - 1]
    return [fit_curve(fit.candidate, ssb, fit.curve(ssb) * np.exp(residuals)) for residuals in draws]


def profile_likelihood(fit: CurveFit, ssb: Floats, recruits: Floats) -> tuple[Floats, Floats]:
    """Returns values of b, and how far the log likelihood at each falls short of the highest."""
    b = np.union1d(b_grid(fit.candidate.shape, ssb), [fit.curve.b])
    rho = np.linspace(-MAX_RHO, MAX_RHO, 199) if fit.candidate.autocorrelation == "joint" else np.zeros(1)
    log_likelihoods, _ = profile(fit.candidate, ssb, recruits, b, rho)
    return b, log_likelihoods.max(axis=1) - fit.log_likelihood


def refit(fit: CurveFit, ssb: Floats, recruits: Floats, replicates: int, rng: np.random.Generator) -> Refits:
    """Returns the jackknife, the bootstrap and the likelihood profile of a fitted curve."""
    return Refits(
        left_out=jackknife(fit, ssb, recruits),
        resampled=bootstrap(fit, ssb, replicates, rng),
        profile=profile_likelihood(fit, ssb, recruits),
    )


def influence(curve: Curve, left_out: list[Curve], ssb: Floats) -> Floats:
    """Returns how far each curve of a jackknife lies from the whole fit: the largest |g₋(S) / g(S) − 1| at these S.

    The parameters a and b can move far together and leave the curve where it was, so the curve itself is compared.
    """
    return np.array([np.abs(other(ssb) / curve(ssb) - 1).max() for other in left_out])
