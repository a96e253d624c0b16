"""The rules that turn unrounded numbers into the words of a report."""

import math

import numpy as np

from reportgen.numerics.arrays import Floats

VOCABULARIES = (
    ("above", "below", "equal"),
    ("increasing", "stable", "decreasing"),
    ("pass", "fail", "untested"),
    ("high", "medium", "low"),
)


def compare(value: float, reference: float) -> str:
    if math.isclose(value, reference, rel_tol=1e-9):
        return "equal"
    return "above" if value > reference else "below"


def yearly_change(values: Floats) -> float:
    """Slope of the logs, in percent a year. NaN marks a missing year."""
    years = np.flatnonzero(values > 0)
    return float(100 * np.polyfit(years, np.log(values[years]), 1)[0]) if len(years) > 1 else math.nan


def trend(percent_a_year: float, stable_within: float) -> str:
    if abs(percent_a_year) <= stable_within:
        return "stable"
    return "increasing" if percent_a_year > 0 else "decreasing"


def level(value: float, lower: float, upper: float) -> str:
    """A value on a boundary has the higher level."""
    return "low" if compare(value, lower) == "below" else "medium" if compare(value, upper) == "below" else "high"


def outcome(p_value: float, significance: float) -> str:
    if math.isnan(p_value):
        return "untested"
    return "pass" if p_value >= significance else "fail"
