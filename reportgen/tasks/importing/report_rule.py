"""The indices and the rule of a type 2 report, as settings. Each setting is read from the report or marked CHECK."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from reportgen.advice.index.index_rule import IndexRule, Yardstick, average_annual_variation, capped
from reportgen.runtime.messages import Message
from reportgen.stock.cells import normalise
from reportgen.stock.printed.index_rule import Printed, StatedAdvice, StatedRule
from reportgen.stock.printed.indices import PrintedIndex
from reportgen.stock.printed.ledger import Entry, Fate
from reportgen.stock.printed.readings import read_columns
from reportgen.stock.printed.report import Report
from reportgen.stock.printed.values import says
from reportgen.stock.schema.index import RuleSettings, SecondRule
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.english import english_index, identifier
from reportgen.tasks.importing.report_series import index_name, printed_indices, remark_on_marks, the_rules_index

NOT_READ = Message("CHECK: This is the usual value, and was not read.")
SAME_LEVEL = 2.0  # percentage points, which the rounding of a printed index may move its level by
USUAL = RuleSettings()
_ANY_INDEX = re.compile("(?:資源量)?(?:指数|指標値)(?:の?相対値)?")


def add_rule_indices(draft: Draft, report: Report, advice: StatedAdvice) -> PrintedIndex | None:
    """Set every printed index. The one that the rule judges comes first, and is returned."""
    printed = [replace(index, name=_own_name(index, report)) for index in printed_indices(report).values()]
    if not printed:
        return None
    called_so = the_rules_index(printed)
    at_the_level = [index for index in printed if _has_level(index, advice)]
    candidates = called_so or at_the_level or printed
    judged = max(candidates, key=lambda index: len(index.values))
    is_sure = bool(called_so) or len(at_the_level) == 1
    by_id: dict[str, PrintedIndex] = {}
    for index in [judged, *(other for other in printed if other is not judged)]:
        by_id[identifier(english_index(index.name), [*by_id])] = index
    file = draft.table("indices", pd.DataFrame({name: index.values for name, index in by_id.items()}).sort_index())
    for name, index in by_id.items():
        if index is not judged:
            comment = Message("It is shown beside the first.")
        elif is_sure:
            comment = Message("The rule judges the first index.")
        else:
            comment = Message("CHECK: The rule judges the first index. Put the one that the report judges first.")
        draft.set(f"data.index#{name}", comment, id=name)
        draft.set(f"data.index#{name}", file=file, column=name)
        draft.set(f"data.index#{name}", "CHECK", name=index_name(index))
        report.ledger.mark(index.table, Entry(Fate.READ, f"index.{name}"), [index.column])
        remark_on_marks(draft, name, index)
    draft.has.append(Message("Its indices are {by_id}.", by_id=", ".join(by_id)))
    return judged


def _own_name(index: PrintedIndex, report: Report) -> str:
    """Return an index's name without a heading that stands over all indices. A bare 宮崎県 may be that of a CPUE."""
    first, _, rest = index.name.partition(" ")
    name = rest if rest and _ANY_INDEX.fullmatch(normalise(first)) else index.name
    is_a_place = name.endswith(("県", "府", "北海道", "東京都"))
    if is_a_place and says(report.pages, rf"{re.escape(normalise(name))}[^。、県]{{0,15}}cpue"):
        return f"{name} CPUE"
    return name


def _has_level(index: PrintedIndex, advice: StatedAdvice) -> bool:
    """Say whether the last value of an index is at the level that the report states."""
    if not advice.level or index.values.nunique() < 2:
        return False
    return abs(100 * _last_level(index.values, advice.reference_years) - advice.level.value) < SAME_LEVEL


def _last_level(index: pd.Series, reference_years: tuple[float, ...] | None) -> float:
    reference = index
    if reference_years:
        reference = index[(index.index >= reference_years[0]) & (index.index <= reference_years[1])]
    if reference.nunique() < 2:
        return np.nan
    return float(Yardstick(reference.to_numpy()).level(index.to_numpy())[-1])


def add_rule(draft: Draft, report: Report, advice: StatedAdvice, index: PrintedIndex) -> None:
    """Set the type 2 rule that the report applies to that index."""
    _set(draft, "status", advice.status)
    _set_levels(draft, advice)
    _set(draft, "deltas", advice.first.deltas)
    _set(draft, "beta", advice.beta.value if advice.beta else None)
    _set(draft, "catch_years", advice.catch_years)
    _set_reference_years(draft, advice, index)
    if advice.first.cap_percent:
        draft.set("model", cap_percent=advice.first.cap_percent)
    if advice.second:
        _set_second_rule(draft, advice.second)
    if advice.past_from:
        draft.set("model", past_from=advice.past_from)
    _mark_as_read(report, advice)
    _hold_against_the_print(draft, report, advice, index)


def _set(draft: Draft, key: str, stated: Any) -> None:
    """Set what the report states, or else the usual value with a CHECK."""
    if stated is None:
        draft.set("model", NOT_READ, **{key: getattr(USUAL, key)})
    else:
        draft.set("model", **{key: stated})


