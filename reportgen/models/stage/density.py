"""The log posterior of the stage model and its gradient, compiled.

Each year the catch is removed, and what is left of a stage moves on along its transitions:

    left = numbers − removals
    next year's numbers of a stage = sum of weight·left over the transitions into it
    ln survey = ln(sum of sees·numbers over the stages) + a normal error

docs/methods/stage-structured.md describes the model. The gradient is found by the chain rule, from the last year back
to the first. A name such as `by_numbers` means the derivative of the log posterior in the numbers.

`x` holds the logs of the first year's numbers and of each later year's entering numbers, and then the rates, the
shares and each survey group's sigma: as logs, or as logits where they have a ceiling.
Priors are flat on the logs of the entering numbers, on the rates and shares, and on sigmas above `SIGMA_FLOOR`.
"""

from math import exp, isnan, log
from typing import NamedTuple

import numpy as np

from reportgen.numerics.arrays import Floats, Integers
from reportgen.numerics.compiled import compiled, inlined

FIRST_YEAR_SD = 3.0  # of ln numbers, about `first_guess`
# The entering numbers are free, so they can match one survey group exactly. Its sigma then shrinks to nothing, and a
# chain sticks in that funnel. The prior exp(-(floor/sigma)²) closes it, and is as good as flat at real surveys' errors.
SIGMA_FLOOR = 0.05
SHORTFALL_SD = 0.1  # as a share of the catch
LOG_FLOOR = -9.0  # of expected over observed numbers, below which the logarithm is continued by its tangent

# The columns of `Arrays.transitions`
SOURCE = 0  # the stage that it leaves
TARGET = 1
RATE = 2  # the position in x of its rate, or `NONE`
SHARE = 3  # the position in x of its share, or `NONE`
REST = 4  # 1 if it takes what the share leaves, and 0 if it takes the share
NONE = -1


class Arrays(NamedTuple):
    """A stage model as compiled code reads it."""

    transitions: Integers
    fixed: Floats  # by transition: what stands for its rate if it has none
    entries: Integers  # the stages that nothing moves into
    first_rate: int  # a position in x
    first_share: int
    ceilings: Floats  # by position in x
    removals: Floats  # (year, stage): the catch, as numbers at the start of the year
    sees: Floats  # (group, stage): the survey's view of a stage
    after_catch: Floats  # by stage: 1 where the survey follows the catch
    log_survey: Floats  # (year, group)
    first_guess: Floats  # of ln numbers in the first year, by stage


@compiled
def log_posterior(x: Floats, model: Arrays, gradient: Floats, numbers: Floats) -> float:
    """Gives the log posterior at x but for a constant, and fills in its `gradient` and the `numbers` by (year, stage).

    A catch above the numbers has no probability, but NUTS diverges at such a wall. So the density runs on past it
    and falls away smoothly, and the caller drops the draws that lie there. Those kept are from the exact posterior.
    """
    years, stages = numbers.shape
    weights = _transition_weights(x, model)
    left = np.empty((years, stages))
    _project(x, model, weights, numbers, left)

    gradient.fill(0.0)
    by_numbers = np.zeros((years + 1, stages))  # The year after the last has no data, and stays 0.
    by_left = np.empty(stages)
    by_log_weight = np.zeros(len(weights))
    total = _shortfalls(model, left, by_numbers)
    for year in range(years - 1, -1, -1):
        by_left.fill(0.0)
        for i in range(len(weights)):
            source = model.transitions[i, SOURCE]
            by_source = weights[i] * by_numbers[year + 1, model.transitions[i, TARGET]]
            by_left[source] += by_source
            by_log_weight[i] += by_source * left[year, source]
        total = _add_survey(total, x, model, year, numbers, left, by_numbers, by_left, gradient)
        for stage in range(stages):
            by_numbers[year, stage] += by_left[stage]

    _pass_on_from_numbers(model, numbers, by_numbers, gradient)
    _pass_on_from_weights(x, model, by_log_weight, gradient)
    return total + _priors(x, model, gradient)


@compiled
def _fullness(x: float, ceiling: float) -> float:
    """Gives a parameter over its ceiling. The parameter itself is exp(x)/(1 + exp(x)/ceiling)."""
    return 1 / (1 + ceiling * exp(-x))


@inlined
def _transition_weights(x: Floats, model: Arrays) -> Floats:
    """Gives the weight of each transition: its rate, times its share or the rest that the share leaves."""
    weights = model.fixed.copy()
    for i in range(len(weights)):
        rate = model.transitions[i, RATE]
        if rate != NONE:
            weights[i] = exp(x[rate]) / (1 + exp(x[rate]) / model.ceilings[rate])
        share = model.transitions[i, SHARE]
        if share != NONE:
            portion = _fullness(x[share], 1.0)
            if model.transitions[i, REST]:
                portion = 1 - portion
            weights[i] *= portion
    return weights


