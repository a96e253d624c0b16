"""Choosing the last year's F so that the stock follows the abundance indices."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from reportgen.arrays import Floats
from reportgen.errors import FitError
from reportgen.models.vpa.cohorts import MAX_F, Cohorts, back_calculate, fill_anchor_zeros, settle_terminal_f

MIN_INDEX_YEARS = 3
LOG_F_RANGE = (np.log(1e-3), np.log(MAX_F / 2))


@dataclass(frozen=True)
class Index:
    values: Floats  # by year, NaN in the gaps
    measures: Literal["biomass", "ssb", "numbers"] = "biomass"
    ages: tuple[int, int | None] = (0, None)  # positions, as the bounds of a slice
    weight: float = 1.0
    b: float | None = 1.0  # None: estimate it

    @property
    def seen(self) -> np.ndarray:
        return np.isfinite(self.values)


@dataclass(frozen=True)
class Tuning:
    indices: tuple[Index, ...] = ()
    terminal_years: int = 3
    each_age: bool = False
    ridge: float = 0.0
    own_sigma: bool = False

    def years(self, window: slice) -> "Tuning":
        """Within fewer years; an index left too short to inform the fit drops out."""
        cut = (replace(index, values=index.values[window]) for index in self.indices)
        return replace(self, indices=tuple(index for index in cut if index.seen.sum() >= MIN_INDEX_YEARS))


@dataclass(frozen=True)
class IndexFit:
    q: float
    b: float
    sigma: float
    predicted: Floats
    residuals: Floats


@dataclass(frozen=True)
class VpaFit:
    cohorts: Cohorts
    numbers: Floats
    f: Floats
    indices: tuple[IndexFit, ...] = ()
    filled_zeros: int = 0

    @property
    def biomass(self) -> Floats:
        return (self.numbers * self.cohorts.weight).sum(axis=-1)

    @property
    def ssb(self) -> Floats:
        return (self.numbers * self.cohorts.weight * self.cohorts.maturity).sum(axis=-1)

    @property
    def recruitment(self) -> Floats:
        return self.numbers[..., 0]


def fit_vpa(cohorts: Cohorts, tuning: Tuning) -> VpaFit:
    cohorts, filled = fill_anchor_zeros(cohorts)
    if not tuning.indices:
        numbers, f = back_calculate(cohorts, settle_terminal_f(cohorts, tuning.terminal_years))
        return VpaFit(cohorts, numbers[0], f[0], filled_zeros=filled)
    observed = [np.log(index.values[index.seen])[None] for index in tuning.indices]
    levels = np.geomspace(0.05, 2, 5)
    if tuning.each_age:
        starts = np.log(settle_terminal_f(cohorts, tuning.terminal_years, levels)[:, :-1]).clip(*LOG_F_RANGE)
    else:
        starts = np.log(levels)[:, None]
    log_f, misfit = tune(cohorts, tuning, observed, starts)
    best = log_f[[misfit.argmin()]]
    if not ((best > LOG_F_RANGE[0]) & (best < LOG_F_RANGE[1])).all():
        raise FitError(
            "The indices do not determine the last year's F: it runs to its bound. Check that they track the "
            'catch at age, fix b at 1, use terminal_f = "selectivity", or set model.ridge.'
        )
    numbers, f = back_calculate(cohorts, terminal_f(cohorts, tuning, best))
    fits = []
    for index, log_index in zip(tuning.indices, observed, strict=True):
        log_q, b, log_predicted = _regress(cohorts, numbers, index, log_index)
        residuals = np.log(index.values) - log_predicted[0]
        sigma = float(np.sqrt(np.nanmean(residuals**2)))
        fits.append(IndexFit(float(np.exp(log_q[0])), float(b[0]), sigma, np.exp(log_predicted[0]), residuals))
    return VpaFit(cohorts, numbers[0], f[0], tuple(fits), filled)


def terminal_f(cohorts: Cohorts, tuning: Tuning, log_f: Floats) -> Floats:
    """F at age in the last year from the estimated parameters (batch, parameter)."""
    if tuning.each_age:
        return np.exp(np.column_stack([log_f, log_f[:, -1] + np.log(cohorts.alpha)]))
    return settle_terminal_f(cohorts, tuning.terminal_years, np.exp(log_f[:, 0]))


def tune(cohorts: Cohorts, tuning: Tuning, observed: list[Floats], starts: Floats) -> tuple[Floats, Floats]:
    """The best log F from each start, and its misfit. `observed` holds each index's logs, (1 or batch, year)."""

    def evaluate(log_f: Floats) -> tuple[Floats, Floats, Floats]:
        f = terminal_f(cohorts, tuning, log_f)
        numbers, _ = back_calculate(cohorts, f)
        residuals, weights = [f], [np.full(f.shape, tuning.ridge)]
        misfit = tuning.ridge * (f**2).sum(axis=1)
        for index, log_index in zip(tuning.indices, observed, strict=True):
            residual = log_index - _regress(cohorts, numbers, index, log_index)[2][:, index.seen]
            squares, count = (residual**2).sum(axis=1) + 1e-14, residual.shape[1]
            share = (1 - tuning.ridge) * index.weight
            misfit = misfit + share * (count / 2 * np.log(squares / count) if tuning.own_sigma else squares)
            slope = share * count / (2 * squares[:, None]) if tuning.own_sigma else share
            residuals.append(residual)
            weights.append(np.broadcast_to(slope, residual.shape))
        return misfit, np.hstack(residuals), np.hstack(weights)

    return _levenberg_marquardt(evaluate, starts)


