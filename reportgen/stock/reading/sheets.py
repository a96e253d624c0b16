"""A rectangle of labelled cells, with years (or else ages) down the side, and what was remarked in reading it."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from reportgen.errors import Problem, UserError, mistake, suggest
from reportgen.runtime.messages import Message
from reportgen.stock.cells import UNIT_HEADINGS, UNSAVED, Cell, normalise
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.runs import key_of
from reportgen.stock.reading.sums import is_any_total
from reportgen.stock.reading.surroundings import Extent, Surroundings, surroundings
from reportgen.stock.reading.table import Leftover, Table
from reportgen.stock.reading.titles import is_unit_line
from reportgen.stock.units import is_unit

Rows = list[list[Cell]]


@dataclass(frozen=True)
class Sheet:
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
        """Of a cell that is to hold a number, without its unit or percent sign. A gap is "nan"."""
        if cell.text == UNSAVED:
            raise self.mistake(
                cell, Message("The formula has no saved value."), Message("Open the workbook in Excel, and save it.")
            )
        if cell.merged_into and cell.merged_into.digits(self.decimal_comma) != "nan":
            cure = Message("Unmerge them, and give each its own value.")
            raise self.mistake(cell, Message("This is merged with {address}.", address=cell.merged_into.address), cure)
        if (digits := cell.bare.digits(self.decimal_comma)) is None:
            if "\n" in cell.text:
                message = Message("The cell has several lines: {lines}.", lines=" / ".join(cell.text.splitlines()))
                raise self.mistake(cell, message, Message("Type the number alone."))
            raise self.mistake(
                cell, Message('"{text}" is not a number.', text=cell.text), Message("Type the number alone.")
            )
        return digits

    def column(self, name: str | None) -> int:
        """Position of the named column; with no name, of the only one."""
        names = [heading.text for heading in self.headings]
        if name is None:
            parts = self.value_columns
            if len(names) == 1 or len(parts) == 1:
                return parts[0] if parts else 0
            cure = Message('Choose one in stock.toml with column = "…": {names}.', names=", ".join(names))
            raise mistake(Message("The file holds several columns."), cure, self.path)
        found = [position for position, text in enumerate(names) if normalise(text) == normalise(name)]
        if not found:  # a heading of several rows answers to each of them, and one with a unit to its name alone
            bare = [re.sub(r"\s*[(（][^()（）]*[)）]", "", text) for text in names]
            forms = [
                (normalise(t), Cell(t, 0, 0).key, h.key, normalise(h.text).replace("‡", ""))
                for t, h in zip(bare, self.headings, strict=True)
            ]
            found = [n for n, own in enumerate(forms) if normalise(name) in own]
            found = found or [n for n, text in enumerate(bare) if normalise(name) in _endings(text)]
        if len(found) > 1:
            raise self.mistake(
                self.headings[found[1]], Message('Two columns are headed "{name}".', name=name), Message("Rename one.")
            )
        if not found:
            raise mistake(Message('There is no column "{name}".', name=name), suggest(name, names), self.path)
        return found[0]


def _endings(heading: str) -> set[str]:
    words = heading.split()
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
    """`strict` is for a file that holds nothing else, where a number without a heading is a fault."""
    first: dict[int | None, Cell] = {}
    for label in (*table.labels, *filter(None, [table.stray])):
        if (key := key_of(label, table.by_year)) is None:
            raise not_a_label(label, table.by_year, path)
        if first.setdefault(key, label) is not label:
            raise repeated_label(label, first[key], path)
    unheaded = {
        column: without_heading(cells[0], path)
        for column, heading in enumerate(table.headings)
        if not heading
        and len(table.headings) > 1
        and (cells := [r[column] for r in table.cells if r[column].is_number])
    }
    if strict and unheaded:
        raise UserError(*unheaded.values())
    order = sorted(range(len(table.labels)), key=table.keys.__getitem__)
    sheet = Sheet(
        path,
        [
            replace(cell, text=" ".join(text for text in heading if not is_unit(text)))
            for cell, heading in zip(table.heading_cells, table.headings, strict=True)
        ],
        [table.labels[row] for row in order],
        [table.cells[row] for row in order],
        table.by_year,
        _units_of(table),
        title="\n".join([table.corner, *table.titles, table.caption]),
        place=table.place,
        totals=[each.cells for each in table.leftovers if is_any_total(each.label) and not each.beside],
        warnings=tuple(unheaded.values()),
    )
    return finished(sheet, [Extent.of_part(part) for part in table.parts], table.leftovers)


def _units_of(table: Table) -> list[str]:
    """Return the unit that each column has among its headings, or else its words in a line labelled 単位."""
    block = table.parts[0]
    heading_lines = range(block.head, block.lines[0])
    unit_lines = [line for line in heading_lines if block.cell(line, block.label_track).key in UNIT_HEADINGS]
    units = []
    for heading, cell in zip(table.headings, table.heading_cells, strict=True):
        track = cell.row if block.across else cell.column
        announced = [as_unit(block.cell(line, track)) for line in unit_lines]
        units.append(next(filter(None, [*filter(is_unit, heading), *announced]), ""))
    return units


def as_unit(cell: Cell) -> str:
    """Return the words of a cell in a line labelled 単位, in a form that says so even if they are not understood."""
    if cell.digits() == "nan":
        return ""
    return cell.text if is_unit(cell.text) else f"単位：{cell.text}"


def finished(sheet: Sheet, parts: list[Extent], leftovers: Iterable[Leftover]) -> Sheet:
    """Add the sheet's decimal mark, the words round it, and a warning of all that a reader would count otherwise."""
    page = parts[0].page
    warnings = [*sheet.warnings, *_struck(sheet, page), *_folded(sheet, page)]
    for each in (each for each in leftovers if not is_any_total(each.label) and any(c.is_number for c in each.cells)):
        name = each.label.text or next(cell.text for cell in each.cells if cell.is_number)
        message = Message('The numbers at "{name}" line up with the table, and are not read.', name=name)
        cure = Message('If they belong to it, label them like the others. If not, name the table with range = "…".')
        warnings.append(Problem(message, cure, sheet.path, each.label.address))
    decimal_comma = _uses_decimal_comma(sheet, page.delimiter)
    return replace(sheet, decimal_comma=decimal_comma, warnings=tuple(warnings), around=surroundings(parts))


