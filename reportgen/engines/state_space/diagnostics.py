"""Recording how well the state-space model fits, and its refits to fewer years and without each index."""

import numpy as np
import pandas as pd

from reportgen.engines.shared.by_age.estimates import QUANTITIES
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
    return data.stock_at(fit.model, fit.states(data.definition.model.estimates == "mean"))


def record_fitted(run: Run, data: StateSpaceInputs, fit: Fit) -> None:
    """At the modes, and against the one-step-ahead residuals, since ordinary ones are correlated."""
    results, model, values, years = run.results, fit.model, run.results.values, data.model_years
    factors = [[values.get(f"parameter.catch_factor.{year}", 1.0)] for year in data.years]
    fitted = model.catch_of(fit.best.states)[: len(factors)] * factors
    results.add_table("catch_fit", "thousand", data.years, data.age_labels, fitted)
    for name, count in (("missing_catches", np.isnan(data.catch).sum()), ("zero_catches", data.unfitted_zeros.sum())):
        if count:
            results.add_value(name, "count", count)
    residuals = one_step_residuals(fit)
    results.add_table("one_step.catch", "", years, data.age_labels, residuals[:, : model.ages])
    for age, own in zip(data.ages, residuals.T, strict=False):
        record_residuals(run, f"one_step.age.{age}", data.years, own[: len(data.years)])
    for survey, own in zip(model.surveys, residuals.T[model.ages :], strict=True):
        name, seen = f"index.{survey.name}", np.flatnonzero(survey.values > 0)
        window = slice(seen[0], seen[-1] + 1)
        with np.errstate(divide="ignore"):
            measured = log_measured(survey, *model.numbers_and_f(fit.best.states))[window]
        results.add_series(
            f"{name}.fitted", "index", years[window], values[f"{name}.q"] * np.exp(values[f"{name}.b"] * measured)
        )
        record_residuals(run, name, years[window], own[window])
        warn_of_later_values(run, survey.name, years[-1])
    results.add_value("one_step.mean", "", np.nanmean(residuals))
    results.add_value("one_step.sd", "", np.nanstd(residuals, ddof=1))


def record_refits(run: Run, data: StateSpaceInputs, fit: Fit) -> None:
    settings, full, failed = data.definition.model, estimates(data, fit), []
    peels: list[StockByAge] = []
    for peel in range(1, settings.retrospective_years + 1):
        if len(data.years) - peel >= FEWEST_YEARS - 2 and (found := refit(fit, fit.model.peeled(peel), hold_b=True)):
            peels.append(estimates(data, found))
        else:
            failed.append(Message("retrospective to {last_year}", last_year=data.years[-1] - peel))
    for name, unit in QUANTITIES.items():
        record_retrospective(run, name, unit, data.years, getattr(full, name), [getattr(peel, name) for peel in peels])
    own_f, *peeled_f = (stock.f[:, :-1].mean(axis=1) for stock in (full, *peels))
    record_retrospective(run, "f", "per year", data.years, own_f, peeled_f)
    run.note_failed(failed)
    for survey in fit.model.surveys if settings.leave_one_out and len(fit.model.surveys) > 1 else ():
        found, series = refit(fit, fit.model.without(survey.name), hold_b=False), {}
        if found:
            stock = estimates(data, found)
            series = {name: getattr(stock, name) for name in QUANTITIES} | {"f": stock.mean_f}
        record_beside(
            run.results, f"without.{survey.name}", {n: pd.Series(own, data.years) for n, own in series.items()}
        )