def _regress(cohorts: Cohorts, numbers: Floats, index: Index, log_index: Floats) -> tuple[Floats, Floats, Floats]:
    """ln q and b in closed form, and the predicted log index of every year."""
    per_fish = {"numbers": np.ones(1), "biomass": cohorts.weight, "ssb": cohorts.weight * cohorts.maturity}[
        index.measures
    ]
    measured = (numbers * per_fish)[..., slice(*index.ages)].sum(axis=-1)
    if not (measured > 0).all():
        raise FitError("An index measures ages that have no weight or no mature fish. Check its ages and measures.")
    log_x = np.log(measured)
    seen = log_x[:, index.seen]
    if index.b is None:
        centred = seen - seen.mean(axis=1, keepdims=True)
        b = (centred * log_index).sum(axis=1) / (centred**2).sum(axis=1)
    else:
        b = np.full(len(seen), index.b)
    log_q = (log_index - b[:, None] * seen).mean(axis=1)
    return log_q, b, log_q[:, None] + b[:, None] * log_x


def _levenberg_marquardt(
    evaluate: Callable[[Floats], tuple[Floats, Floats, Floats]], starts: Floats
) -> tuple[Floats, Floats]:
    """Minimise every row of `starts` at once. SciPy takes one problem at a time, too slow for a bootstrap."""
    point, damping, identity = starts, np.full(len(starts), 1e-3), np.eye(starts.shape[1])
    misfit, residuals, weights = evaluate(point)
    for _ in range(200):
        jacobian = np.stack([(evaluate(point + 1e-6 * unit)[1] - residuals) / 1e-6 for unit in identity], axis=-1)
        gradient = np.einsum("brp,br->bp", jacobian, weights * residuals)
        free = ~(((point <= LOG_F_RANGE[0]) & (gradient > 0)) | ((point >= LOG_F_RANGE[1]) & (gradient < 0)))
        jacobian, gradient = jacobian * free[:, None], gradient * free
        curvature = np.einsum("brp,br,brq->bpq", jacobian, weights, jacobian)
        curvature += identity * (damping[:, None, None] * curvature + 1e-12)
        step = -np.linalg.solve(curvature, gradient[..., None])[..., 0]
        step /= np.maximum(1, np.abs(step).max(axis=1, keepdims=True))
        trial = np.clip(point + step, *LOG_F_RANGE)
        if np.abs(trial - point).max() < 1e-6:
            break
        tried = evaluate(trial)
        better = tried[0] < misfit
        damping = np.minimum(np.where(better, damping / 5, damping * 10 + 0.1), 1e12)
        point, misfit = np.where(better[:, None], trial, point), np.where(better, tried[0], misfit)
        residuals = np.where(better[:, None], tried[1], residuals)
        weights = np.where(better[:, None], tried[2], weights)
    return point, misfit
