"""A stock from frasyr's CSV files, and what it shares with one from a saved fit."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.errors import mistake
from reportgen.runtime.messages import Message
from reportgen.stock.frasyr import RELEASES, find_tables, stored_results
from reportgen.stock.printed.report import Report
from reportgen.stock.reading.choosing import read_sheet
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.schema.ages import AtAge
from reportgen.stock.tables import read_frame
from reportgen.tasks.importing.agreement import Imported, Stored, by_year, current_f
from reportgen.tasks.importing.conventions import set_conventions, set_spawning
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.english import identifier
from reportgen.tasks.importing.frasyr_advice import SOURCE
from reportgen.tasks.importing.frasyr_arguments import set_current_f
from reportgen.tasks.importing.units import Units, units_of


class _WithGaps(AtAge):
    allows_gaps = True


def files_as_stock(source: Path, stock_id: str, report: Report | None) -> Imported:
    tables, folder = find_tables(source), source if source.is_dir() else source.parent
    sheets = {name: read_sheet(content, folder / file) for name, (file, content) in tables.items()}
    frames = {name: read_frame(sheet, _WithGaps(file="")) for name, sheet in sheets.items() if name != "index"}
    if not sheets["catch_at_age"].by_year:
        raise mistake(
            Message("The table has no years."), Message("Give the catch by year and age."), sheets["catch_at_age"].path
        )
    catch = frames["catch_at_age"]
    units, years = (
        units_of(catch, frames["weight_at_age"], report),
        catch.index[: len(catch) - (not catch.iloc[-1].any())],
    )
    if not units.is_sure:
        named = re.search("thousand|million", tables["catch_at_age"][0])
        units = replace(units, count=named[0] if named else "million" if units.weight == "g" else "thousand")
    count_unit, weight_unit, stored = (
        units.count,
        units.weight,
        _stored_results(source, units, [*map(int, catch.columns)]),
    )
    draft = Draft.of("frasyr's files", stock_id, int(years[-1]) + 1)

    def copied(name: str) -> str:
        draft.files[file := f"data/{tables[name][0]}"] = tables[name][1]
        draft.frames[file] = frames.get(name, pd.DataFrame())
        return file

    draft.set(
        "data",
        units.remark(Message("CHECK: The unit is individual, thousand or million.")),
        catch_at_age={"file": copied("catch_at_age"), "unit": count_unit},
    )
    for name in (name for name in ("weight_at_age", "catch_weight_at_age") if name in tables):
        draft.set(
            "data",
            units.remark(Message("CHECK: The unit is g or kg.")),
            **{name: {"file": copied(name), "unit": weight_unit}},
        )
    draft.set("data", maturity_at_age=copied("maturity_at_age"))
    if "natural_mortality" in tables:
        draft.set("data", natural_mortality=copied("natural_mortality"))
    else:
        draft.set("data", Message("CHECK: The files hold no M, and this only stands in for it."), natural_mortality=0.4)
    if "index" in tables:
        _set_indices(
            draft, sheets["index"], copied("index"), copied("index_maturity") if "index_maturity" in tables else ""
        )
    if "numbers_at_age" in frames and "f_at_age" in frames:
        set_given(draft, frames["numbers_at_age"].reindex(years), frames["f_at_age"].reindex(years), count_unit)
        _set_conventions(draft, {name: frame.reindex(years) for name, frame in frames.items()}, units, stored)
    else:
        draft.set("model", Message("CHECK: This is the length of frasyr's tf.year."), terminal_years=3)
    set_releases(
        draft, {name: frames[name] for name in RELEASES if name in frames}, frames.get("numbers_at_age"), count_unit
    )
    return Imported(draft, units, years.tolist(), int(catch.columns[0]), frames.get("f_at_age"), stored)


def _stored_results(source: Path, units: Units, ages: list[int]) -> list[Stored]:
    printed = stored_results(source)
    found = [
        by_year(name, printed[name] * (1 if name == "spr_percent" else units.tonnes))
        for name in ("ssb", "spr_percent")
        if name in printed
    ]
    return found + ([current_f(printed["current_f"].tolist(), ages)] if "current_f" in printed else [])


def _set_conventions(draft: Draft, frames: dict[str, pd.DataFrame], units: Units, stored: list[Stored]) -> None:
    """vpa.csv has none of the run's arguments."""
    names = ("catch_at_age", "numbers_at_age", "f_at_age", "natural_mortality", "weight_at_age", "maturity_at_age")
    if not all(name in frames and frames[name].shape == frames[names[0]].shape for name in names):
        return
    catch, numbers, f, m, weight, maturity = (frames[name].to_numpy() for name in names)
    set_conventions(draft, catch, numbers, f, m)
    years = frames[names[0]].index
    for each in stored:
        if each.name == "ssb":
            set_spawning(
                draft, numbers * weight * maturity * units.tonnes, f + m, each.values.reindex(years).to_numpy()
            )
        elif each.name == "current_f" and len(each.values) == f.shape[1]:
            spans = (slice(start, end) for end in range(len(f), 0, -1) for start in range(max(0, end - 20), end))
            if span := next((s for s in spans if np.allclose(f[s].mean(axis=0), each.values, rtol=1e-4)), None):
                set_current_f(draft, years[span].tolist(), years.tolist(), "fc.year")


def _set_indices(draft: Draft, sheet: Sheet, file: str, maturity: str) -> None:
    ids: list[str] = []
    for number, heading in enumerate(sheet.headings, 1):
        ids.append(identifier(f"index{number}" if heading.text.isdecimal() else heading.text, ids))
        section = f"data.index#{number}"
        draft.set(section, id=ids[-1], file=file, column=heading.text)
        comment = Message(
            "CHECK: Choose biomass, ssb or numbers, and add ages = [first, last] where it covers only some."
        )
        draft.set(section, comment, measures="ssb" if maturity else "biomass")
        if maturity:
            draft.set(section, Message("CHECK: This is taken as the index's own maturity."), maturity=maturity)


def set_given(draft: Draft, numbers: pd.DataFrame, f: pd.DataFrame, count_unit: str) -> None:
    draft.set(
        "model.given",
        numbers_at_age=draft.table("numbers_at_age", numbers, count_unit),
        f_at_age=draft.table("f_at_age", f),
        source=SOURCE,
    )
    draft.notes.append(Message("The stock uses the stored numbers and F at age, as [model.given]."))


def set_releases(
    draft: Draft, tables: Mapping[str, pd.DataFrame], numbers: pd.DataFrame | None, count_unit: str
) -> None:
    """frasyr has them by the year of recruitment, and reportgen by that of release."""
    series = {name: table.iloc[:, 0] for name, table in tables.items()}
    first_age = 0 if numbers is None else int(numbers.columns[0])

    def by_release(values: pd.Series) -> pd.DataFrame:
        return values.dropna().rename(lambda year: year - first_age).to_frame("value")

    if "released" in series:
        draft.set(
            "data",
            Message("CHECK: Confirm its unit."),
            releases=draft.table("releases", by_release(series["released"]), count_unit),
        )
        if "survival" in series:
            series.setdefault("alive", series["released"] * series["survival"])
    if "alive" in series and numbers is not None:
        series.setdefault("share", (series["alive"] / numbers.iloc[:, 0]).clip(upper=1))
    if "share" in series and series["share"].notna().any():
        draft.set("data", hatchery_share=draft.table("hatchery_share", by_release(100 * series["share"]), "percent"))
