"""Recording projections by β, and the ABC, for any engine that gives spawning biomass and recruits."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reportgen.advice.control_rule import ControlRule
from reportgen.advice.projection import Paths
from reportgen.advice.recruitment_noise import recruitment_factors
from reportgen.advice.verdicts import compare
from reportgen.arrays import Floats
from reportgen.engines.recruitment import Relationship
from reportgen.engines.reference_points import Fishery
from reportgen.engines.run import Run
from reportgen.engines.scenarios import CURRENT_F, ScenarioSet, beta_label, recommend_beta, record_control_rule
from reportgen.results import Results
from reportgen.stock.schema.advice import Projection

YEARS_TO_GOAL = 10


@dataclass(frozen=True)
class Variant:
    """One set of scenarios: a reference F with its own β.

    `project` takes a rule, or None for current F, and gives paths whose `pressure` is a multiplier on the selectivity.
    """

    prefix: str
    f: float
    beta: float
    project: Callable[[ControlRule | None], Paths]


def rules(
    settings: Projection, references: dict[str, float], documents: tuple[str, ...]
) -> dict[str, tuple[float, float]]:
    """F and β, by the prefix of their results. The one that gives the ABC comes first."""
    found = {"projection": (references.get("ftarget", references["fmsy"]), settings.beta)}
    if "ftarget" in references and "assessment" in documents:
        found["projection_msy"] = (references["fmsy"], settings.msy_beta)
    return found


def future_factors(run: Run, settings: Projection, relationship: Relationship, lead: int = 0) -> Floats:
    """Recruitment noise by (year, simulation), leaving out the `lead` years whose recruits are already counted."""
    results, first = run.results, run.results.years["last"] + 1
    horizon = first + settings.years - 1
    goal = settings.goal_year or min(first + YEARS_TO_GOAL, horizon)
    results.years.update(next=first, abc=first + 1, goal=goal, horizon=horizon)
    results.add_value("simulations", "count", run.count(settings.simulations))
    return recruitment_factors(
        relationship.curve,
        (lead + settings.years, run.count(settings.simulations)),
        run.rng("projection"),
        last_residual=relationship.last_residual,
        quiet_years=settings.first_random_year - 1,
        resample=relationship.residuals if settings.noise == "resample" else None,
    )[lead:]


def record_outlook(
    run: Run, settings: Projection, variants: list[Variant], fishery: Fishery, references: dict[str, float]
) -> None:
    for done, variant in enumerate(variants):
        run.progress("Projections", done, len(variants))
        _record_variant(run.results, variant, settings.betas, fishery, references)
    run.progress("Projections", len(variants), len(variants))
    results, year, label = run.results, run.results.years["abc"], beta_label(settings.beta)
    for name, quantity in (("abc", "catch"), ("abc_biomass", "ssb")):
        series = f"projection.rule.{quantity}"
        results.add_value(name, "t", results.series[series][year], results.intervals[series].loc[year])
    ratio = results.tables["projection.f_over_current"][year][label]
    results.add_value("abc_f_over_current", "ratio", ratio)
    results.add_value("abc_spr_percent", "%", fishery.per_recruit.spr_percent(ratio * fishery.current))
    for level in ("limit", "ban"):
        results.verdicts[f"abc_biomass_vs_{level}"] = compare(results.values["abc_biomass"], results.values[level])
    reached = results.tables["projection.above_target"][results.years["goal"]][label] >= settings.goal_percent
    results.verdicts["goal"] = "pass" if reached else "fail"
    recommend_beta(results, settings)


def _record_variant(
    results: Results, variant: Variant, betas: tuple[float, ...], fishery: Fishery, references: dict[str, float]
) -> None:
    limit, ban = results.values["limit"], results.values["ban"]
    years = range(results.years["next"], results.years["horizon"] + 1)
    scenarios: dict[str, ControlRule | None] = {
        beta_label(beta): ControlRule(beta, limit, ban) for beta in sorted({*betas, variant.beta}, reverse=True)
    }
    recorded, pressure = ScenarioSet(results, variant.prefix, years, "ssb"), {}
    for label, rule in (scenarios | {CURRENT_F: None}).items():
        paths = variant.project(rule)
        judged = paths.pressure / references["fmsy"] if variant.prefix == "projection" else None
        recorded.add(label, paths.ssb, paths.catch, judged)
        pressure[label] = [paths.pressure[1].mean() / fishery.current if rule else 1.0]
        if label in (beta_label(variant.beta), CURRENT_F):
            fan = {name: getattr(paths, name) for name in ("recruitment", "biomass", "ssb", "catch")}
            fan["exploitation_rate"] = 100 * paths.catch / np.maximum(paths.biomass, 1e-300)
            fan |= {f"f_over_{name}": paths.pressure / f for name, f in references.items()}
            recorded.add_fan("rule" if rule else CURRENT_F, fan)
    recorded.finish()
    results.add_value(f"{variant.prefix}.beta", "beta", variant.beta)
    results.add_table(f"{variant.prefix}.f_over_current", "ratio", pressure, [years[1]], [*pressure.values()])
    if variant.prefix.endswith("_wild"):
        return  # its rule is that of the variant with hatchery fish

    def catch(ssb: Floats, share: Floats) -> Floats:
        spr, _, ypr = fishery.per_recruit.at(share * variant.f)
        return ssb * ypr / spr

    target = results.values["biomass_msy" if "msy" in variant.prefix else "target"]
    record_control_rule(results, variant.prefix, ControlRule(variant.beta, limit, ban), 1.5 * max(target, limit), catch)
