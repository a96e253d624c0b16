"""All that a template can ask about the results: quotations, and what decides which sentences and tables it has."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from fnmatch import fnmatchcase
from functools import partial
from itertools import cycle
from string import ascii_lowercase
from typing import Any

import numpy as np

from reportgen.document.composing import tracing
from reportgen.document.composing.fact_groups import groups_of_facts
from reportgen.document.composing.quoting import Quotes, known, lower
from reportgen.document.tables.grid import FILLED_IN
from reportgen.document.tables.history import hatchery
from reportgen.document.tables.units import of_table
from reportgen.language import management
from reportgen.language.catalogue import Catalogue
from reportgen.language.cautions import cautions, flips, reversals
from reportgen.language.edition import Edition, capitalised
from reportgen.language.facts import caveats
from reportgen.language.facts.narration import Narration
from reportgen.language.settings import changes_in_words
from reportgen.runtime.messages import Message
from reportgen.stock.schema import Definition
from reportgen.stock.schema.alternatives import ADVICE

LOCALE_FUNCTIONS = ("year", "years", "fiscal_year", "month", "age", "join", "number", "plain")
NAMING_RESULTS = ("value", "interval", "span", "between", "mean", "cell", "unit", "verdict", "value_of")
# Those that give numbers and years; that arrange the text they are given; and that choose among it.
QUOTING = (
    "value", "interval", "span", "between", "mean", "cell", "value_of", "percent", "story", "stages", "since", "lowest",
    "peak", "first_year", "last_year", "years_of", "leading", "leading_columns", "notable_betas", "spells", "managed",
    "tonnes", "regime_years", "rows", "year", "years", "fiscal_year", "month", "age", "number", "plain", "symbol",
    "assessed_value", "settings", "when", "fitted_indices", "scenario_settings",
)  # fmt: skip
FILTERS = ("term", "age", "variant_name", "percent")  # those that may also follow a |
ARRANGING = ("join", "capitalised", "uncapitalised")
CHOOSING = ("with_verdict", "grouped")


class Placeholders(Quotes):
    """Each public method is a placeholder of the same name."""

    def unit(self, name: str) -> str:
        """The unit in which a result's own table is printed."""
        return of_table(self._edition, known(name, self._results.units, Message("result"))).unit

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

    def grouped(self, items: Iterable[Any], describe: Callable[[Any], str]) -> dict[str, list[Any]]:
        """The items under the words that a macro has for them, so that the same words are written once."""
        groups: dict[str, list[Any]] = {}
        for item in items:
            groups.setdefault(describe(item), []).append(item)
        return groups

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

    def breakdown_parts(self) -> dict[str, str]:
        """The parts of a table, one for each way that the catch is broken down. A single part has no heading."""
        names = self.recorded("{}", ["catch_by_fishery", "catch_by_area"])
        if len(names) == 1:
            return {names[0]: ""}
        headings = {}
        for letter, name in zip(ascii_lowercase, names, strict=False):
            divided_by = getattr(self._edition.definition.data, name).by[self._edition.language]
            headings[name] = f"{letter}) {capitalised(divided_by)}"
        return headings

    def index_parts(self) -> dict[str, str]:
        """The parts of a table, one for each index."""
        return {
            f"index_{index.id}": f"{letter}) {capitalised(self.term(f'index.{index.id}'))}"
            for letter, index in zip(cycle(ascii_lowercase), self._edition.definition.data.index)
        }

    def residual_names(self) -> list[str]:
        """The names of each index's own figure and table of residuals."""
        return [f"residuals_{index.id}" for index in self._edition.definition.data.index]

    def one_step_faults(self) -> dict[str, list[str]]:
        """By test, the names of the series whose one-step-ahead residuals fail it."""
        faults = {}
        for test in ("normality", "independence", "no_trend"):
            names = self._failing_one_step(test)
            if names:
                faults[test] = names
        return faults

    def _failing_one_step(self, test: str) -> list[str]:
        edition, verdicts = self._edition, self._results.verdicts
        names = []
        for column in self._table("one_step.catch").columns:
            age = str(column)
            if verdicts.get(f"one_step.age.{age.rstrip('+')}.{test}") == "fail":
                names.append(edition.t("the catch at {age}", age=edition.locale.age(age)))
        for index_id in edition.fitted_ids:
            if verdicts.get(f"index.{index_id}.{test}") == "fail":
                names.append(self.term(f"index.{index_id}"))
        return names

    def index_trends(self) -> dict[str, list[str]]:
        """The names of the indices, by the word for their trend. One that has stopped has no recent trend."""
        narration = Narration(self._edition)
        names_by_word: dict[str, list[str]] = {}
        for index in self._edition.definition.data.index:
            name = f"index.{index.id}"
            if f"{name}.trend" in self._results.verdicts and not narration.has_stopped(name):
                names_by_word.setdefault(self.verdict(f"{name}.trend"), []).append(self.term(name))
        return names_by_word

    def notable_betas(self) -> list[str]:
        """The largest β examined, and the recommended one or else the smallest."""
        betas = [label for label in self._table("projection.risk").index if label != "current_f"]
        largest = betas[0]
        other = self.value("recommended_beta") if self.has("recommended_beta") else betas[-1]
        return [largest] if other == largest else [largest, other]

    def all_pass(self, pattern: str) -> bool:
        """Whether every verdict that matches the pattern, such as "*.index.*", is a pass."""
        return all(word == "pass" for name, word in self._results.verdicts.items() if fnmatchcase(name, pattern))

    def any_fail(self, pattern: str) -> bool:
        """Whether any verdict that matches the pattern is a fail."""
        return any(word == "fail" for name, word in self._results.verdicts.items() if fnmatchcase(name, pattern))

    def variant_name(self, variant: str) -> str:
        """What the report calls a variant."""
        return self._edition.variants[variant]

    def variants_by(self, pattern: str) -> dict[float, list[str]]:
        """The variants' names, grouped by a value of theirs."""
        groups = defaultdict(list)
        for variant, name in self._edition.variants.items():
            groups[self.value_of(pattern.replace("{}", variant))].append(name)
        return dict(groups)

    def has_interval(self, name: str) -> bool:
        """Whether a value or a series has a 90% interval."""
        return name in self._results.bounds or name in self._results.intervals

    def spells(self, name: str) -> list[tuple[int, int, str]]:
        """The first year, the last year and the value of each run of equal values."""
        series = self._series(name)
        starts_a_run = series != series.shift()
        spells = []
        for _, run in series.groupby(starts_a_run.cumsum()):
            first, last = int(run.index[0]), int(run.index[-1])
            spells.append((first, last, self.value(name, first)))
        return spells

    def above(self, name: str, column: str, level: float) -> list[Any]:
        """The rows of a table whose value in a column is above the level, largest first."""
        values = self._table(name)[column].sort_values(ascending=False)
        return values.index[values > level].tolist()

    def years_of(self, name: str) -> list[int]:
        """The years in which a series has a value."""
        return self._series(name).dropna().index.tolist()

    def furthest(self, name: str, column: str, centre: float, prefix: str) -> str:
        """Of a table's rows that start with the prefix, the one whose value in a column is furthest from the centre."""
        values = self._table(name)[column]
        chosen = values[values.index.str.startswith(prefix)]
        distances = (chosen - centre).abs()
        return str(distances.idxmax())

    def managed(self, scenario_id: str = "") -> dict[str, Any]:
        """How the catch is set in each stretch of years, under the rule or else under a named scenario."""
        projection, years = self._edition.settings.projection, self._results.years
        settings = projection
        for scenario in projection.scenario:
            if scenario.id == scenario_id:
                settings = projection.under(scenario)
        return {
            "stretches": management.stretches(settings, years["next"], years["horizon"]),
            "carry_over": settings.carry_over.model_dump() if settings.carry_over else None,
            "lag": settings.rule_lag,
        }

    def beyond_all_seen(self, names: Iterable[str]) -> list[str]:
        """Those of the levels that the stock has never reached, as the report prints them."""
        levels = list(names)
        self._require_values(levels)
        return [level for level in levels if caveats.is_beyond_all_seen(self._edition, level)]

    def outside_the_variants(self, name: str) -> bool:
        """Whether a combined value lies outside the range of the variants' own, as the report prints them."""
        own_names = [f"{variant}.{name}" for variant in self._edition.variants]
        self._require_values([*own_names, name])
        return caveats.is_outside_variants(self._edition, name)

    def _require_values(self, names: Iterable[str]) -> None:
        """Raise the error that suggests the nearest name, if the stock lacks one of these values."""
        for name in names:
            self.value_of(name)

    def has_left_out(self) -> bool:
        """Whether the stock-recruit fit leaves out any year of recruits."""
        return bool(self._edition.left_out_of_the_curve)

    def is_same_for_every_beta(self) -> bool:
        """Whether every β gives the same catch in the ABC's year, as where that year's β or catch is fixed."""
        catch = self._table("projection.catch")[self._results.years["abc"]].drop("current_f")
        return len(catch) > 1 and catch.nunique() == 1

    def scenario_name(self, scenario_id: str) -> str:
        """What the report calls a scenario."""
        return self._edition.scenarios[scenario_id]

    def tonnes(self, catch: float) -> str:
        """A catch that is set: in the unit of the other catches, and exact to the tonne."""
        return self._edition.scale("catch").exact(catch)

    def regime_years(self) -> dict[str, list[str]]:
        """The periods of each regime, by its name."""
        regime_ids = self._edition.settings.recruitment.regimes.ids
        periods = defaultdict(list)
        for first, last, number in self.spells("sr.regime"):
            regime = self._edition.regime(regime_ids[int(number) - 1])
            periods[regime].append(self._edition.locale.years(first, last))
        return dict(periods)

    def regime_in_use(self) -> str:
        """The name of the regime that reference points and projections take."""
        return self._edition.regime(self._edition.settings.recruitment.regimes.used)

    def run_name(self, run: str) -> str:
        """What the report calls the base case, or a run beside it."""
        return self._edition.runs[run]

    def changes(self, alternative: Mapping[str, Any]) -> list[str]:
        """An alternative's settings, in words."""
        return changes_in_words(self._edition, {key: alternative[key] for key in ("data", "model", *ADVICE)})

    def has_zeros(self, name: str) -> bool:
        """Whether a series is zero in any year."""
        return bool((self._series(name) == 0).any())

    def has_gaps(self, name: str) -> bool:
        """Whether a table or a series has a missing value."""
        values = self._table(name) if name in self._results.tables else self._series(name)
        return bool(np.isnan(values.to_numpy()).any())

    def hatchery_table_has_filled_values(self) -> bool:
        """Whether the table of releases marks any value as imputed, and so needs the note that explains the mark."""
        return any(cell.text.endswith(FILLED_IN) for row in hatchery(self._edition).rows for cell in row)

    def highest(self, name: str) -> float:
        """The highest value of a series, unrounded, for a condition."""
        return float(self._series(name).max())

    def rows(self, name: str) -> list[Any]:
        """The labels of a table's rows."""
        return self._table(name).index.tolist()

    def part(self, kind: str, part_id: str) -> str:
        """The name of a stage, a grade or a survey group."""
        return self._edition.parts(kind)[known(part_id, self._edition.parts(kind), kind)]

    def parts(self, kind: str, ids: Iterable[str]) -> list[str]:
        """The names of several stages, grades or survey groups."""
        return [self.part(kind, part_id) for part_id in ids]

    def inestimable_curves(self) -> dict[str, list[str]]:
        """The methods of fitting that gave no stock-recruitment curve, by shape."""
        return caveats.failed_methods(self._table("sr.candidates"))


