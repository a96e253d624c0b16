"""A value far off a steady series, as a slipped digit or decimal point leaves it."""

from collections.abc import Iterator

import numpy as np

from reportgen.errors import Problem
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message
from reportgen.stock.reading.sheets import Sheet

MIN_YEARS = 5
# A slipped digit or decimal point is a factor of 10, and the neighbours are themselves some way off.
ABOUT_TEN, AT_LEAST = 6.0, 4.0  # times: from the middle of the two neighbours, and from each
STEADY_STEP, USUAL_STEP = 3.0, 1.5  # times: of any other step, and of the median one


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


def odd_values(sheet: Sheet, numbers: Floats, columns: list[int]) -> Iterator[Problem]:
    """Warn of each value in those columns that is about ten times off its neighbours in a steady series."""
    for column in columns:
        rows = np.flatnonzero(numbers[:, column] > 0)
        cells = [sheet.cells[row][column] for row in rows]
        if len(rows) < MIN_YEARS or len({cell.unit for cell in cells}) > 1 or (numbers[:, column] < 0).any():
            continue
        for at, (one, other) in far_off(numbers[rows, column]):
            message = Message(
                "{value} is far off the values beside it, {before} and {after}.",
                value=cells[at].text,
                before=cells[one].text,
                after=cells[other].text,
            )
            yield Problem(message, Message("Check its digits and its unit."), sheet.path, cells[at].address)
