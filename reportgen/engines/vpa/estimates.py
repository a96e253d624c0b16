"""Recording what only a cohort analysis says about the past."""

import numpy as np

from reportgen.engines.shared.diagnostics import record_residuals
from reportgen.engines.shared.observations import warn_of_later_values
from reportgen.engines.shared.run import Run
from reportgen.engines.vpa.inputs import VpaInputs
from reportgen.models.vpa.cohorts import numbers_after
from reportgen.models.vpa.tuning import VpaFit
from reportgen.runtime.messages import Message


def record_fit(run: Run, data: VpaInputs, fit: VpaFit) -> None:
    """Records each index's fitted values, residuals, q, b and σ, and any zero catches that were filled in."""
    results = run.results
    _record_layout(run, data, fit)
    for index, fitted in zip(data.definition.fitted_indices, fit.indices, strict=True):
        name = f"index.{index.id}"
        years = data.index_years(index)
        cure = "" if data.has_year_after else Message("To fit the year after the catch, set model.year_after = true.")
        warn_of_later_values(run, index.id, years[-1], cure)
        seen = np.flatnonzero(np.isfinite(fitted.residuals))
        window = slice(seen[0], seen[-1] + 1)
        results.add_series(f"{name}.fitted", "index", years[window], fitted.predicted[window])
        record_residuals(run, name, years[window], fitted.residuals[window])
        for parameter in ("q", "b", "sigma"):
            results.add_value(f"{name}.{parameter}", "parameter", getattr(fitted, parameter))
    if fit.filled_zeros:
        results.add_value("filled_zeros", "count", fit.filled_zeros)
        run.warn(
            Message(
                "Catch at age is zero in {filled_zeros} cell(s) of the last year or the two oldest ages. "
                "Each was fitted as half the smallest catch at that age, and the report says so.",
                filled_zeros=fit.filled_zeros,
            )
        )


def _record_layout(run: Run, data: VpaInputs, fit: VpaFit) -> None:
    """Records a changing plus group, the year after the catch, and recruits that were assumed or given."""
    results = run.results
    ages = np.array(data.ages)
    if data.oldest.min() < len(ages) - 1:
        results.add_series("plus_group_age", "age", data.years, ages[data.oldest])
    after = fit.cohorts.after
    if after:
        results.years["after"] = data.years[-1] + 1
        numbers = numbers_after(fit.cohorts, fit.numbers[None], fit.f[None])[0]
        ssb = fit.spawned[-1] if fit.cohorts.ssb_lag else (numbers * after.weight * after.maturity).sum()
        if fit.cohorts.ssb_lag or not fit.cohorts.spawning_time:  # or it depends on an F that is not known yet
            results.add_value("year_after.ssb", "t", ssb)
    if data.assumed_recruit_years:
        assumed = results.series["recruitment"][data.assumed_recruit_years]
        results.add_series("assumed_recruits", "thousand", assumed.index, assumed)
    if data.given_recruits and not data.definition.model.given:
        results.add_series("given_recruits", "thousand", data.given_recruits, [*data.given_recruits.values()])
