"""A life cycle with its catches and survey numbers, and what draws from its posterior say."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import minimize

from reportgen.models.stage.density import NONE, Arrays, log_posterior
from reportgen.models.stage.life_cycle import LifeCycle
from reportgen.numerics.arrays import Floats

START_SIGMA = 0.3
START_ODDS = 0.6  # exp(x) of each rate and share


@dataclass(frozen=True)
class StageModel:
    """The data of one fit. `density.Arrays` describes the arrays. `survey` is by (year, group), with NaN in gaps."""

    cycle: LifeCycle
    removals: Floats
    sees: Floats
    after_catch: Floats
    survey: Floats
    ceilings: Floats  # of the rates

    @cached_property
    def arrays(self) -> Arrays:
        """The model as the compiled `log_posterior` takes it."""
        cycle = self.cycle
        first_rate = cycle.stages + (len(self.survey) - 1) * len(cycle.entries)
        first_share = first_rate + cycle.rates
        first_sigma = first_share + cycle.shares

        transitions = []
        for transition in cycle.transitions:
            rate = NONE if transition.rate < 0 else first_rate + transition.rate
            share = NONE if transition.share < 0 else first_share + transition.share
            transitions.append((transition.source, transition.target, rate, share, transition.rest))

        ceilings = np.full(first_sigma + len(self.sees), np.inf)
        ceilings[first_rate:first_share] = self.ceilings
        ceilings[first_share:first_sigma] = 1.0

        # Numba compiles again for each layout of an array, so all are given the same one.
        return Arrays(
            transitions=np.array(transitions, np.int64),
            fixed=np.array([transition.fixed for transition in cycle.transitions], float),
            entries=np.array(cycle.entries, np.int64),
            first_rate=first_rate,
            first_share=first_share,
            ceilings=ceilings,
            removals=np.array(self.removals, float, order="C"),
            sees=np.array(self.sees, float, order="C"),
            after_catch=np.array(self.after_catch, float, order="C"),
            log_survey=np.array(np.log(self.survey), float, order="C"),
            first_guess=self._first_guess(),
        )

    def _first_guess(self) -> Floats:
        """Guesses ln numbers by stage, as an even share of the groups that see it, or of all where none does."""
        level_of_group = np.nanmean(np.log(self.survey), axis=0) - np.log(self.sees.sum(axis=1))
        guesses = []
        for is_seen_by in (self.sees > 0).T:
            levels = level_of_group[is_seen_by] if is_seen_by.any() else level_of_group
            guesses.append(levels.mean())
        return np.array(guesses, float)

    @property
    def size(self) -> int:
        """The number of parameters, which is the length of x."""
        return self.arrays.first_share + self.cycle.shares + len(self.sees)

    def density(self) -> Callable[[Floats], tuple[float, Floats]]:
        """Gives the function from x to the log posterior and its gradient, which a sampler calls."""
        arrays = self.arrays
        numbers = np.empty(self.removals.shape)

        def evaluate(x: Floats) -> tuple[float, Floats]:
            gradient = np.empty(len(x))
            return log_posterior(x.copy(), arrays, gradient, numbers), gradient

        return evaluate

    def numbers(self, draws: Floats) -> Floats:
        """Gives the numbers by (draw, year, stage), from draws of x by (draw, parameter)."""
        numbers = np.empty((len(draws), *self.removals.shape))
        unused_gradient = np.empty(self.size)
        for x, numbers_of_draw in zip(draws, numbers, strict=True):
            log_posterior(np.array(x), self.arrays, unused_gradient, numbers_of_draw)
        return numbers

    def until(self, years: int) -> "StageModel":
        """Gives the model with only its first `years` of data, for a retrospective analysis."""
        return replace(self, removals=self.removals[:years], survey=self.survey[:years])


@dataclass(frozen=True)
class Posterior:
    """Draws from the posterior on their natural scales, with the draw as the last axis of every array.

    `numbers` and those `left` after the catch are by (year, stage). `expected` is the survey by (year, group).
    """

    rates: Floats
    shares: Floats
    sigmas: Floats
    numbers: Floats
    left: Floats
    expected: Floats

    @classmethod
    def of(cls, model: StageModel, draws: Floats) -> "Posterior":
        """Turns draws of x by (draw, parameter), in which every catch can be taken, into what they stand for."""
        arrays = model.arrays
        first_sigma = model.size - len(model.sees)
        parameters = 1 / (np.exp(-draws) + 1 / arrays.ceilings).T  # This is exp(x)/(1 + exp(x)/ceiling).
        rates = parameters[arrays.first_rate : arrays.first_share]
        shares = parameters[arrays.first_share : first_sigma]
        sigmas = parameters[first_sigma:]

        numbers = np.moveaxis(model.numbers(draws), 0, -1)
        left = numbers - model.removals[..., None]
        seen = numbers - (model.removals * model.after_catch)[..., None]
        expected = np.einsum("gs,ysd->ygd", model.sees, seen)
        return cls(rates, shares, sigmas, numbers, left, expected)


def find_start(model: StageModel) -> Floats:
    """Gives the x from which sampling starts, which is the best fit with every sigma held at `START_SIGMA`.

    The joint mode would be a poor start, since one group's sigma is far below its usual values there.
    """
    arrays = model.arrays
    first_sigma = model.size - len(model.sees)
    entering = np.tile(arrays.first_guess[arrays.entries], len(model.survey) - 1)
    x = np.empty(model.size)
    x[: arrays.first_rate] = np.concatenate([arrays.first_guess, entering]) + 1  # The 1 leaves plenty to catch.
    x[arrays.first_rate : first_sigma] = np.log(START_ODDS)
    x[first_sigma:] = np.log(START_SIGMA)
    density = model.density()

    def cost(free: Floats) -> tuple[float, Floats]:
        value, gradient = density(np.concatenate([free, x[first_sigma:]]))
        return -value, -gradient[:first_sigma]

    x[:first_sigma] = minimize(cost, x[:first_sigma], jac=True, method="L-BFGS-B").x
    return x
