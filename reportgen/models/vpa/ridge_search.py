"""Choosing the penalty's λ and η for the least retrospective bias."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from reportgen.errors import FitError
from reportgen.models.vpa.cohorts import Cohorts, fill_anchor_zeros
from reportgen.models.vpa.diagnostics import possible_peels
from reportgen.models.vpa.indices import measured, regress
from reportgen.models.vpa.objective import MIN_INDEX_YEARS, Trials, Tuning
from reportgen.models.vpa.tuning import VpaFit, starting_points, stocks_at, tune, within_bounds
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message

GRID = np.arange(11) / 10
HIGHEST_RIDGE = 0.99  # at 1, the indices would count for nothing


@dataclass(frozen=True)
class Search:
    """Each pair that was tried. Its `rho` is NaN where a fit ran to a bound."""

    ridge: Floats
    eta: Floats
    rho: Floats

    @property
    def best(self) -> int:
        return int(np.nanargmin(np.abs(self.rho)))


def search(cohorts: Cohorts, tuning: Tuning, quantity: str, peels: int, for_ridge: bool, for_eta: bool) -> Search:
    """On a grid of 0.1, and then λ on one of 0.01. `quantity` is a series of `VpaFit`."""
    ridges = np.minimum(GRID, HIGHEST_RIDGE) if for_ridge else [tuning.ridge]
    ridge, eta = np.array([*product(ridges, GRID if for_eta else [tuning.penalty.eta or 0.0])]).T
    found = Search(ridge, eta, _mohn_rho(cohorts, tuning, ridge, eta, quantity, peels))
    if np.isnan(found.rho).all():
        raise FitError(
            Message("No penalty gives a fit in every retrospective year. Lower model.retrospective_years, or fix b.")
        )
    if not for_ridge:
        return found
    near = (round(100 * ridge[found.best]) + np.arange(-9, 10)) / 100
    near = near[(near > 0) & (near < HIGHEST_RIDGE) & ~np.isin(near, GRID)]
    same_eta = np.full(len(near), eta[found.best])
    rho = _mohn_rho(cohorts, tuning, near, same_eta, quantity, peels)
    return Search(np.append(ridge, near), np.append(eta, same_eta), np.append(found.rho, rho))


def _mohn_rho(cohorts: Cohorts, tuning: Tuning, ridge: Floats, eta: Floats, quantity: str, peels: int) -> Floats:
    """For each pair, with b held at its full fit's values."""
    trials = replace(Trials.of(tuning, len(ridge)), ridge=ridge, eta=eta)
    full, valid = _best_fits(cohorts, tuning, trials)
    held = [
        regress(index, measured(index, full.cohorts, full.numbers, full.f), log_index, b).b
        for index, log_index, b in zip(tuning.indices, trials.log_indices, trials.b, strict=True)
    ]
    errors = []
    for peel in possible_peels(cohorts, tuning, peels):
        if quantity == "mean_f" and cohorts.is_closed[-1 - peel]:
            continue  # F is 0 there in every fit, so it has no relative error.
        shorter = tuning.peeled(peel)
        kept = (b for b, index in zip(held, tuning.indices, strict=True) if index.seen[:-peel].sum() >= MIN_INDEX_YEARS)
        trials = replace(Trials.of(shorter, len(ridge)), ridge=ridge, eta=eta, b=[*kept])
        peeled, inside = _best_fits(cohorts.peeled(peel), shorter, trials)
        errors.append(getattr(peeled, quantity)[:, -1] / getattr(full, quantity)[:, -1 - peel] - 1)
        valid &= inside
    return np.where(valid, np.mean(errors, axis=0), np.nan) if errors else np.full(len(ridge), np.nan)


def _best_fits(cohorts: Cohorts, tuning: Tuning, trials: Trials) -> tuple[VpaFit, np.ndarray]:
    """Each trial's best of all starts, and whether it lies within the bounds."""
    cohorts, count = fill_anchor_zeros(cohorts)[0], len(trials.ridge)
    starts = starting_points(cohorts, tuning)
    log_f, values = tune(
        cohorts, tuning, trials.rows(np.arange(count).repeat(len(starts))), np.tile(starts, (count, 1))
    )
    best = log_f.reshape(count, len(starts), -1)[np.arange(count), values.reshape(count, -1).argmin(axis=1)]
    return stocks_at(cohorts, tuning, best), within_bounds(tuning, best)
