"""Turns a list with a row for each year and age, as R keeps its data, into a table of year by age.

year  age  catch             catch  0    1
2020  0    100      gives    2020   100  40
2020  1    40
"""

from dataclasses import replace
from pathlib import Path

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.cells import Cell
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.runs import YEAR_HEADINGS
from reportgen.stock.reading.sheets import Rows, not_a_label
from reportgen.stock.reading.sums import is_any_total

HEADER_WITHIN = 5  # rows from the top


def is_by_year_and_age(page: Page) -> bool:
    """Tell whether the page has a row for each year and age, and so repeats its years by right."""
    return any(_heads_year_and_age(page.cells(row)) for row in page.row_numbers[:HEADER_WITHIN])


def widened(rows: Rows, path: Path) -> Rows:
    """Return rows by year and age as a table of year by age. Any other rows come back as they are."""
    for position, header in enumerate(rows[:HEADER_WITHIN]):
        if _heads_year_and_age(header):
            table = _year_by_age(header, rows[position + 1 :], path)
            return _of_one_width([*rows[:position], *table]) if table else rows
    return rows


def _of_one_width(rows: Rows) -> Rows:
    """Fill the shorter rows with empty cells, since the lines above the list have the width of the page."""
    width = max(len(row) for row in rows)
    return [[*row, *[replace(row[-1], text="")] * (width - len(row))] for row in rows]


def _year_by_age(header: list[Cell], records: Rows, path: Path) -> Rows:
    """Return a row of ages and then a row for each year, or nothing if no record has an age."""
    kinds = [_kind_of(heading) for heading in header]
    year_column = kinds.index("year")
    age_column = kinds.index("age")
    value_column = kinds.index("value")
    for row in records:
        if row[year_column].year and row[value_column].is_number and not row[age_column].text:
            raise not_a_label(row[age_column], by_year=False, path=path)
    records = [row for row in records if row[age_column].text and not is_any_total(row[age_column])]
    if not records:
        return []

    values: dict[tuple[str, str], Cell] = {}
    for row in records:
        year = row[year_column]
        age = row[age_column]
        first = values.get((year.key, age.key))
        if first is not None:
            message = Message("{year} {age} is repeated.", year=year.text, age=age.text)
            cure = Message("It is also in {address}; keep one.", address=first.address)
            raise mistake(message, cure, path, year.address)
        values[year.key, age.key] = row[value_column]

    # Going backwards leaves the first cell of each year and age, which is the one that a message should point to.
    years = {row[year_column].key: row[year_column] for row in reversed(records)}
    ages = {row[age_column].key: row[age_column] for row in reversed(records)}
    corner = replace(header[year_column], text=header[value_column].text)
    headings = [replace(age, row=corner.row) for age in ages.values()]
    table = [[corner, *headings]]
    for year in years.values():
        gap = replace(year, text="")
        cells = [values.get((year.key, age_key), gap) for age_key in ages]
        table.append([year, *cells])
    return table


def _heads_year_and_age(header: list[Cell]) -> bool:
    """Say whether a row has just three headings: of the year, the age and one value."""
    kinds = [_kind_of(heading) for heading in header if heading.key]
    return sorted(kinds) == ["age", "value", "year"]


def _kind_of(heading: Cell) -> str:
    """Return "year", "age" or "value" for what a heading stands over, and "" for an empty one."""
    if heading.key in YEAR_HEADINGS:
        return "year"
    if heading.key in ("age", "年齢"):
        return "age"
    return "value" if heading.key else ""
