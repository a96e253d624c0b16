"""The index as the type 2 rule reads it."""

from typing import cast

import pandas as pd

from reportgen.stock.folder import Stock
from reportgen.stock.schema.index import IndexModel


def rule_index(stock: Stock) -> tuple[pd.Series, pd.Series]:
    """Gives the index, smoothed if the stock asks for that, and those of its values that set the scale of the level."""
    model = cast(IndexModel, stock.definition.model)
    index = stock.inputs[f"index.{stock.definition.data.index[0].id}"].series
    if model.smooth_years > 1:
        index = index.rolling(model.smooth_years).mean()
        index = index.loc[index.first_valid_index() : index.last_valid_index()]
    reference = index.loc[slice(*model.reference_years)] if model.reference_years else index
    return index, reference.dropna()
