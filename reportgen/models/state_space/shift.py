"""The shift d = −Σ·v, where v is the gradient of ½·ln det H in the states.

The most likely states move when a parameter does, and ln det H moves with them. The shift accounts for that in the
gradient of L, for all parameters at once. It is also, to first order, the mean of the states less their mode. The
formulas are derived in docs/methods/laplace-gradient.md, under "The shift".
"""

import numpy as np

from reportgen.models.state_space.joint import FIRST, SECOND, SHARE, THIRD, Point, empty_slopes, list_slopes
from reportgen.models.state_space.moments import Moments, StateCovariances, fill_covariances, fill_curvatures
from reportgen.models.state_space.terms import MOST_SUMS, Terms
from reportgen.numerics.arrays import Floats
from reportgen.numerics.banded import solve
from reportgen.numerics.compiled import compiled, inlined


@compiled
def find_shift(terms: Terms, weights: Floats, at: Point, inverse: Floats, moments: Moments) -> Floats:
    """Gives d, and fills in `moments` on the way. `inverse` is the band of Σ, and `weights` has each 1/σ².

    F's steps add nothing to v, since their share of H is the same at any states.
    """
    slopes = empty_slopes(terms.states_a_year)
    room = len(slopes.value)
    of_states = StateCovariances(np.empty((MOST_SUMS, room)), np.empty(room))
    log_det_gradient = np.zeros(len(at.gradient))
    for term in range(len(terms.constant)):
        if terms.active[term]:
            count = list_slopes(terms, at, term, slopes)
            fill_covariances(terms, at, term, slopes, count, inverse, of_states, moments)
            residual_curvature = fill_curvatures(terms, at, term, inverse, moments)
            weight = weights[terms.sigma_position[term]]
            _add_term(terms, at, term, weight, residual_curvature, inverse, of_states, moments, log_det_gradient)

    shift = log_det_gradient
    solve(at.band, terms.band_width, shift)  # This turns v into Σ·v.
    for state in range(len(shift)):
        shift[state] = -shift[state]
    return shift


@inlined
def _add_term(
    terms: Terms,
    at: Point,
    term: int,
    weight: float,
    residual_curvature: float,
    inverse: Floats,
    of_states: StateCovariances,
    moments: Moments,
    log_det_gradient: Floats,
) -> None:
    """Adds one term's share of v, which is (∇²e·r + ½·T·∇e + ½·e·∇T)/σ², to `log_det_gradient`.

    Written out, each part of each sum adds

        p/σ² · [(K + ∇t·y + ½·e·g'·Q)·∇t + ∇²t·y + ½·e·g'·∇Q],   where y = g'·r + e·(g'' − g')·s.

    K is the same for all parts of a sum. ∇t is 1 in the part's ln N and h' in its ln F. ∇²t and ∇Q are 0 but in ln F.
    """
    residual = at.residuals[term]
    first_sum = terms.first_sum[term]
    end_sum = terms.first_sum[term + 1]
    entry = 0  # This follows the order in which `list_slopes` lists the states.
    for j in range(first_sum, end_sum):
        place = j - first_sum
        link_first = at.sums[j, FIRST]
        link_bend = at.sums[j, SECOND] - link_first

        # K = (g'' − g')·(W + e·(C/2 − V)) + ½·T·g' + ½·e·(g''' − g')·V, where W is the covariance of z with e.
        variance = moments.covariance[j, place]
        covariance_with_residual = 0.0
        for other_sum in range(first_sum, end_sum):
            covariance_with_residual += at.sums[other_sum, FIRST] * moments.covariance[j, other_sum - first_sum]
        along_sum = link_bend * (covariance_with_residual + residual * (moments.curvature[j] / 2 - variance))
        along_sum += residual_curvature * link_first / 2
        along_sum += residual * (at.sums[j, THIRD] - link_first) * variance / 2

        for part in range(terms.first_part[j], terms.first_part[j + 1]):
            n_state = terms.n_state[part]
            f_state = terms.f_state[part]
            weighted_share = weight * at.parts[part, SHARE]

            # The multiplier of ∇t starts as K + y(ln N) + ½·e·g'·Q.
            per_residual = link_bend * of_states.with_sum[place, entry] + link_first * moments.part_curvature[part] / 2
            along_part = along_sum + link_first * of_states.with_residual[entry] + residual * per_residual
            entry += 1

            if terms.f_multiple[part]:
                fishing_first = at.parts[part, FIRST]
                fishing_second = at.parts[part, SECOND]
                y_at_f = link_first * of_states.with_residual[entry]
                y_at_f += residual * link_bend * of_states.with_sum[place, entry]
                entry += 1
                along_part += fishing_first * y_at_f

                # The slope of Q in ln F is 2·h''·(Σ(n, f) + h'·Σ(f, f)) + h'''·Σ(f, f).
                f_variance = inverse[0, f_state]
                f_with_part = inverse[f_state - n_state, n_state] + fishing_first * f_variance
                curvature_slope = 2 * fishing_second * f_with_part + at.parts[part, THIRD] * f_variance

                in_f = along_part * fishing_first + fishing_second * y_at_f
                in_f += residual * link_first * curvature_slope / 2
                log_det_gradient[f_state] += weighted_share * in_f
            log_det_gradient[n_state] += weighted_share * along_part
