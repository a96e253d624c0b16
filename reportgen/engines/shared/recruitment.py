"""Recording the stock-recruit relationship, for any engine that gives spawning biomass and recruits."""

from dataclasses import dataclass, replace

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
)
from reportgen.advice.stock_recruit_diagnostics import Refits
from reportgen.engines.shared.candidate_curves import record_refits
from reportgen.engines.shared.curves import PARAMETERS, parameters, record_curve, record_robustness
from reportgen.engines.shared.diagnostics import record_residuals
from reportgen.engines.shared.regimes import record_regimes
from reportgen.engines.shared.run import Run
from reportgen.errors import FitError
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message
from reportgen.stock.schema.recruitment import Recruitment


@dataclass(frozen=True)
class Relationship:
    """The curve that advice uses, with its residuals in the fitted years and in the last year."""

    curve: Curve
    residuals: Floats
    last_residual: float | Floats  # or one for each simulation
    candidates: dict[str, CurveFit]  # each shape that the method in use can estimate
    mixed: tuple[tuple[float, "Relationship"], ...] = ()  # the curves that share a projection, with their shares


def record_recruitment(
    run: Run, settings: Recruitment, recruits: pd.Series, lag: int, unfished_spr: float, own: Curve | None = None
) -> Relationship:
    """Fits and records the stock-recruit curve and its diagnostics, and returns the one that advice uses.

    `recruits` are wild ones, by the year in which they recruit, which is `lag` years after they were spawned. `own` is
    a curve that a model has estimated.
    """
    results = run.results
    if str(settings.curve) == "model":
        settings = settings.model_copy(update={"curve": "hockey_stick"})
    parents = results.series["ssb"].rename(lambda year: year + lag)
    pairs = pd.DataFrame({"ssb": parents, "recruits": recruits}).dropna()
    pairs = pairs[(pairs > 0).all(axis=1)]
    fitted = _pairs_to_fit(settings, pairs)
    results.add_value("recruit_age", "age", lag)
    results.add_series("sr.parents", "t", pairs.index, pairs.ssb)
    results.add_series("sr.recruits", "thousand", pairs.index, pairs.recruits)
    results.years.update(sr_first=int(fitted.index[0]), sr_last=int(fitted.index[-1]))
    fit, candidates = _choose(run, settings, fitted)
    if settings.regimes:
        return _in_regimes(run, settings, fit.candidate, pairs, fitted, unfished_spr)
    curve = own or _adopted_or(run, settings, fit.curve)
    refits: dict[str, Refits] = {}
    if own:
        results.verdicts["sr.shape"] = own.shape
        results.add_value("sr.mean_over_median", "ratio", np.exp(own.variance / 2))
    elif not settings.adopted:
        refits[curve.shape] = _refit(run, settings, fit, fitted)
        _record_robustness(run, refits[curve.shape], fitted)
    _record_curve(run, curve, float(pairs.ssb.max()), unfished_spr)

    def relationship(curve: Curve) -> Relationship:
        residuals = _deviations(pairs, curve)
        return Relationship(curve, residuals[fitted.index].to_numpy(), float(residuals.iloc[-1]), candidates)

    used = relationship(curve)
    results.add_series("sr.deviation", "", pairs.index, _deviations(pairs, curve))
    _record_residuals(run, "sr", fitted, innovations(used.residuals, curve.rho))
    if curve.rho:
        _record_residuals(run, "sr.raw", fitted, used.residuals)
    ssb = results.tables["sr.curve"].ssb.to_numpy()
    recruits_by_shape = np.transpose([candidate.curve(ssb) for candidate in candidates.values()])
    results.add_table("sr.curves", "thousand", range(len(ssb)), candidates, recruits_by_shape)
    if _shows_candidates(run):
        for shape, candidate in candidates.items():
            its_refits = refits.get(shape) or _refit(run, settings, candidate, fitted)
            _record_candidate(run, candidate, its_refits, fitted)
    curves = {shape: candidate.curve for shape, candidate in candidates.items()}
    curves[curve.shape] = curve
    mixed = []
    for shape, weight in settings.mix.items():
        if shape not in curves:
            raise FitError(
                Message(
                    "The {shape} curve cannot be estimated from these data. Remove it from recruitment.mix.",
                    shape=shape,
                )
            )
        share = weight / sum(settings.mix.values())
        results.add_value(f"sr.share.{shape}", "%", 100 * share)
        mixed.append((share, relationship(curves[shape])))
    return replace(used, mixed=tuple(mixed))


def _pairs_to_fit(settings: Recruitment, pairs: pd.DataFrame) -> pd.DataFrame:
    """Gives the pairs of spawning biomass and recruits in the chosen years, without those that are left out."""
    for year in settings.leave_out:
        if year not in pairs.index:
            raise FitError(
                Message(
                    "recruitment.leave_out has {unknown}, which is not a year of recruits. Remove it.", unknown=year
                )
            )
    fitted = pairs.loc[slice(*settings.years)] if settings.years else pairs
    fitted = fitted.drop(list(settings.leave_out), errors="ignore")
    if len(fitted) < MIN_PAIRS:
        raise FitError(
            Message(
                "A stock-recruit curve needs {min_pairs} years of recruits, and there are {count}.",
                min_pairs=MIN_PAIRS,
                count=len(fitted),
            )
        )
    return fitted


