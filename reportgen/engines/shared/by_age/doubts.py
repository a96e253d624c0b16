"""What looks wrong in an age-structured stock's data, but does not stop the fit. Most often it is a unit."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from reportgen.engines.shared.by_age.inputs import AgeData
from reportgen.engines.shared.closed_years import how_to_close, unexplained_zeros
from reportgen.engines.shared.observations import catch_mismatch
from reportgen.errors import Problem
from reportgen.runtime.messages import Message

# Beyond these lie no fish and no fishery: bluefin tuna is about 10 kg at age 1, and anchoveta once gave 13 million t.
HEAVIEST_KG = 600
HEAVIEST_AT_AGE_0_KG = 10
LIGHTEST_ADULT_KG = 0.001
LARGEST_CATCH_T = 13e6
FROM_GROWTH_CURVE = 3  # times, either way


def doubts_by_age(data: AgeData) -> list[Problem]:
    """Finds unlikely weights and catches, and rows for the year after the catch that may be misread."""
    stock = data.stock
    landed = pd.Series(np.nansum(data.catch * data.catch_weight, axis=1), list(data.years))
    landed = landed[np.isfinite(data.catch).sum(axis=1) > data.oldest]  # a year with a gap has no sum
    found = list(_weight_doubts(data))
    if "catch" in stock.inputs:
        found += catch_mismatch(stock, landed)
    if not found and landed.max() > LARGEST_CATCH_T:
        message = Message(
            "The catch in numbers times weight is {weight:,.0f} t in {year}, more than any fishery's.",
            weight=landed.max(),
            year=landed.idxmax(),
        )
        found.append(stock.problem("catch_at_age", message, Message("Check the units in stock.toml.")))
    return [*found, *_last_row_doubts(data), *_year_after_doubts(data)]


def _last_row_doubts(data: AgeData) -> Iterator[Problem]:
    """A last row of zeros is in no doubt if it is of the assessment's own year, whose catch cannot be known."""
    after = data.years[-1] + 1
    if after < data.definition.year and unexplained_zeros(data.stock, "catch_at_age", [after]):
        message = Message(
            "The row of {zero_year} is all zeros, which is read as a year whose catch is not known yet. "
            "So the catch ends in {last_year}, and any ABC is for {abc_year}.",
            zero_year=after,
            last_year=after - 1,
            abc_year=after + 1,
        )
        yield data.stock.problem("catch_at_age", message, how_to_close(data.stock, [after]))


def _year_after_doubts(data: AgeData) -> Iterator[Problem]:
    """Finds weights or maturity that lack a row for the year after the catch, where that year is fitted."""
    after = data.years[-1] + 1
    for name in ("weight_at_age", "maturity_at_age"):
        table = data.stock.inputs.get(name)
        if data.has_year_after and table and table.by_year and after not in table.frame.index:
            yield data.stock.problem(
                name,
                Message("There is no row for {year}, so that of {used_year} is used.", year=after, used_year=after - 1),
                Message("Add it."),
            )


def _weight_doubts(data: AgeData) -> Iterator[Problem]:
    """Finds weights that are far from the growth curve or, without one, from those of any fish."""
    ages = np.array(data.ages)
    growth = data.definition.data.growth
    for name in ("weight_at_age", "catch_weight_at_age"):
        if getattr(data.definition.data, name) is None:
            continue
        weight = np.median(data.array(name), axis=0)
        place = name if name in data.stock.inputs else f"data.{name}"
        heavy = weight > np.minimum(HEAVIEST_KG, HEAVIEST_AT_AGE_0_KG * (ages + 1) ** 1.5)
        at = int(heavy.argmax() if heavy.any() else weight.argmax())
        expected = 0.0
        if growth:
            mid_year_length = max(0, growth.length(ages[at] + 0.5))
            expected = growth.weight_a * mid_year_length**growth.weight_b / 1000
        cure = Message("Check whether the weights are in g or kg. A number or a list is in kg.")
        if expected and not 1 / FROM_GROWTH_CURVE < weight[at] / expected < FROM_GROWTH_CURVE:
            message = Message(
                "A fish of age {age} weighs {weight:.4g} kg, but the growth curve gives {expected:.4g} kg.",
                age=ages[at],
                weight=weight[at],
                expected=expected,
            )
            yield data.stock.problem(place, message, cure)
        elif not expected and (heavy.any() or weight.max() < LIGHTEST_ADULT_KG):
            yield data.stock.problem(
                place,
                Message(
                    "A fish of age {age} weighs {weight:.4g} kg, which is unlikely.", age=ages[at], weight=weight[at]
                ),
                cure,
            )
