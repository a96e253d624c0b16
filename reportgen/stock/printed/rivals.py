"""Other ways to read a table, for the report's arithmetic to choose among."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from reportgen.stock.cells import Cell, normalise
from reportgen.stock.printed.names import match_series
from reportgen.stock.printed.readings import age_columns, is_estimates, read_columns
from reportgen.stock.reading.runs import LONGEST_STEP
from reportgen.stock.reading.table import Table
from reportgen.stock.reading.titles import wording

_YOUNGEST, _OLDEST = "当歳|当才|稚魚|幼魚|yoy|young", "以上|プラス|高齢|老齢|plus|older|\\+"
LONGEST_JUMP = np.log(4)  # of a typical column, from the end of a table to the start of its continuation


@dataclass(frozen=True)
class Rival:
    """A `likely` one is taken unless it adds up worse, and any other only where it adds up better."""

    table: Table
    likely: bool


def with_odd_ages(table: Table) -> Iterator[Rival]:
    """Yield the table with a column next to its ages, such as 当歳 or 高齢魚, taken as one more age."""
    ages = age_columns(table)
    if not ages:
        return
    for edge, step, words in ((min(ages), -1, _YOUNGEST), (max(ages), 1, _OLDEST)):
        age = edge + step
        column = ages[edge] + step
        if age < 0 or not 0 <= column < len(table.headings) or column in ages.values():
            continue
        text = " ".join(table.headings[column])
        if Cell(text, 0, 0).is_aside or match_series(text):
            continue
        headings = list(table.headings)
        headings[column] = (str(age),)
        names_the_age = bool(re.search(rf"{words}|(?<!\d){age}(?!\d)", normalise(text)))
        is_a_sum = _names_a_sum(text)
        if names_the_age or not is_a_sum:
            yield Rival(replace(table, headings=headings), likely=names_the_age and not is_a_sum)


def _names_a_sum(heading: str) -> bool:
    return bool(re.search("平均|計|mean|total|sum", normalise(heading)))


def as_continuation(table: Table, earlier: list[Table]) -> Iterator[Rival]:
    """Under the titles of each table whose years it carries on, the closest in size first."""
    if not table.by_year or table.stray:
        return
    jumps = [
        (_jump(first, table), first)
        for first in earlier
        if is_estimates(first)
        and 0 < table.keys[0] - first.keys[-1] <= LONGEST_STEP
        and [*map(wording, first.headings)] == [*map(wording, table.headings)]
    ]
    for jump, first in sorted(jumps, key=lambda pair: pair[0]):
        if is_estimates(table):
            yield Rival(replace(table, titles=first.titles, caption=first.caption), jump < LONGEST_JUMP)


def _jump(first: Table, second: Table) -> float:
    """Return the log of the factor by which a typical column changes from one table's end to the other's start."""
    columns = {n: n for n in range(len(first.headings))}
    before, after = (read_columns(table, "", columns, 1.0).values for table in (first, second))
    ratios = (after.iloc[:3].mean() / before.iloc[-3:].mean()).replace([0, np.inf], np.nan).dropna()
    return float(np.median(np.abs(np.log(ratios.abs())))) if len(ratios) else np.inf
