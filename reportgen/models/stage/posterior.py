"""A life cycle with its catches and survey numbers, and what draws from its posterior say."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import minimize

from reportgen.models.stage.density import Arrays, log_posterior
from reportgen.models.stage.life_cycle import LifeCycle
from reportgen.numerics.arrays import Floats

START_SIGMA = 0.3


@dataclass(frozen=True)
class StageModel:
    """The arrays are as in `Arrays`. `survey` has NaN in its gaps."""

    cycle: LifeCycle
    removals: Floats
    sees: Floats
    after_catch: Floats
    survey: Floats
    ceilings: Floats  # of the rates

    @cached_property
    def arrays(self) -> Arrays:
        cycle = self.cycle
        first_rate = cycle.stages + (len(self.survey) - 1) * len(cycle.entries)
        first_share = first_rate + cycle.rates
        links = [
            (
                t.source,
                t.target,
                -1 if t.rate < 0 else first_rate + t.rate,
                -1 if t.share < 0 else first_share + t.share,
                t.rest,
            )
            for t in cycle.transitions
        ]
        # A stage starts from an even share of the groups that see it, or of all where none does.
        levels, seen = np.nanmean(np.log(self.survey), axis=0) - np.log(self.sees.sum(axis=1)), self.sees > 0
        guess = np.array([levels[column].mean() if column.any() else levels.mean() for column in seen.T])
        fixed = np.array([t.fixed for t in cycle.transitions], float)
        tables = (self.removals, self.sees, self.after_catch, np.log(self.survey), guess)
        head = (np.array(links, np.int64), fixed, np.array(cycle.entries, np.int64), first_rate, first_share)
        ceilings = np.array([*[np.inf] * first_rate, *self.ceilings, *[1] * cycle.shares, *[np.inf] * len(self.sees)])
        return Arrays(*head, ceilings, *(np.array(table, float, order="C") for table in tables))

    @property
    def size(self) -> int:
        return self.arrays.first_share + self.cycle.shares + len(self.sees)

    def density(self) -> Callable[[Floats], tuple[float, Floats]]:
        arrays, numbers = self.arrays, np.empty(self.removals.shape)

        def evaluate(x: Floats) -> tuple[float, Floats]:
            gradient = np.empty(len(x))
            return log_posterior(x.copy(), arrays, gradient, numbers), gradient

        return evaluate

    def numbers(self, draws: Floats) -> Floats:
        """(draw, year, stage)"""
        numbers, spare = np.empty((len(draws), *self.removals.shape)), np.empty(self.size)
        for x, filled in zip(draws, numbers, strict=True):
            log_posterior(np.array(x), self.arrays, spare, filled)
        return numbers

    def until(self, years: int) -> "StageModel":
        return replace(self, removals=self.removals[:years], survey=self.survey[:years])


@dataclass(frozen=True)
class Posterior:
    """The draw is the last axis. `numbers` are (year, stage), and `expected` is the survey as (year, group)."""

    rates: Floats
    shares: Floats
    sigmas: Floats
    numbers: Floats
    left: Floats
    expected: Floats

    @classmethod
    def of(cls, model: StageModel, draws: Floats) -> "Posterior":
        """From possible draws, as (draw, parameter)."""
        arrays, numbers = model.arrays, np.moveaxis(model.numbers(draws), 0, -1)
        _, rates, shares, sigmas = np.split(
            1 / (np.exp(-draws) + 1 / arrays.ceilings).T, [arrays.first_rate, arrays.first_share, -len(model.sees)]
        )
        seen = numbers - (model.removals * model.after_catch)[..., None]
        expected = np.einsum("gs,ysd->ygd", model.sees, seen)
        return cls(rates, shares, sigmas, numbers, numbers - model.removals[..., None], expected)


def find_start(model: StageModel) -> Floats:
    """The best fit at a fixed sigma. At the joint mode, one group's sigma is far below its usual values."""
    arrays, free = model.arrays, model.size - len(model.sees)
    x = np.full(model.size, np.log(START_SIGMA))
    x[: arrays.first_rate] = [*arrays.first_guess, *np.tile(arrays.first_guess[arrays.entries], len(model.survey) - 1)]
    x[arrays.first_rate : free] = np.log(0.6)
    x[: arrays.first_rate] += 1  # with plenty to catch
    density = model.density()

    def cost(point: Floats) -> tuple[float, Floats]:
        value, gradient = density(np.concatenate([point, x[free:]]))
        return -value, -gradient[:free]

    x[:free] = minimize(cost, x[:free], jac=True, method="L-BFGS-B").x
    return x
