"""Past assessments, from history/<year>.json, other results or one typed table, as tables by assessment."""

import contextlib
import hashlib
from pathlib import Path

import pandas as pd

from reportgen.errors import UserError, mistake
from reportgen.results import FORECAST, HISTORY, Results
from reportgen.stock.files import inside
from reportgen.stock.printed.assessments import read_assessments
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


def read_history(folder: Path, year: int) -> dict[str, Input]:
    past: dict[int, Results] = {}
    for path in sorted((folder / HISTORY).glob("[12][0-9][0-9][0-9].*")):
        assessed, path = int(path.name[:4]), inside(folder, f"{HISTORY}/{path.name}")
        if assessed in past:
            raise mistake(f"Two files hold the assessment of {assessed}.", "Keep one.", path)
        if assessed < year:
            past[assessed] = read_results(path)
    for path in sorted((folder / HISTORY).glob("assessments.*")):
        for assessed, typed in read_assessments(inside(folder, f"{HISTORY}/{path.name}")).items():
            if assessed < year:
                past.setdefault(assessed, typed)
    past = dict(sorted(past.items()))
    frames = by_assessment(past) | forecasts(past, year) | _latest_verdicts(past) | _printed_abc(folder, year)
    return {
        f"{HISTORY}.{name}": Input(HISTORY, hashlib.sha256(frame.to_csv().encode()).hexdigest(), "", frame)
        for name, frame in frames.items()
    }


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
    return {"verdicts": pd.DataFrame(coded, [max(past)])} if coded else {}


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
