"""What tuning minimises: (1 − λ)·misfit + λ·penalty, as a function of the last year's F."""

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

MIN_INDEX_YEARS = 3
LOWEST_F = 1e-3
LOWEST_F_AT_AGE = 1e-5  # young fish may hardly be caught


@dataclass(frozen=True)
class Penalty:
    """With `eta`, the terms of `eta_ages` count η times, and the others 1 − η times."""

    on: Literal["every_f", "estimated_f", "f_change", "selectivity_change"] = "every_f"
    power: float = 2.0
    eta: float | None = None
    eta_ages: tuple[int, int | None] = (0, 1)  # positions, as the bounds of a slice


@dataclass(frozen=True)
class Tuning:
    """One parameter, F at the oldest age, is estimated; or with `each_age`, the F of every other age."""

    indices: tuple[Index, ...] = ()
    window: Window = Window()  # noqa: RUF009
    each_age: bool = False
    ridge: float = 0.0  # λ
    own_sigma: bool = False  # likelihood, in place of least squares
    penalty: Penalty = Penalty()
    oldest_only: bool = False  # the other ages take the window's mean F as it is
    selectivity: Floats | None = None  # stated, in place of the window's
    start_f: float | None = None
    keeps_lag: bool = False  # an index that ends early does so in each peel too

    @property
    def log_f_bounds(self) -> tuple[float, float]:
        return np.log(LOWEST_F_AT_AGE if self.each_age else LOWEST_F), np.log(MAX_F / 2)

    def peeled(self, years: int) -> "Tuning":
        """Each index keeps its lead over the catch. One left too short to inform the fit drops out."""
        indices = (index.without_last(years) if self.keeps_lag else index for index in self.indices)
        cut = (index.within(slice(-years)) for index in indices)
        return replace(self, indices=tuple(index for index in cut if index.seen.sum() >= MIN_INDEX_YEARS))

    @cached_property
    def sigma_groups(self) -> list[list[int]]:
        groups = defaultdict(list)
        for position, index in enumerate(self.indices):
            groups[index.sigma_group or position].append(position)
        return list(groups.values())

    def pooled(self, group: list[int], squares: Sequence[Floats | float]) -> tuple[Floats, float]:
        """A group's weighted sum of `squares`, which are by index, and its weighted number of values."""
        weighted = sum(self.indices[i].weight * squares[i] for i in group)
        return np.asarray(weighted), sum(self.indices[i].weight * self.indices[i].seen.sum() for i in group)


@dataclass(frozen=True)
class Trials:
    """Tunings of one stock that are solved together. Each array has a row for each."""

    ridge: Floats
    eta: Floats
    log_indices: list[Floats]  # by index, (trial, year seen)
    b: list[Floats | None]  # by index; None where it is estimated

    @classmethod
    def of(cls, tuning: Tuning, count: int = 1) -> "Trials":
        """So many copies of the tuning itself."""
        return cls(
            np.full(count, tuning.ridge),
            np.full(count, tuning.penalty.eta or 0.0),
            [np.tile(np.log(index.values[index.seen]), (count, 1)) for index in tuning.indices],
            [None if index.b is None else np.full(count, index.b) for index in tuning.indices],
        )

    def rows(self, rows: np.ndarray) -> "Trials":
        b = [None if each is None else each[rows] for each in self.b]
        return Trials(self.ridge[rows], self.eta[rows], [each[rows] for each in self.log_indices], b)


def terminal_f(cohorts: Cohorts, tuning: Tuning, log_f: Floats) -> Floats:
    """F at age in the last year from the estimated parameters (batch, parameter)."""
    f, ages = np.exp(log_f), cohorts.catch.shape[1]
    if tuning.each_age:
        return np.column_stack([f, *[cohorts.alpha * f[:, -1]] * (ages - f.shape[1])])
    if tuning.selectivity is not None:
        return f * tuning.selectivity / tuning.selectivity[cohorts.terminal_oldest]
    return settle_terminal_f(cohorts, tuning.window, f[:, 0], scaled=not tuning.oldest_only)


def objective(cohorts: Cohorts, tuning: Tuning, trials: Trials, log_f: Floats) -> Floats:
    numbers, f = back_calculate(cohorts, terminal_f(cohorts, tuning, log_f))
    squares = []
    for index, log_index, b in zip(tuning.indices, trials.log_indices, trials.b, strict=True):
        predicted = regress(index, measured(index, cohorts, numbers, f), log_index, b).predicted
        squares.append(((log_index - predicted[:, index.seen]) ** 2).sum(axis=1))
    return (1 - trials.ridge) * _misfit(tuning, squares) + trials.ridge * _penalty(cohorts, tuning, f, trials.eta)


def _misfit(tuning: Tuning, squares: list[Floats]) -> Floats:
    """The weighted sum of squares, or the negative log likelihood with each group's σ at its estimate."""
    total = np.zeros_like(squares[0])
    for group in tuning.sigma_groups:
        weighted, count = tuning.pooled(group, squares)
        total += count / 2 * (np.log(2 * np.pi * (weighted + 1e-14) / count) + 1) if tuning.own_sigma else weighted
    return total


def _penalty(cohorts: Cohorts, tuning: Tuning, f: Floats, eta: Floats) -> Floats:
    penalty, oldest, ages = tuning.penalty, cohorts.terminal_oldest, np.arange(f.shape[-1])
    f = f[:, cohorts.fished]
    if penalty.on == "every_f":
        terms, counted = f[:, -1], ages <= oldest
    elif penalty.on == "estimated_f":
        terms, counted = f[:, -1], (ages < oldest if tuning.each_age else ages == oldest)
    else:
        by_year = f if penalty.on == "f_change" else selectivity(f, tuning.window.scale)
        terms, counted = by_year[:, -1] - tuning.window.mean(by_year), ages < oldest
    terms = np.abs(terms) ** penalty.power * counted
    if penalty.eta is None:
        return terms.sum(axis=1)
    named = terms[:, slice(*penalty.eta_ages)].sum(axis=1)
    return eta * named + (1 - eta) * (terms.sum(axis=1) - named)
