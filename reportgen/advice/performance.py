"""How a scenario performs. Paths are (year, simulation), from the first ABC to the goal year."""

from collections.abc import Callable

import numpy as np

from reportgen.numerics.arrays import Floats

MIDWAY_YEARS = 5
ROUNDING_MARGIN = 1e-6  # keeps fishing at exactly Fmsy from counting as above it


def midway(years: int) -> int:
    """Returns the position of the year that is reported on the way to the goal."""
    return MIDWAY_YEARS if years > MIDWAY_YEARS + 1 else years // 2


def fished_years(years: int) -> slice:
    """Returns the years whose catch counts. The goal year's comes after its stock is judged, and so is left out."""
    return slice(max(1, years - 1))


def performance(
    stock: Floats, catch: Floats, f_over_fmsy: Floats, target: Floats, limit: Floats, centre: Callable[..., Floats]
) -> dict[str, float]:
    """Returns the measures by which scenarios are compared. `centre` takes the mean or median over the simulations.

    Chances are in percent, and counts of years are means over the simulations.
    """
    middle = midway(len(stock))
    fished = fished_years(len(stock))
    catch = catch[fished]
    found = {
        "first_catch": centre(catch[0]),
        "mean_catch": centre(catch.mean(axis=0)),
        "catch_change": yearly_change(catch),
        "midway_stock": centre(stock[middle]),
        "final_stock": centre(stock[-1]),
        "midway_above_target": 100 * (stock[middle] > target).mean(),
        "final_above_target": 100 * (stock[-1] > target).mean(),
        "years_below_limit": (stock[-len(catch) :] < limit).sum(axis=0).mean(),
        "years_above_fmsy": (f_over_fmsy[fished] > 1 + ROUNDING_MARGIN).sum(axis=0).mean(),
    }
    return {name: float(value) for name, value in found.items()}


def yearly_change(catch: Floats) -> float:
    """Returns the mean of |C[y] − C[y−1]| / ((C[y] + C[y−1]) / 2), in percent. From 0 to 0 is no change."""
    mean_of_pair = (catch[1:] + catch[:-1]) / 2
    changes = np.abs(np.diff(catch, axis=0)) / np.where(mean_of_pair > 0, mean_of_pair, 1)
    return float(100 * changes.mean()) if changes.size else np.nan


def risk(stock: Floats, level: Floats) -> float:
    """Returns the percentage of simulations that ever fall below the level."""
    return float(100 * (stock < level).any(axis=0).mean())
