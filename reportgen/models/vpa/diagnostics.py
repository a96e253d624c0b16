"""Refits that show how far a cohort analysis can be trusted."""

from dataclasses import replace

import numpy as np

from reportgen.errors import FitError
from reportgen.models.vpa.cohorts import Cohorts
from reportgen.models.vpa.objective import LOWEST_F, Trials, Tuning
from reportgen.models.vpa.tuning import VpaFit, fit_vpa, stocks_at, tune


def try_fit(cohorts: Cohorts, tuning: Tuning) -> VpaFit | None:
    """A refit that fails is left out of the diagnostic, and does not stop the assessment."""
    try:
        return fit_vpa(cohorts, tuning)
    except FitError:
        return None


def possible_peels(cohorts: Cohorts, tuning: Tuning, peels: int) -> list[int]:
    """The numbers of last years to remove, as far back as the data allow."""
    if len(cohorts.fished) < tuning.window.reach:
        return []
    fewest_years = int(cohorts.fished[tuning.window.reach - 1]) + 1
    allowed = range(1, min(peels, len(cohorts.catch) - fewest_years) + 1)
    return [peel for peel in allowed if tuning.peeled(peel).indices or not tuning.indices]


def retrospective(cohorts: Cohorts, tuning: Tuning, peels: int) -> dict[int, VpaFit | None]:
    return {peel: try_fit(cohorts.peeled(peel), tuning.peeled(peel)) for peel in possible_peels(cohorts, tuning, peels)}


def with_b_held(tuning: Tuning, fit: VpaFit) -> Tuning:
    held = (replace(index, b=fitted.b) for index, fitted in zip(tuning.indices, fit.indices, strict=True))
    return replace(tuning, indices=tuple(held))


def with_scaled_m(cohorts: Cohorts, tuning: Tuning, factor: float) -> VpaFit | None:
    after = cohorts.after and replace(cohorts.after, m=cohorts.after.m * factor)
    return try_fit(replace(cohorts, m=cohorts.m * factor, after=after), tuning)


def bootstrap(fit: VpaFit, tuning: Tuning, replicates: int, rng: np.random.Generator) -> VpaFit:
    """Refits to indices rebuilt from resampled residuals. The arrays of the result have a leading batch axis."""
    rebuilt = []
    for index, fitted in zip(tuning.indices, fit.indices, strict=True):
        residuals = fitted.residuals[index.seen]
        rebuilt.append(np.log(fitted.predicted[index.seen]) + rng.choice(residuals, (replicates, len(residuals))))
    last_f = fit.f[fit.cohorts.last_fished]
    start = np.log(last_f[: fit.cohorts.terminal_oldest] if tuning.each_age else last_f[-1:])
    # A replicate whose F runs away is held at a bound, and still counts towards the interval.
    low, high = tuning.log_f_bounds
    bounds = (max(low, min(np.log(LOWEST_F), start.min() - np.log(10))), high)
    trials = replace(Trials.of(tuning, replicates), log_indices=rebuilt)
    log_f, _ = tune(fit.cohorts, tuning, trials, np.tile(start.clip(*bounds), (replicates, 1)), bounds)
    return stocks_at(fit.cohorts, tuning, log_f)
