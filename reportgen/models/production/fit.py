"""Fits the production model to a catch, indices and priors, and gives the joint covariance of what it estimates."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np

from reportgen.errors import FitError
from reportgen.models.production.descent import descend
from reportgen.models.production.dynamics import START_SIGMA_B
from reportgen.models.production.joint import BAND_WIDTH, CATCH, GRADIENT, PRECISION
from reportgen.models.production.laplace import find_mode, objective
from reportgen.numerics.arrays import Flags, Floats
from reportgen.runtime.messages import Message

Prior = tuple[float, float]  # the median, and the standard deviation of the log
Optimum = tuple[float, Floats, Floats]  # the objective, theta and the states

# The search starts from every combination of these.
START_F = (0.03, 0.1, 0.3, 0.8)
START_K_OVER_HIGHEST_BIOMASS = (1.1, 2.5)
START_N = (1.2, 2.0)
START_M_OVER_MEAN_CATCH = 1.2
START_SIGMA_F = 0.25
START_SIGMA_INDEX = 0.2
START_CURVATURE = 20  # of the likelihood in each parameter, which keeps the first steps short
NUDGE = 1e-4  # of theta, for the differences of the gradient
LEAST_CURVATURE = 1e-4  # Where the objective is flatter than this, the data do not determine the parameters.

WIDE = 10.0
# These only keep a fit proper. None has a unit, so that the answer does not depend on the units of the data.
WIDE_MEDIANS = {
    "n": 2.0,
    "initial_depletion": 0.8,
    "first_f": 0.2,
    "sigma_biomass": 0.2,
    "sigma_f": 0.2,
    "sigma_index": 0.2,
}
ADVICE = Message(
    "Try priors on r, n, initial_depletion or sigma_index, or on q of an index that measures absolute biomass."
)


@dataclass(frozen=True)
class ProductionModel:
    """The data and priors of one fit. `indices` are by id, with NaN in gaps. Priors are by name, as "r" or "q.cpue".

    A zero catch means F = 0, and NaN an unknown catch. An index may be a year longer than the catch. `elapsed` is the
    share of the year that has passed when an index is taken.
    """

    catch: Floats
    indices: Mapping[str, Floats]
    priors: Mapping[str, Prior] = field(default_factory=dict)
    catch_sd: float = 0.01
    elapsed: Mapping[str, float] = field(default_factory=dict)

    @property
    def years(self) -> int:
        return len(self.catch)

    @property
    def fished(self) -> Flags:
        return self.catch != 0

    @property
    def later(self) -> dict[str, bool]:
        """Whether each index has a value in the year after the catch."""
        return {name: bool(np.isfinite(index[self.years :]).any()) for name, index in self.indices.items()}

    @property
    def ahead(self) -> int:
        """The years after the catch whose biomass an index sees. They are fitted as years of unknown catch."""
        years_seen = []
        for name, has_later_value in self.later.items():
            sees_next_year = self.elapsed.get(name, 0) > 0
            years_seen.append(int(has_later_value) + int(sees_next_year))
        return max(years_seen)

    @property
    def names(self) -> list[str]:
        """The names of the entries of theta."""
        qs = [f"q.{index}" for index in self.indices]
        sigmas = [f"sigma_index.{index}" for index in self.indices]
        return ["m", "K", "n", "sigma_biomass", "sigma_f", *qs, *sigmas]

    @property
    def arguments(self) -> tuple[Floats, Floats, float, Floats]:
        """The data, the priors, the catch error and `elapsed`, in the forms that `joint` describes."""
        elapsed = np.array([self.elapsed.get(name, 0.0) for name in self.indices], float)
        return self._log_data(), self._log_priors(), float(self.catch_sd), elapsed

    def _log_data(self) -> Floats:
        """Gives ln catch and each ln index by year. An unknown catch is infinite, and that of a closed year is NaN."""
        data = np.full((self.years + self.ahead, 1 + len(self.indices)), np.nan)
        data[: self.years, CATCH] = np.where(self.fished, np.nan_to_num(self.catch, nan=np.inf), np.nan)
        data[self.years :, CATCH] = np.inf
        for column, index in enumerate(self.indices.values(), 1):
            data[: len(index), column] = index[: len(data)]
        return np.log(data)

    def _log_priors(self) -> Floats:
        """Gives the mean and the precision of each prior on the log scale. A precision of 0 is no prior at all."""
        rows = []
        for name in (*self.names, "r", "initial_depletion", "first_f"):
            kind = name.partition(".")[0]
            if name in self.priors:
                median, sd = self.priors[name]
            elif kind in WIDE_MEDIANS:
                median, sd = WIDE_MEDIANS[kind], WIDE
            else:
                median, sd = 1.0, np.inf
            rows.append([np.log(median), sd**-2])
        return np.array(rows)

    def until(self, years: int) -> "ProductionModel":
        """Gives the model with only its first `years` of catch. An index that runs a year longer still does."""
        indices = {name: self.indices[name][: years + int(later)] for name, later in self.later.items()}
        return replace(self, catch=self.catch[:years], indices=indices)


@dataclass(frozen=True)
class ProductionFit:
    """A model at its best parameters. `root` times its transpose is the joint covariance of theta and the states."""

    model: ProductionModel
    theta: Floats
    states: Floats
    root: Floats
    objective: float

    @property
    def mode(self) -> Floats:
        """The estimates of theta and then of the states, laid out as a draw is."""
        return np.concatenate([self.theta, self.states])

    def at_last_catch(self, draw: Floats) -> Floats:
        """Picks the `last_states` out of one draw."""
        return last_states(draw[len(self.theta) :], self.model.years)

    @property
    def theta_covariance(self) -> Floats:
        root = self.root[: len(self.theta)]
        return root @ root.T

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        """Draws theta and the states together from their joint normal distribution, with a row for each draw."""
        return self.mode + rng.standard_normal((count, len(self.root))) @ self.root.T


def last_states(states: Floats, years: int) -> Floats:
    """Gives ln B and ln F in the last year of catch, and the next ln B, which is NaN unless an index sees it."""
    first = 2 * (years - 1)
    return np.append(states, np.nan)[first : first + 3]


def fit_production(model: ProductionModel, near: ProductionFit | None = None) -> ProductionFit:
    """Gives the best fit of many starts. With `near`, a fit of nearly the same model, that one start is tried first."""
    if near is not None:
        fit = refit_near(model, near)
        if fit is not None:
            return fit

    ends = [_optimise(model, theta, states) for theta, states in _starts(model)]
    optima = [end for end in ends if end is not None]
    if not optima:
        raise FitError(Message("The production model did not converge from any start. {advice}", advice=ADVICE))
    value, theta, states = min(optima, key=lambda optimum: optimum[0])
    fit = _with_covariance(model, value, theta, states)
    if fit is None:
        raise FitError(
            Message(
                "The Hessian is not positive definite: the data do not determine every parameter. {advice}",
                advice=ADVICE,
            )
        )
    return fit


def refit_near(model: ProductionModel, near: ProductionFit) -> ProductionFit | None:
    """Fits a model from the estimates of a similar one alone, or gives None if that does not converge."""
    state_count = 2 * (model.years + model.ahead)
    optimum = _optimise(model, near.theta.copy(), near.states[:state_count].copy())
    if optimum is None:
        return None
    return _with_covariance(model, *optimum)


def _starts(model: ProductionModel) -> Iterator[tuple[Floats, Floats]]:
    """Gives theta and states to start from. Biomass follows the indices, at several levels of F, K and n."""
    data = model.arguments[0]
    log_indices = data[:, 1:]
    years = np.arange(len(data))
    has_catch = np.isfinite(data[:, CATCH])
    log_catch = np.interp(years, years[has_catch], data[has_catch, CATCH])

    # The trend is the mean of the indices, each relative to its own mean, smoothed over three years.
    relative = log_indices - np.nanmean(log_indices, axis=0)
    has_index = np.isfinite(relative).any(axis=1)
    trend = np.interp(years, years[has_index], np.nanmean(relative[has_index], axis=1))
    trend = np.convolve(np.pad(trend, 1, mode="edge"), [0.25, 0.5, 0.25], "valid")

    log_m = np.log(np.nanmean(model.catch) * START_M_OVER_MEAN_CATCH)
    log_index_sigmas = np.log(np.full(len(model.indices), START_SIGMA_INDEX))
    for f, k_over_highest, n in product(START_F, START_K_OVER_HIGHEST_BIOMASS, START_N):
        log_biomass = trend + log_catch.mean() - np.log(f)
        log_f = log_catch - log_biomass
        log_k = log_biomass.max() + np.log(k_over_highest)
        log_qs = np.nanmean(log_indices - log_biomass[:, None], axis=0)
        theta = np.array([log_m, log_k, *np.log([n, START_SIGMA_B, START_SIGMA_F]), *log_qs, *log_index_sigmas])
        yield theta, np.column_stack([log_biomass, log_f]).ravel()


def _optimise(model: ProductionModel, theta: Floats, states: Floats) -> Optimum | None:
    """Goes downhill from one start, which it overwrites, and gives the minimum, or None if it reaches none."""
    data, priors, catch_sd, elapsed = model.arguments
    value = np.inf
    for _ in range(2):  # A second run, with its curvature forgotten, confirms the first or frees it.
        inverse_hessian = np.diag(1 / (START_CURVATURE + priors[: len(theta), PRECISION]))
        value = descend(theta, states, inverse_hessian, data, priors, catch_sd, elapsed)
    if not np.isfinite(value):
        return None
    return value, theta, states


def _with_covariance(model: ProductionModel, value: float, theta: Floats, states: Floats) -> ProductionFit | None:
    """Adds the joint covariance to an optimum, or gives None if the data do not determine every parameter.

    Theta's covariance V is the inverse of the objective's Hessian. With G for how the states' mode follows theta, the
    states have the covariance H⁻¹ + G·V·Gᵀ: their own uncertainty, and what that of theta adds.
    """
    differenced = _hessian_and_sensitivity(model, theta, states)
    if differenced is None:
        return None
    hessian, sensitivity = differenced
    if not np.linalg.eigvalsh(hessian)[0] > LEAST_CURVATURE:
        return None
    states_root = _root_of_states(model, theta, states)
    theta_root = np.linalg.cholesky(np.linalg.inv(hessian))
    root = np.block([[theta_root, np.zeros((len(theta), len(states)))], [sensitivity @ theta_root, states_root]])
    return ProductionFit(model, theta, states, root, value)


def _hessian_and_sensitivity(model: ProductionModel, theta: Floats, states: Floats) -> tuple[Floats, Floats] | None:
    """Gives the objective's Hessian, and G by (state, parameter), from central differences in each parameter."""
    arguments = model.arguments
    size = len(theta)
    gradients = np.zeros((2, size, size))
    modes = np.tile(states, (2, size, 1))
    for side, nudge in enumerate((-NUDGE, NUDGE)):
        for position in range(size):
            nudged = theta + nudge * np.eye(size)[position]
            value = objective(nudged, modes[side, position], *arguments, gradients[side, position])
            if not np.isfinite(value):
                return None
    hessian = (gradients[1] - gradients[0]) / (2 * NUDGE)
    sensitivity = (modes[1] - modes[0]).T / (2 * NUDGE)
    return (hessian + hessian.T) / 2, sensitivity


def _root_of_states(model: ProductionModel, theta: Floats, states: Floats) -> Floats:
    """Gives a matrix that, times its transpose, is H⁻¹. From the factors H = U·D·Uᵀ, it is (Uᵀ)⁻¹/√D."""
    count = len(states)
    work = np.empty((GRADIENT + 1, count + BAND_WIDTH))
    find_mode(theta, states, *model.arguments, work)
    triangle = np.eye(count)
    for distance in range(1, BAND_WIDTH + 1):
        triangle += np.diag(work[distance, : count - distance], -distance)
    return np.asarray(np.linalg.inv(triangle.T) / np.sqrt(work[0, :count]))
