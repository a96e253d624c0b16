"""Recording fishing pressure through %SPR and YPR."""

import numpy as np

from reportgen.advice import per_recruit
from reportgen.advice.per_recruit import Biology
from reportgen.advice.verdicts import compare
from reportgen.arrays import Floats
from reportgen.engines.run import Run
from reportgen.engines.vpa.inputs import AgeData
from reportgen.errors import FitError
from reportgen.stock.schema.advice import ReferencePoints

BENCHMARK_SPR = 30.0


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


def record_fishing_pressure(run: Run, data: AgeData, f: Floats, selectivity: Floats, levels: dict[str, Floats]) -> None:
    """`levels` holds F at age under "current_f" and, where the stock has them, "fmsy" and "ftarget"."""
    results, biology = run.results, recent_biology(data)
    yearly = [(f[year], biology_of(data, slice(year, year + 1))) for year in range(len(f))]
    results.add_series("spr_percent", "%", data.years, [per_recruit.spr_percent(*year) for year in yearly])
    results.years["current_f"] = data.years[-data.definition.status.current_f_years :][0]
    for name, level in levels.items():
        percent = float(per_recruit.spr_percent(level, biology))
        results.add_value(f"{name}.spr_percent", "%", percent)
        if name != "current_f":
            ratios = [per_recruit.f_ratio(*year, percent) for year in yearly]
            if np.isnan(ratios[-1]):
                raise FitError(f"At the last year's selectivity no F leaves {percent:.1f} %SPR. Check maturity_at_age.")
            results.add_series(f"f_over_{name}", "ratio", data.years, ratios)
            results.add_value(
                f"current_f_over_{name}", "ratio", per_recruit.f_ratio(levels["current_f"], biology, percent)
            )
    if "ftarget" in levels:
        results.add_value("ftarget_over_fmsy", "ratio", levels["ftarget"].max() / levels["fmsy"].max())
    columns = {
        "selectivity": selectivity,
        **levels,
        "weight": biology.weight,
        "m": biology.m,
        "maturity": biology.maturity,
    }
    results.add_table("biology", "", data.age_labels, columns, np.column_stack([*columns.values()]))
    _record_per_recruit(run, biology, selectivity)


def _record_per_recruit(run: Run, biology: Biology, selectivity: Floats) -> None:
    """YPR and %SPR against F relative to Fmsy, or else to current F."""
    results, values = run.results, run.results.values
    marks = {
        name: per_recruit.scale_to_spr(selectivity, biology, values[f"{name}.spr_percent"])
        for name in ("current_f", "fmsy", "ftarget")
        if f"{name}.spr_percent" in values
    }
    marks["f30"] = per_recruit.scale_to_spr(selectivity, biology, BENCHMARK_SPR)
    marks["f0.1"] = per_recruit.f01(selectivity, biology)
    marks["fmax"] = per_recruit.fmax(selectivity, biology)
    marks = {name: multiplier for name, multiplier in marks.items() if np.isfinite(multiplier)}
    if "current_f" not in marks:
        raise FitError("No F at this selectivity matches current fishing pressure. Check data.selectivity.")
    unit = marks.get("fmsy", marks["current_f"])
    reach = 1.3 * min(max(marks.values()), 4 * max(unit, marks["current_f"]))
    grid = np.linspace(0, reach, 81)
    for name, rows, multipliers in (("curve", range(len(grid)), grid), ("marks", marks, np.array([*marks.values()]))):
        f = np.outer(multipliers, selectivity)
        table = np.column_stack([multipliers / unit, per_recruit.ypr(f, biology), per_recruit.spr_percent(f, biology)])
        results.add_table(f"per_recruit.{name}", "", rows, ["relative_f", "ypr", "spr_percent"], table)
    for name, multiplier in marks.items():
        if name != "current_f":
            results.verdicts[f"current_f_vs_{name}"] = compare(marks["current_f"], multiplier)
