"""Slips that no reader can know of: a value far off a steady series, and a total that does not add up."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from reportgen.errors import Problem
from reportgen.numerics.arrays import Floats
from reportgen.stock.cells import Cell
from reportgen.stock.reading.sheets import Sheet

MIN_YEARS = 5
# A slipped digit or decimal point is a factor of 10, and the neighbours are themselves some way off.
ABOUT_TEN, AT_LEAST = 6.0, 4.0  # times: from the middle of the two neighbours, and from each
STEADY_STEP, USUAL_STEP = 3.0, 1.5  # times: of any other step, and of the median one
SHOWN = 5


def find_slips(sheet: Sheet, columns: list[int], is_additive: bool) -> list[Problem]:
    """In the columns that are read."""
    numbers = np.array([[_number(sheet, cell) for cell in row] for row in sheet.cells])
    slips = [*_odd_values(sheet, numbers, columns)] if sheet.by_year else []
    if is_additive:
        slips += [*_odd_row_totals(sheet, numbers, columns), *_odd_column_totals(sheet, numbers, columns)]
    return slips[:SHOWN]


def _number(sheet: Sheet, cell: Cell) -> float:
    return float(cell.bare.digits(sheet.decimal_comma) or "nan") / (100 if cell.is_percent else 1)


def far_off(values: Floats) -> Iterator[tuple[int, list[int]]]:
    """The position of each such value, with its neighbours'. At either end, those are the next two."""
    logs, last = np.log(values), len(values) - 1
    found = {}
    for at in range(len(values)):
        around = [1, 2] if at == 0 else [last - 2, last - 1] if at == last else [at - 1, at + 1]
        off = logs[at] - logs[around]
        if abs(off.mean()) >= np.log(ABOUT_TEN) and (np.sign(off.mean()) * off).min() >= np.log(AT_LEAST):
            found[at] = around
    steps = np.abs(np.diff(np.delete(logs, [*found])))
    is_few = len(found) <= max(1, len(values) // 7)
    if is_few and np.median(steps) <= np.log(USUAL_STEP) and steps.max() <= np.log(STEADY_STEP):
        yield from found.items()


def _odd_values(sheet: Sheet, numbers: Floats, columns: list[int]) -> Iterator[Problem]:
    for column in columns:
        rows = np.flatnonzero(numbers[:, column] > 0)
        cells = [sheet.cells[row][column] for row in rows]
        if len(rows) < MIN_YEARS or len({cell.unit for cell in cells}) > 1 or (numbers[:, column] < 0).any():
            continue
        for at, (one, other) in far_off(numbers[rows, column]):
            message = f"{cells[at].text} is far off the values beside it, {cells[one].text} and {cells[other].text}."
            yield Problem(message, "Check its digits and its unit.", sheet.path, cells[at].address)


def _half_digit(sheet: Sheet, cells: list[Cell]) -> float:
    """Half of the last digit that they are rounded to. Excel drops trailing zeros, so the finest one counts."""
    known = [Decimal(d) for cell in cells if (d := cell.bare.digits(sheet.decimal_comma)) not in (None, "nan")]
    exponents = [int(number.normalize().as_tuple().exponent) for number in known if number]
    return 10.0 ** min([*exponents, *[0] * (len(exponents) < MIN_YEARS)]) / 2 * (1 + 1e-6)


def _odd_row_totals(sheet: Sheet, numbers: Floats, columns: list[int]) -> Iterator[Problem]:
    """A total is of the columns that make most rows add up: all others, those since the last total, or the ages."""
    totals = [column for column, heading in enumerate(sheet.headings) if heading.is_total]
    plain = [c for c, heading in enumerate(sheet.headings) if not heading.is_aside and not heading.key.endswith("計")]
    halves = np.array([_half_digit(sheet, [*cells]) for cells in zip(*sheet.cells, strict=True)] if totals else [])
    for total in totals:
        since = max((column for column in totals if column < total), default=-1)
        choices = ([c for c in columns if c in plain], [c for c in plain if since < c < total], plain)
        gaps = [
            (
                np.abs(numbers[:, total] - np.nansum(numbers[:, parts], axis=1))
                > halves[[*parts, total]].sum() + 1e-9 * np.abs(numbers[:, total]),
                parts,
            )
            for parts in choices
            if len(parts) > 1
        ]
        if not gaps:
            continue
        is_off, parts = min(gaps, key=lambda gap: gap[0].sum())
        rows = np.flatnonzero(is_off)
        if 2 * len(rows) > len(is_off):  # it may be the total of other things; but not beside what is read as parts
            rows = rows[: int(total in columns or len(columns) > 1)]
        for row in rows:
            yield _not_the_sum(sheet, sheet.cells[row][total], np.nansum(numbers[row, parts]))


def _odd_column_totals(sheet: Sheet, numbers: Floats, columns: list[int]) -> Iterator[Problem]:
    for totals in sheet.totals if len(sheet.totals) == 1 else ():
        for column in columns:
            cells, summed = [row[column] for row in sheet.cells], np.nansum(numbers[:, column])
            slack = len(cells) * _half_digit(sheet, cells) + _half_digit(sheet, [totals[column]]) + 1e-9 * summed
            if abs(_number(sheet, totals[column]) - summed) > slack:
                yield _not_the_sum(sheet, totals[column], summed)


def _not_the_sum(sheet: Sheet, total: Cell, summed: float) -> Problem:
    message = f"The total is {total.text}, but its parts add up to {summed:,.10g}."
    return Problem(message, "Check each of them.", sheet.path, total.address)
