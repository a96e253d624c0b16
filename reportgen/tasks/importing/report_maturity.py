"""The maturity of a stock that is imported from a report: as it is printed, or as its spawning biomass shows it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from reportgen.numerics.arrays import Floats, half_last_digit
from reportgen.runtime.messages import Message, joined
from reportgen.stock.printed.readings import Reading
from reportgen.stock.printed.report import Report
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.maturity_fit import Evidence, Period, Printed, find_periods

SLACK = 0.0005  # relative; a workbook has all its digits, but was not summed from exactly these
LATER_SPAWNING = (0.5, 1.0)  # the shares of the year after which reports may count their spawners


def add_maturity(
    draft: Draft, report: Report, whole: dict[str, pd.DataFrame], stated: Floats | None, m: Floats
) -> None:
    """Set the maturity. `whole` has the tables that cover every year, and `stated` a maturity printed by age alone."""
    catch = whole["catch_at_age"]
    if "maturity_at_age" in whole:
        _set(draft, catch, _as_shares(whole["maturity_at_age"].to_numpy()), "")
        return
    if stated is not None:
        stated = _as_shares(stated)
    evidence = _evidence(draft, report, whole)
    periods = _periods(draft, evidence, whole, stated, m) if evidence else []
    if periods:
        _set_periods(draft, catch, periods, stated)
        return
    if stated is not None:
        _set(draft, catch, stated, Message("CHECK: This is printed for one period, and used for all years."))
    elif evidence:
        closest = evidence.least_squares(list(range(len(catch)))).round(3)
        comment = Message("CHECK: No maturity gives the printed spawning biomass. This one comes closest.")
        _set(draft, catch, closest, comment)
    else:
        _set(draft, catch, np.minimum(1, np.arange(catch.shape[1]) / 2), Message("CHECK: This only stands in for it."))
    draft.notes.append(Message("Maturity by year is not printed: check data/maturity_at_age.csv."))


def _as_shares(maturity: Floats) -> Floats:
    return maturity / 100 if np.nanmax(maturity) > 1 else maturity


def _set(draft: Draft, catch: pd.DataFrame, maturity: Floats, comment: str) -> None:
    table = pd.DataFrame(np.broadcast_to(maturity, catch.shape), catch.index, catch.columns)
    draft.set("data", comment, maturity_at_age=draft.table("maturity_at_age", table.where(catch.notna())))


def _periods(
    draft: Draft, evidence: Evidence, whole: dict[str, pd.DataFrame], stated: Floats | None, m: Floats
) -> list[Period]:
    """Find the periods of maturity. Spawning later in the year is set instead, where it makes do with just one."""
    every_year = list(range(len(evidence.ssb.values)))
    if "f_at_age" in whole and not evidence.can_share_a_maturity(every_year):
        deaths = whole["f_at_age"].to_numpy() + m
        for time in LATER_SPAWNING:
            later = replace(evidence, biomass=evidence.biomass.times(np.exp(-time * deaths)))
            if later.can_share_a_maturity(every_year):
                draft.set("model", Message("CHECK: The printed spawning biomass follows this."), spawning_time=time)
                return find_periods(later, stated)
    return find_periods(evidence, stated)


def _set_periods(draft: Draft, catch: pd.DataFrame, periods: list[Period], stated: Floats | None) -> None:
    """Write the maturity of each period, and tell the user what it is and what the print leaves open."""
    by_year = np.array([period.maturity for period in periods for _ in period.rows])
    if all(period.maturity is stated for period in periods):
        _set(draft, catch, by_year, Message("This is printed for one period, and gives the spawning biomass of all."))
        return
    _set(draft, catch, by_year, Message("CHECK: This is worked out from the printed spawning biomass."))
    told, open_ages = [], []
    for period in periods:
        years = f"{catch.index[period.rows[0]]}-{catch.index[period.rows[-1]]}"
        values = ", ".join(f"{value:g}" for value in period.maturity)
        told.append(f"{years}: {values}")
        if period.undetermined:
            ages = ", ".join(str(catch.columns[age]) for age in period.undetermined)
            open_ages.append(Message("age {ages} in {years}", ages=ages, years=years))
    draft.notes.append(
        Message("Maturity is worked out from the spawning biomass ({periods}).", periods="; ".join(told))
    )
    if open_ages:
        doubt = Message(
            "The print does not determine the maturity of {ages}. Check data/maturity_at_age.csv.",
            ages=joined("; ", open_ages),
        )
        draft.notes.append(doubt)
        draft.remarks.append(Message("CHECK: {doubt}", doubt=doubt))


def _evidence(draft: Draft, report: Report, whole: dict[str, pd.DataFrame]) -> Evidence | None:
    """Return what the report prints that bears on maturity, or None if that is too little."""
    catch = whole["catch_at_age"]
    biomass = _biomass(draft, report, whole)
    ssb = _spawning_biomass(report, catch)
    by_year = Printed(ssb.values[:, 0], ssb.least[:, 0], ssb.most[:, 0])
    by_age = _printed(report.found.get("ssb_at_age"), catch.index, list(catch.columns))
    if biomass is None or not ((by_year.values > 0).any() or (by_age.values > 0).any()):
        return None
    return Evidence(biomass, by_year, by_age)


def _printed(reading: Reading | None, years: pd.Index, columns: list[int] | list[str]) -> Printed:
    """Return a reading in those years and columns, with the ends of its rounding. It is NaN where there is none."""
    if reading is None:
        nothing = np.full((len(years), len(columns)), np.nan)
        return Printed(nothing, nothing, nothing)
    values = reading.values.reindex(index=years, columns=columns).to_numpy()
    half = reading.half.reindex(index=years, columns=columns).to_numpy() + SLACK * values
    return Printed(values, (values - half).clip(0), values + half)


def _biomass(draft: Draft, report: Report, whole: dict[str, pd.DataFrame]) -> Printed | None:
    """Return the biomass at age: as it is printed, as numbers times weight, or the narrower that both allow."""
    catch = whole["catch_at_age"]
    tables = {name: _printed(report.found[name], catch.index, list(catch.columns)) for name in whole}
    printed = tables.get("biomass_at_age")
    numbers = tables.get("numbers_at_age")
    weight = tables.get("weight_at_age")
    by_age_alone = draft.get("data", "weight_at_age")
    if printed is None and weight is None and isinstance(by_age_alone, list):
        values = np.array(by_age_alone)
        weight = Printed(values, values - half_last_digit(values), values + half_last_digit(values))
    if numbers is None or weight is None:
        return printed
    product = Printed(numbers.values * weight.values, numbers.least * weight.least, numbers.most * weight.most)
    if printed is None:
        return product
    return _narrowed(printed, product)


def _spawning_biomass(report: Report, catch: pd.DataFrame) -> Printed:
    """Return the spawning biomass. Where it is small, the recruits per spawner tell more digits than it has itself."""
    ssb, recruits, per_spawner = (
        _printed(report.found.get(name), catch.index, ["value"])
        for name in ("ssb", "recruitment", "recruits_per_spawner")
    )
    if catch.columns[0] != 0:  # reports differ in the year that they give to older recruits
        return ssb
    with np.errstate(divide="ignore", invalid="ignore"):
        values = recruits.values / per_spawner.values
        implied = Printed(values, recruits.least / per_spawner.most, recruits.most / per_spawner.least)
    # A ratio that is at odds may be another quantity, such as that of the wild recruits alone.
    is_at_odds = (implied.least > ssb.most) | (implied.most < ssb.least)
    return ssb if is_at_odds.any() else _narrowed(ssb, implied)


def _narrowed(printed: Printed, implied: Printed) -> Printed:
    """Return what both allow. Where they disagree, or nothing is implied, the printed number stands."""
    least = np.maximum(printed.least, implied.least)
    most = np.minimum(printed.most, implied.most)
    agree = least <= most
    least = np.where(agree, least, printed.least)
    most = np.where(agree, most, printed.most)
    return Printed((least + most) / 2, least, most)
