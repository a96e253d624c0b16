"""J, the negative log density of the production model's states and data, with its gradient and Hessian H in the states.

The equations are those of Pedersen and Berg (2017), with a yearly step. Each error is normal.

    ln B(next year) = ln B + production − F − σB²/2 + error
    ln F(next year) = ln F + error
    ln catch        = ln B + ln F + error
    ln index        = ln q + ln B + error

The functions of this package take their inputs in these forms.

- `states` are ln B and ln F of the first year, then of the second, and so on. That order makes H banded.
- `data` has a row for each year, with ln catch and then each ln index. NaN marks a missing index or a year without
  fishing, and infinity marks an unknown catch.
- `elapsed` is, for each index, the share of the year that has passed when it is taken.
- `priors` has a mean and a precision for each entry of `theta`, and then for ln r and the first ln(B/K) and ln F.
- `work` takes H in its first three rows, as `numerics.banded` stores it, and J's gradient in the last.
"""

from math import exp, expm1, inf, isnan
from typing import NamedTuple

from reportgen.models.production.dynamics import FIRST_Q, SIGMA_B, SIGMA_F, K, N, growth_rate, production
from reportgen.numerics.arrays import Floats
from reportgen.numerics.compiled import compiled, inlined

BAND_WIDTH = 2  # A state shares an equation with the next two at most.
GRADIENT = 3  # the row of `work`
CATCH = 0  # the column of `data`

# The columns of `priors`, and its last three rows
MEAN = 0
PRECISION = 1
R = -3
DEPLETION = -2
FIRST_F = -1

# How much of the process equation's own curvature goes into H. Gauss-Newton's H is never indefinite.
EXACT = 1.0
GAUSS_NEWTON = 0.0


class Year(NamedTuple):
    """What happens to the biomass between one year and the next. The rates are per unit of biomass."""

    production: float
    f: float
    damping: float  # minus the slope of production in ln B
    error: float  # of the process equation


@inlined
def process_year(states: Floats, year: int, fished: bool, log_k: float, r: float, shape: float, weight: float) -> Year:
    """Works out the process equation from `year` to the next, where `shape` is n − 1 and `weight` is 1/σB².

    The error has the slope damping − 1 in the year's ln B, F in its ln F, and 1 in the next ln B.
    """
    log_biomass = states[2 * year]
    produced = production(r, shape, log_biomass - log_k)
    f = exp(states[2 * year + 1]) if fished else 0.0
    error = states[2 * year + 2] - log_biomass - produced + f + 0.5 / weight
    return Year(produced, f, r - shape * produced, error)


@compiled
def within_year(states: Floats, year: int, elapsed: float) -> float:
    """Gives ln B once the share `elapsed` of a year has passed, on the line from that year's value to the next."""
    at_start = states[2 * year]
    if not elapsed:
        return at_start
    return at_start + elapsed * (states[2 * year + 2] - at_start)


@compiled
def joint_density(
    theta: Floats,
    states: Floats,
    data: Floats,
    priors: Floats,
    catch_sd: float,
    elapsed: Floats,
    curvature: float,
    work: Floats,
) -> float:
    """Gives J without its constants, and fills `work`. `curvature` is `EXACT` or `GAUSS_NEWTON`.

    An error e with the weight w = 1/σ² adds w·e²/2 + ln σ to J, w·e·∇e to the gradient, and w·(∇e·∇eᵀ + e·∇²e) to H.
    """
    work.fill(0.0)
    total = _process(theta, states, data, curvature, work)
    total = _add_catches(total, states, data, catch_sd, work)
    total = _add_indices(total, theta, states, data, elapsed, work)
    total = _add_first_year(total, theta, states, priors, work)
    return total + (len(data) - 1) * (theta[SIGMA_B] + theta[SIGMA_F])


