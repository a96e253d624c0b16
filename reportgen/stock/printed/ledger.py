"""What became of every number in a report: read, left out for a reason, or not understood."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any

from reportgen.runtime.messages import Message, joined
from reportgen.stock.cells import Cell, normalise
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.table import Table, with_place
from reportgen.stock.reading.titles import caption_number, titles_above, wording

LONGEST_VALUE = 30  # a longer text with digits in it is prose
_VALUE = re.compile(r"[(<>≦≧約β=+\-−▲△]*\d[\d,.]*(?![\d,.]|年|歳|月|日|齢|\)[^\d\W])")


class Fate(StrEnum):
    READ = "read"
    LEFT_OUT = "left out"
    UNKNOWN = "not understood"


@dataclass(frozen=True)
class Entry:
    """`reason` is the name of what was read, or a sentence."""

    fate: Fate
    reason: str = ""

    @property
    def is_gap(self) -> bool:
        """Whether the cell belongs to a quantity that was read, and could not be read itself."""
        return self.fate == Fate.UNKNOWN and bool(self.reason)


UNKNOWN = Entry(Fate.UNKNOWN)


@dataclass(frozen=True)
class PrintedTable:
    """A table, or rows of numbers that make none. `rows` have a label, and a cell and its page under each heading."""

    name: str
    title: str
    headings: list[str]
    rows: list[tuple[str, list[tuple[Page, Cell]]]]


def holds_value(cell: Cell) -> bool:
    return cell.is_number or (len(cell.text) <= LONGEST_VALUE and bool(_VALUE.match(cell.key)))


def plain(cell: Cell) -> str:
    """The same for a number that is printed in two ways, such as 1,200 and 1200.0."""
    return f"{float(cell.digits() or 0):.12g}" if cell.is_number else cell.key


def place(page: Page, cell: Cell) -> str:
    return joined(" ", [page.name.strip(), cell.address])


@dataclass
class Ledger:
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
        """Of those columns and years, or else of all. What is no number is never read.

        What is read stays so, and so does a gap in it.
        """
        columns = range(len(table.headings)) if columns is None else [*columns]
        wanted = set(table.keys if keys is None else keys)
        for key, page, row in zip(table.keys, table.row_pages, table.cells, strict=True):
            for cell in (row[column] for column in columns if key in wanted):
                if entry.fate == Fate.READ and cell.bare.digits() is None:
                    self.mark_cell(page, cell, Entry(Fate.UNKNOWN, entry.reason))
                elif self.entry(page, cell).fate != Fate.READ and not self.entry(page, cell).is_gap:
                    self.mark_cell(page, cell, entry)

    def columns_read(self, table: Table) -> dict[int, str]:
        """Return the columns of a table from which anything was read, each with the name of its quantity."""
        names: dict[int, str] = {}
        for page, row in zip(table.row_pages, table.cells, strict=True):
            for column, cell in enumerate(row):
                if (entry := self.entry(page, cell)).fate == Fate.READ:
                    names.setdefault(column, entry.reason)
        return names

    @cached_property
    def blocks(self) -> list[PrintedTable]:
        """In the order of the source."""
        found = [*map(_of_table, self.tables), *(block for page in self.pages for block in self._loose(page))]
        return sorted(found, key=lambda b: (self.pages.index(b.rows[0][1][0][0]), b.rows[0][1][0][1].row))

    def cells(self, block: PrintedTable) -> Iterator[tuple[str, str, Page, Cell, Entry]]:
        """Those with a number, or with other text where one was to be read: each with its label and heading."""
        for label, row in block.rows:
            for heading, (page, cell) in zip(block.headings, row, strict=False):
                entry = self.entry(page, cell)
                if holds_value(cell) or entry.is_gap:
                    yield label, heading, page, cell, entry

    def gaps(self) -> Iterator[str]:
        """The cells that could not be read, of quantities that were."""
        for block in self.blocks:
            for _, _, page, cell, entry in self.cells(block):
                if entry.is_gap:
                    text = " ".join(cell.text.split())
                    yield Message(
                        'The cell "{text}" ({place}) is no number, and leaves a gap in {reason}.',
                        text=text,
                        place=place(page, cell),
                        reason=entry.reason,
                    )

    def notes(self) -> Iterator[str]:
        """A line for each table, or each of its columns, that was not read."""
        for block in self.blocks:
            cells = [*self.cells(block)]
            for reason in dict.fromkeys(entry.reason for *_, entry in cells if entry.fate == Fate.LEFT_OUT):
                if all(entry.fate != Fate.READ for *_, entry in cells):
                    yield with_place(reason, block.name)
            unknown = [heading for _, heading, _, _, entry in cells if entry == UNKNOWN]
            if unknown and (len(unknown) == len(cells) or not any(unknown)):
                yield Message("Not understood: {name}.", name=block.name)
            elif unknown:
                yield Message(
                    "Not understood: {name}, {unknown}.", name=block.name, unknown=" / ".join(dict.fromkeys(unknown))
                )

    def record(self) -> dict[str, Any]:
        """For a comparison: the cells that were not read, as printed, and how often each number occurs in all."""
        unread, counts = [], Counter[str]()
        for block in self.blocks:
            cells = [*self.cells(block)]
            counts.update(plain(cell) for _, _, _, cell, _ in cells)
            if own := [
                [*at, " ".join(c.text.split()), plain(c), e.fate == Fate.UNKNOWN]
                for *at, _, c, e in cells
                if e.fate != Fate.READ
            ]:
                unread.append({"name": block.name, "title": block.title, "cells": own})
        pictures = [[caption, digest] for page in self.pages for caption, digest in page.pictures]
        return {"unread": unread, "numbers": dict(counts), "pictures": pictures}

    def _loose(self, page: Page) -> Iterator[PrintedTable]:
        owned = {at for table in self.tables for part in table.parts if part.page is page for at in part.positions()}
        rows: list[tuple[str, list[tuple[Page, Cell]]]] = []
        for number in [*page.rows, 10**9]:
            cells = [cell for cell in page.cells(number) if (number, cell.column) not in owned]
            is_prose = bool(page.places) and len(page.row(number)) == 1  # or a page number
            values = [] if is_prose else [cell for cell in cells if holds_value(cell)]
            if rows and (values or number == 10**9) and number > rows[-1][1][0][1].row + 3:
                yield _of_rows(page, rows)
                rows = []
            if values:
                first = next(iter(page.row(number).values()))
                rows.append(("" if first == values[0].text else " ".join(first.split()), [(page, c) for c in values]))


def _title(*texts: str) -> str:
    """Without its number, which may change from year to year."""
    return "".join(wording(tuple(normalise(text).removeprefix(caption_number(text)) for text in texts)))


def _of_table(table: Table) -> PrintedTable:
    rows = zip(table.labels, table.row_pages, table.cells, strict=True)
    return PrintedTable(
        table.name,
        _title(table.caption, *table.titles[:1]),
        [" ".join(heading) for heading in table.headings],
        [(label.text, [(page, cell) for cell in row]) for label, page, row in rows],
    )


def _of_rows(page: Page, rows: list[tuple[str, list[tuple[Page, Cell]]]]) -> PrintedTable:
    first = rows[0][1][0][1]
    caption = titles_above(page, first.row, 0, max(cell.column for _, row in rows for _, cell in row))[1]
    name = with_place(" ".join(caption.split())[:30], joined(" ", [page.name.strip(), first.row_address]))
    return PrintedTable(name, _title(caption), [""] * max(len(row) for _, row in rows), rows)
