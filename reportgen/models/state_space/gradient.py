"""The gradient of the Laplace approximation L in the parameters θ, with no further fit of the states.

With the most likely states, their covariance Σ = H⁻¹ and the shift d all held fixed,

    dL/dθ = ∂/∂θ [J + ½·tr(Σ·H) + d·∇J].

The bracket is J as it is expected to be when the states are uncertain. So each term counts with its expected square in
place of e². docs/methods/laplace-gradient.md derives this, in the notation that is used here.
The index j counts sums, and `at` holds the parts and sums as they are at the most likely states.
"""

from typing import NamedTuple

import numpy as np

from reportgen.models.state_space.joint import FIRST, LOG_SUM, SHARE, Point, inverse_variances
from reportgen.models.state_space.links import MINUS, PARAMETERS_OF_A_LINK, PLUS, evaluate_link
from reportgen.models.state_space.moments import Moments, empty_moments
from reportgen.models.state_space.shift import find_shift
from reportgen.models.state_space.terms import MOST_SUMS, Terms
from reportgen.numerics.arrays import Floats
from reportgen.numerics.banded import entry_of, invert
from reportgen.numerics.compiled import compiled

NUDGE = 1e-5  # The parameters of a link are differenced centrally, with an error of the order of this squared.
HELD_AT_ZERO = 0  # the position in θ that a link reads for a parameter that it does not have


class Gradient(NamedTuple):
    """The derivatives of L, and what was found on the way to them."""

    by_theta: Floats  # without the share of F's steps, which the caller works out from `step_products`
    by_constant: Floats  # in the constant of each term, which for an observation is its logarithm
    step_products: Floats  # the expected Δ·Δᵀ, summed over F's steps Δ
    inverse: Floats  # the band of Σ
    shift: Floats  # d


@compiled
def differentiate(terms: Terms, theta: Floats, states: Floats, at: Point) -> Gradient:
    """Differentiates L at the most likely `states`, with `at` as `find_mode` left it.

    A term's share of the bracket is E/σ² + ln σ, where E is half its expected square. So its derivative in ln σ is
    1 − 2·E/σ², and that in a parameter of its links is the derivative of E, over σ².
    """
    inverse = np.zeros_like(at.band)
    invert(at.band, terms.band_width, inverse)
    weights = inverse_variances(theta)
    moments = empty_moments(len(terms.link), len(terms.n_state))
    shift = find_shift(terms, weights, at, inverse, moments)
    sum_shifts = _shifts_of_sums(terms, at, shift)

    by_theta = np.zeros(len(theta))
    by_constant = np.zeros(len(terms.constant))
    nudged = theta.copy()
    link_slopes = np.empty(MOST_SUMS)
    for term in range(len(terms.constant)):
        if not terms.active[term]:
            continue
        sigma_position = terms.sigma_position[term]
        weight = weights[sigma_position]
        half_square, mean_residual = _expectations(terms, theta, at, moments, sum_shifts, term, link_slopes)
        by_theta[sigma_position] += 1 - 2 * weight * half_square
        by_constant[term] = weight * mean_residual

        # The last sum of a term names all the parameters that the term's links read.
        last_sum = terms.first_sum[term + 1] - 1
        if terms.link[last_sum] == PLUS or terms.link[last_sum] == MINUS:
            continue
        for slot in range(PARAMETERS_OF_A_LINK):
            position = terms.link_positions[last_sum, slot]
            if position == HELD_AT_ZERO:
                continue
            # This is the central difference (E(θ + NUDGE) − E(θ − NUDGE))/(2·NUDGE), added one side at a time.
            for side in (-1, 1):
                nudged[position] = theta[position] + side * NUDGE
                half_square, _ = _expectations(terms, nudged, at, moments, sum_shifts, term, link_slopes)
                by_theta[position] += side * weight * half_square / (2 * NUDGE)
            nudged[position] = theta[position]

    step_products = _expected_step_products(terms, states, inverse, shift)
    return Gradient(by_theta, by_constant, step_products, inverse, shift)


@compiled
def _shifts_of_sums(terms: Terms, at: Point, shift: Floats) -> Floats:
    """Gives D = d·∇z = sum p·(d(ln N) + h'·d(ln F)) for each sum, which is how far the shift moves its z."""
    sum_shifts = np.zeros(len(terms.link))
    for j in range(len(terms.link)):
        for part in range(terms.first_part[j], terms.first_part[j + 1]):
            part_shift = shift[terms.n_state[part]] + at.parts[part, FIRST] * shift[terms.f_state[part]]
            sum_shifts[j] += at.parts[part, SHARE] * part_shift
    return sum_shifts


@compiled
def _expectations(
    terms: Terms, theta: Floats, at: Point, moments: Moments, sum_shifts: Floats, term: int, link_slopes: Floats
) -> tuple[float, float]:
    """Gives E, half the expected square of a term's residual, and then the expected residual e + bias.

        E = (e² + variance)/2 + e·bias
        variance = sum g'·g'·V, over all pairs of its sums
        bias = sum [g'·(C/2 + D) + g''·V/2], over its sums

    The links are evaluated afresh at `theta`, so that the caller can nudge it. `link_slopes` is room for each g'.
    """
    first_sum = terms.first_sum[term]
    sum_count = terms.first_sum[term + 1] - first_sum
    positions = terms.link_positions
    residual = terms.constant[term]
    bias = 0.0
    for place in range(sum_count):
        j = first_sum + place
        parameters = (theta[positions[j, 0]], theta[positions[j, 1]], theta[positions[j, 2]])
        centred = at.sums[j, LOG_SUM] - terms.centre[j]
        link = evaluate_link(terms.link[j], centred, parameters, terms.curve, terms.gamma)
        residual += link.value
        link_slopes[place] = link.first
        bias_of_sum = moments.curvature[j] / 2 + sum_shifts[j]
        bias += link.first * bias_of_sum + link.second * moments.covariance[j, place] / 2

    variance = 0.0
    for place in range(sum_count):
        for other_place in range(sum_count):
            covariance = moments.covariance[first_sum + place, other_place]
            variance += link_slopes[place] * link_slopes[other_place] * covariance

    half_square = (residual * residual + variance) / 2 + residual * bias
    return half_square, residual + bias


@compiled
def _expected_step_products(terms: Terms, states: Floats, inverse: Floats, shift: Floats) -> Floats:
    """Gives Δ·Δᵀ + Δ·δᵀ + δ·Δᵀ + cov(Δ), summed over the steps Δ of ln F, where δ is the same step in the shift."""
    products = np.zeros((terms.fs_a_year, terms.fs_a_year))
    for first_f in terms.f_steps:
        for age in range(terms.fs_a_year):
            now = first_f + age
            before = now - terms.states_a_year
            step = states[now] - states[before]
            step_shift = shift[now] - shift[before]
            for other_age in range(terms.fs_a_year):
                other_now = first_f + other_age
                other_before = other_now - terms.states_a_year
                other_step = states[other_now] - states[other_before]
                other_step_shift = shift[other_now] - shift[other_before]

                expected = step * other_step + step * other_step_shift + other_step * step_shift
                # The next four entries of Σ make up the covariance of the two steps.
                expected += entry_of(inverse, now, other_now)
                expected += entry_of(inverse, before, other_before)
                expected -= entry_of(inverse, now, other_before)
                expected -= entry_of(inverse, before, other_now)
                products[age, other_age] += expected
    return products
