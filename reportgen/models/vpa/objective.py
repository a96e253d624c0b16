"""What tuning minimises: (1 − λ)·misfit + λ·penalty, as a function of the last year's F.

The terms are under "Indices" and "Penalties" in docs/methods/major-stocks.md.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from reportgen.models.vpa.cohorts import MAX_F, Cohorts, back_calculate
from reportgen.models.vpa.indices import Index, measured, regress
from reportgen.models.vpa.terminal import Window, selectivity, settle_terminal_f
from reportgen.numerics.arrays import Floats

MIN_INDEX_YEARS = 3  # an index with fewer values cannot inform a fit
LOWEST_F = 1e-3  # the lower bound on F at the oldest age
LOWEST_F_AT_AGE = 1e-5  # that on F at each age, since young fish may hardly be caught
SQUARES_FLOOR = 1e-14  # keeps the likelihood of an exact fit finite


@dataclass(frozen=True)
class Penalty:
    """The penalty on the last year's F. With `eta`, the terms of `eta_ages` count η times, and the others 1 − η."""

    on: Literal["every_f", "estimated_f", "f_change", "selectivity_change"] = "every_f"
    power: float = 2.0
    eta: float | None = None
    eta_ages: tuple[int, int | None] = (0, 1)  # positions, as the bounds of a slice


@dataclass(frozen=True)
class Tuning:
    """How the last year's F is fitted to the indices.

    One parameter is estimated, F at the oldest age. With `each_age`, the F of every other age is estimated instead.
    """

    indices: tuple[Index, ...] = ()
    window: Window = Window()  # noqa: RUF009
    each_age: bool = False
    ridge: float = 0.0  # λ
    own_sigma: bool = False  # likelihood, in place of least squares
    penalty: Penalty = Penalty()
    oldest_only: bool = False  # the other ages take the window's mean F as it is
    selectivity: Floats | None = None  # stated, in place of the window's
    start_f: float | None = None  # the one F that the search starts from, in place of several
    keeps_lag: bool = False  # an index that ends early does so in each peel too

    @property
    def log_f_bounds(self) -> tuple[float, float]:
        """The lowest and the highest ln F that the search may reach."""
        lowest = LOWEST_F_AT_AGE if self.each_age else LOWEST_F
        return np.log(lowest), np.log(MAX_F / 2)

    def peeled(self, years: int) -> "Tuning":
        """Returns the tuning without its last years, for a retrospective fit.

        Each index keeps its lead over the catch. One that is left too short to inform the fit drops out.
        """
        kept = []
        for index in self.indices:
            lagged = index.without_last(years) if self.keeps_lag else index
            shortened = lagged.within(slice(-years))
            if shortened.seen.sum() >= MIN_INDEX_YEARS:
                kept.append(shortened)
        return replace(self, indices=tuple(kept))

    @cached_property
    def sigma_groups(self) -> list[list[int]]:
        """The positions of the indices that share each σ. An index that names no group is alone in its own."""
        groups = defaultdict(list)
        for position, index in enumerate(self.indices):
            groups[index.sigma_group or position].append(position)
        return list(groups.values())

    def pooled(self, group: list[int], squares: Sequence[Floats | float]) -> tuple[Floats, float]:
        """Returns a group's weighted sum of `squares`, which are by index, and its weighted number of values."""
        weighted_squares = sum(self.indices[member].weight * squares[member] for member in group)
        weighted_count = sum(self.indices[member].weight * self.indices[member].seen.sum() for member in group)
        return np.asarray(weighted_squares), weighted_count


