"""Recording the projections of an age-structured stock, and the ABC."""

from dataclasses import dataclass

import numpy as np

from reportgen.advice import per_recruit
from reportgen.advice.control_rule import ControlRule
from reportgen.advice.per_recruit import Biology
from reportgen.advice.projection import Outlook, Paths, Scenario, project
from reportgen.advice.recruitment_noise import recruitment_factors
from reportgen.advice.verdicts import compare
from reportgen.arrays import Floats
from reportgen.engines.recruitment import Relationship
from reportgen.engines.run import Run
from reportgen.engines.scenarios import CURRENT_F, ScenarioSet, beta_label, record_control_rule
from reportgen.engines.vpa.inputs import AgeData
from reportgen.models.vpa.tuning import VpaFit
from reportgen.results import Results
from reportgen.stock.schema.advice import Projection

YEARS_TO_GOAL = 10


@dataclass(frozen=True)
class Variant:
    """One set of scenarios: a reference F with its own β, and a number of hatchery recruits."""

    prefix: str
    f: Floats
    beta: float
    hatchery: float


def record_projections(
    run: Run,
    data: AgeData,
    fit: VpaFit,
    biology: Biology,
    relationship: Relationship,
    current_f: Floats,
    references: dict[str, Floats],
) -> None:
    results, settings = run.results, data.definition.projection or Projection()
    years = range(data.years[-1] + 1, data.years[-1] + 1 + settings.years)
    goal = settings.goal_year or min(years[0] + YEARS_TO_GOAL, years[-1])
    results.years.update(next=years[0], abc=years[1], goal=goal, horizon=years[-1])
    factors = recruitment_factors(
        relationship.curve,
        (len(years), run.count(settings.simulations)),
        run.rng("projection"),
        last_residual=relationship.last_residual,
        quiet_years=settings.first_random_year - 1,
        resample=relationship.residuals if settings.noise == "resample" else None,
    )
    results.add_value("simulations", "count", factors.shape[1])
    survivors = fit.numbers[-1] * np.exp(-fit.f[-1] - fit.cohorts.m[-1])
    outlook = Outlook(survivors, fit.ssb, biology, relationship.curve, current_f, factors)
    variants = _variants(results, settings, references)
    for done, variant in enumerate(variants):
        run.progress("Projections", done, len(variants))
        _record_variant(results, outlook, variant, settings.betas, years)
    run.progress("Projections", len(variants), len(variants))
    _record_advice(results, outlook, variants[0], settings)


def _variants(results: Results, settings: Projection, references: dict[str, Floats]) -> list[Variant]:
    """The one that gives the ABC comes first."""
    rules = {"projection": (references.get("ftarget", references["fmsy"]), settings.beta)}
    if "ftarget" in references:
        rules["projection_msy"] = (references["fmsy"], settings.msy_beta)
    stocking = {"": 0.0}
    if "hatchery_recruitment" in results and settings.hatchery_years:
        recent = results.series["hatchery_recruitment"].iloc[-settings.hatchery_years :]
        results.years["hatchery"] = int(recent.index[0])
        results.add_value("future_hatchery_recruitment", "thousand", recent.mean())
        stocking = {"": float(recent.mean()), "_wild": 0.0}
    return [Variant(name + suffix, *rule, added) for name, rule in rules.items() for suffix, added in stocking.items()]


def _record_variant(
    results: Results, outlook: Outlook, variant: Variant, betas: tuple[float, ...], years: range
) -> None:
    limit, ban, biology = results.values["limit"], results.values["ban"], outlook.biology
    scenarios = {
        beta_label(beta): Scenario(variant.f, ControlRule(beta, limit, ban), variant.hatchery)
        for beta in sorted({*betas, variant.beta}, reverse=True)
    }
    scenarios[CURRENT_F] = Scenario(outlook.current_f, None, variant.hatchery)
    recorded = ScenarioSet(results, variant.prefix, years, "ssb")
    pressure = []
    for label, scenario in scenarios.items():
        paths = project(outlook, scenario)
        judged = (
            paths.pressure * _ratio(results, outlook, scenario.f, "fmsy") if variant.prefix == "projection" else None
        )
        recorded.add(label, paths.ssb, paths.catch, judged)
        pressure.append(float(paths.pressure[1].mean()) * _ratio(results, outlook, scenario.f, "current_f"))
        if label in (beta_label(variant.beta), CURRENT_F):
            recorded.add_fan("rule" if scenario.rule else CURRENT_F, _fan(results, outlook, scenario, paths))
    recorded.finish()
    results.add_value(f"{variant.prefix}.beta", "beta", variant.beta)
    results.add_table(f"{variant.prefix}.f_over_current", "ratio", scenarios, [years[1]], np.array(pressure)[:, None])
    if variant.prefix.endswith("_wild"):
        return  # its rule is that of the variant with hatchery fish

    def catch(ssb: Floats, multiplier: Floats) -> Floats:
        f = np.outer(multiplier, variant.f)
        return ssb * per_recruit.ypr(f, biology) / per_recruit.spr(f, biology)

    target = results.values["biomass_msy" if "msy" in variant.prefix else "target"]
    record_control_rule(results, variant.prefix, ControlRule(variant.beta, limit, ban), 1.5 * max(target, limit), catch)


def _ratio(results: Results, outlook: Outlook, f: Floats, reference: str) -> float:
    return per_recruit.f_ratio(f, outlook.biology, results.values[f"{reference}.spr_percent"])


def _fan(results: Results, outlook: Outlook, scenario: Scenario, paths: Paths) -> dict[str, Floats]:
    fan = {name: getattr(paths, name) for name in ("recruitment", "biomass", "ssb", "catch")}
    fan["exploitation_rate"] = 100 * paths.catch / np.maximum(paths.biomass, 1e-300)
    for reference in ("fmsy", "ftarget"):
        if f"{reference}.spr_percent" in results:
            ratios = np.full((len(paths.pressure), 1), _ratio(results, outlook, scenario.f, reference))
            ratios[0] = results.values[f"current_f_over_{reference}"]
            fan[f"f_over_{reference}"] = ratios * paths.pressure
    return fan


def _record_advice(results: Results, outlook: Outlook, variant: Variant, settings: Projection) -> None:
    year, goal, label = results.years["abc"], results.years["goal"], beta_label(variant.beta)
    for name, quantity in (("abc", "catch"), ("abc_biomass", "ssb")):
        series = f"projection.rule.{quantity}"
        results.add_value(name, "t", results.series[series][year], results.intervals[series].loc[year])
    results.add_value("abc_f_over_current", "ratio", results.tables["projection.f_over_current"][year][label])
    multiplier = results.values["abc_f_over_current"] / _ratio(results, outlook, variant.f, "current_f")
    results.add_value("abc_spr_percent", "%", per_recruit.spr_percent(multiplier * variant.f, outlook.biology))
    for level in ("limit", "ban"):
        results.verdicts[f"abc_biomass_vs_{level}"] = compare(results.values["abc_biomass"], results.values[level])
    reached = results.tables["projection.above_target"][goal][label] >= settings.goal_percent
    results.verdicts["goal"] = "pass" if reached else "fail"
