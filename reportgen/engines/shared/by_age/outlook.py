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
    """Gives what all scenarios start from: the survivors N exp(−F − M), each year's biology, and the recruits."""
    results = run.results
    survivors = fit.numbers[-1] * np.exp(-fit.f[-1] - fit.cohorts.m[-1])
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
        seed = int(run.rng("weights").integers(2**62))
        density = DensityDependence(lines, settings.density_weight != "stock", seed)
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
    """Gives a set of scenarios for each rule and, where fish are released, each again without them."""
    results = run.results
    stocking = {"": 0.0}  # hatchery recruits a year, by the suffix of the variant's name
    if "hatchery_recruitment" in results and settings.hatchery_years:
        recent = results.series["hatchery_recruitment"].iloc[-settings.hatchery_years :]
        results.years["hatchery"] = int(recent.index[0])
        results.add_value("future_hatchery_recruitment", "thousand", recent.mean())
        stocking[""] = float(recent.mean())
        if "assessment" in run.documents:
            stocking["_wild"] = 0.0

    years = range(results.years["next"], results.years["horizon"] + 1)
    long_run = future_biology(data)
    stated_f = {}
    for row, year in enumerate(years):
        stated = stated_in(data, year)
        if "f_at_age" in stated:
            stated_f[row] = stated["f_at_age"]
    # Another F at age counts as the multiple of the selectivity that leaves the same %SPR.
    equivalent = {row: fishery.per_recruit.leaving(float(spr_percent(f, long_run))) for row, f in stated_f.items()}

    current: float | Floats = fishery.current
    if outlook.errors:
        drawn = (outlook.current_f[:, None] * outlook.errors.current_f).T
        percent = float(spr_percent(outlook.current_f, long_run))
        current = fishery.current * np.nan_to_num(f_ratio(drawn, long_run, percent), nan=1.0)

    def project_plan(f: float, hatchery: float, plan: Plan, by_age: bool) -> Paths:
        """Projects a plan at the reference F `f`, and gives its pressure as a multiplier on the selectivity."""
        rows = range(len(years))
        if plan.rule:
            f_at_age = [stated_f.get(row, f * selectivity) for row in rows]
        else:
            f_at_age = [outlook.current_f for _ in rows]
        paths = project(outlook, Scenario(np.array(f_at_age), plan, hatchery), by_age)
        for row in rows:
            is_managed = row > 0 and plan.rule is not None
            paths.pressure[row] *= equivalent.get(row, f) if is_managed else current
        return paths

    return [
        Variant(prefix + suffix, f, beta, partial(project_plan, f, hatchery))
        for prefix, (f, beta) in rules(settings, references, run.documents).items()
        for suffix, hatchery in stocking.items()
    ]
