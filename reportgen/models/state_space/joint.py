"""J, the negative log density of the states and the data together, with its gradient and Hessian H in the states.

    J = sum over the terms of (e²/2σ² + ln σ + ½·ln 2π)  +  sum over the steps Δ of ln F of ½·Δᵀ·P·Δ

P is the precision of a step, the inverse of its covariance. The model is SAM (Nielsen and Berg 2014), and the
derivatives are worked out in docs/methods/laplace-gradient.md, under "Terms, sums and parts".
"""

from math import exp, log, pi
from typing import NamedTuple

import numpy as np

from reportgen.models.state_space.derivatives import log_caught_fraction, log_surviving_fraction
from reportgen.models.state_space.links import evaluate_link
from reportgen.models.state_space.terms import NOT_CATCH, Terms
from reportgen.numerics.arrays import Floats, Integers
from reportgen.numerics.compiled import compiled, inlined

HALF_LOG_TWO_PI = log(2 * pi) / 2

# The columns of `Point.parts` and `Point.sums`
SHARE = 0  # of a part in its sum: p = exp(t − z)
LOG_SUM = 0  # z
FIRST = 1  # h' of a part, or g' of a sum
SECOND = 2
THIRD = 3


class Point(NamedTuple):
    """What the parts, sums and terms come to at some states. The arrays are filled again for each new set of states."""

    parts: Floats
    sums: Floats
    residuals: Floats  # e, by term
    gradient: Floats  # of J, by state
    band: Floats  # H, as in `numerics.banded`. It is factored in place.


class Slopes(NamedTuple):
    """The gradients ∇z of the sums of one term. Nearly all their entries are 0, so only the others are listed."""

    state: Integers
    of_sum: Integers
    value: Floats


def empty_point(terms: Terms, state_count: int) -> Point:
    """Makes room for a `Point`, with the spare zeros that the banded routines need."""
    padded_count = state_count + terms.band_width
    return Point(
        parts=np.zeros((len(terms.n_state), 4)),
        sums=np.zeros((len(terms.link), 4)),
        residuals=np.zeros(len(terms.constant)),
        gradient=np.zeros(padded_count),
        band=np.zeros((terms.band_width + 1, padded_count), order="F"),
    )


@compiled
def empty_slopes(states_a_year: int) -> Slopes:
    """Makes room for the slopes of any one term. Its sums have at most two slopes for each age."""
    room = 6 * states_a_year
    return Slopes(np.empty(room, np.int64), np.empty(room, np.int64), np.empty(room))


@compiled
def inverse_variances(theta: Floats) -> Floats:
    """Gives 1/σ², the weight of a term, at each position where θ holds a ln σ."""
    weights = theta.copy()
    for position in range(len(theta)):  # A loop compiles far faster than an array expression.
        weights[position] = exp(-2 * theta[position])
    return weights


@compiled
def joint_density(terms: Terms, theta: Floats, step_precision: Floats, states: Floats, at: Point) -> float:
    """Gives J without the constants of F's steps, and fills in the parts, sums and residuals of `at`."""
    _fill_parts_and_sums(terms, states, at)
    _fill_links_and_residuals(terms, theta, at)

    total = 0.0
    weights = inverse_variances(theta)
    for term in range(len(terms.constant)):
        if terms.active[term]:
            residual = at.residuals[term]
            sigma_position = terms.sigma_position[term]
            total += residual * residual * weights[sigma_position] / 2 + theta[sigma_position] + HALF_LOG_TWO_PI

    for first_f in terms.f_steps:
        for age in range(terms.fs_a_year):
            step = states[first_f + age] - states[first_f + age - terms.states_a_year]
            for other_age in range(terms.fs_a_year):
                other_step = states[first_f + other_age] - states[first_f + other_age - terms.states_a_year]
                total += step * step_precision[age, other_age] * other_step / 2
    return total


@compiled
def _fill_parts_and_sums(terms: Terms, states: Floats, at: Point) -> None:
    """Works out each part t = offset + ln N + h(ln F), each z = ln sum exp(t), and each share p = exp(t − z)."""
    log_parts = np.empty(len(terms.n_state))
    for part in range(len(log_parts)):
        f = 0.0
        if terms.f_multiple[part]:
            f = terms.f_multiple[part] * exp(states[terms.f_state[part]])
        m = terms.catch_m[part]
        fishing = log_surviving_fraction(f) if m == NOT_CATCH else log_caught_fraction(f, m)
        log_parts[part] = terms.offset[part] + states[terms.n_state[part]] + fishing.value
        at.parts[part, FIRST] = fishing.first
        at.parts[part, SECOND] = fishing.second
        at.parts[part, THIRD] = fishing.third

    for j in range(len(terms.link)):
        first_part = terms.first_part[j]
        end_part = terms.first_part[j + 1]
        log_sum = log_parts[first_part]
        at.parts[first_part, SHARE] = 1.0
        if end_part > first_part + 1:
            # The parts are measured against the first, so that exp does not overflow.
            relative_sum = 1.0
            for part in range(first_part + 1, end_part):
                at.parts[part, SHARE] = exp(log_parts[part] - log_parts[first_part])
                relative_sum += at.parts[part, SHARE]
            for part in range(first_part, end_part):
                at.parts[part, SHARE] /= relative_sum
            log_sum += log(relative_sum)
        at.sums[j, LOG_SUM] = log_sum


