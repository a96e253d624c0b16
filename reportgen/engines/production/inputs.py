"""A stock's tables and settings, as the production model takes them."""

from dataclasses import replace
from typing import cast

import numpy as np

from reportgen.stock.folder import Stock
from reportgen.stock.schema.production import ProductionDefinition, Variant

MIN_YEARS = 8


def settings_of(stock: Stock) -> ProductionDefinition:
    return cast(ProductionDefinition, stock.definition)


def model_years(stock: Stock) -> range:
    years = stock.inputs["catch"].series.index
    return range(max(years[0], settings_of(stock).model.first_year or 0), years[-1] + 1)


def with_surviving_biomass(stock: Stock) -> Stock:
    """Turns each index that asks for it into the biomass that survives to the next year.

    D[y] = (B[y−1]·e^(−M/2) − C[y−1])·e^(−M/2), where B is the index times its multiplier and C is the catch.
    """
    inputs = dict(stock.inputs)
    for index in settings_of(stock).data.index:
        if index.surviving:
            table = inputs[f"index.{index.id}"]
            half = np.exp(-index.surviving.natural_mortality / 2)
            catch = inputs["catch"].series.reindex(table.series.index)
            left = (index.surviving.multiplier * table.series * half - catch) * half
            inputs[f"index.{index.id}"] = replace(table, frame=left.rename(lambda year: year + 1).to_frame("value"))
    return replace(stock, inputs=inputs)


def named_priors(stock: Stock, variant: Variant) -> dict[str, tuple[float, float]]:
    """Gives a variant's priors as (median, sd of the log), by the model's names. An index's end in its id."""
    priors = {name: prior for name, prior in variant.priors if prior and name not in ("q", "sigma_index")}
    priors |= {f"q.{index_id}": prior for index_id, prior in variant.priors.q.items()}
    if variant.priors.sigma_index:
        priors |= {f"sigma_index.{index.id}": variant.priors.sigma_index for index in stock.definition.data.index}
    return {name: (prior.median, prior.sd) for name, prior in priors.items()}


def swept(names: list[str], prior: str) -> list[str]:
    """Gives the parameters that a sweep over that prior changes. "sigma_index" means that of every index."""
    return [name for name in names if name == prior or (prior == "sigma_index" and name.startswith(prior))]
