"""Telling which result stands in each cell of a printed table.

A cell keeps its unrounded number and not its name. So the table is made again while noting which results it reads, and
the cell is looked for among those. A cell that the table works out itself, such as a sum, is of no result.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from reportgen.document.tables import TABLES
from reportgen.document.tables.grid import Cell, Grid
from reportgen.language.edition import Edition
from reportgen.tasks.showing.copied import Copied, numbers_in, under_heading
from reportgen.tasks.showing.numbers import MEASURE_OF_UNIT, Address, numbers_of

# The powers of ten by which a table may divide a result, by the result's unit.
POWERS = {"t": (0, 3, 4, 6), "thousand": (-3, 0, 1, 3, 5, 6), "kg": (0, -3)}
OTHER_POWERS = (0, -2)  # a fraction may be printed as a percentage
FIGURES_COMPARED = 11
FIGURES_OF_A_ROUND_NUMBER = 8  # two results may share a number with fewer by chance


@dataclass(frozen=True)
class NumberInCell:
    """A number of a table, with the words that name its row and its column, and the results that it is."""

    printed: str
    number: Copied
    row: str
    column: str
    addresses: list[Address]


class _Noting(dict[str, Any]):
    """A part of the results that notes the names that are taken from it."""

    def __init__(self, by_name: dict[str, Any], taken: dict[str, None]) -> None:
        super().__init__(by_name)
        self._taken = taken

    def __getitem__(self, name: str) -> Any:
        self._taken[name] = None
        return super().__getitem__(name)

    def get(self, name: str, default: Any = None) -> Any:
        if name not in self:
            return default
        return self[name]


class TableReader:
    """Reads the tables of one document, given the edition that the document was composed from."""

    def __init__(self, edition: Edition) -> None:
        self._edition = edition
        self._taken: dict[str, None] = {}
        parts: dict[str, Any] = {}
        for part in ("values", "bounds", "series", "intervals", "tables", "verdicts"):
            parts[part] = _Noting(getattr(edition.results, part), self._taken)
        self._makers = TABLES.available(replace(edition, results=replace(edition.results, **parts)))

    def names_read(self, table: str) -> list[str]:
        """Return the results that one of our tables is made from."""
        self._taken.clear()
        self._makers[table]()
        return list(self._taken)

    def numbers(self, grid: Grid, names: list[str]) -> Iterator[NumberInCell]:
        """Yield the numbers in the body of a table that was made from the results with these names."""
        known = self._by_digits(names)
        quotable = self._as_in_sentences(names)
        for cells in grid.rows:
            row = " ".join(cell.text or cell.ditto for cell in cells[: grid.stub])
            for position in range(grid.stub, len(cells)):
                cell, column = cells[position], _heading(grid, position)
                in_text = list(numbers_in(cell.text))
                for start, end, number in in_text:
                    printed = cell.text[start:end]
                    if cell.value is not None and start == in_text[0][0]:
                        addresses, number = self._identified(cell, number, known, f"{row} {column}")
                    else:
                        # A small whole number among words is more likely an age or a count of years than a result.
                        is_telling = "." in printed or not number.is_bare
                        addresses = quotable.get((number.amount, number.measure), []) if is_telling else []
                    yield NumberInCell(printed, under_heading(number, f"{column} {row}"), row, column, addresses)

    def _by_digits(self, names: list[str]) -> dict[str, list[tuple[Address, int]]]:
        """Return the numbers of these results by their digits in each unit that a table could show them in."""
        results = self._edition.results
        known = defaultdict(list)
        for address, number in numbers_of(results, names):
            for power in POWERS.get(results.units[address.name], OTHER_POWERS):
                known[_digits(number / 10.0**power)].append((address, power))
        return known

    def _as_in_sentences(self, names: list[str]) -> dict[tuple[Decimal, str], list[Address]]:
        """Return the values and the latest years by how they print, for cells of words, which keep no unrounded number.

        Where two results print alike, the cell could be either, and so both are left out.
        """
        results = self._edition.results
        quotable = defaultdict(list)
        for address, number in numbers_of(results, [name for name in names if name not in results.tables]):
            if address.year in (None, results.years.get("last")):
                for _, _, printed in numbers_in(self._edition.show(address.name, number)):
                    quotable[printed.amount, printed.measure].append(address)
        return {printed: found for printed, found in quotable.items() if len(found) == 1}

    @cached_property
    def _any_series(self) -> dict[str, list[tuple[Address, int]]]:
        """The numbers of every series. A total that a table adds up itself may be one of them to the last digit."""
        return self._by_digits(list(self._edition.results.series))

    def _identified(
        self, cell: Cell, number: Copied, known: dict[str, list[tuple[Address, int]]], headings: str
    ) -> tuple[list[Address], Copied]:
        """Return the results that a cell holds, and its number with the unit that it proves to be in."""
        if cell.value is None or not math.isfinite(cell.value):
            return [], number
        candidates = known.get(_digits(cell.value), [])
        # A candidate is placed if its year, age or β stands in the cell's headings.
        in_headings = {float(found) for found in re.findall(r"\d+(?:\.\d+)?", headings)}
        placed = [(address, power) for address, power in candidates if _numbers_naming(address) <= in_headings]
        is_round = float(f"{cell.value:.{FIGURES_OF_A_ROUND_NUMBER}g}") == float(_digits(cell.value))
        if not placed and not is_round:  # so many equal digits are no chance, whatever the headings say
            placed = candidates or self._any_series.get(_digits(cell.value), [])[:1]
        if is_round:
            placed = self._told_apart(placed, headings)
        if not placed:
            return [], number
        first, power = placed[0]
        measure, size = MEASURE_OF_UNIT.get(self._edition.results.units[first.name], ("", 1))
        if measure and number.is_bare and cell.value:
            number = Copied(number.digits, size * Decimal(10) ** power, measure)
        return list(dict.fromkeys(address for address, _ in placed)), number

    def _told_apart(self, placed: list[tuple[Address, int]], headings: str) -> list[tuple[Address, int]]:
        """Of several results with one round number, keep those that the headings place best, or else name."""
        most = max((len(_numbers_naming(address)) for address, _ in placed), default=0)
        placed = [(address, power) for address, power in placed if len(_numbers_naming(address)) == most]
        if len({address.name for address, _ in placed}) < 2:
            return placed
        named = []
        for address, power in placed:
            if self._edition.plain_label(address.name).lower() in headings.lower():
                named.append((address, power))
        return named


def _digits(number: float) -> str:
    """Return the figures by which two numbers are compared. Adding zero turns -0.0 into 0.0."""
    return f"{number + 0.0:.{FIGURES_COMPARED}g}"


def _numbers_naming(address: Address) -> set[float]:
    """Return the year of an address, or its row and its column as far as they are numbers, such as an age or a β."""
    labels = [str(label).removesuffix("+") for label in (address.year, *(address.cell or ()))]
    return {float(label) for label in labels if re.fullmatch(r"\d+(\.\d+)?", label)}


def _heading(grid: Grid, position: int) -> str:
    """Return the heading of a column on one line, after those that stand above it."""
    above = [span.text for span in grid.spans if span.first <= position < span.first + span.count]
    own = grid.header[position : position + 1]
    return " ".join(" ".join([*above, *own]).split())
