"""How uncertain the sums of a term are, when the states have the covariance Σ = H⁻¹.

The gradient of the Laplace approximation needs Σ only through these few numbers. They are defined in
docs/methods/laplace-gradient.md, under "The moments of a sum".
"""

from typing import NamedTuple

import numpy as np

from reportgen.models.state_space.joint import FIRST, SECOND, SHARE, Point, Slopes
from reportgen.models.state_space.terms import MOST_SUMS, Terms
from reportgen.numerics.arrays import Floats
from reportgen.numerics.banded import entry_of
from reportgen.numerics.compiled import compiled, inlined


class Moments(NamedTuple):
    """The moments of all sums and parts. A sum's *place* is its number within its own term."""

    covariance: Floats  # V = ∇zᵀ·Σ·∇z, by sum and by the place of the other sum. At its own place it is a variance.
    curvature: Floats  # C = tr(Σ·∇²z), by sum
    part_curvature: Floats  # Q = tr(Σ·(∇t·∇tᵀ + ∇²t)), by part


class StateCovariances(NamedTuple):
    """The covariances of the states in one term, listed as in its `Slopes`."""

    with_sum: Floats  # s = Σ·∇z, by the place of the sum and then by entry
    with_residual: Floats  # r = Σ·∇e, by entry


@compiled
def empty_moments(sum_count: int, part_count: int) -> Moments:
    """Makes the zeros to which the moments are added."""
    return Moments(np.zeros((sum_count, MOST_SUMS)), np.zeros(sum_count), np.zeros(part_count))


@inlined
def fill_covariances(
    terms: Terms,
    at: Point,
    term: int,
    slopes: Slopes,
    count: int,
    inverse: Floats,
    of_states: StateCovariances,
    moments: Moments,
) -> None:
    """Works out s = Σ·∇z, r = sum g'·s and V = ∇z·s for one term, whose `count` slopes have been listed."""
    first_sum = terms.first_sum[term]
    sum_count = terms.first_sum[term + 1] - first_sum
    for entry in range(count):
        for place in range(sum_count):
            of_states.with_sum[place, entry] = 0.0
        for other in range(count):
            place = slopes.of_sum[other] - first_sum
            covariance = entry_of(inverse, slopes.state[entry], slopes.state[other])
            of_states.with_sum[place, entry] += covariance * slopes.value[other]

        of_states.with_residual[entry] = 0.0
        for place in range(sum_count):
            with_sum = of_states.with_sum[place, entry]
            of_states.with_residual[entry] += at.sums[first_sum + place, FIRST] * with_sum
            moments.covariance[slopes.of_sum[entry], place] += slopes.value[entry] * with_sum


@inlined
def fill_curvatures(terms: Terms, at: Point, term: int, inverse: Floats, moments: Moments) -> float:
    """Works out Q and C for one term, whose covariances are known, and gives the curvature T of its residual.

    Q = Σ(n, n) + 2·h'·Σ(n, f) + (h'² + h'')·Σ(f, f),   where n and f are a part's ln N and ln F
    C = sum p·Q − V
    T = tr(Σ·∇²e) = sum (g'·C + g''·V)
    """
    residual_curvature = 0.0
    first_sum = terms.first_sum[term]
    for j in range(first_sum, terms.first_sum[term + 1]):
        curvature = 0.0
        for part in range(terms.first_part[j], terms.first_part[j + 1]):
            n_state = terms.n_state[part]
            f_state = terms.f_state[part]
            fishing_first = at.parts[part, FIRST]
            from_n = inverse[0, n_state]
            from_both = 2 * fishing_first * inverse[f_state - n_state, n_state]
            from_f = (fishing_first**2 + at.parts[part, SECOND]) * inverse[0, f_state]
            moments.part_curvature[part] = from_n + from_both + from_f
            curvature += at.parts[part, SHARE] * moments.part_curvature[part]
        variance = moments.covariance[j, j - first_sum]
        curvature -= variance
        moments.curvature[j] = curvature
        residual_curvature += at.sums[j, FIRST] * curvature + at.sums[j, SECOND] * variance
    return residual_curvature
