"""Puts the words of a PDF's lines into columns.

Official reports rule few of their lines, so columns are found from where the numbers stand. Column 0 is for the words
to the left of all numbers, which label the rows.
"""

from reportgen.stock.cells import Cell
from reportgen.stock.reading.pdf_lines import Line, Word
from reportgen.stock.reading.titles import is_caption

HEADING_LINES = 6
Row = dict[int, str]  # texts by column


def in_columns(lines: list[Line]) -> list[Row]:
    """Return a row for each line. The words of a line that is in no table are simply numbered from the left."""
    placed: dict[int, Row] = {}
    start = 0
    while start < len(lines):
        columns, end = _columns(lines, start)
        for number in range(start, end):
            placed[number] = _by_column(lines[number].words, columns)
        if end > start:
            _place_headings(lines, start, columns, placed)
        start = max(end, start + 1)
    return [placed.get(number) or _outside_a_table(line) for number, line in enumerate(lines)]


def _outside_a_table(line: Line) -> Row:
    texts = [word.text for word in line.words]
    if is_caption(texts[0]):
        return {0: " ".join(texts)}
    return dict(enumerate(texts))


def _columns(lines: list[Line], start: int) -> tuple[list[Word], int]:
    """Return the columns of the data lines from `start` on, and the number of the first line that does not fit them."""
    columns: list[Word] = []
    for number in range(start, len(lines)):
        line = lines[number]
        first = line.words[0]
        is_lone_number = len(line.words) == 1 and first.is_number
        if is_lone_number and _columns_met(first, columns):
            continue  # such as the second line of a cell, which must not be lost
        if not line.is_data:
            return columns, number
        # Labels vary in width, so only values mark out columns.
        values = line.words[1:] if line.starts_with_label else line.words
        numbers = [word for word in values if word.is_number]
        met = [_columns_met(word, columns) for word in numbers]
        if columns and (line.is_years or not _lines_up(met)):
            return columns, number
        columns = _widened(columns, numbers, met)
    return columns, len(lines)


def _columns_met(word: Word, columns: list[Word]) -> list[int]:
    """Return the positions of the columns that a word overlaps."""
    return [position for position, column in enumerate(columns) if word.overlap(column) > 0]


def _lines_up(met: list[list[int]]) -> bool:
    """Say whether a line fits the columns, given those that each of its numbers meets.

    No number may span two columns, no two may share one, and at least half must be in one.
    """
    if any(len(positions) > 1 for positions in met):
        return False
    filled = [positions[0] for positions in met if positions]
    return len(set(filled)) == len(filled) and len(filled) >= len(met) / 2


def _widened(columns: list[Word], numbers: list[Word], met: list[list[int]]) -> list[Word]:
    """Return the columns widened to hold a line's numbers, with a new column for each number that meets none."""
    widened = list(columns)
    for word, positions in zip(numbers, met, strict=True):
        if not positions:
            widened.append(word)
        for position in positions:
            column = widened[position]
            widened[position] = Word("", min(word.left, column.left), max(word.right, column.right))
    return sorted(widened, key=lambda column: column.left)


def _by_column(words: list[Word], columns: list[Word]) -> Row:
    """Return the words of a line, each under its nearest column."""
    row: Row = {}
    for word in words:
        column = _column_of(word, columns)
        before = row.get(column, "")
        # Two numbers in one column are not the halves of one.
        are_two_numbers = word.is_number and before[-1:].isdecimal()
        separator = "\n" if are_two_numbers else " "
        row[column] = f"{before}{separator}{word.text}".strip()
    return row


def _column_of(word: Word, columns: list[Word]) -> int:
    """Return the number, from 1, of the column that a word overlaps most, or 0 if it lies to the left of them all."""
    overlaps = [word.overlap(column) for column in columns]
    nearest = overlaps.index(max(overlaps))
    gap = columns[1].left - columns[0].right if len(columns) > 1 else 0
    is_to_the_left = word.centre < columns[0].left - gap / 2 or word.right < columns[0].left
    return 0 if is_to_the_left else nearest + 1


def _place_headings(lines: list[Line], start: int, columns: list[Word], placed: dict[int, Row]) -> None:
    """Add to `placed` the lines above the table that begins at line `start`, from the nearest up."""
    starts_with_headings = 0 not in placed[start] or lines[start].words[0].text.startswith("年")
    below = _without_label(placed[start]) if starts_with_headings else {}
    for number in reversed(range(max(0, start - HEADING_LINES), start)):
        words = lines[number].words
        is_prose = any(word.text.endswith("。") for word in words)
        if number in placed or is_prose or is_caption(words[0].text):
            break
        is_title = len(words) == 1 and (words[0].left < columns[0].left or lines[start].is_years)
        if is_title:
            placed[number] = {0: words[0].text}
            continue
        placed[number] = _spread_headings(words, columns, below)
        below = _without_label(placed[number]) | below


def _without_label(row: Row) -> Row:
    return {column: text for column, text in row.items() if column != 0}


def _spread_headings(words: list[Word], columns: list[Word], below: Row) -> Row:
    """Return a line of headings in which one that stands over a group of the headings `below` is put over each.

    So "catch", printed once above the ages 0, 1 and 2, heads all three columns.
    """
    row = _by_column(words, columns)
    for group in _groups(below):
        extent = Word("", columns[group[0] - 1].left, columns[group[-1] - 1].right)
        over = [word for word in words if word.overlap(extent) > 0]
        for column in group:
            row.pop(column, None)
            if over:
                row[column] = _nearest(over, columns[column - 1]).text
    return row


def _nearest(words: list[Word], column: Word) -> Word:
    return min(words, key=lambda word: abs(word.centre - column.centre))


def _groups(headings: Row) -> list[list[int]]:
    """Return the runs of neighbouring columns that a heading above may span: rising ages, or names but not units."""
    groups: list[list[int]] = []
    for column, text in sorted(headings.items()):
        if text.startswith(("(", "（")):
            continue
        age_before = Cell(headings.get(column - 1, ""), 0, 0).age
        expected_age = None if age_before is None else age_before + 1
        adjoins_group = groups and groups[-1][-1] == column - 1
        if adjoins_group and Cell(text, 0, 0).age == expected_age:
            groups[-1].append(column)
        else:
            groups.append([column])
    return [group for group in groups if len(group) > 1]
