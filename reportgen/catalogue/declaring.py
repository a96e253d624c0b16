"""What the declaration of a result consists of.

A name may have *slots*, such as {index} in "index.{index}.fitted", which `slots.py` lists. A label may use the slots
of its name. It may also quote a result whose label depends on the stock, as in "{target} over {biomass_msy}".

To declare a new result, add a `Result` to the fitting file in `topics/`, and run `python docs/write_results.py`.
"""

from dataclasses import dataclass
from enum import Enum

from reportgen.catalogue.words import Words


class Kind(Enum):
    """The part of `results.json` that holds a result."""

    SERIES = "series"
    VALUE = "values"
    TABLE = "tables"
    VERDICT = "verdicts"


SERIES = Kind.SERIES
VALUE = Kind.VALUE
TABLE = Kind.TABLE
VERDICT = Kind.VERDICT

# The values that a verdict can have.
SIDES = ("above", "below", "equal")
ONLY_ABOVE = ("above",)
TRENDS = ("increasing", "stable", "decreasing")
LEVELS = ("high", "medium", "low")
CHECKS = ("pass", "fail")
TESTS = ("pass", "fail", "untested")
CURVES = ("hockey_stick", "smooth_hockey_stick", "beverton_holt", "ricker")
MOULTS = ("linear", "logistic", "richards")


class Prints(Enum):
    """How a number is printed. `language/printing.py` carries it out, and the manual quotes these words."""

    AS_MASS = "in the unit of the stock's biomass"
    AS_RECORDED_CATCH = "in the unit of the catch, with all its digits"
    AS_YIELD = "in the unit of the catch, to 3 figures"
    AS_NUMBERS = "in the unit of the stock's recruits"
    WHOLE_PERCENT = "whole percent, and at least 2 figures in a sentence"
    TENTHS_OF_PERCENT = "percent to 1 decimal"
    AS_LEVEL = "level in percent, to 1 decimal"
    AS_PROBABILITY = "whole percent"
    AS_TYPED = "as typed, up to 3 or 4 figures"
    IN_UNIT_OF_INDEX = "as typed, in the index's unit"
    IN_UNIT_OF_EFFORT = "as typed, in the effort's unit"
    PER_KG = "per kg, to about 3 figures"
    THREE_FIGURES = "3 figures"
    WHOLE_NUMBER = "whole number"
    TWO_DECIMALS = "2 decimals"
    THREE_DECIMALS = "3 decimals"
    AS_SET = "as it was set"


# Each unit, and how a result in it prints unless its declaration says otherwise.
UNITS = {
    "t": Prints.AS_MASS,
    "kg": Prints.TWO_DECIMALS,
    "thousand": Prints.AS_NUMBERS,
    "per year": Prints.TWO_DECIMALS,
    "per kg": Prints.PER_KG,
    "%": Prints.WHOLE_PERCENT,
    "level": Prints.AS_LEVEL,
    "probability": Prints.AS_PROBABILITY,
    "ratio": Prints.TWO_DECIMALS,
    "index": Prints.AS_TYPED,
    "parameter": Prints.THREE_FIGURES,
    "count": Prints.WHOLE_NUMBER,
    "age": Prints.WHOLE_NUMBER,
    "p": Prints.THREE_DECIMALS,
    "r_hat": Prints.THREE_DECIMALS,
    "beta": Prints.AS_SET,
    "": Prints.TWO_DECIMALS,
}


class ComparedWith(Enum):
    """What a verdict compares a number with. It is printed with enough digits to differ from that."""

    ONE = "1"
    SIGNIFICANCE = "the significance level"
    CRITERIA = "the probabilities that β must reach"
    MOHN_RHO_GUIDELINE = "the guideline for Mohn's ρ"
    CATCH_RULE_LEVELS = "the levels of the type 3 rule"
    JUDGED_SERIES = "the last value of the series that gives the level"
    STOCK = "the stock of the last year"
    STOCK_AND_OUTLOOK = "the stock of the last year and of the ABC's year"
    REFERENCE_POINTS = "the reference points"


# Whatever has one of these units is compared with the same thing.
COMPARED_BY_UNIT = {"ratio": ComparedWith.ONE, "p": ComparedWith.SIGNIFICANCE, "probability": ComparedWith.CRITERIA}


@dataclass(frozen=True, kw_only=True)
class Result:
    """One result or verdict, or all those whose names fill the slots of one pattern."""

    name: str
    kind: Kind
    unit: str = ""
    other_unit: str | None = None  # where an engine without a model states it in another
    values: tuple[str, ...] = ()  # of a verdict
    prints: Prints | None = None  # by default as its unit does
    compared_with: ComparedWith | None = None
    label: Words
    label_varies: bool = False  # with the stock, as `language/naming.py` decides
    meaning: Words
    page: str  # one of `pages.py`
    depends_on: tuple[str, ...]  # keys of stock.toml; a section stands for every key in it

    @property
    def units(self) -> tuple[str, ...]:
        """Every unit that it can be recorded in."""
        if self.other_unit is None:
            return (self.unit,)
        return (self.unit, self.other_unit)


@dataclass(frozen=True, kw_only=True)
class Form:
    """A way to make a name from that of another result, which goes in place of {result}.

    Without a `kind`, it is the same sort of thing as that result, as "low_m.{result}" is. With one, it is something
    new that is worked out from it, as "mohn_rho.{result}" is.
    """

    name: str
    kind: Kind | None = None
    unit: str | None = None  # by default that of the result
    values: tuple[str, ...] = ()
    compared_with: ComparedWith | None = None
    label: Words
    meaning: Words
    page: str | None = None  # by default that of the result
    depends_on: tuple[str, ...] = ()  # besides what the result depends on


@dataclass(frozen=True, kw_only=True)
class Family:
    """Results that come in each of several forms.

    `repeats` names results that are declared elsewhere. `results` are those that exist only in these forms.
    """

    forms: tuple[Form, ...]
    repeats: tuple[str, ...] = ()
    results: tuple[Result, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Topic:
    """One file of declarations, and one section of the manual's list."""

    title: Words
    results: tuple[Result, ...]
    families: tuple[Family, ...] = ()
