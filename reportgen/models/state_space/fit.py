"""Fitting the state-space model, and how sure that fit is.

With V the covariance of θ and G = dû/dθ, the states have the covariance H⁻¹ + G·V·Gᵀ: their own uncertainty, and what
that of θ adds. The standard errors of SAM (Nielsen and Berg 2014) follow from it by the delta method.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.errors import FitError
from reportgen.models.state_space.likelihood import Evaluation, Likelihood
from reportgen.models.state_space.model import CORRELATIONS, Model
from reportgen.models.state_space.search import FLAT_ENOUGH, descend, remaining_slopes
from reportgen.models.state_space.start import first_evaluation, starting_point
from reportgen.numerics.arrays import Flags, Floats
from reportgen.numerics.banded import solve

START_F = (0.3, 0.1, 0.8)  # Each is tried only if those before it fail.
START_OLDEST_SIGMA = 0.1  # for a σ that only the oldest age's own F has
LEAST_START_CURVATURE = 20  # of L in any parameter, which keeps the first steps short
MOST_STEPS = 400
NUDGE = 1e-5  # of θ, for the differences of the gradient
NEARLY_ZERO_SIGMA = 5e-3
NEARLY_BOUND_LOGIT = 5.5
VAGUEST = 6.0  # A standard error beyond this tells of a parameter on its way to 0 or infinity.
SADDLE_CURVATURE = -1e-2  # An eigenvalue of L's Hessian below this is more than the error of the differences.
LEAST_CURVATURE = 1e-4
LEAST_MEAN_OVER_MODE = 0.05


@dataclass(frozen=True)
class Fit:
    """A model at its best θ, with the uncertainty of θ and of the states."""

    model: Model
    centres: dict[str, float]  # as `Likelihood` takes them
    best: Evaluation
    covariance: Floats  # V, with zeros for a parameter that is held or at a bound
    sensitivity: Floats  # G, by (year, state, parameter)
    at_bound: tuple[str, ...] = ()

    @property
    def size(self) -> int:
        """The number of estimated parameters, which AIC counts."""
        return len(self.model.names) - len(self.model.held)

    @cached_property
    def conditional(self) -> Floats:
        """The covariance H⁻¹ of each year's states if θ were known, by (year, state, state)."""
        years, states_a_year = self.best.states.shape
        column, row = np.meshgrid(np.arange(states_a_year), np.arange(states_a_year))
        first_state_of_year = states_a_year * np.arange(years)[:, None, None]
        distance = np.abs(column - row)
        earlier_state = first_state_of_year + np.minimum(column, row)
        return np.asarray(self.best.inverse[distance, earlier_state])

    @cached_property
    def state_covariance(self) -> Floats:
        """The whole covariance H⁻¹ + G·V·Gᵀ of each year's states, by (year, state, state)."""
        from_theta = self.sensitivity @ self.covariance @ self.sensitivity.transpose(0, 2, 1)
        return np.asarray(self.conditional + from_theta)

    def states(self, mean: bool) -> Floats:
        """Gives the logarithms of N and F by (year, state): of their modes, or else of their means.

        A mean is the mode times 1 + variance/2 + d, which is frasam's bias correction.
        """
        modes = self.best.states
        if not mean:
            return modes.copy()
        variance = self.best.inverse[0, : modes.size].reshape(modes.shape)
        mean_over_mode = 1 + variance / 2 + self.best.shift
        return modes + np.log(mean_over_mode.clip(LEAST_MEAN_OVER_MODE))

    def variance(self, gradient: Floats) -> float:
        """Gives the variance ∇gᵀ·(H⁻¹ + G·V·Gᵀ)·∇g of a quantity g, from its gradient by (year, state)."""
        band_width = len(self.best.factor) - 1
        solved = np.pad(gradient.ravel(), (0, band_width))
        solve(self.best.factor, band_width, solved)
        from_states = solved[: gradient.size] @ gradient.ravel()

        by_theta = np.einsum("ys,ysp->p", gradient, self.sensitivity)
        from_theta = by_theta @ self.covariance @ by_theta
        return float(from_states + from_theta)

    def draw(self, years: int, count: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Draws θ by (draw, parameter), and the states of the last `years` by (draw, year, state), for a projection.

        θ is normal about its estimate with the covariance V. The states are then normal about û + G·(θ − estimate),
        with the covariance H⁻¹.
        """
        eigenvalues, eigenvectors = np.linalg.eigh(self.covariance)
        covariance_root = eigenvectors * np.sqrt(eigenvalues.clip(0)) @ eigenvectors.T
        theta_errors = rng.standard_normal((count, len(eigenvalues))) @ covariance_root

        # With H = U·D·Uᵀ, solving Uᵀ·x = normals/√D gives x the covariance H⁻¹. That runs from the last state
        # backwards, so it can stop at the first year that is wanted.
        modes = self.best.states[-years:]
        end = self.best.states.size
        factor = self.best.factor[:, end - modes.size : end]
        own_errors = rng.standard_normal((modes.size, count)) / np.sqrt(factor[0])[:, None]
        for state in range(modes.size - 2, -1, -1):
            later = own_errors[state + 1 : state + len(factor)]
            own_errors[state] -= factor[1 : len(later) + 1, state] @ later

        errors_from_theta = np.einsum("dp,ysp->dys", theta_errors, self.sensitivity[-years:])
        states = modes + errors_from_theta + own_errors.T.reshape(count, *modes.shape)
        return self.best.theta + theta_errors, states


class NotConverged(FitError):
    """`parameter` is the one that was furthest from settling, if the search began at all."""

    def __init__(self, parameter: str) -> None:
        super().__init__(parameter)
        self.parameter = parameter


def fit_model(model: Model) -> Fit:
    """Fits a model, with standard errors, or raises `NotConverged`.

    Numbers that have a flat prior and no catch may be anything. Only if that stops the fit are they anchored to their
    starting values. A closure at the start always leaves some of them open, so it is anchored at once.
    """
    gaps = np.argwhere(np.isnan(model.catch[: model.first_modelled]))
    starts_closed = any(year < model.first_modelled for year in model.closed)
    if not starts_closed:
        try:
            return _fit_from_each_start(model)
        except NotConverged:
            if len(gaps) == 0:
                raise
    _, states, _ = starting_point(model, START_F[0])
    anchors = tuple((int(year), int(age), states[year, age]) for year, age in gaps)
    return _fit_from_each_start(replace(model, anchors=anchors))


def refit(fit: Fit, model: Model, hold_b: bool) -> Fit | None:
    """Fits a model with fewer data, starting from the full `fit`, or gives None if that does not converge.

    The result keeps the full fit's covariance and sensitivity. With `hold_b`, each index keeps the full fit's b.
    """
    likelihood = Likelihood(model, fit.centres)
    free = _estimated(model)
    if hold_b:
        free &= np.array([not name.startswith("b.") for name in model.names])
    first = likelihood(fit.best.theta, fit.best.states[: model.years])
    if first is None:
        return None

    # The full fit's curvature is a good first estimate, in the parameters for which it has one.
    has_error = free & (fit.covariance.diagonal() > 0)
    block = np.ix_(has_error, has_error)
    full_hessian = np.linalg.pinv(fit.covariance, hermitian=True)
    inverse_hessian = np.diag(free.astype(float))
    inverse_hessian[block] = np.linalg.inv(full_hessian[block])

    best = descend(likelihood, first, free, inverse_hessian, MOST_STEPS)
    if remaining_slopes(model, best, free).max() < FLAT_ENOUGH:
        return replace(fit, model=model, best=best)
    return None


def _estimated(model: Model) -> Flags:
    """Marks the entries of θ that are not given."""
    return np.array([name not in model.held for name in model.names])


def _starts(model: Model) -> Iterator[tuple[Floats, Floats, dict[str, float]]]:
    """Gives starting points, as `starting_point` does, the most promising first.

    An oldest age with its own F is hard to start, so the first start is then the fit in which it shares the next age's.
    """
    if len(model.f_groups) == model.ages:
        with suppress(NotConverged):
            shared = _fit_from_each_start(replace(model, f_groups=model.f_groups[:-1]))
            known = {name: shared.best.theta[position] for name, position in shared.model.names.items()}
            theta = np.array([known.get(name, np.log(START_OLDEST_SIGMA)) for name in model.names])
            states = np.pad(shared.best.states, ((0, 0), (0, 1)), "edge")
            yield theta, states, shared.centres
    for f in START_F:
        yield starting_point(model, f)


def _fit_from_each_start(model: Model) -> Fit:
    """Gives the fit from the first start that leads to a minimum, or raises `NotConverged`."""
    free = _estimated(model)
    least_settled = ""
    for theta, states, centres in _starts(model):
        likelihood = Likelihood(model, centres)
        first = first_evaluation(likelihood, theta, states)
        if first is None:
            continue

        # L's curvature in a ln σ is about twice the number of terms that have that σ.
        term_counts = np.bincount(likelihood.terms.sigma_position, minlength=len(theta))
        curvatures = np.maximum(LEAST_START_CURVATURE, 2.0 * term_counts)
        best = descend(likelihood, first, free, np.diag(free / curvatures), MOST_STEPS)

        fit = _with_errors(likelihood, best, free)
        if fit is not None:
            return fit
        steepest = int(remaining_slopes(model, best, free).argmax())
        least_settled = list(model.names)[steepest]
    raise NotConverged(least_settled)


def _with_errors(likelihood: Likelihood, best: Evaluation, free: Flags) -> Fit | None:
    """Adds V, the inverse of L's Hessian, and G to the end of a search. It gives None unless that is a minimum."""
    model = likelihood.model
    names = list(model.names)
    size = len(names)
    if remaining_slopes(model, best, free).max() > FLAT_ENOUGH:
        return None
    at_bound = [
        name for position, name in enumerate(names) if free[position] and _is_at_bound(name, best.theta[position])
    ]
    uncertain = np.flatnonzero(free & ~np.isin(names, at_bound))

    # One nudge of a parameter gives both its row of the Hessian and how the states follow it.
    hessian = np.zeros((size, size))
    sensitivity = np.zeros((*best.states.shape, size))
    for position in uncertain:
        nudged = likelihood(best.theta + NUDGE * np.eye(size)[position], best.states)
        if nudged is None:
            return None
        hessian[position] = (nudged.gradient - best.gradient) / NUDGE
        sensitivity[..., position] = (nudged.states - best.states) / NUDGE
    hessian = (hessian + hessian.T) / 2

    # Parameters that the data do not determine are held where they stand, one at a time, the vaguest first.
    while True:
        block = np.ix_(uncertain, uncertain)
        eigenvalues, eigenvectors = np.linalg.eigh(hessian[block])
        if eigenvalues[0] < SADDLE_CURVATURE:
            return None
        covariance = np.zeros((size, size))
        covariance[block] = eigenvectors / eigenvalues.clip(LEAST_CURVATURE) @ eigenvectors.T
        vaguest = covariance.diagonal().argmax()
        if covariance[vaguest, vaguest] < VAGUEST**2:
            return Fit(model, likelihood.centres, best, covariance, sensitivity, tuple(at_bound))
        uncertain = uncertain[uncertain != vaguest]
        at_bound.append(names[vaguest])


def _is_at_bound(name: str, value: float) -> bool:
    """Says whether an entry of θ is a σ that has all but vanished, or a correlation that is all but at its limit."""
    if name.startswith("sigma"):
        return bool(value < np.log(NEARLY_ZERO_SIGMA))
    return name in CORRELATIONS and abs(value) > NEARLY_BOUND_LOGIT
