"""Recording a stock-recruit curve that differs between regimes."""

from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import pandas as pd

from reportgen.advice.regimes import RegimeFit, Regimes
from reportgen.advice.stock_recruit import Candidate, Curve, b_grid
from reportgen.engines.shared.curves import record_curve, record_robustness
from reportgen.engines.shared.run import Run
from reportgen.errors import FitError
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message
from reportgen.stock.schema.recruitment import Recruitment

VARYING = ("a", "b", "sigma")
MIN_YEARS = 4
PROFILE_POINTS = 25


@dataclass(frozen=True)
class InUse:
    """The regime that advice uses, and its fitted years. `standardised` has every regime's residuals over its σ."""

    curve: Curve
    years: pd.Index
    standardised: Floats


def record_regimes(
    run: Run, settings: Recruitment, candidate: Candidate, pairs: pd.DataFrame, fitted: pd.DataFrame
) -> InUse:
    """Fits the curve by regime, compares by AICc each choice of what varies, and records both.

    `pairs` has spawning biomass and recruits in all years, and `fitted` in those that the curve is fitted to.
    """
    results = run.results
    regimes = settings.regimes
    ssb = fitted.ssb.to_numpy()
    recruits = fitted.recruits.to_numpy()
    assert regimes is not None
    of_period = np.array([regimes.ids.index(name) for name in regimes.periods])
    regime = pd.Series(of_period[np.searchsorted(regimes.changes, pairs.index, side="right")], pairs.index)
    model = Regimes(candidate, [name for name in VARYING if name in regimes.vary], regime[fitted.index].to_numpy())
    counts = np.bincount(model.regime, minlength=len(regimes.ids))
    if counts.min() < MIN_YEARS:
        raise FitError(
            Message(
                'The regime "{name}" has {lowest} years of recruits, and needs {min_years}. '
                "Check recruitment.regimes.changes.",
                name=regimes.ids[counts.argmin()],
                lowest=counts.min(),
                min_years=MIN_YEARS,
            )
        )
    fits = {}
    for size in range(len(VARYING) + 1):
        for vary in combinations(VARYING, size):
            fits[vary] = replace(model, vary=vary).fit(ssb, recruits)
    fit = fits[tuple(model.vary)]
    used = regimes.ids.index(regimes.used)
    if not fit.estimable and not settings.adopted:
        raise FitError(
            Message("In a regime, b cannot be told from 0 or infinity. Take the hockey stick, or let b be shared.")
        )
    ranked = sorted(fits, key=lambda vary: fits[vary].aicc)
    best_aicc = fits[ranked[0]].aicc
    rows = []
    for vary in ranked:
        other = fits[vary]
        rows.append([other.parameters, other.log_likelihood, other.aicc, other.aicc - best_aicc])
    columns = ["parameters", "log_likelihood", "aicc", "delta_aicc"]
    results.add_table("sr.regime_candidates", "", ["+".join(vary) or "none" for vary in ranked], columns, rows)
    results.add_value("sr.log_likelihood", "", fit.log_likelihood)
    results.add_value("sr.aicc", "", fit.aicc)
    results.add_value("sr.single_aicc", "", fits[()].aicc)
    results.verdicts["sr.regimes_supported"] = "pass" if fit.aicc < fits[()].aicc else "fail"
    results.add_series("sr.regime", "count", regime.index, regime + 1)
    results.add_series("sr.deviation", "", fitted.index, fit.residuals)
    table = [[curve.a, curve.b, curve.sigma, count] for curve, count in zip(fit.curves, counts, strict=True)]
    results.add_table("sr.regimes", "parameter", regimes.ids, [*VARYING, "years"], np.array(table, float))
    for number, (name, curve) in enumerate(zip(regimes.ids, fit.curves, strict=True)):
        record_curve(run, f"sr.regime_curve.{name}", curve, 1.1 * pairs.ssb[regime == number].max())
    if not settings.adopted:
        _record_robustness(run, model, fit, used, fitted, run.count(settings.bootstrap))
    sigmas = np.array([curve.sigma for curve in fit.curves])[model.regime]
    return InUse(fit.curves[used], fitted.index[model.regime == used], fit.residuals / sigmas.clip(1e-12))


def _record_robustness(
    run: Run, model: Regimes, fit: RegimeFit, used: int, pairs: pd.DataFrame, replicates: int
) -> None:
    """Records the jackknife, profile and bootstrap of the regime in use. Residuals stay in their regime."""
    ssb = pairs.ssb.to_numpy()
    recruits = pairs.recruits.to_numpy()
    rng = run.rng("stock-recruit bootstrap")
    left_out = [
        replace(model, regime=model.regime[kept]).curves(ssb[kept], recruits[kept])[used]
        for kept in ~np.eye(len(ssb), dtype=bool)
    ]
    grid = b_grid(model.candidate.shape, ssb[model.regime == used] if "b" in model.vary else ssb)
    b = np.union1d(np.geomspace(grid[0], grid[-1], PROFILE_POINTS), [fit.curves[used].b])
    drop = np.array([model.fit(ssb, recruits, {used: each}).log_likelihood - fit.log_likelihood for each in b])
    drawn = np.transpose([rng.choice(fit.residuals[model.regime == own], replicates) for own in model.regime])
    resampled = [model.curves(ssb, recruits * np.exp(errors - fit.residuals))[used] for errors in drawn]
    record_robustness(run, pairs.index, left_out, (b, drop), resampled)
