"""Slips that no reader can know of: a value far off its series, a run pasted twice, and a total that is wrong."""

from itertools import islice

from reportgen.errors import Problem
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.slips.numbers import numbers_of
from reportgen.stock.slips.outliers import odd_values
from reportgen.stock.slips.repeats import repeated_runs
from reportgen.stock.slips.totals import odd_totals_of_columns, odd_totals_of_years

SHOWN = 5


def find_slips(sheet: Sheet, columns: list[int], is_additive: bool) -> list[Problem]:
    """Return a few warnings about the columns that are read. `is_additive` is true of weights and counts of fish."""
    numbers = numbers_of(sheet)
    slips: list[Problem] = []
    if sheet.by_year:
        slips += odd_values(sheet, numbers, columns)
    if is_additive:
        slips += odd_totals_of_columns(sheet, numbers, columns)
        slips += odd_totals_of_years(sheet, numbers, columns)
    slips = slips[:SHOWN]
    if sheet.by_year:
        slips += islice(repeated_runs(sheet, numbers, columns, is_additive), SHOWN)
    return slips
