"""The text of a sheet, or of a table in a report, before anything in it is understood."""

from dataclasses import dataclass, field, replace
from itertools import takewhile, zip_longest

from reportgen.stock.cells import Cell

MAX_CELLS = 2_000_000
Position = tuple[int, int]  # row and column


@dataclass(frozen=True)
class Page:
    """`merged` has each cell that a merge covers, with the first cell of that merge."""

    name: str
    texts: list[list[str]]
    merged: dict[Position, Position] = field(default_factory=dict)
    places: list[str] = field(default_factory=list)  # by row, where a report is the page
    delimiter: str = ","
    headings_spread: bool = False  # one that stands over several columns has been put in each

    def text(self, row: int, column: int) -> str:
        return self.texts[row][column].strip() if row < len(self.texts) and column < len(self.texts[row]) else ""

    def cell(self, row: int, column: int) -> Cell:
        first = self.merged.get((row, column))
        place = self.places[row] if row < len(self.places) else ""
        return Cell(self.text(row, column), row, column, self.cell(*first) if first else None, place)

    def shown(self, row: int, column: int) -> str:
        """A merged cell's text shows in all of it."""
        return self.text(*self.merged.get((row, column), (row, column)))

    def transposed(self) -> "Page":
        merged = {position[::-1]: first[::-1] for position, first in self.merged.items()}
        return Page(self.name, [list(column) for column in zip_longest(*self.texts, fillvalue="")], merged)

    def cropped(self, cell_range: str) -> "Page":
        """Empty outside a range such as A4:H20, but for the lines just above it, which may be its title."""
        from openpyxl.utils.cell import range_boundaries

        left, top, right, bottom = range_boundaries(cell_range.upper())
        texts = [[""] * (left - 1) + row[left - 1 : right] for row in self.texts[:bottom]]
        above = [n for n, row in enumerate(texts[: top - 1]) if any(row)][::-1]
        titles = [*takewhile(lambda n: sum(map(bool, texts[n])) == 1, above[:2])]
        return replace(self, texts=[row if n >= top - 1 or n in titles else [] for n, row in enumerate(texts)])
