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
    """Says whether the value is "above" or "below" the reference, or "equal" to it but for rounding errors."""
    _require_known(value, reference)
    if math.isclose(value, reference, rel_tol=1e-9):
        return "equal"
    return "above" if value > reference else "below"


def yearly_change(values: Floats) -> float:
    """Returns the slope of the logs, in percent a year. NaN marks a gap, and is the answer with fewer than two values.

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
    """Says whether a series that changes at that rate is "increasing", "stable" or "decreasing"."""
    _require_known(percent_a_year)
    if abs(percent_a_year) <= stable_within:
        return "stable"
    return "increasing" if percent_a_year > 0 else "decreasing"


def level(value: float, lower: float, upper: float) -> str:
    """Says whether the value is "low", "medium" or "high". A value on a boundary has the higher level."""
    if compare(value, lower) == "below":
        return "low"
    if compare(value, upper) == "below":
        return "medium"
    return "high"


def certainty(lower: float, upper: float) -> str:
    """Says "pass" where the interval of a ratio lies wholly on one side of 1, and "fail" where it includes 1."""
    _require_known(lower, upper)
    return "fail" if lower <= 1 <= upper else "pass"


def outcome(p_value: float, significance: float) -> str:
    """Says "fail" where a test rejects its hypothesis, "pass" where it does not, and "untested" without a p-value."""
    if math.isnan(p_value):
        return "untested"
    return "pass" if p_value >= significance else "fail"
