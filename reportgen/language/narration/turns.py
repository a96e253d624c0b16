"""The peaks and troughs of a series that a reader of its figure would name."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

MOST_TURNS = 4
LEAST_SWING = 0.25  # of the series' extent
RECENT_YEARS = 10
RECENT_WEIGHT = 1.5  # a recent swing matters more to a manager than an old one of the same size


@dataclass(frozen=True)
class Swing:
    """A move between neighbouring extremes: how much it matters, and the years that go if it is left untold."""

    size: float
    years_to_remove: tuple[int, ...]


def turning_years(series: pd.Series, most_turns: int = MOST_TURNS, least_swing: float = LEAST_SWING) -> list[int]:
    """Return the years by which a series without missing values is told, in order and ending with its latest.

    Peaks and troughs alternate, and each is the highest or the lowest value between its neighbours. The first year
    is among them only if the move from it matters. The highest and the lowest value always are.
    """
    first, latest = int(series.index[0]), int(series.index[-1])
    # Square roots let a fall at a low level count beside the swings of a boom.
    roots = np.sign(series) * np.sqrt(series.abs())
    heights = {int(year): float(root) for year, root in roots.items()}
    kept = _local_extremes(heights)
    while swings := _removable_swings(kept, heights):
        smallest = min(swings, key=lambda swing: swing.size)
        turns = [year for year in kept if year not in (first, latest)]
        if smallest.size >= least_swing and len(turns) <= most_turns:
            break
        kept = [year for year in kept if year not in smallest.years_to_remove]
    if heights[kept[-1]] == heights[latest]:
        kept.pop()
    return [*kept, latest]


def _local_extremes(heights: dict[int, float]) -> list[int]:
    """Return both ends and every year in which the direction changes. The first of equal years stands for them."""
    kept: list[int] = []
    for year, height in heights.items():
        if kept and height == heights[kept[-1]]:
            continue
        if len(kept) > 1:
            was_rising = heights[kept[-1]] > heights[kept[-2]]
            is_rising = height > heights[kept[-1]]
            if was_rising == is_rising:
                kept.pop()
        kept.append(year)
    return kept


def _removable_swings(kept: list[int], heights: dict[int, float]) -> list[Swing]:
    """Return the swings that can go while every year that is left remains a true peak or trough."""
    records = (min(heights.values()), max(heights.values()))
    extent = records[1] - records[0]
    latest = max(heights)
    lengths = np.abs(np.diff([heights[year] for year in kept]))
    swings = []
    for number, length in enumerate(lengths):
        with_neighbours = lengths[max(number - 1, 0) : number + 2]
        if length > with_neighbours.min():
            continue
        start, end = kept[number], kept[number + 1]
        size = float(length) / extent
        if end > latest - RECENT_YEARS:
            size *= RECENT_WEIGHT
        if 0 < number < len(lengths) - 1:
            # If one of the two is a record, a neighbour equals it, and so the record stays.
            swings.append(Swing(size, (start, end)))
            continue
        outer = start if number == 0 else end
        if heights[outer] not in records:
            swings.append(Swing(size, (outer,)))
    return swings
