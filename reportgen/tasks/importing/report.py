"""A stock from an official report or workbook, on its printed numbers and F at age."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.errors import Problem, UserError, mistake
from reportgen.results import HISTORY
from reportgen.runtime.messages import Message, about
from reportgen.stock.cells import normalise
from reportgen.stock.printed.arithmetic import ends_early
from reportgen.stock.printed.ledger import Entry, Fate
from reportgen.stock.printed.names import BY_AGE, match_by_age
from reportgen.stock.printed.readings import factor_of, read_columns
from reportgen.stock.printed.remarks import noted_values, pasted_runs
from reportgen.stock.printed.report import Report
from reportgen.stock.printed.values import says
from reportgen.stock.reading.word import is_word
from reportgen.tasks.importing.conventions import set_conventions
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.report_advice import add_advice, cited
from reportgen.tasks.importing.report_series import add_fisheries, add_hatchery, add_indices, add_tac
from reportgen.tasks.importing.word_text import carry_text

USUAL_M = 0.4
USUAL_PRIORS = {"n": (2, 0.5), "r": (0.5, 0.5), "sigma_biomass": (0.1, 0.7), "sigma_index": (0.15, 0.5)}
UNREAD_SHOWN = 5


def report_stock(report: Report, content: bytes, path: Path, stock_id: str, needs_catch: bool = True) -> Draft:
    name, area = (report.title.name, report.title.area) if report.title else ("", "")
    draft = Draft.of(path.name, stock_id, report.year, name, area)
    if early := needs_catch and ends_early(report.last, report.year):
        unread = [*report.pictures, *(note for note in report.ledger.notes() if note.startswith("Not"))]
        cure = Message("A table that carries them on may not have been understood. Try the report's PDF or workbook.")
        raise UserError(Problem(early, cure, path), *(Problem(note) for note in unread[:UNREAD_SHOWN]))
    draft.remarks.append(
        Message(
            "Its results are in {history}/. For the next assessment, add a year of data and raise `year`.",
            history=HISTORY,
        )
    )
    draft.files[f"{HISTORY}/{report.year}.json"] = report.results().to_json()
    found = {name: reading.values for name, reading in report.found.items()}
    if "catch_at_age" in found:
        _by_age(draft, report, found)
        add_indices(draft, report, found["catch_at_age"].columns)
        add_hatchery(draft, report, int(found["catch_at_age"].columns[0]))
    elif "catch" in found:
        _without_ages(draft, report, found["catch"])
    elif needs_catch:
        cures = report.pictures or [Message("Start from reportgen new --model.")]
        raise mistake(Message("No table of catch was found in this file."), cures[0], path)
    if "catch" in found:
        add_fisheries(draft, report)
        add_tac(draft, report)
    if is_word(content):
        carry_text(draft, content, path)
    draft.remarks += [about("CHECK", doubt) for doubt in report.doubts]
    draft.failed += [*report.doubts, *report.pictures, *report.ledger.gaps(), *pasted_runs(report.ledger)]
    noted = [*noted_values(report.ledger)]
    draft.remarks += [about("CHECK", line) for line in noted]
    draft.notes += [*noted, *report.undecided]
    return draft


def _without_ages(draft: Draft, report: Report, catch: pd.DataFrame) -> None:
    draft.set("data", catch=draft.table("catch", _latest_run(draft, catch), "t"))
    is_production = says(report.pages, "余剰生産|プロダクションモデル|spict|productionmodel")
    has_index = add_indices(draft, report, None, every=is_production)
    if is_production and has_index:
        draft.set("model", kind="production")
        draft.set("model.variant#1", id="model1")
        priors = {name: {"median": median, "sd": sd} for name, (median, sd) in USUAL_PRIORS.items()}
        draft.set("model.variant#1", Message("CHECK: This only stands in for it."), priors=priors)
        return
    draft.set("model", Message("CHECK: the report has no catch at age. Choose the kind that it used."), kind="index")
    if has_index:
        draft.notes.append(
            Message("There is no catch at age, so the stock starts with the rule for catch and an index.")
        )
    else:
        draft.notes.append(Message("There is no catch at age, so the stock starts with the rule for catch alone."))


def _latest_run(draft: Draft, series: pd.DataFrame) -> pd.DataFrame:
    """The years after its last gap, since a stock's catch may have none."""
    known = series.dropna()
    gaps = known.index[1:][np.diff(known.index) > 1]
    if not len(gaps):
        return known
    draft.notes.append(
        Message(
            "The catch before {first_year} is left out, since that of {missing_year} is not known.",
            first_year=gaps[-1],
            missing_year=gaps[-1] - 1,
        )
    )
    return known.loc[gaps[-1] :]


