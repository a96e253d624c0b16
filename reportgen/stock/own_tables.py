"""A table that the author made for the text goes in, and its title, its headings and its rows come out."""

from dataclasses import dataclass
from pathlib import Path

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.cells import Cell
from reportgen.stock.files import inside, read_bytes
from reportgen.stock.reading.plain import rectangle
from reportgen.stock.reading.sheets import Rows
from reportgen.stock.reading.sources import read_pages
from reportgen.stock.reading.workbooks import only_page
from reportgen.stock.units import is_unit_note


@dataclass(frozen=True)
class OwnTable:
    """The cells of an author's table. Every row has a cell for each column.

    A cell that a merge covers has no text, and its `merged_into` is the cell that has. The `title` is whatever
    stands above the headings, such as the table's name or 単位：トン.
    """

    title: str
    heading_rows: Rows
    rows: Rows

    @property
    def headings(self) -> list[list[str]]:
        """These are the headings over each column, from the top down, such as ["漁獲量", "長崎県"]."""
        stacks = []
        for column in zip(*self.heading_rows, strict=True):
            cells = dict.fromkeys(shown_in(cell) for cell in column)
            stacks.append([cell.text for cell in cells if cell.text])
        return stacks

    @property
    def label_columns(self) -> int:
        """So many columns name the rows: the first, and each next one that divides a merged group of rows."""
        count = 1
        while count < len(self.rows[0]) - 1:
            has_groups = any(shown_in(row[count - 1]).row != row[count - 1].row for row in self.rows)
            shares_heading = shown_in(self.heading_rows[-1][count]).column < self.heading_rows[-1][count].column
            holds_amounts = any(_is_amount(row[count]) for row in self.rows)
            if holds_amounts or not (has_groups or shares_heading):
                break
            count += 1
        return count

    @property
    def row_labels(self) -> list[list[str]]:
        """These are the names of each row, such as ["東シナ海", "長崎県"]. A merged name serves all of its rows."""
        count = self.label_columns
        labels = []
        for row in self.rows:
            cells = dict.fromkeys(shown_in(cell) for cell in row[:count])
            labels.append([cell.text for cell in cells if cell.text])
        return labels


def shown_in(cell: Cell) -> Cell:
    """Return the cell whose text is seen in this one's place: the first of its merge, or else itself."""
    return cell.merged_into or cell


def read_own_table(folder: Path, name: str, sheet: str | None = None, rounded: bool = False) -> OwnTable:
    """Read an author's table. Its numbers keep all their digits, unless they are wanted `rounded` as they show."""
    path = inside(folder, name)
    rows = rectangle(only_page(read_pages(read_bytes(path), path, sheet, rounded), path), path)
    if len(rows) < 2:
        raise mistake(Message("The table has no rows."), Message("Give it a header row and at least one more."), path)
    title_count = _count_title_rows(rows)
    title = " ".join(cell.text for row in rows[:title_count] for cell in row if cell.text)
    rows = rows[title_count:]
    if title_count:
        # A title may stand in a column that the table itself does not use.
        used = [number for number, column in enumerate(zip(*rows, strict=True)) if any(cell.text for cell in column)]
        rows = [[row[number] for number in used] for row in rows]
    heading_count = _count_heading_rows(rows)
    return OwnTable(title, rows[:heading_count], rows[heading_count:])


def _is_amount(cell: Cell) -> bool:
    """Say whether a cell holds a number other than a year."""
    return bool(cell.text) and cell.bare.is_number and cell.year is None


def _count_title_rows(rows: Rows) -> int:
    """Count the rows above the headings. At least a row of headings and one of values are left."""
    count = 0
    while count < len(rows) - 2 and _could_be_title(rows[count], rows[count + 1]):
        count += 1
    if count == 0:
        return 0
    # Unless it is merged, a lone heading over unnamed columns looks like a title. But values follow it at once.
    first_name = rows[count][0]
    values_follow = any(_is_amount(cell) for cell in rows[count][1:])
    is_merged = any(cell.merged_into for cell in rows[count - 1])
    is_named_as_a_row = first_name.year is not None or first_name.is_number
    if values_follow and is_named_as_a_row and not is_merged:
        return count - 1
    return count


def _could_be_title(row: list[Cell], row_below: list[Cell]) -> bool:
    """Say whether a row has only words at its left end, or a note of the unit, and heads no particular columns."""
    if len(row) < 2 or any(shown_in(cell).row == row[0].row for cell in row_below):
        return False
    for cell in row[1:]:
        is_unit = is_unit_note(cell.text) and cell is row[-1] and (len(row) > 2 or not row[0].text)
        if cell.text and not is_unit:
            return False
    return True


def _count_heading_rows(rows: Rows) -> int:
    """Count the rows of headings, which is one unless merged cells show that there are more."""
    count = 1
    while count < len(rows) - 1 and _continues_headings(rows[count], rows[count - 1]):
        count += 1
    return count


def _continues_headings(row: list[Cell], row_above: list[Cell]) -> bool:
    """Say whether a heading is merged down into this row, or the row divides one that is merged across columns."""
    if any(shown_in(cell).row < cell.row for cell in row):
        return True
    # A heading that starts in the first column stands over the names of the rows, which need no headings of their own.
    has_spanning_heading = any(row_above[0].column < shown_in(cell).column < cell.column for cell in row_above)
    if not has_spanning_heading:
        return False
    has_one_corner_heading = not row[0].text or not shown_in(row_above[0]).text
    if has_one_corner_heading:
        return row[0].year is None
    return not any(_is_amount(cell) for cell in row) and row[0].year is None
