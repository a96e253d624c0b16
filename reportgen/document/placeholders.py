"""The numbers and words that a template or an author can ask for."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase
from string import ascii_lowercase
from typing import Any

import numpy as np
import pandas as pd

from reportgen.document.templating import TAG_LINE
from reportgen.errors import mistake, suggest
from reportgen.language import narrative
from reportgen.language.edition import Edition, capitalised

LOCALE_FUNCTIONS = ("year", "years", "fiscal_year", "month", "age", "join", "number", "plain")
NAMING_RESULTS = ("value", "interval", "span", "between", "mean", "cell", "unit", "verdict", "value_of")


def lower(text: str) -> str:
    """For the middle of a sentence. Abbreviations keep their capitals."""
    text = text.strip(TAG_LINE + "\n ")
    return text[0].lower() + text[1:] if text[1:2].islower() else text


class Placeholders:
    def __init__(self, edition: Edition) -> None:
        self._edition, self._results = edition, edition.results

    def value(self, name: str, year: int | None = None) -> str:
        """A value, or a series in a year (by default its latest), with its unit."""
        _known(name, [*self._results.values, *self._results.series], "value or series")
        return self._edition.show(name, None if year is None else self._at(self._series(name), name, year))

    def interval(self, name: str, year: int | None = None) -> str:
        """The 90% interval of a value, or of a series in a year."""
        _known(name, [*self._results.bounds, *self._results.intervals], "value or series with an interval")
        if name in self._results.bounds:
            return self._edition.scale(name).span(*self._results.bounds[name])
        table = self._results.intervals[name]
        year = table.index[-1] if year is None else year
        return self._edition.scale(name).span(self._at(table.lower, name, year), self._at(table.upper, name, year))

    def span(self, name: str, first: int | None = None, last: int | None = None) -> str:
        """From the lowest to the highest of a series or a table."""
        if name in self._results.tables:
            values = self._table(name).to_numpy()
            return self._edition.scale(name).span(np.nanmin(values), np.nanmax(values))
        series = self._window(name, first, last)
        return self._edition.scale(name).span(series.min(), series.max())

    def between(self, name: str) -> str:
        """`span` in English words: between 23% and 32%."""
        span = self.span(name)
        low, dash, high = span.partition("–")
        return f"between {low}{'%' if high.endswith('%') else ''} and {high}" if dash else span

    def mean(self, name: str, first: int | None = None, last: int | None = None) -> str:
        return self._edition.scale(name).amount(self._window(name, first, last).mean())

    def cell(self, name: str, row: Any, column: Any) -> str:
        table = self._table(name)
        row, column = (
            labels[[*map(str, labels)].index(_known(str(key), map(str, labels), f"{what} of {name}"))]
            for key, labels, what in ((row, table.index, "row"), (column, table.columns, "column"))
        )
        return self._edition.show(name, table[column][row])

    def leading(self, name: str, column: Any, count: int = 3) -> list[Any]:
        """The rows of a table with the largest values in a column, largest first."""
        return self._table(name)[column].nlargest(count).index.tolist()

    def leading_columns(self, name: str, count: int = 2) -> list[Any]:
        """The columns of a table with the largest means, in the table's order."""
        means = self._table(name).mean()
        return [column for column in means.index if column in means.nlargest(count).index]

    def unit(self, name: str) -> str:
        return self._edition.scale(_known(name, self._results.units, "result")).unit

    def verdict(self, name: str) -> str:
        """The word, in this language."""
        return self._edition.word(self._results.verdicts[_known(name, self._results.verdicts, "verdict")])

    def with_verdict(self, names: Mapping[str, str], verdict: str) -> list[str]:
        """Of {verdict name: words}, the words whose verdict is this one. Empty words are left out."""
        found = (words for name, words in names.items() if words and self._results.verdicts.get(name) == verdict)
        return list(dict.fromkeys(found))

    def failing(self, names: Iterable[str], pattern: str) -> list[str]:
        """The names whose test failed. `pattern` has {} where the name goes in the verdict's name."""
        return [name for name in names if self._results.verdicts[pattern.replace("{}", name)] == "fail"]

    def value_of(self, name: str) -> float:
        """The unrounded number, for a condition."""
        return self._results.values[_known(name, self._results.values, "value")]

    def percent(self, fraction: float) -> str:
        return f"{self._edition.locale.plain(100 * fraction)}%"

    def story(self, name: str) -> narrative.Story:
        return narrative.tell(self._window(name, None, None))

    def since(self, ratio: str) -> int:
        """The year since which a ratio has stayed on its present side of 1."""
        return narrative.spell(self._series(ratio), 1)

    def first_year(self, name: str) -> int:
        return int(self._window(name, None, None).index[0])

    def last_year(self, name: str) -> int:
        return int(self._window(name, None, None).index[-1])

    def has(self, name: str) -> bool:
        return name in self._results

    def recorded(self, pattern: str, names: Iterable[str]) -> list[str]:
        """The names that the results have, once put into `pattern` at its {}."""
        return [name for name in names if pattern.replace("{}", name) in self._results]

    def lettered(self, pattern: str, names: Iterable[str]) -> dict[str, str]:
        """The parts of a table, one for each quantity: a) Biomass (t), and so on."""
        return {
            pattern.replace("{}", name): f"{letter}) {self._edition.heading(name)}"
            for letter, name in zip(ascii_lowercase, names, strict=False)
        }

    def by_variant(self, pattern: str) -> dict[str, str]:
        """The parts of a table, one for each variant."""
        variants = self._edition.variants
        return {
            pattern.replace("{}", key): f"{letter}) {name}" if len(variants) > 1 else ""
            for letter, (key, name) in zip(ascii_lowercase, variants.items(), strict=False)
        }

    def notable_betas(self) -> list[str]:
        """The largest examined, and the recommended one or else the smallest."""
        labels = [label for label in self._table("projection.risk").index if label != "current_f"]
        return [
            *dict.fromkeys([labels[0], self.value("recommended_beta") if self.has("recommended_beta") else labels[-1]])
        ]

    def all_pass(self, pattern: str) -> bool:
        """Whether every verdict that matches the pattern, such as "*.index.*", is a pass."""
        return all(word == "pass" for name, word in self._results.verdicts.items() if fnmatchcase(name, pattern))

    def variant_name(self, variant: str) -> str:
        return self._edition.variants[variant]

    def has_interval(self, name: str) -> bool:
        return name in self._results.bounds or name in self._results.intervals

    def has_zeros(self, name: str) -> bool:
        return bool((self._series(name) == 0).any())

    def has_gaps(self, name: str) -> bool:
        return bool(
            np.isnan(np.asarray(self._table(name) if name in self._results.tables else self._series(name))).any()
        )

    def highest(self, name: str) -> float:
        return float(self._series(name).max())

    def rows(self, name: str) -> list[Any]:
        return self._table(name).index.tolist()

    def part(self, kind: str, part_id: str) -> str:
        """The name of a stage, a grade or a survey group."""
        return self._edition.parts(kind)[_known(part_id, self._edition.parts(kind), kind)]

    def parts(self, kind: str, ids: Iterable[str]) -> list[str]:
        return [self.part(kind, part_id) for part_id in ids]

    def inestimable_curves(self) -> dict[str, list[str]]:
        """The methods that failed, by shape."""
        table, failed = self._table("sr.candidates"), defaultdict(list)
        for shape, method in (key.split(".") for key in table.index[table.aicc.isna()]):
            failed[shape].append(method)
        return dict(failed)

    def term(self, name: str) -> str:
        """The name of a quantity, for the middle of a sentence."""
        label = self._edition.label(name)
        return label if name.startswith(("index.", "f_over", "biomass_msy")) else lower(label)

    def _series(self, name: str) -> pd.Series:
        return self._results.series[_known(name, self._results.series, "series")]

    def _table(self, name: str) -> pd.DataFrame:
        return self._results.tables[_known(name, self._results.tables, "table")]

    def _window(self, name: str, first: int | None, last: int | None) -> pd.Series:
        series = self._series(name)
        for year in filter(None, (first, last)):
            self._at(series, name, year)
        return series.loc[slice(first, last)].dropna()

    @staticmethod
    def _at(series: pd.Series, name: str, year: int) -> float:
        if pd.isna(series.get(year)):
            known = series.dropna().index
            raise mistake(f'"{name}" has no value for {year}.', f"Its years are {known[0]} to {known[-1]}.")
        return float(series[year])


