"""The exact gradient of the Laplace approximation in the parameters, with no further fit of the states.

With Σ = H⁻¹, v = ∇ ½·tr(Σ·H) and d = −Σ·v all held fixed, it is the gradient of J + ½·tr(Σ·H) + d·∇J.
"""

from math import exp

import numpy as np

from reportgen.models.state_space.derivatives import linked
from reportgen.models.state_space.laplace import Point, slopes_of
from reportgen.models.state_space.terms import POWER, Terms
from reportgen.numerics.arrays import Floats
from reportgen.numerics.banded import invert, solve
from reportgen.numerics.compiled import compiled

MOST_SUMS = 4
NUDGE = 1e-5  # a link's own parameters are differenced, which is exact to its square
CURVED, SHIFTED = MOST_SUMS, MOST_SUMS + 1  # in `moments`, after a sum's covariances with the others of its term


@compiled
def _entry(band: Floats, i: int, j: int) -> float:
    return float(band[abs(i - j), min(i, j)])


@compiled
def _skew(terms: Terms, theta: Floats, at: Point, inverse: Floats, moments: Floats, v: Floats) -> None:
    """Adds up v. By sum, `moments` gets ∇z·Σ·∇z with each sum of its term, and tr(Σ·∇²z)."""
    most, parts = 6 * terms.shape[0], at.parts
    states, owners, slopes = np.empty(most, np.int64), np.empty(most, np.int64), np.empty(most)
    spread, whole, own = np.empty((MOST_SUMS, most)), np.empty(most), np.empty(len(terms.n))
    for term in range(len(terms.sigma)):
        if not terms.active[term]:
            continue
        count, first, end = slopes_of(terms, at, term, states, owners, slopes), terms.sums[term], terms.sums[term + 1]
        weight, e, trace = exp(-2 * theta[terms.sigma[term]]), at.residuals[term], 0.0
        for a in range(count):
            whole[a] = 0.0
            for j in range(end - first):
                spread[j, a] = 0.0
            for b in range(count):
                spread[owners[b] - first, a] += _entry(inverse, states[a], states[b]) * slopes[b]
            for j in range(end - first):
                whole[a] += at.sums[first + j, 1] * spread[j, a]
                moments[owners[a], j] += slopes[a] * spread[j, a]
        for j in range(first, end):
            for k in range(terms.parts[j], terms.parts[j + 1]):
                n, f = terms.n[k], terms.f[k]
                own[k] = (
                    inverse[0, n]
                    + 2 * parts[k, 1] * inverse[f - n, n]
                    + (parts[k, 1] ** 2 + parts[k, 2]) * inverse[0, f]
                )
                moments[j, CURVED] += parts[k, 0] * own[k]
            moments[j, CURVED] -= moments[j, j - first]
            trace += at.sums[j, 1] * moments[j, CURVED] + at.sums[j, 2] * moments[j, j - first]
        a = 0
        for j in range(first, end):
            one, two, three, variance = at.sums[j, 1], at.sums[j, 2], at.sums[j, 3], moments[j, j - first]
            along = 0.0
            for i in range(first, end):
                along += at.sums[i, 1] * moments[j, i - first]
            common = (two - one) * (along + e * (moments[j, CURVED] / 2 - variance)) + trace * one / 2
            common += e * (three - one) * variance / 2
            for k in range(terms.parts[j], terms.parts[j + 1]):
                n, f, share = terms.n[k], terms.f[k], weight * parts[k, 0]
                pushed = common + one * whole[a] + e * ((two - one) * spread[j - first, a] + one * own[k] / 2)
                a += 1
                if terms.deaths[k]:
                    at_f = one * whole[a] + e * (two - one) * spread[j - first, a]
                    a += 1
                    pushed += parts[k, 1] * at_f
                    bent = (
                        2 * parts[k, 2] * (inverse[f - n, n] + parts[k, 1] * inverse[0, f])
                        + parts[k, 3] * inverse[0, f]
                    )
                    v[f] += share * (pushed * parts[k, 1] + parts[k, 2] * at_f + e * one * bent / 2)
                v[n] += share * pushed


@compiled
def _expected(terms: Terms, theta: Floats, at: Point, moments: Floats, term: int, ones: Floats) -> tuple[float, float]:
    """A term's ½e² + ½·tr(Σ·∇²½e²) + d·∇½e², and the derivative of that in its constant."""
    first, end = terms.sums[term], terms.sums[term + 1]
    e, moved, variance = terms.constant[term], 0.0, 0.0
    for j in range(first, end):
        one, two, three = theta[terms.uses[j, 0]], theta[terms.uses[j, 1]], theta[terms.uses[j, 2]]
        link = linked(terms.link[j], at.sums[j, 0] - terms.centre[j], one, two, three, terms.shape[3], terms.gamma)
        e, ones[j - first] = e + link[0], link[1]
        moved += link[1] * (moments[j, CURVED] / 2 + moments[j, SHIFTED]) + link[2] * moments[j, j - first] / 2
    for j in range(first, end):
        for i in range(end - first):
            variance += ones[j - first] * ones[i] * moments[j, i]
    return (e * e + variance) / 2 + e * moved, e + moved


@compiled
def differentiate(terms: Terms, theta: Floats, u: Floats, at: Point) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """At the settled states. Gives the gradient in θ but for F's steps, the expected sum of their squares, the
    gradient in each term's constant, Σ's band, and d."""
    inverse, shift = np.zeros_like(at.band), np.zeros(len(at.gradient))
    moments, ones, nudged = np.zeros((len(terms.link), MOST_SUMS + 2)), np.empty(MOST_SUMS), theta.copy()
    invert(at.band, terms.shape[2], inverse)
    _skew(terms, theta, at, inverse, moments, shift)
    solve(at.band, terms.shape[2], shift)
    for i in range(len(shift)):
        shift[i] = -shift[i]
    for j in range(len(terms.link)):
        for k in range(terms.parts[j], terms.parts[j + 1]):
            moments[j, SHIFTED] += at.parts[k, 0] * (shift[terms.n[k]] + at.parts[k, 1] * shift[terms.f[k]])
    gradient, pulls = np.zeros(len(theta)), np.zeros(len(terms.sigma))
    for term in range(len(terms.sigma)):
        if not terms.active[term]:
            continue
        weight, last = exp(-2 * theta[terms.sigma[term]]), terms.sums[term + 1] - 1
        squares, pull = _expected(terms, theta, at, moments, term, ones)
        gradient[terms.sigma[term]] += 1 - 2 * weight * squares
        pulls[term] = weight * pull
        for i in range(3 if terms.link[last] >= POWER else 0):
            position = terms.uses[last, i]
            if position:
                for side in (-1, 1):
                    nudged[position] = theta[position] + side * NUDGE
                    gradient[position] += (
                        side * weight * _expected(terms, nudged, at, moments, term, ones)[0] / (2 * NUDGE)
                    )
                nudged[position] = theta[position]
    size, count = terms.shape[0], terms.shape[1]
    steps = np.zeros((count, count))
    for start in terms.f_steps:
        for i in range(start, start + count):
            for k in range(start, start + count):
                one, two = u[i] - u[i - size], u[k] - u[k - size]
                steps[i - start, k - start] += (
                    one * two + one * (shift[k] - shift[k - size]) + two * (shift[i] - shift[i - size])
                    + _entry(inverse, i, k) + _entry(inverse, i - size, k - size)
                    - _entry(inverse, i, k - size) - _entry(inverse, i - size, k)
                )  # fmt: skip
    return gradient, steps, pulls, inverse, shift
