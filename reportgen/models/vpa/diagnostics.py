"""Refits that show how far a cohort analysis can be trusted."""

from dataclasses import replace

import numpy as np

from reportgen.errors import FitError
from reportgen.models.vpa.cohorts import Cohorts, back_calculate
from reportgen.models.vpa.tuning import LOG_F_RANGE, Tuning, VpaFit, fit_vpa, terminal_f, tune


def try_fit(cohorts: Cohorts, tuning: Tuning) -> VpaFit | None:
    """A refit that fails is left out of the diagnostic, and does not stop the assessment."""
    try:
        return fit_vpa(cohorts, tuning)
    except FitError:
        return None


def retrospective(cohorts: Cohorts, tuning: Tuning, peels: int) -> dict[int, VpaFit | None]:
    """Fits by the number of last years removed, as far back as the data allow."""
    fits = {}
    for peel in range(1, min(peels, len(cohorts.catch) - tuning.terminal_years - 1) + 1):
        shortened = tuning.years(slice(-peel))
        if tuning.indices and not shortened.indices:
            break
        fits[peel] = try_fit(cohorts.years(slice(-peel)), shortened)
    return fits


def with_scaled_m(cohorts: Cohorts, tuning: Tuning, factor: float) -> VpaFit | None:
    return try_fit(replace(cohorts, m=cohorts.m * factor), tuning)


def bootstrap(fit: VpaFit, tuning: Tuning, replicates: int, rng: np.random.Generator) -> VpaFit:
    """Refits to indices rebuilt from resampled residuals. The arrays of the result have a leading batch axis."""
    observed = []
    for index, fitted in zip(tuning.indices, fit.indices, strict=True):
        residuals = fitted.residuals[index.seen]
        observed.append(np.log(fitted.predicted[index.seen]) + rng.choice(residuals, (replicates, len(residuals))))
    start = np.log(fit.f[-1, :-1] if tuning.each_age else fit.f[-1, -1:]).clip(*LOG_F_RANGE)
    log_f, _ = tune(fit.cohorts, tuning, observed, np.tile(start, (replicates, 1)))
    return VpaFit(fit.cohorts, *back_calculate(fit.cohorts, terminal_f(fit.cohorts, tuning, log_f)))
