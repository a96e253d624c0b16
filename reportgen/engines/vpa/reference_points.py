"""Recording the reference points of an age-structured stock, estimated or adopted."""

import numpy as np

from reportgen.advice import per_recruit
from reportgen.advice.equilibrium import Equilibrium, simulated_years
from reportgen.advice.per_recruit import Biology
from reportgen.advice.recruitment_noise import recruitment_factors
from reportgen.arrays import Floats
from reportgen.engines.recruitment import Relationship
from reportgen.engines.run import Run
from reportgen.engines.vpa.inputs import AgeData
from reportgen.errors import FitError
from reportgen.stock.schema.advice import AdoptedPoints, ReferencePoints


def record_reference_points(
    run: Run, data: AgeData, biology: Biology, selectivity: Floats, relationship: Relationship
) -> dict[str, Floats]:
    """Returns F at age under "fmsy" and, where the target is another, "ftarget"."""
    results, settings = run.results, data.definition.reference_points or ReferencePoints()
    resample = data.definition.projection and data.definition.projection.noise == "resample"
    shape = (simulated_years(biology, settings.generations), run.count(settings.simulations))
    pool = relationship.residuals if resample else None
    factors = recruitment_factors(relationship.curve, shape, run.rng("equilibrium"), resample=pool)
    equilibrium = Equilibrium(biology, relationship.curve, selectivity, factors)
    points, multipliers = _estimate(equilibrium, settings, data, float(results.series["ssb"].min()))
    if settings.adopted:
        for name, value in points.items():
            results.add_value(f"recomputed.{name}", "t", value)
        points, multipliers = _adopt(equilibrium, settings.adopted)
    if points["ban"] >= points["limit"]:
        raise FitError("The ban level is not below the limit. Lower reference_points.ban_msy_fraction.")
    if points["limit"] > points["target"]:
        run.warn("The limit reference point is above the target. Review [reference_points].")
    for name, value in points.items():
        results.add_value(name, "t", value)
    for name, multiplier in multipliers.items():
        f = multiplier * selectivity
        rate = per_recruit.ypr(f, biology) / (per_recruit.survivorship(f, biology) @ biology.weight)
        results.add_value(f"{name}.exploitation_rate", "%", 100 * rate)
    results.add_value("target_over_biomass_msy", "ratio", points["target"] / points["biomass_msy"])
    results.add_value("limit_over_biomass_msy", "ratio", points["limit"] / points["biomass_msy"])
    results.add_value("ban_over_biomass_msy", "ratio", points["ban"] / points["biomass_msy"])
    results.add_value("target_catch_percent", "%", 100 * points["target_catch"] / points["msy"])
    results.add_value("equilibrium_years", "count", shape[0])
    results.add_value("equilibrium_simulations", "count", shape[1])
    curve = equilibrium.yield_curve
    table = np.column_stack([curve.ssb, curve.catch_at_age])
    results.add_table("yield_curve", "t", range(len(table)), ["ssb", *data.age_labels], table)
    return {name: multiplier * selectivity for name, multiplier in multipliers.items()}


def _estimate(
    equilibrium: Equilibrium, settings: ReferencePoints, data: AgeData, lowest_ssb: float
) -> tuple[dict[str, float], dict[str, float]]:
    multipliers = {"fmsy": equilibrium.maximum_catch()}
    if settings.target != "msy":
        multipliers["ftarget"] = _target_multiplier(equilibrium, settings, data)
    state = equilibrium.at(np.array([*multipliers.values()]))
    if state.ssb[-1] == 0 and not settings.adopted:
        raise FitError(f'The stock collapses at the F of target "{settings.target}". Choose another target.')

    def giving(fraction: float) -> float:
        return equilibrium.overfished_ssb(multipliers["fmsy"], fraction * state.catch[0]) if fraction else 0.0

    points = {
        "msy": state.catch[0],
        "biomass_msy": state.ssb[0],
        "target": state.ssb[-1],
        "target_catch": state.catch[-1],
        "limit": lowest_ssb if settings.limit == "lowest" else giving(settings.limit_msy_fraction),
        "ban": giving(settings.ban_msy_fraction),
    }
    return points, multipliers


def _target_multiplier(equilibrium: Equilibrium, settings: ReferencePoints, data: AgeData) -> float:
    if settings.target == "catch_of_ages":
        return equilibrium.maximum_catch(slice(*data.positions(settings.target_ages)))
    if settings.target == "spr":
        return _at_spr(equilibrium, settings.target_spr_percent)
    find = per_recruit.f01 if settings.target == "f0.1" else per_recruit.fmax
    multiplier = find(equilibrium.selectivity, equilibrium.biology)
    if np.isnan(multiplier):
        raise FitError(f'YPR keeps rising with F, so "{settings.target}" does not exist. Choose another target.')
    return multiplier


def _at_spr(equilibrium: Equilibrium, percent: float) -> float:
    multiplier = per_recruit.scale_to_spr(equilibrium.selectivity, equilibrium.biology, percent)
    if np.isnan(multiplier):
        raise FitError(f"No F at this selectivity leaves as little as {percent:g} %SPR. Choose a higher one.")
    return multiplier


def _adopt(equilibrium: Equilibrium, adopted: AdoptedPoints) -> tuple[dict[str, float], dict[str, float]]:
    """Each F is the one with the stated %SPR, or else the one that holds the stated biomass."""
    stated = {"fmsy": (adopted.fmsy_spr_percent, adopted.sb_msy)}
    if adopted.target:
        stated["ftarget"] = (adopted.target_spr_percent, adopted.target)
    multipliers = {
        name: _at_spr(equilibrium, percent) if percent else equilibrium.holding(ssb)
        for name, (percent, ssb) in stated.items()
    }
    target_catch = adopted.msy
    if adopted.target:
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
