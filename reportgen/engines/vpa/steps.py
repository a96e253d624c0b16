"""The order of an age-structured assessment."""

import numpy as np

from reportgen.advice.per_recruit import spr
from reportgen.engines.recruitment import record_recruitment
from reportgen.engines.run import Run
from reportgen.engines.status import record_status
from reportgen.engines.vpa.estimates import record_estimates
from reportgen.engines.vpa.fishing_pressure import recent_biology, record_fishing_pressure
from reportgen.engines.vpa.inputs import AgeData
from reportgen.engines.vpa.outlook import record_projections
from reportgen.engines.vpa.reference_points import record_reference_points
from reportgen.engines.vpa.refits import record_refits
from reportgen.models.vpa.tuning import fit_vpa


def assess(run: Run) -> None:
    data, series = AgeData(run.stock), run.results.series
    definition = data.definition
    run.progress("Cohort analysis", 0, 2)
    fit = fit_vpa(data.cohorts(), data.tuning())
    record_estimates(run, data, fit)
    run.progress("Cohort analysis", 1, 2)
    record_refits(run, data, fit)
    run.progress("Cohort analysis", 2, 2)
    biology = recent_biology(data)
    current_f = fit.f[-definition.status.current_f_years :].mean(axis=0)
    selectivity = current_f if definition.data.selectivity is None else data.array("selectivity")[-1]
    selectivity = selectivity / (selectivity[-1] or selectivity.max())
    references = {}
    if definition.recruitment:
        recruits = series.get("wild_recruitment", series["recruitment"])
        unfished = float(spr(np.zeros_like(current_f), biology))
        relationship = record_recruitment(run, definition.recruitment, recruits, biology.first_age, unfished)
        if definition.reference_points:
            run.progress("Reference points", 0, 1)
            references = record_reference_points(run, data, biology, selectivity, relationship)
            run.progress("Reference points", 1, 1)
    record_fishing_pressure(run, data, fit.f, selectivity, {"current_f": current_f, **references})
    record_status(run, "ssb")
    if definition.projection:
        record_projections(run, data, fit, biology, relationship, current_f, references)
