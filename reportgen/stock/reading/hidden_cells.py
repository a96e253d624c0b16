"""Warnings of the cells where what is read may differ from what the author sees.

Struck text is not read, though it is there. A row or a column that is hidden in Excel is read, though it is not seen.
Both functions take the table's `frame`, which is the cells of its labels and its headings.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from reportgen.errors import Problem
from reportgen.runtime.messages import Message
from reportgen.stock.cells import Cell
from reportgen.stock.reading.pages import Page, Position

QUOTED = 4  # texts in one warning


def struck_warnings(frame: list[Cell], page: Page, path: Path) -> Iterator[Problem]:
    """Yield a warning for each row or column, in the table or at its edge, where digits are struck out or hidden."""
    struck_rows, struck_columns = page.struck_lines
    rows = _reach({cell.row for cell in frame}, struck_rows)
    columns = _reach({cell.column for cell in frame}, struck_columns)
    lost = [(row, column) for row, column in sorted(page.struck) if row in rows and column in columns]
    for positions in _in_fewest_lines(lost):
        texts = [page.struck[position] for position in positions]
        if not any(character.isdecimal() for character in "".join(texts)):
            continue
        if len(texts) > QUOTED:
            texts = [*texts[:QUOTED], "…"]
        message = Message("What is struck out or hidden here is not read: {texts}.", texts=", ".join(texts))
        yield Problem(message, Message("Delete it, or show it plainly."), path, page.cell(*positions[0]).address)


def _reach(own: set[int], struck: set[int]) -> range:
    """Return the rows (or columns) that a table spans, with the struck ones that adjoin it."""
    first = min(own, default=0)
    while first - 1 in struck:
        first -= 1
    last = max(own, default=0)
    while last + 1 in struck:
        last += 1
    return range(first, last + 1)


def _in_fewest_lines(positions: list[Position]) -> list[list[Position]]:
    """Group positions by row, or by column if that makes fewer groups."""
    by_row = defaultdict(list)
    by_column = defaultdict(list)
    for row, column in positions:
        by_row[row].append((row, column))
        by_column[column].append((row, column))
    groups = by_column if len(by_column) < len(by_row) else by_row
    return list(groups.values())


def folded_warnings(frame: list[Cell], page: Page, path: Path) -> Iterator[Problem]:
    """Yield one warning that names the years and quantities whose row or column is hidden in Excel."""
    cells_in_row = Counter(cell.row for cell in frame)
    cells_in_column = Counter(cell.column for cell in frame)
    folded = []
    for cell in frame:
        # A cell names a whole row or column only if it is alone there. The row of headings holds no values.
        names_hidden_row = cell.row in page.folded_rows and cells_in_row[cell.row] == 1
        names_hidden_column = cell.column in page.folded_columns and cells_in_column[cell.column] == 1
        if names_hidden_row or names_hidden_column:
            folded.append(cell)
    if folded:
        message = Message("A hidden row or column is read: {folded}.", folded=", ".join(cell.text for cell in folded))
        yield Problem(message, Message("Unhide it, or delete it."), path, folded[0].address)
