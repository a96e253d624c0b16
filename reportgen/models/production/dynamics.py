"""Pella-Tomlinson production and its reference points, with the parameters of Pedersen and Berg (2017).

m is the deterministic MSY, K the carrying capacity, and n the shape of the curve, which is Schaefer's at n = 2 and
Fox's at n = 1. `theta` holds the logs of the parameters.
"""

from math import exp, expm1, log

import numpy as np

from reportgen.numerics.arrays import Floats
from reportgen.numerics.compiled import compiled

# Positions in theta. Each index's q follows, and then each index's sigma.
M, K, N, SIGMA_B, SIGMA_F, FIRST_Q = range(6)
START_SIGMA_B = 0.15
NO_PROCESS_ERROR = 0.015  # a sigma_biomass below this has collapsed to 0
LOWEST_DEPLETION = -40.0  # the ln(B/K) from which an equilibrium is sought
BISECTIONS = 52  # as many as a number has binary digits


@compiled
def growth_rate(theta: Floats) -> float:
    """Gives the intrinsic growth rate r = m·n^(n/(n − 1))/K. At n = 1 the power has the limit e."""
    shape = expm1(theta[N])
    log_power = (shape + 1) * theta[N] / shape if shape else 1.0
    return exp(theta[M] - theta[K] + log_power)


@compiled
def production(r: float, shape: float, depletion: float) -> float:
    """Gives the production per unit of biomass, r·(1 − (B/K)^(n − 1))/(n − 1), or at n = 1 its limit −r·ln(B/K).

    `shape` is n − 1, and `depletion` is ln(B/K).
    """
    if shape == 0:
        return -r * depletion
    return -r * (expm1(shape * depletion) / shape)


@compiled
def next_log_biomass(theta: Floats, log_biomass: float, f: float) -> float:
    """Gives next year's ln B as ln B + production − F, without the process error or its bias term."""
    produced = production(growth_rate(theta), expm1(theta[N]), log_biomass - theta[K])
    return log_biomass + produced - f


@compiled
def msy_points(theta: Floats, stochastic: bool) -> tuple[float, float, float, float]:
    """Gives MSY, Bmsy, Fmsy, and the process variance σB² that they allow for.

    The deterministic points are m, m/D and D, where D = r/n. The stochastic ones (Pedersen and Berg 2017) are

        MSY  = m·(1 − (n/2)·σB²/(1 − (1 − D)²))
        Bmsy = m/D·(1 − (1 + D·(n − 2)/2)·σB²/(D·(2 − D)²))
        Fmsy = D − (n − 1)·(1 − D)·σB²/(2 − D)².

    They are an approximation, and give way to the deterministic ones where it breaks down.
    """
    n = exp(theta[N])
    m = exp(theta[M])
    variance = exp(2 * theta[SIGMA_B])
    d = growth_rate(theta) / n
    if stochastic and d < 2:
        msy = m * (1 - n / 2 * variance / (1 - (1 - d) ** 2))
        bmsy = m / d * (1 - (1 + d * (n - 2) / 2) * variance / (d * (2 - d) ** 2))
        fmsy = d - (n - 1) * (1 - d) * variance / (2 - d) ** 2
        if msy > 0 and bmsy > 0 and fmsy > 0:
            return msy, bmsy, fmsy, variance
    return m, m / d, d, 0.0


@compiled
def equilibrium(theta: Floats, variance: float, amount: float, of_catch: bool) -> tuple[float, float]:
    """Gives the long-run mean biomass and the F that holds it, at the point where that biomass is `amount`.

    With `of_catch`, it is instead the point below Bmsy where the catch is `amount`. An F that would hold the biomass B
    without process error has the long-run mean (Pedersen and Berg 2017)

        B·(1 − (n/2)·σB²/(damping·(2 − damping))),   where damping = r·(B/K)^(n − 1).

    The point is found by bisection on ln(B/K).
    """
    n = exp(theta[N])
    r = growth_rate(theta)
    low = LOWEST_DEPLETION
    high = 0.0
    if of_catch:
        high = log(n / r) + theta[M] - theta[K]  # the deterministic ln(Bmsy/K)

    biomass = 0.0
    f = 0.0
    for _ in range(BISECTIONS):
        depletion = (low + high) / 2
        f = production(r, n - 1, depletion)
        damping = r * exp((n - 1) * depletion)
        loss = 0.0
        if variance and damping < 2:
            loss = n / 2 * variance / (damping * (2 - damping))
        biomass = exp(theta[K] + depletion) * max(0.0, 1 - loss)
        reached = biomass * f if of_catch else biomass
        if reached < amount:
            low = depletion
        else:
            high = depletion
    return biomass, f


@compiled
def biomass_giving(theta: Floats, stochastic: bool, fraction: float) -> float:
    """Gives the biomass below Bmsy whose long-run catch is a `fraction` of MSY, such as B0.6msy."""
    if fraction == 0:
        return 0.0
    msy, _, _, variance = msy_points(theta, stochastic)
    biomass, _ = equilibrium(theta, variance, fraction * msy, True)
    return biomass


@compiled
def reference_points(thetas: Floats, stochastic: Floats, fractions: Floats) -> Floats:
    """Gives a row for each row of `thetas`: r, MSY, Bmsy, Fmsy, and the biomass that gives each fraction of MSY.

    `stochastic` is 1 for a row whose points allow for process error, and 0 otherwise.
    """
    points = np.empty((len(thetas), 4 + len(fractions)))
    for row in range(len(thetas)):
        theta = thetas[row]
        is_stochastic = stochastic[row] > 0
        msy, bmsy, fmsy, _ = msy_points(theta, is_stochastic)
        points[row, 0] = growth_rate(theta)
        points[row, 1] = msy
        points[row, 2] = bmsy
        points[row, 3] = fmsy
        for column in range(len(fractions)):
            points[row, 4 + column] = biomass_giving(theta, is_stochastic, fractions[column])
    return points


@compiled
def f_holding(thetas: Floats, stochastic: Floats, biomass: Floats) -> Floats:
    """Gives, for each row of `thetas`, the F at which the long-run mean biomass is that row's `biomass`."""
    fs = np.empty(len(thetas))
    for row in range(len(thetas)):
        _, _, _, variance = msy_points(thetas[row], stochastic[row] > 0)
        _, f = equilibrium(thetas[row], variance, biomass[row], False)
        fs[row] = f
    return fs
