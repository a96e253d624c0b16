"""What a report prints by year beside its estimates: indices, the catch of each fishery, the TAC and releases."""

import re

import numpy as np
import pandas as pd

from reportgen.runtime.messages import Message
from reportgen.stock.cells import normalise
from reportgen.stock.printed.indices import PrintedIndex, find_indices
from reportgen.stock.printed.ledger import Entry, Fate
from reportgen.stock.printed.readings import catch_breakdown, factor_of, is_estimates, read_columns
from reportgen.stock.printed.report import Report
from reportgen.stock.reading.table import Table
from reportgen.stock.units import with_bracketed_units
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.english import english_index, english_part, identifier

MAX_INDICES = 50
REPEATED = Entry(Fate.LEFT_OUT, Message("Left out, since a longer table has the same values."))


def printed_indices(report: Report) -> dict[str, PrintedIndex]:
    """Return the indices by an id that is made of the heading. A summary's last years of one are no other index."""
    found = [*find_indices(report.tables)][:MAX_INDICES]
    by_id: dict[str, PrintedIndex] = {}
    for index in found:
        is_alone = sum(other.table is index.table for other in found) == 1
        if is_alone and any(_repeats(index, other) for other in found):
            report.ledger.mark(index.table, REPEATED, [index.column])
        else:
            by_id[identifier(index.name, [*by_id])] = index
    return by_id


def _repeats(part: PrintedIndex, whole: PrintedIndex) -> bool:
    """Say whether an index is only some years of a longer one in another table. One for tuning is chosen as it is."""
    if part.table is whole.table or len(part.values) >= len(whole.values) or _is_listed(part) or part.measures:
        return False
    return part.values.equals(whole.values.reindex(part.values.index))


def _is_listed(index: PrintedIndex) -> bool:
    """Say whether the title of its table says that the assessment used it."""
    return bool(re.search("チューニング|用いた|tuning", _title(index.table)))


def index_name(index: PrintedIndex) -> dict[str, str]:
    return {"ja": index.name, "en": english_index(index.name)}


def add_indices(draft: Draft, report: Report, ages: pd.Index | None, every: bool = False) -> bool:
    """Write all printed indices to one file, set those that the stock is to use, and say whether there are any.

    Those are the ones that the report says it used. With `every`, a report that does not say is taken to use all.
    """
    by_id = printed_indices(report)
    if not (printed := [*by_id.values()]):
        return False
    file = draft.table("indices", pd.DataFrame({name: index.values for name, index in by_id.items()}).sort_index())
    chosen = _indices_in_use(printed, ages, every)
    for name, index in sorted(by_id.items(), key=lambda pair: not (chosen and pair[1] is chosen[0])):
        _was_read(report, index.table, f"index.{name}", [index.column])
        if not any(index is each for each in chosen):
            _remark_as_unused(draft, name, file, index)
            continue
        section = f"data.index#{name}"
        draft.set(section, id=name, file=file, column=name)
        draft.set(section, "CHECK", name=index_name(index))
        if ages is not None:
            _set_tuning(draft, section, index, ages)
        remark_on_marks(draft, name, index)
    draft.has.append(Message("Its indices are {by_id}.", by_id=", ".join(by_id)))
    return bool(chosen)


def _indices_in_use(printed: list[PrintedIndex], ages: pd.Index | None, every: bool) -> list[PrintedIndex]:
    """Return the indices that the stock is to use. For a rule, the one that it judges comes first."""
    listed = [index for index in printed if _is_listed(index)]
    if ages is not None:
        return _for_tuning(printed) or listed
    if every:
        return listed or [index for index in printed if not _is_nominal(index, printed)]
    judged = the_rules_index(printed)
    return [*judged, *(index for index in listed if not any(index is each for each in judged))]


def _is_nominal(index: PrintedIndex, printed: list[PrintedIndex]) -> bool:
    """Say whether it is the raw CPUE beside a standardised one. A fit to both would count the same hauls twice."""
    is_raw = re.search("(?:有漁|ノミナル|nominal)cpue", normalise(index.name))
    beside = [normalise(other.name) for other in printed if other.table is index.table and other is not index]
    return bool(is_raw) and any(re.search("標準化|standardi", name) for name in beside)


