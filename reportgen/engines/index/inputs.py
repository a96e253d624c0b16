"""The index, the catch and the settings as the type 2 rule reads them."""

from typing import cast

import pandas as pd

from reportgen.engines.index.reading import Reading
from reportgen.stock.folder import Stock
from reportgen.stock.schema.index import RuleSettings


def settings_of(stock: Stock) -> RuleSettings:
    """Gives the settings of the rule, wherever stock.toml has them."""
    return cast(RuleSettings, stock.definition.index_rule)


def place_of(stock: Stock, key: str) -> str:
    """Gives the full key of one of the rule's settings, so that a problem can name it."""
    section = "model" if stock.definition.model.kind == "index" else "model.index_rule"
    return f"{section}.{key}"


def index_of(stock: Stock) -> pd.Series:
    """Gives the index that the rule judges."""
    return stock.inputs[f"index.{stock.definition.rule_index_id}"].series


def reading_of(stock: Stock) -> Reading:
    """Gives those of the settings that turn the index into a level."""
    settings = settings_of(stock)
    return Reading(settings.level, settings.reference_years, settings.level_years, settings.smooth_years)


def recent_catch(stock: Stock, last_year: int) -> pd.Series:
    """Gives the catches that the rule averages when the data end in that year, with NaN for any that is unknown."""
    first_year = last_year - settings_of(stock).catch_years + 1
    return stock.inputs["catch"].series.reindex(range(first_year, last_year + 1))
