"""Yield and spawning biomass per recruit, and the reference F that follow from them.

F has age on its last axis, and may have other axes before it. The method is in docs/methods/age-structured.md.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reportgen.errors import FitError
from reportgen.numerics.arrays import Floats
from reportgen.numerics.mortality import CatchEquation, caught_fraction
from reportgen.runtime.messages import Message

MAX_F = 20.0  # beyond this F at the most fished age, more fishing is of no interest
SEARCH_REACH = 50  # a %SPR is looked for up to so many times the highest F of interest
SLOPE_STEP = 1e-7  # of the finite difference that gives the slope of the yield curve
RATIO_BISECTIONS = 56  # these narrow ln F to the precision of floating point
PLUS_GROUP_AGES = 500  # the ages over which a plus group is followed, by when none of it is left


@dataclass(frozen=True)
class Biology:
    """The stock's life history. Arrays are by age, or by year and age for %SPR."""

    weight: Floats  # in kg, so that thousands of fish weigh tonnes
    catch_weight: Floats  # the weight of a fish in the catch
    maturity: Floats  # the share that is mature
    m: Floats  # natural mortality
    first_age: int = 1
    plus_group: bool = True
    equation: CatchEquation = "pope"
    spawning_time: float = 0.0  # the share of the year's deaths that come before it
    ssb_lag: int = 0  # 1 where a year's spawning biomass is that of the spawning in the year before

    @property
    def spawning_weight(self) -> Floats:
        """The spawning biomass that one fish stands for."""
        return self.weight * self.maturity

    @property
    def recruit_delay(self) -> int:
        """Years from spawning to recruitment."""
        return self.first_age + self.ssb_lag

    def until_spawning(self, f: Floats) -> Floats | float:
        """Returns exp(−t·(F + M)), the share that lives from the start of the year to spawning at time t."""
        return np.exp(-self.spawning_time * (f + self.m)) if self.spawning_time else 1.0

    def yield_per_fish(self, f: Floats) -> Floats:
        """Returns the weight that is caught in the year, for each fish alive at its start."""
        return caught_fraction(f, self.m, self.equation) * self.catch_weight


def survivorship(f: Floats, biology: Biology) -> Floats:
    """Returns l, the share of recruits that reach each age: l[a] = exp(−Σ Z over the younger ages), with Z = F + M.

    A plus group gathers all older ages, so its l is the geometric sum l / (1 − exp(−Z)).
    """
    z = f + biology.m
    alive = np.exp(z - np.cumsum(z, axis=-1))
    if biology.plus_group:
        alive[..., -1] /= -np.expm1(-z[..., -1])
    return alive


def spr(f: Floats, biology: Biology) -> Floats:
    """Returns the spawning biomass per recruit: SPR = Σ l·(share alive at spawning)·w·maturity."""
    return np.asarray((survivorship(f, biology) * biology.until_spawning(f) * biology.spawning_weight).sum(axis=-1))


def spr_percent(f: Floats, biology: Biology) -> Floats:
    """Returns %SPR = 100·SPR(F) / SPR(0)."""
    return 100 * spr(f, biology) / spr(np.zeros_like(biology.m), biology)


def ypr(f: Floats, biology: Biology) -> Floats:
    """Returns the yield per recruit: YPR = Σ l·(share caught)·(catch weight)."""
    return (survivorship(f, biology) * biology.yield_per_fish(f)).sum(axis=-1)


