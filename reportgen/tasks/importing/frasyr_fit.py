"""A stock from a saved result of frasyr's vpa(): translated, refitted, and held against the stored numbers."""

import re
import tempfile
from copy import deepcopy
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from reportgen import pipeline
from reportgen.engines.vpa.fitting import fit_stock
from reportgen.engines.vpa.inputs import VpaInputs
from reportgen.errors import FitError, UserError, mistake
from reportgen.runtime.messages import Message
from reportgen.stock.printed.report import Report
from reportgen.tasks.folders import write_folder
from reportgen.tasks.importing.agreement import Imported, by_year, current_f
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.english import identifier
from reportgen.tasks.importing.frasyr_arguments import Arguments, index_settings, set_model
from reportgen.tasks.importing.frasyr_tables import set_given, set_releases
from reportgen.tasks.importing.units import units_of

SAME_PERCENT = 0.1
RELEASES = {
    "release.all": "released",
    "release.aliverate": "survival",
    "release.dat": "alive",
    "release.alive": "alive",
    "release.ratio": "share",
}


def fit_as_stock(saved: dict[str, Any], path: Path, stock_id: str, report: Report | None) -> Imported:
    arguments, dat = Arguments(saved["input"]), saved["input"]["dat"]
    try:
        catch = _by_year(dat["caa"])
        tables = {
            str(name): _by_year(table, catch) for name, table in dat.items() if np.ndim(table) == 2 and name != "index"
        }
        numbers, f = (_by_year(saved[name], catch) for name in ("naa", "faa"))
        weight, maturity, m = (tables[name] for name in ("waa", "maa", "M"))
    except (KeyError, ValueError, TypeError) as error:
        raise mistake(
            Message("The file holds no result of frasyr's vpa()."), Message("Save the fit with saveRDS()."), path
        ) from error
    catch = catch.loc[: arguments.one("last.year", catch.index[-1])].copy()
    if zero_last := bool(arguments.one("last.catch.zero")):
        catch.iloc[-1] *= 0
    years, ages = catch.index[: len(catch) - zero_last].tolist(), [*map(int, catch.columns)]
    units = units_of(catch, weight, report)
    count_unit, weight_unit, thousands = units.count, units.weight, units.thousands
    draft = Draft.of(path.name, stock_id, years[-1] + 1)
    draft.set(
        "data",
        units.remark(Message("CHECK: The unit is individual, thousand or million.")),
        catch_at_age=draft.table("catch_at_age", catch, count_unit),
    )
    for key, name in (("weight_at_age", "waa"), ("catch_weight_at_age", "waa.catch")):
        if name in tables:
            draft.set(
                "data",
                units.remark(Message("CHECK: The unit is g or kg.")),
                **{key: draft.table(key, tables[name], weight_unit)},
            )
    draft.set(
        "data",
        maturity_at_age=draft.table("maturity_at_age", maturity),
        natural_mortality=draft.table("natural_mortality", m),
    )
    set_releases(draft, {part: tables[name] for name, part in RELEASES.items() if name in tables}, numbers, count_unit)
    set_model(draft, arguments, years, ages, count_unit)
    if (catch.loc[years] == 0).any(axis=None):
        draft.set("model", zero_catch=arguments.one("min.caa", 0.001) * thousands)
    _set_indices(draft, arguments, dat, tables, catch, thousands)
    stored, unknown = numbers.loc[years] * thousands, arguments.without_counterpart()
    if unknown:
        draft.notes.append(Message("These arguments have no counterpart: {unknown}.", unknown=", ".join(unknown)))
    refitted = None if unknown else _closest(draft, stored, float(f.loc[years[-1]].dropna().iloc[-1]))
    if refitted is None:
        set_given(draft, numbers.loc[years], f.loc[years], count_unit)
        draft.remarks += [*draft.failed, *draft.notes]
    results = [current_f(Arguments(saved).all("Fc.at.age"), ages)]
    if np.ndim(saved.get("ssb", 0)) == 2:
        results.insert(0, by_year("ssb", _by_year(saved["ssb"], catch).sum(axis=1) * units.tonnes))
    return Imported(refitted or draft, units, years, ages[0], f, results)


def _by_year(table: Any, like: pd.DataFrame | None = None) -> pd.DataFrame:
    """frasyr has ages down and years across, as a data frame or a matrix."""
    frame = pd.DataFrame(table)
    values = frame.astype("Float64").to_numpy(float, na_value=np.nan).T
    years, ages = (
        [int(re.sub(r"\D", "", str(label)) or 0) for label in labels] for labels in (frame.columns, frame.index)
    )
    if like is not None:
        years = years if min(years) > 1000 else like.index[: len(years)].tolist()
        ages = [*map(int, like.columns)] if len(ages) == like.shape[1] else ages
    return pd.DataFrame(values, years, ages)


def _set_indices(
    draft: Draft,
    arguments: Arguments,
    dat: dict[str, Any],
    tables: dict[str, pd.DataFrame],
    catch: pd.DataFrame,
    thousands: float,
) -> None:
    if np.ndim(dat.get("index", 0)) != 2:
        return
    indices = _by_year(dat["index"], catch).loc[: catch.index[-1]]
    names: list[str] = []
    for number, label in enumerate(pd.DataFrame(dat["index"]).index, 1):
        names.append(identifier(f"index{number}" if str(label).isdecimal() else str(label), names))
    indices.columns = pd.Index(names)
    file = draft.table("indices", indices)
    for row, name in enumerate(indices.columns):
        settings = index_settings(arguments, row, indices.shape[1], [*map(int, catch.columns)], thousands)
        if settings.get("measures") == "ssb" and "maa.tune" in tables:
            settings["maturity"] = draft.table("maturity_for_index", tables["maa.tune"])
        if indices[name].notna().any():
            draft.set(f"data.index#{row}", id=name, file=file, column=name, **settings)


def _closest(draft: Draft, stored: pd.DataFrame, oldest_f: float) -> Draft | None:
    """The draft, if its refit gives the stored numbers. frasyr may have stopped at another minimum than the lowest."""
    started = deepcopy(draft)
    started.set("model", Message("The stored fit ended here."), start_f=round(oldest_f, 4) or 1e-4)
    outcomes = []
    for each in (draft, started):
        try:
            outcomes.append(_largest_difference(each, stored))
        except (UserError, FitError) as error:
            draft.failed += [
                Message("The refit failed. {problem}", problem=problem)
                for problem in ([p.message for p in error.problems] if isinstance(error, UserError) else [error])
            ]
            break
        if outcomes[-1][0] <= SAME_PERCENT:
            each.has.append(outcomes[-1][1])
            return each
    draft.failed += [min(outcomes)[1]] if outcomes else []
    return None


def _largest_difference(draft: Draft, stored: pd.DataFrame) -> tuple[float, str]:
    with tempfile.TemporaryDirectory() as folder:
        write_folder(Path(folder), draft.finished())
        numbers = fit_stock(VpaInputs(pipeline.load(folder))).fit.numbers
    percent = np.abs(100 * (numbers / stored.replace(0, np.nan).to_numpy() - 1))
    year, age = map(int, np.unravel_index(np.nanargmax(percent), percent.shape))
    return percent[year, age], (
        Message(
            "The largest difference of the refit from the stored numbers at age is {percent:.4f}%, at age {stored} in "
            "{year}.",
            percent=percent[year, age],
            stored=stored.columns[age],
            year=stored.index[year],
        )
    )
