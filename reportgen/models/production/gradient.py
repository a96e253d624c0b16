"""The exact gradient of the production model's Laplace approximation in its parameters.

With the most likely states, their covariance Σ = H⁻¹ and the drop Σ·v all held fixed, it is the gradient of

    J + ½·tr(Σ·H) − drop·∇J,   where v is the gradient of ½·ln det H in the states.

docs/methods/laplace-gradient.md derives this in four steps. The drop is minus the shift d of that page. An error e with
the weight w = 1/σ² has the share w·(e² + variance + e·(T − 2·drop·∇e))/2 + ln σ in it, where the variance is ∇eᵀ·Σ·∇e
and the curvature T is tr(Σ·∇²e). `joint` describes the arguments of these functions.
"""

from math import exp, expm1, isnan

import numpy as np

from reportgen.models.production.dynamics import FIRST_Q, SIGMA_B, SIGMA_F, K, N, growth_rate
from reportgen.models.production.joint import BAND_WIDTH, CATCH, DEPLETION, MEAN, PRECISION, process_year, within_year
from reportgen.numerics.arrays import Floats
from reportgen.numerics.banded import invert, solve
from reportgen.numerics.compiled import compiled, inlined

# The columns of `yearly`, the table of what is known about each year's process error
PRODUCTION = 0
F = 1
ERROR = 2
COVARIANCE_WITH_B = 3
VARIANCE = 4
CURVATURE = 5


@compiled
def differentiate(
    theta: Floats, states: Floats, data: Floats, priors: Floats, elapsed: Floats, factored: Floats, gradient: Floats
) -> float:
    """Fills in `gradient` as if r were a parameter of its own, and gives the derivative in ln r.

    The `states` must be at their mode, where `factored` is the factor of H.
    """
    padded_count = 2 * len(data) + BAND_WIDTH
    inverse = np.zeros((BAND_WIDTH + 1, padded_count))
    invert(factored, BAND_WIDTH, inverse)

    yearly = np.empty((len(data), CURVATURE + 1))
    drop = np.zeros(padded_count)
    _add_log_det_gradient(theta, states, data, inverse, yearly, drop)
    solve(factored, BAND_WIDTH, drop)  # This turns v into Σ·v.

    gradient.fill(0.0)
    by_log_r = _add_process(theta, states, inverse, drop, yearly, gradient)
    _add_indices(theta, states, data, elapsed, inverse, drop, gradient)
    depletion_error = states[0] - theta[K] - priors[DEPLETION, MEAN]
    gradient[K] -= priors[DEPLETION, PRECISION] * (depletion_error - drop[0])
    return by_log_r


@inlined
def _add_log_det_gradient(
    theta: Floats, states: Floats, data: Floats, inverse: Floats, yearly: Floats, v: Floats
) -> None:
    """Adds each year's w·(2·∇²e·Σ·∇e + T·∇e + e·∇T)/2 to v, and fills in `yearly`.

    Only the process equation of the biomass is not linear in the states, so only it adds to v.
    """
    r = growth_rate(theta)
    shape = expm1(theta[N])
    weight = exp(-2 * theta[SIGMA_B])
    for year in range(len(data) - 1):
        b_state = 2 * year
        f_state = 2 * year + 1
        fished = not isnan(data[year, CATCH])
        produced, f, damping, error = process_year(states, year, fished, theta[K], r, shape, weight)
        slope = damping - 1

        b_variance = inverse[0, b_state]
        f_variance = inverse[0, f_state]
        next_variance = inverse[0, b_state + 2]
        b_with_f = inverse[1, b_state]
        b_with_next = inverse[2, b_state]
        f_with_next = inverse[1, f_state]

        error_with_b = b_variance * slope + b_with_f * f + b_with_next
        error_with_f = b_with_f * slope + f_variance * f + f_with_next
        variance = slope * error_with_b + f * error_with_f + b_with_next * slope + f_with_next * f + next_variance
        curvature = shape * damping * b_variance + f * f_variance

        # Each further derivative of the error in ln B is `shape` times the last, and each in ln F is F.
        from_third_derivative = error * shape * shape * damping * b_variance
        v[b_state] += weight / 2 * (2 * error_with_b * shape * damping + slope * curvature + from_third_derivative)
        v[f_state] += weight / 2 * f * (2 * error_with_f + curvature + error * f_variance)
        v[b_state + 2] += weight / 2 * curvature

        yearly[year, PRODUCTION] = produced
        yearly[year, F] = f
        yearly[year, ERROR] = error
        yearly[year, COVARIANCE_WITH_B] = error_with_b
        yearly[year, VARIANCE] = variance
        yearly[year, CURVATURE] = curvature


