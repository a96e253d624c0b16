"""Recording the stock-recruit relationship, for any engine that gives spawning biomass and recruits."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reportgen.advice import stock_recruit_diagnostics as diagnostics
from reportgen.advice.stock_recruit import (
    MIN_PAIRS,
    Candidate,
    Curve,
    CurveFit,
    fit_curve,
    innovations,
    lognormal_quantile,
)
from reportgen.arrays import Floats
from reportgen.engines.diagnostics import record_residuals
from reportgen.engines.run import Run
from reportgen.engines.scenarios import interval
from reportgen.errors import FitError
from reportgen.stock.schema.advice import Recruitment

PARAMETERS = ("a", "b", "sigma", "rho")


@dataclass(frozen=True)
class Relationship:
    """The curve that advice uses, with its residuals in the fitted years and in the last year."""

    curve: Curve
    residuals: Floats
    last_residual: float
    candidates: dict[str, CurveFit]  # each shape that the method in use can estimate


def record_recruitment(
    run: Run, settings: Recruitment, recruits: pd.Series, lag: int, unfished_spr: float
) -> Relationship:
    """`recruits` are wild ones, by the year in which they recruit."""
    results = run.results
    pairs = pd.DataFrame({"ssb": results.series["ssb"].rename(lambda year: year + lag), "recruits": recruits}).dropna()
    pairs = pairs[(pairs > 0).all(axis=1)]
    fitted = pairs.loc[slice(*settings.years)] if settings.years else pairs
    if len(fitted) < MIN_PAIRS:
        raise FitError(f"A stock-recruit curve needs {MIN_PAIRS} years of recruits, and there are {len(fitted)}.")
    results.add_value("recruit_age", "age", lag)
    results.add_series("sr.parents", "t", pairs.index, pairs.ssb)
    results.add_series("sr.recruits", "thousand", pairs.index, pairs.recruits)
    results.years.update(sr_first=int(fitted.index[0]), sr_last=int(fitted.index[-1]))
    fit, candidates = _choose(run, settings, fitted)
    if settings.adopted:
        curve = Curve(fit.candidate.shape, **settings.adopted.model_dump(exclude={"source"}))
        for name in PARAMETERS:
            results.add_value(f"sr.refitted.{name}", "parameter", getattr(fit.curve, name))
    else:
        curve = fit.curve
        _record_robustness(run, fit, fitted, run.count(settings.bootstrap))
    _record_curve(run, curve, float(pairs.ssb.max()), unfished_spr)
    residuals = np.log(pairs.recruits / curve(pairs.ssb.to_numpy()))
    in_fit = residuals[fitted.index].to_numpy()
    results.add_series("sr.deviation", "", pairs.index, residuals)
    record_residuals(run, "sr", fitted.index, innovations(in_fit, curve.rho))
    if curve.rho:
        record_residuals(run, "sr.raw", fitted.index, in_fit)
    ssb = results.tables["sr.curve"].ssb.to_numpy()
    results.add_table(
        "sr.curves", "thousand", range(len(ssb)), candidates, np.transpose([c.curve(ssb) for c in candidates.values()])
    )
    return Relationship(curve, in_fit, float(residuals.iloc[-1]), candidates)


def _choose(run: Run, settings: Recruitment, pairs: pd.DataFrame) -> tuple[CurveFit, dict[str, CurveFit]]:
    ssb, recruits = pairs.ssb.to_numpy(), pairs.recruits.to_numpy()
    ranked = diagnostics.rank_candidates(ssb, recruits, settings.autocorrelation)
    rows = {
        f"{fit.candidate.shape}.{fit.candidate.method}": (
            [*_parameters(fit), fit.aicc, fit.aicc - ranked[0].aicc] if fit.estimable else [np.nan] * 6
        )
        for fit in ranked
    }
    run.results.add_table("sr.candidates", "", rows, [*PARAMETERS, "aicc", "delta_aicc"], list(rows.values()))
    if settings.curve == "best":
        fit = next(fit for fit in ranked if fit.candidate.method == settings.method)
    else:
        fit = fit_curve(Candidate(settings.curve, settings.method, settings.autocorrelation), ssb, recruits)
    if not fit.estimable and not settings.adopted:
        raise FitError(
            f"The {settings.curve} curve cannot be estimated from these data: b cannot be told from 0 or infinity. "
            'Set recruitment.curve to "hockey_stick" or "best".'
        )
    run.results.verdicts["sr.shape"] = fit.candidate.shape
    return fit, {c.candidate.shape: c for c in ranked if c.estimable and c.candidate.method == settings.method}


def _record_curve(run: Run, curve: Curve, highest_ssb: float, unfished_spr: float) -> None:
    results = run.results
    for name in PARAMETERS:
        results.add_value(f"sr.{name}", "parameter", getattr(curve, name))
    results.add_value("sr.steepness", "", curve.steepness(unfished_spr))
    results.add_value("sr.r0", "thousand", curve(curve.equilibrium_ssb(np.array(unfished_spr))))
    kink = curve.b if curve.shape == "hockey_stick" else 0
    ssb = np.union1d(np.linspace(0, 1.25 * max(highest_ssb, kink), 80), [kink])
    columns = [ssb, curve(ssb), *(curve(ssb) * lognormal_quantile(curve, p) for p in (0.05, 0.95))]
    results.add_table("sr.curve", "", range(len(ssb)), ["ssb", "recruits", "lower", "upper"], np.column_stack(columns))


def _record_robustness(run: Run, fit: CurveFit, pairs: pd.DataFrame, replicates: int) -> None:
    results, ssb, recruits = run.results, pairs.ssb.to_numpy(), pairs.recruits.to_numpy()
    refits = diagnostics.jackknife(fit, ssb, recruits)
    results.add_table("sr.jackknife", "parameter", pairs.index, PARAMETERS, [_parameters(refit) for refit in refits])
    b, drop = diagnostics.profile_likelihood(fit, ssb, recruits)
    results.add_table("sr.profile", "", range(len(b)), ["b", "log_likelihood"], np.column_stack([b, drop]))
    if replicates:
        refits = diagnostics.bootstrap(fit, ssb, replicates, run.rng("stock-recruit bootstrap"))
        draws = np.array([_parameters(refit) for refit in refits])
        results.add_table("sr.bootstrap", "parameter", range(1, replicates + 1), PARAMETERS, draws)
        results.add_table("sr.interval", "parameter", ["lower", "upper"], PARAMETERS, interval(draws.T))


def _parameters(fit: CurveFit) -> list[float]:
    return [getattr(fit.curve, name) for name in PARAMETERS]