def placeholders(edition: Edition, assessed: Edition | None = None) -> dict[str, Any]:
    """Return everything that a template can ask about an edition, by the name under which it asks.

    `assessed` is the assessment's edition, where this is that of a proposal from other settings.
    """
    assessed = assessed or edition
    functions = Placeholders(edition)
    locale, definition = edition.locale, edition.definition
    plain = {
        **{name: getattr(functions, name) for name in dir(Placeholders) if not name.startswith("_")},
        **{name: getattr(locale, name) for name in LOCALE_FUNCTIONS},
        **{name: getattr(edition, name) for name in ("symbol", "label", "word", "is_provisional", "parameter")},
        **{name: getattr(edition, name) for name in ("measure", "judged", "pressure", "advises", "variants")},
        **{name: getattr(edition, name) for name in ("is_proposal", "has_stand_in_target", "beta_reason")},
        "scenario_settings": edition.scenario_settings and edition.scenario_settings.model_dump(),
        "flips": partial(flips, edition),
        "reversals": partial(reversals, assessed),
        "assessed_has": Quotes(assessed).has,
        "result_name": Catalogue(edition).label,
        "assessed_value": Quotes(assessed).value,
        "assessed_verdicts": dict(assessed.results.verdicts),
        "plain_term": lambda name: lower(edition.plain_label(name)),
        "uncapitalised": lower,
        "capitalised": capitalised,
        "listed": _separator_in_list,
        "stated": _stated,
        "named": _named,
        "same_as_assessment": not edition.prefix,  # or else the author's remarks on adopted values do not apply
        "fitted_indices": [
            index.model_dump() for index in getattr(definition, "fitted_indices", definition.data.index)
        ],
        "language": edition.language,
        "name": definition.name[edition.language],
        "area": definition.area[edition.language],
        "english_authors": ", ".join(author["en"] for author in definition.report.authors),
        "settings": _settings(definition),
        "verdicts": dict(edition.results.verdicts),
        "when": dict(edition.results.years),
    }
    traceable = {name: _traceable(name, item) for name, item in plain.items()}
    return traceable | {"cautions": partial(_cautions, edition)} | groups_of_facts(edition, assessed)


