"""All that a template can ask about the results: quotations, and what decides which sentences and tables it has."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase
from string import ascii_lowercase
from typing import Any

import numpy as np

from reportgen.document.quoting import Quotes, known, lower
from reportgen.language.edition import Edition, capitalised

LOCALE_FUNCTIONS = ("year", "years", "fiscal_year", "month", "age", "join", "number", "plain")
NAMING_RESULTS = ("value", "interval", "span", "between", "mean", "cell", "unit", "verdict", "value_of")


class Placeholders(Quotes):
    def leading(self, name: str, column: Any, count: int = 3) -> list[Any]:
        """The rows of a table with the largest values in a column, largest first."""
        return self._table(name)[column].nlargest(count).index.tolist()

    def leading_columns(self, name: str, count: int = 2) -> list[Any]:
        """The columns of a table with the largest means, in the table's order."""
        means = self._table(name).mean()
        return [column for column in means.index if column in means.nlargest(count).index]

    def with_verdict(self, names: Mapping[str, str], verdict: str) -> list[str]:
        """Of {verdict name: words}, the words whose verdict is this one. Empty words are left out."""
        found = (words for name, words in names.items() if words and self._results.verdicts.get(name) == verdict)
        return list(dict.fromkeys(found))

    def failing(self, names: Iterable[str], pattern: str) -> list[str]:
        """The names whose test failed. `pattern` has {} where the name goes in the verdict's name."""
        return [name for name in names if self._results.verdicts[pattern.replace("{}", name)] == "fail"]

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

    def variants_by(self, pattern: str) -> dict[float, list[str]]:
        """The variants' names, grouped by a value of theirs."""
        groups = defaultdict(list)
        for variant, name in self._edition.variants.items():
            groups[self.value_of(pattern.replace("{}", variant))].append(name)
        return dict(groups)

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
        return self._edition.parts(kind)[known(part_id, self._edition.parts(kind), kind)]

    def parts(self, kind: str, ids: Iterable[str]) -> list[str]:
        return [self.part(kind, part_id) for part_id in ids]

    def inestimable_curves(self) -> dict[str, list[str]]:
        """The methods that failed, by shape."""
        table, failed = self._table("sr.candidates"), defaultdict(list)
        for shape, method in (key.split(".") for key in table.index[table.aicc.isna()]):
            failed[shape].append(method)
        return dict(failed)


def placeholders(edition: Edition) -> dict[str, Any]:
    functions, locale, definition = Placeholders(edition), edition.locale, edition.definition
    return {
        **{name: getattr(functions, name) for name in dir(Placeholders) if not name.startswith("_")},
        **{name: getattr(locale, name) for name in LOCALE_FUNCTIONS},
        **{name: getattr(edition, name) for name in ("symbol", "label", "word", "is_provisional", "parameter")},
        **{name: getattr(edition, name) for name in ("measure", "pressure", "advises", "variants")},
        "scenario_settings": edition.scenario_settings and edition.scenario_settings.model_dump(),
        "uncapitalised": lower,
        "capitalised": capitalised,
        "listed": lambda loop: "" if loop.last else " and " if loop.revindex == 2 else ", ",
        "named": lambda pattern, parts: {pattern.replace("{}", key): words for key, words in parts.items()},
        "same_as_assessment": not edition.prefix,  # or else the author's remarks on adopted values do not apply
        "language": edition.language,
        "name": definition.name[edition.language],
        "area": definition.area[edition.language],
        "settings": definition.model_dump(),  # plain data: the schema's methods can read files
        "verdicts": dict(edition.results.verdicts),
        "when": dict(edition.results.years),
    }
