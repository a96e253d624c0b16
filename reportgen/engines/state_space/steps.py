"""The order of an assessment by the state-space model."""

from functools import partial

from reportgen.engines.shared.by_age.advice import FromModel, record_advice
from reportgen.engines.shared.by_age.estimates import record_estimates
from reportgen.engines.shared.run import Run
from reportgen.engines.state_space.diagnostics import estimates, record_fitted, record_refits
from reportgen.engines.state_space.fitting import fit_stock, own_curve, record_parameters
from reportgen.engines.state_space.inputs import StateSpaceInputs
from reportgen.engines.state_space.intervals import record_intervals
from reportgen.engines.state_space.outlook import with_errors
from reportgen.runtime.messages import Message


def assess(run: Run) -> None:
    """Fits the state-space model, and records its estimates, diagnostics, advice and intervals."""
    data = StateSpaceInputs(run.stock)
    run.progress(Message("State-space model"), 0, 2)
    fit = fit_stock(run, data)
    stock = estimates(data, fit)
    record_estimates(run, data, stock)
    record_parameters(run, fit)
    run.progress(Message("State-space model"), 1, 2)
    if "assessment" in run.documents:
        record_fitted(run, data, fit)
        record_refits(run, data, fit)
    run.progress(Message("State-space model"), 2, 2)
    curve = own_curve(fit.model, fit.best.theta, stock.ssb.min()) if data.definition.advises_by_own_curve else None
    record_advice(run, data, stock, FromModel(curve, partial(with_errors, run, data, fit)))
    record_intervals(run, data, fit)
