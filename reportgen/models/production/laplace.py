"""Minus the log of the marginal likelihood times the priors, and its exact gradient.

The states `u` are (ln B, ln F) year by year, which makes their Hessian H banded. `data` has a row for each year:
ln catch, and then each ln index. NaN marks a missing index, or a year without fishing, and infinity an unknown catch.
An index sees ln B when the share `elapsed` of the year has passed, on the line from that year's to the next.
`priors` has a mean and a precision for each entry of theta, and then for ln r, ln(B[0]/K) and ln F[0].
"""

from math import exp, expm1, inf, isnan, log

import numpy as np

from reportgen.models.production.dynamics import FIRST_Q, SIGMA_B, SIGMA_F, K, M, N, growth_rate, production
from reportgen.numerics.arrays import Floats
from reportgen.numerics.banded import factor, invert, solve
from reportgen.numerics.compiled import compiled

PAD = 2  # the bands beside the diagonal

R, DEPLETION, FIRST_F = -3, -2, -1


@compiled
def _within_year(states: Floats, year: int, elapsed: float) -> float:
    start = states[2 * year]
    return start + elapsed * (states[2 * year + 2] - start) if elapsed else start


@compiled
def _joint(
    theta: Floats,
    u: Floats,
    data: Floats,
    priors: Floats,
    catch_sd: float,
    elapsed: Floats,
    curved: float,
    work: Floats,
) -> float:
    """The joint density's terms in u. `work` takes H (Gauss-Newton's if not `curved`), and the slope in row 3."""
    years, indices, slope = len(data), data.shape[1] - 1, work[3]
    work.fill(0.0)
    r, k, total = growth_rate(theta), expm1(theta[N]), 0.0
    w, walk, caught = exp(-2 * theta[SIGMA_B]), exp(-2 * theta[SIGMA_F]), catch_sd**-2
    for t in range(years - 1):
        z, g = 2 * t, 2 * t + 1
        grown, f = production(r, k, u[z] - theta[K]), 0.0 if isnan(data[t, 0]) else exp(u[g])
        damping = r - k * grown  # minus the slope of production in ln B
        error, a, step = u[z + 2] - u[z] - grown + f + 0.5 / w, damping - 1, u[g + 2] - u[g]
        total += (w * error**2 + walk * step**2) / 2
        slope[z] += w * error * a
        slope[g] += w * error * f - walk * step
        slope[z + 2] += w * error
        slope[g + 2] += walk * step
        work[0, z] += w * (a * a + curved * error * k * damping)
        work[0, g] += w * f * (f + curved * error) + walk
        work[0, z + 2] += w
        work[0, g + 2] += walk
        work[1, z], work[2, z], work[1, g], work[2, g] = w * a * f, w * a, w * f, -walk
    for t in range(years):
        if data[t, 0] < inf:
            error = u[2 * t] + u[2 * t + 1] - data[t, 0]
            total += caught * error**2 / 2
            for i in (2 * t, 2 * t + 1):
                slope[i] += caught * error
                work[0, i] += caught
            work[1, 2 * t] += caught
    for index in range(indices):
        seen, late = exp(-2 * theta[FIRST_Q + indices + index]), elapsed[index]
        for t in range(years):
            if not isnan(data[t, 1 + index]):
                error = _within_year(u, t, late) + theta[FIRST_Q + index] - data[t, 1 + index]
                total += seen * error**2 / 2 + theta[FIRST_Q + indices + index]
                slope[2 * t] += seen * error * (1 - late)
                work[0, 2 * t] += seen * (1 - late) ** 2
                if late:
                    slope[2 * t + 2] += seen * error * late
                    work[0, 2 * t + 2] += seen * late**2
                    work[2, 2 * t] += seen * late * (1 - late)
    for i in range(2):
        error, precision = u[i] - (0.0 if i else theta[K]) - priors[DEPLETION + i, 0], priors[DEPLETION + i, 1]
        total += precision * error**2 / 2
        slope[i] += precision * error
        work[0, i] += precision
    return total + (years - 1) * (theta[SIGMA_B] + theta[SIGMA_F])


@compiled
def settle(
    theta: Floats, u: Floats, data: Floats, priors: Floats, catch_sd: float, elapsed: Floats, work: Floats
) -> float:
    """Moves u to its mode by Newton's method, and leaves H factored in `work`. Returns the Laplace approximation."""
    size, step = 2 * len(data), np.empty(2 * len(data) + PAD)
    value = _joint(theta, u, data, priors, catch_sd, elapsed, 1.0, work)
    for _ in range(100):
        exact = factor(work, PAD)
        if not exact:
            _joint(theta, u, data, priors, catch_sd, elapsed, 0.0, work)
            if not factor(work, PAD):
                break
        for i in range(size + PAD):
            step[i] = work[3, i]
        solve(work, PAD, step)
        decrement = 0.0
        for i in range(size):
            decrement += step[i] * work[3, i]
        if decrement < 1e-14:
            for t in range(len(data)):
                value += log(work[0, 2 * t] * work[0, 2 * t + 1]) / 2
            return value if exact else inf
        move, length = -1.0, 1.0
        while True:
            for i in range(size):
                u[i] += move * step[i]
            reached = _joint(theta, u, data, priors, catch_sd, elapsed, 1.0, work)
            if reached <= value + 1e-9:
                break
            length /= 2
            move = length
            if length < 1e-6:
                return inf
        value = reached
    return inf


