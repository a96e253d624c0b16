"""A page in, the tables on it out. A table is wherever years, or else ages, run down a column or along a row."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from reportgen.stock.cells import Cell, normalise
from reportgen.stock.reading.headings import column_headings, row_headings
from reportgen.stock.reading.pages import Page, Position
from reportgen.stock.units import is_unit, with_bracketed_units

HEADING_ROWS, TITLE_LINES, LONGEST_STEP = 6, 2, 10
YEAR_HEADINGS = ("year", "年", "年度", "漁期年", "西暦")
_CAPTION = re.compile(r"(?:補足|付)?(?:表|資料)\d|(?:appendix|supplementary)?table[a-z]?\d")
_CONTINUED = re.compile(r"\(?(?:続き|つづき|continued|cont\.)\)?")
_MISTYPED_YEAR = re.compile(r"(?:[\doil.,]{3,6}年?)?")


@dataclass(frozen=True)
class Table:
    """With its years or ages down the side, whichever way the page has them.

    `titles` are the lines above it, the nearest first, and `caption` is the numbered one that it comes under.
    A heading is the texts over a column, from the top down.
    """

    page: Page
    titles: tuple[str, ...]
    caption: str
    corner: str
    headings: list[tuple[str, ...]]
    heading_cells: list[Cell]
    labels: list[Cell]
    cells: list[list[Cell]]
    by_year: bool
    blocks: int = 1
    stray: Cell | None = None  # the label of a row of numbers next to it, which looks like a mistyped year

    @property
    def keys(self) -> list[int]:
        return [(label.year if self.by_year else label.age) or 0 for label in self.labels]

    @property
    def name(self) -> str:
        """For a message."""
        named = dict.fromkeys(filter(None, (self.caption, *self.titles[:1])))
        return f"{' / '.join(' '.join(text.split())[:30] for text in named)} ({self.place})".strip()

    @property
    def place(self) -> str:
        return f"{self.page.name.strip()} {self.labels[0].address}".strip()

    def with_columns(self, columns: list[int]) -> "Table":
        return replace(
            self,
            headings=[self.headings[column] for column in columns],
            heading_cells=[self.heading_cells[column] for column in columns],
            cells=[[row[column] for column in columns] for row in self.cells],
        )


def is_caption(text: str) -> bool:
    return bool(_CAPTION.match(normalise(text)))


def find_tables(page: Page) -> list[Table]:
    """In the order of the page. One that has several quantities by age side by side comes as one for each."""
    turned, taken, found = page.transposed(), set[Position](), list[Table]()
    for by_year in (True, False):
        for across in (False, True):
            grid = turned if across else page
            runs = [*_runs(grid, (lambda cell: cell.year) if by_year else (lambda cell: cell.age))]
            for column, rows in runs:
                table = (_across if across else _down)(page, column, rows, runs, by_year)
                if table and not taken & {(cell.row, cell.column) for cell in table.labels} and _is_labelled(table):
                    cells = (*table.labels, *table.heading_cells, *(cell for row in table.cells for cell in row))
                    taken |= {(cell.row, cell.column) for cell in cells}
                    found.append(table)
    found.sort(key=lambda table: (table.labels[0].row, table.labels[0].column))
    return _joined([part for table in found for part in _by_quantity(table)])


def find_all_tables(pages: list[Page]) -> list[Table]:
    """A table may continue on the next sheet."""
    return _joined([table for page in pages for table in find_tables(page)])


Run = tuple[int, list[int]]  # a column, and its rows


def _runs(page: Page, key: Callable[[Cell], int | None]) -> Iterator[Run]:
    """Labels that go on by 1 at most steps. Numbers that only look like years do not."""
    columns: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for row, texts in enumerate(page.texts):
        for column, text in enumerate(texts):
            if text and (label := key(Cell(text, 0, 0))) is not None:
                columns[column].append((row, label))
    for column, labels in sorted(columns.items()):
        runs = [labels[:1]]
        for (before, earlier), (row, later) in pairwise(labels):
            next_to = row - before < 3 and not any(page.text(between, column) for between in range(before + 1, row))
            rising = later > earlier if len(runs[-1]) == 1 else runs[-1][1][1] > runs[-1][0][1]
            follows = next_to and 0 < (later - earlier) * (1 if rising else -1) <= LONGEST_STEP
            runs[-1].append((row, later)) if follows else runs.append([(row, later)])
        for run in runs:
            steps = [abs(other - one) for (_, one), (_, other) in pairwise(run)]
            heading = normalise(page.shown(run[0][0] - 1, column)) if run[0][0] else ""
            if (steps and 2 * steps.count(1) >= len(steps)) or heading in YEAR_HEADINGS or "＼年" in heading:
                yield column, [row for row, _ in run]


def _holds_number(cell: Cell) -> bool:
    return cell.without("%").digits() not in (None, "nan") or cell.digits(decimal_comma=True) not in (None, "nan")


def _is_labelled(table: Table) -> bool:
    """Small numbers that count up are ages only where something says so."""
    said = table.by_year or re.search(
        "歳|齢|age", normalise(table.corner + table.labels[0].text + table.labels[-1].text)
    )
    return bool(said) and any(_holds_number(cell) for row in table.cells for cell in row)


def _down(page: Page, column: int, rows: list[int], runs: list[Run], by_year: bool) -> Table | None:
    # Another table starts where labels run beside these under a heading of their own kind, or under the same one.
    beside = (
        other
        for other, others in runs
        if other > column and others[0] == rows[0] and _is_same_heading(page, rows[0], column, other)
    )
    end = min(beside, default=max(len(page.texts[row]) for row in range(max(0, rows[0] - 1), rows[-1] + 1)))
    columns = _filled(page, rows, range(column + 1, end))
    if by_year and rows[0] and not any(_holds_number(page.cell(row, each)) for row in rows for each in columns):
        is_only_run = not any(other < column and set(others) & set(rows) for other, others in runs)
        if is_only_run and normalise(page.shown(rows[0] - 1, column)) in YEAR_HEADINGS:  # the years come last
            columns = _filled(page, rows, range(column - 1, -1, -1))[::-1]
    has_spacer = rows[0] > 0 and not any(page.shown(rows[0] - 1, each) for each in (column, *columns))
    top = under_headings = rows[0] - has_spacer
    while top and rows[0] - top < HEADING_ROWS and _is_heading_row(page, top - 1, column, columns, rows[0] - top):
        top -= 1
    if top == under_headings or not columns:
        return None
    edges = (
        row
        for row in (top, rows[0] - 1, rows[-1] + 1)
        if sum(_holds_number(page.cell(row, c)) for c in columns) > len(columns) / 2
    )
    strays = (
        label
        for row in edges
        if by_year
        and _MISTYPED_YEAR.fullmatch((label := page.cell(row, column)).key)
        and (label.text or (row > rows[0] and not page.places))
    )
    return Table(
        page,
        *_titles(page, top, min(column, columns[0]), max(column, columns[-1])),
        " ".join(page.text(row, column) for row in range(top, rows[0])).strip(),
        column_headings(page, range(top, rows[0]), columns),
        [page.cell(under_headings - 1, each) for each in columns],
        [page.cell(row, column) for row in rows],
        [[page.cell(row, each) for each in columns] for row in rows],
        by_year,
        stray=next(strays, None),
    )


def _filled(page: Page, rows: list[int], candidates: range) -> list[int]:
    """The columns that hold anything beside or just above those rows, up to the first gap between them."""
    columns: list[int] = []
    for each in candidates:
        if any(page.text(row, each) for row in (*rows, max(0, rows[0] - 1), max(0, rows[0] - 2))):
            columns.append(each)
        elif (rows[0], each) not in page.merged and columns:
            break
    return columns


def _is_same_heading(page: Page, row: int, column: int, other: int) -> bool:
    own, theirs = ("".join(page.text(r, c) for r in range(max(0, row - 3), row)) for c in (column, other))
    return own == theirs or bool(re.search("年|year|西暦|age", normalise(theirs))) or not page.text(row, other - 1)


def _is_heading_row(page: Page, row: int, column: int, columns: list[int], found: int) -> bool:
    """A line that is merged from the corner across the table is a title."""
    starts = {each: page.merged.get((row, each), (0, each))[1] for each in columns if page.shown(row, each)}
    own = [each for each, start in starts.items() if start > column or (each < column and page.shown(row, column))]
    if not own:  # in a PDF, a corner that is centred on the headings has a line to itself
        between = found and page.places and row and normalise(page.text(row, column)).startswith(("年", "year"))
        return bool(between) and len(page.text(row, column)) < 6 and any(page.text(row - 1, c) for c in columns)
    is_note = len(own) == 1 and normalise(page.shown(row, own[0])).lstrip("(").startswith("単位")
    label = page.cell(row, column)
    holds_data = found and any(_holds_number(cell) and cell.age is None for cell in (page.cell(row, c) for c in own))
    return not (is_note or holds_data or is_caption(label.text) or label.year or (found and label.is_total))


def _across(page: Page, row: int, columns: list[int], runs: list[Run], by_year: bool) -> Table | None:
    left, rows = columns[0], list[int]()
    while left and columns[0] - left < 3 and any(page.shown(r, left - 1) for r in (row, row + 1)):
        if page.cell(row, left - 1).year:
            break
        left -= 1
    starts = {
        other for other, others in runs if other > row and set(others) & set(columns) and (by_year or len(others) > 2)
    }
    labels, end = range(left, columns[0]), min(starts, default=len(page.texts))
    sections: dict[int, str] = {}
    for each in range(row + 1, end):
        cells = [page.cell(each, column) for column in columns]
        if not by_year and all(cell.year for cell in cells):
            break
        if any(map(_holds_number, cells)) or (any(c.text for c in cells) and all(c.digits() == "nan" for c in cells)):
            rows.append(each)
        elif by_year and each + 1 < end and (section := _section(page, each, labels, columns)):
            sections[each] = section
        else:
            break
    if not rows:
        return None
    return Table(
        page,
        *_titles(page, row, left, columns[-1]),
        " ".join(page.shown(row, column) for column in labels).strip(),
        row_headings(page, rows, labels, sections),
        [page.cell(each, max(left, columns[0] - 1)) for each in rows],
        [page.cell(row, column) for column in columns],
        [[page.cell(each, column) for each in rows] for column in columns],
        by_year,
    )


def _section(page: Page, row: int, labels: range, columns: list[int]) -> str:
    """The words of a row that only heads the labelled rows of numbers under it."""
    texts = [text.strip() for text in page.texts[row] if text.strip()]
    labelled = any(page.text(row + 1, column) for column in labels)
    if len(texts) != 1 or not labelled or not all(page.cell(row + 1, c).without("%").digits() for c in columns):
        return ""
    is_heading = len(texts[0]) < 30 and not is_caption(texts[0]) and not re.search(r"^[*※注]|。$", texts[0])
    return texts[0] if is_heading and any(_holds_number(page.cell(row + 1, c)) for c in columns) else ""


def _titles(page: Page, top: int, left: int, right: int) -> tuple[tuple[str, ...], str]:
    """The lines just above a table, and the last caption before it."""
    titles, near = list[str](), True
    for row in range(top - 1, -1, -1):
        texts = [text.strip() for text in page.texts[row][: right + 1] if text.strip()]
        own = [text.strip() for text in page.texts[row][left : right + 1] if text.strip()] or texts[:1]
        if own and is_caption(own[0]):
            return tuple(titles), " ".join(own)
        near = near and len(own) <= 3 and not any(_holds_number(Cell(text, 0, 0)) for text in own)
        if near and own and len(titles) < TITLE_LINES and not own[-1].endswith("。"):
            titles.append(" | ".join(own))
    return tuple(titles), ""


def _by_quantity(table: Table) -> Iterator[Table]:
    groups: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for column, heading in enumerate(table.headings):
        named = [text for text in heading if not is_unit(text)]
        groups[tuple(text for text in heading if text != named[-1]) if len(named) > 1 else ()].append(column)
    by_age = {
        above: columns
        for above, columns in groups.items()
        if above and sum(any(Cell(text, 0, 0).age is not None for text in table.headings[c]) for c in columns) > 1
    }
    for above, columns in by_age.items():
        part = table.with_columns(columns)
        headings = [tuple(text for text in heading if text not in above) for heading in part.headings]
        yield replace(part, titles=(with_bracketed_units(above), *table.titles), headings=headings)
    if rest := [c for c in range(len(table.headings)) if not any(c in columns for columns in by_age.values())]:
        yield table.with_columns(rest)


def _joined(tables: list[Table]) -> list[Table]:
    """A table that has another's headings and title, or none, and the years that follow, continues it."""

    def wording(texts: tuple[str, ...]) -> list[str]:
        return [*filter(None, (_CONTINUED.sub("", normalise(text)) for text in texts))]

    joined: list[Table] = []
    for table in tables:
        for number, first in reversed([*enumerate(joined)]):
            same_caption = all(text in "".join(wording((first.caption,))) for text in wording((table.caption,)))
            same_title = wording(table.titles[:1]) in ([], wording(first.titles[:1]))
            follows = 0 < table.keys[0] - first.keys[-1] <= LONGEST_STEP and table.by_year and first.by_year
            headed_alike = [*map(wording, table.headings)] == [*map(wording, first.headings)]
            if follows and same_caption and same_title and headed_alike and (table.titles or number == len(joined) - 1):
                labels, cells = first.labels + table.labels, first.cells + table.cells
                joined[number] = replace(
                    first, labels=labels, cells=cells, blocks=first.blocks + 1, stray=first.stray or table.stray
                )
                break
        else:
            joined.append(table)
    return joined
