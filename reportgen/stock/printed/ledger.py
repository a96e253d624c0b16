"""What became of every number in a report: read, left out for a reason, or not understood."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple

from reportgen.runtime.messages import Message, joined
from reportgen.stock.cells import Cell, normalise
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.table import Table, with_place
from reportgen.stock.reading.titles import caption_number, titles_above, wording

LONGEST_VALUE = 30  # a longer text with digits in it is prose
FARTHEST_ROW = 3  # loose rows of numbers that lie further apart than this are of two tables
# The start of a value with signs or words, such as 約820, <0.1 or β=0.8. A date, an age or "1)note" is none.
_VALUE = re.compile(r"[(<>≦≧約β=+\-−▲△]*\d[\d,.]*(?![\d,.]|年|歳|月|日|齢|\)[^\d\W])")


class Fate(StrEnum):
    READ = "read"
    LEFT_OUT = "left out"
    UNKNOWN = "not understood"


@dataclass(frozen=True)
class Entry:
    """What became of one cell. `reason` is the name of the quantity that it was read as, or a sentence."""

    fate: Fate
    reason: str = ""

    @property
    def is_gap(self) -> bool:
        """Whether the cell belongs to a quantity that was read, and could not be read itself."""
        return self.fate == Fate.UNKNOWN and bool(self.reason)


UNKNOWN = Entry(Fate.UNKNOWN)


class PrintedRow(NamedTuple):
    """A row of numbers. It has its own page, since a table may be continued on another."""

    label: str
    page: Page
    cells: list[Cell]


@dataclass(frozen=True)
class PrintedTable:
    """A table of the report, or rows of numbers in which no table by year or age was found.

    `name` is for messages, and `title` is for matching it with the same table in another edition.
    """

    name: str
    title: str
    headings: list[str]
    rows: list[PrintedRow]


class PrintedValue(NamedTuple):
    """A cell, with what it is labelled and headed as, and what became of it."""

    label: str
    heading: str
    page: Page
    cell: Cell
    entry: Entry


def holds_value(cell: Cell) -> bool:
    """Say whether a cell holds a number, alone or with a few signs or words, and so has to be accounted for."""
    if cell.is_number:
        return True
    return len(cell.text) <= LONGEST_VALUE and bool(_VALUE.match(cell.key))


def plain(cell: Cell) -> str:
    """Return a text that is the same for a number that is printed in two ways, such as 1,200 and 1200.0."""
    if not cell.is_number:
        return cell.key
    return f"{float(cell.digits() or 0):.12g}"


def place(page: Page, cell: Cell) -> str:
    """Return where a cell is, for a message."""
    return joined(" ", [page.name.strip(), cell.address])


@dataclass
class Ledger:
    """The fate of each cell of a report. A cell counts as not understood until something marks it."""

    pages: list[Page]
    tables: list[Table]
    _entries: dict[tuple[Page, int, int], Entry] = field(default_factory=dict)

    def entry(self, page: Page, cell: Cell) -> Entry:
        return self._entries.get((page, cell.row, cell.column), UNKNOWN)

    def mark_cell(self, page: Page, cell: Cell, entry: Entry) -> None:
        self._entries[page, cell.row, cell.column] = entry

    def mark(
        self, table: Table, entry: Entry, columns: Iterable[int] | None = None, keys: Iterable[int] | None = None
    ) -> None:
        """Enter the fate of a table's cells in the given columns and years (or ages), or else in all of them."""
        wanted_columns = list(range(len(table.headings)) if columns is None else columns)
        wanted_keys = set(table.keys if keys is None else keys)
        for key, page, row in zip(table.keys, table.row_pages, table.cells, strict=True):
            if key in wanted_keys:
                for column in wanted_columns:
                    self._mark_unless_read(page, row[column], entry)

    def _mark_unless_read(self, page: Page, cell: Cell, entry: Entry) -> None:
        """What is no number is never read, and becomes a gap. What is read stays so, and so does a gap in it."""
        earlier = self.entry(page, cell)
        if entry.fate == Fate.READ and cell.bare.digits() is None:
            self.mark_cell(page, cell, Entry(Fate.UNKNOWN, entry.reason))
        elif earlier.fate != Fate.READ and not earlier.is_gap:
            self.mark_cell(page, cell, entry)

    def columns_read(self, table: Table) -> dict[int, str]:
        """Return the columns of a table from which anything was read, each with the name of its quantity."""
        names: dict[int, str] = {}
        for page, row in zip(table.row_pages, table.cells, strict=True):
            for column, cell in enumerate(row):
                entry = self.entry(page, cell)
                if entry.fate == Fate.READ:
                    names.setdefault(column, entry.reason)
        return names

    @cached_property
    def printed_tables(self) -> list[PrintedTable]:
        """All the numbers of the report, table by table, in the order in which it prints them."""
        found = [_of_table(table) for table in self.tables]
        for page in self.pages:
            found.extend(self._loose_tables(page))
        return sorted(found, key=self._start)

    def _start(self, table: PrintedTable) -> tuple[int, int]:
        """Return the numbers of the page and the row where a table starts."""
        first = table.rows[0]
        return self.pages.index(first.page), first.cells[0].row

    def cells(self, table: PrintedTable) -> Iterator[PrintedValue]:
        """Yield the cells of a table that hold a number, or other text where a number was to be read."""
        for row in table.rows:
            for heading, cell in zip(table.headings, row.cells, strict=False):
                entry = self.entry(row.page, cell)
                if holds_value(cell) or entry.is_gap:
                    yield PrintedValue(row.label, heading, row.page, cell, entry)

    def gaps(self) -> Iterator[str]:
        """Yield a sentence for each cell that could not be read, of a quantity that was."""
        for table in self.printed_tables:
            for value in self.cells(table):
                if value.entry.is_gap:
                    yield Message(
                        'The cell "{text}" ({place}) is no number, and leaves a gap in {reason}.',
                        text=_on_one_line(value.cell.text),
                        place=place(value.page, value.cell),
                        reason=value.entry.reason,
                    )

    def notes(self) -> Iterator[str]:
        """Yield a line for each table that was left out, and for each table or its columns that were not understood."""
        for table in self.printed_tables:
            values = list(self.cells(table))
            nothing_was_read = all(value.entry.fate != Fate.READ for value in values)
            if nothing_was_read:
                reasons = [value.entry.reason for value in values if value.entry.fate == Fate.LEFT_OUT]
                for reason in dict.fromkeys(reasons):
                    yield with_place(reason, table.name)
            yield from self._not_understood_in(table)

    def not_understood(self) -> Iterator[str]:
        """Yield a line for each table that was not understood, with its columns if only some were not."""
        for table in self.printed_tables:
            yield from self._not_understood_in(table)

    def _not_understood_in(self, table: PrintedTable) -> Iterator[str]:
        values = list(self.cells(table))
        unknown_headings = [value.heading for value in values if value.entry == UNKNOWN]
        if not unknown_headings:
            return
        all_is_unknown = len(unknown_headings) == len(values)
        if all_is_unknown or not any(unknown_headings):
            yield Message("Not understood: {name}.", name=table.name)
        else:
            listed = " / ".join(dict.fromkeys(unknown_headings))
            yield Message("Not understood: {name}, {unknown}.", name=table.name, unknown=listed)

    def record(self) -> dict[str, Any]:
        """Return what a later edition is compared with: the unread cells, each number's count, and the pictures."""
        unread = []
        counts: Counter[str] = Counter()
        for table in self.printed_tables:
            values = list(self.cells(table))
            counts.update(plain(value.cell) for value in values)
            cells = [_recorded(value) for value in values if value.entry.fate != Fate.READ]
            if cells:
                unread.append({"name": table.name, "title": table.title, "cells": cells})
        pictures = [[caption, digest] for page in self.pages for caption, digest in page.pictures]
        return {"unread": unread, "numbers": dict(counts), "pictures": pictures}

    def _loose_tables(self, page: Page) -> Iterator[PrintedTable]:
        """Yield the numbers of a page that are in no table, with neighbouring rows put together."""
        rows: list[PrintedRow] = []
        for row in self._loose_rows(page):
            if rows and row.cells[0].row - rows[-1].cells[0].row > FARTHEST_ROW:
                yield _of_rows(page, rows)
                rows = []
            rows.append(row)
        if rows:
            yield _of_rows(page, rows)

    def _loose_rows(self, page: Page) -> Iterator[PrintedRow]:
        """Yield each row's numbers that are in no table. The row's first text labels them, unless it is one of them."""
        owned = set()
        for table in self.tables:
            for part in table.parts:
                if part.page is page:
                    owned.update(part.positions())
        for number, texts in page.rows.items():
            is_prose = bool(page.places) and len(texts) == 1  # or a page number
            if is_prose:
                continue
            cells = [cell for cell in page.cells(number) if (number, cell.column) not in owned and holds_value(cell)]
            if cells:
                first_text = next(iter(texts.values()))
                label = "" if first_text == cells[0].text else _on_one_line(first_text)
                yield PrintedRow(label, page, cells)


