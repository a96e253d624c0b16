"""What looks wrong in an age-structured stock's data, but does not stop the fit. Most often it is a unit."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from reportgen.engines.observations import catch_mismatch
from reportgen.engines.vpa.inputs import AgeData
from reportgen.errors import Problem
from reportgen.numerics.arrays import half_last_digit
from reportgen.numerics.mortality import caught_fraction
from reportgen.stock.folder import Stock

# Beyond these lie no fish and no fishery: bluefin tuna is about 10 kg at age 1, and anchoveta once gave 13 million t.
HEAVIEST_KG, HEAVIEST_AT_AGE_0_KG, LIGHTEST_ADULT_KG, LARGEST_CATCH_T = 600, 10, 0.001, 13e6
GIVEN_CATCH_SLACK = 0.001
FROM_GROWTH_CURVE = 3  # times, either way


def doubts(stock: Stock) -> list[Problem]:
    data = AgeData(stock)
    landed = pd.Series(np.nansum(data.catch * data.catch_weight, axis=1), list(data.years))
    found = [*_weight_doubts(data), *(catch_mismatch(stock, landed) if "catch" in stock.inputs else ())]
    if not found and landed.max() > LARGEST_CATCH_T:
        message = (
            f"The catch in numbers times weight is {landed.max():,.0f} t in {landed.idxmax()}, more than any fishery's."
        )
        found.append(stock.problem("catch_at_age", message, "Check the units in stock.toml."))
    return [*found, *_layout_doubts(data), *_given_doubts(data)]


def _layout_doubts(data: AgeData) -> Iterator[Problem]:
    around = np.pad(data.oldest, 1, mode="constant", constant_values=len(data.ages))
    for year in np.flatnonzero(data.oldest < np.minimum(around[:-2], around[2:]).clip(max=len(data.ages) - 1)):
        message = f"The oldest ages are empty in {data.years[year]} alone, which is read as a younger plus group."
        yield data.stock.problem("catch_at_age", message, "If none were caught, write 0.")
    after = data.years[-1] + 1
    for name in ("weight_at_age", "maturity_at_age") if data.has_year_after else ():
        if (table := data.stock.inputs.get(name)) and table.by_year and after not in table.frame.index:
            yield data.stock.problem(name, f"There is no row for {after}, so that of {after - 1} is used.", "Add it.")


def _given_doubts(data: AgeData) -> Iterator[Problem]:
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


def _weight_doubts(data: AgeData) -> Iterator[Problem]:
    ages, growth = np.array(data.ages), data.definition.data.growth
    for name in ("weight_at_age", "catch_weight_at_age"):
        if getattr(data.definition.data, name) is None:
            continue
        weight, place = np.median(data.array(name), axis=0), name if name in data.stock.inputs else f"data.{name}"
        heavy = weight > np.minimum(HEAVIEST_KG, HEAVIEST_AT_AGE_0_KG * (ages + 1) ** 1.5)
        at = int(heavy.argmax() if heavy.any() else weight.argmax())
        expected = growth.weight_a * max(0, growth.length(ages[at] + 0.5)) ** growth.weight_b / 1000 if growth else 0
        cure = "Check whether the weights are in g or kg. A number or a list is in kg."
        if expected and not 1 / FROM_GROWTH_CURVE < weight[at] / expected < FROM_GROWTH_CURVE:
            message = (
                f"A fish of age {ages[at]} weighs {weight[at]:.4g} kg, but the growth curve gives {expected:.4g} kg."
            )
            yield data.stock.problem(place, message, cure)
        elif not expected and (heavy.any() or weight.max() < LIGHTEST_ADULT_KG):
            yield data.stock.problem(
                place, f"A fish of age {ages[at]} weighs {weight[at]:.4g} kg, which is unlikely.", cure
            )
