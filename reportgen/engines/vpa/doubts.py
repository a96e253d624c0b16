"""What looks wrong in a cohort analysis's data, but does not stop the fit."""

from collections.abc import Iterator

import numpy as np

from reportgen.engines.shared.by_age.doubts import doubts_by_age
from reportgen.engines.shared.closed_years import how_to_close, listed, unexplained_zeros
from reportgen.engines.vpa.inputs import VpaInputs
from reportgen.errors import Problem
from reportgen.models.vpa.closures import NEARBY_YEARS
from reportgen.numerics.arrays import Floats, half_last_digit
from reportgen.numerics.mortality import caught_fraction
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock

GIVEN_CATCH_SLACK = 0.001


def doubts(stock: Stock) -> list[Problem]:
    data = VpaInputs(stock)
    return [*doubts_by_age(data), *_layout_doubts(data), *_given_doubts(data), *_closure_doubts(data)]


def _closure_doubts(data: VpaInputs) -> Iterator[Problem]:
    """Finds years of zeros that may be closed years, and says what must be assumed in those that are."""
    stock = data.stock
    zeros = unexplained_zeros(stock, "catch_at_age", data.years)
    if zeros:
        message = Message(
            "Every age is zero in {listed}, which is read as fishing that caught next to nothing.", listed=listed(zeros)
        )
        yield stock.problem("catch_at_age", message, how_to_close(stock, zeros, Message("Otherwise enter the catch.")))
    if data.assumed_recruit_years:
        message = Message(
            "No catch has shown the recruits of {listed}, so they are taken as the mean of the last {nearby_years} "
            "years with fishing.",
            listed=listed(data.assumed_recruit_years),
            nearby_years=NEARBY_YEARS,
        )
        yield stock.problem(
            "data.closed_years", message, Message("If a survey tells their number, give it in model.recruits.")
        )
    # A year class reaches the oldest age in so many years, and is never caught on its own if all of them are closed.
    span = len(data.ages) - 1 if data.definition.model.plus_group else len(data.ages)
    unseen = [
        year
        for row, year in enumerate(data.years)
        if year < data.fished_years[-1] and data.is_closed[row : row + span].all()
    ]
    if unseen and not data.definition.model.given:
        message = Message(
            "The closure is so long that no catch shows the recruits of {listed}, so they are rough.",
            listed=listed(unseen),
        )
        yield stock.problem("data.closed_years", message, Message("Consider naming them in recruitment.leave_out."))


def _layout_doubts(data: VpaInputs) -> Iterator[Problem]:
    """Finds single years whose oldest ages are empty, although the years on both sides have them."""
    padded = np.pad(data.oldest, 1, mode="constant", constant_values=len(data.ages))
    oldest_nearby = np.minimum(padded[:-2], padded[2:]).clip(max=len(data.ages) - 1)
    for year in np.flatnonzero(data.oldest < oldest_nearby):
        message = Message(
            "The oldest ages are empty in {year} alone, which is read as a younger plus group.", year=data.years[year]
        )
        yield data.stock.problem("catch_at_age", message, Message("If none were caught, write 0."))


def _given_doubts(data: VpaInputs) -> Iterator[Problem]:
    """Checks that the given numbers and F, at the ends of what their rounding allows, take the catch."""
    if not data.definition.model.given:
        return
    numbers = data.array("given.numbers_at_age")
    f = data.array("given.f_at_age")
    m = data.array("natural_mortality")

    def extreme_catch(side: int) -> Floats:
        """Gives the least (−1) or the greatest (1) catch at age that the rounded tables allow."""
        extreme_numbers = numbers + side * half_last_digit(numbers)
        extreme_f = (f + side * half_last_digit(f)).clip(0)
        caught = extreme_numbers * caught_fraction(extreme_f, m, data.definition.model.equation)
        return caught * (1 + side * GIVEN_CATCH_SLACK) + side * half_last_digit(data.catch)

    low = extreme_catch(-1)
    high = extreme_catch(1)
    beyond = np.maximum(low - data.catch, data.catch - high) / np.maximum(data.catch, high).clip(1e-300)
    if (beyond > 0).any():
        year, age = np.unravel_index(np.nanargmax(beyond), beyond.shape)
        message = Message(
            "The given numbers and F miss the catch at age beyond their rounding in {count} cell(s), most at age {age} "
            "in {year}: {low:,.6g} against {catch:,.6g} thousand.",
            count=(beyond > 0).sum(),
            age=data.ages[age],
            year=data.years[year],
            low=(low + high)[year, age] / 2,
            catch=data.catch[year, age],
        )
        cure = Message(
            "Check the units, M and model.catch_equation. A model with errors in catch, such as SAM, does differ."
        )
        yield data.stock.problem("given.numbers_at_age", message, cure)