def keep_indices_unused(draft: Draft, report: Report) -> None:
    """Put the printed indices in a file and set none, since a stock with an index would not get the type 3 rule."""
    by_id = printed_indices(report)
    if not by_id:
        return
    file = draft.table("indices", pd.DataFrame({name: index.values for name, index in by_id.items()}).sort_index())
    for name, index in by_id.items():
        _was_read(report, index.table, f"index.{name}", [index.column])
        _remark_as_unused(draft, name, file, index)


def _remark_as_unused(draft: Draft, name: str, file: object, index: PrintedIndex) -> None:
    draft.remarks.append(
        Message(
            "CHECK: no [[data.index]] uses the column {column} of {file}, which is {reason}.",
            column=name,
            file=file,
            reason=index.name,
        )
    )


def remark_on_marks(draft: Draft, name: str, index: PrintedIndex) -> None:
    """Name the years in which the report has a note on an index, since the assessment may have left them out."""
    if index.marked:
        years = ", ".join(map(str, index.marked))
        draft.remarks.append(
            Message(
                "CHECK: the report has a note on {name} in {years}. Empty a cell to leave it out.",
                name=name,
                years=years,
            )
        )


def _title(table: Table) -> str:
    return normalise(" ".join([*table.titles[:1], table.caption]))


def _for_tuning(printed: list[PrintedIndex]) -> list[PrintedIndex]:
    described = [index for index in printed if index.measures]
    return described if all(index.table is described[0].table for index in described) else []


def the_rules_index(printed: list[PrintedIndex]) -> list[PrintedIndex]:
    """Return the only index, or the only one that is called the index or standardised, or else none."""
    for words in ("", "^資源量指標値", "指標値", "標準化|standardi"):
        if len(named := [index for index in printed if re.search(words, normalise(index.name))]) == 1:
            return named
    return []


def _set_tuning(draft: Draft, section: str, index: PrintedIndex, ages: pd.Index) -> None:
    if not index.measures:
        draft.set(section, Message("CHECK: Say what it measures, and remove this line to fit it."), fit=False)
        return
    draft.set(section, measures=index.measures)
    if index.ages and index.ages[0] in ages and index.ages[1] in (None, *ages):
        draft.set(section, ages=[index.ages[0], int(ages[-1]) if index.ages[1] is None else index.ages[1]])
    if index.b not in (None, 1):
        draft.set(section, Message("CHECK: It is printed as {value:g}.", value=index.b), b="estimate")


def add_fisheries(draft: Draft, report: Report) -> None:
    """From the one table whose parts add up to the stock's catch."""
    catch = report.found["catch"].values["value"]
    found = [
        (table, breakdown[1].loc[: report.last])
        for table in filter(is_estimates, report.tables)
        if (breakdown := catch_breakdown(table)) and breakdown[1].shape[1] > 1
    ]
    whole = [(t, parts) for t, parts in found if _is_about(parts.sum(axis=1), catch) and parts.notna().any().all()]
    columns = None
    if not whole and (beside := _parts_beside_the_catch(report, catch)):
        table, columns, parts = beside
        whole = [(table, parts)]
    if len(whole) == 1:
        table, parts = whole[0]
        parts = _without_shared_heading(parts)
        draft.set("data.catch_by_fishery", **draft.table("catch_by_fishery", parts, "t"))  # type: ignore[arg-type]
        names = [str(name) for name in parts]
        labels = {name: {"ja": name, "en": english_part(name) or name} for name in names}
        comment = "" if all(map(english_part, names)) else Message("CHECK: Add their English.")
        draft.set("data.catch_by_fishery", comment, labels=labels)
        if all("区" in name for name in names):
            draft.set("data.catch_by_fishery", by={"ja": "海区", "en": "area"})
        elif not re.search("漁業種|漁法|fisher|gear", normalise(" ".join([*table.titles, table.caption]))):
            draft.set("data.catch_by_fishery", "CHECK", by={"ja": "区分", "en": "category"})
        report.ledger.mark(table, Entry(Fate.READ, "catch_by_fishery"), columns, parts.index)


