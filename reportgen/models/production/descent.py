"""The search for the production model's best parameters, by the quasi-Newton method BFGS.

It is compiled, and its caller keeps its estimate of the curvature, because the MSE refits the model many times over.
"""

from math import inf, sqrt

import numpy as np

from reportgen.models.production.joint import PRECISION
from reportgen.models.production.laplace import objective
from reportgen.numerics.arrays import Floats
from reportgen.numerics.compiled import compiled
from reportgen.numerics.copying import copy_into

MAX_ITERATIONS = 300
MAX_STEP = 1.0  # in the log of any parameter
MIN_STEP = 1e-9
SHORTENING = 0.3  # A step that gains too little is cut to this share of itself.
SUFFICIENT_GAIN = 1e-4  # the share of the gain that the slope promises, which a step must deliver
ROUNDING = 1e-8  # of the objective

# The search has converged when a step promises less than the first, and no slope is steeper than the second.
LEFT_TO_GAIN = 1e-8
FLAT_ENOUGH = 2e-3

# Where the states' Hessian turns singular, the Laplace approximation falls without bound. That is no optimum. It shows
# as a slope that is still this steep after the first iterations.
CLIFF = 1e4
FIRST_ITERATIONS = 10


@compiled
def descend(
    theta: Floats,
    states: Floats,
    inverse_hessian: Floats,
    data: Floats,
    priors: Floats,
    catch_sd: float,
    elapsed: Floats,
) -> float:
    """Goes downhill by steps of −inverse_hessian·gradient, and gives the minimum, or infinity if it reaches none.

    It updates `theta`, `states` and `inverse_hessian` in place. `joint` describes the other arguments.
    """
    size = len(theta)
    gradient = np.empty(size)
    step = np.empty(size)
    trial_theta = np.empty(size)
    trial_states = np.empty(len(states))
    trial_gradient = np.empty(size)
    gradient_change = np.empty(size)

    value = objective(theta, states, data, priors, catch_sd, elapsed, gradient)
    if not value < inf:
        return inf
    for iteration in range(MAX_ITERATIONS):
        promised_gain = 0.0
        longest = 0.0
        steepest = 0.0
        for i in range(size):
            step[i] = 0.0
            for j in range(size):
                step[i] -= inverse_hessian[i, j] * gradient[j]
            promised_gain -= step[i] * gradient[i]
            longest = max(longest, abs(step[i]))
            # A tight prior makes a slope steep even very near the minimum, so the slope is scaled by it.
            steepest = max(steepest, abs(gradient[i]) / sqrt(1 + priors[i, PRECISION]))
        if promised_gain < LEFT_TO_GAIN and steepest < FLAT_ENOUGH:
            return value
        if iteration > FIRST_ITERATIONS and steepest > CLIFF:
            return inf

        fraction = min(1.0, MAX_STEP / longest)
        while True:
            for i in range(size):
                trial_theta[i] = theta[i] + fraction * step[i]
            copy_into(trial_states, states)
            reached = objective(trial_theta, trial_states, data, priors, catch_sd, elapsed, trial_gradient)
            if reached <= value - SUFFICIENT_GAIN * fraction * promised_gain + ROUNDING:
                break
            fraction *= SHORTENING
            if not fraction * longest > MIN_STEP:
                return inf

        for i in range(size):
            step[i] *= fraction
            gradient_change[i] = trial_gradient[i] - gradient[i]
        _update(inverse_hessian, step, gradient_change)
        copy_into(theta, trial_theta)
        copy_into(states, trial_states)
        copy_into(gradient, trial_gradient)
        value = reached
    return inf


@compiled
def _update(inverse_hessian: Floats, step: Floats, gradient_change: Floats) -> None:
    """Improves BFGS's estimate B of the inverse Hessian, after a step s that changed the gradient by y.

        B ← B + [(1 + yᵀ·B·y/c)·s·sᵀ − B·y·sᵀ − s·(B·y)ᵀ]/c,   where c = sᵀ·y.

    Where the surface curves the wrong way BFGS has no update. B is then doubled, so that longer steps are taken.
    """
    size = len(step)
    expected_step = np.empty(size)  # B·y, the step that B would have expected to cause that change
    curvature = 0.0
    expected_curvature = 0.0
    for i in range(size):
        expected_step[i] = 0.0
        for j in range(size):
            expected_step[i] += inverse_hessian[i, j] * gradient_change[j]
        curvature += step[i] * gradient_change[i]
        expected_curvature += expected_step[i] * gradient_change[i]

    for i in range(size):
        for j in range(size):
            if curvature > 0:
                along_step = (1 + expected_curvature / curvature) * step[i] * step[j]
                correction = along_step - expected_step[i] * step[j] - step[i] * expected_step[j]
                inverse_hessian[i, j] += correction / curvature
            else:
                inverse_hessian[i, j] *= 2
