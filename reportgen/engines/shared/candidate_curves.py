"""Recording the checks of each candidate stock-recruit curve, and the state of the stock under each."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from reportgen.advice import stock_recruit_diagnostics as diagnostics
from reportgen.advice.stock_recruit import CurveFit
from reportgen.advice.stock_recruit_diagnostics import Refits
from reportgen.engines.shared.curves import PARAMETERS, record_robustness
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.scenarios import interval
from reportgen.numerics.arrays import Floats


def record_refits(run: Run, prefix: str, fit: CurveFit, refits: Refits, pairs: pd.DataFrame) -> None:
    """Records a candidate's parameters, and how far they and its curve move in the jackknife and the bootstrap."""
    results = run.results
    left_out = [refit.curve for refit in refits.left_out]
    resampled = [refit.curve for refit in refits.resampled]
    record_robustness(run, pairs.index, left_out, refits.profile, resampled, prefix)
    for name in PARAMETERS:
        bounds = results.tables[f"{prefix}.interval"][name].to_numpy() if resampled else None
        results.add_value(f"{prefix}.{name}", "parameter", getattr(fit.curve, name), bounds)
    influence = diagnostics.influence(fit.curve, left_out, pairs.ssb.to_numpy())
    results.add_series(f"{prefix}.influence", "%", pairs.index, 100 * influence)
    inestimable_years = sum(not refit.estimable for refit in refits.left_out)
    results.add_value(f"{prefix}.inestimable_years", "count", inestimable_years)

    ssb = results.tables["sr.curve"].ssb.to_numpy()
    recruits = np.array([curve(ssb) for curve in left_out])
    spread = {"ssb": ssb, "jackknife_lower": recruits.min(axis=0), "jackknife_upper": recruits.max(axis=0)}
    if resampled:
        recruits = np.array([curve(ssb) for curve in resampled])
        spread["bootstrap_lower"], spread["bootstrap_upper"] = interval(recruits.T)
        inestimable_share = np.mean([not refit.estimable for refit in refits.resampled])
        results.add_value(f"{prefix}.inestimable_percent", "%", 100 * inestimable_share)
    results.add_table(f"{prefix}.spread", "", range(len(ssb)), spread, np.column_stack([*spread.values()]))


def record_status_by_curve(run: Run, current_f: float, f_over: Callable[[float], Floats]) -> None:
    """Records each year's SB/SBmsy and F/Fmsy under each candidate curve whose reference points were worked out.

    `f_over` takes a multiplier on the selectivity, as `current_f` is one, and gives each year's F relative to it.
    """
    results = run.results
    if "sr.sensitivity" not in results:
        return
    ssb = results.series["ssb"]
    years = results.series["f_over_fmsy"].index
    for shape, points in results.tables["sr.sensitivity"].iterrows():
        fmsy = points["fmsy"] * current_f  # the table has it relative to current F
        if not (points["biomass_msy"] > 0 and fmsy > 0):
            continue
        prefix = f"sr.candidate.{shape}"
        results.add_series(f"{prefix}.biomass_over_msy", "ratio", ssb.index, ssb / points["biomass_msy"])
        results.add_series(f"{prefix}.f_over_fmsy", "ratio", years, f_over(fmsy))