def _struck(sheet: Sheet, page: Page) -> Iterator[Problem]:
    cells = [*sheet.labels, *sheet.headings] if page.struck else []
    reach = []
    for own, struck in zip(({c.row for c in cells}, {c.column for c in cells}), page.struck_lines, strict=True):
        low, high = min(own, default=0), max(own, default=0)
        while low - 1 in struck or high + 1 in struck:
            low, high = low - (low - 1 in struck), high + (high + 1 in struck)
        reach.append(range(low, high + 1))
    lost = [(row, column) for row, column in sorted(page.struck) if row in reach[0] and column in reach[1]]
    by_line = defaultdict(list)
    side = int(len({column for _, column in lost}) < len({row for row, _ in lost}))
    for position in lost:
        by_line[position[side]].append(position)
    for positions in by_line.values():
        texts = [page.struck[position] for position in positions]
        if any(char.isdecimal() for text in texts for char in text):
            message = Message(
                "What is struck out or hidden here is not read: {texts}.",
                texts=", ".join(texts[:4] + ["…"] * (len(texts) > 4)),
            )
            yield Problem(
                message, Message("Delete it, or show it plainly."), sheet.path, page.cell(*positions[0]).address
            )


def _folded(sheet: Sheet, page: Page) -> Iterator[Problem]:
    folded = [
        cell
        for cell in (*sheet.labels, *sheet.headings)
        if (cell.row in page.folded_rows and sum(c.row == cell.row for c in (*sheet.labels, *sheet.headings)) == 1)
        or (
            cell.column in page.folded_columns
            and sum(c.column == cell.column for c in (*sheet.labels, *sheet.headings)) == 1
        )
    ]
    if folded:
        message = Message("A hidden row or column is read: {folded}.", folded=", ".join(cell.text for cell in folded))
        yield Problem(message, Message("Unhide it, or delete it."), sheet.path, folded[0].address)


def _uses_decimal_comma(sheet: Sheet, delimiter: str) -> bool:
    """Decided for the whole table, by the cells that can be read only one way."""
    cells = [cell.bare for row in sheet.cells for cell in row]
    comma = any(cell.digits() is None and cell.digits(True) for cell in cells)
    point = any(cell.digits(True) is None and cell.digits() for cell in cells)
    if delimiter == ";" and not comma and not point:
        for cell in cells:
            if cell.digits() != cell.digits(True):
                cure = Message("Save the table as .xlsx, or as CSV with commas between cells and points for decimals.")
                raise sheet.mistake(
                    cell, Message('The mark in "{text}" could be for thousands or decimals.', text=cell.text), cure
                )
    # In a comma-separated file, one odd cell such as "4,81" is a slip and not a convention.
    odd = sum(cell.digits() is None for cell in cells if "," in cell.text)
    return comma and not point and (delimiter == ";" or odd > max(1, sum("," in cell.text for cell in cells) / 4))
