"""Yield and spawning biomass per recruit. F has age on its last axis, and may have other axes before it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from reportgen.errors import FitError
from reportgen.numerics.arrays import Floats
from reportgen.numerics.mortality import CatchEquation, caught_fraction
from reportgen.runtime.messages import Message

MAX_F = 20.0


@dataclass(frozen=True)
class Biology:
    """By age, or by year and age for %SPR; weights in kg, so that thousands of fish weigh tonnes."""

    weight: Floats
    catch_weight: Floats
    maturity: Floats
    m: Floats
    first_age: int = 1
    plus_group: bool = True
    equation: CatchEquation = "pope"
    spawning_time: float = 0.0  # the share of the year's deaths that come before it
    ssb_lag: int = 0  # 1 where a year's spawning biomass is that of the spawning in the year before

    @property
    def spawning_weight(self) -> Floats:
        return self.weight * self.maturity

    @property
    def recruit_delay(self) -> int:
        """Years from spawning to recruitment."""
        return self.first_age + self.ssb_lag

    def until_spawning(self, f: Floats) -> Floats | float:
        """The share that lives from the start of the year to spawning."""
        return np.exp(-self.spawning_time * (f + self.m)) if self.spawning_time else 1.0

    def yield_per_fish(self, f: Floats) -> Floats:
        return caught_fraction(f, self.m, self.equation) * self.catch_weight


def survivorship(f: Floats, biology: Biology) -> Floats:
    z = f + biology.m
    alive = np.exp(z - np.cumsum(z, axis=-1))
    if biology.plus_group:
        alive[..., -1] /= -np.expm1(-z[..., -1])
    return alive


def spr(f: Floats, biology: Biology) -> Floats:
    return np.asarray((survivorship(f, biology) * biology.until_spawning(f) * biology.spawning_weight).sum(axis=-1))


def spr_percent(f: Floats, biology: Biology) -> Floats:
    return 100 * spr(f, biology) / spr(np.zeros_like(biology.m), biology)


def ypr(f: Floats, biology: Biology) -> Floats:
    return (survivorship(f, biology) * biology.yield_per_fish(f)).sum(axis=-1)


@dataclass(frozen=True)
class Curves:
    """Any stock per recruit. `at` takes multipliers on a selectivity, and gives spawning biomass, biomass and yield.

    Beyond `highest`, more fishing is of no interest.
    """

    at: Callable[[Floats], tuple[Floats, Floats, Floats]]
    highest: float

    @cached_property
    def unfished(self) -> float:
        return float(self.at(np.zeros(1))[0][0])

    def spr_percent(self, multiplier: float) -> float:
        return float(100 * self.at(np.array([multiplier]))[0][0] / self.unfished)

    def leaving(self, percent: float) -> float:
        """The multiplier that leaves `percent` %SPR; NaN where no amount of such fishing does."""
        if self.spr_percent(50 * self.highest) >= percent:
            return np.nan
        return float(brentq(lambda x: self.spr_percent(x) - percent, 0, 50 * self.highest, xtol=1e-13))

    def f01(self) -> float:
        """The multiplier at which the slope of YPR is a tenth of that at the origin."""

        def slope(x: float) -> float:
            return float(np.diff(self.at(np.array([x, x + 1e-7]))[2])[0])

        if slope(self.highest) > slope(0) / 10:
            return np.nan
        return float(brentq(lambda x: slope(x) - slope(0) / 10, 0, self.highest))

    def fmax(self) -> float:
        """The multiplier at which YPR peaks; NaN where it only levels off."""
        return peak(lambda x: self.at(x)[2], self.highest * np.geomspace(5e-5, 1, 200))


def age_curves(selectivity: Floats, biology: Biology) -> Curves:
    def at(multipliers: Floats) -> tuple[Floats, Floats, Floats]:
        f = np.outer(multipliers, selectivity)
        alive = survivorship(f, biology)
        spawners = (alive * biology.until_spawning(f)) @ biology.spawning_weight
        return spawners, alive @ biology.weight, (alive * biology.yield_per_fish(f)).sum(axis=-1)

    return Curves(at, MAX_F / selectivity.max())


def f_ratio(f: Floats, biology: Biology, reference_percent: float) -> Floats:
    """F over a reference F, through %SPR, so that a change of selectivity does not distort it.

    NaN where no amount of such fishing leaves so little.
    """
    highest = np.asarray(f.max(axis=-1))
    shape = f / np.where(highest > 0, highest, 1)[..., None]
    low, high = np.full(highest.shape, np.log(1e-9)), np.full(highest.shape, most := np.log(50 * MAX_F))
    for _ in range(56):
        too_light = spr_percent(np.exp(middle := (low + high) / 2)[..., None] * shape, biology) > reference_percent
        low, high = np.where(too_light, middle, low), np.where(too_light, high, middle)
    return np.where((low < most - 1e-9) | (highest == 0), highest / np.exp(low), np.nan)


def peak(curve: Callable[[Floats], Floats], grid: Floats, on_grid: Floats | None = None) -> float:
    """Where a curve is highest, refined between the points of a grid; NaN if that is at the far end."""
    best = int((curve(grid) if on_grid is None else on_grid).argmax())
    if best == len(grid) - 1:
        return np.nan
    bounds = (grid[max(best - 1, 0)], grid[best + 1])
    found = minimize_scalar(
        lambda x: -curve(np.array([x]))[0], bounds=bounds, method="bounded", options={"xatol": 1e-5 * bounds[1]}
    )
    return float(found.x)


def generation_time(biology: Biology) -> float:
    """Mean age of unfished adults, the plus group followed on as older ages."""
    older = 500 if biology.plus_group else 0
    m, maturity = (np.pad(values, (0, older), mode="edge") for values in (biology.m, biology.maturity))
    adults = np.exp(m - np.cumsum(m)) * maturity
    if adults.sum() == 0:
        raise FitError(Message("No age is mature. Check maturity_at_age."))
    return float(np.average(biology.first_age + np.arange(len(m)), weights=adults))
