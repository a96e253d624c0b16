"""The text of a sheet, or of a report, before anything in it is understood."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import takewhile
from pathlib import Path

from reportgen.errors import UserError, mistake
from reportgen.runtime.messages import Message
from reportgen.stock.cells import Cell

MAX_CELLS = 2_000_000
Position = tuple[int, int]  # row and column
Texts = dict[int, dict[int, str]]  # by row and column, in order, without empty cells


def too_many_cells(path: Path) -> UserError:
    return mistake(
        Message("The table has over {max_cells:,} cells.", max_cells=MAX_CELLS),
        Message("Keep only what the report needs."),
        path,
    )


def filled(texts: list[str]) -> dict[int, str]:
    return {column: stripped for column, text in enumerate(texts) if (stripped := text.strip())}


@dataclass(frozen=True, eq=False)
class Page:
    """Sparse, since one cell may lie a million rows from the rest."""

    name: str
    rows: Texts = field(default_factory=dict)
    merged: dict[Position, Position] = field(default_factory=dict)  # each cell that a merge covers, with its first
    places: dict[int, str] = field(default_factory=dict)  # by row, in a report
    table_rows: dict[int, tuple[int, int]] = field(default_factory=dict)  # by row: which Word table, and its row
    delimiter: str = ","
    headings_spread: bool = False  # one that stands over several columns has been put in each
    struck: dict[Position, str] = field(default_factory=dict)  # what was in cells that are wholly struck or hidden
    folded_rows: frozenset[int] = frozenset()  # hidden in Excel, and read all the same
    folded_columns: frozenset[int] = frozenset()
    pictures: list[tuple[str, str]] = field(default_factory=list)  # of pasted tables: the caption, and a digest
    comments: dict[Position, str] = field(default_factory=dict)  # Excel's notes on cells
    uncropped: "Page | None" = None  # the page that this one was cut from

    @property
    def whole(self) -> "Page":
        """The page before any range was cut from it. A note outside the range may still give the table's unit."""
        return self.uncropped or self

    def row(self, row: int) -> dict[int, str]:
        return self.rows.get(row, {})

    def text(self, row: int, column: int) -> str:
        return self.row(row).get(column, "")

    def cell(self, row: int, column: int) -> Cell:
        first = self.merged.get((row, column))
        place = row_place = self.places.get(row, "")
        if row in self.table_rows:
            table, table_row = self.table_rows[row]
            place = Message("table {table}, row {row}, column {column}", table=table, row=table_row, column=column + 1)
        merged_into = self.cell(*first) if first else None
        comment = self.comments.get((row, column), "")
        return Cell(self.text(row, column), row, column, merged_into, place, comment, row_place)

    def cells(self, row: int) -> list[Cell]:
        return [self.cell(row, column) for column in self.row(row)]

    def shown(self, row: int, column: int) -> str:
        """A merged cell's text shows in all of it."""
        return self.text(*self.merged.get((row, column), (row, column)))

    def lines(self) -> Iterator[str]:
        return ("".join(texts.values()) for texts in self.rows.values())

    @cached_property
    def row_numbers(self) -> list[int]:
        return [*self.rows]

    @cached_property
    def struck_lines(self) -> tuple[set[int], set[int]]:
        """The rows and the columns that have a struck cell."""
        return {row for row, _ in self.struck}, {column for _, column in self.struck}

    @cached_property
    def transposed(self) -> "Page":
        columns: Texts = defaultdict(dict)
        for row, texts in self.rows.items():
            for column, text in texts.items():
                columns[column][row] = text
        merged = {position[::-1]: first[::-1] for position, first in self.merged.items()}
        return Page(self.name, dict(sorted(columns.items())), merged)

    def cropped(self, cell_range: str) -> "Page":
        """Empty outside a range such as A4:H20, but for the lines just above it, which may be its title."""
        from openpyxl.utils.cell import range_boundaries

        left, top, right, bottom = range_boundaries(cell_range.upper())
        within = ((n, {c: t for c, t in row.items() if left <= c + 1 <= right}) for n, row in self.rows.items())
        rows = {n: row for n, row in within if row and n < bottom}
        above = [n for n in rows if n < top - 1][::-1]
        titles = [*takewhile(lambda n: len(rows[n]) == 1, above[:2])]
        struck = {(r, c): t for (r, c), t in self.struck.items() if top <= r + 1 <= bottom and left <= c + 1 <= right}
        kept = {n: row for n, row in rows.items() if n >= top - 1 or n in titles}
        return replace(self, rows=kept, struck=struck, uncropped=self)