def _by_age(draft: Draft, report: Report, found: dict[str, pd.DataFrame]) -> None:
    catch, parameters = found["catch_at_age"], _parameters(report, found["catch_at_age"].columns)
    whole = {name: frame.reindex_like(catch) for name, frame in found.items() if name in BY_AGE}
    whole = {name: frame for name, frame in whole.items() if not (frame.isna() & catch.notna()).any(axis=None)}
    if "catch" in found and found["catch"].reindex(catch.index).notna().all(axis=None):
        draft.set("data", catch=draft.table("catch", _latest_run(draft, found["catch"]), "t"))
    draft.set("data", catch_at_age=draft.table("catch_at_age", catch, "thousand"))
    _weights(draft, whole, parameters)
    if "maturity_at_age" in whole:
        maturity = whole["maturity_at_age"]
        draft.set(
            "data",
            maturity_at_age=draft.table("maturity_at_age", maturity / (100 if maturity.gt(1).any(axis=None) else 1)),
        )
    else:
        stated = parameters.get("maturity_at_age")
        by_age = (
            np.minimum(1, np.arange(catch.shape[1]) / 2)
            if stated is None
            else stated / (100 if stated.max() > 1 else 1)
        )
        comment = (
            Message("CHECK: This only stands in for it.")
            if stated is None
            else Message("CHECK: This is printed for one period, and used for all years.")
        )
        table = pd.DataFrame([by_age] * len(catch), catch.index, catch.columns)
        draft.set("data", comment, maturity_at_age=draft.table("maturity_at_age", table))
        draft.notes.append(Message("Maturity by year is not printed: check data/maturity_at_age.csv."))
    m = _natural_mortality(draft, whole, parameters)
    if "numbers_at_age" in whole and "f_at_age" in whole:
        numbers = draft.table("numbers_at_age", whole["numbers_at_age"], "thousand")
        source = cited(report)
        draft.set(
            "model.given", numbers_at_age=numbers, f_at_age=draft.table("f_at_age", whole["f_at_age"]), source=source
        )
        set_conventions(draft, catch.to_numpy(), whole["numbers_at_age"].to_numpy(), whole["f_at_age"].to_numpy(), m)
    else:
        draft.set(
            "model", Message("CHECK: Numbers and F at age are not printed, so they are fitted anew."), terminal_years=3
        )
    add_advice(draft, report, parameters)


def _parameters(report: Report, ages: pd.Index) -> dict[str, np.ndarray]:
    """From tables by age alone. A weight for the years from 2026 is "weight_at_age from 2026"."""
    candidates: dict[str, list[np.ndarray]] = {}
    for table in (table for table in report.tables if not table.by_year and table.keys == [*ages]):
        for column, heading in enumerate(table.headings):
            text = normalise(" ".join(heading))
            name = "fmsy" if re.fullmatch(r"fmsy(\(.*\))?", text) else match_by_age(re.sub(r"\(注\d*\)", "", text))
            if name and (factor := factor_of(BY_AGE[name][0], text) if name in BY_AGE else 1.0):
                onwards = re.search(r"(\d{4})年(?:漁期)?以降", text)
                values = read_columns(table, name, {"value": column}, factor).values["value"].to_numpy()
                if np.isfinite(values).all():
                    report.ledger.mark(table, Entry(Fate.READ, name), [column])
                    candidates.setdefault(f"{name} from {onwards[1]}" if onwards else name, []).append(values)
    return {name: own[0] for name, own in candidates.items() if all(np.allclose(each, own[0]) for each in own)}


def _weights(draft: Draft, whole: dict[str, pd.DataFrame], parameters: dict[str, np.ndarray]) -> None:
    if "weight_at_age" in whole:
        draft.set("data", weight_at_age=draft.table("weight_at_age", 1000 * whole["weight_at_age"], "g"))
        return
    pairs = (("biomass_at_age", "numbers_at_age"), ("catch_weight_at_age", "catch_at_age"))
    implied = next(
        (whole[total] / whole[count].replace(0, np.nan) for total, count in pairs if total in whole and count in whole),
        None,
    )
    stated = parameters.get("weight_at_age")
    if stated is not None and (implied is None or np.allclose(implied.median(), stated, rtol=0.01)):
        draft.set("data", Message("CHECK: These are in kg, and used for all years."), weight_at_age=stated.tolist())
    elif implied is not None:
        table = 1000 * implied.replace(0, np.nan).fillna(implied.median())
        draft.set(
            "data",
            Message("CHECK: This is worked out from the weight and the numbers at age."),
            weight_at_age=draft.table("weight_at_age", table.round(2), "g"),
        )
    else:
        draft.set("data", Message("CHECK: This only stands in for it. These are in kg."), weight_at_age=1.0)
        draft.notes.append(Message("Weight at age is not printed: enter it in stock.toml."))


def _natural_mortality(draft: Draft, whole: dict[str, pd.DataFrame], parameters: dict[str, np.ndarray]) -> np.ndarray:
    by_age, comment = parameters.get("natural_mortality"), ""
    if "natural_mortality" in whole:
        draft.set("data", natural_mortality=draft.table("natural_mortality", whole["natural_mortality"]))
        return whole["natural_mortality"].to_numpy()
    if by_age is None and "numbers_at_age" in whole and "f_at_age" in whole and whole["f_at_age"].shape[1] > 2:
        numbers, f = whole["numbers_at_age"].replace(0, np.nan).to_numpy(), whole["f_at_age"].to_numpy()
        younger = np.nanmedian(np.log(numbers[:-1, :-2] / numbers[1:, 1:-1]) - f[:-1, :-2], axis=0).round(2).clip(0.01)
        by_age, comment = (
            np.append(younger, [younger[-1]] * 2),
            Message("CHECK: This is worked out from the numbers and F at age."),
        )
    if by_age is None:
        by_age, comment = np.array([USUAL_M]), Message("CHECK: This only stands in for it.")
    draft.set("data", comment, natural_mortality=float(by_age[0]) if len({*by_age}) == 1 else by_age.tolist())
    return by_age
