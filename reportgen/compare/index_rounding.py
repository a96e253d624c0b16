"""How far the type 2 rule's results may be off, for being worked out from an index with few digits.

A report works from more digits than it prints, so a stock made from its table cannot repeat its catch exactly.
"""

from typing import Any

import numpy as np
import pandas as pd

from reportgen.advice.index.index_rule import IndexRule, Yardstick, average_annual_variation, capped
from reportgen.compare.causes import current_settings
from reportgen.results import Results

MOST_DECIMALS = 6  # an index with more has not been rounded for print


def rounding_with_index(results: Results) -> Results:
    """Return `results.rounding()`, with what the rounding of the last index may do to the level and the advice."""
    rounding = results.rounding()
    settings = current_settings(results.provenance)
    model = settings.get("model", {})
    indices = settings.get("data", {}).get("index")
    if model.get("kind") != "index" or not indices or "multiplier" not in results.values:
        return rounding
    index = results.series[f"index.{indices[0]['id']}"].dropna()
    half = _half_of_last_digit(index)
    as_typed = _outcome(index, model, results)
    lower = _outcome(_with_last_shifted(index, -half), model, results)
    higher = _outcome(_with_last_shifted(index, half), model, results)
    for name, value in as_typed.items():
        reach = max(abs(lower[name] - value), abs(higher[name] - value))
        if name == "index_level":
            rounding.add_series(name, "level", [index.index[-1]], [reach])
        elif name in results.values:
            rounding.add_value(name, results.units[name], reach)
    return rounding


def _half_of_last_digit(index: pd.Series) -> float:
    """Return 0.005 for an index with two decimals, and so on. It is 0 for one that is not rounded."""
    for decimals in range(MOST_DECIMALS + 1):
        if np.allclose(index.round(decimals), index, rtol=1e-12, atol=0):
            return 10.0**-decimals / 2
    return 0.0


def _with_last_shifted(index: pd.Series, shift: float) -> pd.Series:
    shifted = index.copy()
    shifted.iloc[-1] += shift
    return shifted


def _outcome(index: pd.Series, model: dict[str, Any], results: Results) -> dict[str, float]:
    """Return the level, the AAV, and each rule's multiplier and catch for an index, by the names of the results."""
    every_year = index.reindex(range(index.index[0], index.index[-1] + 1))
    smoothed = every_year.rolling(model.get("smooth_years", 1)).mean()
    reference = smoothed.dropna()
    if model.get("reference_years"):
        first, last = model["reference_years"]
        reference = reference.loc[first:last]
    latest = smoothed.tail(model.get("level_years", 1)).mean()
    yardstick = Yardstick(reference.to_numpy(), model.get("level", "normal"))
    level = float(yardstick.level(np.array([latest]))[0])
    aav = average_annual_variation(smoothed.to_numpy())
    outcome = {"index_level": 100 * level, "aav": aav}

    target = model["target"]
    limit = target * model["limit_share"]
    ban = target * model["ban_share"]
    for prefix, rule in (("", model), ("second_rule.", model.get("second_rule"))):
        if not rule:
            continue
        multiplier = IndexRule(target, limit, ban, rule["deltas"], model["beta"]).multiplier(level, aav)
        catch = multiplier * results.values["recent.catch"]
        if rule.get("cap_percent"):
            catch = capped(catch, results.latest("catch"), rule["cap_percent"])
        outcome[f"{prefix}multiplier"] = multiplier
        outcome[f"{prefix}abc"] = catch
    return outcome
