"""A comparison as titled tables, in the order in which a reviewer asks. The terminal and the document share them."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any

from reportgen.compare.changes import Change, Comparison, Explanation, Step
from reportgen.compare.sides import side_in_words
from reportgen.compare.step_words import step_in_words, step_notes, years_in_words
from reportgen.compare.unread import PICTURE, are_all_compared
from reportgen.document.tables.grid import Grid, words
from reportgen.errors import UserError
from reportgen.language.catalogue import Catalogue
from reportgen.language.edition import Edition
from reportgen.language.locale import MISSING, N_
from reportgen.runtime.messages import translate

MAIN_SERIES = (
    "ssb", "biomass", "recruitment", "wild_recruitment", "hatchery_recruitment", "catch", "f", "exploitation_rate",
    "spr_percent", "f_over_fmsy", "f_over_ftarget", "index.relative_biomass", "index_level", "catch_level",
)  # fmt: skip
SIGNED = {"mohn_rho", "rho", "correlation", "log_likelihood", "aicc", "objective"}
# By the first part of their names, those that bear most on the advice first. Their values are listed one by one.
BEARING = (
    "abc", "biomass_vs", "f_vs", "trend", "level", "goal", "recommended_beta", "target", "limit", "ban", "fmsy",
    "ftarget", "current_f", "mohn_rho", "sr", "index",
)  # fmt: skip
UNREAD_SHOWN = 6  # of each table
IN_DETAIL = ("p", "acf_bound")


def _rank(name: str) -> int:
    """Return a result's place in the order of bearing on the advice. Those with no bearing come last."""
    return next((rank for rank, start in enumerate(BEARING) if name.startswith(start)), len(BEARING))


def as_printed(comparison: Comparison) -> dict[str, Any]:
    """Return the comparison's tables and sentences in English, rounded as a report rounds them, for the JSON."""
    tables = ComparisonTables(comparison, Edition.of(comparison.new, "en"))
    printed = {}
    for name, title, grid in tables.all():
        rows = [[cell.text for cell in row] for row in grid.rows]
        printed[name] = {"title": title, "header": list(grid.header), "rows": rows, "notes": tables.notes(name)}
    return {"sides": tables.sides(), "tables": printed, "remarks": tables.remarks()}


