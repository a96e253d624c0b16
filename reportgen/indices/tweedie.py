"""Tweedie CPUE with a log link, smooth in position and in what else each haul caught (Winker et al. 2013).

The method is in docs/methods/indices.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse, special
from scipy.interpolate import BSpline, CubicSpline
from scipy.optimize import minimize_scalar

from reportgen.indices.glm import INTERACTION_SD, Factors, Term, covariance_of, fit_glm, information, scaled_to_mean
from reportgen.numerics.arrays import Floats

POWERS = np.round(np.arange(1.1, 1.91, 0.1), 1)  # those that are tried
PROFILE_ROWS = 40_000  # the most records on which the power is chosen
RESIDUAL_ROWS = 10_000  # the most records whose residuals are examined
DEGREE = 2  # of the splines
SEGMENTS = 4  # between the knots of each spline
SERIES_POINTS = 1000  # the series is slow and smooth, so it is interpolated
MOST_EVENTS = 2000  # where the Poisson sum is cut off at the latest


@dataclass(frozen=True)
class Tweedie:
    """The standardised index, and how well its model fits."""

    index: Floats  # the estimate, its lower bound and its upper bound, each by year
    power: float
    profile: Floats  # the log likelihood at each of `POWERS`
    deviance_explained: float  # as a share
    residuals: Floats  # the quantile residuals of the examined records
    examined: np.ndarray  # the positions of those records


@dataclass(frozen=True)
class TweedieFamily:
    """The Tweedie distribution with mean μ and variance φ·μ^p, where the power p lies between 1 and 2."""

    power: float

    def _misfit(self, y: Floats, mean: Floats) -> Floats:
        """Returns μ^(2−p)/(2−p) + y·μ^(1−p)/(p−1), which is half of each record's deviance up to a constant."""
        two_less_p = 2 - self.power
        p_less_one = self.power - 1
        return mean**two_less_p / two_less_p + y * mean**-p_less_one / p_less_one

    def deviance(self, y: Floats, mean: Floats) -> float:
        """Returns twice the summed misfit, less that of a model whose means are the observations themselves."""
        least_misfit = y ** (2 - self.power) / ((2 - self.power) * (self.power - 1))
        return float(2 * (self._misfit(y, mean) - least_misfit).sum())

    def log_likelihood(self, y: Floats, mean: Floats, dispersion: float) -> float:
        """Returns Σ ln(W/y) over the positive y, less Σ misfit/φ over all.

        W is the series of Dunn and Smyth (2005), which is Wright's generalised Bessel function.
        """
        gamma_shape = (2 - self.power) / (self.power - 1)
        log_y = np.log(y[y > 0])
        log_argument = (
            gamma_shape * (log_y - np.log(self.power - 1))
            - (1 + gamma_shape) * np.log(dispersion)
            - np.log(2 - self.power)
        )
        grid = np.linspace(log_argument.min() - 1, log_argument.max() + 1, SERIES_POINTS)
        log_series = CubicSpline(grid, special.log_wright_bessel(gamma_shape, 0, np.exp(grid)))
        return float((log_series(log_argument) - log_y).sum() - self._misfit(y, mean).sum() / dispersion)


@dataclass(frozen=True)
class _PowerFit:
    """The model at one power, as it was fitted to the sample of records."""

    family: TweedieFamily
    coefficients: Floats
    dispersion: float
    log_likelihood: float


def targeting_scores(catches: Floats, components: int) -> Floats:
    """Returns the leading principal components of the fourth roots of each haul's shares by species.

    They stand for what the haul was aimed at. `catches` is (haul, species).
    """
    shares = catches / np.maximum(catches.sum(axis=1, keepdims=True), 1e-300)
    roots = shares**0.25
    roots -= roots.mean(axis=0)
    _, axes = np.linalg.eigh(roots.T @ roots)
    largest_first = axes[:, ::-1]
    return roots @ largest_first[:, :components]


def spline_basis(*variables: Floats) -> Any:
    """Returns the sparse design matrix of quadratic B-splines in one variable, or of their products in two."""
    records = len(variables[0])
    knots = np.arange(-DEGREE, SEGMENTS + DEGREE + 1) / SEGMENTS
    # Only a few splines are not zero at each record. These are their values and their columns.
    values = np.ones((records, 1))
    columns = np.zeros((records, 1), np.int32)
    width = 1
    for variable in variables:
        span = np.ptp(variable) or 1
        basis = BSpline.design_matrix((variable - variable.min()) / span, knots, DEGREE)
        splines = basis.shape[1]
        values = (values[:, :, None] * basis.data.reshape(records, 1, -1)).reshape(records, -1)
        columns = (columns[:, :, None] * splines + basis.indices.reshape(records, 1, -1)).reshape(records, -1)
        width *= splines
    row_starts = np.arange(0, values.size + 1, values.shape[1], dtype=np.int32)
    return sparse.csr_matrix((values.ravel(), columns.astype(np.int32).ravel(), row_starts), (records, width))


