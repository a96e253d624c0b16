"""Tweedie CPUE with a log link, smooth in position and in what else each haul caught (Winker et al. 2013)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse, special
from scipy.interpolate import BSpline, CubicSpline
from scipy.optimize import minimize_scalar

from reportgen.indices.glm import INTERACTION_SD, Factors, Term, covariance_of, fit_glm, information, scaled_to_mean
from reportgen.numerics.arrays import Floats

POWERS = np.round(np.arange(1.1, 1.91, 0.1), 1)
PROFILE_ROWS, RESIDUAL_ROWS = 40_000, 10_000
DEGREE, SEGMENTS = 2, 4
SERIES_POINTS = 1000  # the series is slow and smooth, so it is interpolated


@dataclass(frozen=True)
class Tweedie:
    """`profile` is the log likelihood by power. `residuals` are those of the rows at `examined`."""

    index: Floats
    power: float
    profile: Floats
    deviance_explained: float
    residuals: Floats
    examined: np.ndarray


@dataclass(frozen=True)
class TweedieFamily:
    """With a log link."""

    power: float

    def _misfit(self, y: Floats, mean: Floats) -> Floats:
        """Half of each row's deviance, up to a constant."""
        up, down = 2 - self.power, self.power - 1
        return mean**up / up + y * mean**-down / down

    def deviance(self, y: Floats, mean: Floats) -> float:
        at_best = y ** (2 - self.power) / ((2 - self.power) * (self.power - 1))
        return float(2 * (self._misfit(y, mean) - at_best).sum())

    def log_likelihood(self, y: Floats, mean: Floats, dispersion: float) -> float:
        """The series of Dunn and Smyth (2005) is Wright's generalised Bessel function."""
        shape, log_y = (2 - self.power) / (self.power - 1), np.log(y[y > 0])
        log_argument = (
            shape * (log_y - np.log(self.power - 1)) - (1 + shape) * np.log(dispersion) - np.log(2 - self.power)
        )
        grid = np.linspace(log_argument.min() - 1, log_argument.max() + 1, SERIES_POINTS)
        series = CubicSpline(grid, special.log_wright_bessel(shape, 0, np.exp(grid)))(log_argument) - log_y
        return float(series.sum() - self._misfit(y, mean).sum() / dispersion)


def targeting_scores(catches: Floats, components: int) -> Floats:
    """Principal components of the fourth roots of each haul's shares by species."""
    shares = (catches / np.maximum(catches.sum(axis=1, keepdims=True), 1e-300)) ** 0.25
    shares -= shares.mean(axis=0)
    return shares @ np.linalg.eigh(shares.T @ shares)[1][:, ::-1][:, :components]


def spline_basis(*variables: Floats) -> Any:
    """Quadratic B-splines; of two variables, their tensor product."""
    count = len(variables[0])
    values, columns, size = np.ones((count, 1)), np.zeros((count, 1), np.int32), 1
    for variable in variables:
        unit = (variable - variable.min()) / (np.ptp(variable) or 1)
        basis = BSpline.design_matrix(unit, np.arange(-DEGREE, SEGMENTS + DEGREE + 1) / SEGMENTS, DEGREE)
        values = (values[:, :, None] * basis.data.reshape(count, 1, -1)).reshape(count, -1)
        columns = (columns[:, :, None] * basis.shape[1] + basis.indices.reshape(count, 1, -1)).reshape(count, -1)
        size *= basis.shape[1]
    pointers = np.arange(0, values.size + 1, values.shape[1], dtype=np.int32)
    return sparse.csr_matrix((values.ravel(), columns.astype(np.int32).ravel(), pointers), (count, size))


def standardise(
    factors: Factors, cpue: Floats, terms: Sequence[Term], smooths: Sequence[Sequence[Floats]], rng: np.random.Generator
) -> Tweedie:
    """The power is profiled on a sample of a large logbook, and the model then fitted to all of it."""
    terms, year, y = [(factors.year,), *terms], factors.codes[factors.year].to_numpy(), cpue / cpue.mean()
    design = sparse.hstack([factors.design(factors.codes, terms), *(spline_basis(*each) for each in smooths)], "csr")
    smooth_columns = design.shape[1] - sum(map(factors.size, terms))
    precisions = np.pad(factors.precisions(terms), (0, smooth_columns), constant_values=INTERACTION_SD**-2)
    sample, fits = np.sort(rng.permutation(len(y))[:PROFILE_ROWS]), []
    for family in map(TweedieFamily, POWERS.tolist()):
        coefficients = fit_glm(design[sample], y[sample], np.ones(len(sample)), precisions, family.power)
        fits.append((*_best_dispersion(family, y[sample], np.exp(design[sample] @ coefficients)), family, coefficients))
    _, dispersion, family, coefficients = max(fits, key=lambda fit: fit[0])
    if len(sample) < len(y):
        coefficients = fit_glm(design, y, np.ones(len(y)), precisions, family.power)
    mean, power = np.exp(design @ coefficients), family.power
    means = np.pad(factors.year_means(terms, factors.codes), ((0, 0), (0, smooth_columns)))
    means[:, means.shape[1] - smooth_columns :] = np.asarray(design[sample].mean(axis=0))[
        :, means.shape[1] - smooth_columns :
    ]
    covariance = dispersion * covariance_of(means, information(design, mean ** (2 - power)), precisions)
    index = scaled_to_mean(np.where(np.bincount(year, y) > 0, means @ coefficients, -np.inf), covariance)
    explained = 1 - family.deviance(y, mean) / family.deviance(y, np.ones(len(y)))
    examined = rng.permutation(len(y))[:RESIDUAL_ROWS]
    residuals = _quantile_residuals(y[examined], mean[examined], power, dispersion, rng)
    return Tweedie(index, power, np.array([fit[0] for fit in fits]), float(explained), residuals, examined)


def _best_dispersion(family: TweedieFamily, y: Floats, mean: Floats) -> tuple[float, float]:
    """The log likelihood, and the dispersion that gives it."""
    guess = np.log(family.deviance(y, mean) / len(y) + 1e-6)
    found = minimize_scalar(
        lambda log: -family.log_likelihood(y, mean, float(np.exp(log))),
        bounds=(guess - 2, guess + 2), method="bounded", options={"xatol": 1e-3},
    )  # fmt: skip
    return float(-found.fun), float(np.exp(found.x))


def _quantile_residuals(y: Floats, mean: Floats, power: float, dispersion: float, rng: np.random.Generator) -> Floats:
    """Normal where the model is right. A Tweedie variable is a Poisson sum of gammas."""
    events, scale = mean ** (2 - power) / (dispersion * (2 - power)), dispersion * (power - 1) * mean ** (power - 1)
    below = np.exp(-events) * np.where(y > 0, 1, rng.uniform(size=len(y)))
    for count in range(1, int(min(2000, events.max() + 8 * np.sqrt(events.max()) + 10))):
        below += _poisson(count, events) * special.gammainc(count * (2 - power) / (power - 1), y / scale)
    return np.asarray(special.ndtri(np.clip(below, 1e-9, 1 - 1e-9)))


def _poisson(count: int, events: Floats) -> Floats:
    return np.asarray(np.exp(special.xlogy(count, events) - events - special.gammaln(count + 1)))
