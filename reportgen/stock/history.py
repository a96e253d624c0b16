"""Past assessments, from history/<year>.json, other results or one typed table, as tables by assessment."""

import contextlib
import hashlib
from pathlib import Path

import pandas as pd

from reportgen.errors import Problem, UserError, mistake
from reportgen.results import FORECAST, HISTORY, Results
from reportgen.runtime.messages import Message
from reportgen.stock.abc_basis import abc_basis
from reportgen.stock.files import inside, listed
from reportgen.stock.printed.assessments import read_assessments
from reportgen.stock.printed.typed import reading_warnings
from reportgen.stock.stored import read_results
from reportgen.stock.tables import Input

SERIES = ("ssb", "biomass", "recruitment", "catch", "f_over_fmsy", "index_level")
VALUES = ("target", "limit", "msy", "abc")
VERDICTS = ("biomass_vs_target", "biomass_vs_limit", "f_vs_fmsy", "f_vs_ftarget", "level", "trend")
WORDS = (
    "above",
    "below",
    "equal",
    "increasing",
    "stable",
    "decreasing",
    "high",
    "medium",
    "low",
)  # a table holds their positions
PRINTED = "is_printed"  # a column beside the verdicts of a record that was read from a report, and may lack some
TYPED = "assessments.*"
SAME_WITHIN = 0.01  # what the rounding of a typed number may account for


def read_history(folder: Path, year: int) -> dict[str, Input]:
    past: dict[int, Results] = {}
    for path in listed(folder / HISTORY, "[12][0-9][0-9][0-9].*"):
        assessed, path = int(path.name[:4]), inside(folder, f"{HISTORY}/{path.name}")
        if assessed in past:
            raise mistake(
                Message("Two files hold the assessment of {assessed}.", assessed=assessed), Message("Keep one."), path
            )
        if assessed < year:
            past[assessed] = read_results(path)
            if past[assessed].what_if:
                message = Message("These results are of a what-if, and not of an assessment.")
                raise mistake(message, Message("Replace them with results that were made without --set."), path)
    warnings = [warning for results in past.values() for warning in reading_warnings(results)]
    for path in listed(folder / HISTORY, TYPED):
        for assessed, typed in read_assessments(inside(folder, f"{HISTORY}/{path.name}")).items():
            if assessed < year:
                quoted = past.setdefault(assessed, typed)
                warnings += reading_warnings(typed)
                if _disagree(quoted, typed):
                    message = Message(
                        "Another file holds other values for the assessment of {assessed}, and those are quoted.",
                        assessed=assessed,
                    )
                    warnings.append(Problem(message, Message("Keep only what was published."), path))
    past = dict(sorted(past.items()))
    frames = by_assessment(past) | forecasts(past, year) | _latest_verdicts(past) | _printed_abc(folder, year)
    frames |= _latest_abc_basis(past)
    inputs = {}
    for name, frame in frames.items():
        sha256 = hashlib.sha256(frame.to_csv().encode()).hexdigest()
        inputs[f"{HISTORY}.{name}"] = Input(HISTORY, sha256, "", frame, warnings=tuple(warnings))
    return inputs


def record_of(folder: Path, year: int) -> Path | None:
    """The file in a stock's history that already holds the assessment of that year, whether imported or typed."""
    for path in listed(folder / HISTORY, f"{year}.*"):
        return path
    for path in listed(folder / HISTORY, TYPED):
        if year in read_assessments(inside(folder, f"{HISTORY}/{path.name}")):
            return path
    return None


def _disagree(quoted: Results, typed: Results) -> bool:
    """Whether two records of one assessment differ, by more than rounding, in any year that both have."""
    for name in typed.series.keys() & quoted.series.keys():
        difference = (typed.series[name] - quoted.series[name]).abs()
        allowed = SAME_WITHIN * quoted.series[name].reindex(difference.index).abs()
        if (difference > allowed).any():
            return True
    return False


def _printed_abc(folder: Path, year: int) -> dict[str, pd.DataFrame]:
    """Of the report that this year's stock was imported from."""
    with contextlib.suppress(UserError):  # nothing else depends on that file
        printed = read_results(inside(folder, f"{HISTORY}/{year}.json"))
        if printed.is_printed and "abc" in printed.values:
            return {"printed": pd.DataFrame({"abc": printed.values["abc"]}, [year])}
    return {}


def _latest_verdicts(past: dict[int, Results]) -> dict[str, pd.DataFrame]:
    verdicts = past[max(past)].verdicts if past else {}
    coded = {name: float(WORDS.index(verdicts[name])) for name in VERDICTS if verdicts.get(name) in WORDS}
    if coded and past[max(past)].is_printed:
        coded[PRINTED] = 1.0
    return {"verdicts": pd.DataFrame(coded, [max(past)])} if coded else {}


def _latest_abc_basis(past: dict[int, Results]) -> dict[str, pd.DataFrame]:
    """What the previous assessment's ABC rested on, by which the change from it is explained."""
    if not past:
        return {}
    previous = past[max(past)]
    basis = abc_basis(previous, previous.provenance.get("settings", {}))
    return {} if basis.empty else {"abc_basis": basis}


def forecasts(assessments: dict[int, Results], until: int) -> dict[str, pd.DataFrame]:
    """As `by_assessment`, of what each expected under its rule."""
    found = {}
    for name in SERIES:
        rows = {
            year: own.series[FORECAST + name].loc[:until].dropna()
            for year, own in assessments.items()
            if FORECAST + name in own
        }
        if rows := {year: row for year, row in rows.items() if len(row)}:
            found[f"forecast.{name}"] = pd.DataFrame(rows).T
    return found


def by_assessment(assessments: dict[int, Results]) -> dict[str, pd.DataFrame]:
    """One row for each assessment. Columns are years, or in "advice" the names of values."""
    rows = {
        name: {year: results.series[name].dropna() for year, results in assessments.items() if name in results.series}
        for name in SERIES
    }
    rows["advice"] = {
        year: pd.Series(values)
        for year, results in assessments.items()
        if (values := {name: results.values[name] for name in VALUES if name in results.values})
    }
    return {name: pd.DataFrame(found).T for name, found in rows.items() if found}
