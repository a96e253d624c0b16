"""A rectangle of labelled cells, with years (or else ages) down the side, and what was remarked in reading it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from reportgen.errors import Problem, UserError, mistake, suggest
from reportgen.runtime.messages import Message
from reportgen.stock.cells import UNIT_HEADINGS, UNSAVED, Cell, normalise
from reportgen.stock.reading.hidden_cells import folded_warnings, struck_warnings
from reportgen.stock.reading.runs import key_of
from reportgen.stock.reading.sums import is_any_total
from reportgen.stock.reading.surroundings import Extent, Surroundings, surroundings
from reportgen.stock.reading.table import Leftover, Table
from reportgen.stock.reading.titles import is_unit_line
from reportgen.stock.units import is_unit

Rows = list[list[Cell]]
_BRACKET = re.compile(r"\s*[(（][^()（）]*[)）]")  # such as the unit in 漁獲量（トン）


@dataclass(frozen=True)
class Sheet:
    """The table that an input is read from. `cells` has a row for each of `labels`, and a column for each heading."""

    path: Path
    headings: list[Cell]
    labels: list[Cell]
    cells: Rows
    by_year: bool
    units: list[str]  # from a row of their own below the headings, or else empty
    decimal_comma: bool = False
    title: str = ""  # its lines, the nearest first
    place: str = ""  # of its first label
    totals: Rows = field(default_factory=list)  # rows that sum its years
    warnings: tuple[Problem, ...] = ()
    around: Surroundings = field(default_factory=Surroundings)

    @property
    def unit_notes(self) -> list[Cell]:
        """The cells in the row of headings that head nothing and give the unit, such as 単位：千トン."""
        notes = [(column, heading) for column, heading in enumerate(self.headings) if is_unit_line(heading.text)]
        return [heading for column, heading in notes if not any(row[column].text for row in self.cells)]

    @property
    def value_columns(self) -> list[int]:
        """The positions of the columns that hold values of their own, and no total, remarks or unit."""
        notes = self.unit_notes
        return [column for column, heading in enumerate(self.headings) if not (heading.is_aside or heading in notes)]

    def mistake(self, cell: Cell, message: str, cure: str) -> UserError:
        return mistake(message, cure, self.path, cell.address)

    def digits(self, cell: Cell) -> str:
        """Return a cell's number without its unit or percent sign, or "nan" for a gap. Anything else is refused."""
        if cell.text == UNSAVED:
            raise self.mistake(
                cell, Message("The formula has no saved value."), Message("Open the workbook in Excel, and save it.")
            )
        if cell.merged_into and cell.merged_into.digits(self.decimal_comma) != "nan":
            cure = Message("Unmerge them, and give each its own value.")
            raise self.mistake(cell, Message("This is merged with {address}.", address=cell.merged_into.address), cure)
        digits = cell.bare.digits(self.decimal_comma)
        if digits is None:
            if "\n" in cell.text:
                message = Message("The cell has several lines: {lines}.", lines=" / ".join(cell.text.splitlines()))
                raise self.mistake(cell, message, Message("Type the number alone."))
            raise self.mistake(
                cell, Message('"{text}" is not a number.', text=cell.text), Message("Type the number alone.")
            )
        return digits

    def column(self, name: str | None) -> int:
        """Return the position of the named column. Without a name, the sheet must have only one column of values."""
        names = [heading.text for heading in self.headings]
        if name is None:
            if len(names) == 1:
                return 0
            if len(self.value_columns) == 1:
                return self.value_columns[0]
            cure = Message('Choose one in stock.toml with column = "…": {names}.', names=", ".join(names))
            raise mistake(Message("The file holds several columns."), cure, self.path)
        found = self._columns_named(normalise(name))
        if len(found) > 1:
            raise self.mistake(
                self.headings[found[1]], Message('Two columns are headed "{name}".', name=name), Message("Rename one.")
            )
        if not found:
            raise mistake(Message('There is no column "{name}".', name=name), suggest(name, names), self.path)
        return found[0]

    def _columns_named(self, name: str) -> list[int]:
        """Return the columns that answer to a normalised name, in the strictest way in which any does."""
        for names_of in (_whole_name, _short_names, _endings):
            found = [column for column, heading in enumerate(self.headings) if name in names_of(heading)]
            if found:
                return found
        return []