def standardise(
    factors: Factors, cpue: Floats, terms: Sequence[Term], smooths: Sequence[Sequence[Floats]], rng: np.random.Generator
) -> Tweedie:
    """Fits ln(mean CPUE) = year + terms + smooths, and returns the year means, scaled to a mean of 1.

    Each smooth has one variable or two. The power is profiled on a sample of a large logbook, and the model is then
    fitted to all of it.
    """
    terms = [(factors.year,), *terms]
    y = cpue / cpue.mean()  # the ridge pulls towards 1, so the unit must not matter
    records = len(y)
    bases = [spline_basis(*variables) for variables in smooths]
    design = sparse.hstack([factors.design(factors.codes, terms), *bases], "csr")
    factor_columns = sum(factors.size(term) for term in terms)
    smooth_columns = design.shape[1] - factor_columns
    precisions = np.pad(factors.precisions(terms), (0, smooth_columns), constant_values=INTERACTION_SD**-2)

    sample = np.sort(rng.permutation(records)[:PROFILE_ROWS])
    fits = [_fit_at_power(power, design[sample], y[sample], precisions) for power in POWERS.tolist()]
    best = max(fits, key=lambda fit: fit.log_likelihood)
    power = best.family.power
    coefficients = best.coefficients
    if len(sample) < records:
        coefficients = fit_glm(design, y, np.ones(records), precisions, power)
    mean = np.exp(design @ coefficients)

    # In every year's mean, the smooths are held at their mean over the sample.
    to_year_means = np.pad(factors.year_means(terms, factors.codes), ((0, 0), (0, smooth_columns)))
    column_means = np.asarray(design[sample].mean(axis=0))
    to_year_means[:, factor_columns:] = column_means[:, factor_columns:]
    covariance = best.dispersion * covariance_of(to_year_means, information(design, mean ** (2 - power)), precisions)
    year_has_catch = np.bincount(factors.codes[factors.year].to_numpy(), y) > 0
    log_index = np.where(year_has_catch, to_year_means @ coefficients, -np.inf)

    null_deviance = best.family.deviance(y, np.ones(records))
    examined = rng.permutation(records)[:RESIDUAL_ROWS]
    return Tweedie(
        index=scaled_to_mean(log_index, covariance),
        power=power,
        profile=np.array([fit.log_likelihood for fit in fits]),
        deviance_explained=1 - best.family.deviance(y, mean) / null_deviance,
        residuals=_quantile_residuals(y[examined], mean[examined], power, best.dispersion, rng),
        examined=examined,
    )


def _fit_at_power(power: float, design: Any, y: Floats, precisions: Floats) -> _PowerFit:
    """Fits the coefficients at one power, and then the dispersion, by maximum likelihood."""
    family = TweedieFamily(power)
    coefficients = fit_glm(design, y, np.ones(len(y)), precisions, power)
    mean = np.exp(design @ coefficients)

    def negative_log_likelihood(log_dispersion: float) -> float:
        return -family.log_likelihood(y, mean, float(np.exp(log_dispersion)))

    guess = np.log(family.deviance(y, mean) / len(y) + 1e-6)  # the mean deviance is near the dispersion
    bounds = (guess - 2, guess + 2)
    found = minimize_scalar(negative_log_likelihood, bounds=bounds, method="bounded", options={"xatol": 1e-3})
    return _PowerFit(family, coefficients, dispersion=float(np.exp(found.x)), log_likelihood=float(-found.fun))


def _quantile_residuals(y: Floats, mean: Floats, power: float, dispersion: float, rng: np.random.Generator) -> Floats:
    """Returns Φ⁻¹(the chance of a value up to y), which is standard normal where the model is right.

    A Tweedie variable is the sum of a Poisson number of gamma variables, so that chance is a sum over their number.
    A zero takes a random share of the chance of zero.
    """
    mean_events = mean ** (2 - power) / (dispersion * (2 - power))
    gamma_scale = dispersion * (power - 1) * mean ** (power - 1)
    chance_below = np.exp(-mean_events) * np.where(y > 0, 1, rng.uniform(size=len(y)))
    far_in_tail = mean_events.max() + 8 * np.sqrt(mean_events.max()) + 10
    for events in range(1, int(min(MOST_EVENTS, far_in_tail))):
        gamma_shape = events * (2 - power) / (power - 1)
        chance_below += _poisson(events, mean_events) * special.gammainc(gamma_shape, y / gamma_scale)
    return np.asarray(special.ndtri(np.clip(chance_below, 1e-9, 1 - 1e-9)))


def _poisson(events: int, mean: Floats) -> Floats:
    """Returns the Poisson chance of so many events, mean^n·exp(−mean) / n!."""
    return np.asarray(np.exp(special.xlogy(events, mean) - mean - special.gammaln(events + 1)))
