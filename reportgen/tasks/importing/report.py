"""A stock from an official report or workbook, on its printed numbers and F at age."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.errors import mistake
from reportgen.results import HISTORY
from reportgen.stock.cells import normalise
from reportgen.stock.printed.names import BY_AGE, match_by_age
from reportgen.stock.printed.readings import factor_of, read_columns
from reportgen.stock.printed.report import Report, read_report
from reportgen.stock.printed.values import find_betas, find_curve
from reportgen.stock.reading.word import is_word
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.word_text import carry_text

USUAL_M = 0.4


def report_stock(content: bytes, path: Path, stock_id: str) -> Draft:
    report = read_report(content, path)
    name, area = (report.title.name, report.title.area) if report.title else ("", "")
    draft = Draft.of(path.name, stock_id, report.year, name, area)
    draft.remarks.append(
        f"Its results are in {HISTORY}/. For the next assessment, add a year of data and raise `year`."
    )
    draft.remarks += [f"CHECK: {doubt}" for doubt in report.doubts]
    draft.notes += report.notes
    draft.files[f"{HISTORY}/{report.year}.json"] = report.results().to_json()
    found = {name: reading.values for name, reading in report.found.items()}
    if "catch_at_age" in found:
        _by_age(draft, report, found)
    elif "catch" in found:
        draft.set("data", catch=draft.table("catch", found["catch"], "t"))
        draft.set(
            "model", "CHECK: the report has no catch at age. Add a [[data.index]], or choose another kind", kind="index"
        )
        draft.notes.append("There is no catch at age, so the stock starts with the rule for catch alone.")
    else:
        raise mistake("No table of catch was found in this file.", "Start from reportgen new --model.", path)
    if is_word(content):
        carry_text(draft, content, path)
    return draft


def _by_age(draft: Draft, report: Report, found: dict[str, pd.DataFrame]) -> None:
    catch, parameters = found["catch_at_age"], _parameters(report, found["catch_at_age"].columns)
    whole = {name: frame.reindex_like(catch) for name, frame in found.items() if name in BY_AGE}
    whole = {name: frame for name, frame in whole.items() if not (frame.isna() & catch.notna()).any(axis=None)}
    if "catch" in found and found["catch"].reindex(catch.index).notna().all(axis=None):
        draft.set("data", catch=draft.table("catch", found["catch"], "t"))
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
        comment = "CHECK: " + (
            "this only stands in for it" if stated is None else "printed for one period, and used for all years"
        )
        table = pd.DataFrame([by_age] * len(catch), catch.index, catch.columns)
        draft.set("data", comment, maturity_at_age=draft.table("maturity_at_age", table))
        draft.notes.append("Maturity by year is not printed: check data/maturity_at_age.csv.")
    _natural_mortality(draft, whole, parameters)
    if "numbers_at_age" in whole and "f_at_age" in whole:
        numbers = draft.table("numbers_at_age", whole["numbers_at_age"], "thousand")
        source = {"ja": f"{report.year} 年度の資源評価", "en": f"the assessment of fiscal year {report.year}"}
        draft.set(
            "model.given", numbers_at_age=numbers, f_at_age=draft.table("f_at_age", whole["f_at_age"]), source=source
        )
    else:
        draft.set("model", "CHECK: numbers and F at age are not printed, so this is an untuned fit", terminal_years=3)
    _advice(draft, report, parameters)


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
        draft.set("data", "in kg. CHECK: used for all years", weight_at_age=stated.tolist())
    elif implied is not None:
        table = 1000 * implied.replace(0, np.nan).fillna(implied.median())
        draft.set(
            "data",
            "CHECK: worked out from the weight and the numbers at age",
            weight_at_age=draft.table("weight_at_age", table.round(2), "g"),
        )
    else:
        draft.set("data", "in kg. CHECK: this only stands in for it", weight_at_age=1.0)
        draft.notes.append("Weight at age is not printed: enter it in stock.toml.")


def _natural_mortality(draft: Draft, whole: dict[str, pd.DataFrame], parameters: dict[str, np.ndarray]) -> None:
    by_age, comment = parameters.get("natural_mortality"), ""
    if "natural_mortality" in whole:
        draft.set("data", natural_mortality=draft.table("natural_mortality", whole["natural_mortality"]))
        return
    if by_age is None and "numbers_at_age" in whole and "f_at_age" in whole and whole["f_at_age"].shape[1] > 2:
        numbers, f = whole["numbers_at_age"].replace(0, np.nan).to_numpy(), whole["f_at_age"].to_numpy()
        younger = np.nanmedian(np.log(numbers[:-1, :-2] / numbers[1:, 1:-1]) - f[:-1, :-2], axis=0).round(2).clip(0.01)
        by_age, comment = np.append(younger, [younger[-1]] * 2), "CHECK: worked out from the numbers and F at age"
    if by_age is None:
        by_age, comment = np.array([USUAL_M]), "CHECK: this only stands in for it"
    draft.set("data", comment, natural_mortality=float(by_age[0]) if len({*by_age}) == 1 else by_age.tolist())


def _advice(draft: Draft, report: Report, parameters: dict[str, np.ndarray]) -> None:
    values = {name: value.value for name, value in report.values.items()}
    source = {"ja": f"{report.year} 年度の資源評価", "en": f"the assessment of fiscal year {report.year}"}
    sb_msy = values.get("biomass_msy") or values.get("target")
    if not (
        sb_msy
        and {"msy", "limit", "ban"} <= set(values)
        and values["ban"] < values["limit"] <= values.get("target", sb_msy)
    ):
        draft.remarks.append("CHECK: no full set of reference points was found. For them and an ABC, add [projection].")
        return
    adopted = {"msy": values["msy"], "sb_msy": sb_msy, "limit": values["limit"], "ban": values["ban"]}
    if abs(values.get("target", sb_msy) / sb_msy - 1) > 0.01:
        adopted["target"] = values["target"]
        draft.set("reference_points", "CHECK: how the target, which is not SBmsy, is defined", target="spr")
    draft.set("reference_points.adopted", source=source, **adopted)
    if "fmsy" in parameters:
        draft.set("reference_points.adopted", fmsy_at_age=parameters["fmsy"].tolist())
    if (curve := find_curve(report.pages)) and {"ssb", "recruitment"} <= set(report.found):
        # Reports state a in several units, and not always rightly. It is within 30 times of recruits per spawner.
        usual = (report.found["recruitment"].values / report.found["ssb"].values)["value"].median()
        thousands = 1000.0 ** round(np.log10(usual / float(curve["a"])) / 3)
        draft.set("recruitment", "CHECK: and years = [first, last], where only some are used", curve=curve.pop("curve"))
        draft.set("recruitment.adopted", source=source, **curve)
        draft.set("recruitment.adopted", "CHECK: in thousands of recruits per tonne", a=float(curve["a"]) * thousands)
    beta, by_year = find_betas(report.pages)
    draft.set("projection", "" if beta else "CHECK: this only stands in for it", beta=beta or 0.8)
    if by_year := {year: own for year, own in by_year.items() if report.last + 1 < year <= report.last + 12}:
        draft.set("projection", beta_by_year=by_year)
    draft.set("projection", "CHECK: lognormal, resample or backward", noise="lognormal")
    for name in sorted(name for name in parameters if name.startswith("weight_at_age from ")):
        draft.set(f"projection.period#{name}", from_year=int(name[-4:]))
        draft.set(f"projection.period#{name}", "in kg", weight_at_age=parameters[name].tolist())
