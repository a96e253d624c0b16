"""The results of a new stock, held against all that its report prints.

Two numbers agree if they differ by no more than the rounding of the printed one, the rounding of the printed tables
that ours is made from, and the noise of a simulation.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reportgen.compare.index_rounding import rounding_with_index
from reportgen.results import Results
from reportgen.runtime.messages import Message
from reportgen.stock.printed.projections import PROJECTED
from reportgen.stock.printed.readings import Reading

SLACK = 0.002  # relative; even unrounded numbers differ a little from one program to another
STANDARD_ERRORS = 4  # so many, since a table has over a hundred cells
WIDTH_OF_INTERVAL = 3.29  # a 90% interval, in standard deviations
REPORTS_SIMULATIONS = 1000  # the fewest that official reports make


@dataclass(frozen=True)
class Pair:
    """One quantity, printed and as the stock gives it, with how far the two may differ.

    Each series is indexed by (year, column). A single value has the year 0, and only a table has columns.
    """

    name: str
    unit: str
    printed: pd.Series
    own: pd.Series
    allowed: pd.Series


@dataclass(frozen=True)
class Gap:
    """The largest difference in one quantity. `size` is a share of the printed value, and `count` tells of how many."""

    name: str
    unit: str
    year: int
    column: str
    printed: float
    own: float
    size: float
    count: int


def pairs_of(printed: Results, own: Results, projections: dict[str, Reading]) -> list[Pair]:
    """Return every quantity that the report prints and the stock also gives."""
    pairs = list(_past(printed, own))
    if printed.year == own.year:
        pairs += [*_values(printed, own), *_future(projections, own)]
    return [pair for pair in pairs if (pair.printed - pair.own).notna().any()]


def largest_gap(pair: Pair) -> Gap | None:
    """Return the largest of the differences that are beyond what is allowed, or None if the two agree."""
    cells = pd.DataFrame({"printed": pair.printed, "own": pair.own, "allowed": pair.allowed})
    cells = cells.dropna(subset=["printed", "own"]).fillna(0)
    difference = (cells["own"] - cells["printed"]).abs()
    is_beyond = difference > cells["allowed"] + SLACK * cells["printed"].abs() + 1e-12
    if not is_beyond.any():
        return None
    if pair.name.startswith("projection.above"):  # 2% against 1% is no large gap
        sizes = difference / 100
    else:
        sizes = difference / cells["printed"].abs().where(cells["printed"] != 0, difference)
    position = int(sizes.where(is_beyond, -1).argmax())
    year, column = cells.index[position]
    printed = cells["printed"].iloc[position]
    own = cells["own"].iloc[position]
    size = sizes.iloc[position]
    return Gap(pair.name, pair.unit, int(year), str(column), printed, own, size, int(is_beyond.sum()))


def _cells(values: pd.DataFrame | pd.Series) -> pd.Series:
    """Return a series or a table by year as one series by (year, column). The oldest age loses its plus sign."""
    table = values.to_frame("") if isinstance(values, pd.Series) else values
    columns = [str(column).removesuffix("+") for column in table.columns]
    return pd.Series(table.to_numpy(float).ravel(), pd.MultiIndex.from_product([table.index, columns]))


def _by_year(results: Results, name: str) -> pd.Series:
    return _cells(results.series[name] if name in results.series else results.tables[name])


def _past(printed: Results, own: Results) -> Iterator[Pair]:
    """Yield the series, and the tables by age."""
    printed_rounding = printed.rounding()
    own_rounding = rounding_with_index(own)
    numbers_rounding = printed_rounding.tables.get("numbers_at_age")
    if numbers_rounding is not None:
        own_rounding.series["recruitment"] = numbers_rounding.iloc[:, 0]
    for name in [*printed.series, *printed.tables]:
        if name in own.series or name in own.tables:
            allowed = 0 * _by_year(printed, name)
            for rounding in (printed_rounding, own_rounding):
                if name in rounding.series or name in rounding.tables:
                    allowed = allowed.add(_by_year(rounding, name), fill_value=0)
            yield Pair(name, printed.units[name], _by_year(printed, name), _by_year(own, name), allowed)


def _values(printed: Results, own: Results) -> Iterator[Pair]:
    """Yield the single values, such as the reference points and the ABC."""
    printed_rounding = printed.rounding().values
    own_rounding = rounding_with_index(own).values
    for name, value in printed.values.items():
        if name not in own.values:
            continue
        allowed = printed_rounding.get(name, 0.0) + own_rounding.get(name, 0.0)
        if name in own.bounds and "simulations" in own.values:
            lower, upper = own.bounds[name]
            allowed += _noise(own) * (upper - lower) / WIDTH_OF_INTERVAL
        cells = [_cells(pd.Series([number], [0])) for number in (value, own.values[name], allowed)]
        yield Pair(name, printed.units[name], *cells)


def _future(projections: dict[str, Reading], own: Results) -> Iterator[Pair]:
    """Yield the tables of the projection by β."""
    for name, reading in projections.items():
        if name not in own.tables or "simulations" not in own.values:
            continue
        projected = _cells(own.tables[name].T)
        if f"{name}.upper" in own.tables:
            width = own.tables[f"{name}.upper"] - own.tables[f"{name}.lower"]
            deviation = _cells(width.T) / WIDTH_OF_INTERVAL
        else:
            percent = (projected + _cells(reading.values)) / 2
            deviation = (percent * (100 - percent)).clip(lower=0) ** 0.5
        allowed = _cells(reading.half) + _noise(own) * deviation
        yield Pair(name, PROJECTED[name][0], _cells(reading.values), projected, allowed)


def _noise(own: Results) -> float:
    """Return how far the means of two simulations may differ by chance, in standard deviations of a single run."""
    return STANDARD_ERRORS * float(np.sqrt(1 / own.values["simulations"] + 1 / REPORTS_SIMULATIONS))


def told(gap: Gap) -> Message:
    """Return a gap in words: the quantity, where it is, and both values."""
    if not gap.year:
        quantity: str = gap.name
    elif not gap.column:
        quantity = Message("{name} in {year}", name=gap.name, year=gap.year)
    elif gap.name.startswith("projection."):
        quantity = Message("{name} in {year} ({scenario})", name=gap.name, year=gap.year, scenario=_scenario(gap))
    else:
        quantity = Message("{name} at age {age} in {year}", name=gap.name, age=gap.column, year=gap.year)
    return Message(
        "{quantity} comes out as {own}, but is printed as {printed}.",
        quantity=quantity,
        own=_amount(gap.own, gap.unit),
        printed=_amount(gap.printed, gap.unit),
    )


def _scenario(gap: Gap) -> str:
    return gap.column if gap.column == "current_f" else f"β = {gap.column}"


def _amount(value: float, unit: str) -> str:
    number = f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    if unit == "thousand":
        return Message("{number} thousand", number=number)
    if unit == "%":
        return f"{number}%"
    return f"{number} {unit}" if unit in ("t", "kg") else number
