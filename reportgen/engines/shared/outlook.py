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
from reportgen.engines.shared.projected import InFull, Rows, project_for_tables, project_in_full
from reportgen.engines.shared.recruitment import Relationship
from reportgen.engines.shared.reference_points import Fishery
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.scenarios import (
    CURRENT_F,
    ScenarioSet,
    beta_label,
    recommend_beta,
    record_control_rule,
)
from reportgen.numerics.arrays import Floats
from reportgen.results import Results
from reportgen.runtime.messages import Message
from reportgen.stock.abc_basis import YEARS_AHEAD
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
    """Gives the reference F and β of each rule, by the prefix of its results. The ABC's rule comes first."""
    found = {"projection": (references.get("ftarget", references["fmsy"]), settings.beta)}
    if "ftarget" in references and "assessment" in documents:
        found["projection_msy"] = (references["fmsy"], settings.msy_beta)
    return found


def future_recruitment(
    run: Run, settings: Projection, relationship: Relationship, lead: int = 0
) -> tuple[Callable[[Floats], Floats], Floats]:
    """Gives the stock-recruit curve of the projection, and its noise as factors by (year, simulation).

    The factors leave out the `lead` years whose recruits are already counted. Where curves are mixed, each takes its
    share of the simulations. The years of the projection are recorded too.
    """
    results = run.results
    first = results.years["last"] + 1
    count = run.count(settings.simulations)
    horizon = first + settings.years - 1
    goal = settings.goal_year or min(first + YEARS_TO_GOAL, horizon)
    results.years.update(next=first, abc=first + 1, goal=goal, horizon=horizon)
    results.add_value("simulations", "count", count)
    if settings.recruits:
        given = settings.recruits.thousands
        results.add_series("projection.given_recruits", "thousand", given, [*given.values()])
    mixed = relationship.mixed or ((1.0, relationship),)
    shares = [share for share, _ in mixed]
    parts = [part for _, part in mixed]
    ends = np.round(count * np.cumsum(shares)).astype(int)
    ranges = [slice(start, end) for start, end in pairwise([0, *ends])]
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
    curves = [part.curve for part in parts]
    return Mixture(tuple(zip(curves, ranges, strict=True))), np.hstack(factors)


def record_outlook(
    run: Run, settings: Projection, variants: list[Variant], fishery: Fishery, references: dict[str, float]
) -> None:
    """Projects every variant, and records the ABC, the stock in its year, and whether the goal is reached."""
    for done, variant in enumerate(variants):
        run.progress(Message("Projections"), done, len(variants))
        _record_variant(run, variant, settings, fishery, references)
    run.progress(Message("Projections"), len(variants), len(variants))
    results = run.results
    year = results.years["abc"]
    label = beta_label(settings.beta)
    series = "projection.rule.ssb"
    results.add_value("abc_biomass", "t", results.series[series][year], results.intervals[series].loc[year])
    if year not in settings.catch_by_year:
        results.add_value("abc_beta", "beta", settings.beta_by_year.get(year, settings.beta))
    _record_short_catches(run, settings)
    _warn_of_reopening(run, settings)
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
    """Records the mean catch that is really taken in the years when the stock cannot yield a fixed one."""
    taken = run.results.series["projection.rule.catch"]
    fixed = sorted(settings.catch_by_year.items())
    short = {year: catch for year, catch in fixed if taken[year] < (1 - NEGLIGIBLE) * catch}
    if short:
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


def _record_advice(results: Results, scenario: InFull, role: str, fishery: Fishery, tables_by_age: bool) -> None:
    """Records the ABC and the tables by age, which only the ABC's scenario and current F have."""
    years = range(results.years["next"], results.years["horizon"] + 1)
    if role == "rule":
        results.add_value("abc", "t", scenario.abc, scenario.abc_interval)
        if scenario.capped_percent > 0:
            results.add_value("projection.capped_percent", "", scenario.capped_percent)
        if scenario.at_age:
            _record_behind_abc(results, scenario, fishery)
    if tables_by_age:
        for name, table in scenario.at_age.items():
            results.add_table(f"projection.{role}.at_age.{name}", AT_AGE_UNITS[name], years, fishery.classes, table)


