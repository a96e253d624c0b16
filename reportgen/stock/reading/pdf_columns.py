"""Puts the words of a PDF's lines into columns.

Official reports rule few of their lines, so columns are found from where the numbers and their headings stand.
Column 0 is for the words to the left of all numbers, which label the rows.
"""

from dataclasses import dataclass, field, replace

from reportgen.stock.reading.pdf_headings import Columns, heading_rows, with_headed_columns
from reportgen.stock.reading.pdf_lines import Line, Word
from reportgen.stock.reading.pdf_text import is_running_text
from reportgen.stock.reading.titles import is_caption, says_continued

HEADING_LINES = 12  # cells of different heights put their lines between each other's
FARTHEST_HEADING = 4.5  # from the line under it, in sizes of the type
WIDEST_TIERS = 2.4  # between two lines of headings, likewise
LONGEST_BREAK = 3  # lines of one word each, between two rows of a table
UNCERTAIN = " (?)"  # makes a number unreadable, so that it is reported as a gap
Row = dict[int, str]  # texts by column


@dataclass
class _Body:
    """The rows of one table by the numbers of their lines, and the extents of its columns of numbers."""

    rows: dict[int, Line] = field(default_factory=dict)
    columns: list[Word] = field(default_factory=list)

    @property
    def first(self) -> Line:
        return next(iter(self.rows.values()))

    @property
    def last(self) -> Line:
        return next(reversed(self.rows.values()))


def in_columns(lines: list[Line]) -> list[Row]:
    """Return a row for each line. The words of a line that is in no table are simply numbered from the left.

    A row is empty where a line of headings was joined to the one under it.
    """
    placed: dict[int, Row] = {}
    start = 0
    previous: tuple[_Body, Columns] | None = None
    while start < len(lines):
        if not _starts_a_body(lines, start):
            start += 1
            continue
        body = _body_from(lines, start)
        heading_lines = _heading_lines(lines, start, body, placed)
        headings = [lines[number] for number in heading_lines]
        columns = with_headed_columns(_columns_of(body), headings)
        # Nothing tells which columns a table goes on in, if it has no headings and its rows do not line up.
        is_adrift = False
        if previous and not headings and start - max(previous[0].rows) <= 2:
            has_other_columns = len(previous[1].extents) != len(columns.extents)
            is_adrift = has_other_columns and _follows_on(previous[0].last, body.first)
        for number, line in body.rows.items():
            placed[number] = _by_column(line.words, columns, is_adrift)
        placed.update(zip(heading_lines, heading_rows(headings, columns), strict=True))
        previous = (body, columns)
        start = max(body.rows) + 1
    return [placed.get(number, _outside_a_table(line)) for number, line in enumerate(lines)]


def _outside_a_table(line: Line) -> Row:
    if is_caption(line.words[0].text) or is_running_text(line):
        return {0: line.text}
    return dict(enumerate(word.text for word in line.words))


def _starts_a_body(lines: list[Line], number: int) -> bool:
    """Say whether a line is the first row of a table. Years or ages along a line are the headings of the next."""
    line = lines[number]
    following = lines[number + 1 : number + 2]
    if len(line.words) == 1:  # a year without values
        return any(_follows_on(line, each) for each in following)
    # The corner may have a line to itself under the ages.
    next_cells = [each for each in lines[number + 1 : number + 3] if len(each.words) > 1 or each.is_text][:1]
    heads_the_next = line.counts_up and any(each.is_row and not each.counts_up for each in next_cells)
    return line.is_row and bool(_values(line)) and not heads_the_next


def _follows_on(upper: Line, lower: Line) -> bool:
    """Say whether two lines start with neighbouring years, and so are rows of one table."""
    above = upper.words[0].cell.year
    below = lower.words[0].cell.year
    return above is not None and below is not None and abs(below - above) == 1 and not lower.is_years


def _values(line: Line) -> list[Word]:
    """Return the numbers of a row without its label. Labels vary in width, so only values mark out columns."""
    if len(line.words) == 1:
        return []
    words = line.words[1:] if line.starts_with_label else line.words
    return [word for word in words if word.is_number or word.is_amount]


def _body_from(lines: list[Line], start: int) -> _Body:
    """Return the rows from line `start` on that stand in the same columns, over as many pages as they take."""
    body = _Body()
    last_row = lines[start]
    shift = 0.0
    for number in range(start, len(lines)):
        line = lines[number]
        is_next_year = _follows_on(last_row, line)
        if line.page != last_row.page and is_next_year:
            shift = _margin_shift(last_row, line)
        line = _shifted(line, shift)
        is_after_a_break = bool(body.rows) and number - 1 not in body.rows
        if len(line.words) == 1:
            word = line.words[0]
            is_piece_of_a_cell = word.is_number and _columns_met(word, body.columns) and not is_after_a_break
            if is_piece_of_a_cell or is_next_year or number == start:
                body.rows[number] = line
            elif (line.is_text and not says_continued(line.text)) or number - max(body.rows) > LONGEST_BREAK:
                break
            if is_next_year:
                last_row = line
            continue
        values = _values(line)
        met = [_columns_met(word, body.columns) for word in values]
        if line.page != last_row.page and _has_moved(last_row, met, body.columns):
            break
        is_sure_row = is_next_year and line.page == last_row.page and not is_after_a_break
        if body.rows and not is_sure_row and not _is_next_row(line, met, is_next_year, is_after_a_break):
            break
        body.rows[number] = line
        body.columns = _widened(body.columns, values, met)
        last_row = line
    return body


