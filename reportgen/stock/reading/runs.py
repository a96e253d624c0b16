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
_NO_LABEL = re.compile(r"-?\d*\.\d*[1-9]\d*|\d{5,}")  # most cells of a large table, told quickly


class Run(NamedTuple):
    column: int
    rows: list[int]


def key_of(cell: Cell, by_year: bool) -> int | None:
    return cell.year if by_year else cell.age


def find_runs(page: Page, by_year: bool) -> list[Run]:
    """Labels that go on by 1 at most steps. Numbers that only look like years do not."""
    columns: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for row, texts in page.rows.items():
        for column, text in texts.items():
            if not _NO_LABEL.fullmatch(text) and (key := key_of(Cell(text, 0, 0), by_year)) is not None:
                columns[column].append((row, key))
    return [
        Run(column, [row for row, _ in chain])
        for column, labels in sorted(columns.items())
        for chain in _chains(page, column, labels)
        if _counts_on([key for _, key in chain]) or _is_under_year(page, chain[0][0], column)
    ]


def _chains(page: Page, column: int, labels: list[tuple[int, int]]) -> Iterator[list[tuple[int, int]]]:
    """Of labels with at most one empty row between, which all rise or all fall."""
    chain = labels[:1]
    for (before, earlier), (row, later) in pairwise(labels):
        is_next = row - before == 1 or (row - before == 2 and not page.text(before + 1, column))
        is_rising = later > earlier if len(chain) == 1 else chain[1][1] > chain[0][1]
        if not (is_next and 0 < (later - earlier) * (1 if is_rising else -1) <= LONGEST_STEP):
            yield chain
            chain = []
        chain.append((row, later))
    yield chain


def _counts_on(keys: list[int]) -> bool:
    steps = [abs(other - one) for one, other in pairwise(keys)]
    return bool(steps) and 2 * steps.count(1) >= len(steps)


def _is_under_year(page: Page, row: int, column: int) -> bool:
    """Right under it, or past one row of numbers whose own label is faulty."""
    is_past = page.cell(row - 1, column + 1).is_number and page.cell(row - 1, column).key not in YEAR_HEADINGS
    heading = normalise(page.shown(row - 1 - (is_past and "年" not in page.shown(row - 1, column)), column))
    return heading in YEAR_HEADINGS or "＼年" in heading or "\\年" in heading