@compiled
def _fill_links_and_residuals(terms: Terms, theta: Floats, at: Point) -> None:
    """Works out the derivatives of each sum's link g, and e = constant + sum g(z) for each term."""
    positions = terms.link_positions
    for term in range(len(terms.constant)):
        residual = terms.constant[term]
        for j in range(terms.first_sum[term], terms.first_sum[term + 1]):
            parameters = (theta[positions[j, 0]], theta[positions[j, 1]], theta[positions[j, 2]])
            centred = at.sums[j, LOG_SUM] - terms.centre[j]
            link = evaluate_link(terms.link[j], centred, parameters, terms.curve, terms.gamma)
            at.sums[j, FIRST] = link.first
            at.sums[j, SECOND] = link.second
            at.sums[j, THIRD] = link.third
            residual += link.value
        at.residuals[term] = residual


@inlined
def list_slopes(terms: Terms, at: Point, term: int, slopes: Slopes) -> int:
    """Lists ∇z = sum p·∇t for each sum of a term in `slopes`, and gives the length of the list.

    A part has the slope p in its ln N. If F acts on it, the slope p·h' in its ln F comes next.
    """
    count = 0
    for j in range(terms.first_sum[term], terms.first_sum[term + 1]):
        for part in range(terms.first_part[j], terms.first_part[j + 1]):
            slopes.state[count] = terms.n_state[part]
            slopes.of_sum[count] = j
            slopes.value[count] = at.parts[part, SHARE]
            count += 1
            if terms.f_multiple[part]:
                slopes.state[count] = terms.f_state[part]
                slopes.of_sum[count] = j
                slopes.value[count] = at.parts[part, SHARE] * at.parts[part, FIRST]
                count += 1
    return count


@compiled
def fill_gradient_and_hessian(
    terms: Terms, theta: Floats, step_precision: Floats, states: Floats, at: Point, exact: bool
) -> None:
    """Fills in J's gradient and H, at the states for which `joint_density` last filled `at`.

    A term adds e·∇e/σ² to the gradient, and (∇e·∇eᵀ + e·∇²e)/σ² to H, where

        ∇e = sum g'·∇z    and    ∇²e = sum [(g'' − g')·∇z·∇zᵀ + g'·sum p·(∇t·∇tᵀ + ∇²t)].

    Unless `exact`, e·∇²e is left out. That gives Gauss-Newton's H, which is never indefinite.
    """
    at.band.fill(0.0)
    at.gradient.fill(0.0)
    weights = inverse_variances(theta)
    slopes = empty_slopes(terms.states_a_year)
    for term in range(len(terms.constant)):
        if terms.active[term]:
            weight = weights[terms.sigma_position[term]]
            weighted_residual = weight * at.residuals[term]
            count = list_slopes(terms, at, term, slopes)
            _add_slopes(at, slopes, count, weight, weighted_residual, exact)
            if exact:
                _add_curvature_of_parts(terms, at, term, weighted_residual)
    _add_steps_of_f(terms, step_precision, states, at)


@inlined
def _add_slopes(at: Point, slopes: Slopes, count: int, weight: float, weighted_residual: float, exact: bool) -> None:
    """Adds a term's e·∇e/σ² to the gradient, and ∇e·∇eᵀ/σ² to H. If `exact`, H also gets e·sum (g'' − g')·∇z·∇zᵀ/σ²."""
    for entry in range(count):
        state = slopes.state[entry]
        slope = slopes.value[entry]
        j = slopes.of_sum[entry]
        link_first = at.sums[j, FIRST]
        at.gradient[state] += weighted_residual * link_first * slope

        with_any_sum = weight * link_first * slope
        with_own_sum = 0.0
        if exact:
            with_own_sum = weighted_residual * (at.sums[j, SECOND] - link_first) * slope
        for other in range(count):
            distance = slopes.state[other] - state
            if distance >= 0:  # H is symmetric, and the band holds one half of it.
                other_sum = slopes.of_sum[other]
                multiplier = with_any_sum * at.sums[other_sum, FIRST]
                if other_sum == j:
                    multiplier += with_own_sum
                at.band[distance, state] += multiplier * slopes.value[other]


@inlined
def _add_curvature_of_parts(terms: Terms, at: Point, term: int, weighted_residual: float) -> None:
    """Adds e·g'·p·(∇t·∇tᵀ + ∇²t)/σ² to H for each part of a term.

    The matrix in brackets has 1 for ln N with itself, h' for ln N with ln F, and h'² + h'' for ln F with itself.
    """
    for j in range(terms.first_sum[term], terms.first_sum[term + 1]):
        for part in range(terms.first_part[j], terms.first_part[j + 1]):
            n_state = terms.n_state[part]
            f_state = terms.f_state[part]
            multiplier = weighted_residual * at.sums[j, FIRST] * at.parts[part, SHARE]
            at.band[0, n_state] += multiplier
            if terms.f_multiple[part]:
                at.band[f_state - n_state, n_state] += multiplier * at.parts[part, FIRST]
                at.band[0, f_state] += multiplier * (at.parts[part, FIRST] ** 2 + at.parts[part, SECOND])


@compiled
def _add_steps_of_f(terms: Terms, step_precision: Floats, states: Floats, at: Point) -> None:
    """Adds the derivatives of ½·Δᵀ·P·Δ, where Δ is a year's ln F less last year's.

    The gradient gets P·Δ in the year and −P·Δ in the year before. H gets P within each year, and −P between the two.
    """
    for first_f in terms.f_steps:
        for age in range(terms.fs_a_year):
            this_year = first_f + age
            last_year = this_year - terms.states_a_year
            for other_age in range(terms.fs_a_year):
                precision = step_precision[age, other_age]
                other_step = states[first_f + other_age] - states[first_f + other_age - terms.states_a_year]
                at.gradient[this_year] += precision * other_step
                at.gradient[last_year] -= precision * other_step
                ages_apart = other_age - age
                at.band[terms.states_a_year + ages_apart, last_year] -= precision
                if ages_apart >= 0:
                    at.band[ages_apart, this_year] += precision
                    at.band[ages_apart, last_year] += precision
