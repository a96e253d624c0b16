"""A series as a reader sees its figure: at most four long stages that leave no year out.

The stages are those whose straight lines and levels fit the series best, each further stage having to earn its place.
"""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
import pandas as pd

MAX_STAGES = 4
SHORTEST_RANGE, SHORTEST_SLOPE, RECENT = 4, 3, 5  # in years
LEAST_MOVE, SUDDEN_MOVE = 0.25, 0.6  # of the series' extent. A sudden move may be shorter than others
NOISE_TIMES = 3.0  # a move is at least so many times the scatter from year to year
LEAST_CHANGE = 0.05  # of the value, or a figure that starts at zero shows a flat line
STAGE_COST = 0.025  # the share of the series' variation that a stage must explain
NOISE_COST = 9.0  # and so many years' worth of scatter
UNSEEN = 0.015  # and, in every year, an error of this share of the highest value, which the figure would hardly show


@dataclass(frozen=True)
class Stage:
    """`kind` is "rose" or "fell", from the year `start` to `last`, or "range", over `first` to `last`.

    `record` is "highest" or "lowest" where a move ends at that of the whole series. A range that follows another has
    the `shift` "higher" or "lower".
    """

    kind: str
    start: int
    first: int
    last: int
    record: str = ""
    shift: str = ""


def stages(series: pd.Series) -> list[Stage]:
    """They reach the last year, or the one before it, which is then told alone."""
    series = series.dropna()
    years, values = series.index.tolist(), series.to_numpy(float)
    found: list[Stage] = []
    for kind, start, end in _cut(tuple(years), tuple(values)):
        extreme = {"rose": values.max(), "fell": values.min()}.get(kind)
        record = {"rose": "highest", "fell": "lowest"}[kind] if values[end] == extreme else ""
        first = years[start + 1] if found else years[0]
        shift = ""
        if kind == "range" and found and found[-1].kind == "range":
            before = series.loc[found[-1].first : found[-1].last].mean()
            shift = "higher" if values[start + 1 : end + 1].mean() > before else "lower"
        found.append(Stage(kind, years[start], first, years[end], record, shift))
    return found


Cut = tuple[tuple[str, int, int], ...]


@lru_cache(maxsize=64)
def _cut(years: tuple[int, ...], values: tuple[float, ...]) -> Cut:
    return _Segmenter(np.array(years, float), np.array(values)).best()


class _Segmenter:
    """A stage runs from the position where the one before it ends."""

    def __init__(self, years: np.ndarray, values: np.ndarray) -> None:
        self._years, self._values, self._last = years, values, len(values) - 1
        bends = np.abs(np.diff(values, 2))
        self._noise = float(np.median(bends)) / 1.65 if len(bends) else 0.0  # the SD, were the scatter independent
        self._price = STAGE_COST * len(values) * float(values.var()) + NOISE_COST * self._noise**2
        self._price += len(values) * (UNSEEN * float(np.abs(values).max())) ** 2
        self._extent, centred = float(np.ptp(values)), values - values.mean()
        self._least = max(NOISE_TIMES * self._noise, LEAST_CHANGE * float(np.abs(values).max()))
        terms = (centred, centred**2, centred * np.arange(len(values)))
        self._sums, self._squares, self._moments = (np.cumsum([0, *each]).tolist() for each in terms)
        self._rest, self._costs = cache(self._cheapest), cache(self._kinds)

    def best(self) -> Cut:
        return self._rest(0, MAX_STAGES, "")[1] or (("range", 0, self._last),)

    def _cheapest(self, start: int, left: int, before: str) -> tuple[float, Cut]:
        if start == self._last:
            return 0.0, ()
        if start == self._last - 1 and before in ("rose", "fell"):
            return float(self._values[-1] - self._values[-2]) ** 2, ()
        options: list[tuple[float, Cut]] = [(np.inf, ())]
        for end in range(start + 1, self._last + 1) if left else ():
            for kind, cost in self._costs(start, end).items():
                if kind == "range" or kind != before:
                    after, cut = self._rest(end, left - 1, kind)
                    price = self._price * (2 if kind == before else 1)  # a step between ranges is rarely what one sees
                    options.append((cost + price + after, ((kind, start, end), *cut)))
        return min(options, key=lambda option: option[0])

    def _kinds(self, start: int, end: int) -> dict[str, float]:
        """The squared error of each way that these years may be told."""
        first, found = start + bool(start), {}
        if (count := end + 1 - first) >= SHORTEST_RANGE or (end == self._last and count > 1):
            total = self._sums[end + 1] - self._sums[first]
            found["range"] = self._squares[end + 1] - self._squares[first] - total**2 / count
            tilt = self._moments[end + 1] - self._moments[first] - total * (first + end) / 2
            found["range"] += tilt**2 / (count * (count**2 - 1) / 12)  # a slope that a range hides counts twice
        if self._is_move(start, end):
            years, values = self._years[start : end + 1], self._values[start : end + 1]
            line = np.interp(years, years[[0, -1]], values[[0, -1]])
            found["rose" if values[-1] > values[0] else "fell"] = float(((values - line) ** 2).sum())
        return found

    def _is_move(self, start: int, end: int) -> bool:
        size = abs(self._values[end] - self._values[start])
        if size <= max((LEAST_MOVE if end - start >= SHORTEST_SLOPE else SUDDEN_MOVE) * self._extent, self._least):
            return False
        values = self._values[start : end + 1]
        rising = values * np.sign(values[-1] - values[0])
        setback = (np.maximum.accumulate(rising) - rising).max()
        hides_a_record = any(start < at < end for at in (self._values.argmax(), self._values.argmin()))
        if rising[-1] < rising.max() or setback > size / 2 or hides_a_record or start + 1 == end < self._last:
            return False
        # A move that reaches the present must not go against the trend that the report gives.
        recent = self._values[-RECENT:] * np.sign(values[-1] - values[0])
        return end < self._last - 1 or end - start < RECENT - 1 or np.polyfit(range(len(recent)), recent, 1)[0] > 0
