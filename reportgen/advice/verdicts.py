"""The rules that turn unrounded numbers into the words of a report."""

import math

import numpy as np

from reportgen.errors import FitError
from reportgen.numerics.arrays import Floats
from reportgen.runtime.messages import Message

VOCABULARIES = (
    ("above", "below", "equal"),
    ("increasing", "stable", "decreasing"),
    ("pass", "fail", "untested"),
    ("high", "medium", "low"),
)


def _require_known(*numbers: float) -> None:
    """Every comparison with NaN is false, which would pass for a verdict such as "below"."""
    if any(math.isnan(number) for number in numbers):
        raise FitError(
            Message("A verdict needs a value that is missing. Check the last years of the data for gaps and zeros.")
        )


def compare(value: float, reference: float) -> str:
    _require_known(value, reference)
    if math.isclose(value, reference, rel_tol=1e-9):
        return "equal"
    return "above" if value > reference else "below"


def yearly_change(values: Floats) -> float:
    """The slope of the logs, in percent a year. NaN marks a missing year, and is the answer with fewer than two values.

    Zero has no logarithm, and must not be skipped. With one, this is the values' own slope over their mean.
    """
    years = np.flatnonzero(np.isfinite(values))
    seen = values[years]
    if len(years) < 2:
        return math.nan
    if (seen > 0).all():
        return float(100 * np.polyfit(years, np.log(seen), 1)[0])
    if not seen.any():
        return 0.0
    return float(100 * np.polyfit(years, seen, 1)[0] / seen.mean())


def trend(percent_a_year: float, stable_within: float) -> str:
    _require_known(percent_a_year)
    if abs(percent_a_year) <= stable_within:
        return "stable"
    return "increasing" if percent_a_year > 0 else "decreasing"


def level(value: float, lower: float, upper: float) -> str:
    """A value on a boundary has the higher level."""
    return "low" if compare(value, lower) == "below" else "medium" if compare(value, upper) == "below" else "high"


def certainty(lower: float, upper: float) -> str:
    """Whether the interval of a ratio lies wholly on one side of 1."""
    _require_known(lower, upper)
    return "fail" if lower <= 1 <= upper else "pass"


def outcome(p_value: float, significance: float) -> str:
    if math.isnan(p_value):
        return "untested"
    return "pass" if p_value >= significance else "fail"
