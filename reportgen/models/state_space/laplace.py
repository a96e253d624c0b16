"""The most likely states under given parameters, and the Laplace approximation there.

J is the negative log density of the states and the data, and H its Hessian in the states, which is banded.
"""

from math import exp, inf, isfinite, log, pi
from typing import NamedTuple

import numpy as np

from reportgen.models.state_space.derivatives import caught, linked
from reportgen.models.state_space.terms import Terms
from reportgen.numerics.arrays import Floats
from reportgen.numerics.banded import factor, solve
from reportgen.numerics.compiled import compiled

HALF_LOG_TAU = log(2 * pi) / 2
# ln det H moves with the states' error over σ², so they are taken as far as rounding allows: one step past a tiny one.
SETTLED, LAST_STEP = 1e-12, 1e-8
LONGEST_STEP, MOST_STEPS = 2.0, 200


class Point(NamedTuple):
    """What the terms are at some states. `band` ends as H's factor."""

    parts: Floats  # by part: its share of its sum, and three derivatives in its ln F
    sums: Floats  # by sum: z, and its link's three derivatives
    residuals: Floats
    gradient: Floats
    band: Floats


def empty_point(terms: Terms, states: int) -> Point:
    width = int(terms.shape[2])
    parts, sums, band = np.zeros((len(terms.n), 4)), np.zeros((len(terms.link), 4)), (width + 1, states + width)
    return Point(parts, sums, np.zeros(len(terms.sigma)), np.zeros(states + width), np.zeros(band, order="F"))


@compiled
def _weights(theta: Floats) -> Floats:
    """1/σ², wherever θ is a ln σ. A loop compiles far faster than an array expression."""
    weights = theta.copy()
    for i in range(len(theta)):
        weights[i] = exp(-2 * theta[i])
    return weights


@compiled
def _density(terms: Terms, theta: Floats, precision: Floats, u: Floats, at: Point) -> float:
    """J, without the constants of F's steps. Fills in `at`, but for the gradient and the band."""
    total, parts, weights = 0.0, at.parts, _weights(theta)
    for term in range(len(terms.sigma)):
        e = terms.constant[term]
        for j in range(terms.sums[term], terms.sums[term + 1]):
            first, end = terms.parts[j], terms.parts[j + 1]
            for k in range(first, end):
                f = terms.deaths[k] * exp(u[terms.f[k]]) if terms.deaths[k] else 0.0
                w = caught(f, terms.m[k]) if terms.m[k] >= 0 else (-f, -f, -f, -f)
                parts[k, 0], parts[k, 1], parts[k, 2], parts[k, 3] = (
                    terms.offset[k] + u[terms.n[k]] + w[0],
                    w[1],
                    w[2],
                    w[3],
                )
            z, shares = parts[first, 0], 1.0
            parts[first, 0] = 1.0
            if end > first + 1:
                for k in range(first + 1, end):
                    parts[k, 0] = exp(parts[k, 0] - z)
                    shares += parts[k, 0]
                for k in range(first, end):
                    parts[k, 0] /= shares
                z += log(shares)
            one, two, three = theta[terms.uses[j, 0]], theta[terms.uses[j, 1]], theta[terms.uses[j, 2]]
            link = linked(terms.link[j], z - terms.centre[j], one, two, three, terms.shape[3], terms.gamma)
            at.sums[j, 0], at.sums[j, 1], at.sums[j, 2], at.sums[j, 3] = z, link[1], link[2], link[3]
            e += link[0]
        at.residuals[term] = e
        if terms.active[term]:
            total += e * e * weights[terms.sigma[term]] / 2 + theta[terms.sigma[term]] + HALF_LOG_TAU
    size = terms.shape[0]
    for start in terms.f_steps:
        for i in range(start, start + len(precision)):
            for k in range(start, start + len(precision)):
                total += (u[i] - u[i - size]) * precision[i - start, k - start] * (u[k] - u[k - size]) / 2
    return total