@inlined
def _add_process(
    theta: Floats, states: Floats, inverse: Floats, drop: Floats, yearly: Floats, gradient: Floats
) -> float:
    """Adds the process equations' derivatives in ln K, ln n, ln σB and ln σF to `gradient`, and gives that in ln r.

    r, K and n act through the error and through its first two derivatives in ln B, so the chain rule has three pieces.
    """
    r = growth_rate(theta)
    shape = expm1(theta[N])
    weight = exp(-2 * theta[SIGMA_B])
    walk_weight = exp(-2 * theta[SIGMA_F])
    by_log_r = 0.0
    for year in range(len(yearly) - 1):
        b_state = 2 * year
        f_state = 2 * year + 1
        depletion = states[b_state] - theta[K]
        produced = yearly[year, PRODUCTION]
        error = yearly[year, ERROR]
        curvature = yearly[year, CURVATURE]
        damping = r - shape * produced
        error_drop = drop[b_state] * (damping - 1) + drop[f_state] * yearly[year, F] + drop[b_state + 2]

        by_error = weight * (error + curvature / 2 - error_drop)
        by_first = weight * (yearly[year, COVARIANCE_WITH_B] - error * drop[b_state])
        by_second = weight * error * inverse[0, b_state] / 2

        by_log_r += -by_error * produced + damping * (by_first + shape * by_second)
        gradient[K] -= damping * (by_error + shape * by_first + shape * shape * by_second)

        if abs(shape * depletion) > 1e-4:
            error_by_n = (depletion * damping + produced) / shape
        else:  # The series avoids 0/0.
            error_by_n = r * depletion * depletion * (0.5 + shape * depletion / 3)
        through_derivatives = damping * (by_first * depletion + by_second * (1 + shape * depletion))
        gradient[N] += (shape + 1) * (by_error * error_by_n + through_derivatives)

        # σB also acts through the σB²/2 in the error.
        expected_square = error * (error + curvature - 2 * error_drop) + yearly[year, VARIANCE]
        gradient[SIGMA_B] += 1 + by_error / weight - weight * expected_square

        f_step = states[f_state + 2] - states[f_state]
        step_drop = drop[f_state + 2] - drop[f_state]
        step_square = f_step * (f_step - 2 * step_drop)
        expected_square = step_square + inverse[0, f_state] + inverse[0, f_state + 2] - 2 * inverse[2, f_state]
        gradient[SIGMA_F] += 1 - walk_weight * expected_square
    return by_log_r


@inlined
def _add_indices(
    theta: Floats, states: Floats, data: Floats, elapsed: Floats, inverse: Floats, drop: Floats, gradient: Floats
) -> None:
    """Adds each index value's w·(expected error) to its ln q, and 1 − w·(expected square) to its ln σ."""
    index_count = data.shape[1] - 1
    for index in range(index_count):
        q_position = FIRST_Q + index
        sigma_position = FIRST_Q + index_count + index
        weight = exp(-2 * theta[sigma_position])
        passed = elapsed[index]
        for year in range(len(data)):
            if isnan(data[year, 1 + index]):
                continue
            b_state = 2 * year
            error = within_year(states, year, passed) + theta[q_position] - data[year, 1 + index]
            error_drop = within_year(drop, year, passed)
            variance = (1 - passed) ** 2 * inverse[0, b_state]
            variance += passed * (2 * (1 - passed) * inverse[2, b_state] + passed * inverse[0, b_state + 2])
            gradient[q_position] += weight * (error - error_drop)
            gradient[sigma_position] += 1 - weight * (error * (error - 2 * error_drop) + variance)
