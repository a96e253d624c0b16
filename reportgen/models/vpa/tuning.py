"""Choosing the last year's F so that the stock follows the abundance indices."""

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
    q: float
    b: float
    sigma: float
    predicted: Floats
    residuals: Floats


@dataclass(frozen=True)
class Minimum:
    objective: float
    oldest_f: float
    ssb: float


@dataclass(frozen=True)
class VpaFit(StockByAge):
    indices: tuple[IndexFit, ...] = ()
    filled_zeros: int = 0
    objective: float | None = None
    rival: Minimum | None = None  # the next best that a start led to


def fit_vpa(cohorts: Cohorts, tuning: Tuning) -> VpaFit:
    cohorts, filled = fill_anchor_zeros(cohorts)
    if not tuning.indices:
        numbers, f = back_calculate(cohorts, settle_terminal_f(cohorts, tuning.window))
        return VpaFit(cohorts, numbers[0], f[0], filled_zeros=filled)
    starts = starting_points(cohorts, tuning)
    log_f, values = tune(cohorts, tuning, Trials.of(tuning, len(starts)), starts)
    best, inside, reached = int(values.argmin()), within_bounds(tuning, log_f), stocks_at(cohorts, tuning, log_f)
    if not inside[best]:
        raise FitError(
            Message(
                "The indices do not determine the last year's F: it runs to its bound. "
                "Check that they track the catch at age and cover its last year, fix b at 1, use terminal_f = "
                '"selectivity", or set [model.penalty].'
            )
        )
    ssb = reached.ssb[:, -1]
    others = (n for n in values.argsort() if inside[n] and abs(ssb[n] - ssb[best]) > DISTINCT_SSB * ssb[best])
    rival = next((Minimum(values[n], reached.f[n, cohorts.last_fished, -1], ssb[n]) for n in others), None)
    numbers, f = reached.numbers[best], reached.f[best]
    return VpaFit(cohorts, numbers, f, _index_fits(cohorts, tuning, numbers, f), filled, float(values[best]), rival)


def starting_points(cohorts: Cohorts, tuning: Tuning) -> Floats:
    """ln F, as (start, parameter)."""
    levels = np.array([tuning.start_f]) if tuning.start_f else START_LEVELS
    if not tuning.each_age:
        return np.log(levels)[:, None].clip(*tuning.log_f_bounds)
    f = settle_terminal_f(cohorts, tuning.window, levels)[:, : cohorts.terminal_oldest]
    return np.log(f).clip(*tuning.log_f_bounds)


def tune(
    cohorts: Cohorts, tuning: Tuning, trials: Trials, starts: Floats, bounds: tuple[float, float] | None = None
) -> tuple[Floats, Floats]:
    """For each trial, the ln F that its start leads to, and the objective there."""
    years = len(cohorts.catch)
    recent = cohorts.last(tuning.window.reach, since=min(int(index.seen.argmax()) for index in tuning.indices))
    skipped = slice(years - len(recent.catch), None)
    tuning = replace(tuning, indices=tuple(index.within(skipped) for index in tuning.indices))
    return minimise(
        lambda log_f, rows: objective(recent, tuning, trials.rows(rows), log_f), starts, bounds or tuning.log_f_bounds
    )


def within_bounds(tuning: Tuning, log_f: Floats) -> np.ndarray:
    low, high = tuning.log_f_bounds
    return np.asarray(((log_f > low) & (log_f < high)).all(axis=1))


def stocks_at(cohorts: Cohorts, tuning: Tuning, log_f: Floats) -> VpaFit:
    """Its arrays have a leading batch axis."""
    return VpaFit(cohorts, *back_calculate(cohorts, terminal_f(cohorts, tuning, log_f)))


def _index_fits(cohorts: Cohorts, tuning: Tuning, numbers: Floats, f: Floats) -> tuple[IndexFit, ...]:
    fits = []
    for index in tuning.indices:
        x = measured(index, cohorts, numbers[None], f[None])
        line = regress(index, x, np.log(index.values[index.seen])[None], index.b)
        residuals = np.log(index.values) - line.predicted[0]
        fits.append(IndexFit(float(np.exp(line.log_q[0])), float(line.b[0]), 0, np.exp(line.predicted[0]), residuals))
    squares = [np.nansum(fit.residuals**2) for fit in fits]
    for group in tuning.sigma_groups:
        weighted, count = tuning.pooled(group, squares)
        for i in group:
            fits[i] = replace(fits[i], sigma=float(np.sqrt(weighted / count)))
    return tuple(fits)