@inlined
def _project(x: Floats, model: Arrays, weights: Floats, numbers: Floats, left: Floats) -> None:
    """Fills in the `numbers` at the start of each year, and those `left` after its catch, by (year, stage)."""
    years, stages = numbers.shape
    numbers.fill(0.0)
    for stage in range(stages):
        numbers[0, stage] = exp(x[stage])
        left[0, stage] = numbers[0, stage] - model.removals[0, stage]

    position = stages
    for year in range(1, years):
        for entry in range(len(model.entries)):
            numbers[year, model.entries[entry]] = exp(x[position])
            position += 1
        for i in range(len(weights)):
            arriving = weights[i] * left[year - 1, model.transitions[i, SOURCE]]
            numbers[year, model.transitions[i, TARGET]] += arriving
        for stage in range(stages):
            left[year, stage] = numbers[year, stage] - model.removals[year, stage]


@inlined
def _shortfalls(model: Arrays, left: Floats, by_numbers: Floats) -> float:
    """Gives −(left/sd)²/2, summed over the catches that exceed their numbers, and puts its slopes in `by_numbers`."""
    years, stages = left.shape
    total = 0.0
    for year in range(years):
        for stage in range(stages):
            if left[year, stage] < 0 < model.removals[year, stage]:
                sd = SHORTFALL_SD * model.removals[year, stage]
                total -= (left[year, stage] / sd) ** 2 / 2
                by_numbers[year, stage] = -left[year, stage] / sd**2
    return total


@inlined
def _add_survey(
    total: float,
    x: Floats,
    model: Arrays,
    year: int,
    numbers: Floats,
    left: Floats,
    by_numbers: Floats,
    by_left: Floats,
    gradient: Floats,
) -> float:
    """Gives `total` with −ln σ − error²/2σ² added for each survey group of one year, and adds the derivatives of that.

    The error is ln(observed) − ln(expected). Expected numbers can be negative past the wall, so below a floor their
    logarithm is continued by its tangent.
    """
    groups, stages = model.sees.shape
    for group in range(groups):
        log_observed = model.log_survey[year, group]
        if isnan(log_observed):
            continue
        expected = 0.0
        for stage in range(stages):
            present = left[year, stage] if model.after_catch[stage] else numbers[year, stage]
            expected += model.sees[group, stage] * present
        floored = max(expected, exp(log_observed + LOG_FLOOR))
        error = log_observed - log(floored) + 1 - expected / floored

        sigma_position = len(x) - groups + group
        precision = exp(-2 * x[sigma_position])
        total -= x[sigma_position] + precision * error**2 / 2
        gradient[sigma_position] += precision * error**2 - 1
        by_expected = precision * error / floored
        for stage in range(stages):
            by_present = by_expected * model.sees[group, stage]
            by_left[stage] += by_present * model.after_catch[stage]
            by_numbers[year, stage] += by_present * (1 - model.after_catch[stage])
    return total


@inlined
def _pass_on_from_numbers(model: Arrays, numbers: Floats, by_numbers: Floats, gradient: Floats) -> None:
    """Adds N times the derivative in N, which is that in ln N, to the `gradient` for each number that x holds."""
    years, stages = numbers.shape
    for stage in range(stages):
        gradient[stage] += by_numbers[0, stage] * numbers[0, stage]
    position = stages
    for year in range(1, years):
        for entry in range(len(model.entries)):
            stage = model.entries[entry]
            gradient[position] += by_numbers[year, stage] * numbers[year, stage]
            position += 1


@inlined
def _pass_on_from_weights(x: Floats, model: Arrays, by_log_weight: Floats, gradient: Floats) -> None:
    """Adds the derivatives in the rates and shares to the `gradient`.

    The log of a rate or a share has the slope 1 − fullness in its x. The log of a share's rest has the slope −fullness.
    """
    for i in range(len(by_log_weight)):
        rate = model.transitions[i, RATE]
        if rate != NONE:
            gradient[rate] += by_log_weight[i] * (1 - _fullness(x[rate], model.ceilings[rate]))
        share = model.transitions[i, SHARE]
        if share != NONE:
            fullness = _fullness(x[share], 1.0)
            slope = -fullness if model.transitions[i, REST] else 1 - fullness
            gradient[share] += by_log_weight[i] * slope


@inlined
def _priors(x: Floats, model: Arrays, gradient: Floats) -> float:
    """Gives the log of the priors, and adds its derivatives to the `gradient`."""
    total = 0.0
    for stage in range(len(model.first_guess)):
        from_guess = x[stage] - model.first_guess[stage]
        total -= (from_guess / FIRST_YEAR_SD) ** 2 / 2
        gradient[stage] -= from_guess / FIRST_YEAR_SD**2

    # A prior that is flat in a parameter is, in x, the slope of that parameter: exp(x)/(1 + exp(x)/ceiling)².
    for position in range(model.first_rate, len(x)):
        total += x[position] - 2 * log(1 + exp(x[position]) / model.ceilings[position])
        gradient[position] += 1 - 2 * _fullness(x[position], model.ceilings[position])

    for position in range(len(x) - len(model.sees), len(x)):
        floor_over_sigma_squared = SIGMA_FLOOR**2 * exp(-2 * x[position])
        total -= floor_over_sigma_squared
        gradient[position] += 2 * floor_over_sigma_squared
    return total
