"""The narrator's turns in the shapes that the placeholders `story`, `course`, `stages` and `since` give them.

A stock's own templates may call these. The shipped ones tell a series through `facts/narration.py`.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reportgen.language.narration.legs import direction, latest_run, legs_between
from reportgen.language.narration.turns import MOST_TURNS, turning_years
from reportgen.language.rounding import round_half_up

TURNS_OF_A_STORY = 2
MOST_STAGES = 4  # templates that call `stages` have words for no more


@dataclass(frozen=True)
class Point:
    """A year of a series and its value."""

    year: int
    value: float
    record: str = ""  # "highest" or "lowest" of the series
    move: str = ""  # "rose" or "fell", from the point before it in the story


@dataclass(frozen=True)
class Story:
    """A series in outline, whose `turns` are the peak and the trough that matter most.

    The latest `run` of years all moved in the direction of `latest.move`. It is 0 when the last year did not change.
    """

    start: Point
    turns: tuple[Point, ...]
    latest: Point
    run: int
    flat: bool

    @property
    def run_since(self) -> int:
        return self.latest.year - self.run + 1

    @property
    def year_before(self) -> int:
        return self.latest.year - 1


@dataclass(frozen=True)
class Step:
    """A year of a series' course, which is both `first` and `last`. `move` and `record` are as in `Point`."""

    first: int
    last: int
    level: float
    move: str = ""
    record: str = ""


@dataclass(frozen=True)
class Stage:
    """`kind` is "rose" or "fell", from the year `start` to `last`, or "range", over `first` to `last`.

    `record` is "highest" or "lowest" where a move ends at that of the whole series. `shift` is always empty, since
    no range follows another.
    """

    kind: str
    start: int
    first: int
    last: int
    record: str = ""
    shift: str = ""


def tell(series: pd.Series) -> Story:
    """Return the start of a series, its main turns and its latest run."""
    series = _cleaned(series)
    start, *later = _points(series, TURNS_OF_A_STORY)
    year = int(series.index[-1])
    # A run counts consecutive years, so it does not reach across a gap.
    unbroken = series[series.index + np.arange(len(series))[::-1] == year]
    run = latest_run(unbroken)
    latest = Point(year, float(series[year]), _record(series, year), run.kind)
    length = run.last - run.first if run.kind else 0
    return Story(start, tuple(later[:-1]), latest, length, flat=bool(series.min() == series.max()))


def course(series: pd.Series) -> list[Step]:
    """Return the first year of a series, each of its turns and its latest year."""
    series = _cleaned(series)
    if series.min() == series.max():
        return [Step(int(series.index[0]), int(series.index[-1]), float(series.iloc[0]))]
    points = _points(series, MOST_TURNS)
    return [Step(point.year, point.year, point.value, point.move, point.record) for point in points]


def stages(series: pd.Series) -> list[Stage]:
    """Return the rises, falls and ranges of a series. They reach its last year, or the one before it."""
    series = _cleaned(series)
    if series.min() == series.max():
        year = int(series.index[0])
        return [Stage("range", year, year, int(series.index[-1]))]
    for most_turns in range(MOST_TURNS, -1, -1):
        years = [point.year for point in _points(series, most_turns)]
        legs = legs_between(series, years)
        if len(legs) <= MOST_STAGES:
            break
    found: list[Stage] = []
    for leg in legs:
        start = found[-1].last if found else years[0]
        first = int(series.index[series.index > start][0]) if found else start
        record = "" if leg.kind == "range" else _record(series, leg.last)
        found.append(Stage(leg.kind, start, first, leg.last, record))
    return found


def _cleaned(series: pd.Series) -> pd.Series:
    """Return a series without its gaps, and without differences that are only errors of arithmetic."""
    return series.dropna().map(lambda value: float(f"{value:.12g}"))


def _points(series: pd.Series, most_turns: int) -> list[Point]:
    """Return the first year and then the turning years, each with the move that leads to it."""
    first = int(series.index[0])
    points = [Point(first, float(series[first]), _record(series, first))]
    for year in turning_years(series, most_turns):
        move = direction(points[-1].value, series[year])
        if move:
            points.append(Point(year, float(series[year]), _record(series, year), move))
    return points


def _record(series: pd.Series, year: int) -> str:
    if series.min() == series.max():
        return ""
    return {series.max(): "highest", series.min(): "lowest"}.get(series[year], "")


def spell(series: pd.Series, level: float, decimals: int = 2) -> int:
    """The first year of the unbroken run, up to the latest year, on the same side of `level`.

    An earlier year that a table prints as the level itself is on neither side.
    """
    series = series.dropna()
    above = series > level
    looks_equal = [round_half_up(value, decimals) == level for value in series.iloc[:-1]]
    other = series.index[(above != above.iloc[-1]).to_numpy() | np.array([*looks_equal, False])]
    return int(series.index[series.index > other[-1]][0] if len(other) else series.index[0])
