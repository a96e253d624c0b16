"""A report's own sums, which show whether it was read rightly."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reportgen.runtime.messages import Message
from reportgen.stock.printed.readings import TOTALS, Reading, read_columns, total_columns

# A product, and its two factors.
PRODUCTS = (
    ("biomass_at_age", "numbers_at_age", "weight_at_age"),
    ("catch_weight_at_age", "catch_at_age", "weight_at_age"),
)
CELLS_SHOWN = 5
SLACK = 1.02
LANDINGS_SLACK = 1.1  # catch at age is raised from samples, and its weights may be the stock's
LAG_OF_DATA = 2  # years before the title's, as where the last fishing year is not complete


@dataclass(frozen=True)
class Failure:
    count: int
    message: str


def failures(found: dict[str, Reading]) -> list[Failure]:
    """Return each way in which the quantities that were read do not add up."""
    return [*_totals(found), *_total_numbers(found), *_weights(found)]


def ends_early(last: int, year: int) -> str:
    """Return a sentence if the data end too long before the report's year, and otherwise ""."""
    if last >= year - LAG_OF_DATA:
        return ""
    return Message("The data end in {last}, but the report is of {year}.", last=last, year=year)


def _ends(reading: Reading) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the lowest and the highest values that would be printed as these are."""
    return (reading.values - reading.half).clip(lower=0), reading.values + reading.half


def _totals(found: dict[str, Reading]) -> Iterator[Failure]:
    """A table by age, or else the product of two, against the series that it should add up to."""
    sums = {name: (name, *_ends(found[name])) for name in TOTALS if name in found}
    for product, count, weight in PRODUCTS:
        if product not in found and count in found and weight in found:
            low, high = (one * other for one, other in zip(_ends(found[count]), _ends(found[weight]), strict=True))
            sums[product] = (f"{count} × {weight}", low, high)
    for name, (called, low, high) in sums.items():
        if (series := TOTALS[name]) not in found:
            continue
        least, most = (end["value"] for end in _ends(found[series]))
        slack = LANDINGS_SLACK if series == "catch" else SLACK
        low_sum, high_sum = (end.sum(axis=1, min_count=1).reindex(least.index) for end in (low, high))
        if (odd := (low_sum > most * slack) | (high_sum * slack < least)).any():
            year = odd.index[odd][-1]
            yield Failure(
                int(odd.sum()),
                Message(
                    "{called} adds up to {low_sum:,.0f} in {year}, but {series} is printed as {value:,.0f}; {count} "
                    "year(s) do not add up.",
                    called=called,
                    low_sum=(low_sum + high_sum)[year] / 2,
                    year=year,
                    series=series,
                    value=found[series].values["value"][year],
                    count=odd.sum(),
                ),
            )


def _total_numbers(found: dict[str, Reading]) -> Iterator[Failure]:
    """These are no series of the results, so each table is held against its own total."""
    if "numbers_at_age" not in found:
        return
    for table, ages in found["numbers_at_age"].origins:
        low, high = (end.sum(axis=1) for end in _ends(read_columns(table, "", dict(enumerate(ages)), 1.0)))
        for column in total_columns(table)[:1]:
            least, most = (end["value"] for end in _ends(read_columns(table, "", {"value": column}, 1.0)))
            if (odd := (low > most * SLACK) | (high * SLACK < least)).any():
                yield Failure(
                    int(odd.sum()),
                    Message(
                        "The ages do not add up to the total in {year}: {difference}.",
                        year=odd.idxmax(),
                        difference=table.name,
                    ),
                )


def _weights(found: dict[str, Reading]) -> Iterator[Failure]:
    """Weights that the report's numbers and its biomass or catch do not bear out."""
    for names in PRODUCTS:
        if not all(name in found for name in names):
            continue
        total, count, weight = (found[name] for name in names)
        low = (total.values - total.half) / (count.values + count.half)
        high = (total.values + total.half) / (count.values - count.half).clip(lower=0)
        odd = (weight.values + weight.half).lt(low / SLACK) | (weight.values - weight.half).gt(high * SLACK)
        if odd.to_numpy().mean() > 0.25:
            yield Failure(
                1,
                Message(
                    "{first_name}: It is not {name} times weight_at_age, so it has weights of its own.",
                    first_name=names[0],
                    name=names[1],
                ),
            )
            continue
        for row, column in np.argwhere(odd.to_numpy())[:CELLS_SHOWN]:
            year, age = odd.index[row], odd.columns[column]
            printed = 1000 * weight.values[age][year]  # grams
            implied = 1000 * total.values[age][year] / count.values[age][year]
            yield Failure(
                1,
                Message(
                    "The weight at age {age} in {year} is printed as {printed:.4g} g, but {first_name} over {name} "
                    "gives {implied:.3g} g.",
                    age=age,
                    year=year,
                    printed=printed,
                    first_name=names[0],
                    name=names[1],
                    implied=implied,
                ),
            )
