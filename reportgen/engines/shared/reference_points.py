"""Recording reference points, estimated or adopted, for any engine that gives spawning biomass and recruits."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from reportgen.advice.equilibrium import Equilibrium, State
from reportgen.advice.per_recruit import Curves
from reportgen.advice.recruitment_noise import recruitment_factors
from reportgen.advice.stock_recruit import Curve
from reportgen.advice.verdicts import compare
from reportgen.engines.shared.recruitment import Relationship
from reportgen.engines.shared.run import Run
from reportgen.errors import FitError
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message
from reportgen.stock.schema.advice import AdoptedPoints, AdvisedDefinition, ReferencePoints

BENCHMARK_SPR = 30.0
# A yield within 1.5% of its peak spans a factor of 1.28 in biomass on Schaefer's curve. A wider top is called flat.
FLAT_PERCENT = 1.5
FLAT_SPAN = 1.4


@dataclass(frozen=True)
class Fishery:
    """An engine's stock under one selectivity. F is a multiplier on that, and `current` is today's."""

    equilibrium: Callable[[Curve, Floats], Equilibrium]  # from a curve and recruitment factors
    per_recruit: Curves
    current: float
    generation_time: float
    classes: Sequence[str]  # of the catch
    target_classes: slice | None = None


def record_reference_points(
    run: Run, definition: AdvisedDefinition, fishery: Fishery, relationship: Relationship
) -> dict[str, float]:
    """Records MSY and the target, limit and ban levels, from simulated equilibria or as adopted.

    It returns the multipliers on the selectivity, under "fmsy" and, where the target is another, "ftarget".
    """
    results = run.results
    settings = definition.reference_points or ReferencePoints()
    run.progress(Message("Reference points"), 0, 1)
    years = int(np.ceil(settings.generations * max(fishery.generation_time, 1)))
    simulations = run.count(settings.simulations)
    resample = definition.projection and definition.projection.noise != "lognormal"

    def equilibrium_under(curve: Curve, residuals: Floats) -> Equilibrium:
        pool = residuals if resample else None
        factors = recruitment_factors(curve, (years, simulations), run.rng("equilibrium"), resample=pool)
        return fishery.equilibrium(curve, factors)

    equilibrium = equilibrium_under(relationship.curve, relationship.residuals)
    lowest_ssb = float(results.series["ssb"].min())
    points, multipliers = run.kept(_estimate, equilibrium, fishery, settings, lowest_ssb)
    _record_flatness(run, equilibrium, fishery, settings, multipliers)
    if "reference-points" in run.documents and relationship.candidates:
        by_shape = {}
        for name, fit in relationship.candidates.items():
            with suppress(FitError):
                if fit.curve == relationship.curve:
                    its_equilibrium = equilibrium
                    its_points = points
                    its_multipliers = multipliers
                else:
                    its_equilibrium = equilibrium_under(fit.curve, fit.residuals)
                    its_points, its_multipliers = run.kept(_estimate, its_equilibrium, fishery, settings, lowest_ssb)
                unfished_ssb = run.kept(_yield_curve, its_equilibrium).ssb[0]
                by_shape[name] = [*its_points.values(), unfished_ssb, its_multipliers["fmsy"] / fishery.current]
        results.add_table("sr.sensitivity", "", by_shape, [*points, "unfished", "fmsy"], [*by_shape.values()])
    if settings.adopted:
        _record_recomputed(run, points, multipliers)
        points, multipliers = run.kept(_adopt, equilibrium, fishery.per_recruit, settings.adopted)
        _record_recomputed_percents(run, points | {"fmsy": multipliers["fmsy"]})
    if points["ban"] >= points["limit"]:
        raise FitError(Message("The ban level is not below the limit. Lower reference_points.ban_msy_fraction."))
    if points["limit"] > points["target"]:
        results.verdicts["limit_vs_target"] = "above"
        run.warn(Message("The limit reference point is above the target. Review [reference_points]."))
    for name, value in points.items():
        results.add_value(name, "t", value)
    for name, multiplier in multipliers.items():
        _, biomass, catch = equilibrium.per_recruit.at(np.array([multiplier]))
        results.add_value(name, "per year", multiplier)
        results.add_value(f"{name}.exploitation_rate", "%", 100 * catch[0] / biomass[0])
        results.add_value(f"{name}.spr_percent", "%", fishery.per_recruit.spr_percent(multiplier))
    results.add_value("target_catch_percent", "%", 100 * points["target_catch"] / points["msy"])
    results.add_value("equilibrium_years", "count", years)
    results.add_value("equilibrium_simulations", "count", simulations)
    _record_levels(run, equilibrium, fishery, multipliers.get("ftarget", multipliers["fmsy"]))
    run.progress(Message("Reference points"), 1, 1)
    return multipliers


def _yield_curve(equilibrium: Equilibrium) -> State:
    """Simulates the states from no fishing to collapse. It is a function, so that the cache can keep it as a stage."""
    return equilibrium.yield_curve


def _record_recomputed(run: Run, points: dict[str, float], multipliers: dict[str, float]) -> None:
    """Records this year's own estimates, which the report shows beside the adopted reference points."""
    for name, value in points.items():
        run.results.add_value(f"recomputed.{name}", "t", value)
    for name, value in multipliers.items():
        run.results.add_value(f"recomputed.{name}", "per year", value)


