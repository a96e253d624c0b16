"""Past assessments, from history/<year>.json or a typed history/<year>.csv, as tables by assessment."""

import hashlib
from pathlib import Path

import pandas as pd

from reportgen.errors import mistake
from reportgen.results import HISTORY, Results
from reportgen.stock.files import inside
from reportgen.stock.stored import read_results
from reportgen.stock.tables import Input
from reportgen.stock.typed import SUFFIXES, read_typed_table

SERIES = ("ssb", "biomass", "recruitment", "f_over_fmsy", "index_level")
VALUES = ("target", "limit", "msy", "abc")


def read_history(folder: Path, year: int) -> dict[str, Input]:
    past: dict[int, Results] = {}
    for path in sorted((folder / HISTORY).glob("[12][0-9][0-9][0-9].*")):
        assessed, path = int(path.name[:4]), inside(folder, f"{HISTORY}/{path.name}")
        if assessed in past:
            raise mistake(f"Two files hold the assessment of {assessed}.", "Keep one.", path)
        if assessed < year:
            past[assessed] = read_typed_table(path).results if path.suffix.lower() in SUFFIXES else read_results(path)
    return {
        f"{HISTORY}.{name}": Input(HISTORY, hashlib.sha256(frame.to_csv().encode()).hexdigest(), "", frame)
        for name, frame in by_assessment(past).items()
    }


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
