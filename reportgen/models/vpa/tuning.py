"""Choosing the last year's F so that the stock follows the abundance indices.

The method is under "The last year's F" in docs/methods/major-stocks.md.
"""

from dataclasses import dataclass, replace

import numpy as np

from reportgen.errors import FitError
from reportgen.models.by_age import StockByAge
from reportgen.models.minimise import minimise
from reportgen.models.vpa.cohorts import Cohorts, back_calculate, fill_anchor_zeros
from reportgen.models.vpa.indices import measured, regress
from reportgen.models.vpa.objective import Trials, Tuning, objective, terminal_f
from reportgen.models.vpa.terminal import settle_terminal_f
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message

START_LEVELS = np.geomspace(0.05, 2, 5)  # of F at the oldest age
DISTINCT_SSB = 0.05  # two minima are two answers if their last SSBs differ by this share


@dataclass(frozen=True)
class IndexFit:
    """How one index fits the stock, as I = q·X^b."""

    q: float
    b: float
    sigma: float  # the standard deviation of the residuals, pooled over the index's group
    predicted: Floats  # I, by year
    residuals: Floats  # ln(observed / predicted), with NaN in the gaps


@dataclass(frozen=True)
class Minimum:
    """A local minimum of the objective, with the last year's F and spawning biomass there."""

    objective: float
    oldest_f: float
    ssb: float


@dataclass(frozen=True)
class VpaFit(StockByAge):
    """The result of a cohort analysis. An untuned one has no indices and no objective."""

    indices: tuple[IndexFit, ...] = ()
    filled_zeros: int = 0  # the number of zero catches that were replaced
    objective: float | None = None
    rival: Minimum | None = None  # the next best that a start led to


def fit_vpa(cohorts: Cohorts, tuning: Tuning) -> VpaFit:
    """Runs the cohort analysis. With indices, it tunes from several starts and keeps the lowest objective."""
    cohorts, filled_zeros = fill_anchor_zeros(cohorts)
    if not tuning.indices:
        numbers, f = back_calculate(cohorts, settle_terminal_f(cohorts, tuning.window))
        return VpaFit(cohorts, numbers[0], f[0], filled_zeros=filled_zeros)

    starts = starting_points(cohorts, tuning)
    log_f, objectives = tune(cohorts, tuning, Trials.of(tuning, len(starts)), starts)
    stocks = stocks_at(cohorts, tuning, log_f)
    is_inside = within_bounds(tuning, log_f)
    best = int(objectives.argmin())
    if not is_inside[best]:
        raise FitError(
            Message(
                "The indices do not determine the last year's F: it runs to its bound. "
                "Check that they track the catch at age and cover its last year, fix b at 1, use terminal_f = "
                '"selectivity", or set [model.penalty].'
            )
        )
    return VpaFit(
        cohorts,
        stocks.numbers[best],
        stocks.f[best],
        indices=_index_fits(cohorts, tuning, stocks.numbers[best], stocks.f[best]),
        filled_zeros=filled_zeros,
        objective=float(objectives[best]),
        rival=_rival(stocks, objectives, is_inside, best),
    )


def _rival(stocks: VpaFit, objectives: Floats, is_inside: np.ndarray, best: int) -> Minimum | None:
    """Returns the lowest minimum within the bounds that gives another answer than the best, if a start led to one."""
    last_ssb = stocks.ssb[:, -1]
    for start in objectives.argsort():
        is_distinct = abs(last_ssb[start] - last_ssb[best]) > DISTINCT_SSB * last_ssb[best]
        if is_inside[start] and is_distinct:
            oldest_f = stocks.f[start, stocks.cohorts.last_fished, -1]
            return Minimum(objectives[start], oldest_f, last_ssb[start])
    return None


def starting_points(cohorts: Cohorts, tuning: Tuning) -> Floats:
    """Returns the values of ln F that the search starts from, as (start, parameter)."""
    levels = np.array([tuning.start_f]) if tuning.start_f else START_LEVELS
    if not tuning.each_age:
        return np.log(levels)[:, None].clip(*tuning.log_f_bounds)
    f = settle_terminal_f(cohorts, tuning.window, levels)[:, : cohorts.terminal_oldest]
    return np.log(f).clip(*tuning.log_f_bounds)


def tune(
    cohorts: Cohorts, tuning: Tuning, trials: Trials, starts: Floats, bounds: tuple[float, float] | None = None
) -> tuple[Floats, Floats]:
    """Returns, for each trial, the ln F that its start leads to and the objective there."""
    # The years before the first index value have no effect on the objective, and are left out for speed.
    first_index_year = min(int(index.seen.argmax()) for index in tuning.indices)
    recent = cohorts.last(tuning.window.reach, since=first_index_year)
    recent_years = slice(len(cohorts.catch) - len(recent.catch), None)
    recent_tuning = replace(tuning, indices=tuple(index.within(recent_years) for index in tuning.indices))

    def objective_at(log_f: Floats, rows: np.ndarray) -> Floats:
        return objective(recent, recent_tuning, trials.rows(rows), log_f)

    return minimise(objective_at, starts, bounds or tuning.log_f_bounds)


def within_bounds(tuning: Tuning, log_f: Floats) -> np.ndarray:
    """Says of each row of ln F whether all its parameters have stayed off their bounds."""
    low, high = tuning.log_f_bounds
    return np.asarray(((log_f > low) & (log_f < high)).all(axis=1))


def stocks_at(cohorts: Cohorts, tuning: Tuning, log_f: Floats) -> VpaFit:
    """Returns the stock that each row of ln F leads to. The arrays of the result have a leading batch axis."""
    numbers, f = back_calculate(cohorts, terminal_f(cohorts, tuning, log_f))
    return VpaFit(cohorts, numbers, f)


def _index_fits(cohorts: Cohorts, tuning: Tuning, numbers: Floats, f: Floats) -> tuple[IndexFit, ...]:
    """Returns how each index fits one stock. A group's σ is √(weighted squares / weighted number of values)."""
    lines = []
    residuals = []
    for index in tuning.indices:
        x = measured(index, cohorts, numbers[None], f[None])
        line = regress(index, x, np.log(index.values[index.seen])[None], index.b)
        lines.append(line)
        residuals.append(np.log(index.values) - line.predicted[0])

    squares = [np.nansum(own_residuals**2) for own_residuals in residuals]
    sigmas = np.empty(len(lines))
    for group in tuning.sigma_groups:
        group_squares, count = tuning.pooled(group, squares)
        sigmas[group] = np.sqrt(group_squares / count)

    return tuple(
        IndexFit(float(np.exp(line.log_q[0])), float(line.b[0]), float(sigma), np.exp(line.predicted[0]), own_residuals)
        for line, sigma, own_residuals in zip(lines, sigmas, residuals, strict=True)
    )
