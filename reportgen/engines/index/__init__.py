"""The rules without a model: type 2 for a stock with catch and an index, and type 3 for one with catch alone."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from reportgen.engines.index.inputs import rule_index
from reportgen.engines.shared.closed_years import listed, zero_catch_doubts
from reportgen.engines.shared.run import Run
from reportgen.errors import Problem
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock
from reportgen.stock.schema.index import IndexModel

MIN_VALUES = 5


def validate(stock: Stock) -> list[Problem]:
    """Checks that the index, or else the catch, is enough for the rule, and that the recent catch is whole."""
    model = cast(IndexModel, stock.definition.model)
    catch = stock.inputs["catch"].series
    if stock.definition.data.index:
        problems = list(_index_problems(stock, model))
    else:
        problems = list(_catch_only_problems(stock, model))
    years = np.arange(-model.catch_years, 0) + catch.index[-1] + 1
    missing = ", ".join(map(str, years[catch.reindex(years).isna()]))
    if missing:
        problems.append(
            stock.problem("catch", Message("There is no catch for {missing}.", missing=missing), Message("Add it."))
        )
    return problems


def _index_problems(stock: Stock, model: IndexModel) -> Iterator[Problem]:
    """Checks that the index has enough values, that it changes, and that its last year can be judged."""
    name = f"index.{stock.definition.data.index[0].id}"
    index, reference = rule_index(stock)
    if reference.count() < MIN_VALUES or index.diff().count() == 0:
        cure = Message("Give at least {min_values}, some of them in successive years.", min_values=MIN_VALUES)
        yield stock.problem(name, Message("The index has {count} values.", count=reference.count()), cure)
    elif reference.nunique() == 1:
        yield stock.problem(name, Message("The index never changes, so it has no level."), Message("Check the column."))
    elif model.smooth_years > 1 and index.index[-1] < stock.inputs[name].series.index[-1]:
        yield stock.problem(
            name,
            Message("A gap leaves the last year without a running mean."),
            Message("Use level_years in its place."),
        )


def _catch_only_problems(stock: Stock, model: IndexModel) -> Iterator[Problem]:
    """Checks that the catch has a history, and that no setting of the type 2 rule is given."""
    catch = stock.inputs["catch"].series
    if catch.count() < MIN_VALUES or not catch.any():
        yield stock.problem(
            "catch",
            Message("The catch alone needs a longer history."),
            Message("Give at least {min_values}.", min_values=MIN_VALUES),
        )
    for key, setting in model:
        if (
            key not in ("kind", "beta", "catch_years", "cap_percent")
            and setting != IndexModel.model_fields[key].default
        ):
            yield stock.problem(
                f"model.{key}", Message("This setting needs an index to fit."), Message("Add [[data.index]].")
            )


def doubts(stock: Stock) -> list[Problem]:
    """Finds zeros and closed years in the catch, and an index that ends before the catch does."""
    years = stock.inputs["catch"].series.index
    found = [*zero_catch_doubts(stock, "catch", years), *_closure_doubts(stock)]
    last = years[-1]
    for name in (f"index.{index.id}" for index in stock.definition.data.index[:1]):
        ends = stock.inputs[name].series.index[-1]
        if ends < last:
            message = Message("The index ends in {ends}, but the catch runs to {last}.", ends=ends, last=last)
            found.append(stock.problem(name, message, Message("Are rows missing?")))
    return found


def _closure_doubts(stock: Stock) -> Iterator[Problem]:
    """Finds recent closures. The rules scale the catch as it was, so these pull the ABC down."""
    model = cast(IndexModel, stock.definition.model)
    years = stock.inputs["catch"].series.index
    closed = [year for year in years[-model.catch_years :] if year in stock.definition.data.closed_years]
    if closed:
        message = Message(
            "The mean catch behind the ABC counts {listed} as 0, since the fishery was closed.", listed=listed(closed)
        )
        yield stock.problem("data.closed_years", message, Message("Check that model.catch_years is as it should be."))
    if model.cap_percent and years[-1] in closed:
        message = Message(
            "The ABC is held near the catch of {last_year}, a closed year, and so is 0.", last_year=years[-1]
        )
        yield stock.problem("model.cap_percent", message, Message("Remove it if fishing is to start again."))


def assess(run: Run) -> None:
    # Imported here, so that validating a stock does not load SciPy.
    from reportgen.engines.index.steps import assess

    assess(run)