def _whole_name(heading: Cell) -> set[str]:
    return {normalise(heading.text)}


def _short_names(heading: Cell) -> set[str]:
    """Return a heading's names without its bracket or the mark of a note: 漁獲量（トン）* answers to 漁獲量."""
    without_bracket = Cell(_BRACKET.sub("", heading.text), 0, 0)
    with_marks_on_the_line = normalise(heading.text).replace("‡", "")
    return {normalise(without_bracket.text), without_bracket.key, heading.key, with_marks_on_the_line}


def _endings(heading: Cell) -> set[str]:
    """Return the last words of a heading, since one of several rows, such as "catch east", answers to "east"."""
    words = _BRACKET.sub("", heading.text).split()
    return {normalise("".join(words[first:])) for first in range(len(words))}


def not_a_label(cell: Cell, by_year: bool, path: Path) -> UserError:
    what = Message("a year") if by_year else Message("an age")
    return mistake(
        Message('"{text}" is not {kind}.', text=cell.text, kind=what),
        Message("Correct it, or remove its numbers."),
        path,
        cell.address,
    )


def repeated_label(cell: Cell, first: Cell, path: Path) -> UserError:
    return mistake(
        Message("{text} is repeated.", text=cell.text),
        Message("It is also in {address}; keep one.", address=first.address),
        path,
        cell.address,
    )


def without_heading(cell: Cell, path: Path) -> Problem:
    cure = Message('Give it a heading. In a CSV file, a number such as "4,818" needs its quotes.')
    return Problem(Message("{text} has no heading.", text=cell.text), cure, path, cell.address)


def sheet_of(table: Table, path: Path, strict: bool = False) -> Sheet:
    """Return a table that was found on a page as a sheet, with its years or ages in rising order.

    `strict` is for a file that holds nothing else, where a number without a heading is a fault and not a warning.
    """
    _refuse_faulty_labels(table, path)
    unheaded = _numbers_without_heading(table, path)
    if strict and unheaded:
        raise UserError(*unheaded)
    keys = table.keys
    order = sorted(range(len(keys)), key=lambda row: keys[row])
    headings = []
    for cell, heading in zip(table.heading_cells, table.headings, strict=True):
        name = " ".join(text for text in heading if not is_unit(text))
        headings.append(replace(cell, text=name))
    sheet = Sheet(
        path,
        headings=headings,
        labels=[table.labels[row] for row in order],
        cells=[table.cells[row] for row in order],
        by_year=table.by_year,
        units=_units_of(table),
        title="\n".join([table.corner, *table.titles, table.caption]),
        place=table.place,
        totals=[each.cells for each in table.leftovers if is_any_total(each.label) and not each.beside],
        warnings=tuple(unheaded),
    )
    return finished(sheet, [Extent.of_part(part) for part in table.parts], table.leftovers)


def _refuse_faulty_labels(table: Table, path: Path) -> None:
    """Refuse a year or an age that is repeated, or a mistyped one next to the table."""
    labels = list(table.labels)
    if table.stray:
        labels.append(table.stray)
    first_labels: dict[int, Cell] = {}
    for label in labels:
        key = key_of(label, table.by_year)
        if key is None:
            raise not_a_label(label, table.by_year, path)
        if key in first_labels:
            raise repeated_label(label, first_labels[key], path)
        first_labels[key] = label


