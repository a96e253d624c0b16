"""What is to be said of values that were read: notes that stand with them, and runs that look pasted.

Both are found as they are in a stock's own tables. Here they are only worded for an import.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from reportgen.errors import UserError
from reportgen.runtime.messages import Message, sentences
from reportgen.stock.cells import Cell, normalise
from reportgen.stock.notes import doubtful_notes
from reportgen.stock.printed.ledger import Ledger, place
from reportgen.stock.reading.sheets import Sheet, sheet_of
from reportgen.stock.reading.table import Table
from reportgen.stock.slips.numbers import numbers_of
from reportgen.stock.slips.repeats import repeated_runs

RUNS_SHOWN = 3
# A line under a report's table may be a footnote on the advice, or the next numbered paragraph, as in （4）調査.
_NOT_ON_THE_VALUES = re.compile(r"[*※注\d):]*(?:算定漁獲量|abc)|\(\d+\)\D")
# An estimate with its interval, as in 6,266 (4,437～8,895), has no note to confirm.
_WITH_INTERVAL = re.compile(r"[\d,.]+\s*[(（][\d,.]+\s*[~～〜\-–]\s*[\d,.]+[)）]")
_OBSERVED_AMOUNTS = ("catch", "catch_at_age", "catch_by_fishery", "releases")


def _tables_read(ledger: Ledger) -> Iterator[tuple[Table, Sheet, dict[int, str]]]:
    """Yield each table by year of which anything was read, as a sheet too, with the name of each column read."""
    for table in ledger.tables:
        read = ledger.columns_read(table)
        if not table.by_year or not read:
            continue
        try:
            sheet = sheet_of(table, Path())
        except UserError:  # the account names such a table as not understood
            continue
        yield table, sheet, read


def noted_values(ledger: Ledger) -> Iterator[str]:
    """Yield a sentence for each note, such as 速報 or 1～6月, that stands in or beside a value that was read."""
    for table, sheet, read in _tables_read(ledger):
        is_additive = any(name in _OBSERVED_AMOUNTS for name in read.values())
        cells = [note.cell for note in doubtful_notes(sheet, [*read], is_additive)]
        years_and_values = [*sheet.labels, *(row[column] for row in sheet.cells for column in read)]
        cells = [cell for cell in cells if not _NOT_ON_THE_VALUES.match(normalise(cell.text))]
        cells = [cell for cell in cells if not _WITH_INTERVAL.fullmatch(cell.text.strip())]
        # A provisional value does no harm to this assessment, but has to be replaced for the next.
        cells += [cell for cell in years_and_values if cell.notes and cell.is_provisional]
        by_text: dict[str, list[Cell]] = defaultdict(list)
        for cell in cells:
            by_text[" ".join(cell.text.split())].append(cell)
        for text, own in by_text.items():
            yield _said_of(table, sheet, text, own)


def _said_of(table: Table, sheet: Sheet, text: str, cells: list[Cell]) -> str:
    """Return the sentence on a note. One that stands in no year's row, such as a footnote, is on the whole table."""
    years = []
    for label, row in zip(sheet.labels, sheet.cells, strict=True):
        beside = [remark for own_label, remark in sheet.around.beside if own_label == label]
        if any(cell in cells for cell in (label, *row, *beside)):
            years.append(str(label.year))
    if not years:
        return Message('{name} is read as it stands, but has a note: "{text}".', name=table.name, text=text)
    return Message(
        'The values of {years} are read as they stand, but have a note: "{text}" ({place}).',
        years=", ".join(years),
        text=text,
        place=place(table.page, cells[0]),
    )


def pasted_runs(ledger: Ledger) -> Iterator[str]:
    """Yield a sentence for each run of catches or index values that was read, and repeats another in its table."""
    for _, sheet, read in _tables_read(ledger):
        amounts = [column for column, name in read.items() if name in _OBSERVED_AMOUNTS]
        indices = [column for column, name in read.items() if name.startswith("index.")]
        if not amounts and not indices:
            continue
        numbers = numbers_of(sheet)
        runs = [*repeated_runs(sheet, numbers, amounts, True), *repeated_runs(sheet, numbers, indices, False)]
        for run in runs[:RUNS_SHOWN]:
            yield sentences(run.message, run.cure)