@dataclass(frozen=True)
class Curves:
    """The per-recruit curves of any stock.

    `at` takes multipliers on a selectivity, and gives spawning biomass, biomass and yield per recruit.
    Beyond `highest`, more fishing is of no interest.
    """

    at: Callable[[Floats], tuple[Floats, Floats, Floats]]
    highest: float

    @cached_property
    def unfished(self) -> float:
        """The spawning biomass per recruit without fishing."""
        return self._spr(0.0)

    def spr_percent(self, multiplier: float) -> float:
        """Returns the spawning biomass per recruit at that multiplier, in percent of the unfished one."""
        return 100 * self._spr(multiplier) / self.unfished

    def leaving(self, percent: float) -> float:
        """Returns the multiplier that leaves `percent` %SPR, or NaN where no amount of such fishing does."""
        from scipy.optimize import brentq

        heaviest = SEARCH_REACH * self.highest
        if self.spr_percent(heaviest) >= percent:
            return np.nan
        return float(brentq(lambda multiplier: self.spr_percent(multiplier) - percent, 0, heaviest, xtol=1e-13))

    def f01(self) -> float:
        """Returns the multiplier at which the slope of YPR is a tenth of that at the origin, or NaN if none is."""
        from scipy.optimize import brentq

        def rise(multiplier: float) -> float:
            here, just_beyond = self._ypr(np.array([multiplier, multiplier + SLOPE_STEP]))
            return float(just_beyond - here)

        wanted_rise = rise(0) / 10
        if rise(self.highest) > wanted_rise:
            return np.nan
        return float(brentq(lambda multiplier: rise(multiplier) - wanted_rise, 0, self.highest))

    def fmax(self) -> float:
        """Returns the multiplier at which YPR peaks, or NaN where it only levels off."""
        grid = self.highest * np.geomspace(5e-5, 1, 200)
        return peak(self._ypr, grid)

    def _spr(self, multiplier: float) -> float:
        ssb, _, _ = self.at(np.array([multiplier]))
        return float(ssb[0])

    def _ypr(self, multipliers: Floats) -> Floats:
        _, _, catch = self.at(multipliers)
        return catch


def age_curves(selectivity: Floats, biology: Biology) -> Curves:
    """Returns the per-recruit curves of an age-structured stock that is fished with that selectivity."""

    def at(multipliers: Floats) -> tuple[Floats, Floats, Floats]:
        f = np.outer(multipliers, selectivity)
        alive = survivorship(f, biology)
        ssb = (alive * biology.until_spawning(f)) @ biology.spawning_weight
        biomass = alive @ biology.weight
        catch = (alive * biology.yield_per_fish(f)).sum(axis=-1)
        return ssb, biomass, catch

    return Curves(at, MAX_F / selectivity.max())


def f_ratio(f: Floats, biology: Biology, reference_percent: float) -> Floats:
    """Returns F over a reference F, through %SPR, so that a change of selectivity does not distort it.

    The ratio is 1/x, where x·F has the reference %SPR. It is NaN where no amount of such fishing leaves so little.
    """
    peak_f = np.asarray(f.max(axis=-1))
    selectivity = f / np.where(peak_f > 0, peak_f, 1)[..., None]

    # Bisect on the logarithm of F at the most fished age, for all years at once.
    log_heaviest = np.log(SEARCH_REACH * MAX_F)
    low = np.full(peak_f.shape, np.log(1e-9))
    high = np.full(peak_f.shape, log_heaviest)
    for _ in range(RATIO_BISECTIONS):
        middle = (low + high) / 2
        is_too_light = spr_percent(np.exp(middle)[..., None] * selectivity, biology) > reference_percent
        low = np.where(is_too_light, middle, low)
        high = np.where(is_too_light, high, middle)

    was_found = low < log_heaviest - 1e-9
    is_unfished = peak_f == 0
    return np.where(was_found | is_unfished, peak_f / np.exp(low), np.nan)


def peak(curve: Callable[[Floats], Floats], grid: Floats, on_grid: Floats | None = None) -> float:
    """Returns where a curve is highest, refined between the points of a grid, or NaN if that is at the far end.

    A caller that already has the curve's values on the grid passes them as `on_grid`.
    """
    from scipy.optimize import minimize_scalar

    if on_grid is None:
        on_grid = curve(grid)
    best = int(on_grid.argmax())
    if best == len(grid) - 1:
        return np.nan
    bounds = (grid[max(best - 1, 0)], grid[best + 1])
    found = minimize_scalar(
        lambda x: -curve(np.array([x]))[0], bounds=bounds, method="bounded", options={"xatol": 1e-5 * bounds[1]}
    )
    return float(found.x)


def generation_time(biology: Biology) -> float:
    """Returns the mean age of unfished adults, Σ age·l·maturity / Σ l·maturity.

    The plus group is followed on as older ages.
    """
    older_ages = PLUS_GROUP_AGES if biology.plus_group else 0
    m = np.pad(biology.m, (0, older_ages), mode="edge")
    maturity = np.pad(biology.maturity, (0, older_ages), mode="edge")
    adults = np.exp(m - np.cumsum(m)) * maturity
    if adults.sum() == 0:
        raise FitError(Message("No age is mature. Check maturity_at_age."))
    return float(np.average(biology.first_age + np.arange(len(m)), weights=adults))
