"""The numbers and words that a sentence can quote from the results."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from reportgen.document.composing.declared_names import NameCheck
from reportgen.document.composing.templating import TAG_LINE, calling_template
from reportgen.errors import mistake, suggest
from reportgen.language import narrative
from reportgen.language.basis import Part, basis_of, read_from, with_basis
from reportgen.language.edition import Edition, uncapitalised
from reportgen.runtime.messages import Message


def lower(text: str) -> str:
    """Return a label or a macro's words as they stand in the middle of a sentence."""
    return uncapitalised(text.strip(TAG_LINE + "\n "))


def _is_called_from_text() -> bool:
    """Whether the file that is running is one of the author's text/, and not a template."""
    template = calling_template()
    return template is not None and (template.name or "").startswith("text/")


class Quotes:
    """Each public method is a placeholder of the same name, which gives text that is ready to print."""

    def __init__(self, edition: Edition) -> None:
        self._edition, self._results = edition, edition.results

    def value(self, name: str, year: int | None = None) -> str:
        """A value, or a series in a year (by default its latest), with its unit."""
        known(name, [*self._results.values, *self._results.series], Message("value or series"))
        value = None if year is None else self._at(self._series(name), name, year)
        if value is not None and name == self._edition.measure and year != self.last_year(name):
            printed = self._edition.scale(name).amount(value)  # as its table has it: only the last year has a verdict
        else:
            printed = self._edition.show(name, value)
        if year is None and name in self._results.values:
            return self._quoted(printed, name, self._results.values[name])
        year = self.last_year(name) if year is None else int(year)
        return self._quoted(printed, name, self._series(name)[year], first=year, last=year)

    def interval(self, name: str, year: int | None = None) -> str:
        """The 90% interval of a value, or of a series in a year."""
        known(name, [*self._results.bounds, *self._results.intervals], Message("value or series with an interval"))
        if name in self._results.bounds:
            ends = self._results.bounds[name]
            return self._quoted(self._edition.scale(name).span(*ends), name, *ends, part="interval")
        table = self._results.intervals[name]
        year = table.index[-1] if year is None else year
        ends = (self._at(table.lower, name, year), self._at(table.upper, name, year))
        printed = self._edition.scale(name).span(*ends)
        return self._quoted(printed, name, *ends, part="interval", first=int(year), last=int(year))

    def span(self, name: str, first: int | None = None, last: int | None = None) -> str:
        """From the lowest to the highest of a series or a table."""
        if name in self._results.tables:
            values = self._table(name).to_numpy()
            ends = (np.nanmin(values), np.nanmax(values))
            return self._quoted(self._edition.scale(name).span(*ends), name, *ends, part="range")
        series = self._window(name, first, last)
        ends = (series.min(), series.max())
        return self._quoted(self._edition.scale(name).span(*ends), name, *ends, part="range", **_years_of(series))

    def between(self, name: str, first: int | None = None, last: int | None = None) -> str:
        """`span` in English words: between 23% and 32%."""
        span = self.span(name, first, last)
        low, dash, high = span.partition("–")
        if not dash:  # both ends print alike
            return span
        if high.endswith("%"):
            low += "%"
        return with_basis(f"between {low} and {high}", basis_of(span))

    def mean(self, name: str, first: int | None = None, last: int | None = None) -> str:
        """The mean of a series, over all its years or from the first to the last given."""
        series = self._window(name, first, last)
        return self._summary(name, "mean", series.mean(), series)

    def cell(self, name: str, row: Any, column: Any) -> str:
        """One cell of a table, with its unit. The year 2024 and the text "2024" are the same label."""
        value = self._in_cell(name, row, column)
        return self._quoted(self._edition.show(name, value), name, value, row=str(row), column=str(column))

    def unit(self, name: str) -> str:
        """The unit in which a result is printed."""
        return self._edition.scale(known(name, self._results.units, Message("result"))).unit

    def verdict(self, name: str, /, **words: str) -> str:
        """Return a verdict's word in this language, or else the `words` that a sentence has for each of its values.

        An example is verdict("f_vs_fmsy", above="を上回り", below="を下回り", equal="と等しく").
        """
        value = self._results.verdicts[known(name, self._results.verdicts, Message("verdict"))]
        if not words:
            return self._edition.word(value)
        if value not in words:
            raise mistake(
                Message('The verdict "{name}" is "{value}", for which no words are given.', name=name, value=value),
                Message("Add them."),
            )
        return words[value]

    def value_of(self, name: str) -> float:
        """The unrounded number, for a condition."""
        value = self._results.values[known(name, self._results.values, Message("value"))]
        return with_basis(value, read_from(self._edition, name, value))

    def percent(self, fraction: float) -> str:
        """A fraction from the settings, as a percentage."""
        return f"{self._edition.locale.plain(100 * fraction)}%"

    def story(self, name: str) -> narrative.Story:
        """The highs and lows of a series, for a sentence that tells its past."""
        return narrative.tell(self._window(name, None, None))

    def course(self, name: str) -> list[narrative.Step]:
        """The rises and falls of a series, in order."""
        return narrative.course(self._window(name, None, None))

    def stages(self, name: str) -> list[narrative.Stage]:
        """The periods into which a long series divides."""
        return narrative.stages(self._window(name, None, None))

    def is_longest(self, name: str) -> bool:
        """Whether the report shows nothing from before this series, so that its records need no period."""
        results = self._results
        shown = [results.series[key] for key in ("catch", self._edition.measure) if key in results.series]
        first_years = [series.dropna().index[0] for series in shown]
        if "catch_history" in results:
            first_years.append(results.tables["catch_history"].index[0])
        return self.first_year(name) <= min(first_years)

    def lowest(self, name: str) -> str:
        """The lowest value of a series, with its unit."""
        series = self._window(name, None, None)
        return self._summary(name, "lowest", series.min(), series)

    def peak(self, name: str) -> str:
        """The highest value of a series, with its unit."""
        series = self._window(name, None, None)
        return self._summary(name, "highest", series.max(), series)

    def since(self, ratio: str) -> int:
        """The year since which a ratio has stayed on its present side of 1."""
        return narrative.spell(self._series(ratio), 1)

    def first_year(self, name: str) -> int:
        """The first year in which a series has a value."""
        return int(self._window(name, None, None).index[0])

    def last_year(self, name: str) -> int:
        """The last year in which a series has a value."""
        return int(self._window(name, None, None).index[-1])

    def term(self, name: str) -> str:
        """The name of a quantity, for the middle of a sentence."""
        label = self._edition.label(name)
        return label if name.startswith(("index.", "f_over", "biomass_msy")) else lower(label)

    def has(self, name: str) -> bool:
        """Whether the stock has this result. In the author's text, a name that no stock could have is an error."""
        if name in self._results:
            return True
        # A name that is typed out is checked before the text is run. This is for one that is worked out.
        if _is_called_from_text():
            for message, cure in NameCheck(self._edition.definition).require_declared(name):
                raise mistake(message, cure)
        return False

    def _quoted(self, printed: str, name: str, *values: float, **place: Any) -> str:
        """Return a printed number that knows its result, its unrounded values, and their years or cell."""
        return with_basis(printed, read_from(self._edition, name, *values, **place))

    def _summary(self, name: str, part: Part, value: float, series: pd.Series) -> str:
        """Return the printed mean, lowest or highest of these years of a series."""
        printed = self._edition.scale(name).amount(value)
        return self._quoted(printed, name, value, part=part, **_years_of(series))

    def _series(self, name: str) -> pd.Series:
        return self._results.series[known(name, self._results.series, Message("series"))]

    def _table(self, name: str) -> pd.DataFrame:
        return self._results.tables[known(name, self._results.tables, Message("table"))]

    def _in_cell(self, name: str, row: Any, column: Any) -> Any:
        table = self._table(name)
        rows = {str(label): label for label in table.index}
        columns = {str(label): label for label in table.columns}
        row = rows[known(str(row), rows, Message("row of {name}", name=name))]
        column = columns[known(str(column), columns, Message("column of {name}", name=name))]
        return table[column][row]

    def _window(self, name: str, first: int | None, last: int | None) -> pd.Series:
        """The values of a series between two years, each of which must have one if it is given."""
        series = self._series(name)
        for year in filter(None, (first, last)):
            self._at(series, name, year)
        return series.loc[slice(first, last)].dropna()

    @staticmethod
    def _at(series: pd.Series, name: str, year: int) -> float:
        if pd.isna(series.get(year)):
            known = series.dropna().index
            raise mistake(
                Message('"{name}" has no value for {year}.', name=name, year=year),
                Message("Its years are {first_year} to {last_year}.", first_year=known[0], last_year=known[-1]),
            )
        return float(series[year])


def _years_of(series: pd.Series) -> dict[str, int]:
    """Return the first and the last year of a series, as a reading has them."""
    if series.empty:
        return {}
    return {"first": int(series.index[0]), "last": int(series.index[-1])}


def known(name: str, names: Iterable[str], what: str) -> str:
    """Return the name if it is among these, and otherwise raise an error that offers the nearest."""
    names = list(names)
    if name not in names:
        raise mistake(Message('"{name}" is not a {kind} in the results.', name=name, kind=what), suggest(name, names))
    return name
