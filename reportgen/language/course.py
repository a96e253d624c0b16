"""Every major rise and fall of a series, for the `course` placeholder of a stock's own templates."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import pandas as pd

# Shares of the series' range. A move is major if it is large, or moderate and changes the value by a third.
LARGE, MODERATE, FLAT = 0.35, 0.1, 0.15
A_THIRD, NOISE, FLAT_RATIO = 4 / 3, 1.05, 2.5
FLAT_YEARS, MAX_STAGES = 7, 7


@dataclass(frozen=True)
class Stage:
    """One year, or a flat period. `move` is "rose" or "fell" from the stage before, and `record` as in `Point`."""

    first: int
    last: int
    level: float
    move: str = ""
    record: str = ""


def course(series: pd.Series) -> list[Stage]:
    """From the first year to the last, each of which is a stage or part of one."""
    series = series.dropna()
    extent, flats = float(np.ptp(series)), _flat_periods(series)
    stages = [Stage(first, last, float(series.loc[first:last].median())) for first, last in flats]
    alone = (year for year in series.index if not any(first <= year <= last for first, last in flats))
    stages = _turns(sorted([*stages, *(Stage(y, y, float(series[y])) for y in alone)], key=lambda stage: stage.first))
    while True:
        sizes = [(_size(one.level, other.level, extent), n) for n, (one, other) in _removable(stages)]
        size, smallest = min(sizes, default=(0, 0))
        if not sizes or (size >= 1 and len(stages) <= MAX_STAGES):
            break
        dropped = {smallest, smallest + 1} - {0, len(stages) - 1}
        stages = _turns([stage for n, stage in enumerate(stages) if n not in dropped or stage.first < stage.last])
    records = {series.max(): "highest", series.min(): "lowest"} if extent else {}
    moves = ["", *("rose" if after.level > before.level else "fell" for before, after in pairwise(stages))]
    return [
        replace(stage, move=move, record=records.get(stage.level, "") if stage.first == stage.last else "")
        for stage, move in zip(stages, moves, strict=True)
    ]


def _removable(stages: list[Stage]) -> list[tuple[int, tuple[Stage, Stage]]]:
    """The moves with an end that is neither a flat period nor an end of the series."""
    inner = {n for n, stage in enumerate(stages[1:-1], 1) if stage.first == stage.last}
    levels = [stage.level for stage in stages]
    records = {levels.index(max(levels)), levels.index(min(levels))} & inner
    return [(n, pair) for n, pair in enumerate(pairwise(stages)) if {n, n + 1} & inner and not {n, n + 1} & records]


def _size(one: float, other: float, extent: float) -> float:
    """1 or more for a major move."""
    low, high = sorted((one, other))
    if high <= NOISE * low or not extent:
        return 0.0
    return (high - low) / extent / (MODERATE if high >= A_THIRD * low else LARGE)


def _turns(stages: list[Stage]) -> list[Stage]:
    """Without the years that only continue a move."""
    kept: list[Stage] = []
    for stage in stages:
        passing = len(kept) > 1 and kept[-1].first == kept[-1].last
        if passing and (kept[-1].level - kept[-2].level) * (stage.level - kept[-1].level) >= 0:
            kept.pop()
        kept.append(stage)
    return kept


def _flat_periods(series: pd.Series) -> list[tuple[int, int]]:
    """The two longest runs within a narrow band, other than parts of a steady slope."""
    values, band, runs = series.to_numpy(), FLAT * np.ptp(series), []
    for start in range(len(values)):
        low, high = np.minimum.accumulate(values[start:]), np.maximum.accumulate(values[start:])
        length = int(((high - low <= band) & (high <= FLAT_RATIO * low)).sum())
        run = values[start : start + length]
        if length >= FLAT_YEARS and abs(run[-1] - run[0]) <= 0.6 * np.abs(np.diff(run)).sum():
            runs.append((start, start + length - 1))
    chosen: list[tuple[int, int]] = []
    for start, end in sorted(runs, key=lambda run: run[0] - run[1]):
        if len(chosen) < 2 and all(end < first or start > last for first, last in chosen):
            chosen.append((start, end))
    return [(int(series.index[start]), int(series.index[end])) for start, end in chosen]
