"""A length-based stock's tables and settings, checked against each other."""

import re
from itertools import pairwise
from typing import cast

import numpy as np
import pandas as pd

from reportgen.engines.shared.closed_years import zero_catch_doubts
from reportgen.errors import Problem, UserError
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message
from reportgen.stock.cells import normalise
from reportgen.stock.folder import Stock
from reportgen.stock.schema.length import LengthDefinition

MIN_YEARS = 5
MIN_CLASSES = 4
MAX_CELLS = 2000
_CLASS = re.compile(r"[xl]?(\d+(?:\.\d+)?)(?:mm)?(?:[-~〜–_](\d+(?:\.\d+)?)?)?(?:mm)?")


def settings_of(stock: Stock) -> LengthDefinition:
    return cast(LengthDefinition, stock.definition)


def survey_by_class(stock: Stock) -> tuple[pd.DataFrame, Floats]:
    """Gives the survey with its classes in order of length, and the edges of the classes.

    The last class is as wide as the one before, unless its heading says where it ends.
    """
    frame = stock.inputs["survey"].frame
    bounds = {}
    for heading in frame.columns:
        match = _CLASS.fullmatch(normalise(heading))
        if not match:
            raise UserError(
                stock.problem(
                    "survey",
                    Message('"{heading}" is not a length class.', heading=heading),
                    Message("Head it as 80-85, or as 80."),
                )
            )
        bounds[heading] = (float(match[1]), float(match[2] or "nan"))
    headings = sorted(bounds, key=lambda heading: bounds[heading][0])
    if len(headings) < MIN_CLASSES:
        raise UserError(
            stock.problem(
                "survey",
                Message("The table has {count} classes.", count=len(headings)),
                Message("Give at least {min_classes}.", min_classes=MIN_CLASSES),
            )
        )
    for one, following in pairwise(headings):
        if bounds[one][0] == bounds[following][0] or abs(bounds[one][1] - bounds[following][0]) > 0:
            message = Message(
                'The class "{length_class}" does not end where "{following}" begins.',
                length_class=one,
                following=following,
            )
            raise UserError(stock.problem("survey", message, Message("Make the classes adjoin.")))
    lower = [bounds[heading][0] for heading in headings]
    last_edge = bounds[headings[-1]][1]
    if np.isnan(last_edge):
        last_edge = 2 * lower[-1] - lower[-2]
    return frame[headings], np.array([*lower, last_edge])


def mean_growth(stock: Stock, lengths: Floats) -> Floats:
    """Gives the mean growth in a moult at those lengths, from the polynomial in `growth_per_moult`."""
    return np.asarray(np.polyval(settings_of(stock).data.growth_per_moult[::-1], lengths), float)


def validate(stock: Stock) -> list[Problem]:
    """Checks the survey's size and gaps, that the catch has its years, and that every class grows."""
    try:
        survey, edges = survey_by_class(stock)
    except UserError as error:
        return [*error.problems]
    problems = []
    years = survey.index.to_numpy()
    catch = stock.inputs["catch"].series
    if len(years) < MIN_YEARS or survey.size > MAX_CELLS:
        cure = Message(
            "Give at least {min_years} years, and at most {max_cells:,} values.",
            min_years=MIN_YEARS,
            max_cells=MAX_CELLS,
        )
        problems.append(
            stock.problem(
                "survey",
                Message("The table has {years} years and {values:,} values.", years=len(years), values=survey.size),
                cure,
            )
        )
    empty = ", ".join(map(str, years[~(survey.sum(axis=1) > 0)]))
    zeros = ", ".join(map(str, years[(survey == 0).any(axis=1)]))
    if empty:
        problems.append(
            stock.problem("survey", Message("There is no survey for {empty}.", empty=empty), Message("Add it."))
        )
    elif settings_of(stock).model.errors == "lognormal" and zeros:
        message = Message("A class is zero in {zeros}, and the model fits its logarithm.", zeros=zeros)
        problems.append(stock.problem("survey", message, Message('Join classes, or set errors = "normal".')))
    missing = ", ".join(map(str, years[catch.reindex(years).isna()]))
    if missing:
        problems.append(
            stock.problem("catch", Message("There is no catch for {missing}.", missing=missing), Message("Add it."))
        )
    elif catch.index[-1] > years[-1]:
        message = Message(
            "The table ends in {last_year}, but the catch runs to {last_catch_year}.",
            last_year=years[-1],
            last_catch_year=catch.index[-1],
        )
        problems.append(stock.problem("survey", message, Message("Make both end in the same year.")))
    elif not catch.reindex(years[:-1]).any():
        problems.append(
            stock.problem(
                "catch", Message("Nothing was caught, so the stock's size is unknown."), Message("Check the column.")
            )
        )
    if mean_growth(stock, (edges[1:] + edges[:-1]) / 2).min() <= 0:
        problems.append(
            stock.problem(
                "data.growth_per_moult", Message("A class would shrink."), Message("Give the constant term first.")
            )
        )
    return problems


def doubts(stock: Stock) -> list[Problem]:
    return [*zero_catch_doubts(stock, "catch", stock.inputs["survey"].frame.index)]