def _parts_beside_the_catch(report: Report, catch: pd.Series) -> tuple[Table, list[int], pd.DataFrame] | None:
    """Return the columns that share a heading with the total catch, in a table of other series too, if they add up."""
    for table, read in report.found["catch"].origins:
        over_all = table.headings[read[0]][:-1]
        factor = factor_of("t", with_bracketed_units(over_all), *table.titles, table.caption)
        if not over_all or not factor:
            continue
        columns = {
            " ".join(heading[len(over_all) :]): column
            for column, heading in enumerate(table.headings)
            if heading[: len(over_all)] == over_all and column not in read
        }
        if len(columns) < 2:
            continue
        parts = read_columns(table, "catch", columns, factor).values.loc[: report.last]
        if parts.notna().any().all() and _is_about(parts.sum(axis=1), catch):
            return table, [*columns.values()], parts
    return None


def _without_shared_heading(parts: pd.DataFrame) -> pd.DataFrame:
    """Return the parts of the catch without the 漁獲量（トン） that stands over them, if their names still differ."""
    names = [re.sub(r"^漁獲量\s*(?:[(（][^()（）]*[)）])?\s+", "", str(name)) for name in parts]
    names = [re.sub(r"\s+(?=（)", "", name) for name in names]
    return parts.set_axis(names, axis=1) if len(set(names)) == len(names) else parts


def add_tac(draft: Draft, report: Report) -> None:
    """With the catch that counts against it, where the table has just one beside the whole stock's."""
    found = [(table, own) for table in report.tables if table.by_year and (own := _columns(table, r"tac(\(.*\))?$"))]
    if len(found) != 1 or len(found[0][1]) != 1:
        return
    (table, (tac,)), whole = found[0], report.found["catch"].values["value"]
    parts = [catch for catch in _columns(table, ".*漁獲[量実]") if not _is_about(catch, whole)]
    if len(parts) > 1:
        return
    draft.set("data", tac=draft.table("tac", tac.to_frame(), "t"))
    for part in parts:
        draft.set(
            "data",
            Message("CHECK: This is printed beside the TAC."),
            tac_catch=draft.table("tac_catch", part.to_frame(), "t"),
        )
    _was_read(
        report, table, "tac", [n for n, h in enumerate(table.headings) if re.search("tac|漁獲", normalise("".join(h)))]
    )


def _columns(table: Table, words: str) -> list[pd.Series]:
    """In tonnes, those whose heading starts with the words."""
    headings = [with_bracketed_units(heading) for heading in table.headings]
    read = (
        read_columns(table, "catch", {"value": column}, factor).values["value"].dropna()
        for column, heading in enumerate(headings)
        if re.match(words, normalise(heading)) and (factor := factor_of("t", heading, *table.titles, table.caption))
    )
    return [series for series in read if len(series)]


def _is_about(one: pd.Series, other: pd.Series) -> bool:
    shared = pd.concat([one, other], axis=1).dropna().to_numpy()
    return len(shared) > 0 and bool(np.allclose(shared[:, 0], shared[:, 1], rtol=0.02))


def add_hatchery(draft: Draft, report: Report, first_age: int) -> None:
    """Both go by the year of release. A share that is printed by the year of catch is moved back."""
    for table in filter(is_estimates, report.tables):
        for column, heading in enumerate(table.headings):
            text = normalise(with_bracketed_units(heading))
            is_released = re.search(r"放流(?:尾)?数|released", text) and not draft.get("data", "releases")
            if is_released and (factor := factor_of("thousand", text, *table.titles, table.caption)):
                name, unit, lag = "releases", "thousand", 0
            elif re.search("混入率|混獲率", text) and "%" in text and not draft.get("data", "hatchery_share"):
                by_release = "放流" in table.corner or "翌年" in text
                name, unit, factor, lag = "hatchery_share", "percent", 1.0, 0 if by_release else first_age
            else:
                continue
            read = read_columns(table, "spr_percent" if unit == "percent" else name, {"value": column}, factor)
            if len(values := read.values.set_axis(read.values.index - lag).dropna()):
                draft.set("data", **{name: draft.table(name, values, unit)})
                _was_read(report, table, name, [column])


def _was_read(report: Report, table: Table, name: str, columns: list[int] | None = None) -> None:
    report.ledger.mark(table, Entry(Fate.READ, name), columns)
