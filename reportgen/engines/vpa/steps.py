"""The order of an assessment by cohort analysis."""

from reportgen.engines.shared.by_age.advice import FromModel, record_advice
from reportgen.engines.shared.by_age.estimates import record_estimates
from reportgen.engines.shared.run import Run
from reportgen.engines.vpa.estimates import record_fit
from reportgen.engines.vpa.fitting import fit_stock, record_tuning
from reportgen.engines.vpa.inputs import VpaInputs
from reportgen.engines.vpa.refits import record_refits
from reportgen.engines.vpa.rounding import record_rounding
from reportgen.runtime.messages import Message


def assess(run: Run) -> None:
    """Fits the cohort analysis, and records its estimates, its refits and the advice."""
    data = VpaInputs(run.stock)
    definition = data.definition
    run.progress(Message("Cohort analysis"), 0, 2)
    fitted = fit_stock(data, cache=run.workers.cache)
    fit = fitted.fit
    record_estimates(run, data, fit)
    record_fit(run, data, fit)
    record_tuning(run, data, fitted)
    run.progress(Message("Cohort analysis"), 1, 2)
    if "assessment" in run.documents and not definition.model.given:
        record_refits(run, data, fitted)
    run.progress(Message("Cohort analysis"), 2, 2)
    record_advice(run, data, fit, FromModel())
    if definition.model.given:
        record_rounding(run, data)
