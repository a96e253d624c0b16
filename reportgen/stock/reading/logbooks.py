"""Records, such as a logbook's, where a table by year was expected.

Every few rows of a logbook look like a small table of years or ages, and searching them all takes minutes. So its
rows are recognised first, by a column whose years keep coming back.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from reportgen.errors import UserError, mistake
from reportgen.runtime.messages import Message
from reportgen.stock.cells import Cell
from reportgen.stock.reading.pages import Page

MOST_YEARS = 401  # that a table can have, since a year lies between 1800 and 2200
FEWEST_RECORDS = 12  # that are called so in a message
_DATE = re.compile(r"((?:19|20)\d\d)(?:[-/.]\d\d?[-/.]\d\d?(?:[ T].*)?|年\d\d?月(?:\d\d?日)?|[01]\d[0-3]\d)")
_MAY_BE_A_YEAR = re.compile(r"\d,?\d{3}|[令平昭RHSrhsＲＨＳ].?\.?[\d元]")

YearsByRow = dict[int, int]


@dataclass(frozen=True)
class Logbook:
    """The rows of a page that are records, with the year of each and the column that gives it."""

    page: Page
    column: int
    years: YearsByRow

    @property
    def is_dated(self) -> bool:
        """Whether the column holds dates, and not years."""
        return self.page.cell(next(iter(self.years)), self.column).year is None

    def refusal(self, path: Path) -> UserError:
        """Return the error that names the first repeated year, both its places and the cure."""
        first_rows: dict[int, int] = {}
        for row, year in self.years.items():
            if first_rows.setdefault(year, row) != row:
                break
        first, again = (self.page.cell(each, self.column) for each in (first_rows[year], row))
        message = Message(
            "{year} is repeated. It is also in {address}, and a table has one row for each year.",
            year=year,
            address=first.address,
        )
        cure = Message(
            "If these are records, such as a logbook's, sum them by year, or give them to an index with `logbook`."
        )
        return mistake(message, cure, path, again.address)

    def rest_of_page(self) -> Page:
        """Return the page without the records. What stands beside them, past an empty column, is kept."""
        used = {column for row in self.years for column in self.page.rows[row]}
        left = right = self.column
        while left - 1 in used:
            left -= 1
        while right + 1 in used:
            right += 1
        rows = {}
        for row, texts in self.page.rows.items():
            if row in self.years:
                texts = {column: text for column, text in texts.items() if not left <= column <= right}
            if texts:
                rows[row] = texts
        return replace(self.page, rows=rows)


def find_logbook(page: Page, fewest: int = MOST_YEARS + 1) -> Logbook | None:
    """Return the records of a page, if it has at least so many. By default that is more than any table has years."""
    if len(page.rows) < fewest:
        return None
    columns: dict[int, YearsByRow] = defaultdict(dict)
    for row, texts in page.rows.items():
        for column, text in texts.items():
            if year := _year_in(text):
                columns[column][row] = year
    found = []
    for column, years in sorted(columns.items()):
        records = {row: years[row] for rows in _stretches(years) if _are_records(rows, years) for row in rows}
        if len(records) >= fewest:
            found.append(Logbook(page, column, records))
    return min(found, key=lambda logbook: (logbook.is_dated, -len(logbook.years)), default=None)


@lru_cache(maxsize=50_000)
def _year_in(text: str) -> int | None:
    if not _MAY_BE_A_YEAR.search(text):
        return None
    if date := _DATE.fullmatch(text):
        return int(date[1])
    return Cell(text, 0, 0).year


def _stretches(years: YearsByRow) -> Iterator[list[int]]:
    """Yield the rows that follow each other without a break. A heading parts one table from the next."""
    rows: list[int] = []
    for row in years:
        if rows and row > rows[-1] + 1:
            yield rows
            rows = []
        rows.append(row)
    yield rows


def _are_records(rows: list[int], years: YearsByRow) -> bool:
    return 2 * len({years[row] for row in rows}) <= len(rows)
