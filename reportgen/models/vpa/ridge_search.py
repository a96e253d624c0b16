"""Choosing the penalty's λ and η for the least retrospective bias.

The method is under "Penalties" in docs/methods/major-stocks.md.
"""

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

GRID = np.arange(11) / 10  # the values of λ and of η that are tried first
HIGHEST_RIDGE = 0.99  # at 1, the indices would count for nothing


@dataclass(frozen=True)
class Search:
    """Each pair of λ and η that was tried, with its Mohn's ρ. That is NaN where a fit ran to a bound."""

    ridge: Floats
    eta: Floats
    rho: Floats

    @property
    def best(self) -> int:
        """The position of the pair whose ρ is nearest to 0."""
        return int(np.nanargmin(np.abs(self.rho)))


def search(cohorts: Cohorts, tuning: Tuning, quantity: str, peels: int, for_ridge: bool, for_eta: bool) -> Search:
    """Tries λ, η or both on a grid of 0.1, and then λ on one of 0.01 around the best.

    `quantity` names the series of `VpaFit` whose bias is measured, such as "ssb".
    """
    ridges = np.minimum(GRID, HIGHEST_RIDGE) if for_ridge else [tuning.ridge]
    etas = GRID if for_eta else [tuning.penalty.eta or 0.0]
    ridge, eta = np.array(list(product(ridges, etas))).T
    coarse = Search(ridge, eta, _mohn_rho(cohorts, tuning, ridge, eta, quantity, peels))
    if np.isnan(coarse.rho).all():
        raise FitError(
            Message("No penalty gives a fit in every retrospective year. Lower model.retrospective_years, or fix b.")
        )
    if not for_ridge:
        return coarse

    fine_ridge = (round(100 * ridge[coarse.best]) + np.arange(-9, 10)) / 100
    is_new = (fine_ridge > 0) & (fine_ridge < HIGHEST_RIDGE) & ~np.isin(fine_ridge, GRID)
    fine_ridge = fine_ridge[is_new]
    fine_eta = np.full(len(fine_ridge), eta[coarse.best])
    fine_rho = _mohn_rho(cohorts, tuning, fine_ridge, fine_eta, quantity, peels)
    return Search(np.append(ridge, fine_ridge), np.append(eta, fine_eta), np.append(coarse.rho, fine_rho))


def _mohn_rho(cohorts: Cohorts, tuning: Tuning, ridge: Floats, eta: Floats, quantity: str, peels: int) -> Floats:
    """Returns the mean of (peeled − full) / full for each pair of λ and η, with b held at its full fit's values."""
    pairs = len(ridge)
    trials = replace(Trials.of(tuning, pairs), ridge=ridge, eta=eta)
    full, is_valid = _best_fits(cohorts, tuning, trials)
    full_b = []
    for index, log_index, b in zip(tuning.indices, trials.log_indices, trials.b, strict=True):
        x = measured(index, full.cohorts, full.numbers, full.f)
        full_b.append(regress(index, x, log_index, b).b)

    errors = []
    for peel in possible_peels(cohorts, tuning, peels):
        if quantity == "mean_f" and cohorts.is_closed[-1 - peel]:
            continue  # F is 0 there in every fit, so it has no relative error.
        peeled_tuning = tuning.peeled(peel)
        held_b: list[Floats | None] = [
            b for b, index in zip(full_b, tuning.indices, strict=True) if index.seen[:-peel].sum() >= MIN_INDEX_YEARS
        ]
        peeled_trials = replace(Trials.of(peeled_tuning, pairs), ridge=ridge, eta=eta, b=held_b)
        peeled, is_inside = _best_fits(cohorts.peeled(peel), peeled_tuning, peeled_trials)
        errors.append(getattr(peeled, quantity)[:, -1] / getattr(full, quantity)[:, -1 - peel] - 1)
        is_valid &= is_inside
    if not errors:
        return np.full(pairs, np.nan)
    return np.where(is_valid, np.mean(errors, axis=0), np.nan)


def _best_fits(cohorts: Cohorts, tuning: Tuning, trials: Trials) -> tuple[VpaFit, np.ndarray]:
    """Returns each trial's best fit from all the starts, and whether it lies within the bounds."""
    cohorts, _ = fill_anchor_zeros(cohorts)
    count = len(trials.ridge)
    starts = starting_points(cohorts, tuning)
    # Every trial from every start is solved as one batch.
    repeated_trials = trials.rows(np.arange(count).repeat(len(starts)))
    log_f, objectives = tune(cohorts, tuning, repeated_trials, np.tile(starts, (count, 1)))
    best_start = objectives.reshape(count, -1).argmin(axis=1)
    best_log_f = log_f.reshape(count, len(starts), -1)[np.arange(count), best_start]
    return stocks_at(cohorts, tuning, best_log_f), within_bounds(tuning, best_log_f)
