"""The data and the model of a report that prints a catch at age, on its printed numbers and F at age."""

import re

import numpy as np
import pandas as pd

from reportgen.runtime.messages import Message
from reportgen.stock.cells import normalise
from reportgen.stock.printed.ledger import Entry, Fate
from reportgen.stock.printed.names import BY_AGE, match_by_age
from reportgen.stock.printed.readings import factor_of, read_columns
from reportgen.stock.printed.report import Report
from reportgen.tasks.importing.conventions import set_conventions
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.report_advice import add_advice, cited
from reportgen.tasks.importing.report_maturity import add_maturity

USUAL_M = 0.4


def add_by_age(draft: Draft, report: Report, found: dict[str, pd.DataFrame]) -> None:
    catch, parameters = found["catch_at_age"], _parameters(report, found["catch_at_age"].columns)
    whole = {name: frame.reindex_like(catch) for name, frame in found.items() if name in BY_AGE}
    whole = {name: frame for name, frame in whole.items() if not (frame.isna() & catch.notna()).any(axis=None)}
    if "catch" in found and found["catch"].reindex(catch.index).notna().all(axis=None):
        draft.set("data", catch=draft.table("catch", latest_run(draft, found["catch"]), "t"))
    draft.set("data", catch_at_age=draft.table("catch_at_age", catch, "thousand"))
    _weights(draft, whole, parameters)
    m = _natural_mortality(draft, whole, parameters)
    add_maturity(draft, report, whole, parameters.get("maturity_at_age"), m)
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


def latest_run(draft: Draft, series: pd.DataFrame) -> pd.DataFrame:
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
        by_age = _implied_mortality(whole["numbers_at_age"], whole["f_at_age"])
        comment = Message("CHECK: This is worked out from the numbers and F at age.")
    if by_age is None:
        by_age, comment = np.array([USUAL_M]), Message("CHECK: This only stands in for it.")
    draft.set("data", comment, natural_mortality=float(by_age[0]) if len({*by_age}) == 1 else by_age.tolist())
    return by_age


def _implied_mortality(numbers: pd.DataFrame, f: pd.DataFrame) -> np.ndarray | None:
    """Return M by age: what each cohort loses from year to year, less its F. It is None if no cohort can be followed.

    The plus group, whose age may change, holds several cohorts. The oldest ages so take the M of the age before.
    """
    is_below_plus_group = numbers.shift(-1, axis=1).notna()
    single_cohorts = numbers.where(is_below_plus_group & (numbers > 0))
    a_year_later = single_cohorts.shift(-1).shift(-1, axis=1)
    losses = (single_cohorts / a_year_later).apply(np.log)
    by_age = (losses - f).median().round(2).clip(lower=0.01).ffill().bfill()
    return None if by_age.isna().any() else by_age.to_numpy()
