"""A table in; a warning for each note on one of its years or values out, unless the note is known to be harmless."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from reportgen.errors import Problem
from reportgen.runtime.messages import Message
from reportgen.stock.cells import REMARKS, Cell, normalise
from reportgen.stock.note_words import LAST_YEAR, MARK, YEAR, is_harmless, part_of_a_year, years_named
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.unit_mentions import announces_unit

SHOWN = 5
LONGEST_QUOTATION = 60
_ABOUT_A_YEAR = re.compile(rf"({YEAR})(?:の?値|分|のデータ)?(?:は|のみ|について|:|=|is|only|covers)[^)。|]*")
_NOT_REMARKS = re.compile("単位|unit|出典|資料|source")  # headings of columns of words


class Note(NamedTuple):
    """The `words` of a note, the `cell` to point at, and what to quote to the user."""

    words: str
    cell: Cell
    quotation: str


def provisional_years(sheet: Sheet) -> tuple[int, ...]:
    """Return the years that are called provisional, or have an asterisk, anywhere in their row."""
    years = []
    for label, row in zip(sheet.labels, sheet.cells, strict=True):
        if label.year and any(cell.is_provisional for cell in (label, *row)):
            years.append(label.year)
    return tuple(years)


def find_notes(sheet: Sheet, columns: list[int], is_additive: bool = True) -> list[Problem]:
    """Return a warning for each doubtful note on the rows that have a value in these columns.

    `is_additive` says that the values are totals over the year, as a catch is. An index may well be of one season.
    """
    first_of_each: dict[str, Note] = {}
    for note in doubtful_notes(sheet, columns, is_additive):
        first_of_each.setdefault(note.words, note)
    warnings = [_warning(sheet, note) for note in first_of_each.values()]
    if len(warnings) > SHOWN:
        message = Message("{count} more note(s) on years or values are not understood.", count=len(warnings) - SHOWN)
        warnings[SHOWN:] = [Problem(message, Message("Check each of them."), sheet.path, warnings[SHOWN].place)]
    return warnings


def doubtful_notes(sheet: Sheet, columns: list[int], is_additive: bool) -> list[Note]:
    """Return every note on these columns that is not known to be harmless, wherever in the table it stands."""
    rows = [number for number, row in enumerate(sheet.cells) if any(row[column].is_number for column in columns)]
    notes = [*_in_rows(sheet, rows, columns), *_in_remarks(sheet, rows)]
    if sheet.by_year:
        notes += _in_footnotes(sheet, rows, columns, is_additive)
        notes += _in_titles(sheet, rows, columns, is_additive)
    return notes


def _warning(sheet: Sheet, note: Note) -> Problem:
    quotation = " ".join(note.quotation.split())
    if len(quotation) > LONGEST_QUOTATION:
        quotation = quotation[:LONGEST_QUOTATION] + "…"
    message = Message(
        'The note in "{quotation}" is not understood, and the value is read like any other.', quotation=quotation
    )
    cure = Message("If it is for part of a year or of another kind, correct it or remove it. If not, remove the note.")
    return Problem(message, cure, sheet.path, note.cell.address)


def _cells_read(sheet: Sheet, row: int, columns: list[int]) -> list[Cell]:
    """Return a row's year and values. The bracket of an age, as in 5（6歳以上を含む）, is part of its name."""
    values = [sheet.cells[row][column] for column in columns]
    return [sheet.labels[row], *values] if sheet.by_year else values


def _in_rows(sheet: Sheet, rows: list[int], columns: list[int]) -> Iterator[Note]:
    """Yield the notes that are typed with a year or a value, or are attached to its cell as Excel's comments."""
    for row in rows:
        year = sheet.labels[row].year
        for cell in _cells_read(sheet, row, columns):
            for words in cell.notes:
                if not is_harmless(words, year):
                    yield Note(words, cell, cell.text)
            if cell.comment and not is_harmless(cell.comment, year):
                yield Note(cell.comment, cell, f"{cell.text}: {cell.comment}")


