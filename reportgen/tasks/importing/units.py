"""The units of frasyr's files, which state none: taken from a report of the same stock, or else assumed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reportgen.runtime.messages import Message
from reportgen.stock.printed.report import Report
from reportgen.stock.schema.ages import WeightAtAge
from reportgen.stock.schema.base import CountSeries

HEAVIEST_KG = 50  # an oldest age that weighs more than this is more likely in grams
LARGEST_CATCH_T = 6e6
NEAR = 2  # times, either way


@dataclass(frozen=True)
class Units:
    count: str
    weight: str
    is_sure: bool = False

    @property
    def thousands(self) -> float:
        return CountSeries.factors[self.count]

    @property
    def kg(self) -> float:
        return WeightAtAge.factors[self.weight]

    @property
    def tonnes(self) -> float:
        return self.thousands * self.kg

    def remark(self, unsure: str) -> str:
        return Message("The unit agrees with the report's numbers.") if self.is_sure else unsure


def units_of(catch: pd.DataFrame, weight: pd.DataFrame, report: Report | None) -> Units:
    """`catch` and `weight` are by year and age."""
    in_grams, landed = weight.gt(HEAVIEST_KG).any(axis=None), (catch * weight.to_numpy()[-1]).sum(axis=1)
    count = "million" if in_grams and landed.max() <= LARGEST_CATCH_T else "thousand"
    assumed = Units(count, "g" if in_grams else "kg")
    if weight.index.isin(catch.index).any():
        landed = (catch * weight).sum(axis=1)
    printed = {name: reading.values.sum(axis=1) for name, reading in report.found.items()} if report else {}
    counted = printed.get("catch_at_age", printed.get("catch_numbers"))
    return matching(assumed, _ratio(counted, catch.sum(axis=1)), _ratio(printed.get("catch"), landed))


def units_of_curve(pairs: pd.DataFrame, report: Report | None) -> Units:
    """`pairs` has R and SSB by year."""
    printed = {name: reading.values.sum(axis=1) for name, reading in report.found.items()} if report else {}
    ratios = (_ratio(printed.get(name), pairs[own]) for name, own in (("recruitment", "R"), ("ssb", "SSB")))
    return matching(Units("million", "g"), *ratios)


def matching(assumed: Units, thousands: float | None, tonnes: float | None) -> Units:
    """The units in which one of frasyr's counts is so many thousands, and one of its weights so many tonnes."""

    def is_near(stated: float | None, own: float) -> bool:
        return stated is None or 1 / NEAR < stated / own < NEAR

    if thousands is None and tonnes is None:
        return assumed
    every = (Units(count, weight, True) for weight in (assumed.weight, "g", "kg") for count in CountSeries.factors)
    return next((u for u in every if is_near(thousands, u.thousands) and is_near(tonnes, u.tonnes)), assumed)


def _ratio(printed: pd.Series | None, own: pd.Series) -> float | None:
    if printed is None:
        return None
    ratios = (printed / own).replace([0, np.inf], np.nan).dropna()
    return float(np.median(ratios)) if len(ratios) else None
