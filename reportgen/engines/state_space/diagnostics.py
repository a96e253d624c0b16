"""Recording how well the state-space model fits, and its refits to fewer years and without each index."""

from functools import partial

import numpy as np

from reportgen.engines.shared.by_age.estimates import QUANTITIES, main_series
from reportgen.engines.shared.diagnostics import record_beside, record_residuals, record_retrospective
from reportgen.engines.shared.observations import warn_of_later_values
from reportgen.engines.shared.run import Run
from reportgen.engines.state_space.inputs import StateSpaceInputs
from reportgen.engines.state_space.validation import FEWEST_YEARS
from reportgen.models.by_age import StockByAge
from reportgen.models.state_space.fit import Fit, refit
from reportgen.models.state_space.likelihood import log_measured
from reportgen.models.state_space.residuals import one_step_residuals
from reportgen.runtime.messages import Message


def estimates(data: StateSpaceInputs, fit: Fit) -> StockByAge:
    """Gives the numbers and F at age that the report shows: the modes or the means, as the stock asks."""
    return data.stock_at(fit.model, fit.states(data.definition.model.estimates == "mean"))


def record_fitted(run: Run, data: StateSpaceInputs, fit: Fit) -> None:
    """Records the fitted catch and indices at the modes of the states, and tests their residuals.

    The residuals are one step ahead, since ordinary ones are correlated in a state-space model.
    """
    results = run.results
    model = fit.model
    values = run.results.values
    years = data.model_years
    factors = [[values.get(f"parameter.catch_factor.{year}", 1.0)] for year in data.years]
    fitted = model.catch_of(fit.best.states)[: len(factors)] * factors
    results.add_table("catch_fit", "thousand", data.years, data.age_labels, fitted)
    for name, count in (("missing_catches", np.isnan(data.catch).sum()), ("zero_catches", data.unfitted_zeros.sum())):
        if count:
            results.add_value(name, "count", count)
    residuals = run.kept(one_step_residuals, fit)
    results.add_table("one_step.catch", "", years, data.age_labels, residuals[:, : model.ages])
    for age, of_age in zip(data.ages, residuals.T, strict=False):
        record_residuals(run, f"one_step.age.{age}", data.years, of_age[: len(data.years)])
    for survey, of_survey in zip(model.surveys, residuals.T[model.ages :], strict=True):
        name = f"index.{survey.name}"
        seen = np.flatnonzero(survey.values > 0)
        window = slice(seen[0], seen[-1] + 1)
        with np.errstate(divide="ignore"):
            measured = log_measured(survey, *model.numbers_and_f(fit.best.states))[window]
        # The index is q × X^b, where X is what it measures.
        predicted = values[f"{name}.q"] * np.exp(values[f"{name}.b"] * measured)
        results.add_series(f"{name}.fitted", "index", years[window], predicted)
        record_residuals(run, name, years[window], of_survey[window])
        warn_of_later_values(run, survey.name, years[-1])
    results.add_value("one_step.mean", "", np.nanmean(residuals))
    results.add_value("one_step.sd", "", np.nanstd(residuals, ddof=1))


def record_refits(run: Run, data: StateSpaceInputs, fit: Fit) -> None:
    """Records the retrospective analysis and, if it is asked for, the fits without each index."""
    _record_retrospectives(run, data, fit)
    if data.definition.model.leave_one_out and len(fit.model.surveys) > 1:
        for survey in fit.model.surveys:
            without = run.kept(partial(refit, hold_b=False), fit, fit.model.without(survey.name))
            series = main_series(estimates(data, without), data.years) if without else {}
            record_beside(run.results, f"without.{survey.name}", series)


def _record_retrospectives(run: Run, data: StateSpaceInputs, fit: Fit) -> None:
    """Refits without the last years. A refit that has too few years, or that fails, is named and left out."""
    full = estimates(data, fit)
    peels: list[StockByAge] = []
    failed = []
    for years_dropped in range(1, data.definition.model.retrospective_years + 1):
        is_long_enough = len(data.years) - years_dropped >= FEWEST_YEARS - 2
        peel_fit = None
        if is_long_enough:
            peel_fit = run.kept(partial(refit, hold_b=True), fit, fit.model.peeled(years_dropped))
        if peel_fit:
            peels.append(estimates(data, peel_fit))
        else:
            failed.append(Message("retrospective to {last_year}", last_year=data.years[-1] - years_dropped))
    for name, unit in QUANTITIES.items():
        record_retrospective(run, name, unit, data.years, getattr(full, name), [getattr(peel, name) for peel in peels])
    # F is the mean over all ages but the oldest.
    full_f = full.f[:, :-1].mean(axis=1)
    peeled_f = [peel.f[:, :-1].mean(axis=1) for peel in peels]
    record_retrospective(run, "f", "per year", data.years, full_f, peeled_f)
    run.note_failed(failed)
