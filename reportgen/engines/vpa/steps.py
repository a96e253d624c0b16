"""The order of an age-structured assessment."""

import numpy as np

from reportgen.engines.outlook import record_outlook
from reportgen.engines.recruitment import record_recruitment
from reportgen.engines.reference_points import record_per_recruit, record_reference_points
from reportgen.engines.run import Run
from reportgen.engines.status import current_f_rows, record_status
from reportgen.engines.vpa.estimates import record_estimates
from reportgen.engines.vpa.fishing_pressure import (
    age_fishery,
    future_biology,
    record_fishing_pressure,
    reference_selectivity,
)
from reportgen.engines.vpa.fitting import fit_stock, record_tuning
from reportgen.engines.vpa.inputs import AgeData
from reportgen.engines.vpa.outlook import age_outlook, variants
from reportgen.engines.vpa.refits import record_refits
from reportgen.engines.vpa.rounding import record_rounding


def assess(run: Run) -> None:
    data, series = AgeData(run.stock), run.results.series
    definition = data.definition
    run.progress("Cohort analysis", 0, 2)
    fitted = fit_stock(data)
    fit = fitted.fit
    record_estimates(run, data, fit)
    record_tuning(run, data, fitted)
    run.progress("Cohort analysis", 1, 2)
    if "assessment" in run.documents and not definition.model.given:
        record_refits(run, data, fitted)
    run.progress("Cohort analysis", 2, 2)
    biology, settings = future_biology(data), definition.projection
    current_f = fit.f[current_f_rows(run, data.years)].mean(axis=0)
    current_f = np.array(settings.current_f_at_age) if settings and settings.current_f_at_age else current_f
    selectivity = reference_selectivity(data, current_f)
    fishery, references = age_fishery(data, biology, selectivity, current_f), {}
    if definition.recruitment:
        recruits, unfished = series.get("wild_recruitment", series["recruitment"]), fishery.per_recruit.unfished
        relationship = record_recruitment(run, definition.recruitment, recruits, biology.first_age, unfished)
        if definition.reference_points:
            references = record_reference_points(run, definition, fishery, relationship)
    record_per_recruit(run, fishery, references)
    record_fishing_pressure(run, data, fit.f, selectivity, current_f, references)
    record_status(run, "ssb")
    if definition.model.given:
        record_rounding(run, data)
    if settings:
        outlook = age_outlook(run, data, settings, fit, relationship, current_f)
        scenarios = variants(run, data, settings, outlook, selectivity, fishery, references)
        record_outlook(run, settings, scenarios, fishery, references)
