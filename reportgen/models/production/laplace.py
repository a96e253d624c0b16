"""What a production fit minimises: minus the log of the marginal likelihood times the priors.

The states are integrated out by the Laplace approximation J(û) + ½·ln det H, as in Pedersen and Berg (2017). `joint`
describes J, H and the arguments of these functions.
"""

from math import expm1, inf, log

import numpy as np

from reportgen.models.production.dynamics import K, M, N, growth_rate
from reportgen.models.production.gradient import differentiate
from reportgen.models.production.joint import (
    BAND_WIDTH,
    EXACT,
    GAUSS_NEWTON,
    GRADIENT,
    MEAN,
    PRECISION,
    R,
    joint_density,
)
from reportgen.numerics.arrays import Floats
from reportgen.numerics.banded import factor, solve
from reportgen.numerics.compiled import compiled, inlined

MOST_STEPS = 100
LEFT_TO_GAIN = 1e-14  # The search for the states ends when a step promises to lower J by less than this.
ROUNDING = 1e-9  # J may rise by this much in a step that counts as downhill.
SHORTEST_FRACTION = 1e-6  # of Newton's step


@compiled
def find_mode(
    theta: Floats, states: Floats, data: Floats, priors: Floats, catch_sd: float, elapsed: Floats, work: Floats
) -> float:
    """Moves `states` to J's minimum by Newton's steps −H⁻¹·∇J, and gives J + ½·ln det H there.

    It leaves H factored in `work`. It gives infinity if it finds no minimum.
    """
    state_count = 2 * len(data)
    uphill = np.empty(state_count + BAND_WIDTH)
    value = joint_density(theta, states, data, priors, catch_sd, elapsed, EXACT, work)
    for _ in range(MOST_STEPS):
        exact = factor(work, BAND_WIDTH)
        if not exact:
            joint_density(theta, states, data, priors, catch_sd, elapsed, GAUSS_NEWTON, work)
            if not factor(work, BAND_WIDTH):
                return inf

        for state in range(len(uphill)):
            uphill[state] = work[GRADIENT, state]
        solve(work, BAND_WIDTH, uphill)
        promised_gain = 0.0
        for state in range(state_count):
            promised_gain += uphill[state] * work[GRADIENT, state]

        if promised_gain < LEFT_TO_GAIN:
            if not exact:
                return inf  # The point is flat, but it is no minimum.
            for year in range(len(data)):  # det H is the product of the factor's diagonal.
                value += log(work[0, 2 * year] * work[0, 2 * year + 1]) / 2
            return value

        # The whole step is taken. While J is higher than it was, half of what remains of the step is taken back.
        fraction = 1.0
        move = -1.0
        while True:
            for state in range(state_count):
                states[state] += move * uphill[state]
            reached = joint_density(theta, states, data, priors, catch_sd, elapsed, EXACT, work)
            if reached <= value + ROUNDING:
                break
            fraction /= 2
            move = fraction
            if fraction < SHORTEST_FRACTION:
                return inf
        value = reached
    return inf


@compiled
def objective(
    theta: Floats, states: Floats, data: Floats, priors: Floats, catch_sd: float, elapsed: Floats, gradient: Floats
) -> float:
    """Gives the Laplace approximation plus precision·(value − mean)²/2 for each prior, and fills in its `gradient`.

    It moves `states` to their mode, and gives infinity where they have none.
    """
    work = np.empty((GRADIENT + 1, 2 * len(data) + BAND_WIDTH))
    value = find_mode(theta, states, data, priors, catch_sd, elapsed, work)
    if not value < inf:
        return inf
    by_log_r = differentiate(theta, states, data, priors, elapsed, work, gradient)

    for position in range(len(theta)):
        from_mean = theta[position] - priors[position, MEAN]
        value += priors[position, PRECISION] * from_mean**2 / 2
        gradient[position] += priors[position, PRECISION] * from_mean
    r_from_mean = log(growth_rate(theta)) - priors[R, MEAN]
    value += priors[R, PRECISION] * r_from_mean**2 / 2
    by_log_r += priors[R, PRECISION] * r_from_mean

    _pass_on_from_r(by_log_r, theta, gradient)
    return value


@inlined
def _pass_on_from_r(by_log_r: float, theta: Floats, gradient: Floats) -> None:
    """Adds a derivative in ln r to those in `theta`, by the chain rule on ln r = ln m − ln K + n·ln n/(n − 1).

    The last piece has the slope (n − 1 − ln n)/(n − 1)² in n. Near n = 1 that is 0/0, and its series is used.
    """
    shape = expm1(theta[N])
    by_n = (shape - theta[N]) / shape**2 if abs(shape) > 1e-5 else 0.5 - shape / 3
    gradient[M] += by_log_r
    gradient[K] -= by_log_r
    gradient[N] += by_log_r * (shape + 1) * by_n
