"""A stage-structured stock under fishing: per recruit, at equilibrium, and projected draw by draw.

F is that of the reference grade. Arrays have stage, grade or transition first, and the draw last.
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


@dataclass(frozen=True)
class StagedStock:
    cycle: LifeCycle
    weights: Floats  # of the transitions
    entering: Floats  # (stage, draw): the make-up of an entering cohort
    current_f: Floats  # the fishing that `weights` already allow for
    grade_weight: Floats  # (grade, stage): biomass at the grade's season, per individual at the start of the year
    spawning_weight: Floats  # by stage, per individual left
    selectivity: Floats  # by grade
    subtracted: Floats  # by stage: F on it, over the reference F, where its catch is subtracted
    absorbed: Floats  # the same for the landings and discards that the transition rates absorb
    recruit_stage: int
    lag: int

    def drawn(self, positions: np.ndarray) -> "StagedStock":
        parts = {name: getattr(self, name)[..., positions] for name in ("weights", "entering", "current_f")}
        return replace(self, **parts)

    def typical(self) -> "StagedStock":
        """One draw, at the medians."""
        names = ("weights", "entering", "current_f")
        return replace(self, **{name: np.median(getattr(self, name), axis=-1, keepdims=True) for name in names})

    @cached_property
    def lead(self) -> int:
        """Years from entering to the recruit stage."""
        return min(self.cycle.years_to(self.recruit_stage))

    @cached_property
    def per_recruit(self) -> Floats:
        """The entering numbers that give one recruit at current F, the fishing under which the curve was fitted."""
        numbers = self.entering
        for _ in range(self.lead):
            numbers = self.cycle.step(numbers * self.survival(self.current_f), self.weights)
        return self.entering / numbers[self.recruit_stage]

    def survival(self, f: Floats) -> Floats:
        return np.exp(-np.outer(self.subtracted, f) - np.outer(self.absorbed, f - self.current_f))

    def measures(self, numbers: Floats, f: Floats) -> tuple[Floats, Floats, Floats]:
        """Spawning biomass after the catch, biomass, and the catch by grade."""
        biomass = np.einsum("gs,sd->gd", self.grade_weight, numbers)
        return self.spawners(numbers, f), biomass.sum(axis=0), -biomass * np.expm1(-np.outer(self.selectivity, f))

    def spawners(self, numbers: Floats, f: Floats) -> Floats:
        mature = np.flatnonzero(self.spawning_weight)
        left = numbers[mature] * np.exp(-np.outer(self.subtracted[mature], f))
        return np.einsum("s,sd->d", self.spawning_weight[mature], left)

    def standing(self, f: Floats) -> Floats:
        """Numbers per recruit under constant F; NaN for a draw in which a stage that gathers cohorts never levels."""
        size, survival = self.cycle.stages, self.survival(f)
        matrix = np.tile(np.eye(size), (len(f), 1, 1))
        for transition, weight in zip(self.cycle.transitions, self.weights, strict=True):
            matrix[:, transition.target, transition.source] -= weight * survival[transition.source]
        numbers = np.linalg.solve(matrix, np.broadcast_to(self.per_recruit.T[..., None], (len(f), size, 1)))[..., 0].T
        return np.where((numbers > -1e-12).all(axis=0), numbers, np.nan)


def curves(stock: StagedStock) -> Curves:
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
    """Each simulation has its own draw, from those whose numbers level off unfished."""
    levelling = np.flatnonzero(np.isfinite(stock.standing(0 * stock.current_f)[0]))
    stock = stock.drawn(levelling[np.linspace(0, len(levelling) - 1, factors.shape[1]).astype(int)])

    def mean_state(multiplier: float) -> tuple[float, float, Floats]:
        f = np.full(factors.shape[1], multiplier)
        numbers = stock.standing(f)
        per_recruit = stock.spawners(numbers, f)
        history = [curve.equilibrium_ssb(per_recruit)] * stock.lag
        numbers = numbers * history[0] / per_recruit
        weights = stock.weights * stock.survival(f)[[transition.source for transition in stock.cycle.transitions]]
        averaged, total = long_run_years(len(factors)), np.zeros_like(numbers)
        for year, factor in enumerate(factors):
            numbers = stock.cycle.step(numbers, weights)
            numbers += stock.per_recruit * (curve(history[stock.lead - stock.lag]) * factor)
            history.append(stock.spawners(numbers, f))
            if year >= len(factors) - averaged:
                total += numbers
        ssb, biomass, catch = stock.measures(total / averaged, f)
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
    """From the numbers `left` in the last year of data. Without a rule, each draw keeps its own current F.

    `factors` and the given `recruits` are by the year of entering, and `Paths.pressure` is F itself.
    """
    paths, history, manager = Paths.empty(factors.shape), [*past_ssb], Manager(plan)
    for year, factor in enumerate(factors):
        numbers = stock.cycle.step(left, stock.weights)
        numbers += stock.per_recruit * (recruits.get(year) or curve(history[stock.lead - stock.lag]) * factor)
        unit_f = np.full(len(factor), f) if year and plan.rule else stock.current_f
        decision = manager.decide(year, _season(stock, numbers, unit_f), history)
        fished = decision.pressure * unit_f
        paths.record(year, replace(decision, pressure=fished))
        paths.ssb[year], paths.biomass[year], _ = stock.measures(numbers, fished)
        paths.recruitment[year], left = numbers[stock.recruit_stage], numbers * stock.survival(fished)
        history.append(paths.ssb[year])
    return paths


def _season(stock: StagedStock, numbers: Floats, f: Floats) -> Season:
    biomass = np.einsum("gs,sd->gd", stock.grade_weight, numbers)

    def catch(pressure: Floats, which: np.ndarray | slice) -> Floats:
        return -(biomass[:, which] * np.expm1(-np.outer(stock.selectivity, pressure * f[which]))).sum(axis=0)

    return Season(catch, lambda rule: _ruled_f(stock, numbers, f[0], rule) / f[0])


def _ruled_f(stock: StagedStock, numbers: Floats, f: float, rule: ControlRule) -> Floats:
    """Spawning biomass is counted after the catch, so the rule's F is the one that agrees with what it leaves."""
    fished = np.full(numbers.shape[1], rule.beta * f)
    short = np.flatnonzero(stock.spawners(numbers, fished) < rule.limit)
    numbers, low, high = numbers[:, short], np.zeros(len(short)), fished[short]
    for _ in range(30 if len(short) else 0):
        middle = (low + high) / 2
        allowed = middle < f * fishing_pressure(stock.spawners(numbers, middle), rule)
        low, high = np.where(allowed, middle, low), np.where(allowed, high, middle)
    fished[short] = low
    return fished
