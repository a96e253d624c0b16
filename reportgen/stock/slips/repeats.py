"""Runs of three or more values that stand in two places, as pasting leaves them.

Coarse values repeat by chance, and biology is often carried forward on purpose. So each repeat is weighed: it is
warned of only where a table of this size and rounding would hardly ever show one like it.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from reportgen.errors import Problem
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message
from reportgen.stock.reading.pages import Position
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.reading.sums import names_a_sum
from reportgen.stock.slips.numbers import last_places

SHORTEST = 3
RARE = 0.01  # repeats as good as this one that chance would put in the table
# Two normal steps land on the same digit about once in five times the median step. Real series have heavier peaks.
STEPS_PER_MATCH = 3
OFTEN = 4  # times; a value that a column holds so often is a favourite, and not a paste
REVISION = 0.05  # the share by which two versions of one series may differ
VALUES_SHOWN = 4
_SEX = re.compile("[雌雄♀♂]|メス|オス|(?:fe)?male")
_LIMITS = ("tac", "abc", "漁獲可能量")  # which a catch, or each other, may well equal for years


@dataclass(frozen=True)
class Repeat:
    """The rows and columns of the same values in two places."""

    first: list[Position]
    second: list[Position]

    @property
    def is_down(self) -> bool:
        return self.first[0][1] == self.first[1][1]

    @property
    def in_same_years(self) -> bool:
        return self.first[0][0] == self.second[0][0]

    @property
    def in_same_columns(self) -> bool:
        return self.first[0][1] == self.second[0][1]


def repeated_runs(sheet: Sheet, numbers: Floats, read: list[int], is_additive: bool) -> Iterator[Problem]:
    """Warn of each run, down the years or along a year, that repeats another and touches a column that is read."""
    judge = _Judge(sheet, numbers, read, is_additive)
    is_value = np.isfinite(numbers) & (numbers != 0)
    years = range(len(numbers))
    columns = [c for c, heading in enumerate(sheet.headings) if c in read or not heading.is_aside]
    parts = [column for column in columns if not names_a_sum(sheet.headings[column])]
    down = [[(row, column) for row in years if is_value[row, column]] for column in columns]
    along = [[(row, column) for column in parts if is_value[row, column]] for row in years]

    # A pasted block repeats both ways, and is told once.
    told: set[Position] = set()
    repeats = [*_repeats(along, numbers), *_repeats(down, numbers)]
    for repeat in sorted(repeats, key=lambda each: -len(each.first)):
        if not told.issuperset(repeat.second) and judge.is_slip(repeat):
            told.update(repeat.second)
            yield _warning(sheet, repeat)


def _repeats(lines: list[list[Position]], numbers: Floats) -> Iterator[Repeat]:
    """Yield each longest run that stands earlier in the same line or in another. One pass finds them all."""
    values = [[float(numbers[position]) for position in line] for line in lines]
    seen: dict[tuple[float, ...], tuple[int, int]] = {}
    for line, own in enumerate(values):
        matched_until = 0
        for start in range(len(own) - SHORTEST + 1):
            opening = tuple(own[start : start + SHORTEST])
            source, origin = seen.get(opening, (line, start))
            is_overlapping = source == line and start - origin < SHORTEST
            seen[opening] = (line, start)
            if is_overlapping or start < matched_until or len(set(opening)) == 1:
                continue
            room = min(len(own) - start, start - origin if source == line else len(values[source]) - origin)
            length = SHORTEST
            while length < room and own[start + length] == values[source][origin + length]:
                length += 1
            matched_until = start + length
            yield Repeat(lines[source][origin : origin + length], lines[line][start : start + length])


class _Judge:
    """Tells a slip from a repeat that is meant, or that chance explains."""

    def __init__(self, sheet: Sheet, numbers: Floats, read: list[int], is_additive: bool) -> None:
        self.headings, self.numbers, self.read, self.is_additive = sheet.headings, numbers, set(read), is_additive
        self.is_biology = not is_additive and sum(self.headings[column].age is not None for column in read) > 1
        self.is_held = _held_values(numbers, years=3 if is_additive else 2)
        self._chances: dict[int, Floats] = {}

    def is_slip(self, repeat: Repeat) -> bool:
        if not any(column in self.read for _, column in (*repeat.first, *repeat.second)) or self._is_meant(repeat):
            return False
        chances = {}
        for first, second in zip(repeat.first, repeat.second, strict=True):
            if not self.is_held[first] and not self.is_held[second]:
                chances[self.numbers[first]] = max(self._chance(first), self._chance(second))
        return len(chances) >= SHORTEST and bool(self._places(repeat) * np.prod([*chances.values()]) < RARE)

    def _is_meant(self, repeat: Repeat) -> bool:
        """Tell whether the two places have a reason to agree."""
        if repeat.in_same_columns:
            return repeat.is_down and self._is_a_cycle(repeat)
        if self.is_biology:  # the oldest ages often share a weight or an F
            return True
        keys = [self.headings[run[0][1]].key for run in (repeat.first, repeat.second)]
        if repeat.in_same_years and keys[0] != keys[1] and _SEX.sub("", keys[0]) == _SEX.sub("", keys[1]):
            return True  # animals that were not sexed are shared equally
        if not (repeat.is_down and repeat.in_same_years):
            return False
        pair = [repeat.first[0][1], repeat.second[0][1]]
        headings = [self.headings[column] for column in pair]
        if any(names_a_sum(heading) or any(word in heading.key for word in _LIMITS) for heading in headings):
            return True
        return not self.read.issuperset(pair) and self._are_one_quantity(pair, [row for row, _ in repeat.first])

    def _is_a_cycle(self, repeat: Repeat) -> bool:
        """Tell whether a run climbs by even steps and at once starts again, as a schedule or a formula does."""
        steps = np.diff([self.numbers[position] for position in repeat.first])
        starts_again = repeat.second[0][0] == repeat.first[-1][0] + 1
        return starts_again and bool(np.allclose(steps, steps[0]))

    def _are_one_quantity(self, pair: list[int], rows: list[int]) -> bool:
        """Tell whether they are two versions of a series, or a whole and what was then its only part."""
        one, other = self.numbers[:, pair].T
        is_shared = (one > 0) & (other > 0)
        is_shared[rows] = False
        if not is_shared.any():  # a catch may go by two names, but two indices are never the same
            return self.is_additive
        if np.median(np.abs(one[is_shared] / other[is_shared] - 1)) < REVISION:
            return True
        holds_the_other = not (one < other).any() or not (other < one).any()
        is_idle = ~(self.numbers[rows] > 0).any(axis=0) & (self.numbers > 0).any(axis=0)
        return bool(self.is_additive and holds_the_other and is_idle.any())

    def _places(self, repeat: Repeat) -> float:
        """Count the pairs of places in which a repeat that is lined up like this one could have been found."""
        years, columns = self.numbers.shape
        pairs_of_years = years if repeat.in_same_years else years * (years - 1) / 2
        pairs_of_columns = len(self.read) if repeat.in_same_columns else len(self.read) * columns
        return pairs_of_years * pairs_of_columns

    def _chance(self, position: Position) -> float:
        row, column = position
        if column not in self._chances:
            self._chances[column] = _chances_of_a_match(self.numbers[:, column])
        return float(self._chances[column][row])


def _held_values(numbers: Floats, years: int) -> np.ndarray:
    """Mark the values that stay the same for so many years running, as those that are assumed do."""
    is_held = np.zeros(numbers.shape, bool)
    for start in range(len(numbers) - years + 1):
        stretch = slice(start, start + years)
        is_held[stretch] |= (numbers[stretch] == numbers[start]).all(axis=0)
    return is_held


def _chances_of_a_match(series: Floats) -> Floats:
    """Return for each year the chance that another would show just its value: the last digit over the usual step."""
    known = series[np.isfinite(series) & (series != 0)]
    steps = np.abs(np.diff(np.log(np.abs(known))))
    if not steps.any():
        return np.ones(len(series))
    digit = 10.0 ** np.median(last_places(known))
    usual_step = np.abs(series) * np.median(steps[steps > 0])
    by_rounding = digit / np.fmax(STEPS_PER_MATCH * usual_step, digit)
    counts = Counter(known)
    by_habit = [counts[value] / len(known) if counts[value] >= OFTEN else 0.0 for value in series]
    return np.asarray(np.maximum(by_rounding, by_habit))


def _warning(sheet: Sheet, repeat: Repeat) -> Problem:
    first, second = ([sheet.cells[row][column] for row, column in run] for run in (repeat.first, repeat.second))
    texts = [cell.text for cell in second[:VALUES_SHOWN]]
    if len(second) > VALUES_SHOWN:
        texts.append("…")
    message = Message(
        "The values {values} at {place} repeat those at {other_place}, which start in {address}.",
        values=", ".join(texts),
        place=_described(sheet, repeat.second),
        other_place=_described(sheet, repeat.first),
        address=first[0].address,
    )
    return Problem(message, Message("Check that they were not pasted by mistake."), sheet.path, second[0].address)


def _described(sheet: Sheet, run: list[Position]) -> str:
    """Name a run by its headings and years, such as "Mie" 2016-2018."""
    ends = (run[0], run[-1])
    years = dict.fromkeys(str(sheet.labels[row].year) for row, _ in ends)
    headings = dict.fromkeys(f'"{" ".join(sheet.headings[column].text.split())}"' for _, column in ends)
    return f"{'-'.join(headings)} {'-'.join(years)}"