def _record_recomputed_percents(run: Run, adopted: dict[str, float]) -> None:
    """Records this year's own estimates as percentages of the adopted values that are not zero."""
    for name, value in adopted.items():
        if value:
            percent = 100 * run.results.values[f"recomputed.{name}"] / value
            run.results.add_value(f"recomputed.percent.{name}", "%", percent)


def _record_flatness(
    run: Run, equilibrium: Equilibrium, fishery: Fishery, settings: ReferencePoints, multipliers: dict[str, float]
) -> None:
    """Records the range of spawning biomass over which the yield is near its peak, and whether it is narrow.

    The yield is that of the target ages if their peak is the target, and else the whole yield.
    """
    of_ages = settings.target == "catch_of_ages"
    classes = slice(None)
    if of_ages and fishery.target_classes:
        classes = fishery.target_classes
    best = multipliers["ftarget" if of_ages else "fmsy"]
    lower, upper = run.kept(Equilibrium.flat_top, equilibrium, best, FLAT_PERCENT / 100, classes)
    run.results.add_value("yield_peak.lower", "t", lower)
    run.results.add_value("yield_peak.upper", "t", upper)
    run.results.add_value("yield_peak.percent", "parameter", FLAT_PERCENT)
    run.results.verdicts["yield_peak.sharp"] = "fail" if upper > FLAT_SPAN * lower else "pass"


def _record_levels(run: Run, equilibrium: Equilibrium, fishery: Fishery, target_f: float) -> None:
    """Records the yield curve, and the catch, %SPR and F at equilibrium at the target, limit and ban levels."""
    results = run.results
    values = results.values
    curve = run.kept(_yield_curve, equilibrium)
    table = np.column_stack([curve.ssb, curve.catch_by_class])
    results.add_table("yield_curve", "t", range(len(table)), ["ssb", *fishery.classes], table)
    results.add_value("unfished", "t", curve.ssb[0])
    # Interpolation needs the rows in order of rising spawning biomass.
    last_living = np.flatnonzero(curve.ssb > 0)[-1]
    rising = np.arange(curve.ssb.argmax(), last_living + 1)[::-1]
    for level in ("target", "limit", "ban"):
        results.add_value(f"{level}_over_biomass_msy", "ratio", values[level] / values["biomass_msy"])
        if not values[level]:
            continue
        f = target_f
        catch = values["target_catch"]
        if level != "target":  # below the curve's last living point, catch falls in proportion to the stock
            f = float(np.interp(values[level], curve.ssb[rising], curve.multiplier[rising]))
            catch = float(np.interp(values[level], [0, *curve.ssb[rising]], [0, *curve.catch[rising]]))
        results.add_value(f"{level}.over_latest", "", values[level] / results.latest("ssb"))
        results.add_value(f"{level}.over_k", "", values[level] / curve.ssb[0])
        results.add_value(f"{level}.catch", "t", catch)
        results.add_value(f"{level}.spr_percent", "%", fishery.per_recruit.spr_percent(f))
        results.add_value(f"{level}.f_over_latest", "", f / fishery.current)


def _estimate(
    equilibrium: Equilibrium, fishery: Fishery, settings: ReferencePoints, lowest_ssb: float
) -> tuple[dict[str, float], dict[str, float]]:
    """Gives the reference points in tonnes, and the multipliers on the selectivity at MSY and at the target."""
    multipliers = {"fmsy": equilibrium.maximum_catch()}
    if settings.target != "msy":
        multipliers["ftarget"] = _target_multiplier(equilibrium, fishery, settings)
    state = equilibrium.at(np.array([*multipliers.values()]))
    if state.ssb[-1] == 0 and not settings.adopted:
        raise FitError(
            Message('The stock collapses at the F of target "{target}". Choose another target.', target=settings.target)
        )

    def ssb_yielding(fraction: float) -> float:
        """Gives the spawning biomass, below that at MSY, at which the equilibrium catch is that fraction of MSY."""
        if not fraction:
            return 0.0
        return equilibrium.overfished_ssb(multipliers["fmsy"], fraction * state.catch[0])

    points = {
        "msy": state.catch[0],
        "biomass_msy": state.ssb[0],
        "target": state.ssb[-1],
        "target_catch": state.catch[-1],
        "limit": lowest_ssb if settings.limit == "lowest" else ssb_yielding(settings.limit_msy_fraction),
        "ban": ssb_yielding(settings.ban_msy_fraction),
    }
    return points, multipliers


