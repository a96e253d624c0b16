"""Refits that show how far a cohort analysis can be trusted."""

from dataclasses import replace

import numpy as np

from reportgen.errors import FitError
from reportgen.models.vpa.cohorts import Cohorts
from reportgen.models.vpa.objective import LOWEST_F, Trials, Tuning
from reportgen.models.vpa.tuning import VpaFit, fit_vpa, stocks_at, tune


def try_fit(cohorts: Cohorts, tuning: Tuning) -> VpaFit | None:
    """Returns the fit, or None where it fails. Such a refit is left out, and does not stop the assessment."""
    try:
        return fit_vpa(cohorts, tuning)
    except FitError:
        return None


def possible_peels(cohorts: Cohorts, tuning: Tuning, peels: int) -> list[int]:
    """Returns the numbers of last years to remove, up to `peels` and as far back as the data allow."""
    if len(cohorts.fished) < tuning.window.reach:
        return []
    fewest_years = int(cohorts.fished[tuning.window.reach - 1]) + 1
    allowed = range(1, min(peels, len(cohorts.catch) - fewest_years) + 1)
    return [peel for peel in allowed if tuning.peeled(peel).indices or not tuning.indices]


def retrospective(cohorts: Cohorts, tuning: Tuning, peels: int) -> dict[int, VpaFit | None]:
    """Returns the fit without the last year, the last two and so on, by the number of years removed."""
    return {peel: try_fit(cohorts.peeled(peel), tuning.peeled(peel)) for peel in possible_peels(cohorts, tuning, peels)}


def with_b_held(tuning: Tuning, fit: VpaFit) -> Tuning:
    """Returns the tuning with each index's b fixed at its value in the fit."""
    held = (replace(index, b=fitted.b) for index, fitted in zip(tuning.indices, fit.indices, strict=True))
    return replace(tuning, indices=tuple(held))


def with_scaled_m(cohorts: Cohorts, tuning: Tuning, factor: float) -> VpaFit | None:
    """Returns the fit with natural mortality multiplied by the factor, or None where it fails."""
    after = None
    if cohorts.after is not None:
        after = replace(cohorts.after, m=cohorts.after.m * factor)
    return try_fit(replace(cohorts, m=cohorts.m * factor, after=after), tuning)


def bootstrap(fit: VpaFit, tuning: Tuning, replicates: int, rng: np.random.Generator) -> VpaFit:
    """Refits to indices that are rebuilt as ln I = predicted ln I + a residual drawn with replacement.

    The arrays of the result have a leading batch axis, of the replicates.
    """
    log_indices = []
    for index, fitted in zip(tuning.indices, fit.indices, strict=True):
        residuals = fitted.residuals[index.seen]
        drawn = rng.choice(residuals, (replicates, len(residuals)))
        log_indices.append(np.log(fitted.predicted[index.seen]) + drawn)
    trials = replace(Trials.of(tuning, replicates), log_indices=log_indices)

    # Every replicate starts from the fit's own F.
    last_f = fit.f[fit.cohorts.last_fished]
    start = np.log(last_f[: fit.cohorts.terminal_oldest] if tuning.each_age else last_f[-1:])

    # A replicate whose F runs away is held at a bound, and still counts towards the interval. The lower bound is
    # the usual lowest F, or a tenth of the fit's smallest where that is lower.
    low, high = tuning.log_f_bounds
    floor = min(np.log(LOWEST_F), start.min() - np.log(10))
    bounds = (max(low, floor), high)
    log_f, _ = tune(fit.cohorts, tuning, trials, np.tile(start.clip(*bounds), (replicates, 1)), bounds)
    return stocks_at(fit.cohorts, tuning, log_f)