def _set_levels(draft: Draft, advice: StatedAdvice) -> None:
    """Reports give each level in percent, and stock.toml gives the lower two as shares of the target."""
    target = advice.target.value if advice.target and 0 < advice.target.value < 100 else None
    _set(draft, "target", target / 100 if target else None)
    for key, level in (("limit_share", advice.limit), ("ban_share", advice.ban)):
        share = None
        if target and level and level.value <= target:
            share = round(level.value / target, 6)
            is_usual = abs(getattr(USUAL, key) * target - level.value) <= level.half  # as 64% is 0.7 of 91%
            if is_usual:
                share = getattr(USUAL, key)
        _set(draft, key, share)


def _set_reference_years(draft: Draft, advice: StatedAdvice, index: PrintedIndex) -> None:
    """The level is judged by all years unless the report names others."""
    all_years = (index.values.index[0], index.values.index[-1])
    if advice.reference_years and advice.reference_years != all_years:
        comment = Message("CHECK: These years stay fixed. Move the last one if it is to follow the data.")
        draft.set("model", comment, reference_years=[int(year) for year in advice.reference_years])
    elif advice.reference_years or _has_level(index, advice):
        draft.set("model", Message("The level is judged by all years of the index."), level="normal")
    else:
        _set(draft, "level", None)


def _set_second_rule(draft: Draft, rule: StatedRule) -> None:
    usual = SecondRule()
    for key, stated in (("deltas", rule.deltas), ("cap_percent", rule.cap_percent)):
        draft.set("model.second_rule", "" if stated else NOT_READ, **{key: stated or getattr(usual, key)})


def _mark_as_read(report: Report, advice: StatedAdvice) -> None:
    """Enter in the ledger the cells of the rule's tables that hold a setting, or a result that history/ keeps."""
    percents = {"target": advice.target, "limit": advice.limit, "index_level": advice.level}
    others = {"multiplier": advice.first.multiplier, "abc": advice.first.catch}
    if advice.second:
        others |= {"second_rule.multiplier": advice.second.multiplier, "second_rule.abc": advice.second.catch}
    for table in report.ledger.printed_tables:
        if not re.search("管理基準値|算定漁獲量|abc", table.title):
            continue
        for value in report.ledger.cells(table):
            if not value.cell.is_number or value.entry.fate == Fate.READ:
                continue
            for name, printed in (percents if value.cell.is_percent else others).items():
                if printed and printed.value == float(value.cell.digits() or "nan"):
                    report.ledger.mark_cell(value.page, value.cell, Entry(Fate.READ, name))


def _hold_against_the_print(draft: Draft, report: Report, advice: StatedAdvice, index: PrintedIndex) -> None:
    """Say what catch the rule gives within the rounding of the last index, and doubt the rule if the print is outside.

    The report worked from an index with more digits than it prints, so its catch cannot be repeated to the tonne.
    """
    printed = advice.first.catch
    if not printed:
        draft.notes.append(Message("The catch that the report advises was not found, so the rule is not checked."))
        return
    half = float(read_columns(index.table, "index", {"value": index.column}, 1.0).half["value"].iloc[-1])
    catches = []
    for shift in (-half, 0.0, half):
        shifted = index.values.copy()
        shifted.iloc[-1] += shift
        catches.append(_advised_catch(draft, shifted, report.found["catch"].values["value"].dropna()))
    if not np.isfinite(catches).all():  # the trial run says why the rule cannot be applied
        return
    lowest, highest = min(catches), max(catches)
    if _is_between(printed, lowest, highest):
        draft.has.append(
            Message(
                "The rule gives {own:,.0f} t, and the report {printed:,.0f} t. They agree, since the last index is "
                "printed as {last:g}, whose rounding allows {lowest:,.0f} to {highest:,.0f} t.",
                own=catches[1],
                printed=printed.value,
                last=index.values.iloc[-1],
                lowest=lowest,
                highest=highest,
            )
        )
        return
    doubt = Message("CHECK: With these settings, the rule does not give the printed catch.")
    draft.set("model", doubt, deltas=draft.get("model", "deltas"))
    draft.failed.append(
        Message(
            "The rule gives {own:,.0f} t, and the report {printed:,.0f} t. Check the first index and [model].",
            own=catches[1],
            printed=printed.value,
        )
    )


def _is_between(printed: Printed, lowest: float, highest: float) -> bool:
    return lowest - printed.half <= printed.value <= highest + printed.half


def _advised_catch(draft: Draft, index: pd.Series, catch: pd.Series) -> float:
    """Return the catch that the draft's rule gives for an index."""
    settings = {key: value for key, (value, _) in draft.sections["model"].items()}
    target = settings["target"]
    rule = IndexRule(
        target, target * settings["limit_share"], target * settings["ban_share"], settings["deltas"], settings["beta"]
    )
    level = _last_level(index, settings.get("reference_years"))
    every_year = index.reindex(range(index.index[0], index.index[-1] + 1))
    multiplier = rule.multiplier(level, average_annual_variation(every_year.to_numpy()))
    advised = multiplier * float(catch.tail(settings["catch_years"]).mean())
    if "cap_percent" in settings:
        return capped(advised, catch.iloc[-1], settings["cap_percent"])
    return advised