@inlined
def _process(theta: Floats, states: Floats, data: Floats, curvature: float, work: Floats) -> float:
    """Gives the share of J that comes from the yearly changes of ln B and ln F, and puts its derivatives in `work`."""
    r = growth_rate(theta)
    shape = expm1(theta[N])
    weight = exp(-2 * theta[SIGMA_B])
    walk_weight = exp(-2 * theta[SIGMA_F])
    total = 0.0
    for year in range(len(data) - 1):
        b_state = 2 * year
        f_state = 2 * year + 1
        fished = not isnan(data[year, CATCH])
        _, f, damping, error = process_year(states, year, fished, theta[K], r, shape, weight)
        slope = damping - 1
        f_step = states[f_state + 2] - states[f_state]
        total += (weight * error**2 + walk_weight * f_step**2) / 2

        work[GRADIENT, b_state] += weight * error * slope
        work[GRADIENT, f_state] += weight * error * f - walk_weight * f_step
        work[GRADIENT, b_state + 2] += weight * error
        work[GRADIENT, f_state + 2] += walk_weight * f_step

        # The error's second derivatives are shape·damping in ln B, and F in ln F.
        work[0, b_state] += weight * (slope * slope + curvature * error * shape * damping)
        work[0, f_state] += weight * f * (f + curvature * error) + walk_weight
        work[0, b_state + 2] += weight
        work[0, f_state + 2] += walk_weight
        work[1, b_state] = weight * slope * f  # ln B with ln F
        work[2, b_state] = weight * slope  # ln B with the next ln B
        work[1, f_state] = weight * f  # ln F with the next ln B
        work[2, f_state] = -walk_weight  # ln F with the next ln F
    return total


@inlined
def _add_catches(total: float, states: Floats, data: Floats, catch_sd: float, work: Floats) -> float:
    """Adds each known catch, whose error is ln B + ln F − ln catch, to `work` and to the `total` that it gives back."""
    weight = catch_sd**-2
    for year in range(len(data)):
        if data[year, CATCH] < inf:  # This is false of NaN too.
            b_state = 2 * year
            f_state = 2 * year + 1
            error = states[b_state] + states[f_state] - data[year, CATCH]
            total += weight * error**2 / 2
            for state in (b_state, f_state):
                work[GRADIENT, state] += weight * error
                work[0, state] += weight
            work[1, b_state] += weight
    return total


@inlined
def _add_indices(total: float, theta: Floats, states: Floats, data: Floats, elapsed: Floats, work: Floats) -> float:
    """Adds each index value, whose error is ln B + ln q − ln index, to `work` and to the `total` that it gives back."""
    index_count = data.shape[1] - 1
    for index in range(index_count):
        log_q = theta[FIRST_Q + index]
        log_sigma = theta[FIRST_Q + index_count + index]
        weight = exp(-2 * log_sigma)
        passed = elapsed[index]
        for year in range(len(data)):
            if isnan(data[year, 1 + index]):
                continue
            b_state = 2 * year
            error = within_year(states, year, passed) + log_q - data[year, 1 + index]
            total += weight * error**2 / 2 + log_sigma
            work[GRADIENT, b_state] += weight * error * (1 - passed)
            work[0, b_state] += weight * (1 - passed) ** 2
            if passed:
                work[GRADIENT, b_state + 2] += weight * error * passed
                work[0, b_state + 2] += weight * passed**2
                work[2, b_state] += weight * passed * (1 - passed)
    return total


@inlined
def _add_first_year(total: float, theta: Floats, states: Floats, priors: Floats, work: Floats) -> float:
    """Adds the priors on the first year's ln(B/K) and ln F to `work` and to the `total` that it gives back."""
    errors = (states[0] - theta[K] - priors[DEPLETION, MEAN], states[1] - priors[FIRST_F, MEAN])
    weights = (priors[DEPLETION, PRECISION], priors[FIRST_F, PRECISION])
    for state in range(2):
        total += weights[state] * errors[state] ** 2 / 2
        work[GRADIENT, state] += weights[state] * errors[state]
        work[0, state] += weights[state]
    return total
