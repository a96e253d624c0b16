"""What looks wrong in a cohort analysis's data, but does not stop the fit."""

from collections.abc import Iterator

import numpy as np

from reportgen.engines.shared.by_age.doubts import doubts_by_age
from reportgen.engines.vpa.inputs import VpaInputs
from reportgen.errors import Problem
from reportgen.numerics.arrays import half_last_digit
from reportgen.numerics.mortality import caught_fraction
from reportgen.stock.folder import Stock

GIVEN_CATCH_SLACK = 0.001


def doubts(stock: Stock) -> list[Problem]:
    data = VpaInputs(stock)
    return [*doubts_by_age(data), *_layout_doubts(data), *_given_doubts(data)]


def _layout_doubts(data: VpaInputs) -> Iterator[Problem]:
    around = np.pad(data.oldest, 1, mode="constant", constant_values=len(data.ages))
    for year in np.flatnonzero(data.oldest < np.minimum(around[:-2], around[2:]).clip(max=len(data.ages) - 1)):
        message = f"The oldest ages are empty in {data.years[year]} alone, which is read as a younger plus group."
        yield data.stock.problem("catch_at_age", message, "If none were caught, write 0.")


def _given_doubts(data: VpaInputs) -> Iterator[Problem]:
    """Whether the given numbers and F, at the ends of what their rounding allows, take the catch."""
    if not data.definition.model.given:
        return
    numbers, f, m = (data.array(name) for name in ("given.numbers_at_age", "given.f_at_age", "natural_mortality"))
    low, high = (
        (numbers + side * half_last_digit(numbers))
        * caught_fraction((f + side * half_last_digit(f)).clip(0), m, data.definition.model.equation)
        * (1 + side * GIVEN_CATCH_SLACK)
        + side * half_last_digit(data.catch)
        for side in (-1, 1)
    )
    beyond = np.maximum(low - data.catch, data.catch - high) / np.maximum(data.catch, high).clip(1e-300)
    if (beyond > 0).any():
        year, age = np.unravel_index(np.nanargmax(beyond), beyond.shape)
        message = (
            f"The given numbers and F miss the catch at age beyond their rounding in {(beyond > 0).sum()} cell(s), "
            f"most at age {data.ages[age]} in {data.years[year]}: {(low + high)[year, age] / 2:,.6g} against "
            f"{data.catch[year, age]:,.6g} thousand."
        )
        cure = "Check the units, M and model.catch_equation. A model with errors in catch, such as SAM, does differ."
        yield data.stock.problem("given.numbers_at_age", message, cure)