def _in_remarks(sheet: Sheet, rows: list[int]) -> Iterator[Note]:
    """Yield the words that these rows have in a column of words, or under no heading."""
    labels = {sheet.labels[row] for row in rows}
    remarks = [(label, remark) for label, remark in sheet.around.beside if label in labels]
    for column, heading in enumerate(sheet.headings):
        cells = [row[column] for row in sheet.cells]
        if heading.key in REMARKS:
            remarks += [(sheet.labels[row], cells[row]) for row in rows]
        elif sheet.by_year and not any(cell.is_number for cell in cells) and not _NOT_REMARKS.search(heading.key):
            # Such a column may give the species or the area in every row. What differs from that is a remark.
            usual, count = Counter(cell.text for cell in cells).most_common(1)[0]
            remarks += [(sheet.labels[row], cells[row]) for row in rows if count == 1 or cells[row].text != usual]
    for label, remark in remarks:
        if remark.digits() != "nan" and not is_harmless(remark.text, label.year):
            yield Note(normalise(remark.text), remark, f"{label.text}: {remark.text}")


def _in_footnotes(sheet: Sheet, rows: list[int], columns: list[int], is_additive: bool) -> Iterator[Note]:
    """Yield the lines under the table that explain a mark in it, or speak of one of its years or a part of one."""
    marks = {_mark_in(cell) for row in rows for cell in _cells_read(sheet, row, columns) if cell.is_marked}
    years = {sheet.labels[row].year for row in rows}
    for line in sheet.around.below:
        words = normalise(line.text)
        own_marks = _marks_before(words)
        # In a report, a line without a mark is the next paragraph.
        if not line.is_own or (sheet.around.is_in_prose and not own_marks):
            continue
        names_a_year = bool(years_named(words) & years or re.search(LAST_YEAR, words))
        is_about_the_table = own_marks & marks or names_a_year or (is_additive and part_of_a_year(words))
        sentences = filter(None, line.text.split("。"))
        if is_about_the_table and not all(is_harmless(each) or announces_unit(each) for each in sentences):
            yield Note(words, line.cell, line.text)


def _mark_in(cell: Cell) -> str:
    """Return what tells the mark of a cell from others: the 2 of 820², or the asterisk of 820*."""
    mark = normalise(cell.text).replace(cell.key, "", 1)
    number = re.search(r"\d+", mark)
    return number[0] if number else mark.strip("():")


def _marks_before(words: str) -> set[str]:
    """Return each mark that a footnote may be starting with. In "*1~6月の値", that is either * or *1."""
    mark = re.match(rf"\(?({MARK})", words)
    if not mark:
        return set()
    number = re.search(r"\d+", mark[1])
    symbols = re.sub(r"[\d):]", "", mark[1])
    return {symbols, number[0]} if number else {symbols}


def _in_titles(sheet: Sheet, rows: list[int], columns: list[int], is_additive: bool) -> Iterator[Note]:
    """Yield what a title or a heading says of one year, as in 漁獲量（2024年は6月まで）, or of a part of a year."""
    titles = [*sheet.title.split("\n"), *(sheet.headings[column].text for column in columns)]
    if not sheet.around.is_in_prose:
        titles += [line.text for line in sheet.around.above if line.is_own]
    label_of = {sheet.labels[row].year: sheet.labels[row] for row in rows}
    for title in titles:
        about_a_year = _ABOUT_A_YEAR.search(normalise(title))
        label = label_of.get(Cell(about_a_year[1], 0, 0).year) if about_a_year else None
        if about_a_year and label and not is_harmless(about_a_year[0]):
            yield Note(about_a_year[0], label, about_a_year[0])
        elif is_additive and part_of_a_year(title):
            yield Note(part_of_a_year(title), sheet.headings[columns[0]], title)
