"""Recording the refits of a cohort analysis: untuned, other M, without each index, retrospective and bootstrap."""

from dataclasses import replace

from reportgen.engines.shared.by_age.estimates import QUANTITIES, main_series
from reportgen.engines.shared.diagnostics import record_beside, record_retrospective
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.scenarios import interval
from reportgen.engines.vpa.fitting import Fitted
from reportgen.engines.vpa.inputs import VpaInputs
from reportgen.models.vpa import diagnostics
from reportgen.models.vpa.tuning import VpaFit
from reportgen.runtime.messages import Message

EXACT = 1e-3  # an interval this narrow, relative to the estimate, has no residuals behind it
REFIT_NAMES = {"untuned": Message("untuned"), "low_m": Message("low M"), "high_m": Message("high M")}


def record_refits(run: Run, data: VpaInputs, fitted: Fitted) -> None:
    """Runs and records the refits that the stock asks for. One that fails is named and left out."""
    model = data.definition.model
    alternatives = _fit_alternatives(run, data, fitted)
    peels = _fit_peels(run, data, fitted)
    failed: list[str] = [REFIT_NAMES[label] for label, refit in alternatives.items() if refit is None]
    for years_dropped, refit in peels.items():
        if refit is None:
            failed.append(Message("retrospective to {last_year}", last_year=data.years[-1] - years_dropped))
    run.note_failed(failed)
    for name, unit in QUANTITIES.items():
        _record_alternatives(run, data, name, fitted.fit, alternatives)
        peeled = [getattr(peel, name) for peel in peels.values() if peel]
        record_retrospective(run, name, unit, data.years, getattr(fitted.fit, name), peeled)
    if model.leave_one_out and len(fitted.tuning.indices) > 1:
        _record_without_each_index(run, data, fitted)
    if fitted.tuning.indices and model.bootstrap:
        _record_bootstrap(run, data, fitted)


def _fit_alternatives(run: Run, data: VpaInputs, fitted: Fitted) -> dict[str, VpaFit | None]:
    """Fits the stock without tuning, and with a lower and a higher M. A fit that fails is None."""
    cohorts = data.cohorts()
    tuning = fitted.tuning
    alternatives = {}
    if tuning.indices:
        alternatives["untuned"] = run.kept(diagnostics.try_fit, cohorts, replace(tuning, indices=()))
    change = data.definition.model.m_sensitivity_percent / 100
    if change:
        alternatives["low_m"] = run.kept(diagnostics.with_scaled_m, cohorts, tuning, 1 - change)
        alternatives["high_m"] = run.kept(diagnostics.with_scaled_m, cohorts, tuning, 1 + change)
    return alternatives


def _fit_peels(run: Run, data: VpaInputs, fitted: Fitted) -> dict[int, VpaFit | None]:
    """Fits the stock without its last years, by the number of years dropped. A fit that fails is None."""
    model = data.definition.model
    tuning = fitted.tuning
    if model.penalty or tuning.keeps_lag:
        tuning = diagnostics.with_b_held(tuning, fitted.fit)  # as in the search for λ
    return run.kept(diagnostics.retrospective, data.cohorts(), tuning, model.retrospective_years)


def _record_alternatives(
    run: Run, data: VpaInputs, name: str, fit: VpaFit, alternatives: dict[str, VpaFit | None]
) -> None:
    """Records one quantity of each alternative fit, as it is and as a percentage of the base fit's."""
    results = run.results
    for label, refit in alternatives.items():
        if refit:
            results.add_series(f"{label}.{name}", QUANTITIES[name], data.years, getattr(refit, name))
            percent = 100 * getattr(refit, name) / getattr(fit, name)
            results.add_series(f"{label}.{name}_percent", "%", data.years, percent)
    with_other_m = [label for label in ("low_m", "high_m") if alternatives.get(label)]
    if with_other_m:
        percents = [results.series[f"{label}.{name}_percent"] for label in with_other_m]
        results.add_table(f"m_sensitivity.{name}", "%", with_other_m, data.years, percents)


def _record_without_each_index(run: Run, data: VpaInputs, fitted: Fitted) -> None:
    """Refits with each index left out in turn, and records these runs beside the base fit."""
    cohorts = data.cohorts()
    tuning = fitted.tuning
    for position, index in enumerate(data.definition.fitted_indices):
        others = tuning.indices[:position] + tuning.indices[position + 1 :]
        refit = run.kept(diagnostics.try_fit, cohorts, replace(tuning, indices=others))
        record_beside(run.results, f"without.{index.id}", main_series(refit, data.years) if refit else {})


def _record_bootstrap(run: Run, data: VpaInputs, fitted: Fitted) -> None:
    """Gives the main series their 90% intervals, and judges whether the last year's SSB lies within its own."""
    results = run.results
    fit = fitted.fit
    count = run.count(data.definition.model.bootstrap)
    replicates = run.kept(diagnostics.bootstrap, fit, fitted.tuning, count, run.rng("vpa bootstrap"))
    results.add_value("bootstrap_replicates", "count", len(replicates.f))
    for name, unit in QUANTITIES.items():
        results.add_series(name, unit, data.years, getattr(fit, name), interval(getattr(replicates, name).T))
    lower, upper = results.intervals["ssb"].iloc[-1]
    estimate = fit.ssb[-1]
    is_exact = upper - lower < EXACT * estimate
    results.verdicts["bootstrap.holds_estimate"] = "pass" if is_exact or lower <= estimate <= upper else "fail"
