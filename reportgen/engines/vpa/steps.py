"""The order of an age-structured assessment."""

from reportgen.engines.outlook import record_outlook
from reportgen.engines.recruitment import record_recruitment
from reportgen.engines.reference_points import record_per_recruit, record_reference_points
from reportgen.engines.run import Run
from reportgen.engines.status import record_status
from reportgen.engines.vpa.estimates import record_estimates
from reportgen.engines.vpa.fishing_pressure import age_fishery, recent_biology, record_fishing_pressure
from reportgen.engines.vpa.inputs import AgeData
from reportgen.engines.vpa.outlook import age_outlook, variants
from reportgen.engines.vpa.refits import record_refits
from reportgen.models.vpa.tuning import fit_vpa


def assess(run: Run) -> None:
    data, series = AgeData(run.stock), run.results.series
    definition = data.definition
    run.progress("Cohort analysis", 0, 2)
    fit = fit_vpa(data.cohorts(), data.tuning())
    record_estimates(run, data, fit)
    run.progress("Cohort analysis", 1, 2)
    if "assessment" in run.documents:
        record_refits(run, data, fit)
    run.progress("Cohort analysis", 2, 2)
    biology = recent_biology(data)
    current_f = fit.f[-definition.status.current_f_years :].mean(axis=0)
    selectivity = current_f if definition.data.selectivity is None else data.array("selectivity")[-1]
    selectivity = selectivity / (selectivity[-1] or selectivity.max())
    fishery, references = age_fishery(data, biology, selectivity, current_f), {}
    if definition.recruitment:
        recruits, unfished = series.get("wild_recruitment", series["recruitment"]), fishery.per_recruit.unfished
        relationship = record_recruitment(run, definition.recruitment, recruits, biology.first_age, unfished)
        if definition.reference_points:
            references = record_reference_points(run, definition, fishery, relationship)
    record_per_recruit(run, fishery, references)
    record_fishing_pressure(run, data, fit.f, selectivity, current_f, references)
    record_status(run, "ssb")
    if settings := definition.projection:
        outlook = age_outlook(run, settings, fit, biology, relationship, current_f)
        scenarios = variants(run, settings, outlook, selectivity, fishery.current, references)
        record_outlook(run, settings, scenarios, fishery, references)
