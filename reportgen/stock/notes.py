"""A table in; a warning for each note on one of its years or values out, unless the note is known to be harmless.

2024（暫定） is a whole year's catch, and 2024（1～6月） or 2024（TAC） is not. No list of the second kind could be
whole, so only the first kind is listed.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from reportgen.errors import Problem
from reportgen.stock.cells import REMARKS, Cell, normalise
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.reading.surroundings import Line
from reportgen.stock.unit_mentions import announces_unit

SHOWN = 5
LONGEST_QUOTATION = 60

_YEAR = r"(?:(?:19|20)\d\d|(?:令和|平成|昭和|[rhs]\.?)(?:\d{1,2}|元))(?:年度|年漁期|漁期|年)?"
_MARK = r"[*※†‡]+:?\d*\)?|注\d*\)?|notes?\d*|\d{1,2}\)"
# A note is harmless if nothing is left of it without these: how final a figure is, and the words that join a sentence.
_HOW_FINAL = (
    "暫定|概数|速報|見込み?|確定|確報|修正|改訂|更新|実績"
    r"|provisional|preliminary|prelim|prov|final|revised|updated|^p$"
)
_JOINING = (
    "漁獲量|漁獲尾数|数値|データ|値|を含む|である|です|以降|済み?|直近|最新|[はの的年]"
    r"|figures?|values?|data|catch(?:es)?|landings|year|the|for|are|and|is|in|[\W_]"
)
_HARMLESS_PART = re.compile(rf"{_YEAR}|{_HOW_FINAL}|{_MARK}|{_JOINING}")
_KIND_OF_YEAR = re.compile("暦年|年度|漁期年?|fy|calendaryear|fishingyear|fiscalyear")
_MONTHS = re.compile(r"(\d{1,2})月?[-~〜–](?:翌年?)?(\d{1,2})月")
_SOURCE = re.compile(rf"(?:{_MARK}|[(:#])*(?:出典|資料|出所|source)")
_ABOUT_A_YEAR = re.compile(rf"({_YEAR})(?:の?値|分|のデータ)?(?:は|のみ|について|:|=|is|only|covers)[^)。|]*")


def is_harmless(note: str) -> bool:
    """Say whether a note leaves its value a whole year's value of the column's quantity."""
    words = normalise(note)
    if months := _MONTHS.fullmatch(words.lstrip("*※†注:")):
        first, last = int(months[1]), int(months[2])
        return last % 12 + 1 == first
    return bool(_KIND_OF_YEAR.fullmatch(words)) or not _HARMLESS_PART.sub("", words)


def doubtful_notes(cell: Cell) -> list[str]:
    """Return the notes in a cell that are not known to be harmless."""
    return [note for note in cell.notes if not is_harmless(note)]


def provisional_years(sheet: Sheet) -> tuple[int, ...]:
    """Return the years that are called provisional, or have an asterisk, anywhere in their row."""
    years = []
    for label, row in zip(sheet.labels, sheet.cells, strict=True):
        if label.year and any(cell.is_provisional for cell in (label, *row)):
            years.append(label.year)
    return tuple(years)


def find_notes(sheet: Sheet, columns: list[int]) -> list[Problem]:
    """Return a warning for each doubtful note on the rows that have a value in these columns."""
    rows = [number for number, row in enumerate(sheet.cells) if any(row[column].is_number for column in columns)]
    values = [sheet.cells[row][column] for row in rows for column in columns]
    # The bracket of an age, as in 5（6歳以上を含む）, is part of its name.
    years = [sheet.labels[row] for row in rows] if sheet.by_year else []
    noted = [
        *_in_cells([*years, *values]),
        *_in_remarks(sheet, rows),
        *_in_footnotes(sheet, years, values),
        *_in_titles(sheet, years, columns),
    ]
    first_of_each: dict[str, tuple[Cell, str]] = {}
    for note, cell, quotation in noted:
        first_of_each.setdefault(note, (cell, quotation))
    warnings = [note_warning(sheet.path, cell, quotation) for cell, quotation in first_of_each.values()]
    if len(warnings) > SHOWN:
        message = f"{len(warnings) - SHOWN} more note(s) on years or values are not understood."
        warnings[SHOWN:] = [Problem(message, "Check each of them.", sheet.path, warnings[SHOWN].place)]
    return warnings


def note_warning(path: Path, cell: Cell, quotation: str) -> Problem:
    """Return the warning that quotes a note, placed at the cell that has it."""
    quotation = " ".join(quotation.split())
    if len(quotation) > LONGEST_QUOTATION:
        quotation = quotation[:LONGEST_QUOTATION] + "…"
    message = f'The note in "{quotation}" is not understood, and the value is read like any other.'
    cure = "If it is for part of a year or of another kind, correct it or remove it. If not, remove the note."
    return Problem(message, cure, path, cell.address)


Noted = tuple[str, Cell, str]  # the note, the cell to point at, and the words to quote


def _in_cells(cells: list[Cell]) -> Iterator[Noted]:
    """Yield the notes that are typed with a year or a value."""
    for cell in cells:
        for note in doubtful_notes(cell):
            yield note, cell, cell.text


def remarks_on(sheet: Sheet, rows: list[int]) -> list[tuple[Cell, Cell]]:
    """Return the label of each of these rows that has words in a 備考 column or after its values, with those words."""
    remark_columns = [column for column, heading in enumerate(sheet.headings) if heading.key in REMARKS]
    remarks = [(sheet.labels[row], sheet.cells[row][column]) for row in rows for column in remark_columns]
    labels = {sheet.labels[row] for row in rows}
    remarks += [(label, remark) for label, remark in sheet.around.beside if label in labels]
    return [(label, remark) for label, remark in remarks if remark.text]


def _in_remarks(sheet: Sheet, rows: list[int]) -> Iterator[Noted]:
    for label, remark in remarks_on(sheet, rows):
        if not is_harmless(remark.text) and not _SOURCE.match(normalise(remark.text)):
            yield normalise(remark.text), remark, f"{label.text}: {remark.text}"


def _in_footnotes(sheet: Sheet, years: list[Cell], values: list[Cell]) -> Iterator[Noted]:
    """Yield the lines under the table that explain a mark on a year or a value, or that name one of its years."""
    marks = {_mark_of(normalise(cell.text).replace(cell.key, "", 1)) for cell in (*years, *values) if cell.is_marked}
    for line in sheet.around.below:
        words = normalise(line.text)
        mark = re.match(rf"\(?(?:{_MARK})", words)
        if not line.is_own or (sheet.around.is_in_prose and not mark) or _SOURCE.match(words):
            continue
        # In "*1～6月の値", the 1 may or may not be part of the mark.
        readings = {_mark_of(mark[0]), mark[0].strip("(0123456789")} if mark else set()
        explains_a_mark = bool(readings & marks)
        if (explains_a_mark or _names_one_of(line, years)) and not _is_harmless_line(line):
            yield words, line.cell, line.text


def _mark_of(text: str) -> str:
    """Return what tells a mark from the others: its number, or else its symbols."""
    number = re.search(r"\d+", text)
    return number[0] if number else text.strip("():")


def _names_one_of(line: Line, years: list[Cell]) -> bool:
    named = {Cell(words, 0, 0).year for words in re.findall(_YEAR, normalise(line.text))}
    return any(label.year in named for label in years)


def _is_harmless_line(line: Line) -> bool:
    """Say whether each sentence of a line is a harmless note, or gives the unit."""
    sentences = filter(None, line.text.split("。"))
    return all(is_harmless(sentence) or announces_unit(sentence) for sentence in sentences)


def _in_titles(sheet: Sheet, years: list[Cell], columns: list[int]) -> Iterator[Noted]:
    """Yield what a title or a heading says of one year, as in 漁獲量（2024年は6月まで）."""
    titles = [*sheet.title.split("\n"), *(sheet.headings[column].text for column in columns)]
    if not sheet.around.is_in_prose:
        titles += [line.text for line in sheet.around.above if line.is_own]
    label_of = {label.year: label for label in years}
    for title in titles:
        for match in _ABOUT_A_YEAR.finditer(normalise(title)):
            label = label_of.get(Cell(match[1], 0, 0).year)
            if label and not is_harmless(match[0]):
                yield match[0], label, match[0]
