"""A table of year by age in; the column of each age out, with a warning for each other column of numbers."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from reportgen.errors import Problem
from reportgen.runtime.messages import Message
from reportgen.stock.cells import Cell
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.reading.sums import is_any_total

# ICES heads the plus group "+gp", without its age, which is the one after the last that is named.
_PLUS_GROUP = re.compile(r"(?:\+|plus|プラス)[_.-]?(?:gp|grp|group|グループ)?\.?|pg|それ以上")
# A heading with any of these may well be of fish that belong in the table.
_LIKE_AN_AGE = re.compile(
    r"[\d#+<>≦≧≤≥歳才]|以上|[高老若]齢|不明|その他|プラス|(?<![a-z])age|old|plus|over|unknown|other|rest|^.$|^[ivx]+$"
)
_OF_ALL_AGES = re.compile("全年齢|全齢|allages")
SUM_TOLERANCE = 0.01  # relative; it allows for the rounding of the printed parts


def ages_of(headings: Sequence[Cell]) -> list[int | None]:
    """Return the age that each heading names, or None. A plus group without a number follows the age before it."""
    ages = [heading.age for heading in headings]
    for position, (before, heading) in enumerate(pairwise(headings), start=1):
        without_unit = re.sub(r"\(.*\)$", "", heading.key)
        if _PLUS_GROUP.fullmatch(without_unit) and before.age is not None and not _is_open_ended(before):
            ages[position] = before.age + 1
    return ages


def _is_open_ended(heading: Cell) -> bool:
    return bool(re.search(r"[+≧≥>]|以上|plus", heading.key))


def age_columns(sheet: Sheet) -> tuple[dict[int, int], list[Problem]]:
    """Return the position of each age's column, and a warning for each column of numbers that is left out.

    Under the ages, a report's table goes on with sums and rates, such as 親魚量 and %SPR. A sum is left out
    unremarked. A heading that could be an age's, or that stands among the ages, is refused.
    """
    ages = ages_of(sheet.headings)
    columns: dict[int, int] = {}
    value_columns = sheet.value_columns
    others = []
    for position, (heading, age) in enumerate(zip(sheet.headings, ages, strict=True)):
        if age in columns:
            raise sheet.mistake(heading, Message("Age {age} is repeated.", age=age), Message("Keep one."))
        if age is not None:
            columns[age] = position
        elif position in value_columns and not is_any_total(heading):
            others.append(position)
    warnings = []
    for position in others:
        heading = sheet.headings[position]
        is_after_the_ages = bool(columns) and position > max(columns.values())
        if is_after_the_ages and _is_their_sum(sheet, position, [*columns.values()]):
            continue
        if not is_after_the_ages or _could_be_an_age(heading):
            raise sheet.mistake(
                heading,
                Message('"{text}" is not an age.', text=heading.text),
                Message("Head it as 1, 2 or 7+, or remove it."),
            )
        if any(row[position].is_number for row in sheet.cells):
            message = Message('The numbers at "{text}" line up with the table, and are not read.', text=heading.text)
            cure = Message('If they belong to it, label them like the others. If not, name the table with range = "…".')
            warnings.append(Problem(message, cure, sheet.path, heading.address))
    return columns, warnings


def _could_be_an_age(heading: Cell) -> bool:
    """Say whether a heading that was not understood may be of fish that belong in the table."""
    if heading.key == "f":  # of single letters, only this one is known: the mean fishing mortality
        return False
    without_unit = re.sub(r"\([^()歳才+]*\)$", "", heading.key)
    return bool(_LIKE_AN_AGE.search(without_unit)) and not _OF_ALL_AGES.fullmatch(without_unit)


def _is_their_sum(sheet: Sheet, column: int, parts: list[int]) -> bool:
    """Say whether a column is the sum of the columns `parts` in every year, whatever it is called."""

    def numbers(position: int) -> list[float]:
        return [float(row[position].bare.digits(sheet.decimal_comma) or "nan") for row in sheet.cells]

    sums = np.nansum([numbers(part) for part in parts], axis=0)
    return len(parts) > 1 and bool(sums.any()) and np.allclose(numbers(column), sums, rtol=SUM_TOLERANCE, atol=0)
