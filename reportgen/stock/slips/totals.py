"""Totals and subtotals that their parts do not add up to.

A table does not say what each sum is of. So its parts are taken to be those that make most years add up, and the
years that then do not are warned of.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from reportgen.errors import Problem
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message
from reportgen.stock.cells import Cell
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.reading.sums import is_any_total, is_grand_total, is_subtotal, names_a_sum
from reportgen.stock.slips.numbers import half_digit, number_in

MOST_SEARCHED = 25  # columns; in a wider table a subtotal is looked for only next to its parts
MOST_PARTS = 60  # of a subtotal
MOST_UNDECIDED = 6  # subtotals without parts of their own, of which every selection is tried
FEWEST_YEARS = 3  # that must add up before a column is taken as a sum without a heading that says so


def odd_totals_of_columns(sheet: Sheet, numbers: Floats, read: list[int]) -> Iterator[Problem]:
    """Warn of each year in which a column of totals or subtotals is not the sum of its parts."""
    if not any(names_a_sum(heading) for heading in sheet.headings):
        return
    sums = _Sums(sheet, numbers, read)
    for total in sums.named:
        if total in sums.parts:
            parts = sums.parts[total]
            rows = np.flatnonzero(sums.is_off(total, parts))
        elif sums.must_add_up(total) and (parts := sums.best_parts(total)):
            rows = np.flatnonzero(sums.is_off(total, parts))[:1]  # it is off in most years, and one shows that
        else:
            continue
        for row in rows:
            yield _not_the_sum(sheet, sheet.cells[row][total], np.nansum(numbers[row, parts]))


class _Sums:
    """Works out which columns of a sheet are sums of which. `parts` has the answer, by the column of each sum."""

    def __init__(self, sheet: Sheet, numbers: Floats, read: list[int]) -> None:
        self.headings, self.numbers, self.read = sheet.headings, numbers, read
        self.halves = np.array([half_digit(column) for column in numbers.T])
        self.named = [column for column, heading in enumerate(sheet.headings) if names_a_sum(heading)]
        self.plain = [c for c, heading in enumerate(sheet.headings) if c not in self.named and not heading.is_aside]
        self.parts: dict[int, list[int]] = {}

        # The smallest come first, so that a subtotal is understood before the total that holds it.
        self.by_size = sorted(self.named, key=lambda column: np.nansum(numbers[:, column]))
        totals = [column for column in self.by_size if self._is_whole_total(column)]
        self.outermost = [column for column in totals if is_grand_total(self.headings[column])] or totals[-1:]
        self._find_parts()
        if any(total not in self.parts for total in self.outermost) and self._set_unnamed_sums_apart():
            self._find_parts()

    def _is_whole_total(self, column: int) -> bool:
        return is_any_total(self.headings[column]) and not is_subtotal(self.headings[column])

    def _find_parts(self) -> None:
        inner = [column for column in self.by_size if column not in self.outermost]
        for total in (*inner, *self.outermost):
            parts = self.best_parts(total)
            if parts and 2 * self.is_off(total, parts).sum() <= self._is_filled(total, parts).sum() > 0:
                self.parts[total] = parts

    def _set_unnamed_sums_apart(self) -> bool:
        """Find subtotals under a heading such as 日本, by their sums alone, and tell whether there were any."""
        count = len(self.parts)
        candidates = self.plain if len(self.plain) <= MOST_PARTS else []
        for column in sorted(candidates, key=lambda column: np.nansum(self.numbers[:, column])):
            others = [other for other in self.plain if other != column]
            for parts in _possible_parts(column, others):
                is_telling = (self.numbers[:, parts] > 2 * self.halves[parts].sum()).sum(axis=1) > 1
                if is_telling.sum() >= FEWEST_YEARS and not self.is_off(column, parts).any():
                    self.parts[column] = parts
                    self.plain = others
                    break
        return len(self.parts) > count

    def must_add_up(self, total: int) -> bool:
        """Tell whether a total without known parts is a fault. It may be of things that the table does not show."""
        is_a_part = any(total in parts for parts in self.parts.values())
        is_beside_parts = total in self.read or len(self.read) > 1
        return self._is_whole_total(total) and is_beside_parts and not is_a_part

    def best_parts(self, total: int) -> list[int]:
        """Return the columns that add up to the total in most years; of equals, those that come nearest."""

        def misfit(parts: list[int]) -> tuple[int, float]:
            agreeing = self._is_filled(total, parts) & ~self.is_off(total, parts)
            gaps = np.abs(self.numbers[:, total] - np.nansum(self.numbers[:, parts], axis=1))
            return -int(agreeing.sum()), float(np.nansum(gaps))

        return min((parts for parts in self._choices(total) if len(parts) > 1), key=misfit, default=[])

    def _choices(self, total: int) -> Iterator[list[int]]:
        # A subtotal whose own parts are not shown, such as 日本計 beside 韓国 and 中国, may itself be a part.
        undecided = [c for c in self.named if c != total and c not in self.parts and c not in self.outermost]
        if total not in self.outermost:
            yield self.plain
            yield from _possible_parts(total, self.plain)
            if undecided:
                yield from _possible_parts(total, sorted([*self.plain, *undecided]))
            return
        for span in self._spans(total):
            plain = [column for column in self.plain if column in span]
            subtotals = [column for column in undecided if column in span]
            yield subtotals
            for selection in _selections(subtotals):
                yield sorted([*plain, *selection])

    def _spans(self, total: int) -> Iterator[range | list[int]]:
        """The outermost total may not stop at any column that suits it, or a forgotten part would pass."""
        width = len(self.headings)
        is_grand = is_grand_total(self.headings[total])
        yield from (range(width), range(total), range(total, width))
        if not is_grand or len(self.named) == 1:
            yield self.read
        if not is_grand:
            totals = [column for column in self.named if self._is_whole_total(column)]
            yield range(max((column + 1 for column in totals if column < total), default=0), total)
            yield range(total, min((column for column in totals if column > total), default=width))

    def _is_filled(self, total: int, parts: list[int]) -> np.ndarray:
        return np.asarray(np.isfinite(self.numbers[:, total]) & np.isfinite(self.numbers[:, parts]).any(axis=1))

    def is_off(self, total: int, parts: list[int]) -> np.ndarray:
        """Tell for each year whether the total is neither the sum of its parts nor that of their subtotals."""
        is_off = self._is_filled(total, parts) & self._differs(total, parts)
        subtotalled = parts
        for subtotal, own in self.parts.items() if total in self.named else ():
            if subtotal != total and set(own) < set(parts):
                inner = [column for column in subtotalled if set(self.parts.get(column, [column])) <= set(own)]
                subtotalled = [subtotal, *(column for column in subtotalled if column not in inner)]
                is_off &= self._differs(total, subtotalled)
        return np.asarray(is_off)

    def _differs(self, total: int, parts: list[int]) -> np.ndarray:
        printed = self.numbers[:, total]
        rounding = self.halves[[*parts, total]].sum() + 1e-9 * np.abs(printed)
        return np.asarray(np.abs(printed - np.nansum(self.numbers[:, parts], axis=1)) > rounding)


def _possible_parts(total: int, columns: list[int]) -> Iterator[list[int]]:
    """Yield each stretch of columns next to a subtotal, and in a narrow table every other stretch and every pair."""
    before = [column for column in columns if column < total][-MOST_PARTS:]
    after = [column for column in columns if column > total][:MOST_PARTS]
    for count in range(2, len(before) + 1):
        yield before[-count:]
    for count in range(2, len(after) + 1):
        yield after[:count]
    if len(columns) <= MOST_SEARCHED:
        for first, last in combinations(range(len(columns)), 2):
            yield columns[first : last + 1]
            yield [columns[first], columns[last]]


def _selections(columns: list[int]) -> list[tuple[int, ...]]:
    if len(columns) > MOST_UNDECIDED:
        return [(), tuple(columns)]
    return [selection for count in range(len(columns) + 1) for selection in combinations(columns, count)]


def odd_totals_of_years(sheet: Sheet, numbers: Floats, read: list[int]) -> Iterator[Problem]:
    """Warn of each total that is the sum neither of all years, nor of those that it stands with as a subtotal."""
    # A subtotal between two parts of a table is found with each of them.
    for totals in {cells[0]: cells for cells in sheet.totals if cells}.values():
        choices = _years_of(sheet, totals[0])
        for column in read if choices else ():
            printed = number_in(sheet, totals[column])
            sums = [float(np.nansum(numbers[rows, column])) for rows in choices]
            nearest = min(sums, key=lambda summed: abs(printed - summed))
            rounding = len(choices[sums.index(nearest)]) * half_digit(numbers[:, column])
            rounding += half_digit(np.array([printed])) + 1e-9 * nearest
            if abs(printed - nearest) > rounding:
                yield _not_the_sum(sheet, totals[column], nearest)


def _years_of(sheet: Sheet, total: Cell) -> list[list[int]]:
    """Return each set of the sheet's rows that a total in this place may be the sum of."""
    every = list(range(len(sheet.labels)))
    if len({label.column for label in sheet.labels}) == 1:
        years = [label.row for label in sheet.labels]
        totals, own = [cells[0].row for cells in sheet.totals], total.row
    elif len({label.row for label in sheet.labels}) == 1:
        years = [label.column for label in sheet.labels]
        totals, own = [cells[0].column for cells in sheet.totals], total.column
    else:  # the table is printed in several parts, and a total may be that of any
        return [every] if len(sheet.totals) == 1 else []
    edges = [-1, *totals, max(years) + 1]
    choices = [[row for row in every if min(own, edge) < years[row] < max(own, edge)] for edge in edges]
    return [every, *(rows for rows in choices if rows)]


def _not_the_sum(sheet: Sheet, total: Cell, summed: float) -> Problem:
    message = Message("The total is {text}, but its parts add up to {summed:,.10g}.", text=total.text, summed=summed)
    return Problem(message, Message("Check each of them."), sheet.path, total.address)