def _numbers_without_heading(table: Table, path: Path) -> list[Problem]:
    """Return a problem for each column of numbers that has no heading. A table's only column needs none."""
    if len(table.headings) == 1:
        return []
    problems = []
    for column, heading in enumerate(table.headings):
        if heading:
            continue
        numbers = [row[column] for row in table.cells if row[column].is_number]
        if numbers:
            problems.append(without_heading(numbers[0], path))
    return problems


def _units_of(table: Table) -> list[str]:
    """Return the unit that each column has among its headings, or else its words in a line labelled 単位."""
    part = table.parts[0]
    heading_lines = range(part.head, part.lines[0])
    unit_lines = [line for line in heading_lines if part.label(line).key in UNIT_HEADINGS]
    units = []
    for heading, cell in zip(table.headings, table.heading_cells, strict=True):
        track = cell.row if part.across else cell.column
        in_heading = [text for text in heading if is_unit(text)]
        announced = [as_unit(part.cell(line, track)) for line in unit_lines]
        stated = [unit for unit in in_heading + announced if unit]
        units.append(stated[0] if stated else "")
    return units


def as_unit(cell: Cell) -> str:
    """Return the words of a cell in a line labelled 単位, in a form that says so even if they are not understood."""
    if cell.digits() == "nan":
        return ""
    return cell.text if is_unit(cell.text) else f"単位：{cell.text}"


def finished(sheet: Sheet, parts: list[Extent], leftovers: Iterable[Leftover]) -> Sheet:
    """Add the sheet's decimal mark, the words round it, and a warning of all that a reader would count otherwise."""
    page = parts[0].page
    frame = [*sheet.labels, *sheet.headings]
    warnings = (
        *sheet.warnings,
        *struck_warnings(frame, page, sheet.path),
        *folded_warnings(frame, page, sheet.path),
        *_leftover_warnings(leftovers, sheet.path),
    )
    decimal_comma = _uses_decimal_comma(sheet, page.delimiter)
    return replace(sheet, decimal_comma=decimal_comma, warnings=warnings, around=surroundings(parts))


def _leftover_warnings(leftovers: Iterable[Leftover], path: Path) -> Iterator[Problem]:
    """Yield a warning for each line of numbers that is not read, unless it is a total."""
    for leftover in leftovers:
        numbers = [cell for cell in leftover.cells if cell.is_number]
        if not numbers or is_any_total(leftover.label):
            continue
        name = leftover.label.text or numbers[0].text
        message = Message('The numbers at "{name}" line up with the table, and are not read.', name=name)
        cure = Message('If they belong to it, label them like the others. If not, name the table with range = "…".')
        yield Problem(message, cure, path, leftover.label.address)


def _uses_decimal_comma(sheet: Sheet, delimiter: str) -> bool:
    """Say whether 1,5 means one and a half. The cells that can be read only one way decide for the whole table."""
    cells = [cell.bare for row in sheet.cells for cell in row]
    needs_comma = any(cell.digits() is None and cell.digits(decimal_comma=True) for cell in cells)
    needs_point = any(cell.digits(decimal_comma=True) is None and cell.digits() for cell in cells)
    if needs_point:
        return False
    if delimiter == ";":
        if not needs_comma:
            _refuse_ambiguous_marks(sheet, cells)
        return needs_comma
    # In a comma-separated file, one odd cell such as "4,81" is a slip and not a convention.
    with_comma = [cell for cell in cells if "," in cell.text]
    odd_count = sum(cell.digits() is None for cell in with_comma)
    return needs_comma and odd_count > max(1, len(with_comma) / 4)


def _refuse_ambiguous_marks(sheet: Sheet, cells: list[Cell]) -> None:
    """Refuse a number such as 1,234 where nothing tells what its mark means."""
    for cell in cells:
        if cell.digits() != cell.digits(decimal_comma=True):
            message = Message('The mark in "{text}" could be for thousands or decimals.', text=cell.text)
            cure = Message("Save the table as .xlsx, or as CSV with commas between cells and points for decimals.")
            raise sheet.mistake(cell, message, cure)
