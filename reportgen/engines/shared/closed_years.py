"""Checking `data.closed_years` against the catch, and naming the years of zeros that it does not explain."""

from collections.abc import Iterable, Iterator

from reportgen.errors import Problem
from reportgen.runtime.messages import Message, sentences
from reportgen.stock.folder import Stock

SETTING = "data.closed_years"
FITTED_CATCHES = ("catch_at_age", "catch_by_grade", "catch")
PARTS_OF_THE_CATCH = ("catch_by_fishery", "catch_by_area", "tac_catch")


def listed(years: Iterable[int]) -> str:
    """Lists the years as a message gives them."""
    return ", ".join(map(str, years))


def how_to_close(stock: Stock, years: Iterable[int], otherwise: str = "") -> str:
    """Tells the user what to write if these years were closed, beside those already listed, and what `otherwise`."""
    closed = sorted({*stock.definition.data.closed_years, *years})
    cure = Message("If the fishery was closed, set closed_years = [{listed}] under [data].", listed=listed(closed))
    return sentences(cure, otherwise)


def closed_year_problems(stock: Stock) -> list[Problem]:
    """Finds what contradicts the closed years: a catch in one, or a table of catch that says nothing of it."""
    closed = stock.definition.data.closed_years
    tables = {name: table for name, table in stock.inputs.items() if name in (*FITTED_CATCHES, *PARTS_OF_THE_CATCH)}
    if not all(table.by_year for table in tables.values()):
        return []  # The engine refuses such a table, and says why.
    problems = []
    covered: set[int] = set()
    for name, table in tables.items():
        rows = table.frame[table.frame.index.isin(closed)]
        caught = rows.index[(rows > 0).any(axis=1)]
        if len(caught):
            message = Message(
                "There is a catch in {listed}, which data.closed_years lists as closed.", listed=listed(caught)
            )
            cure = Message("Correct the catch, or take the year out of closed_years.")
            problems.append(stock.problem(name, message, cure))
        if name not in FITTED_CATCHES:
            continue
        covered.update(rows.index)
        empty = rows.index[rows.isna().all(axis=1)]
        if len(empty):
            message = Message("There is no catch for {listed}.", listed=listed(empty))
            problems.append(stock.problem(name, message, Message("For a year in data.closed_years, write 0.")))
    outside = [year for year in closed if year not in covered]
    if outside:
        message = Message("The catch has no row for {listed}.", listed=listed(outside))
        cure = Message(
            "Give a closed year a row of zeros. For a year to come, write 0 in projection.catch_by_year instead."
        )
        problems.append(stock.problem(SETTING, message, cure))
    return problems


def unexplained_zeros(stock: Stock, name: str, years: Iterable[int]) -> list[int]:
    """Gives those of the years in which that table of catch is all zeros, and which are not listed as closed."""
    frame = stock.inputs[name].frame
    is_zero = (frame == 0).any(axis=1) & ~(frame > 0).any(axis=1)
    zeros = set(frame.index[is_zero]) - set(stock.definition.data.closed_years)
    return [year for year in years if year in zeros]


def zero_catch_doubts(stock: Stock, name: str, years: Iterable[int]) -> Iterator[Problem]:
    """Finds zeros that an engine takes as no fishing, since they may only mark a figure that is not in yet."""
    zeros = unexplained_zeros(stock, name, years)
    if zeros:
        message = Message("The catch is zero in {listed}, which is read as no fishing.", listed=listed(zeros))
        yield stock.problem(name, message, how_to_close(stock, zeros, Message("Otherwise enter the catch.")))
