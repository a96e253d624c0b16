"""Pella-Tomlinson production and its reference points. `theta` holds the logs of the parameters."""

from math import exp, expm1, log

import numpy as np

from reportgen.numerics.arrays import Floats
from reportgen.numerics.compiled import compiled

# Positions in theta. Each index's q follows, and then each index's sigma.
M, K, N, SIGMA_B, SIGMA_F, FIRST_Q = range(6)
START_SIGMA_B = 0.15
NO_PROCESS_ERROR = 0.015  # a sigma_biomass below this has collapsed to 0


@compiled
def growth_rate(theta: Floats) -> float:
    """r = m·n^(n/(n−1))/K"""
    k = expm1(theta[N])
    return exp(theta[M] - theta[K] + ((k + 1) * theta[N] / k if k else 1.0))


@compiled
def production(r: float, k: float, depletion: float) -> float:
    """Per unit of biomass, where k = n − 1 and `depletion` is ln(B/K)."""
    return -r * (expm1(k * depletion) / k if k else depletion)


@compiled
def next_log_biomass(theta: Floats, z: float, f: float) -> float:
    """Without process error or its bias term."""
    return z + production(growth_rate(theta), expm1(theta[N]), z - theta[K]) - f


@compiled
def msy_points(theta: Floats, stochastic: bool) -> tuple[float, float, float, float]:
    """MSY, Bmsy, Fmsy, and the process variance that they allow for.

    The stochastic ones are an approximation, and give way to the deterministic ones where it breaks down.
    """
    n, m, variance = exp(theta[N]), exp(theta[M]), exp(2 * theta[SIGMA_B])
    d = growth_rate(theta) / n
    if stochastic and d < 2:
        msy = m * (1 - n / 2 * variance / (1 - (1 - d) ** 2))
        biomass = m / d * (1 - (1 + d * (n - 2) / 2) * variance / (d * (2 - d) ** 2))
        f = d - (n - 1) * (1 - d) * variance / (2 - d) ** 2
        if msy > 0 and biomass > 0 and f > 0:
            return msy, biomass, f, variance
    return m, m / d, d, 0.0


@compiled
def equilibrium(theta: Floats, variance: float, amount: float, of_catch: bool) -> tuple[float, float]:
    """E(B∞|F) and F, where that biomass is `amount`; or `of_catch`, where the overfished stock yields it."""
    n, r = exp(theta[N]), growth_rate(theta)
    low, high = -40.0, (log(n / r) + theta[M] - theta[K] if of_catch else 0.0)
    biomass = f = 0.0
    for _ in range(52):  # bisection on the ln(B/K) that F would hold without noise
        depletion = (low + high) / 2
        f, slope = production(r, n - 1, depletion), r * exp((n - 1) * depletion)
        loss = n / 2 * variance / (slope * (2 - slope)) if variance and slope < 2 else 0.0
        biomass = exp(theta[K] + depletion) * max(0.0, 1 - loss)
        if biomass * (f if of_catch else 1.0) < amount:
            low = depletion
        else:
            high = depletion
    return biomass, f


@compiled
def biomass_giving(theta: Floats, stochastic: bool, fraction: float) -> float:
    """Such as B0.6msy."""
    msy, _, _, variance = msy_points(theta, stochastic)
    return equilibrium(theta, variance, fraction * msy, True)[0] if fraction else 0.0


@compiled
def reference_points(thetas: Floats, stochastic: Floats, fractions: Floats) -> Floats:
    """For each row: r, MSY, Bmsy, Fmsy, and the biomass that gives each of `fractions` of MSY."""
    points = np.empty((len(thetas), 4 + len(fractions)))
    for row in range(len(thetas)):
        points[row, 0] = growth_rate(thetas[row])
        points[row, 1], points[row, 2], points[row, 3], _ = msy_points(thetas[row], stochastic[row] > 0)
        for column in range(len(fractions)):
            points[row, 4 + column] = biomass_giving(thetas[row], stochastic[row] > 0, fractions[column])
    return points


@compiled
def f_holding(thetas: Floats, stochastic: Floats, biomass: Floats) -> Floats:
    f = np.empty(len(thetas))
    for row in range(len(thetas)):
        variance = msy_points(thetas[row], stochastic[row] > 0)[3]
        f[row] = equilibrium(thetas[row], variance, biomass[row], False)[1]
    return f
