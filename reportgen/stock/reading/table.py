"""A table as it was found on a page."""

from dataclasses import dataclass, replace

from reportgen.runtime.messages import Message, joined
from reportgen.stock.cells import Cell
from reportgen.stock.reading.pages import Page, Position

Heading = tuple[str, ...]  # from the outermost in


@dataclass(frozen=True)
class TablePart:
    """Where a table, or one part of a continued one, lies. `across` has its years along a row.

    A *line* holds one year or age, and a *track* one quantity: a row and a column, or `across` the other way round.
    """

    page: Page
    across: bool
    label_track: int
    lines: tuple[int, ...]
    tracks: tuple[int, ...]
    head: int  # the first line of its headings

    def position(self, line: int, track: int) -> Position:
        return (track, line) if self.across else (line, track)

    def cell(self, line: int, track: int) -> Cell:
        return self.page.cell(*self.position(line, track))

    @property
    def grid(self) -> Page:
        """The page with lines for rows."""
        return self.page.transposed if self.across else self.page

    def label(self, line: int) -> Cell:
        """Return the cell where a line has its year or age."""
        return self.cell(line, self.label_track)

    def values(self, line: int) -> list[Cell]:
        """Return the cells of a line under the table's headings."""
        return [self.cell(line, track) for track in self.tracks]

    def texts(self, line: int) -> list[str]:
        """Return the texts of a line under the table's headings."""
        return [self.grid.text(line, track) for track in self.tracks]

    def line_positions(self, line: int) -> list[Position]:
        """Return where a line's label and values are on the page."""
        return [self.position(line, track) for track in (self.label_track, *self.tracks)]

    def positions(self) -> set[Position]:
        """Return where all its cells are on the page, with those of its headings."""
        heading_lines = range(self.head, self.lines[0])
        positions: set[Position] = set()
        for line in (*heading_lines, *self.lines):
            positions.update(self.line_positions(line))
        return positions


@dataclass(frozen=True)
class Leftover:
    """Numbers that line up with a table, and are no part of it."""

    label: Cell
    cells: list[Cell]  # under the table's columns; or, `beside` it, along its years
    is_fault: bool = False  # it looks like a year's, and so cannot be passed over
    beside: bool = False


@dataclass(frozen=True)
class Table:
    """With its years or ages down the side, whichever way the page has them.

    `titles` are the lines above it, the nearest first, and `caption` is the numbered one that it comes under.
    """

    parts: tuple[TablePart, ...]
    titles: tuple[str, ...]
    caption: str
    corner: str
    headings: list[Heading]
    heading_cells: list[Cell]
    labels: list[Cell]
    cells: list[list[Cell]]
    by_year: bool
    leftovers: tuple[Leftover, ...] = ()

    @property
    def page(self) -> Page:
        return self.parts[0].page

    @property
    def row_pages(self) -> list[Page]:
        return [part.page for part in self.parts for _ in part.lines]

    @property
    def keys(self) -> list[int]:
        return [(label.year if self.by_year else label.age) or 0 for label in self.labels]

    @property
    def stray(self) -> Cell | None:
        """The label of a row of numbers next to it, which looks like a mistyped year."""
        return next((leftover.label for leftover in self.leftovers if leftover.is_fault), None)

    @property
    def name(self) -> str:
        """For a message."""
        named = dict.fromkeys(filter(None, (self.caption, *self.titles[:1])))
        titles = " / ".join(" ".join(text.split())[:30] for text in named)
        return with_place(titles, self.place)

    @property
    def place(self) -> str:
        return joined(" ", [self.page.name.strip(), self.labels[0].row_address])

    def with_columns(self, columns: list[int]) -> "Table":
        return replace(
            self,
            headings=[self.headings[column] for column in columns],
            heading_cells=[self.heading_cells[column] for column in columns],
            cells=[[row[column] for column in columns] for row in self.cells],
            leftovers=tuple(
                each if each.beside else replace(each, cells=[each.cells[column] for column in columns])
                for each in self.leftovers
            ),
        )


def with_place(name: str, place: str) -> str:
    """Names something for a message, with where it stands in brackets."""
    return joined(" ", [name, Message("({place})", place=place)])
