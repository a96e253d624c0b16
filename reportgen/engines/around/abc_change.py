"""Splitting the change from one ABC to another into the parts that a biologist names, without a refit.

The two sides are the bases of `stock/abc_basis.py`. The method is in docs/meeting.md. A part's name is its kind, and
for a year class also its year, as in "year_class.2022". `language/abc_parts.py` labels every kind.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from reportgen.numerics.arrays import Floats
from reportgen.numerics.mortality import CatchEquation, caught_fraction
from reportgen.numerics.shapley import shapley_shares
from reportgen.results import HISTORY, Results
from reportgen.stock.abc_basis import at_age

Parts = dict[str, float]
NOTHING = 1e-9  # a part under this share of the ABC comes of the computer's arithmetic alone
OF_SEEN_FISH = ("year_class", "plus_group", "revised_class", "revised_plus_group")


def split_abc_change(old: pd.DataFrame, new: pd.DataFrame) -> Parts:
    """Returns the parts of the new ABC minus the old, in tonnes, which add up to it. Parts of 0 are left out."""
    year = int(new.index[0])
    old_row = old.iloc[0].dropna()
    new_row = new.iloc[0]
    old_abc = float(old_row["catch"])
    new_abc = float(new_row["catch"])

    # `rest` names the part that takes whatever the others leave of the change.
    if _both_have(old_row, new_row, "multiplier", "recent_catch"):
        parts = _of_product(old_row, new_row, "recent_catch", "multiplier")
        rest = "cap"
    elif _both_have(old_row, new_row, "biomass", "beta", "cut", "fmsy"):
        parts = _of_product(old_row, new_row, "biomass", "beta", "cut", "fmsy")
        rest = "cap"
    else:
        parts, rest = _of_projections(old, new_row, year)

    parts[rest] = new_abc - old_abc - sum(parts.values())
    least = NOTHING * max(old_abc, new_abc, 1.0)
    return {name: float(tonnes) for name, tonnes in parts.items() if abs(tonnes) > least}


def record_abc_change(results: Results, old: pd.DataFrame, parts: Parts) -> None:
    """Records the parts, and the sums of the stronger and of the weaker year classes, which sentences quote."""
    results.years["previous_abc"] = int(old.index[0])
    results.add_value(f"{HISTORY}.previous.abc", "t", old["catch"].iloc[0])
    results.add_table(f"{HISTORY}.abc_change", "t", parts, ["change"], list(parts.values()))
    of_classes = [tonnes for name, tonnes in parts.items() if name.partition(".")[0] in OF_SEEN_FISH]
    if of_classes:
        stronger = sum(tonnes for tonnes in of_classes if tonnes > 0)
        weaker = sum(tonnes for tonnes in of_classes if tonnes < 0)
        name = f"{HISTORY}.abc_change.year_classes"
        results.add_table(name, "t", ["stronger", "weaker"], ["change"], [stronger, weaker])


def _has(row: pd.Series, *names: str) -> bool:
    """Says whether a row of a basis has a value in each of these columns."""
    return all(pd.notna(row.get(name)) for name in names)


def _both_have(old: pd.Series, new: pd.Series, *names: str) -> bool:
    return _has(old, *names) and _has(new, *names)


def _product(**factors: float) -> float:
    return float(np.prod(list(factors.values())))


def _of_product(old: pd.Series, new: pd.Series, *names: str) -> Parts:
    """Splits a catch that is the product of these factors."""
    old_factors = {name: old[name] for name in names}
    new_factors = {name: new[name] for name in names}
    shares = shapley_shares(_product, old_factors, new_factors)
    return {name: float(share) for name, share in shares.items()}


def _of_projections(old: pd.DataFrame, new: pd.Series, year: int) -> tuple[Parts, str]:
    """Returns the parts that the two sides can tell, and the name of what is left, by the finest way that serves."""
    if year < old.index[0]:
        # The old side is the later assessment, so it has no forecast of this year.
        return {}, "unseparated"
    if year not in old.index:
        return _of_last_estimates(old.iloc[0], new, year), "unseparated"

    forecast = old.loc[year]
    assert isinstance(forecast, pd.Series)
    parts = {"expected": float(forecast["catch"] - old["catch"].iloc[0])}
    if forecast.get("is_set") == 1 or new.get("is_set") == 1:
        # Neither the stock nor the rule has a say in a catch that is fixed.
        return parts, "set_catch"
    if _both_have(forecast, new, "beta", "cut"):
        by_age = _of_catch_equation(forecast, new, year)
        if by_age is not None:
            return parts | by_age, "remainder"
        if _both_have(forecast, new, "ssb"):
            return parts | _of_stock_size(forecast, new), "catch_per_stock"
    return parts | _of_last_estimates(forecast, new, year), "unseparated"


def _catch_at_age(
    equation: CatchEquation,
    *,
    numbers: Floats,
    beta: float,
    cut: float,
    reference_f: float,
    selectivity: Floats,
    weight: Floats,
    natural_mortality: Floats,
) -> Floats:
    """Returns the catch in weight at each age, where F = β·cut·reference F·selectivity."""
    f = beta * cut * reference_f * selectivity
    return numbers * weight * caught_fraction(f, natural_mortality, equation)


def _factors(row: pd.Series, ages: list[str], other: pd.Series) -> dict[str, Any] | None:
    """Returns one side's arguments of the catch equation, or None if it lacks any on these ages.

    `other` is the other side's row, which lends its M to a side that has none.
    """
    numbers = at_age(row, "numbers")
    f = at_age(row, "f")
    weight = at_age(row, "weight")
    m = at_age(row, "m")
    if m.empty:
        m = at_age(other, "m")  # a report need not print it
    has_every_age = all(list(by_age.index) == ages for by_age in (numbers, f, weight, m))
    if not ages or not has_every_age or f.mean() <= 0:
        return None
    return {
        "numbers": numbers.to_numpy(),
        "beta": row["beta"],
        "cut": row["cut"],
        "reference_f": f.mean(),
        "selectivity": f.to_numpy() / f.mean(),
        "weight": weight.to_numpy(),
        "natural_mortality": m.to_numpy(),
    }


def _catch_formula(row: pd.Series) -> Callable[..., Floats]:
    """Returns the catch equation of that side."""
    if pd.isna(row.get("catch_time")):
        return partial(_catch_at_age, "baranov")
    return partial(_catch_at_age, float(row["catch_time"]))


def _of_catch_equation(forecast: pd.Series, new: pd.Series, year: int) -> Parts | None:
    """Splits the change from the old forecast of the year's catch. It is None without the same ages on both sides."""
    ages = list(at_age(new, "numbers").index)
    old_factors = _factors(forecast, ages, new)
    new_factors = _factors(new, ages, forecast)
    if old_factors is None or new_factors is None:
        return None
    shares = shapley_shares(_catch_formula(new), old_factors, new_factors)

    # An age's catch depends on no other age's numbers, so their share at that age is the year class's own.
    of_numbers = shares.pop("numbers")
    # Each year after the data adds one age, from the youngest up, whose fish no one has seen yet.
    years_without_data = year - int(new["last"])
    parts = {}
    for position in reversed(range(years_without_data, len(ages))):
        kind = "plus_group" if ages[position].endswith("+") else "year_class"
        parts[f"{kind}.{year - _age(ages[position])}"] = float(of_numbers[position])
    parts["recruits"] = float(of_numbers[:years_without_data].sum())
    return parts | {name: float(share.sum()) for name, share in shares.items()}


