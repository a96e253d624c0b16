"""A stage-structured stock under fishing: per recruit, at equilibrium, and projected draw by draw.

F is that of the reference grade. Arrays have stage, grade or transition first, and the draw last. The method is in
docs/methods/stage-structured.md.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.advice.control_rule import ControlRule, fishing_pressure
from reportgen.advice.equilibrium import Equilibrium, long_run_years
from reportgen.advice.management import Manager, Plan, Season
from reportgen.advice.paths import Paths
from reportgen.advice.per_recruit import MAX_F, Curves
from reportgen.advice.stock_recruit import Curve
from reportgen.errors import FitError
from reportgen.models.stage.life_cycle import LifeCycle
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message

BISECTIONS = 30  # these narrow the rule's F to a billionth of its first range


@dataclass(frozen=True)
class StagedStock:
    """The life cycle, the posterior's draws of its rates, and how fishing acts on each stage."""

    cycle: LifeCycle
    weights: Floats  # (transition, draw): the share of a stage that each transition carries on
    entering: Floats  # (stage, draw): the make-up of an entering cohort
    current_f: Floats  # the fishing that `weights` already allow for
    grade_weight: Floats  # (grade, stage): biomass at the grade's season, per individual at the start of the year
    spawning_weight: Floats  # by stage, per individual left
    selectivity: Floats  # by grade
    subtracted: Floats  # by stage: F on it, over the reference F, where its catch is subtracted
    absorbed: Floats  # the same for the landings and discards that the transition rates absorb
    recruit_stage: int  # the position of the stage that the stock-recruit curve counts
    lag: int  # the years from spawning to the recruit stage

    def drawn(self, positions: np.ndarray) -> "StagedStock":
        """Returns the stock with only the draws at those positions."""
        return replace(
            self,
            weights=self.weights[..., positions],
            entering=self.entering[..., positions],
            current_f=self.current_f[..., positions],
        )

    def typical(self) -> "StagedStock":
        """Returns the stock with a single draw, at the medians."""
        return replace(
            self,
            weights=np.median(self.weights, axis=-1, keepdims=True),
            entering=np.median(self.entering, axis=-1, keepdims=True),
            current_f=np.median(self.current_f, axis=-1, keepdims=True),
        )

    @property
    def entry_delay(self) -> int:
        """The years from spawning to entering the model's first stages."""
        return self.lag - self.lead

    @cached_property
    def lead(self) -> int:
        """The years from entering to the recruit stage."""
        return min(self.cycle.years_to(self.recruit_stage))

    @cached_property
    def per_recruit(self) -> Floats:
        """The entering numbers that give one recruit at current F, the fishing under which the curve was fitted."""
        numbers = self.entering
        for _ in range(self.lead):
            numbers = self.cycle.step(numbers * self.survival(self.current_f), self.weights)
        return self.entering / numbers[self.recruit_stage]

    def survival(self, f: Floats) -> Floats:
        """Returns exp(−subtracted·F − absorbed·(F − current F)), the share of each stage that fishing leaves.

        The transition rates already hold the absorbed deaths at current F, so only a change from it counts.
        """
        return np.exp(-np.outer(self.subtracted, f) - np.outer(self.absorbed, f - self.current_f))

    def measures(self, numbers: Floats, f: Floats) -> tuple[Floats, Floats, Floats]:
        """Returns the spawning biomass after the catch, the biomass, and the catch by grade.

        A grade's catch is its biomass times 1 − exp(−selectivity·F).
        """
        biomass_by_grade = self.biomass_by_grade(numbers)
        catch = -biomass_by_grade * np.expm1(-np.outer(self.selectivity, f))
        return self.spawners(numbers, f), biomass_by_grade.sum(axis=0), catch

    def biomass_by_grade(self, numbers: Floats) -> Floats:
        """Returns the biomass of each grade in its own fishing season, as (grade, draw)."""
        return np.einsum("gs,sd->gd", self.grade_weight, numbers)

    def spawners(self, numbers: Floats, f: Floats) -> Floats:
        """Returns the spawning biomass after the catch: Σ N·exp(−subtracted·F)·(spawning weight) over the stages."""
        mature = np.flatnonzero(self.spawning_weight)
        left = numbers[mature] * np.exp(-np.outer(self.subtracted[mature], f))
        return np.einsum("s,sd->d", self.spawning_weight[mature], left)

    def standing(self, f: Floats) -> Floats:
        """Returns the numbers per recruit under constant F, which solve N = T·N + entering numbers.

        T holds the transitions' weights times survival. The numbers are NaN for a draw in which a stage that gathers
        cohorts never levels off.
        """
        stages = self.cycle.stages
        draws = len(f)
        survival = self.survival(f)
        identity_less_t = np.tile(np.eye(stages), (draws, 1, 1))
        for transition, weight in zip(self.cycle.transitions, self.weights, strict=True):
            identity_less_t[:, transition.target, transition.source] -= weight * survival[transition.source]
        entering = np.broadcast_to(self.per_recruit.T[..., None], (draws, stages, 1))
        numbers = np.linalg.solve(identity_less_t, entering)[..., 0].T
        levels_off = (numbers > -1e-12).all(axis=0)
        return np.where(levels_off, numbers, np.nan)