@compiled
def slopes_of(terms: Terms, at: Point, term: int, states: np.ndarray, owners: np.ndarray, slopes: Floats) -> int:
    """The gradients of a term's z, as entries: each with its state and its sum. Gives their number."""
    count = 0
    for j in range(terms.sums[term], terms.sums[term + 1]):
        for k in range(terms.parts[j], terms.parts[j + 1]):
            states[count], owners[count], slopes[count] = terms.n[k], j, at.parts[k, 0]
            count += 1
            if terms.deaths[k]:
                states[count], owners[count], slopes[count] = terms.f[k], j, at.parts[k, 0] * at.parts[k, 1]
                count += 1
    return count


@compiled
def _curvature(terms: Terms, theta: Floats, precision: Floats, u: Floats, at: Point, exact: bool) -> None:
    """J's gradient and H; or, if not `exact`, Gauss-Newton's H, which is never indefinite."""
    band, gradient, size, weights = at.band, at.gradient, terms.shape[0], _weights(theta)
    band.fill(0.0)
    gradient.fill(0.0)
    states, owners, slopes = np.empty(6 * size, np.int64), np.empty(6 * size, np.int64), np.empty(6 * size)
    for term in range(len(terms.sigma)):
        if not terms.active[term]:
            continue
        weight, count = weights[terms.sigma[term]], slopes_of(terms, at, term, states, owners, slopes)
        pull = weight * at.residuals[term]
        for a in range(count):
            j = owners[a]
            gradient[states[a]] += pull * at.sums[j, 1] * slopes[a]
            across, within = (
                weight * at.sums[j, 1] * slopes[a],
                exact * pull * (at.sums[j, 2] - at.sums[j, 1]) * slopes[a],
            )
            for b in range(count):
                if states[b] >= states[a]:
                    both = across * at.sums[owners[b], 1] + (within if owners[b] == j else 0.0)
                    band[states[b] - states[a], states[a]] += both * slopes[b]
        for j in range(terms.sums[term], terms.sums[term + 1] if exact else 0):
            for k in range(terms.parts[j], terms.parts[j + 1]):
                share, n, f = pull * at.sums[j, 1] * at.parts[k, 0], terms.n[k], terms.f[k]
                band[0, n] += share
                if terms.deaths[k]:
                    band[f - n, n] += share * at.parts[k, 1]
                    band[0, f] += share * (at.parts[k, 1] ** 2 + at.parts[k, 2])
    for start in terms.f_steps:
        for i in range(start, start + len(precision)):
            for k in range(start, start + len(precision)):
                entry = precision[i - start, k - start]
                gradient[i] += entry * (u[k] - u[k - size])
                gradient[i - size] -= entry * (u[k] - u[k - size])
                band[k - i + size, i - size] -= entry
                if k >= i:
                    band[k - i, i] += entry
                    band[k - i, i - size] += entry


@compiled
def settle(terms: Terms, theta: Floats, precision: Floats, u: Floats, at: Point) -> float:
    """Moves `u` to J's minimum by Newton's steps, and gives J + ½·ln det H there; or infinity if it finds none."""
    value, trial, count = _density(terms, theta, precision, u, at), u.copy(), len(u)
    longest = inf
    for _ in range(MOST_STEPS if isfinite(value) else 0):
        exact = True
        _curvature(terms, theta, precision, u, at, exact)
        if not factor(at.band, terms.shape[2]):
            exact = False
            _curvature(terms, theta, precision, u, at, exact)
            for i in range(count):
                at.band[0, i] += 1e-6
            if not factor(at.band, terms.shape[2]):
                break
        solve(at.band, terms.shape[2], at.gradient)
        before, longest = longest, 0.0
        for i in range(count):
            longest = max(longest, abs(at.gradient[i]))
        if longest < SETTLED or before < LAST_STEP:
            for i in range(count):
                value += log(at.band[0, i]) / 2
            return value if exact else inf
        length = min(1.0, LONGEST_STEP / longest)
        for _ in range(30):
            for i in range(count):
                trial[i] = u[i] - length * at.gradient[i]
            reached = _density(terms, theta, precision, trial, at)
            if reached <= value + 1e-10 * (1 + abs(value)):
                break
            length /= 2
        else:
            break
        value = reached
        for i in range(count):
            u[i] = trial[i]
    return inf
