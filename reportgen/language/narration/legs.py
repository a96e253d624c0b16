"""A series divided into legs: the rises and falls between its turns, and the periods in which it went nowhere."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reportgen.language.narration.turns import MOST_TURNS, turning_years

LEVEL_RATIO = 1.5  # the highest value of a range is at most so many times its lowest
FLAT_RATIO = 1.1  # within this, a figure whose axis starts at zero shows no turns
MOST_LEGS = MOST_TURNS + 1
SHORTEST_RANGE = 5  # years
CLEAR_CORRELATION = 0.5  # with the year
SCATTER_AUTOCORRELATION = 0.3  # below this, one year says little about the next


@dataclass(frozen=True)
class Leg:
    """`kind` is "rose" or "fell", from the year `first` to `last`, or "range" or "scatter", over those years."""

    kind: str
    first: int
    last: int

    @property
    def is_move(self) -> bool:
        """The leg is a rise or a fall."""
        return self.kind in ("rose", "fell")

    @property
    def sign(self) -> int:
        """This is 1 for a rise, and -1 for a fall."""
        return 1 if self.kind == "rose" else -1

    def progress(self, series: pd.Series) -> pd.Series:
        """Return how far a move has gone in its own direction by each of its years."""
        return self.sign * (series.loc[self.first : self.last] - series[self.first])


def direction(before: float, after: float) -> str:
    """Return "rose" or "fell", or "" if the two values are equal."""
    if after == before:
        return ""
    return "rose" if after > before else "fell"


def has_clear_slope(period: pd.Series) -> bool:
    """Say whether the values follow the year closely, or else significantly and by more than a tenth in all."""
    years = period.index.to_numpy(float)
    correlation = abs(float(np.corrcoef(years, period)[0, 1]))
    if correlation >= CLEAR_CORRELATION:
        return True
    t_statistic = correlation * math.sqrt((len(period) - 2) / (1 - correlation**2))
    change = abs(np.polyfit(years - years[0], period, 1)[0]) * (years[-1] - years[0])
    return bool(t_statistic > 2 and change > (FLAT_RATIO - 1) * abs(period.mean()))


def is_level(period: pd.Series) -> bool:
    """Say whether these years may be told as a range: they are enough, lie in a narrow band and have no slope."""
    if len(period) < SHORTEST_RANGE:
        return False
    is_narrow = period.min() < period.max() <= LEVEL_RATIO * period.min()
    return bool(is_narrow and not has_clear_slope(period))


def is_scatter(period: pd.Series) -> bool:
    """Say whether the values jump about from year to year with no trend, so that no few turns would describe them."""
    large_swings = len(turning_years(period, most_turns=len(period))) - 1
    if large_swings <= MOST_LEGS:
        return False
    # Ranks keep one or two huge year classes from hiding a collapse and a recovery among the other years.
    ranks = period.rank().to_numpy()
    deviations = ranks - ranks.mean()
    autocorrelation = (deviations[1:] * deviations[:-1]).sum() / (deviations**2).sum()
    return bool(autocorrelation < SCATTER_AUTOCORRELATION and not has_clear_slope(period))


def has_shifted_lately(series: pd.Series) -> bool:
    """Say whether the latest years all lie in the top or the bottom quarter of the values, as scatter seldom does."""
    latest = series.iloc[-SHORTEST_RANGE:]
    return bool(latest.min() > series.quantile(0.75) or latest.max() < series.quantile(0.25))


def without_course(series: pd.Series) -> Leg | None:
    """Return the one leg of a series that went nowhere before its latest year, or None if it has a course to tell."""
    earlier = series.iloc[:-1]
    if len(earlier) < SHORTEST_RANGE:
        return None
    first, last = int(earlier.index[0]), int(earlier.index[-1])
    if is_scatter(earlier) and not has_shifted_lately(series):
        return Leg("range" if is_level(earlier) else "scatter", first, last)
    if is_level(earlier) and earlier.max() <= FLAT_RATIO * earlier.min():
        return Leg("range", first, last)
    return None


def legs_between(series: pd.Series, years: list[int]) -> list[Leg]:
    """Return the moves between these turning years, with each level run of them as one range.

    A range leaves out the turn before it and the latest year, whose values are told apart.
    """
    legs: list[Leg] = []
    at = 0
    while at < len(years) - 1:
        follows_range = bool(legs) and legs[-1].kind == "range"
        end = None if follows_range else _end_of_range(series, years, at)
        if end is None:
            legs.append(Leg(direction(series[years[at]], series[years[at + 1]]), years[at], years[at + 1]))
            at += 1
        else:
            period = _period(series, years, at, end)
            legs.append(Leg("range", int(period.index[0]), int(period.index[-1])))
            at = end
    return legs


def _end_of_range(series: pd.Series, years: list[int], start: int) -> int | None:
    """Return the place in `years` at which the longest range from the place `start` ends, if there is one."""
    last = len(years) - 1
    for end in range(last, start, -1):
        is_one_inner_move = end == start + 1 and start > 0 and end < last
        period = _period(series, years, start, end)
        if is_one_inner_move or not is_level(period):
            continue
        # In a series that varies little, a narrow band may still hold the very swings that its figure shows.
        is_minor = np.ptp(period) <= np.ptp(series) / 2
        hides_a_record = start > 0 and (period.max() == series.max() or period.min() == series.min())
        if is_minor and not hides_a_record:
            return end
    return None


def _period(series: pd.Series, years: list[int], start: int, end: int) -> pd.Series:
    """Return the values of a range between two places in `years`."""
    first = years[start] + 1 if start else series.index[0]
    last = min(years[end], series.index[-1] - 1)
    return series.loc[first:last]


def latest_run(series: pd.Series) -> Leg:
    """Return the unbroken rise or fall that ends in the latest year. Its `kind` is "" if that year did not change."""
    years, values = series.index.tolist(), series.tolist()
    start = max(len(values) - 2, 0)
    kind = direction(values[start], values[-1])
    while kind and start > 0 and direction(values[start - 1], values[start]) == kind:
        start -= 1
    return Leg(kind, years[start], years[-1])


def before_latest_run(series: pd.Series, band: Leg) -> Leg:
    """Return a closing range or scatter cut back to the year in which the latest run starts, so that none overlaps.

    It is left whole if what remained would be too short, or no longer level.
    """
    start = latest_run(series).first
    period = series.loc[band.first : start]
    if len(period) < SHORTEST_RANGE or period.min() == period.max() or has_clear_slope(period):
        return band
    if band.kind == "scatter" and is_level(period):
        return Leg("range", band.first, start)
    return Leg(band.kind, band.first, start)


def with_overshoot(series: pd.Series, legs: list[Leg]) -> list[Leg]:
    """Return the legs with the last move in two, if it went far beyond the latest value and came back."""
    last = legs[-1]
    if not last.is_move or setback(series, last) <= 1:
        return legs
    progress = last.progress(series)
    turn = int(progress.index[int(progress.argmax())])
    way_back = direction(series[turn], series[last.last])
    if not way_back:
        return legs
    return [*legs[:-1], Leg(last.kind, last.first, turn), Leg(way_back, turn, last.last)]


def setback(series: pd.Series, move: Leg) -> float:
    """Return the furthest that a rise or a fall went back on its way, as a share of its size."""
    progress = move.progress(series)
    return float((progress.cummax() - progress).max() / progress.iloc[-1])