def _age(label: str) -> int:
    return int(label.rstrip("+"))


def _of_stock_size(forecast: pd.Series, new: pd.Series) -> Parts:
    """Splits catch = spawning biomass·β·cut·(catch per unit of those), and leaves the last factor's share out."""
    names = ("ssb", "beta", "cut")
    old_factors = {name: float(forecast[name]) for name in names}
    new_factors = {name: float(new[name]) for name in names}
    catches_per_unit = []
    for row, factors in ((forecast, old_factors), (new, new_factors)):
        if _product(**factors) > 0:
            catches_per_unit.append(row["catch"] / _product(**factors))
    if not catches_per_unit:
        return {}
    # A side that allows no fishing says nothing of the catch per unit, and takes the other's.
    old_factors["per_unit"] = catches_per_unit[0]
    new_factors["per_unit"] = catches_per_unit[-1]
    shares = shapley_shares(_product, old_factors, new_factors)
    return {name: float(shares[name]) for name in names}


def _of_last_estimates(old: pd.Series, new: pd.Series, year: int) -> Parts:
    """Returns what the revision of each year class adds to the new catch, where the old side has no forecast.

    A year class's survivors of the old side's last year are set against the new estimate of the same. Carried forward
    at the new F, they would have given a catch that is smaller or larger in that proportion.
    """
    if "last" not in old or not _has(new, "beta", "cut"):
        return {}
    years_between = year - int(old["last"])
    ages = list(at_age(new, "numbers").index)
    factors = _factors(new, ages, new)
    survivors = f"survivors of {int(old['last'])}"
    old_survivors = at_age(old, survivors)
    new_survivors = at_age(new, survivors)
    if factors is None or list(old_survivors.index) != ages or list(new_survivors.index) != ages:
        return {}
    catch = _catch_formula(new)(**factors)
    parts = {}
    for position in reversed(range(years_between, len(ages))):
        position_then = position - years_between
        if ages[position].endswith("+"):
            # The plus group gathers the fish that were of that age, and all that were older.
            kind = "revised_plus_group"
            ages_then = slice(position_then, None)
        else:
            kind = "revised_class"
            ages_then = slice(position_then, position_then + 1)
        now_estimated = new_survivors.iloc[ages_then].sum()
        if now_estimated > 0:
            old_share = old_survivors.iloc[ages_then].sum() / now_estimated
            parts[f"{kind}.{year - _age(ages[position])}"] = float(catch[position] * (1 - old_share))
    return parts