def _target_multiplier(equilibrium: Equilibrium, fishery: Fishery, settings: ReferencePoints) -> float:
    """Gives the multiplier on the selectivity for a target other than MSY."""
    if settings.target == "catch_of_ages":
        return equilibrium.maximum_catch(fishery.target_classes or slice(None))
    if settings.target == "spr":
        return _at_spr(fishery.per_recruit, settings.target_spr_percent)
    multiplier = fishery.per_recruit.f01() if settings.target == "f0.1" else fishery.per_recruit.fmax()
    if np.isnan(multiplier):
        raise FitError(
            Message(
                'YPR keeps rising with F, so "{target}" does not exist. Choose another target.', target=settings.target
            )
        )
    return multiplier


def _at_spr(per_recruit: Curves, percent: float) -> float:
    """Gives the multiplier on the selectivity that leaves that %SPR."""
    multiplier = per_recruit.leaving(percent)
    if np.isnan(multiplier):
        raise FitError(
            Message(
                "No F at this selectivity leaves as little as {percent:g} %SPR. Choose a higher one.", percent=percent
            )
        )
    return multiplier


def _adopt(
    equilibrium: Equilibrium, per_recruit: Curves, adopted: AdoptedPoints
) -> tuple[dict[str, float], dict[str, float]]:
    """Gives the adopted reference points in tonnes, and their multipliers on the selectivity.

    Each F is as stated, or else the one with the stated %SPR, or else the one that holds the stated biomass.
    """

    def multiplier(spr_percent: float | None, ssb: float) -> float:
        return _at_spr(per_recruit, spr_percent) if spr_percent else equilibrium.holding(ssb)

    multipliers = {"fmsy": adopted.reference_f or multiplier(adopted.fmsy_spr_percent, adopted.sb_msy)}
    target_catch = adopted.msy
    if adopted.target:
        multipliers["ftarget"] = multiplier(adopted.target_spr_percent, adopted.target)
        target_catch = adopted.target_catch or equilibrium.at(multipliers["ftarget"]).catch[0]
    points = {
        "msy": adopted.msy,
        "biomass_msy": adopted.sb_msy,
        "target": adopted.target or adopted.sb_msy,
        "target_catch": target_catch,
        "limit": adopted.limit,
        "ban": adopted.ban,
    }
    return points, multipliers


def _benchmarks(curves: Curves) -> dict[str, float]:
    """Gives the multipliers on the selectivity for F30%SPR, F0.1 and Fmax. One that does not exist is NaN."""
    return {"f30": curves.leaving(BENCHMARK_SPR), "f0.1": curves.f01(), "fmax": curves.fmax()}


def record_per_recruit(run: Run, fishery: Fishery, references: dict[str, float]) -> None:
    """Records YPR and %SPR against F relative to Fmsy, or else to current F, and compares F with benchmarks."""
    results = run.results
    curves = fishery.per_recruit
    marks = {"current_f": fishery.current, **references}
    marks |= run.kept(_benchmarks, curves)
    marks = {name: multiplier for name, multiplier in marks.items() if np.isfinite(multiplier)}
    results.add_value("current_f", "per year", fishery.current)
    results.add_value("current_f.spr_percent", "%", curves.spr_percent(fishery.current))
    if "ftarget" in references:
        results.add_value("ftarget_over_fmsy", "ratio", references["ftarget"] / references["fmsy"])
    reference_f = marks.get("fmsy", fishery.current)

    def record_table(name: str, rows: Iterable[int | str], multipliers: Floats) -> None:
        spr, _, ypr = curves.at(multipliers)
        table = np.column_stack([multipliers / reference_f, ypr, 100 * spr / curves.unfished])
        results.add_table(name, "", rows, ["relative_f", "ypr", "spr_percent"], table)

    # The curve reaches a little beyond the highest benchmark, unless that lies far out.
    highest = min(max(marks.values()), 4 * max(reference_f, fishery.current))
    grid = np.linspace(0, 1.3 * highest, 81)
    record_table("per_recruit.curve", range(len(grid)), grid)
    record_table("per_recruit.marks", marks, np.array([*marks.values()]))
    for name, multiplier in marks.items():
        if name != "current_f":
            results.verdicts[f"current_f_vs_{name}"] = compare(fishery.current, multiplier)
