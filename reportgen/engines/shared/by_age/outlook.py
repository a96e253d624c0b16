"""The sets of scenarios of an age-structured stock, with and without hatchery fish."""

from bisect import bisect
from functools import partial

import numpy as np

from reportgen.advice.by_age.density_weight import WeightRegression
from reportgen.advice.by_age.projection import DensityDependence, Outlook, Scenario, project
from reportgen.advice.management import Plan
from reportgen.advice.paths import Paths
from reportgen.advice.per_recruit import f_ratio, spr_percent
from reportgen.engines.shared.by_age.fishing_pressure import future_biology, stated_in
from reportgen.engines.shared.by_age.inputs import AgeData
from reportgen.engines.shared.outlook import Variant, future_recruitment, rules
from reportgen.engines.shared.recruitment import Relationship
from reportgen.engines.shared.reference_points import Fishery
from reportgen.engines.shared.run import Run
from reportgen.models.by_age import StockByAge
from reportgen.numerics.arrays import Floats
from reportgen.stock.schema.projection import Projection


def age_outlook(
    run: Run, data: AgeData, settings: Projection, fit: StockByAge, relationship: Relationship, current_f: Floats
) -> Outlook:
    results, survivors = run.results, fit.numbers[-1] * np.exp(-fit.f[-1] - fit.cohorts.m[-1])
    curve, factors = future_recruitment(run, settings, relationship)
    years = range(results.years["next"], results.years["horizon"] + 1)
    starts = sorted({years[0], *(period.from_year for period in settings.period if period.from_year in years)})
    from_start = {start: future_biology(data, start) for start in starts}
    biology = [from_start[starts[bisect(starts, year) - 1]] for year in years]
    if len(starts) > 1:
        results.add_table("projection.weights", "kg", starts, data.age_labels, [b.weight for b in from_start.values()])
    density = None
    if settings.density_weight:
        lines = WeightRegression.of(fit.numbers, fit.cohorts.weight)
        table = np.column_stack([lines.intercept, lines.slope, lines.sigma])
        results.add_table("density_weight", "parameter", data.age_labels, ["intercept", "slope", "sigma"], table)
        density = DensityDependence(lines, settings.density_weight != "stock", int(run.rng("weights").integers(2**62)))
    # Recruits that the fit was given for the year after the catch hold in the projection too.
    given = data.given_recruits | (settings.recruits.thousands if settings.recruits else {})
    recruits: dict[int, float | Floats] = {years.index(year): count for year, count in given.items() if year in years}
    return Outlook(survivors, fit.spawned, biology, curve, current_f, factors, recruits, density)


def variants(
    run: Run,
    data: AgeData,
    settings: Projection,
    outlook: Outlook,
    selectivity: Floats,
    fishery: Fishery,
    references: dict[str, float],
) -> list[Variant]:
    results, stocking = run.results, {"": 0.0}
    if "hatchery_recruitment" in results and settings.hatchery_years:
        recent = results.series["hatchery_recruitment"].iloc[-settings.hatchery_years :]
        results.years["hatchery"] = int(recent.index[0])
        results.add_value("future_hatchery_recruitment", "thousand", recent.mean())
        stocking = {"": float(recent.mean())} | ({"_wild": 0.0} if "assessment" in run.documents else {})

    years, long_run = range(results.years["next"], results.years["horizon"] + 1), future_biology(data)
    stated = {n: f for n, year in enumerate(years) if (f := stated_in(data, year).get("f_at_age")) is not None}
    # Another F at age counts as the multiple of the selectivity that leaves the same %SPR.
    equivalent = {n: fishery.per_recruit.leaving(float(spr_percent(f, long_run))) for n, f in stated.items()}

    current: float | Floats = fishery.current
    if outlook.errors:
        drawn = (outlook.current_f[:, None] * outlook.errors.current_f).T
        percent = float(spr_percent(outlook.current_f, long_run))
        current = fishery.current * np.nan_to_num(f_ratio(drawn, long_run, percent), nan=1.0)

    def paths(f: float, hatchery: float, plan: Plan, by_age: bool) -> Paths:
        at_age = [stated.get(n, f * selectivity) if plan.rule else outlook.current_f for n in range(len(years))]
        found = project(outlook, Scenario(np.array(at_age), plan, hatchery), by_age)
        for n in range(len(years)):
            found.pressure[n] *= equivalent.get(n, f) if n and plan.rule else current
        return found

    return [
        Variant(prefix + suffix, f, beta, partial(paths, f, hatchery))
        for prefix, (f, beta) in rules(settings, references, run.documents).items()
        for suffix, hatchery in stocking.items()
    ]
