"""Recording fishing pressure through %SPR and YPR."""

import numpy as np

from reportgen.advice import per_recruit
from reportgen.advice.age_dynamics import age_equilibrium
from reportgen.advice.per_recruit import Biology
from reportgen.arrays import Floats
from reportgen.engines.reference_points import Fishery
from reportgen.engines.run import Run
from reportgen.engines.vpa.inputs import AgeData
from reportgen.errors import FitError
from reportgen.stock.schema.advice import ReferencePoints


def biology_of(data: AgeData, years: slice) -> Biology:
    model = data.definition.model
    tables = (
        data.array("weight_at_age"),
        data.catch_weight,
        data.array("maturity_at_age"),
        data.array("natural_mortality"),
    )
    weight, catch_weight, maturity, m = (table[years].mean(axis=0) for table in tables)
    return Biology(weight, catch_weight, maturity, m, data.ages[0], model.plus_group, model.catch_equation)


def recent_biology(data: AgeData) -> Biology:
    """The biology that reference points and projections assume."""
    return biology_of(data, slice(-(data.definition.reference_points or ReferencePoints()).biology_years, None))


def age_fishery(data: AgeData, biology: Biology, selectivity: Floats, current_f: Floats) -> Fishery:
    curves, points = per_recruit.age_curves(selectivity, biology), data.definition.reference_points
    current = curves.leaving(float(per_recruit.spr_percent(current_f, biology)))
    if not current > 0:
        raise FitError("No F at this selectivity matches current fishing pressure. Check data.selectivity.")
    return Fishery(
        lambda curve, factors: age_equilibrium(biology, curve, selectivity, factors),
        curves,
        current,
        per_recruit.generation_time(biology),
        data.age_labels,
        slice(*data.positions(points.target_ages)) if points else None,
    )


def record_fishing_pressure(
    run: Run, data: AgeData, f: Floats, selectivity: Floats, current_f: Floats, references: dict[str, float]
) -> None:
    results, biology = run.results, recent_biology(data)
    yearly = [(f[year], biology_of(data, slice(year, year + 1))) for year in range(len(f))]
    results.add_series("spr_percent", "%", data.years, [per_recruit.spr_percent(*year) for year in yearly])
    results.years["current_f"] = data.years[-data.definition.status.current_f_years :][0]
    for name in references:
        percent = results.values[f"{name}.spr_percent"]
        ratios = [per_recruit.f_ratio(*year, percent) for year in yearly]
        if np.isnan(ratios[-1]):
            raise FitError(f"At the last year's selectivity no F leaves {percent:.1f} %SPR. Check maturity_at_age.")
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