@compiled
def objective(
    theta: Floats, u: Floats, data: Floats, priors: Floats, catch_sd: float, elapsed: Floats, gradient: Floats
) -> float:
    """Updates u, and fills `gradient`. Infinite where the states have no mode."""
    work = np.empty((4, 2 * len(data) + PAD))
    value = settle(theta, u, data, priors, catch_sd, elapsed, work)
    if not value < inf:
        return inf
    by_log_r = _differentiate(theta, u, data, priors, elapsed, work, gradient)
    for i in range(len(theta)):
        value += priors[i, 1] * (theta[i] - priors[i, 0]) ** 2 / 2
        gradient[i] += priors[i, 1] * (theta[i] - priors[i, 0])
    off, k = log(growth_rate(theta)) - priors[R, 0], expm1(theta[N])
    by_log_r += priors[R, 1] * off
    gradient[M] += by_log_r
    gradient[K] -= by_log_r
    gradient[N] += by_log_r * (k + 1) * ((k - theta[N]) / k**2 if abs(k) > 1e-5 else 0.5 - k / 3)
    return value + priors[R, 1] * off**2 / 2


@compiled
def _differentiate(
    theta: Floats, u: Floats, data: Floats, priors: Floats, elapsed: Floats, factored: Floats, gradient: Floats
) -> float:
    """Fills `gradient` with r held fixed, and returns the derivative by ln r.

    With S = H⁻¹ and v = S·∂(½ ln|H|)/∂u held fixed, it is that of joint + ½ tr(SH) − v·∂joint/∂u (Skaug and
    Fournier 2006). Only the process equation is nonlinear, so only it adds to v.
    """
    years, indices = len(data), data.shape[1] - 1
    s, v, kept = np.zeros((3, 2 * years + PAD)), np.zeros(2 * years + PAD), np.empty((years, 6))
    invert(factored, PAD, s)
    gradient.fill(0.0)
    r, k, w, walk = growth_rate(theta), expm1(theta[N]), exp(-2 * theta[SIGMA_B]), exp(-2 * theta[SIGMA_F])
    for t in range(years - 1):
        z, g = 2 * t, 2 * t + 1
        grown, f = production(r, k, u[z] - theta[K]), 0.0 if isnan(data[t, 0]) else exp(u[g])
        damping = r - k * grown
        error, a = u[z + 2] - u[z] - grown + f + 0.5 / w, damping - 1
        sz, sg = s[0, z] * a + s[1, z] * f + s[2, z], s[1, z] * a + s[0, g] * f + s[1, g]
        spread = a * sz + f * sg + s[2, z] * a + s[1, g] * f + s[0, z + 2]
        bend = k * damping * s[0, z] + f * s[0, g]
        v[z] += w / 2 * (2 * sz * k * damping + a * bend + error * k * k * damping * s[0, z])
        v[g] += w / 2 * f * (2 * sg + bend + error * s[0, g])
        v[z + 2] += w / 2 * bend
        kept[t, 0], kept[t, 1], kept[t, 2], kept[t, 3], kept[t, 4], kept[t, 5] = grown, f, error, sz, spread, bend
    solve(factored, PAD, v)
    by_log_r = 0.0
    for t in range(years - 1):
        z, g, x = 2 * t, 2 * t + 1, u[2 * t] - theta[K]
        grown, f, error, sz, spread, bend = kept[t, 0], kept[t, 1], kept[t, 2], kept[t, 3], kept[t, 4], kept[t, 5]
        damping = r - k * grown
        along = v[z] * (damping - 1) + v[g] * f + v[z + 2]
        # The derivatives by the error, and by its first and second derivatives in ln B
        by_0, by_1, by_2 = w * (error + bend / 2 - along), w * (sz - error * v[z]), w * error * s[0, z] / 2
        error_by_k = (x * damping + grown) / k if abs(k * x) > 1e-4 else r * x * x * (0.5 + k * x / 3)
        by_log_r += -by_0 * grown + damping * (by_1 + k * by_2)
        gradient[K] -= damping * (by_0 + k * by_1 + k * k * by_2)
        gradient[N] += (k + 1) * (by_0 * error_by_k + damping * (by_1 * x + by_2 * (1 + k * x)))
        gradient[SIGMA_B] += 1 + by_0 / w - w * (error * (error + bend - 2 * along) + spread)
        step = u[g + 2] - u[g]
        gradient[SIGMA_F] += 1 - walk * (step * (step - 2 * (v[g + 2] - v[g])) + s[0, g] + s[0, g + 2] - 2 * s[2, g])
    for index in range(indices):
        seen, late = exp(-2 * theta[FIRST_Q + indices + index]), elapsed[index]
        for t in range(years):
            if not isnan(data[t, 1 + index]):
                error = _within_year(u, t, late) + theta[FIRST_Q + index] - data[t, 1 + index]
                along = _within_year(v, t, late)
                spread = (1 - late) ** 2 * s[0, 2 * t] + late * (2 * (1 - late) * s[2, 2 * t] + late * s[0, 2 * t + 2])
                gradient[FIRST_Q + index] += seen * (error - along)
                gradient[FIRST_Q + indices + index] += 1 - seen * (error * (error - 2 * along) + spread)
    gradient[K] -= priors[DEPLETION, 1] * (u[0] - theta[K] - priors[DEPLETION, 0] - v[0])
    return by_log_r