def _settings(definition: Definition) -> dict[str, Any]:
    """The settings as plain data, since the schema's methods can read files.

    Those of the type 2 or 3 rule are also under "index_rule", wherever stock.toml has them.
    """
    rule = definition.index_rule
    return {**definition.model_dump(), "index_rule": rule.model_dump() if rule else None}


def _separator_in_list(loop: Any) -> str:
    """What follows an item of an English list that a `for` writes: a comma, "and", or nothing after the last."""
    if loop.last:
        return ""
    return " and " if loop.revindex == 2 else ", "


def _stated(section: Mapping[str, Any], words: Mapping[str, str]) -> list[str]:
    """Of {key: words}, the words for the keys that a section of the settings states."""
    return [word for key, word in words.items() if section[key] is not None]


def _named(pattern: str, parts: Mapping[str, str]) -> dict[str, str]:
    """The parts of a table, with each key put into the pattern at its {}."""
    return {pattern.replace("{}", key): words for key, words in parts.items()}


def _traceable(name: str, item: Any) -> Any:
    """Wrap a placeholder so that the numbers and verdicts it gives remember where they came from."""
    if name == "verdict":
        return tracing.judging(item)
    if name in QUOTING:
        return tracing.quoting(name, item) if callable(item) else tracing.traced(item, name)
    if name in ARRANGING:
        return tracing.keeping_spans(item)
    return tracing.wording(item) if callable(item) and name not in CHOOSING else item


def _cautions(edition: Edition) -> list[str]:
    """The cautions on the assessment. They are wording, but for the ρ that one of them quotes."""
    rho = f"mohn_rho.{edition.measure}"
    if rho not in edition.results:
        return cautions(edition)
    shown = Quotes(edition).value(rho)
    live = "ρ = " + tracing.marked(tracing.traced(shown, f'value("{rho}")'))
    return [tracing.composed(clause, clause.replace(f"ρ = {shown}", live)) for clause in cautions(edition)]