def _known(name: str, names: Iterable[str], what: str) -> str:
    names = list(names)
    if name not in names:
        raise mistake(f'"{name}" is not a {what} in the results.', suggest(name, names))
    return name


def placeholders(edition: Edition) -> dict[str, Any]:
    functions, locale, definition = Placeholders(edition), edition.locale, edition.definition
    return {
        **{name: getattr(functions, name) for name in vars(Placeholders) if not name.startswith("_")},
        **{name: getattr(locale, name) for name in LOCALE_FUNCTIONS},
        **{name: getattr(edition, name) for name in ("symbol", "label", "word", "is_provisional", "parameter")},
        **{name: getattr(edition, name) for name in ("measure", "pressure", "advises", "variants")},
        "scenario_settings": edition.scenario_settings and edition.scenario_settings.model_dump(),
        "uncapitalised": lower,
        "capitalised": capitalised,
        "listed": lambda loop: "" if loop.last else " and " if loop.revindex == 2 else ", ",
        "named": lambda pattern, parts: {pattern.replace("{}", key): words for key, words in parts.items()},
        "language": edition.language,
        "name": definition.name[edition.language],
        "area": definition.area[edition.language],
        "settings": definition.model_dump(),  # plain data: the schema's methods can read files
        "verdicts": dict(edition.results.verdicts),
        "when": dict(edition.results.years),
    }