@dataclass(frozen=True)
class ComparisonTables:
    comparison: Comparison
    edition: Edition  # of the new side
    with_keys: bool = False  # for the author at the terminal, who looks for them in stock.toml

    def all(self) -> Iterator[tuple[str, str, Grid]]:
        """Give the name, the title and the grid of each table that has rows."""
        t = self.edition.t
        explanation = self.comparison.explanation
        tables = [
            ("verdicts", t("Verdicts that flipped"), self._verdicts()),
            ("headline", t("Advice, reference points and status"), self._headline()),
        ]
        biology = self.comparison.biology
        if biology and biology.parts:
            tables.append(("biology", t("Why the ABC moved, as a biologist sees it"), biology.table(self.edition)))
        if explanation:
            tables.append(("steps", self.explanation_title(explanation), self._steps(explanation)))
        tables += [
            ("series", t("Revised history and added years"), self._series()),
            ("forecasts", t("The old forecast against the new estimate"), self._forecasts()),
            ("cells", t("Changed input cells"), self._cells()),
            ("rows", t("Added and removed input rows"), self._rows()),
            ("settings", t("Changed settings and version"), self._settings()),
            ("unread", t("Cells that differ and were not read, as printed"), self._unread()),
            ("notes", t("What was read from the report"), self._notes()),
            ("others", t("Other results that changed"), self._others()),
        ]
        return ((name, title, grid) for name, title, grid in tables if grid.rows)

    def sides(self) -> list[str]:
        """Return a line for each side that says what it is."""
        comparison = self.comparison
        old_source, new_source = comparison.sources
        return [
            self.edition.t("Old: {side}", side=side_in_words(comparison.old, old_source, self.edition)),
            self.edition.t("New: {side}", side=side_in_words(comparison.new, new_source, self.edition)),
        ]

    def notes(self, name: str) -> list[str]:
        """Return the sentences that go under the table of this name."""
        if name == "steps" and self.comparison.explanation:
            return step_notes(self.comparison.explanation, self.edition)
        if name == "biology" and self.comparison.biology:
            sentences = self.comparison.biology.sentences(self.edition)
            # An ABC has three figures, so its parts may seem to add up to more or less than its change.
            return [sentences, self.edition.t("The changes are computed before rounding.")]
        return []

    def remarks(self) -> list[str]:
        """Return the sentences that sum up the comparison, and say what it does not count."""
        comparison = self.comparison
        t = self.edition.t
        remarks = [t("The results differ.") if comparison.different else t("The results are the same.")]
        if not comparison.different and not are_all_compared(comparison.old, comparison.new):
            remarks = [t("What could be read agrees. The report has other numbers, which were not understood.")]
        cells = comparison.cells
        if cells.changed:
            counts = {"changed": f"{cells.changed:,}", "compared": f"{cells.compared:,}"}
            remarks.append(t("Of the {compared} numbers compared, {changed} changed.", **counts))
        if comparison.biology and not comparison.biology.parts:
            remarks.append(self.edition.locale.spaced(comparison.biology.sentences(self.edition)))
        if comparison.causes.program:
            remarks.append(t("The two sides were computed by different builds of reportgen."))
        if comparison.different and not comparison.verdicts and comparison.old.verdicts:
            remarks.append(t("No verdict flipped."))
        if comparison.old.is_printed or comparison.new.is_printed:
            remarks.append(t("Differences within the rounding of the printed numbers are not counted."))
        if comparison.threshold:
            percent = self.edition.locale.plain(comparison.threshold)
            remarks.append(t("Changes of {percent}% or less are not counted.", percent=percent))
        if comparison.unmatched_columns:
            remarks.append(t("Columns that match nothing: {names}.", names=", ".join(comparison.unmatched_columns)))
        return remarks

    def explanation_title(self, explanation: Explanation) -> str:
        return self.edition.t("{quantity}: why it moved", quantity=self.edition.label(explanation.name))

    def step_label(self, step: Step) -> str:
        return step_in_words(step, self.edition)

    @cached_property
    def _catalogue(self) -> Catalogue:
        return Catalogue(self.edition)

    def _label(self, name: str) -> str:
        return self._catalogue.label(name)

    @cached_property
    def _old_edition(self) -> Edition:
        """The old side as its own report prints it. A printed report is shown in the new side's units."""
        old = self.comparison.old
        if not old.is_printed:
            with suppress(UserError):
                return Edition.of(old, self.edition.language)
        return self.edition

    def _amount(self, name: str, value: float | None, at: Any = None, *, is_old: bool = False) -> str:
        """Print a value as its side's report does, with the year or cell `at` in brackets."""
        if value is None:
            return MISSING
        edition = self._old_edition if is_old else self.edition
        if name not in edition.results.units:
            name = name.removesuffix(".lower").removesuffix(".upper")
        if name not in edition.results.units:
            return edition.locale.significant(value, 4)
        text = edition.show(name, value)
        return edition.t("{name} ({symbol})", name=text, symbol=at) if at else text

    def _percent(self, percent: float | None) -> str:
        if percent is None:
            return MISSING
        decimals = 2 if 1e-6 < abs(percent) < 0.1 else 1
        return f"{'+' if percent > 1e-6 else ''}{self.edition.locale.number(percent, decimals)}%"

    def _old_and_new(self, change: Change, dated: bool = False) -> list[str]:
        return [
            self._amount(change.name, change.old, change.old_at if dated else None, is_old=True),
            self._amount(change.name, change.new, change.at if dated else None),
            self._difference(change) or self._percent(change.percent),
        ]

    def _difference(self, change: Change) -> str:
        """Print the plain difference where a percentage would mislead, and otherwise return no text.

        A percentage misleads for what can be negative, and for what is a share already.
        """
        unit = self.edition.results.units.get(change.name)
        if change.old is None or change.new is None:
            return ""
        gap = change.new - change.old
        if unit in ("%", "probability", "level"):
            sign = "+" if gap > 0 else ""
            return self.edition.t("{change} points", change=sign + self.edition.locale.number(gap, 1))
        may_be_negative = unit == "p" or min(change.old, change.new) < 0 or set(change.name.split(".")) & SIGNED
        return self.signed(change.name, gap) if may_be_negative else ""

    def _grid(self, header: list[str], rows: list[list[str]]) -> Grid:
        return Grid([*map(self.edition.t, header)], [words(*row) for row in rows], prose=True)

    def _verdicts(self) -> Grid:
        flips = sorted(self.comparison.verdicts, key=lambda flip: _rank(flip.name))
        rows = [[self._label(flip.name), *map(self.edition.word, (flip.old, flip.new))] for flip in flips]
        return self._grid([N_("Verdict"), N_("Old"), N_("New")], rows)

    def _headline(self) -> Grid:
        rows = [[self._label(change.name), *self._old_and_new(change, True)] for change in self.comparison.headline]
        return self._grid([N_("Quantity"), N_("Old"), N_("New"), N_("Change")], rows)

    def _steps(self, explanation: Explanation) -> Grid:
        name = explanation.name
        t = self.edition.t
        old_year = self.comparison.old.years.get("abc" if name == "abc" else "last")
        new_year = self.comparison.new.years.get("abc" if name == "abc" else "last")
        rows = [[t("Old"), self._amount(name, explanation.start, old_year, is_old=True), ""]]
        for step in explanation.steps:
            value = self._amount(name, step.value, step.year)
            rows.append([self.step_label(step), value, self.signed(name, step.change)])
        total = self.signed(name, explanation.end - explanation.start)
        rows.append([t("New"), self._amount(name, explanation.end, new_year), total])
        header = [N_("Step"), N_("Value"), N_("Change")]
        if explanation.shares:
            header.append(N_("Share of the change"))
            shares = [f"{self.edition.locale.number(share)}%" for share in explanation.shares]
            for row, share in zip(rows, ["", *shares, ""], strict=True):
                row.append(share)
        return self._grid(header, rows)

    def signed(self, name: str, change: float) -> str:
        """Print a difference with its sign. That of an ABC has the digits of a catch."""
        if name not in self.edition.results.units:
            name = name.removesuffix(".lower").removesuffix(".upper")
        if name not in self.edition.results.units:
            text = self.edition.locale.significant(change, 4)
        else:
            scale = self.edition.scale(name)
            if name in ("abc", "second_rule.abc"):
                scale = replace(scale, significant=0, at_least=0, finest=scale.decimals)
                change = round(change / scale.divisor, scale.decimals) * scale.divisor
            text = scale.amount(change)
        return f"+{text}" if change > 0 else text

    def _span(self, years: list[Any]) -> str:
        return years_in_words(years, self.edition) or MISSING

    def _part_of(self, changed: int, compared: int) -> str:
        return self.edition.t("{changed} of {compared}", changed=changed, compared=compared)

    def _series(self) -> Grid:
        rows = []
        changed = {change.name: change for change in self.comparison.series}
        for change in (changed[name] for name in MAIN_SERIES if name in changed):
            revised = [each for each in change.revised if each.name == change.name]
            shared = change.compared - len(change.added) - len(change.removed)
            largest = MISSING
            if revised:
                most = max(revised, key=lambda each: each.size)
                largest = "{}: {} → {} ({})".format(most.at, *self._old_and_new(most))
            years = [self._span(change.added), self._span(change.removed)]
            rows.append([self._label(change.name), self._part_of(len(revised), shared), largest, *years])
        header = [N_("Quantity"), N_("Years revised"), N_("Largest revision"), N_("Added"), N_("Removed")]
        return self._grid(header, rows)

    def _forecasts(self) -> Grid:
        rows = []
        t = self.edition.t
        for forecast in self.comparison.forecasts:
            change = forecast.change
            within = MISSING
            if forecast.within is not None:
                span = self.edition.scale(change.name).span(forecast.lower or 0, forecast.upper or 0)
                within = t("Within {span}", span=span) if forecast.within else t("Outside {span}", span=span)
            rows.append([self._label(change.name), str(change.at), *self._old_and_new(change), within])
        header = [N_("Quantity"), N_("Year"), N_("Forecast"), N_("Estimate"), N_("Change"), N_("90% interval")]
        return self._grid(header, rows)

    def _cells(self) -> Grid:
        inputs = self.comparison.old.provenance.get("inputs", {}) | self.comparison.new.provenance.get("inputs", {})

        def typed(name: str, value: float | None) -> str:
            return MISSING if value is None else f"{self.edition.locale.plain(value)} {inputs[name]['unit']}".strip()

        rows = []
        for cell in self.comparison.causes.cells:
            place = ", ".join(str(key) for key in (cell.row, cell.column) if key not in ("all", "value"))
            label = self._catalogue.setting(cell.input)
            rows.append([cell.file, label, place, typed(cell.input, cell.old), typed(cell.input, cell.new)])
        return self._grid([N_("File"), N_("Input"), N_("Cell"), N_("Old"), N_("New")], rows)

    def _rows(self) -> Grid:
        rows = []
        for change in self.comparison.causes.rows:
            label = self._catalogue.setting(change.input)
            rows.append([change.file, label, self._span(change.added), self._span(change.removed)])
        return self._grid([N_("File"), N_("Input"), N_("Added"), N_("Removed")], rows)

    def _settings(self) -> Grid:
        def shown(setting: Any) -> str:
            if isinstance(setting, bool):
                return self.edition.t("yes") if setting else self.edition.t("no")
            if isinstance(setting, str):
                return self.edition.word(setting)
            return MISSING if setting is None else json.dumps(setting, ensure_ascii=False).strip('"')

        causes = self.comparison.causes
        changes = list(causes.settings)
        if causes.version:
            changes.append(causes.version)
        if causes.program:
            changes.append(causes.program)
        header = [N_("Setting"), N_("Old"), N_("New")]
        if self.with_keys:
            header.append("stock.toml")
        rows = []
        for change in changes:
            row = [self._catalogue.setting(change.name), shown(change.old), shown(change.new)]
            if self.with_keys:
                row.append(change.name if change in causes.settings else "")
            rows.append(row)
        return self._grid(header, rows)

    def _unread(self) -> Grid:
        t = self.edition.t
        rows = []
        for table, own in groupby(self.comparison.unread, lambda change: change.table):
            changes = [*own]
            for change in changes[:UNREAD_SHOWN]:
                sides = (t("a picture") if text == PICTURE else text or MISSING for text in (change.old, change.new))
                rows.append([table, f"{change.row} {change.column}".strip(), *sides])
            more = len(changes) - UNREAD_SHOWN
            if more > 0:
                rows.append([table, t("{count} more", count=more), "", ""])
        return self._grid([N_("Table"), N_("Cell"), N_("Old"), N_("New")], rows)

    def _notes(self) -> Grid:
        return self._grid([N_("Note")], [[translate(note, self.edition.language)] for note in self.comparison.notes])

    def _family_label(self, family: str, member: str) -> str:
        """Name a family of results. One that has no name of its own goes by a member."""
        if self._catalogue.setting_word(family):
            return self._label(family)
        return self.edition.t("{name}, and related results", name=self._label(member))

    def _others(self) -> Grid:
        """List the other values that bear on the advice one by one, and count the remaining results by family."""
        comparison = self.comparison
        t = self.edition.t
        told = {*MAIN_SERIES, *(change.name for change in comparison.headline)}
        values = sorted((c for c in comparison.values if c.name not in told), key=lambda change: _rank(change.name))
        listed = [c for c in values if _rank(c.name) < len(BEARING) and c.name.split(".")[-1] not in IN_DETAIL]
        rows = [[self._label(c.name), "{} → {} ({})".format(*self._old_and_new(c))] for c in listed]
        told |= {change.name for change in listed}
        compared = _by_family(name for name in comparison.counts if name not in told)
        added = _by_family(comparison.added)
        removed = _by_family(comparison.removed)
        families = compared | added | removed
        for family in sorted(families, key=lambda name: (not name.startswith("projection"), _rank(name))):
            changed = [name for name in compared[family] if comparison.counts[name].changed]
            members = [*changed, *added[family], *removed[family]]
            if not members:
                continue
            # A row that is named after one result counts the cells of that result alone.
            is_one_result = len(members) == 1
            summary = []
            if changed:
                cells = comparison.cells_of(changed if is_one_result else compared[family])
                counts = {"changed": f"{cells.changed:,}", "compared": f"{cells.compared:,}"}
                summary.append(t("{changed} of {compared} changed", **counts))
            if added[family]:
                summary.append(t("{count} added", count=len(added[family])))
            if removed[family]:
                summary.append(t("{count} removed", count=len(removed[family])))
            label = self._label(members[0]) if is_one_result else self._family_label(family, members[0])
            rows.append([label, ", ".join(summary)])
        return self._grid([N_("Quantity"), N_("Change")], rows)


def _by_family(names: Iterable[str]) -> defaultdict[str, list[str]]:
    """Group the names of results by their first part."""
    families = defaultdict[str, list[str]](list)
    for name in names:
        families[name.partition(".")[0]].append(name)
    return families