def _in_regimes(
    run: Run,
    settings: Recruitment,
    candidate: Candidate,
    pairs: pd.DataFrame,
    fitted: pd.DataFrame,
    unfished_spr: float,
) -> Relationship:
    """Fits and records a curve for each regime, and returns the relationship of the regime in use."""
    regimes = record_regimes(run, settings, candidate, pairs, fitted)
    curve = _adopted_or(run, settings, regimes.curve)
    _record_curve(run, curve, float(pairs.ssb.max()), unfished_spr)
    _record_residuals(run, "sr", fitted, regimes.standardised)
    residuals = _deviations(pairs, curve)
    return Relationship(curve, residuals[regimes.years].to_numpy(), float(residuals.iloc[-1]), {})


def _deviations(pairs: pd.DataFrame, curve: Curve) -> pd.Series:
    """Gives log(R / R(SSB)) by year, where R(SSB) is the curve."""
    return (pairs.recruits / curve(pairs.ssb.to_numpy())).apply(np.log)


def _adopted_or(run: Run, settings: Recruitment, fitted: Curve) -> Curve:
    """Gives the adopted curve if there is one, and then records the fitted one for comparison."""
    if not settings.adopted:
        return fitted
    for name in PARAMETERS:
        run.results.add_value(f"sr.refitted.{name}", "parameter", getattr(fitted, name))
    return Curve(fitted.shape, **settings.adopted.model_dump(exclude={"source"}))


def _record_residuals(run: Run, prefix: str, fitted: pd.DataFrame, residuals: Floats) -> None:
    """Records the residuals over an unbroken span of years, with NaN in those left out."""
    years = range(fitted.index[0], fitted.index[-1] + 1)
    record_residuals(run, prefix, years, np.asarray(pd.Series(residuals, fitted.index).reindex(years), float))


def _choose(run: Run, settings: Recruitment, pairs: pd.DataFrame) -> tuple[CurveFit, dict[str, CurveFit]]:
    """Records all candidate curves by AICc. Returns the chosen fit, and each estimable shape by the same method."""
    ssb = pairs.ssb.to_numpy()
    recruits = pairs.recruits.to_numpy()
    ranked = run.kept(diagnostics.rank_candidates, ssb, recruits, settings.autocorrelation)
    columns = [*PARAMETERS, "aicc", "delta_aicc"]
    rows = {}
    for fit in ranked:
        label = f"{fit.candidate.shape}.{fit.candidate.method}"
        if fit.estimable:
            rows[label] = [*parameters(fit.curve), fit.aicc, fit.aicc - ranked[0].aicc]
        else:
            rows[label] = [np.nan] * len(columns)
    run.results.add_table("sr.candidates", "", rows, columns, list(rows.values()))
    if settings.curve == "best":
        fit = next(fit for fit in ranked if fit.candidate.method == settings.method)
    else:
        chosen = Candidate(settings.curve, settings.method, settings.autocorrelation)
        fit = run.kept(fit_curve, chosen, ssb, recruits)
    if not (fit.estimable or settings.adopted or settings.regimes):
        raise FitError(
            Message(
                "The {curve} curve cannot be estimated from these data: b cannot be told from 0 or infinity. "
                'Set recruitment.curve to "hockey_stick" or "best".',
                curve=settings.curve,
            )
        )
    run.results.verdicts["sr.shape"] = fit.candidate.shape
    comparable = [other for other in ranked if other.estimable and other.candidate.method == settings.method]
    return fit, {other.candidate.shape: other for other in comparable}


def _record_curve(run: Run, curve: Curve, highest_ssb: float, unfished_spr: float) -> None:
    """Records the curve's parameters, its steepness, the unfished recruitment R0, and the line to draw."""
    results = run.results
    for name in PARAMETERS:
        results.add_value(f"sr.{name}", "parameter", getattr(curve, name))
    results.add_value("sr.steepness", "", curve.steepness(unfished_spr))
    results.add_value("sr.r0", "thousand", curve(curve.equilibrium_ssb(np.array(unfished_spr))))
    kink = curve.b if curve.shape.endswith("hockey_stick") else 0
    record_curve(run, "sr.curve", curve, 1.25 * max(highest_ssb, kink))


def _shows_candidates(run: Run) -> bool:
    """Says whether a document of this run shows the checks of each candidate, which take about a second.

    They belong in the reference-points document, and in the assessment of a stock that has none.
    """
    if "reference-points" in run.documents:
        return True
    return "assessment" in run.documents and "reference-points" not in run.stock.definition.report.documents


def _refit(run: Run, settings: Recruitment, fit: CurveFit, pairs: pd.DataFrame) -> Refits:
    """Refits a curve for its diagnostics. Each shape starts the random stream anew, and so resamples the same years."""
    rng = run.rng("stock-recruit bootstrap")
    replicates = run.count(settings.bootstrap)
    return run.kept(diagnostics.refit, fit, pairs.ssb.to_numpy(), pairs.recruits.to_numpy(), replicates, rng)


def _record_robustness(run: Run, refits: Refits, pairs: pd.DataFrame) -> None:
    """Records the jackknife, the likelihood profile and the bootstrap of the curve in use."""
    left_out = [refit.curve for refit in refits.left_out]
    resampled = [refit.curve for refit in refits.resampled]
    record_robustness(run, pairs.index, left_out, refits.profile, resampled)


def _record_candidate(run: Run, fit: CurveFit, refits: Refits, pairs: pd.DataFrame) -> None:
    """Records one candidate's residuals with their tests, and its refits."""
    prefix = f"sr.candidate.{fit.curve.shape}"
    _record_residuals(run, prefix, pairs, innovations(fit.residuals, fit.curve.rho))
    if fit.curve.rho:
        _record_residuals(run, f"{prefix}.raw", pairs, fit.residuals)
    record_refits(run, prefix, fit, refits, pairs)
