"""From numbers and F at age to the status, the reference points and the ABC."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from reportgen.advice.by_age.projection import Outlook
from reportgen.advice.stock_recruit import Curve
from reportgen.engines.shared.by_age.fishing_pressure import (
    age_fishery,
    f_over_reference,
    future_biology,
    record_fishing_pressure,
    reference_selectivity,
)
from reportgen.engines.shared.by_age.inputs import AgeData
from reportgen.engines.shared.by_age.outlook import age_outlook, variants
from reportgen.engines.shared.candidate_curves import record_status_by_curve
from reportgen.engines.shared.outlook import record_outlook
from reportgen.engines.shared.recruitment import Relationship, record_recruitment
from reportgen.engines.shared.reference_points import record_per_recruit, record_reference_points
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.status import current_f_rows, record_status
from reportgen.models.by_age import StockByAge


@dataclass(frozen=True)
class FromModel:
    """What a model may bring beyond its estimates: a curve, and its errors for the projection."""

    curve: Curve | None = None
    with_errors: Callable[[Outlook, Relationship], Outlook] = lambda outlook, _: outlook


def record_advice(run: Run, data: AgeData, fit: StockByAge, own: FromModel) -> None:
    """Records the curve, reference points, status and projections, as far as the stock asks for them."""
    definition = data.definition
    series = run.results.series
    settings = definition.projection
    biology = future_biology(data)
    current_f = fit.f[current_f_rows(run, data.years)].mean(axis=0)
    if settings and settings.current_f_at_age:
        current_f = np.array(settings.current_f_at_age)
    selectivity = reference_selectivity(data, current_f)
    fishery = age_fishery(run, data, biology, selectivity, current_f)
    references: dict[str, float] = {}
    if definition.recruitment:
        recruits = series.get("wild_recruitment", series["recruitment"])
        unfished = fishery.per_recruit.unfished
        if "assumed_recruits" in series:  # They are no evidence of how recruits follow from their parents.
            recruits = recruits.drop(series["assumed_recruits"].index)
        relationship = record_recruitment(run, definition.recruitment, recruits, biology.first_age, unfished, own.curve)
        if definition.reference_points:
            references = record_reference_points(run, definition, fishery, relationship)
    record_per_recruit(run, fishery, references)
    record_fishing_pressure(run, data, fit.f, selectivity, current_f, references)
    record_status_by_curve(run, fishery.current, partial(f_over_reference, data, fit.f, fishery))
    record_status(run, "ssb")
    if settings:
        outlook = own.with_errors(age_outlook(run, data, settings, fit, relationship, current_f), relationship)
        scenarios = variants(run, data, settings, outlook, selectivity, fishery, references)
        record_outlook(run, settings, scenarios, fishery, references)
