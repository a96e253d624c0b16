"""A comparison as titled tables, in the order in which a reviewer asks. The terminal and the document share them."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any

from reportgen.compare import explain
from reportgen.compare.changes import Change, Comparison, Explanation, Step
from reportgen.compare.unread import PICTURE, are_all_compared
from reportgen.document.tables.grid import Grid, words
from reportgen.language.catalogue import Catalogue
from reportgen.language.edition import Edition, uncapitalised
from reportgen.language.locale import MISSING, N_
from reportgen.runtime.messages import translate

MAIN_SERIES = (
    "ssb", "biomass", "recruitment", "wild_recruitment", "hatchery_recruitment", "catch", "f", "exploitation_rate",
    "spr_percent", "f_over_fmsy", "f_over_ftarget", "index.relative_biomass", "index_level", "catch_level",
)  # fmt: skip
STEPS = {
    explain.VERSION: N_("Version of reportgen"),
    explain.REVISED: N_("Revised data"),
    explain.NEW_YEARS: N_("New years of data"),
}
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

    def remarks(self) -> list[str]:
        """Return the sentences that sum up the comparison, and say what it does not count."""
        comparison = self.comparison
        t = self.edition.t
        remarks = [t("The results differ.") if comparison.different else t("The results are the same.")]
        if not comparison.different and not are_all_compared(comparison.old, comparison.new):
            remarks = [t("What could be read agrees. The report has other numbers, which were not understood.")]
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
        t = self.edition.t
        return " + ".join(
            t(STEPS[c]) if c in STEPS else t("Settings: {group}", group=self._group(c)) for c in step.causes
        )

    def _group(self, cause: str) -> str:
        return uncapitalised(self._catalogue.setting(cause.removeprefix("--")))

    @cached_property
    def _catalogue(self) -> Catalogue:
        return Catalogue(self.edition)

    def _label(self, name: str) -> str:
        return self._catalogue.label(name)

    def _amount(self, name: str, value: float | None, other: float | None = None, at: Any = None) -> str:
        """Print a value with enough digits to tell it from `other`, and with the year or cell `at` in brackets."""
        if value is None:
            return MISSING
        if name not in self.edition.results.units:
            name = name.removesuffix(".lower").removesuffix(".upper")
        if name not in self.edition.results.units:
            return self.edition.locale.significant(value, 4)
        scale = self.edition.scale(name)
        if name in ("abc", "second_rule.abc"):
            scale = replace(scale, significant=0)
        apart = (other,) if other is not None and abs(other - value) > 1e-6 * abs(value) else ()
        text = scale.amount(value, apart)
        return self.edition.t("{name} ({symbol})", name=text, symbol=at) if at else text

    def _percent(self, percent: float | None) -> str:
        if percent is None:
            return MISSING
        decimals = 2 if 1e-6 < abs(percent) < 0.1 else 1
        return f"{'+' if percent > 1e-6 else ''}{self.edition.locale.number(percent, decimals)}%"

    def _old_and_new(self, change: Change, dated: bool = False) -> list[str]:
        return [
            self._amount(change.name, change.old, change.new, change.old_at if dated else None),
            self._amount(change.name, change.new, change.old, change.at if dated else None),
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
        total = explanation.end - explanation.start
        rows = [[self.edition.t("Old"), self._amount(name, explanation.start), "", ""]]
        for step in explanation.steps:
            share = f"{self.edition.locale.number(100 * step.change / total)}%" if total else MISSING
            rows.append([self.step_label(step), self._amount(name, step.value), self.signed(name, step.change), share])
        rows.append([self.edition.t("New"), self._amount(name, explanation.end), self.signed(name, total), ""])
        return self._grid([N_("Step"), N_("Value"), N_("Change"), N_("Share of the change")], rows)

    def signed(self, name: str, change: float) -> str:
        return ("+" if change > 0 else "") + self._amount(name, change)

    def _span(self, years: list[Any]) -> str:
        """Print a run of years as its first and last, and any other years one by one."""
        if len(years) > 2 and isinstance(years[0], int) and years[-1] - years[0] == len(years) - 1:
            return f"{years[0]}{self.edition.locale.dash}{years[-1]}"
        return ", ".join(map(str, years)) or MISSING

    def _series(self) -> Grid:
        rows = []
        changed = {change.name: change for change in self.comparison.series}
        for change in (changed[name] for name in MAIN_SERIES if name in changed):
            revised = [each for each in change.revised if each.name == change.name]
            largest = MISSING
            if revised:
                most = max(revised, key=lambda each: each.size)
                largest = "{}: {} → {} ({})".format(most.at, *self._old_and_new(most))
            years = [self._span(change.added), self._span(change.removed)]
            rows.append([self._label(change.name), str(len(revised)), largest, *years])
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
        header = [N_("Setting"), N_("Old"), N_("New")]
        if self.with_keys:
            header.append("stock.toml")
        rows = []
        for change in changes:
            row = [self._catalogue.setting(change.name), shown(change.old), shown(change.new)]
            if self.with_keys:
                row.append(change.name)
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

    def _others(self) -> Grid:
        """List the other values that bear on the advice one by one, and count the remaining results by family."""
        comparison = self.comparison
        t = self.edition.t
        told = {*MAIN_SERIES, *(change.name for change in comparison.headline)}
        values = sorted((c for c in comparison.values if c.name not in told), key=lambda change: _rank(change.name))
        listed = [c for c in values if _rank(c.name) < len(BEARING) and c.name.split(".")[-1] not in IN_DETAIL]
        rows = [[self._label(c.name), "{} → {} ({})".format(*self._old_and_new(c))] for c in listed]
        told |= {change.name for change in listed}
        changed = [change.name for change in (*values, *comparison.series, *comparison.tables)]  # type: ignore[attr-defined]
        kinds = {
            N_("{count} changed"): [name for name in changed if name not in told],
            N_("{count} added"): comparison.added,
            N_("{count} removed"): comparison.removed,
        }
        families = defaultdict[str, list[tuple[str, str]]](list)
        for kind, names in kinds.items():
            for name in names:
                families[name.partition(".")[0]].append((kind, name))
        for family in sorted(families, key=lambda name: (not name.startswith("projection"), _rank(name))):
            members = families[family]
            counts = Counter(kind for kind, _ in members)
            summary = ", ".join(t(kind, count=count) for kind, count in counts.items())
            _, first_name = members[0]
            label = self._label(first_name if len(members) == 1 else family)
            rows.append([label, summary])
        return self._grid([N_("Quantity"), N_("Change")], rows)
