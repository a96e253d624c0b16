"""Recording fishing pressure through %SPR and YPR."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from reportgen.advice import per_recruit
from reportgen.advice.by_age.dynamics import age_equilibrium
from reportgen.advice.per_recruit import Biology
from reportgen.engines.shared.by_age.inputs import AgeData
from reportgen.engines.shared.reference_points import Fishery
from reportgen.engines.shared.run import Run
from reportgen.errors import FitError
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message
from reportgen.stock.schema.advice import ReferencePoints

STATED_BIOLOGY = {
    "weight_at_age": "weight", "catch_weight_at_age": "catch_weight", "maturity_at_age": "maturity",
    "natural_mortality": "m",
}  # fmt: skip


def yearly_biology(data: AgeData) -> Biology:
    """Gives the weights, maturity and M by year and age."""
    cohorts = data.cohorts()
    tables = (cohorts.weight, data.catch_weight, cohorts.maturity, cohorts.m)
    return Biology(*tables, data.ages[0], cohorts.plus_group, cohorts.equation, cohorts.spawning_time, cohorts.ssb_lag)


def recent_biology(data: AgeData) -> Biology:
    """Gives the weights, maturity and M by age, as means over the last `biology_years`."""
    yearly = yearly_biology(data)
    settings = data.definition.reference_points or ReferencePoints()
    recent = slice(-settings.biology_years, None)
    means = {name: getattr(yearly, name)[recent].mean(axis=0) for name in STATED_BIOLOGY.values()}
    return replace(yearly, **means)


def stated_in(data: AgeData, year: float) -> dict[str, Floats]:
    """Gives what the projection's periods state for a year, by key. A later period overrides an earlier one."""
    periods = data.definition.projection.period if data.definition.projection else ()
    stated = {}
    for period in periods:
        if period.from_year > year:
            continue
        for name, setting in period:
            if setting is not None and name != "from_year":
                stated[name] = data.by_age(f"future.{period.from_year}.{name}", setting)
    return stated


def future_biology(data: AgeData, year: float = math.inf) -> Biology:
    """Gives the biology of a year to come. By default it is that of the long run, which reference points assume."""
    recent = recent_biology(data)
    stated = stated_in(data, year)
    if data.definition.data.catch_weight_at_age is None and "weight_at_age" in stated:
        stated.setdefault("catch_weight_at_age", stated["weight_at_age"])
    changed: dict[str, Any] = {field: stated[key] for key, field in STATED_BIOLOGY.items() if key in stated}
    return replace(recent, **changed)


def reference_selectivity(data: AgeData, current_f: Floats) -> Floats:
    """Gives the selectivity of the reference points: that of the adopted Fmsy, as stated, or of current F.

    It is 1 at the oldest age or, if that age is not fished, at its peak.
    """
    points = data.definition.reference_points
    f = current_f
    if points and points.adopted and points.adopted.fmsy_at_age:
        f = np.array(points.adopted.fmsy_at_age)
    elif data.definition.data.selectivity is not None:
        f = data.array("selectivity")[-1]
    return np.asarray(f / (f[-1] or f.max()))


def age_fishery(run: Run, data: AgeData, biology: Biology, selectivity: Floats, current_f: Floats) -> Fishery:
    """Gives the stock under that selectivity. Current F becomes the multiple of it that leaves the same %SPR."""
    curves = per_recruit.age_curves(selectivity, biology)
    points = data.definition.reference_points
    current_spr = float(per_recruit.spr_percent(current_f, biology))
    current = run.kept(per_recruit.Curves.leaving, curves, current_spr)
    if not current > 0:
        raise FitError(Message("No F at this selectivity matches current fishing pressure. Check data.selectivity."))
    return Fishery(
        lambda curve, factors: age_equilibrium(biology, curve, selectivity, factors),
        curves,
        current,
        per_recruit.generation_time(biology),
        data.age_labels,
        slice(*data.positions(points.target_ages)) if points else None,
    )


def f_over_reference(data: AgeData, f: Floats, fishery: Fishery, multiplier: float) -> Floats:
    """Gives each year's F over the F that leaves the same %SPR as this multiplier on the selectivity does."""
    return per_recruit.f_ratio(f, yearly_biology(data), fishery.per_recruit.spr_percent(multiplier))


def record_fishing_pressure(
    run: Run, data: AgeData, f: Floats, selectivity: Floats, current_f: Floats, references: dict[str, float]
) -> None:
    """Records each year's %SPR and F over each reference F, and the table of biology by age.

    A year's ratio is its F over the F that, with that year's selectivity and biology, leaves the reference's %SPR.
    """
    results = run.results
    biology = future_biology(data)
    yearly = yearly_biology(data)
    results.add_series("spr_percent", "%", data.years, per_recruit.spr_percent(f, yearly))
    for name in references:
        percent = results.values[f"{name}.spr_percent"]
        ratios = per_recruit.f_ratio(f, yearly, percent)
        if np.isnan(ratios[-1]):
            raise FitError(
                Message(
                    "At the last year's selectivity no F leaves {percent:.1f} %SPR. Check maturity_at_age.",
                    percent=percent,
                )
            )
        results.add_series(f"f_over_{name}", "ratio", data.years, ratios)
        results.add_value(f"current_f_over_{name}", "ratio", results.values["current_f"] / references[name])
    columns = {
        "selectivity": selectivity,
        "current_f": current_f,
        **{name: multiplier * selectivity for name, multiplier in references.items()},
        "weight": biology.weight,
        "m": biology.m,
        "maturity": biology.maturity,
    }
    results.add_table("biology", "", data.age_labels, columns, np.column_stack([*columns.values()]))
    if stated_in(data, math.inf):
        recent = recent_biology(data)
        own = {"weight": recent.weight, "maturity": recent.maturity}
        results.add_table("recent_biology", "", data.age_labels, own, np.column_stack([*own.values()]))
