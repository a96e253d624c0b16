"""A stock's tables and settings, as the length-based model takes them."""

import re
from itertools import pairwise
from typing import cast

import numpy as np
import pandas as pd

from reportgen.errors import UserError
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message
from reportgen.stock.cells import normalise
from reportgen.stock.folder import Stock
from reportgen.stock.schema.length import LengthDefinition

MIN_CLASSES = 4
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
