"""The log posterior and its gradient, compiled.

`x` holds the logs of the first year's numbers and of each later year's entering numbers, and then the rates, the
shares and each survey group's sigma: as logs, or as logits where they have a ceiling.
Priors are flat on the logs of the entering numbers, on the rates and shares, and on sigmas above `SIGMA_FLOOR`.
"""

from math import exp, isnan, log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reportgen.numerics.arrays import Floats
from reportgen.numerics.compiled import compiled

FIRST_YEAR_SD = 3.0  # of ln numbers, about `first_guess`
# The entering numbers are free, so they can match one survey group exactly. Its sigma then shrinks to nothing, and a
# chain sticks in that funnel. The prior exp(-(floor/sigma)²) closes it, and is as good as flat at real surveys' errors.
SIGMA_FLOOR = 0.05
SHORTFALL_SD = 0.1  # as a share of the catch
LOG_FLOOR = -9.0  # of expected over observed numbers, below which the logarithm is continued by its tangent


class Arrays(NamedTuple):
    links: NDArray[np.int64]  # source, target, position in x of the rate and of the share, and rest
    fixed: Floats
    entries: NDArray[np.int64]
    first_rate: int
    first_share: int
    ceilings: Floats  # by position in x
    removals: Floats  # (year, stage): the catch, as numbers at the start of the year
    sees: Floats  # (group, stage): the survey's view of a stage
    after_catch: Floats  # by stage: 1 where the survey follows the catch
    log_survey: Floats  # (year, group)
    first_guess: Floats


@compiled
def _fullness(x: float, ceiling: float) -> float:
    """A parameter over its ceiling."""
    return 1 / (1 + ceiling * exp(-x))


@compiled
def log_posterior(x: Floats, model: Arrays, gradient: Floats, numbers: Floats) -> float:
    """Fills `gradient` and `numbers` (year, stage).

    A catch above the numbers has no probability, but NUTS diverges at such a wall. So the density runs on past it
    and falls away smoothly, and the caller drops the draws that lie there. Those kept are from the exact posterior.
    """
    years, stages = numbers.shape
    links, entering, first_sigma = model.links, len(model.entries), len(x) - len(model.sees)
    weights, by_weight = model.fixed.copy(), np.zeros(len(links))
    for i in range(len(links)):
        if links[i, 2] >= 0:
            weights[i] = exp(x[links[i, 2]]) / (1 + exp(x[links[i, 2]]) / model.ceilings[links[i, 2]])
        if links[i, 3] >= 0:
            weights[i] *= abs(links[i, 4] - _fullness(x[links[i, 3]], 1.0))
    left = np.empty((years, stages))
    total, by_numbers, by_left = 0.0, np.zeros((years + 1, stages)), np.empty(stages)
    gradient.fill(0.0)
    numbers.fill(0.0)
    for t in range(years):
        for i in range(entering if t else stages):
            s = model.entries[i] if t else i
            numbers[t, s] = exp(x[stages + (t - 1) * entering + i if t else i])
        for i in range(len(links) if t else 0):
            numbers[t, links[i, 1]] += weights[i] * left[t - 1, links[i, 0]]
        for s in range(stages):
            left[t, s] = numbers[t, s] - model.removals[t, s]
            if left[t, s] < 0 < model.removals[t, s]:
                spread = SHORTFALL_SD * model.removals[t, s]
                total -= (left[t, s] / spread) ** 2 / 2
                by_numbers[t, s] = -left[t, s] / spread**2
    for t in range(years - 1, -1, -1):
        by_left.fill(0.0)
        for i in range(len(links)):
            by_left[links[i, 0]] += weights[i] * by_numbers[t + 1, links[i, 1]]
            by_weight[i] += weights[i] * by_numbers[t + 1, links[i, 1]] * left[t, links[i, 0]]
        for g in range(len(model.sees)):
            if isnan(model.log_survey[t, g]):
                continue
            expected = 0.0
            for s in range(stages):
                expected += model.sees[g, s] * (left[t, s] if model.after_catch[s] else numbers[t, s])
            floored, precision = max(expected, exp(model.log_survey[t, g] + LOG_FLOOR)), exp(-2 * x[first_sigma + g])
            error = model.log_survey[t, g] - log(floored) + 1 - expected / floored
            total -= x[first_sigma + g] + precision * error**2 / 2
            gradient[first_sigma + g] += precision * error**2 - 1
            for s in range(stages):
                pull = precision * error / floored * model.sees[g, s]
                by_left[s] += pull * model.after_catch[s]
                by_numbers[t, s] += pull * (1 - model.after_catch[s])
        for s in range(stages):
            by_numbers[t, s] += by_left[s]
        for i in range(entering if t else stages):
            s = model.entries[i] if t else i
            gradient[stages + (t - 1) * entering + i if t else i] += by_numbers[t, s] * numbers[t, s]
    for i in range(len(links)):
        if links[i, 2] >= 0:
            gradient[links[i, 2]] += by_weight[i] * (1 - _fullness(x[links[i, 2]], model.ceilings[links[i, 2]]))
        if links[i, 3] >= 0:
            gradient[links[i, 3]] += by_weight[i] * (1 - links[i, 4] - _fullness(x[links[i, 3]], 1.0))
    return total + _priors(x, model, gradient)


@compiled
def _priors(x: Floats, model: Arrays, gradient: Floats) -> float:
    """With the Jacobians of the logs and logits."""
    total = 0.0
    for s in range(len(model.first_guess)):
        total -= ((x[s] - model.first_guess[s]) / FIRST_YEAR_SD) ** 2 / 2
        gradient[s] -= (x[s] - model.first_guess[s]) / FIRST_YEAR_SD**2
    for i in range(model.first_rate, len(x)):
        total += x[i] - 2 * log(1 + exp(x[i]) / model.ceilings[i])
        gradient[i] += 1 - 2 * _fullness(x[i], model.ceilings[i])
    for i in range(len(x) - len(model.sees), len(x)):
        wall = SIGMA_FLOOR**2 * exp(-2 * x[i])
        total -= wall
        gradient[i] += 2 * wall
    return total
