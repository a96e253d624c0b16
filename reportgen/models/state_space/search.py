"""The search for the θ at which L is least, by the quasi-Newton method BFGS within bounds.

It backs off wherever the states have no minimum, which a library's line search cannot do.
"""

import numpy as np

from reportgen.models.state_space.likelihood import Evaluation, Likelihood
from reportgen.models.state_space.model import CORRELATIONS, Model
from reportgen.numerics.arrays import Flags, Floats

LOWEST_SIGMA = 1e-3
WIDEST_LOGIT = 9.0
LEFT_TO_GAIN = 1e-11  # The search ends when the next step promises to lower L by less than this.
FLAT_ENOUGH = 2e-3  # A gradient below this counts as converged, where steps gain nothing.
MOST_RESTARTS = 2
MOST_SHORTENINGS = 12
SUFFICIENT_GAIN = 1e-4  # the share of the gain that the slope promises, which a step must deliver
ROUNDING = 1e-9  # of L
LEAST_CURVATURE = 1e-14


def descend(likelihood: Likelihood, at: Evaluation, free: Flags, first_inverse: Floats, most_steps: int) -> Evaluation:
    """Goes downhill from `at` in the `free` parameters, and gives the point at which it stops, converged or not.

    Each step is −B·gradient, where B estimates the inverse of L's Hessian. B starts as `first_inverse`.
    """
    lower, upper = _bounds(likelihood.model)
    inverse_hessian = first_inverse
    restarts_left = MOST_RESTARTS
    for _ in range(most_steps):
        movable = _movable(at, free, lower, upper)
        gradient = at.gradient * movable
        step = -(inverse_hessian @ gradient) * movable
        promised_gain = -step @ gradient
        if promised_gain < LEFT_TO_GAIN:
            break

        reached = _step_downhill(likelihood, at, step, gradient, lower, upper)
        if reached is None:
            if restarts_left == 0 or np.abs(gradient).max() < FLAT_ENOUGH:
                break
            inverse_hessian = first_inverse
            restarts_left -= 1
            continue

        gradient_change = (reached.gradient - at.gradient) * movable
        inverse_hessian = _updated(inverse_hessian, reached.theta - at.theta, gradient_change)
        at = reached
    return at


def remaining_slopes(model: Model, at: Evaluation, free: Flags) -> Floats:
    """Gives the size of L's slope in each parameter that could still move, and 0 in the rest. A minimum has none."""
    lower, upper = _bounds(model)
    return np.abs(at.gradient * _movable(at, free, lower, upper))


def _bounds(model: Model) -> tuple[Floats, Floats]:
    """Gives the lowest and highest θ. They stop a σ from running on to 0, and a correlation to its limit."""
    lower = np.full(len(model.names), -np.inf)
    upper = np.full(len(model.names), np.inf)
    for name, position in model.names.items():
        if name in CORRELATIONS:
            lower[position] = -WIDEST_LOGIT
            upper[position] = WIDEST_LOGIT
        elif name.startswith("sigma") and name not in model.held:
            lower[position] = np.log(LOWEST_SIGMA)
    return lower, upper


def _movable(at: Evaluation, free: Flags, lower: Floats, upper: Floats) -> Flags:
    """Marks the free parameters, but for those that stand at a bound and would go beyond it."""
    stopped_below = (at.theta <= lower) & (at.gradient > 0)
    stopped_above = (at.theta >= upper) & (at.gradient < 0)
    return free & ~stopped_below & ~stopped_above


def _step_downhill(
    likelihood: Likelihood, at: Evaluation, step: Floats, gradient: Floats, lower: Floats, upper: Floats
) -> Evaluation | None:
    """Shortens a step until it lowers L enough, and gives the point that it reaches, or None if no length does."""
    step = step / max(1.0, np.abs(step).max())  # No parameter moves by more than 1 at a time.
    for _ in range(MOST_SHORTENINGS):
        reached = likelihood((at.theta + step).clip(lower, upper), at.states)
        if reached is not None:
            required_change = SUFFICIENT_GAIN * gradient @ (reached.theta - at.theta)
            if reached.value <= at.value + required_change + ROUNDING:
                return reached
        step /= 3
    return None


def _updated(inverse_hessian: Floats, step: Floats, gradient_change: Floats) -> Floats:
    """Gives BFGS's next estimate B of the inverse Hessian, after a step s that changed the gradient by y.

        B ← (I − s·yᵀ/c)·B·(I − s·yᵀ/c)ᵀ + s·sᵀ/c,   where c = sᵀ·y.

    B stays as it is unless L curved upward along the step.
    """
    curvature = step @ gradient_change
    if not curvature > LEAST_CURVATURE:
        return inverse_hessian
    projection = np.eye(len(step)) - np.outer(step, gradient_change) / curvature
    return projection @ inverse_hessian @ projection.T + np.outer(step, step) / curvature