def _margin_shift(last_row: Line, next_row: Line) -> float:
    """Return how far a table's next page must move to lie under the last. Facing pages may have different margins."""
    upper, lower = last_row.words[0], next_row.words[0]
    # The labels may differ in length, and be aligned in any way.
    return min(upper.left - lower.left, upper.centre - lower.centre, upper.right - lower.right, key=abs)


def _has_moved(last_row: Line, met: list[list[int]], columns: list[Word]) -> bool:
    """Say whether a new page has other widths of column: a column ends there just as another starts."""
    filled_before = {position for word in _values(last_row) for position in _columns_met(word, columns)}
    filled_now = {position for positions in met for position in positions}
    return not all(met) and not filled_before <= filled_now


def _shifted(line: Line, shift: float) -> Line:
    if not shift:
        return line
    words = [replace(word, left=word.left + shift, right=word.right + shift) for word in line.words]
    return replace(line, words=words)


def _columns_met(word: Word, columns: list[Word]) -> list[int]:
    """Return the positions of the columns that a word overlaps."""
    return [position for position, column in enumerate(columns) if word.overlap(column) > 0]


def _is_next_row(line: Line, met: list[list[int]], is_next_year: bool, is_after_a_break: bool) -> bool:
    """Say whether a line goes on with a table, given the columns that each of its numbers meets.

    No number may span two columns, and no two may share one. Half must be in one, unless the line has the next year.
    """
    if not line.is_row or line.is_years or (line.counts_up and is_after_a_break):
        return False
    if any(len(positions) > 1 for positions in met):
        return False
    filled = [positions[0] for positions in met if positions]
    if len(set(filled)) < len(filled):
        return False
    if is_next_year:
        return bool(filled)
    return len(filled) == len(met) if is_after_a_break else len(filled) >= len(met) / 2


def _widened(columns: list[Word], words: list[Word], met: list[list[int]]) -> list[Word]:
    """Return the columns widened to hold some words, with a new column for each word that meets none."""
    widened = list(columns)
    for word, positions in zip(words, met, strict=True):
        if not positions:
            widened.append(Word("", word.left, word.right))
        elif len(positions) == 1:
            widened[positions[0]] = widened[positions[0]].widened(word)
    return sorted(widened, key=lambda column: column.left)


def _columns_of(body: _Body) -> Columns:
    """Return the columns of a table's rows: those of its numbers, and those of words beside its labels."""
    extents = body.columns
    labels: Word | None = None
    others = []
    for line in body.rows.values():
        first = line.words[0]
        if not extents or first.centre < extents[0].left:
            labels = labels.widened(first) if labels else first
        else:
            others.append(first)
        others.extend(line.words[1:])
    for word in others:
        is_among_labels = labels is not None and word.left < labels.right
        if extents and not is_among_labels and not _columns_met(word, extents):
            extents = _widened(extents, [word], [[]])
    return Columns(labels, extents)


def _by_column(words: list[Word], columns: Columns, is_adrift: bool) -> Row:
    """Return the words of a row, each in its column. A number that stands in two columns is a gap in both."""
    row: Row = {}
    for word in words:
        numbers = columns.holding(word, may_be_label=word is words[0])
        is_uncertain = len(numbers) > 1 or (is_adrift and numbers != [0])
        text = word.text + UNCERTAIN if is_uncertain else word.text
        for column in numbers:
            before = row.get(column, "")
            # Two numbers in one column are not the halves of one.
            are_two_numbers = word.is_number and before[-1:].isdecimal()
            separator = "\n" if are_two_numbers else " "
            row[column] = f"{before}{separator}{text}".strip()
    return row


def _heading_lines(lines: list[Line], start: int, body: _Body, placed: dict[int, Row]) -> range:
    """Return the numbers of the lines that head the table whose first row is line `start`."""
    columns = _columns_of(body)
    if not columns.extents or body.first.is_years:
        return range(start, start)
    top = start
    while top > 0 and start - top < HEADING_LINES:
        line, below = lines[top - 1], lines[top]
        is_far = line.page == below.page and line.distance(below) - below.headroom / below.size > FARTHEST_HEADING
        is_on_earlier_page = line.page != below.page and top < start
        if top - 1 in placed or line.is_text or is_far or is_on_earlier_page or is_caption(line.text):
            break
        if top < start and (_is_title(line, lines[top:start], columns) or _is_above_the_frame(line, below, columns)):
            break
        top -= 1
    # Words in the corner that stand clear above all the headings are a title.
    while top < start and _is_over_labels(lines[top], columns) and lines[top].distance(lines[top + 1]) > 1:
        top += 1
    return range(top, start)


def _is_over_labels(line: Line, columns: Columns) -> bool:
    """Say whether a line is one word, which starts over the labels of the rows or further left."""
    edge = columns.labels.right if columns.labels else columns.extents[0].left - 4 * line.size
    return len(line.words) == 1 and line.words[0].left < edge


def _is_title(line: Line, headings: list[Line], columns: Columns) -> bool:
    """Say whether a line is a title: it stands alone over a row of years, or runs from the labels over the values."""
    if len(line.words) != 1 or line.words[0].right < columns.extents[0].left:
        return False
    return _is_over_labels(line, columns) or any(heading.is_years for heading in headings)


def _is_above_the_frame(line: Line, headings: Line, columns: Columns) -> bool:
    """Say whether a rule across the whole table parts a line from the headings, and it is no further tier of them."""
    ends = (columns.labels or columns.extents[0], columns.extents[-1])
    if not all(line.is_ruled_off(headings, end.centre) for end in ends):
        return False
    is_outside_a_grid = bool(headings.uprights) and not line.uprights
    return is_outside_a_grid or line.distance(headings) > WIDEST_TIERS