def _on_one_line(text: str) -> str:
    return " ".join(text.split())


def _recorded(value: PrintedValue) -> list[str | bool]:
    """Return an unread cell as it is stored: its label, heading, text and number, and whether it was not understood."""
    is_unknown = value.entry.fate == Fate.UNKNOWN
    return [value.label, value.heading, _on_one_line(value.cell.text), plain(value.cell), is_unknown]


def _title(*texts: str) -> str:
    """Return the words of a table's titles without its number, which may change from year to year."""
    without_numbers = tuple(normalise(text).removeprefix(caption_number(text)) for text in texts)
    return "".join(wording(without_numbers))


def _of_table(table: Table) -> PrintedTable:
    """Return a table by year or age as the ledger lists it."""
    rows = zip(table.labels, table.row_pages, table.cells, strict=True)
    return PrintedTable(
        name=table.name,
        title=_title(table.caption, *table.titles[:1]),
        headings=[" ".join(heading) for heading in table.headings],
        rows=[PrintedRow(label.text, page, cells) for label, page, cells in rows],
    )


def _of_rows(page: Page, rows: list[PrintedRow]) -> PrintedTable:
    """Return loose rows of numbers as a table without headings, named after the last caption above them."""
    first = rows[0].cells[0]
    right = max(cell.column for row in rows for cell in row.cells)
    _, caption = titles_above(page, first.row, 0, right)
    start = joined(" ", [page.name.strip(), first.row_address])
    name = with_place(_on_one_line(caption)[:30], start)
    width = max(len(row.cells) for row in rows)
    return PrintedTable(name, _title(caption), [""] * width, rows)
