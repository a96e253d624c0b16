"""The few points by which a series is told: its start, peak, trough, recent run and latest value."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reportgen.language.rounding import round_half_up

NOTABLE_SETBACK = 0.2  # of the series' range


@dataclass(frozen=True)
class Point:
    year: int
    value: float
    record: str = ""  # "highest" or "lowest" of the series
    move: str = ""  # "rose" or "fell", from the point before it in the story


@dataclass(frozen=True)
class Story:
    """`turns` are the peak and the trough where they lie between the ends, or else the largest setback. The latest
    `run` of years all moved in the direction of `latest.move`; it is 0 when the last year did not change."""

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


def tell(series: pd.Series) -> Story:
    series = series.dropna()
    years, values = series.index.tolist(), series.tolist()
    flat = max(values) - min(values) <= 1e-9 * abs(max(values))
    # Where a record is tied, the latest year holds it.
    records = {
        len(values) - 1 - values[::-1].index(extreme): name
        for extreme, name in ((max(values), "highest"), (min(values), "lowest"))
        if not flat
    }

    def point(position: int, before: int) -> Point:
        return Point(
            years[position], values[position], records.get(position, ""), _move(values[before], values[position])
        )

    last = len(values) - 1
    turns, before = [], 0
    between = [position for position in sorted(records) if 0 < position < last]
    for position in between or _setback(values):
        if 0 < position < last and values[position] != values[before]:
            turns.append(point(position, before))
            before = position
    adjacent = last > 0 and years[last] - years[last - 1] == 1
    latest, run = point(last, last - 1 if adjacent else last), 0
    while run < last and latest.move and _move(values[last - run - 1], values[last - run]) == latest.move:
        if years[last - run] - years[last - run - 1] != 1:
            break
        run += 1
    return Story(point(0, 0), tuple(turns), latest, run, flat)


def _setback(values: list[float]) -> list[int]:
    """In a series with its extremes at its ends, where the largest move the other way begins and ends."""
    rising = np.array(values) * (1 if values[-1] > values[0] else -1)
    lost = np.maximum.accumulate(rising) - rising
    end = int(lost.argmax())
    return [int(rising[:end].argmax()), end] if lost[end] > NOTABLE_SETBACK * np.ptp(rising) else []


def _move(before: float, after: float) -> str:
    if abs(after - before) <= 1e-9 * abs(before):
        return ""
    return "rose" if after > before else "fell"


def spell(series: pd.Series, level: float, decimals: int = 2) -> int:
    """The first year of the unbroken run, up to the latest year, on the same side of `level`.

    An earlier year that a table prints as the level itself is on neither side.
    """
    series = series.dropna()
    above = series > level
    looks_equal = [round_half_up(value, decimals) == level for value in series.iloc[:-1]]
    other = series.index[(above != above.iloc[-1]).to_numpy() | np.array([*looks_equal, False])]
    return int(series.index[series.index > other[-1]][0] if len(other) else series.index[0])