def curves(stock: StagedStock) -> Curves:
    """Returns the per-recruit curves of the stock at its median rates."""
    typical = stock.typical()
    if np.isnan(typical.standing(np.zeros(1))).any():
        raise FitError(
            Message("Unfished, a stage would grow without limit: its rate into itself is 1 or more. Fix that rate.")
        )

    def at(f: Floats) -> tuple[Floats, Floats, Floats]:
        ssb, biomass, catch = typical.measures(typical.standing(f), f)
        return ssb, biomass, catch.sum(axis=0)

    return Curves(at, MAX_F / stock.selectivity.max() / 4)


def equilibrium(stock: StagedStock, curve: Curve, factors: Floats) -> Equilibrium:
    """Returns the stock's long-run state at any F, by simulation with the recruitment `factors` (year, simulation).

    Each simulation has its own draw, from those whose numbers level off unfished.
    """
    years, simulations = factors.shape
    unfished_numbers = stock.standing(np.zeros_like(stock.current_f))
    levelling = np.flatnonzero(np.isfinite(unfished_numbers[0]))
    evenly_spread = np.linspace(0, len(levelling) - 1, simulations).astype(int)
    stock = stock.drawn(levelling[evenly_spread])
    sources = [transition.source for transition in stock.cycle.transitions]
    averaged_years = long_run_years(years)

    def mean_state(multiplier: float) -> tuple[float, float, Floats]:
        f = np.full(simulations, multiplier)
        # Each simulation starts at its noise-free equilibrium.
        numbers_per_recruit = stock.standing(f)
        ssb_per_recruit = stock.spawners(numbers_per_recruit, f)
        steady_ssb = curve.equilibrium_ssb(ssb_per_recruit)
        numbers = numbers_per_recruit * steady_ssb / ssb_per_recruit
        spawnings = [steady_ssb for _ in range(stock.lag)]

        fished_weights = stock.weights * stock.survival(f)[sources]
        total = np.zeros_like(numbers)
        for year, factor in enumerate(factors):
            recruits = curve(spawnings[-stock.entry_delay]) * factor
            numbers = stock.cycle.step(numbers, fished_weights)
            numbers += stock.per_recruit * recruits
            spawnings.append(stock.spawners(numbers, f))
            if year >= years - averaged_years:
                total += numbers
        ssb, biomass, catch = stock.measures(total / averaged_years, f)
        return float(ssb.mean()), float(biomass.mean()), catch.mean(axis=1)

    return Equilibrium(curves(stock), curve, mean_state)


def project(
    stock: StagedStock,
    left: Floats,
    past_ssb: Floats,
    curve: Callable[[Floats], Floats],
    factors: Floats,
    recruits: Mapping[int, float],
    f: float,
    plan: Plan,
) -> Paths:
    """Simulates the stock's future under the plan, from the numbers `left` in the last year of data.

    The plan's rule scales the reference `f`. Without a rule, each draw keeps its own current F.
    `factors` and the given `recruits` are by the year of entering, and `Paths.pressure` is F itself.
    """
    paths = Paths.empty(factors.shape)
    manager = Manager(plan)
    spawnings = list(past_ssb)
    for year, factor in enumerate(factors):
        given_recruits = recruits.get(year)
        new_recruits = given_recruits or curve(spawnings[-stock.entry_delay]) * factor
        numbers = stock.cycle.step(left, stock.weights)
        numbers += stock.per_recruit * new_recruits

        reference_f = np.full(len(factor), f) if plan.rule_in(year) else stock.current_f
        decision = manager.decide(year, _season(stock, numbers, reference_f), spawnings)
        realised_f = decision.pressure * reference_f
        ssb, biomass, _ = stock.measures(numbers, realised_f)

        paths.record(year, replace(decision, pressure=realised_f))
        paths.ssb[year] = ssb
        paths.biomass[year] = biomass
        paths.recruitment[year] = numbers[stock.recruit_stage]
        spawnings.append(paths.ssb[year])
        left = numbers * stock.survival(realised_f)
    return paths


def _season(stock: StagedStock, numbers: Floats, reference_f: Floats) -> Season:
    """Returns the year as a manager sees it. A pressure is a multiplier on `reference_f`, which is by draw."""
    biomass = stock.biomass_by_grade(numbers)

    def catch(pressure: Floats, draws: np.ndarray | slice) -> Floats:
        f_by_grade = np.outer(stock.selectivity, pressure * reference_f[draws])
        return -(biomass[:, draws] * np.expm1(-f_by_grade)).sum(axis=0)

    def pressure_under(rule: ControlRule) -> Floats:
        shared_f = reference_f[0]  # under a rule, every draw has the same
        return _ruled_f(stock, numbers, shared_f, rule) / shared_f

    return Season(catch, pressure_under)


def _ruled_f(stock: StagedStock, numbers: Floats, reference_f: float, rule: ControlRule) -> Floats:
    """Returns the F that the rule sets in each draw.

    Spawning biomass is counted after the catch, so F must agree with what it leaves. Where β·(reference F) would
    leave less than the limit, F = reference F·rule(SSB(F)) is solved by bisection.
    """
    f = np.full(numbers.shape[1], rule.beta * reference_f)
    below_limit = np.flatnonzero(stock.spawners(numbers, f) < rule.limit)
    if len(below_limit) == 0:
        return f
    depleted_numbers = numbers[:, below_limit]
    low = np.zeros(len(below_limit))
    high = f[below_limit]
    for _ in range(BISECTIONS):
        middle = (low + high) / 2
        is_allowed = middle < reference_f * fishing_pressure(stock.spawners(depleted_numbers, middle), rule)
        low = np.where(is_allowed, middle, low)
        high = np.where(is_allowed, high, middle)
    f[below_limit] = low
    return f
