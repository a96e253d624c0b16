"""An official report or workbook in, its estimates out, with where each came from and what was not understood."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import chain
from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.errors import mistake
from reportgen.results import LEDGER, Results
from reportgen.runtime.messages import Message, joined
from reportgen.stock.printed.arithmetic import CELLS_SHOWN, ends_early, failures
from reportgen.stock.printed.ledger import Entry, Fate, Ledger
from reportgen.stock.printed.names import BY_AGE, HEADINGS, match_by_age
from reportgen.stock.printed.readings import (
    Reading,
    Standing,
    age_columns,
    is_estimates,
    read_columns,
    readings,
    total_columns,
)
from reportgen.stock.printed.rivals import Rival, as_continuation, with_odd_ages
from reportgen.stock.printed.values import Title, Value, find_levels, find_title
from reportgen.stock.reading.finding import find_all_tables
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.sheets import sheet_of
from reportgen.stock.reading.sources import read_pages
from reportgen.stock.reading.table import Table, with_place

PROJECTED = Entry(Fate.LEFT_OUT, Message("Left out, as a projection or another run."))
PARTIAL = Entry(Fate.LEFT_OUT, Message("Left out, since it may be only a part of the catch."))
BY_AGE_ALONE = Entry(Fate.LEFT_OUT, Message("Left out, as parameters by age, which only a new stock takes."))
TOTAL = Entry(Fate.LEFT_OUT, Message("Left out, as a total of the ages."))
AFTER_THE_CATCH = Entry(Fate.LEFT_OUT, Message("Left out, as later than the last year of catch."))
AT_ODDS = Entry(Fate.LEFT_OUT, Message("Left out, since another table prints another value."))


@dataclass
class Report:
    """`found` has one reading for each quantity. `doubts` say where the report disagrees with itself."""

    pages: list[Page]
    tables: list[Table]
    title: Title | None
    ledger: Ledger
    last: int = 0
    found: dict[str, Reading] = field(default_factory=dict)
    values: dict[str, Value] = field(default_factory=dict)
    undecided: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)

    @property
    def year(self) -> int:
        return self.title.year if self.title else self.last + 1

    @property
    def pictures(self) -> list[str]:
        captions = [caption for page in self.pages for caption, _ in page.pictures]
        message = Message(
            "{count} table(s) are pasted pictures, which cannot be read. Try the report's PDF.", count=len(captions)
        )
        return [message] if captions else []

    @property
    def notes(self) -> list[str]:
        read: list[Reading | Value] = [*self.found.values(), *self.values.values()]
        sources = [Message("{name}: Read from {source}.", name=each.name, source=each.source) for each in read]
        return [*self.doubts, *self.pictures, *self.ledger.gaps(), *sources, *self.undecided, *self.ledger.notes()]

    def results(self) -> Results:
        results = Results(
            "", self.year, {"last": self.last}, provenance={"notes": self.notes, LEDGER: self.ledger.record()}
        )
        rounding = Results("", self.year)
        for name, reading in self.found.items():
            for kept, frame in ((results, reading.values), (rounding, reading.half)):
                if (quantity := name.rpartition(".")[2]) in HEADINGS:
                    kept.add_series(name, HEADINGS[quantity][0], frame.index, frame["value"])
                else:
                    ages = [*map(str, frame.columns[:-1]), f"{frame.columns[-1]}+"]
                    kept.add_table(name, BY_AGE[name][0], frame.index, ages, frame)
        for name, value in self.values.items():
            results.add_value(name, "t", value.value)
            rounding.add_value(name, "t", value.half)
        if "abc" in self.values:
            results.years["abc"] = self.year + 1
        results.set_rounding(rounding)
        return results


def read_report(content: bytes, path: Path, sheet_name: str | None = None) -> Report:
    pages = read_pages(content, path, sheet_name)
    tables = [_with_decimal_points(_with_wrapped_cells(table), path) for table in find_all_tables(pages)]
    report = _Choice(pages, find_title(pages), tables).best()
    if not report.found:
        cure = report.pictures or [Message('Its tables need years, and headings with units such as "資源量（トン）".')]
        raise mistake(Message("No table of estimates was found in this file."), cure[0], path)
    _drop_false_zeros(report)
    _choose_values(report)
    for table in report.tables:
        if table.by_year and not table.stray:
            later = [year for year in table.keys if _is_projected(report, year) or not is_estimates(table)]
            _account_for_late_years(report, table)
            report.ledger.mark(table, TOTAL, total_columns(table) if age_columns(table) else ())
            report.ledger.mark(table, PROJECTED, keys=later)
        elif not table.by_year and any(match_by_age(" ".join(heading)) for heading in table.headings):
            report.ledger.mark(table, BY_AGE_ALONE)
    report.doubts[:0] = [failure.message for failure in failures(report.found)]
    if early := ends_early(report.last, report.year):
        report.doubts.insert(0, early)
    return report


def _drop_false_zeros(report: Report) -> None:
    """Leave out a total catch of 0 beside a fishery that caught something. It means "not known", and not "closed"."""
    catch = report.found.get("catch")
    if catch is None:
        return
    zeros = catch.values.index[catch.values["value"] == 0]
    years: set[int] = set()
    for table, _ in catch.origins:
        for column, heading in enumerate(table.headings):
            if "漁獲量" in "".join(heading):
                part = read_columns(table, "catch", {"value": column}, 1.0).values["value"]
                years.update(year for year in zeros if part.get(year, 0) > 0)
    if not years:
        return
    report.found["catch"] = replace(catch, values=catch.values.drop([*years]), half=catch.half.drop([*years]))
    report.undecided.append(
        Message(
            "The total catch of {years} is printed as 0 beside a fishery's catch, so it is taken as not known.",
            years=", ".join(map(str, sorted(years))),
        )
    )


def _is_projected(report: Report, year: int) -> bool:
    return year > report.last and year >= report.year


def _account_for_late_years(report: Report, table: Table) -> None:
    """Name what the quantities that are read have after the last year of catch, unless it is a projection.

    That year is the last with a number, so a last value such as 約820 would otherwise pass as a projection.
    """
    if not is_estimates(table):
        return
    left_out = set()
    read = report.ledger.columns_read(table)
    for year, page, row in zip(table.keys, table.row_pages, table.cells, strict=True):
        if year <= report.last or (report.title and year > report.year):
            continue
        for column, cell in enumerate(row):
            if column in read and cell.bare.digits() is None:
                report.ledger.mark_cell(page, cell, Entry(Fate.UNKNOWN, read[column]))
            elif cell.is_number and not _is_projected(report, year):
                report.ledger.mark_cell(page, cell, AFTER_THE_CATCH)
                if column in read:
                    left_out.add(year)
    if left_out:
        years = ", ".join(map(str, sorted(left_out)))
        report.undecided.append(
            Message(
                "The values of {years} are not read, since catch ends in {last}: {name}.",
                years=years,
                last=report.last,
                name=table.name,
            )
        )


class _Choice:
    """Reads each table plainly, and then in each rival way that makes the report add up no worse."""

    def __init__(self, pages: list[Page], title: Title | None, tables: list[Table]) -> None:
        self.pages, self.title, self.tables = pages, title, tables
        self.read = [*map(self._readings, tables)]

    def best(self) -> Report:
        for number, table in enumerate(self.tables):
            for rival in () if self.read[number] else as_continuation(table, self._read_before(number)):
                if self._try({number: rival}):
                    break
        for side in range(2):  # all tables at once, since their products pair age with age
            found = ((n, [*with_odd_ages(table)]) for n, table in enumerate(self.tables) if self.read[n])
            rivals = {n: own[0] for n, own in found if own}
            if rivals and not self._try(rivals):
                for number in rivals:
                    for rival in [*with_odd_ages(self.tables[number])][side:]:
                        if self._try({number: rival}):
                            break
        return self._report(self.tables, self.read, marked=True)

    def _read_before(self, number: int) -> list[Table]:
        return [table for table, own in zip(self.tables[:number], self.read, strict=False) if own]

    @staticmethod
    def _readings(table: Table) -> list[Reading]:
        return [each for each in readings(table) if each.values.notna().any(axis=None)] if is_estimates(table) else []

    def _try(self, rivals: dict[int, Rival]) -> bool:
        """Read some tables in their rival ways, and keep those if they add up better, or as well and are likely."""
        tables = [rivals[n].table if n in rivals else table for n, table in enumerate(self.tables)]
        read = [self._readings(tables[n]) if n in rivals else own for n, own in enumerate(self.read)]
        before = self._faults(self.tables, self.read)
        after = self._faults(tables, read)
        is_likely = all(rival.likely for rival in rivals.values())
        is_taken = after < before or (after == before and is_likely)
        if is_taken:
            self.tables, self.read = tables, read
        return is_taken

    def _faults(self, tables: list[Table], read: list[list[Reading]]) -> int:
        report = self._report(tables, read, marked=False)
        return len(report.doubts) + sum(failure.count for failure in failures(report.found))

    def _report(self, tables: list[Table], read: list[list[Reading]], marked: bool) -> Report:
        report, every = Report(self.pages, tables, self.title, Ledger(self.pages, tables)), [*chain(*read)]
        report.last = _last_year(every, self.title) if every else 0
        candidates = defaultdict(list)
        for reading in (each.until(report.last) for each in every):
            if reading.values.notna().any(axis=None):
                candidates[reading.name].append(reading)
        for name, own in candidates.items():
            whole = _of_the_whole_stock(own)
            if agreed := whole and _agreed(_on_the_same_ages(whole), report.doubts):
                report.found[name] = agreed
            for reading in own if marked else ():
                _enter(report.ledger, reading, agreed or None, any(reading is each for each in whole))
        return report


def _enter(ledger: Ledger, reading: Reading, agreed: Reading | None, is_whole: bool) -> None:
    for table, columns in reading.origins:
        if not is_whole:
            ledger.mark(table, PARTIAL, columns)
        elif agreed is None:
            ledger.mark(table, AT_ODDS, columns)
        elif any(table is own for own, _ in agreed.origins):
            for key, column in zip(reading.values, columns, strict=True):
                dropped = reading.values[key].notna() & agreed.values[key].reindex(reading.values.index).isna()
                ledger.mark(table, AT_ODDS, [column], dropped.index[dropped])
                ledger.mark(table, Entry(Fate.READ, reading.name), [column], dropped.index[~dropped])


def _with_wrapped_cells(table: Table) -> Table:
    """In a PDF, a few numbers with no label are the second lines of cells, which are then gaps."""
    for leftover in table.leftovers if table.page.headings_spread and not table.parts[0].across else ():
        row = next((n for n, label in enumerate(table.labels) if label.row == leftover.label.row - 1), None)
        is_few = 2 * sum(bool(cell.text) for cell in leftover.cells) < len(leftover.cells)
        if row is not None and is_few and not (leftover.label.text or leftover.beside):
            pairs = zip(table.cells[row], leftover.cells, strict=True)
            joined = [replace(cell, text=f"{cell.text}\n{rest.text}".strip()) for cell, rest in pairs]
            cells = [joined if n == row else own for n, own in enumerate(table.cells)]
            table = replace(table, cells=cells, leftovers=tuple(e for e in table.leftovers if e is not leftover))
    return table


def _with_decimal_points(table: Table, path: Path) -> Table:
    """A CSV file with semicolons may have decimal commas, and is refused where its marks could be either."""
    if table.page.delimiter != ";" or table.stray or not sheet_of(table, path).decimal_comma:
        return table
    swapped = str.maketrans(",.", ".,")
    return replace(table, cells=[[replace(c, text=c.text.translate(swapped)) for c in row] for row in table.cells])


def _last_year(every: list[Reading], title: Title | None) -> int:
    """That of catch at age, or else of the longest series of catch. Later years are projected."""
    by_age = [reading for reading in every if reading.name == "catch_at_age"]
    longest = max(
        by_age or [r for r in every if r.name == "catch" and r.standing < Standing.DOUBTED] or every,
        key=lambda reading: len(reading.values),
    )
    alike = (each.values for each in every if each.name == longest.name and each.standing <= longest.standing)
    years = {int(year) for own in alike for year in own.index[_has_catch(own, longest.name)]}
    fished = longest.values.index[longest.values.gt(0).any(axis=1)]
    last = int(fished.max() if len(fished) else longest.values.index[-1])
    # A table may go on in one that looks different, or in years when the fishery was closed.
    while title and last + 1 in years and last + 1 < title.year:
        last += 1
    if not title:
        return last
    latest_possible = title.year if by_age else title.year - 1
    return min(last, latest_possible)


def _has_catch(values: pd.DataFrame, name: str) -> pd.Series:
    """Say of each year whether it has a value. Only in a catch is a zero one, as that of a closed fishery."""
    if name in ("catch", "catch_at_age"):
        return values.notna().any(axis=1)
    return values.gt(0).any(axis=1)


def _of_the_whole_stock(candidates: list[Reading]) -> list[Reading]:
    """Those of the best standing, and others where they say the same."""

    def bears_out(one: Reading, other: Reading) -> bool:
        excess = ((one.values - other.values).abs() - (one.half + other.half) * (1 + 1e-9)).dropna()
        return len(excess) > 0 and not excess.gt(0).any(axis=None)

    standing = min(Standing.IMPLIED, *(each.standing for each in candidates))
    best = [each for each in candidates if each.standing == standing]
    return [each for each in candidates if each.standing == standing or any(bears_out(one, each) for one in best)]


def _on_the_same_ages(candidates: list[Reading]) -> list[Reading]:
    """The longest first. One with other ages counts only in years of its own, as where the plus group changed."""
    first = max(candidates, key=lambda reading: reading.values.count().sum())
    kept = [first]
    for each in (each for each in candidates if each is not first):
        is_apart = each.values.columns[0] == first.values.columns[0] and not {*each.values.index} & {
            *first.values.index
        }
        has_same_ages = [*each.values] == [*first.values]
        if is_apart or has_same_ages:
            kept.append(each)
    ages = max((each.values.columns for each in kept), key=len)
    return [replace(r, values=r.values.reindex(columns=ages), half=r.half.reindex(columns=ages)) for r in kept]


def _agreed(candidates: list[Reading], doubts: list[str]) -> Reading | None:
    """The most exact of each cell. Where they differ beyond their rounding, none is taken."""
    first = candidates[0]
    years = sorted({year for each in candidates for year in each.values.dropna(how="all").index})
    values, half = (
        np.array([getattr(each, part).reindex(years) for each in candidates]) for part in ("values", "half")
    )
    half = np.where(np.isnan(values), np.inf, half * (1 + 1e-9))
    at_odds = np.nan_to_num(values - half, nan=-np.inf).max(axis=0) > np.nan_to_num(values + half, nan=np.inf).min(
        axis=0
    )
    best, sources = half.argmin(axis=0)[None], joined("; ", dict.fromkeys(each.source for each in candidates))
    if at_odds.any():
        listed = ", ".join(str(year) for year in np.array(years)[at_odds.any(axis=1)][:CELLS_SHOWN])
        doubts.append(
            Message(
                "{name}: {count} value(s), as in {listed}, are not read, since these disagree: {sources}.",
                name=first.name,
                count=at_odds.sum(),
                listed=listed,
                sources=sources,
            )
        )
    if 2 * at_odds.sum() > at_odds.size:  # these are different quantities, and nothing says which is meant
        return None
    taken, digit = (
        pd.DataFrame(np.take_along_axis(part, best, 0)[0], years, first.values.columns) for part in (values, half)
    )
    origins = tuple(origin for each in candidates for origin in each.origins)
    return Reading(first.name, taken.mask(at_odds), digit.where(taken.notna()), sources, origins=origins)


def _choose_values(report: Report) -> None:
    candidates = defaultdict(list)
    for value in find_levels(report.pages):
        candidates[value.name].append(value)
    for name, own in candidates.items():
        if max(each.value - each.half for each in own) <= min(each.value + each.half for each in own):
            report.values[name] = min(own, key=lambda each: each.half)
            for each in own:
                report.ledger.mark_cell(each.page, each.cell, Entry(Fate.READ, name))
        else:
            listed = joined("; ", [with_place(f"{each.value:,.0f} t", each.source) for each in own])
            report.undecided.append(
                Message("{name}: Not read, since there are several candidates: {listed}.", name=name, listed=listed)
            )
