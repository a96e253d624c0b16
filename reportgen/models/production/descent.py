"""BFGS on the marginal likelihood. It is compiled, and keeps its curvature between calls, for the MSE's refits."""

from math import inf, sqrt

import numpy as np

from reportgen.models.production.laplace import objective
from reportgen.numerics.arrays import Floats
from reportgen.numerics.compiled import compiled

MAX_ITERATIONS = 300
# Where the states' Hessian turns singular, the Laplace approximation falls without bound. That is no optimum.
CLIFF = 1e4
MAX_STEP = 1.0  # in the log of any parameter


@compiled
def copy_into(target: Floats, source: Floats) -> None:
    """A slice assignment takes Numba seconds to compile."""
    for i in range(len(source)):
        target[i] = source[i]


@compiled
def descend(
    theta: Floats, u: Floats, inverse: Floats, data: Floats, priors: Floats, catch_sd: float, elapsed: Floats
) -> float:
    """Updates theta, u and the `inverse` Hessian. Returns the minimum, or infinity if none was reached."""
    size, states = len(theta), np.empty(len(u))
    gradient, turned, trial, step, bent = np.empty(size), np.empty(size), np.empty(size), np.empty(size), np.empty(size)
    value = objective(theta, u, data, priors, catch_sd, elapsed, gradient)
    for iteration in range(MAX_ITERATIONS if value < inf else 0):
        decrement = longest = steepest = 0.0
        for i in range(size):
            step[i] = 0.0
            for j in range(size):
                step[i] -= inverse[i, j] * gradient[j]
            decrement -= step[i] * gradient[i]
            longest = max(longest, abs(step[i]))
            steepest = max(steepest, abs(gradient[i]) / sqrt(1 + priors[i, 1]))
        if decrement < 1e-8 and steepest < 2e-3:
            return value
        if iteration > 10 and steepest > CLIFF:
            return inf
        length = min(1.0, MAX_STEP / longest)
        while True:
            for i in range(size):
                trial[i] = theta[i] + length * step[i]
            copy_into(states, u)
            reached = objective(trial, states, data, priors, catch_sd, elapsed, turned)
            if reached <= value - 1e-4 * length * decrement + 1e-8:
                break
            length *= 0.3
            if not length * longest > 1e-9:
                return inf
        for i in range(size):
            step[i] *= length
            gradient[i], turned[i] = turned[i], turned[i] - gradient[i]
        _update(inverse, step, turned, bent)
        copy_into(theta, trial)
        copy_into(u, states)
        value = reached
    return inf


@compiled
def _update(inverse: Floats, step: Floats, turned: Floats, bent: Floats) -> None:
    """Where the surface curves the wrong way BFGS has no update, so longer steps are taken along it."""
    curvature = bending = 0.0
    for i in range(len(step)):
        bent[i] = 0.0
        for j in range(len(step)):
            bent[i] += inverse[i, j] * turned[j]
        curvature += step[i] * turned[i]
        bending += bent[i] * turned[i]
    for i in range(len(step)):
        for j in range(len(step)):
            if curvature > 0:
                outer = (1 + bending / curvature) * step[i] * step[j] - bent[i] * step[j] - step[i] * bent[j]
                inverse[i, j] += outer / curvature
            else:
                inverse[i, j] *= 2
