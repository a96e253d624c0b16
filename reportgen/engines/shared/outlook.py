"""Recording projections by β, and the ABC, for any engine that gives spawning biomass and recruits."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from reportgen.advice.control_rule import ControlRule
from reportgen.advice.management import Plan
from reportgen.advice.paths import Paths
from reportgen.advice.recruitment_noise import recruitment_factors
from reportgen.advice.stock_recruit import Mixture
from reportgen.advice.verdicts import compare
from reportgen.engines.shared.plans import plan_of, record_named_scenarios
from reportgen.engines.shared.recruitment import Relationship
from reportgen.engines.shared.reference_points import Fishery
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.scenarios import (
    CURRENT_F,
    ScenarioSet,
    beta_label,
    interval,
    recommend_beta,
    record_control_rule,
)
from reportgen.numerics.arrays import Floats
from reportgen.results import Results
from reportgen.runtime.messages import Message
from reportgen.stock.schema.projection import Projection

YEARS_TO_GOAL = 10
NEGLIGIBLE = 1e-4  # a shortfall that no printed catch shows
AT_AGE_UNITS = {"f": "per year", "numbers": "thousand", "biomass": "t", "catch": "thousand", "catch_weight": "t"}


@dataclass(frozen=True)
class Variant:
    """One set of scenarios: a reference F with its own β.

    `project` gives paths whose `pressure` is a multiplier on the selectivity, and if asked for, means by age.
    """

    prefix: str
    f: float
    beta: float
    project: Callable[[Plan, bool], Paths]


def rules(
    settings: Projection, references: dict[str, float], documents: tuple[str, ...]
) -> dict[str, tuple[float, float]]:
    """F and β, by the prefix of their results. The one that gives the ABC comes first."""
    found = {"projection": (references.get("ftarget", references["fmsy"]), settings.beta)}
    if "ftarget" in references and "assessment" in documents:
        found["projection_msy"] = (references["fmsy"], settings.msy_beta)
    return found


def future_recruitment(
    run: Run, settings: Projection, relationship: Relationship, lead: int = 0
) -> tuple[Callable[[Floats], Floats], Floats]:
    """The curve, and its noise by (year, simulation) without the `lead` years whose recruits are already counted."""
    results, first, count = run.results, run.results.years["last"] + 1, run.count(settings.simulations)
    horizon = first + settings.years - 1
    goal = settings.goal_year or min(first + YEARS_TO_GOAL, horizon)
    results.years.update(next=first, abc=first + 1, goal=goal, horizon=horizon)
    results.add_value("simulations", "count", count)
    if settings.recruits:
        given = settings.recruits.thousands
        results.add_series("projection.given_recruits", "thousand", given, [*given.values()])
    shares, parts = zip(*(relationship.mixed or [(1.0, relationship)]), strict=True)
    ranges = [slice(*ends) for ends in pairwise([0, *np.round(count * np.cumsum(shares)).astype(int)])]
    rng = run.rng("projection")
    factors = [
        recruitment_factors(
            part.curve,
            (lead + settings.years, simulations.stop - simulations.start),
            rng,
            last_residual=part.last_residual,
            quiet_years=settings.first_random_year - 1,
            resample=None if settings.noise == "lognormal" else part.residuals,
            block_years=settings.block_years if settings.noise == "backward" else 0,
        )[lead:]
        for part, simulations in zip(parts, ranges, strict=True)
    ]
    return Mixture(tuple(zip((part.curve for part in parts), ranges, strict=True))), np.hstack(factors)


def record_outlook(
    run: Run, settings: Projection, variants: list[Variant], fishery: Fishery, references: dict[str, float]
) -> None:
    for done, variant in enumerate(variants):
        run.progress(Message("Projections"), done, len(variants))
        _record_variant(run.results, variant, settings, fishery, references)
    run.progress(Message("Projections"), len(variants), len(variants))
    results, year, label = run.results, run.results.years["abc"], beta_label(settings.beta)
    series = "projection.rule.ssb"
    results.add_value("abc_biomass", "t", results.series[series][year], results.intervals[series].loc[year])
    if year not in settings.catch_by_year:
        results.add_value("abc_beta", "beta", settings.beta_by_year.get(year, settings.beta))
    _record_short_catches(run, settings)
    if "last_fished" in results.years and results.years["next"] not in settings.catch_by_year:
        last, following = results.years["last"], results.years["next"]
        run.warn(
            Message(
                "The fishery was closed in {last}, and the projection has it fished again at current F in {following}. "
                "If it stays closed, set catch_by_year = {{ {following} = 0 }} under [projection].",
                last=last,
                following=following,
            )
        )
    record_named_scenarios(results, settings, variants[0].project)
    ratio = results.tables["projection.f_over_current"][year][label]
    results.add_value("abc_f_over_current", "ratio", ratio)
    results.add_value("abc_spr_percent", "%", fishery.per_recruit.spr_percent(ratio * fishery.current))
    for level in ("limit", "ban"):
        results.verdicts[f"abc_biomass_vs_{level}"] = compare(results.values["abc_biomass"], results.values[level])
    reached = results.tables["projection.above_target"][results.years["goal"]][label] >= settings.goal_percent
    results.verdicts["goal"] = "pass" if reached else "fail"
    recommend_beta(results, settings)


def _record_short_catches(run: Run, settings: Projection) -> None:
    """Where the stock cannot yield a catch that is fixed, the mean that is really taken."""
    taken = run.results.series["projection.rule.catch"]
    fixed = sorted(settings.catch_by_year.items())
    if short := {year: catch for year, catch in fixed if taken[year] < (1 - NEGLIGIBLE) * catch}:
        run.results.add_series("projection.taken.catch", "t", short, taken[[*short]])
    for year, catch in short.items():
        run.warn(
            Message(
                "The catch fixed for {year} is {catch:,.0f} t, but the stock yields only {taken:,.0f} t on average. "
                "The report gives what is really taken. Check projection.catch_by_year, which is in tonnes.",
                year=year,
                catch=catch,
                taken=taken[year],
            )
        )


def _record_advice(results: Results, paths: Paths, role: str, fishery: Fishery) -> None:
    """What only the scenario behind the ABC, and current F beside it, have."""
    years = range(results.years["next"], results.years["horizon"] + 1)
    if role == "rule":
        results.add_value("abc", "t", paths.abc.mean(axis=1)[1], interval(paths.abc[1]))
        if paths.capped.any():
            results.add_value("projection.capped_percent", "", 100 * paths.capped.any(axis=0).mean())
    for name, table in paths.at_age.items():
        results.add_table(f"projection.{role}.at_age.{name}", AT_AGE_UNITS[name], years, fishery.classes, table)


def _record_variant(
    results: Results, variant: Variant, settings: Projection, fishery: Fishery, references: dict[str, float]
) -> None:
    limit, ban = results.values["limit"], results.values["ban"]
    years = range(results.years["next"], results.years["horizon"] + 1)
    betas: list[float | None] = [*sorted({*settings.betas, variant.beta}, reverse=True), None]
    recorded, pressure, rates = ScenarioSet(results, variant.prefix, years, "ssb"), {}, {}
    for beta in betas:
        label, plan = CURRENT_F if beta is None else beta_label(beta), plan_of(results, settings, beta)
        rule, gives_advice = plan.rule, variant.prefix == "projection" and beta in (variant.beta, None)
        paths = variant.project(plan, gives_advice and settings.tables_by_age)
        if gives_advice:
            _record_advice(results, paths, "rule" if rule else CURRENT_F, fishery)
        judged = paths.pressure / references["fmsy"] if variant.prefix == "projection" else None
        recorded.add(label, paths.ssb, paths.catch, judged)
        pressure[label] = [paths.pressure[1].mean() / fishery.current if rule else 1.0]
        exploited = 100 * paths.catch[1] / np.maximum(paths.biomass[1], 1e-300)
        rates[label] = [exploited.mean()]
        if label in (beta_label(variant.beta), CURRENT_F):
            fan = {name: getattr(paths, name) for name in ("recruitment", "biomass", "ssb", "catch")}
            fan["exploitation_rate"] = 100 * paths.catch / np.maximum(paths.biomass, 1e-300)
            fan |= {f"f_over_{name}": paths.pressure / f for name, f in references.items()}
            recorded.add_fan("rule" if rule else CURRENT_F, fan)
    recorded.finish()
    results.add_value(f"{variant.prefix}.beta", "beta", variant.beta)
    results.add_table(f"{variant.prefix}.f_over_current", "ratio", pressure, [years[1]], [*pressure.values()])
    results.add_table(f"{variant.prefix}.exploitation_rate", "%", rates, [years[1]], [*rates.values()])
    if variant.prefix.endswith("_wild"):
        return  # its rule is that of the variant with hatchery fish

    def catch(ssb: Floats, share: Floats) -> Floats:
        spr, _, ypr = fishery.per_recruit.at(share * variant.f)
        return ssb * ypr / spr

    target = results.values["biomass_msy" if "msy" in variant.prefix else "target"]
    record_control_rule(results, variant.prefix, ControlRule(variant.beta, limit, ban), 1.5 * max(target, limit), catch)
