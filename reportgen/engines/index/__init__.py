"""The index-based rule, for a stock with only catch and an abundance index."""

from typing import cast

import numpy as np

from reportgen.engines.run import Run
from reportgen.errors import Problem
from reportgen.stock.folder import Stock
from reportgen.stock.schema.index import IndexModel

MIN_VALUES = 5


def validate(stock: Stock) -> list[Problem]:
    name, problems = f"index.{stock.definition.data.index[0].id}", []
    index, catch = stock.inputs[name].series, stock.inputs["catch"].series
    if index.count() < MIN_VALUES or index.diff().count() == 0:
        cure = f"Give at least {MIN_VALUES}, some of them in successive years."
        problems.append(stock.problem(name, f"The index has {index.count()} values.", cure))
    elif index.nunique() == 1:
        problems.append(stock.problem(name, "The index never changes, so it has no level.", "Check the column."))
    years = np.arange(-cast(IndexModel, stock.definition.model).catch_years, 0) + catch.index[-1] + 1
    if missing := ", ".join(map(str, years[catch.reindex(years).isna()])):
        problems.append(stock.problem("catch", f"There is no catch for {missing}.", "Add it."))
    return problems


def doubts(stock: Stock) -> list[Problem]:
    name, last = f"index.{stock.definition.data.index[0].id}", stock.inputs["catch"].series.index[-1]
    if (ends := stock.inputs[name].series.index[-1]) < last:
        return [stock.problem(name, f"The index ends in {ends}, but the catch runs to {last}.", "Are rows missing?")]
    return []


def assess(run: Run) -> None:
    # Imported here, so that validating a stock does not load SciPy.
    from reportgen.engines.index.steps import assess

    assess(run)
