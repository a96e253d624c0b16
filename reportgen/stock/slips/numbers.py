"""The numbers of a sheet as they are printed, before any unit is applied, and how finely they are rounded."""

from decimal import Decimal

import numpy as np

from reportgen.numerics.arrays import Floats
from reportgen.stock.cells import Cell
from reportgen.stock.reading.sheets import Sheet

FEW_VALUES = 5  # fewer may all end in a zero by chance


def number_in(sheet: Sheet, cell: Cell) -> float:
    """Return the number in a cell, or NaN where it holds none."""
    number = float(cell.bare.digits(sheet.decimal_comma) or "nan")
    return number / 100 if cell.is_percent else number


def numbers_of(sheet: Sheet) -> Floats:
    """Return the numbers of all cells, with a row for each year or age."""
    return np.array([[number_in(sheet, cell) for cell in row] for row in sheet.cells])


def last_places(values: Floats) -> list[int]:
    """Return the power of ten of the last digit of each value, such as -2 for 1.53. Zeros and gaps have none."""
    known = values[np.isfinite(values) & (values != 0)]
    return [int(Decimal(f"{value:.15g}").normalize().as_tuple().exponent) for value in known]


def half_digit(values: Floats) -> float:
    """Return half of the last digit that the values are rounded to. Excel drops zeros, so the finest one counts."""
    places = last_places(values)
    if len(places) < FEW_VALUES:
        places.append(0)
    return 10.0 ** min(places) / 2 * (1 + 1e-6)