@dataclass(frozen=True)
class Trials:
    """Tunings of one stock that are solved together. Each array has a row for each."""

    ridge: Floats  # λ
    eta: Floats  # η
    log_indices: list[Floats]  # by index, (trial, year seen)
    b: list[Floats | None]  # by index; None where it is estimated

    @classmethod
    def of(cls, tuning: Tuning, count: int = 1) -> "Trials":
        """Returns `count` trials that are all the tuning itself, for a caller to vary."""
        return cls(
            ridge=np.full(count, tuning.ridge),
            eta=np.full(count, tuning.penalty.eta or 0.0),
            log_indices=[np.tile(np.log(index.values[index.seen]), (count, 1)) for index in tuning.indices],
            b=[None if index.b is None else np.full(count, index.b) for index in tuning.indices],
        )

    def rows(self, rows: np.ndarray) -> "Trials":
        """Returns the trials at those positions, which may repeat."""
        return Trials(
            ridge=self.ridge[rows],
            eta=self.eta[rows],
            log_indices=[log_index[rows] for log_index in self.log_indices],
            b=[None if b is None else b[rows] for b in self.b],
        )


def terminal_f(cohorts: Cohorts, tuning: Tuning, log_f: Floats) -> Floats:
    """Returns F at age in the last year, from the estimated parameters (batch, parameter)."""
    f = np.exp(log_f)
    if tuning.each_age:
        # The oldest age, and any cell beyond it, has α times the F of the last age that is estimated.
        oldest_f = cohorts.alpha * f[:, -1:]
        remaining_ages = cohorts.catch.shape[1] - f.shape[1]
        return np.column_stack([f, np.repeat(oldest_f, remaining_ages, axis=1)])
    if tuning.selectivity is not None:
        return f * tuning.selectivity / tuning.selectivity[cohorts.terminal_oldest]
    return settle_terminal_f(cohorts, tuning.window, f[:, 0], scaled=not tuning.oldest_only)


def objective(cohorts: Cohorts, tuning: Tuning, trials: Trials, log_f: Floats) -> Floats:
    """Returns (1 − λ)·misfit + λ·penalty for each trial. An index's squares are Σ (ln I − ln q − b·ln X)²."""
    numbers, f = back_calculate(cohorts, terminal_f(cohorts, tuning, log_f))
    squares = []
    for index, log_index, b in zip(tuning.indices, trials.log_indices, trials.b, strict=True):
        predicted = regress(index, measured(index, cohorts, numbers, f), log_index, b).predicted
        squares.append(((log_index - predicted[:, index.seen]) ** 2).sum(axis=1))
    return (1 - trials.ridge) * _misfit(tuning, squares) + trials.ridge * _penalty(cohorts, tuning, f, trials.eta)


def _misfit(tuning: Tuning, squares: list[Floats]) -> Floats:
    """Returns the weighted sum of squares, or the negative log likelihood with each group's σ at its estimate.

    To the latter, a group with the weighted squares S and n weighted values adds n/2·(ln(2π·S/n) + 1).
    """
    total = np.zeros_like(squares[0])
    for group in tuning.sigma_groups:
        group_squares, count = tuning.pooled(group, squares)
        if tuning.own_sigma:
            total += count / 2 * (np.log(2 * np.pi * (group_squares + SQUARES_FLOOR) / count) + 1)
        else:
            total += group_squares
    return total


def _penalty(cohorts: Cohorts, tuning: Tuning, f: Floats, eta: Floats) -> Floats:
    """Returns Σ |term|^power over the ages that count. A term is the last year's F, or a change from the window."""
    penalty = tuning.penalty
    oldest = cohorts.terminal_oldest
    ages = np.arange(f.shape[-1])
    f = f[:, cohorts.fished]
    if penalty.on == "every_f":
        terms = f[:, -1]
        is_counted = ages <= oldest
    elif penalty.on == "estimated_f":
        terms = f[:, -1]
        is_counted = ages < oldest if tuning.each_age else ages == oldest
    else:
        by_year = f if penalty.on == "f_change" else selectivity(f, tuning.window.scale)
        terms = by_year[:, -1] - tuning.window.mean(by_year)
        is_counted = ages < oldest
    by_age = np.abs(terms) ** penalty.power
    by_age[:, ~is_counted] = 0

    total = by_age.sum(axis=1)
    if penalty.eta is None:
        return total
    of_eta_ages = by_age[:, slice(*penalty.eta_ages)].sum(axis=1)
    return eta * of_eta_ages + (1 - eta) * (total - of_eta_ages)
