"""What is to be said of values that were read: words that stand with them, and runs that look pasted."""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from reportgen.errors import UserError
from reportgen.runtime.messages import Message, sentences
from reportgen.stock.cells import Cell, normalise
from reportgen.stock.printed.ledger import Fate, Ledger, place
from reportgen.stock.reading.sheets import sheet_of
from reportgen.stock.reading.table import TablePart
from reportgen.stock.reading.titles import is_caption, is_unit_line
from reportgen.stock.slips.numbers import numbers_of
from reportgen.stock.slips.repeats import repeated_runs
from reportgen.stock.units import is_unit

LONGEST_NOTE = 30  # a longer text is prose
RUNS_SHOWN = 3
_OBSERVED_AMOUNTS = ("catch", "catch_at_age", "catch_by_fishery", "releases")
_WORD = re.compile(r"[^\W\d_]")
# What a number or a year may have without comment: a raised mark, an exponent, a calendar and a word for a year.
_OF_A_NUMBER = re.compile(r"‡[0-9a-z,.()‡]*|(?<=\d)(?:e|x10\^)(?=[+-]?\d)")
_OF_A_YEAR = re.compile(r"‡[0-9a-z,.()‡]*|令和|平成|昭和|漁期|年度|[年元]|(?<![a-z])(?:fy|[rhsx])(?=[.\d元])")


def noted_values(ledger: Ledger) -> Iterator[str]:
    """Yield a sentence for each note, such as 速報 or 1～6月, that stands in or beside a value that was read."""
    for table in (table for table in ledger.tables if table.by_year):
        noted: dict[str, list[tuple[int, str]]] = defaultdict(list)
        row_parts = [part for part in table.parts for _ in part.lines]
        for year, part, label, row in zip(table.keys, row_parts, table.labels, table.cells, strict=True):
            read = [cell for cell in row if ledger.entry(part.page, cell).fate == Fate.READ]
            for cell in _notes_on(ledger, part, label, read):
                noted[" ".join(cell.text.split())].append((year, place(part.page, cell)))
        for text, found in noted.items():
            years = ", ".join(dict.fromkeys(str(year) for year, _ in found))
            yield Message(
                'The values of {years} are read as they stand, but have a note: "{text}" ({place}).',
                years=years,
                text=text,
                place=found[0][1],
            )


def _notes_on(ledger: Ledger, part: TablePart, label: Cell, read: list[Cell]) -> Iterator[Cell]:
    """Yield the cells with words about one year's values: its label, the values themselves, and their neighbours."""
    if read and _WORD.search(_OF_A_YEAR.sub("", normalise(label.text))):
        yield label
    for cell in read:
        if _WORD.search(_OF_A_NUMBER.sub("", normalise(cell.text).replace(cell.unit, ""))):
            yield cell
        for neighbour in _neighbours(part, cell):
            if _is_a_note(neighbour) and not ledger.entry(part.page, neighbour).is_gap:
                yield neighbour


def _neighbours(part: TablePart, cell: Cell) -> Iterator[Cell]:
    """Yield the cell to the right, and with years across the one below, unless that is in a line of prose."""
    page = part.page
    yield page.cell(cell.row, cell.column + 1)
    heading_below = page.cell(cell.row + 1, part.head)
    if part.across and (not heading_below.text or heading_below.is_aside):
        yield page.cell(cell.row + 1, cell.column)


def _is_a_note(cell: Cell) -> bool:
    if cell.bare.digits() is not None or cell.year is not None or len(cell.text) > LONGEST_NOTE:
        return False
    is_layout = is_unit(cell.text) or is_unit_line(cell.text) or is_caption(cell.text)
    return bool(_WORD.search(cell.key)) and not is_layout


def pasted_runs(ledger: Ledger) -> Iterator[str]:
    """Yield a sentence for each run of catches or index values that was read, and repeats another in its table."""
    for table in (table for table in ledger.tables if table.by_year):
        read = ledger.columns_read(table)
        amounts = [column for column, name in read.items() if name in _OBSERVED_AMOUNTS]
        indices = [column for column, name in read.items() if name.startswith("index.")]
        if not amounts and not indices:
            continue
        try:
            sheet = sheet_of(table, Path())
        except UserError:  # the account names such a table as not understood
            continue
        numbers = numbers_of(sheet)
        runs = [*repeated_runs(sheet, numbers, amounts, True), *repeated_runs(sheet, numbers, indices, False)]
        for run in runs[:RUNS_SHOWN]:
            yield sentences(run.message, run.cure)
