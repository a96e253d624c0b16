"""Judging a production model's estimates against adopted reference points."""

import numpy as np

from reportgen.advice.verdicts import certainty
from reportgen.engines.shared.run import Run
from reportgen.stock.schema.production import AdoptedLevels


def judge_by_adopted(run: Run, adopted: AdoptedLevels) -> None:
    """Puts the adopted reference points in place of this year's, and works out the ratios to them again.

    This year's own points stay as "recomputed". The adopted ones are fixed numbers, and have no intervals.
    """
    results = run.results
    fmsy = adopted.fmsy or adopted.msy / adopted.b_msy
    points = {"msy": adopted.msy, "biomass_msy": adopted.b_msy, "target": adopted.b_msy, "target_catch": adopted.msy}
    points |= {"limit": adopted.limit, "ban": adopted.ban, "fmsy": fmsy}
    for name, value in points.items():
        results.add_value(
            f"recomputed.{name}", results.units[name], results.values[name], results.bounds.pop(name, None)
        )
        if value:
            results.add_value(f"recomputed.percent.{name}", "%", 100 * results.values[name] / value)
        results.values[name] = value
    ratios = {
        "biomass_over_msy": adopted.b_msy,
        "biomass_over_target": adopted.b_msy,
        "biomass_over_limit": adopted.limit,
        "f_over_fmsy": fmsy,
    }
    for name, reference in ratios.items():
        estimate = name.partition("_")[0]
        series = results.series[estimate] / reference
        interval = results.intervals[estimate].T / reference
        results.add_series(name, "ratio", series.index, series, interval)
    for name in ("biomass_over_msy", "f_over_fmsy"):
        lower, upper = results.intervals[name].iloc[-1]
        results.verdicts[f"{name}.certain"] = certainty(lower, upper)
    for level in ("target", "limit", "ban"):
        results.add_value(f"{level}_over_biomass_msy", "ratio", results.values[level] / adopted.b_msy)
    results.add_value("current_f_over_fmsy", "ratio", results.latest("f_over_fmsy"))
    results.verdicts.pop("limit_vs_target", None)
    if results.tables.pop("kobe_region", np.empty(0)).size:  # it held the uncertainty of the points too
        del results.units["kobe_region"]
