"""A length-based stock's tables and settings, checked against each other."""

import re
from itertools import pairwise
from typing import cast

import numpy as np
import pandas as pd

from reportgen.engines.shared.closed_years import zero_catch_doubts
from reportgen.errors import Problem, UserError
from reportgen.numerics.arrays import Floats
from reportgen.stock.cells import normalise
from reportgen.stock.folder import Stock
from reportgen.stock.schema.length import LengthDefinition

MIN_YEARS, MIN_CLASSES, MAX_CELLS = 5, 4, 2000
_CLASS = re.compile(r"[xl]?(\d+(?:\.\d+)?)(?:mm)?(?:[-~〜–_](\d+(?:\.\d+)?)?)?(?:mm)?")


def settings_of(stock: Stock) -> LengthDefinition:
    return cast(LengthDefinition, stock.definition)


def survey_by_class(stock: Stock) -> tuple[pd.DataFrame, Floats]:
    """In order of length, with the edges of the classes. The last is as wide as the one before, unless it says."""
    frame, bounds = stock.inputs["survey"].frame, {}
    for heading in frame.columns:
        if not (match := _CLASS.fullmatch(normalise(heading))):
            raise UserError(
                stock.problem("survey", f'"{heading}" is not a length class.', "Head it as 80-85, or as 80.")
            )
        bounds[heading] = (float(match[1]), float(match[2] or "nan"))
    headings = sorted(bounds, key=lambda heading: bounds[heading][0])
    if len(headings) < MIN_CLASSES:
        raise UserError(
            stock.problem("survey", f"The table has {len(headings)} classes.", f"Give at least {MIN_CLASSES}.")
        )
    for one, following in pairwise(headings):
        if bounds[one][0] == bounds[following][0] or abs(bounds[one][1] - bounds[following][0]) > 0:
            message = f'The class "{one}" does not end where "{following}" begins.'
            raise UserError(stock.problem("survey", message, "Make the classes adjoin."))
    lower = [bounds[heading][0] for heading in headings]
    return frame[headings], np.array([*lower, np.nan_to_num(bounds[headings[-1]][1], nan=2 * lower[-1] - lower[-2])])


def mean_growth(stock: Stock, lengths: Floats) -> Floats:
    return np.asarray(np.polyval(settings_of(stock).data.growth_per_moult[::-1], lengths), float)


def validate(stock: Stock) -> list[Problem]:
    try:
        survey, edges = survey_by_class(stock)
    except UserError as error:
        return [*error.problems]
    problems, years, catch = [], survey.index.to_numpy(), stock.inputs["catch"].series
    if len(years) < MIN_YEARS or survey.size > MAX_CELLS:
        cure = f"Give at least {MIN_YEARS} years, and at most {MAX_CELLS:,} values."
        problems.append(stock.problem("survey", f"The table has {len(years)} years and {survey.size:,} values.", cure))
    if empty := ", ".join(map(str, years[~(survey.sum(axis=1) > 0)])):
        problems.append(stock.problem("survey", f"There is no survey for {empty}.", "Add it."))
    elif settings_of(stock).model.errors == "lognormal" and (
        zeros := ", ".join(map(str, years[(survey == 0).any(axis=1)]))
    ):
        message = f"A class is zero in {zeros}, and the model fits its logarithm."
        problems.append(stock.problem("survey", message, 'Join classes, or set errors = "normal".'))
    if missing := ", ".join(map(str, years[catch.reindex(years).isna()])):
        problems.append(stock.problem("catch", f"There is no catch for {missing}.", "Add it."))
    elif catch.index[-1] > years[-1]:
        message = f"The table ends in {years[-1]}, but the catch runs to {catch.index[-1]}."
        problems.append(stock.problem("survey", message, "Make both end in the same year."))
    elif not catch.reindex(years[:-1]).any():
        problems.append(
            stock.problem("catch", "Nothing was caught, so the stock's size is unknown.", "Check the column.")
        )
    if mean_growth(stock, (edges[1:] + edges[:-1]) / 2).min() <= 0:
        problems.append(
            stock.problem("data.growth_per_moult", "A class would shrink.", "Give the constant term first.")
        )
    return problems


def doubts(stock: Stock) -> list[Problem]:
    return [*zero_catch_doubts(stock, "catch", stock.inputs["survey"].frame.index)]
