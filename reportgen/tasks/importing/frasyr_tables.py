"""A stock from frasyr's CSV files, and what it shares with one from a saved fit."""

import re
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from reportgen.errors import mistake
from reportgen.stock.frasyr import RELEASES, find_tables
from reportgen.stock.reading.choosing import read_sheet
from reportgen.stock.reading.sheets import Sheet
from reportgen.stock.schema.ages import AtAge
from reportgen.stock.tables import read_frame
from reportgen.tasks.importing.draft import Draft

HEAVIEST_KG = 50  # an oldest age that weighs more than this is more likely in grams


class _WithGaps(AtAge):
    allows_gaps = True


def usual_units(weight: pd.DataFrame) -> tuple[str, str]:
    """frasyr's files state no units. The pair assumed here gives tonnes, and is marked for the user to confirm."""
    return ("million", "g") if weight.gt(HEAVIEST_KG).any(axis=None) else ("thousand", "kg")


def files_as_stock(source: Path, stock_id: str) -> Draft:
    tables, folder = find_tables(source), source if source.is_dir() else source.parent
    sheets = {name: read_sheet(content, folder / file) for name, (file, content) in tables.items()}
    frames = {name: read_frame(sheet, _WithGaps(file="")) for name, sheet in sheets.items() if name != "index"}
    if not sheets["catch_at_age"].by_year:
        raise mistake("The table has no years.", "Give the catch by year and age.", sheets["catch_at_age"].path)
    catch, (count_unit, weight_unit) = frames["catch_at_age"], usual_units(frames["weight_at_age"])
    named = re.search("thousand|million", tables["catch_at_age"][0])
    count_unit, years = named[0] if named else count_unit, catch.index[: len(catch) - (not catch.iloc[-1].any())]
    draft = Draft.of("frasyr's files", stock_id, int(years[-1]) + 1)

    def copied(name: str) -> str:
        draft.files[file := f"data/{tables[name][0]}"] = tables[name][1]
        return file

    draft.set(
        "data",
        "CHECK: The unit is individual, thousand or million.",
        catch_at_age={"file": copied("catch_at_age"), "unit": count_unit},
    )
    for name in (name for name in ("weight_at_age", "catch_weight_at_age") if name in tables):
        draft.set("data", "CHECK: The unit is g or kg.", **{name: {"file": copied(name), "unit": weight_unit}})
    draft.set("data", maturity_at_age=copied("maturity_at_age"))
    if "natural_mortality" in tables:
        draft.set("data", natural_mortality=copied("natural_mortality"))
    else:
        draft.set("data", "CHECK: The files hold no M, and this only stands in for it.", natural_mortality=0.4)
    if "index" in tables:
        _set_indices(
            draft, sheets["index"], copied("index"), copied("index_maturity") if "index_maturity" in tables else ""
        )
    if "numbers_at_age" in frames and "f_at_age" in frames:
        set_given(draft, frames["numbers_at_age"].reindex(years), frames["f_at_age"].reindex(years), count_unit)
        draft.notes.append("The stock uses the stored numbers and F at age, as [model.given].")
    else:
        draft.set("model", "CHECK: This is the length of frasyr's tf.year.", terminal_years=3)
    set_releases(
        draft, {name: frames[name] for name in RELEASES if name in frames}, frames.get("numbers_at_age"), count_unit
    )
    draft.remarks.append("For reference points and an ABC, add [projection] with beta = 0.8")
    return draft


def _set_indices(draft: Draft, sheet: Sheet, file: str, maturity: str) -> None:
    for number, heading in enumerate(sheet.headings, 1):
        section = f"data.index#{number}"
        draft.set(section, id=f"index{number}", file=file, column=heading.text)
        comment = "CHECK: Choose biomass, ssb or numbers, and add ages = [first, last] where it covers only some."
        draft.set(section, comment, measures="ssb" if maturity else "biomass")
        if maturity:
            draft.set(section, "CHECK: This is taken as the index's own maturity.", maturity=maturity)


def set_given(draft: Draft, numbers: pd.DataFrame, f: pd.DataFrame, count_unit: str) -> None:
    draft.set(
        "model.given",
        numbers_at_age=draft.table("numbers_at_age", numbers, count_unit),
        f_at_age=draft.table("f_at_age", f),
        source={"ja": "frasyr の計算結果", "en": "a run of frasyr"},
    )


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
            "CHECK: Confirm its unit.",
            releases=draft.table("releases", by_release(series["released"]), count_unit),
        )
        if "survival" in series:
            series.setdefault("alive", series["released"] * series["survival"])
    if "alive" in series and numbers is not None:
        series.setdefault("share", (series["alive"] / numbers.iloc[:, 0]).clip(upper=1))
    if "share" in series and series["share"].notna().any():
        draft.set("data", hatchery_share=draft.table("hatchery_share", by_release(100 * series["share"]), "percent"))