def _record_behind_abc(results: Results, scenario: InFull, fishery: Fishery) -> None:
    """Records the means by age of the ABC's year and the next ones, by which a later change of the ABC is explained."""
    kept = slice(1, 2 + YEARS_AHEAD)
    years = range(results.years["next"], results.years["horizon"] + 1)[kept]
    means = {name: np.array(table[kept]) for name, table in scenario.at_age.items()}
    with np.errstate(invalid="ignore", divide="ignore"):
        in_catch = means["catch_weight"] / means["catch"]
        in_stock = means["biomass"] / means["numbers"]
    weight = np.where(means["catch"] > 0, in_catch, in_stock)
    results.add_table("abc_by_age.numbers", "thousand", years, fishery.classes, means["numbers"])
    results.add_table("abc_by_age.f", "per year", years, fishery.classes, means["f"])
    results.add_table("abc_by_age.weight", "kg", years, fishery.classes, weight)


def _record_variant(
    run: Run, variant: Variant, settings: Projection, fishery: Fishery, references: dict[str, float]
) -> None:
    """Projects one variant at each β and at current F, and records the tables that compare them."""
    results = run.results
    years = range(results.years["next"], results.years["horizon"] + 1)
    abc_year = years[1]
    gives_abc = variant.prefix == "projection"
    scenarios = ScenarioSet(results, variant.prefix, years, "ssb")
    yardstick = scenarios.yardstick
    fmsy = references["fmsy"] if gives_abc else None

    # The listed βs are one stage, which stays the same when another β is chosen for the ABC.
    listed = {beta: plan_of(results, settings, beta) for beta in settings.betas}
    listed_rows = run.kept(project_for_tables, variant.project, listed, yardstick, fmsy)
    rows: dict[float | None, Rows] = dict(listed_rows.items())  # None stands for current F.
    for role, beta in (("rule", variant.beta), (CURRENT_F, None)):
        plan = plan_of(results, settings, beta)
        by_age = gives_abc and (settings.tables_by_age or role == "rule")
        scenario = run.kept(project_in_full, variant.project, plan, yardstick, fmsy, references, by_age)
        if gives_abc:
            _record_advice(results, scenario, role, fishery, settings.tables_by_age)
        scenarios.add_fans(role, scenario.fans)
        rows[beta] = scenario.rows

    f_over_current = {}
    exploitation_rates = {}
    for beta in [*sorted({*settings.betas, variant.beta}, reverse=True), None]:
        label = CURRENT_F if beta is None else beta_label(beta)
        scenarios.add_summary(label, rows[beta].summary)
        f_over_current[label] = [1.0 if beta is None else rows[beta].pressure / fishery.current]
        exploitation_rates[label] = [rows[beta].exploitation_rate]
    scenarios.finish()
    results.add_value(f"{variant.prefix}.beta", "beta", variant.beta)
    results.add_table(
        f"{variant.prefix}.f_over_current", "ratio", f_over_current, [abc_year], [*f_over_current.values()]
    )
    results.add_table(
        f"{variant.prefix}.exploitation_rate", "%", exploitation_rates, [abc_year], [*exploitation_rates.values()]
    )
    # A variant without hatchery fish has the rule of the one with them.
    if not variant.prefix.endswith("_wild"):
        _record_rule(results, variant, fishery)


def _record_rule(results: Results, variant: Variant, fishery: Fishery) -> None:
    """Records the control rule as a curve, with the catch at the equilibrium's age structure: SSB × YPR / SPR."""

    def catch(ssb: Floats, share: Floats) -> Floats:
        spr, _, ypr = fishery.per_recruit.at(share * variant.f)
        return ssb * ypr / spr

    rule = ControlRule(variant.beta, results.values["limit"], results.values["ban"])
    target = results.values["biomass_msy" if "msy" in variant.prefix else "target"]
    record_control_rule(results, variant.prefix, rule, 1.5 * max(target, rule.limit), catch)


def _warn_of_reopening(run: Run, settings: Projection) -> None:
    """Warns if the data end in a closure, and the projection fishes in the next year without having been told to."""
    years = run.results.years
    if "last_fished" in years and years["next"] not in settings.catch_by_year:
        run.warn(
            Message(
                "The fishery was closed in {last}, and the projection has it fished again at current F in {following}. "
                "If it stays closed, set catch_by_year = {{ {following} = 0 }} under [projection].",
                last=years["last"],
                following=years["next"],
            )
        )
