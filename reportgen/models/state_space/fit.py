"""Fitting the state-space model, and how sure that fit is."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.errors import FitError
from reportgen.models.state_space.likelihood import Evaluation, Likelihood, starting_point
from reportgen.models.state_space.model import Model
from reportgen.numerics.arrays import Floats
from reportgen.numerics.banded import solve

START_F = (0.3, 0.1, 0.8)  # each is tried only if those before fail
LOWEST_SIGMA, WIDEST_LOGIT = 1e-3, 9.0
NEARLY_ZERO_SIGMA, NEARLY_BOUND_LOGIT = 5e-3, 5.5
LEFT_TO_GAIN, FLAT_ENOUGH = 1e-11, 2e-3  # of L, by the quadratic model; and of its gradient, where steps gain nothing
VAGUEST = 6.0  # a standard error beyond this tells of a parameter on its way to 0 or infinity
MOST_STEPS, NUDGE = 400, 1e-5


@dataclass(frozen=True)
class Fit:
    """`covariance` is of θ, with zeros where it is held or at a bound, and `sensitivity` is dû/dθ."""

    likelihood: Likelihood
    best: Evaluation
    covariance: Floats
    sensitivity: Floats
    at_bound: tuple[str, ...] = ()

    @property
    def model(self) -> Model:
        return self.likelihood.model

    @property
    def size(self) -> int:
        return len(self.model.names) - len(self.model.held)

    @cached_property
    def conditional(self) -> Floats:
        """(year, state, state): the covariance of each year's states, given θ."""
        years, size = self.best.states.shape
        one, other = np.meshgrid(np.arange(size), np.arange(size))
        return np.asarray(
            self.best.inverse[np.abs(one - other), size * np.arange(years)[:, None, None] + np.minimum(one, other)]
        )

    @cached_property
    def state_covariance(self) -> Floats:
        """The same, with θ's uncertainty."""
        return np.asarray(self.conditional + self.sensitivity @ self.covariance @ self.sensitivity.transpose(0, 2, 1))

    def states(self, mean: bool) -> Floats:
        """The logarithms of the modes, or of the means."""
        variance = self.best.inverse[0, : self.best.states.size].reshape(self.best.states.shape)
        return self.best.states + (np.log((1 + variance / 2 + self.best.shift).clip(0.05)) if mean else 0)

    def variance(self, gradient: Floats) -> float:
        """Of a quantity with that gradient in the states of all years."""
        solved = np.pad(gradient.ravel(), (0, len(self.best.factor) - 1))
        solve(self.best.factor, len(self.best.factor) - 1, solved)
        by_theta = np.einsum("ys,ysp->p", gradient, self.sensitivity)
        return float(solved[: gradient.size] @ gradient.ravel() + by_theta @ self.covariance @ by_theta)

    def draw(self, years: int, count: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """θ by draw, and the states of the last so many years by (draw, year, state)."""
        values, vectors = np.linalg.eigh(self.covariance)
        moved = rng.standard_normal((count, len(values))) @ (vectors * np.sqrt(values.clip(0)) @ vectors.T)
        modes, end = self.best.states[-years:], self.best.states.size
        factor = self.best.factor[:, end - modes.size : end]
        own = rng.standard_normal((modes.size, count)) / np.sqrt(factor[0])[:, None]
        for i in range(modes.size - 2, -1, -1):  # with H = LDL', these are L'⁻¹ of independent normals
            later = own[i + 1 : i + len(factor)]
            own[i] -= factor[1 : len(later) + 1, i] @ later
        with_theta = np.einsum("dp,ysp->dys", moved, self.sensitivity[-years:])
        return self.best.theta + moved, modes + with_theta + own.T.reshape(count, *modes.shape)


def fit_model(model: Model) -> Fit:
    """Numbers that have a flat prior and no catch may be anything. Only if that stops the fit are they anchored.

    A closure at the start always leaves some of them open, so it is anchored at once.
    """
    gaps = np.argwhere(np.isnan(model.catch[: model.first_modelled]))
    starts_closed = any(year < model.first_modelled for year in model.closed)
    if not starts_closed:
        try:
            return _fit_from_each_start(model)
        except NotConverged:
            if not len(gaps):
                raise
    states = starting_point(model, START_F[0])[1]
    return _fit_from_each_start(replace(model, anchors=tuple((int(y), int(a), states[y, a]) for y, a in gaps)))


def _starts(model: Model) -> Iterator[tuple[Floats, Floats, dict[str, float]]]:
    """An oldest age with its own F is hard to start, so the first start is then the fit without that."""
    if len(model.f_groups) == model.ages:
        with suppress(NotConverged):
            shared = _fit_from_each_start(replace(model, f_groups=model.f_groups[:-1]))
            known = {name: shared.best.theta[position] for name, position in shared.model.names.items()}
            theta = np.array([known.get(name, np.log(0.1)) for name in model.names])
            yield theta, np.pad(shared.best.states, ((0, 0), (0, 1)), "edge"), shared.likelihood.centres
    yield from (starting_point(model, f) for f in START_F)


def _fit_from_each_start(model: Model) -> Fit:
    worst = ""
    for theta, states, centres in _starts(model):
        likelihood, free = Likelihood(model, centres), np.array([name not in model.held for name in model.names])
        if (first := _first_evaluation(likelihood, theta, states)) is None:
            continue
        best = _descend(
            likelihood,
            first,
            free,
            np.diag(free / np.maximum(20, 2.0 * np.bincount(likelihood.terms.sigma, minlength=len(theta)))),
        )
        if fit := _with_errors(likelihood, best, free):
            return fit
        worst = [*model.names][int(np.abs(best.gradient * _movable(model, best, free)).argmax())]
    raise NotConverged(worst)


def refit(fit: Fit, model: Model, hold_b: bool) -> Fit | None:
    """To fewer data, from the full fit, and without standard errors. None if it does not converge."""
    likelihood = Likelihood(model, fit.likelihood.centres)
    free = np.array([name not in model.held and not (hold_b and name.startswith("b.")) for name in model.names])
    if (first := likelihood(fit.best.theta, fit.best.states[: model.years])) is None:
        return None
    known = free & (fit.covariance.diagonal() > 0)
    inverse = np.diag(free * 1.0)
    inverse[np.ix_(known, known)] = np.linalg.inv(np.linalg.pinv(fit.covariance, hermitian=True)[np.ix_(known, known)])
    best = _descend(likelihood, first, free, inverse)
    is_flat = np.abs(best.gradient * _movable(model, best, free)).max() < FLAT_ENOUGH
    return replace(fit, likelihood=likelihood, best=best) if is_flat else None


class NotConverged(FitError):
    """`parameter` is the one that was furthest from settling, if the search began at all."""

    def __init__(self, parameter: str) -> None:
        super().__init__(parameter)
        self.parameter = parameter


def _first_evaluation(likelihood: Likelihood, theta: Floats, states: Floats) -> Evaluation | None:
    """A tight survival is approached by degrees, since the starting numbers do not follow their cohorts."""
    tight = np.array([name.startswith("sigma_survival") for name in likelihood.model.names])
    for floor in np.log([0.3, 0.05]):
        found = likelihood(np.where(tight, theta.clip(floor), theta), states)
        states = found.states if found else states
    return likelihood(theta, states)


def _bounds(model: Model) -> tuple[Floats, Floats]:
    names = [*model.names]
    upper = np.array([WIDEST_LOGIT if name in ("rho", "phi") else np.inf for name in names])
    is_sigma = [name.startswith("sigma") and name not in model.held for name in names]
    return np.where(is_sigma, np.log(LOWEST_SIGMA), -upper), upper


def _movable(model: Model, at: Evaluation, free: np.ndarray) -> np.ndarray:
    lower, upper = _bounds(model)
    return np.asarray(free & ~((at.theta <= lower) & (at.gradient > 0)) & ~((at.theta >= upper) & (at.gradient < 0)))


def _descend(likelihood: Likelihood, at: Evaluation, free: np.ndarray, inverse: Floats) -> Evaluation:
    """BFGS within bounds. It backs off wherever the states have no minimum, which a library's line search cannot."""
    (lower, upper), start, restarts = _bounds(likelihood.model), inverse, 2
    for _ in range(MOST_STEPS):
        movable = _movable(likelihood.model, at, free)
        gradient = at.gradient * movable
        step = -(inverse @ gradient) * movable
        if -step @ gradient < LEFT_TO_GAIN:
            break
        step /= max(1.0, np.abs(step).max())
        for _ in range(12):
            reached = likelihood((at.theta + step).clip(lower, upper), at.states)
            if reached and reached.value <= at.value + 1e-4 * gradient @ (reached.theta - at.theta) + 1e-9:
                break
            step /= 3
        else:
            if not restarts or np.abs(gradient).max() < FLAT_ENOUGH:
                break
            inverse, restarts = start, restarts - 1
            continue
        moved, changed = reached.theta - at.theta, (reached.gradient - at.gradient) * movable
        if (curvature := moved @ changed) > 1e-14:
            back = np.eye(len(moved)) - np.outer(moved, changed) / curvature
            inverse = back @ inverse @ back.T + np.outer(moved, moved) / curvature
        at = reached
    return at


def _with_errors(likelihood: Likelihood, best: Evaluation, free: np.ndarray) -> Fit | None:
    """None unless `best` is a minimum."""
    model, size = likelihood.model, len(best.theta)
    if np.abs(best.gradient * _movable(model, best, free)).max() > FLAT_ENOUGH:
        return None
    at_bound = tuple(
        name
        for name, value, is_free in zip(model.names, best.theta, free, strict=True)
        if is_free
        and (
            value < np.log(NEARLY_ZERO_SIGMA)
            if name.startswith("sigma")
            else name in ("rho", "phi") and abs(value) > NEARLY_BOUND_LOGIT
        )
    )
    inner = np.flatnonzero(free & ~np.isin([*model.names], at_bound))
    hessian, sensitivity = np.zeros((size, size)), np.zeros((*best.states.shape, size))
    for position in inner:
        if (near := likelihood(best.theta + NUDGE * np.eye(size)[position], best.states)) is None:
            return None
        hessian[position], sensitivity[..., position] = (
            (near.gradient - best.gradient) / NUDGE,
            (near.states - best.states) / NUDGE,
        )
    while True:
        values, vectors = np.linalg.eigh((hessian + hessian.T)[np.ix_(inner, inner)] / 2)
        if values[0] < -1e-2:
            return None
        covariance = np.zeros((size, size))
        covariance[np.ix_(inner, inner)] = vectors / values.clip(1e-4) @ vectors.T
        if covariance[vaguest := covariance.diagonal().argmax(), vaguest] < VAGUEST**2:
            return Fit(likelihood, best, covariance, sensitivity, at_bound)
        inner, at_bound = inner[inner != vaguest], (*at_bound, [*model.names][vaguest])
