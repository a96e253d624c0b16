"""Yield and spawning biomass per recruit. F has age on its last axis, and may have other axes before it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from reportgen.arrays import Floats
from reportgen.errors import FitError
from reportgen.mortality import CatchEquation, caught_fraction

MAX_F = 20.0


@dataclass(frozen=True)
class Biology:
    """By age; weights in kg, so that thousands of fish weigh tonnes."""

    weight: Floats
    catch_weight: Floats
    maturity: Floats
    m: Floats
    first_age: int = 1
    plus_group: bool = True
    equation: CatchEquation = "pope"

    @property
    def spawning_weight(self) -> Floats:
        return self.weight * self.maturity

    def yield_per_fish(self, f: Floats) -> Floats:
        return caught_fraction(f, self.m, self.equation) * self.catch_weight


def survivorship(f: Floats, biology: Biology) -> Floats:
    z = f + biology.m
    alive = np.exp(z - np.cumsum(z, axis=-1))
    if biology.plus_group:
        alive[..., -1] /= -np.expm1(-z[..., -1])
    return alive


def spr(f: Floats, biology: Biology) -> Floats:
    return survivorship(f, biology) @ biology.spawning_weight


def spr_percent(f: Floats, biology: Biology) -> Floats:
    return 100 * spr(f, biology) / spr(np.zeros_like(biology.m), biology)


def ypr(f: Floats, biology: Biology) -> Floats:
    return (survivorship(f, biology) * biology.yield_per_fish(f)).sum(axis=-1)


def scale_to_spr(f: Floats, biology: Biology, percent: float) -> float:
    """The x at which x·f leaves `percent` %SPR; NaN where no amount of such fishing does."""
    if f.max() <= 0 or spr_percent(f * 1e3 / f.max(), biology) >= percent:
        return np.nan
    return float(brentq(lambda x: float(spr_percent(x * f, biology)) - percent, 0, 1e3 / f.max(), xtol=1e-13))


def f_ratio(f: Floats, biology: Biology, reference_percent: float) -> float:
    """F over a reference F, through %SPR, so that a change of selectivity does not distort it."""
    return 1 / scale_to_spr(f, biology, reference_percent) if f.max() > 0 else 0.0


def f01(selectivity: Floats, biology: Biology) -> float:
    """The multiplier at which the slope of YPR is a tenth of that at the origin."""

    def slope(x: float) -> float:
        return float(ypr((x + 1e-7) * selectivity, biology) - ypr(x * selectivity, biology))

    highest = MAX_F / selectivity.max()
    if slope(highest) > slope(0) / 10:
        return np.nan
    return float(brentq(lambda x: slope(x) - slope(0) / 10, 0, highest))


def fmax(selectivity: Floats, biology: Biology) -> float:
    """The multiplier at which YPR peaks; NaN where it only levels off."""
    grid = np.geomspace(1e-3, MAX_F, 200) / selectivity.max()
    return peak(lambda x: ypr(np.outer(x, selectivity), biology), grid)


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
        raise FitError("No age is mature. Check maturity_at_age.")
    return float(np.average(biology.first_age + np.arange(len(m)), weights=adults))
