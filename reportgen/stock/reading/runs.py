"""Where years or ages run down the columns of a page."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from reportgen.stock.cells import Cell, normalise
from reportgen.stock.reading.pages import Page

LONGEST_STEP = 10
YEAR_HEADINGS = ("year", "年", "年度", "漁期年", "西暦")
AGE_HEADINGS = ("age", "年齢", "年齢(歳)", "齢")
# A fraction or a long number, such as 0.25 or 16530. Most cells of a large table are such, and this tells them quickly.
_NO_LABEL = re.compile(r"-?\d*\.\d*[1-9]\d*|\d{5,}")


class Run(NamedTuple):
    """The cells of one column that hold years, or ages, one after another."""

    column: int
    rows: list[int]


class _Label(NamedTuple):
    row: int
    key: int  # its year or age


def key_of(cell: Cell, by_year: bool) -> int | None:
    """Return the year, or else the age, that a cell names. It is None if the cell names none."""
    return cell.year if by_year else cell.age


def find_runs(page: Page, by_year: bool) -> list[Run]:
    """Return the runs of years, or else of ages, from the left of the page to its right.

    Labels mostly go on by 1, or are headed as years. Values that only look like years, such as 1980 t, do neither.
    """
    runs = []
    for column, labels in sorted(_labels_by_column(page, by_year).items()):
        for chain in _chains(page, column, labels):
            if _counts_on(chain) or _is_under_year(page, chain[0].row, column):
                runs.append(Run(column, [label.row for label in chain]))
    return runs


def _labels_by_column(page: Page, by_year: bool) -> dict[int, list[_Label]]:
    """Return every cell that could be a year, or else an age."""
    labels: dict[int, list[_Label]] = defaultdict(list)
    for row, texts in page.rows.items():
        for column, text in texts.items():
            if _NO_LABEL.fullmatch(text):
                continue
            key = key_of(Cell(text, 0, 0), by_year)
            if key is not None:
                labels[column].append(_Label(row, key))
    return labels


def _chains(page: Page, column: int, labels: list[_Label]) -> Iterator[list[_Label]]:
    """Split a column's labels into chains that all rise or all fall, with at most one empty row between two labels."""
    chain = labels[:1]
    for above, label in pairwise(labels):
        distance = label.row - above.row
        is_next = distance == 1 or (distance == 2 and not page.text(above.row + 1, column))
        second = chain[1] if len(chain) > 1 else label
        direction = 1 if second.key > chain[0].key else -1
        step = direction * (label.key - above.key)
        if not (is_next and 0 < step <= LONGEST_STEP):
            yield chain
            chain = []
        chain.append(label)
    yield chain


def _counts_on(chain: list[_Label]) -> bool:
    """Say whether at least half of the steps between the labels are 1."""
    steps = [abs(label.key - above.key) for above, label in pairwise(chain)]
    return bool(steps) and steps.count(1) >= len(steps) / 2


def _is_under_year(page: Page, row: int, column: int) -> bool:
    """Say whether a cell is headed as a year: right above it, or past one row of numbers whose own label is faulty."""
    above = row - 1
    is_faulty_row = (
        page.cell(above, column + 1).is_number
        and page.cell(above, column).key not in YEAR_HEADINGS
        and "年" not in page.shown(above, column)
    )
    heading_row = above - 1 if is_faulty_row else above
    heading = normalise(page.shown(heading_row, column))
    return heading in YEAR_HEADINGS or "＼年" in heading or "\\年" in heading
