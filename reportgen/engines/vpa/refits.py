"""Recording the refits of a cohort analysis: untuned, other M, without each index, retrospective and bootstrap."""

from dataclasses import replace

import pandas as pd

from reportgen.engines.shared.by_age.estimates import QUANTITIES
from reportgen.engines.shared.diagnostics import record_beside, record_retrospective
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.scenarios import interval
from reportgen.engines.vpa.fitting import Fitted
from reportgen.engines.vpa.inputs import VpaInputs
from reportgen.models.vpa import diagnostics
from reportgen.runtime.messages import Message

EXACT = 1e-3  # an interval this narrow, relative to the estimate, has no residuals behind it
REFIT_NAMES = {"untuned": Message("untuned"), "low_m": Message("low M"), "high_m": Message("high M")}


def record_refits(run: Run, data: VpaInputs, fitted: Fitted) -> None:
    results, model, cohorts, tuning = run.results, data.definition.model, data.cohorts(), fitted.tuning
    fit, alternatives = fitted.fit, {}
    if tuning.indices:
        alternatives["untuned"] = diagnostics.try_fit(cohorts, replace(tuning, indices=()))
    if change := model.m_sensitivity_percent / 100:
        alternatives["low_m"] = diagnostics.with_scaled_m(cohorts, tuning, 1 - change)
        alternatives["high_m"] = diagnostics.with_scaled_m(cohorts, tuning, 1 + change)
    held = (
        diagnostics.with_b_held(tuning, fit) if model.penalty or tuning.keeps_lag else tuning
    )  # as in the search for λ
    peels = diagnostics.retrospective(cohorts, held, model.retrospective_years)
    failed: list[str] = [REFIT_NAMES[label] for label, refit in alternatives.items() if refit is None]
    failed += [
        Message("retrospective to {last_year}", last_year=data.years[-1] - peel)
        for peel, refit in peels.items()
        if refit is None
    ]
    run.note_failed(failed)
    for name, unit in QUANTITIES.items():
        full = getattr(fit, name)
        for label, refit in alternatives.items():
            if refit:
                results.add_series(f"{label}.{name}", unit, data.years, getattr(refit, name))
                percent = 100 * getattr(refit, name) / full
                results.add_series(f"{label}.{name}_percent", "%", data.years, percent)
        if varied := [label for label in ("low_m", "high_m") if alternatives.get(label)]:
            percents = [results.series[f"{label}.{name}_percent"] for label in varied]
            results.add_table(f"m_sensitivity.{name}", "%", varied, data.years, percents)
        record_retrospective(run, name, unit, data.years, full, [getattr(p, name) for p in peels.values() if p])
    for position, index in enumerate(
        data.definition.fitted_indices if model.leave_one_out and len(tuning.indices) > 1 else ()
    ):
        others = tuning.indices[:position] + tuning.indices[position + 1 :]
        refit = diagnostics.try_fit(cohorts, replace(tuning, indices=others))
        series = {name: getattr(refit, name) for name in QUANTITIES} | {"f": refit.mean_f} if refit else {}
        record_beside(
            results, f"without.{index.id}", {name: pd.Series(own, data.years) for name, own in series.items()}
        )
    if tuning.indices and model.bootstrap:
        replicates = diagnostics.bootstrap(fit, tuning, run.count(model.bootstrap), run.rng("vpa bootstrap"))
        results.add_value("bootstrap_replicates", "count", len(replicates.f))
        for name, unit in QUANTITIES.items():
            results.add_series(name, unit, data.years, getattr(fit, name), interval(getattr(replicates, name).T))
        (lower, upper), estimate = results.intervals["ssb"].iloc[-1], fit.ssb[-1]
        is_exact = upper - lower < EXACT * estimate
        results.verdicts["bootstrap.holds_estimate"] = "pass" if is_exact or lower <= estimate <= upper else "fail"
