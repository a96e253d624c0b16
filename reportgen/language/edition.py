"""One assessment's results as one language shows them. Figures, tables and templates all start from here.

`naming.py` works out the labels and symbols that an edition gives, and `printing.py` its units and digits.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from reportgen.catalogue.words import capitalised, uncapitalised
from reportgen.language import naming, printing, terms
from reportgen.language.locale import Locale
from reportgen.language.scales import Scale, count_in_full, count_scale, mass_scale, tonnes
from reportgen.results import PROPOSAL, Results
from reportgen.stock.definition import validate_definition
from reportgen.stock.schema import Definition
from reportgen.stock.schema.base import Text

__all__ = ["DataEdition", "Edition", "capitalised", "uncapitalised"]

EXACT_CATCH_BELOW = 200_000  # tonnes; a larger catch is shown in a larger unit
DECIMAL_CATCH_BELOW = 100
MEASURES = ("ssb", "biomass", "index_level", "catch_level")  # of the stock, from the best to the poorest
# Results that were read from a report have no settings of their own.
_OF_A_REPORT = {
    "format": 1,
    "id": "report",
    "name": {"ja": "資源評価", "en": "Assessment"},
    "area": {"ja": "公表値", "en": "as printed"},
    "data": dict.fromkeys(("catch_at_age", "weight_at_age", "maturity_at_age", "natural_mortality"), ""),
    "model": {"kind": "vpa"},
}


@dataclass(frozen=True)
class Edition:
    """The results of a stock, its settings and a language, and what follows from them together."""

    results: Results
    definition: Definition
    language: str
    prefix: str = ""  # on the file names of its figures and tables
    proposing: bool = False  # in the document that proposes the reference points
    in_earlier_terms: bool = False  # without the terms of a type 2 report, as earlier releases worded one

    @classmethod
    def of(cls, results: Results, language: str) -> Self:
        """Return the edition of these results, with the settings that they record."""
        settings = results.provenance.get("settings") or {**_OF_A_REPORT, "year": results.year}
        return cls(results, validate_definition(settings, Path("results.json")), language)

    def in_language(self, language: str) -> Self:
        return replace(self, language=language)

    @cached_property
    def proposal(self) -> Self | None:
        """The edition of the reference-points document, where that works from other settings than the assessment."""
        results = self.results.proposal()
        definition = self.definition.proposal()
        if not results or not definition:
            return None
        return replace(self, results=results, definition=definition, prefix=f"{PROPOSAL}_")

    # The settings

    @property
    def settings(self) -> Any:
        """The definition, for the sections that only some engines have."""
        return self.definition

    @property
    def reference_points(self) -> Any:
        """The section [reference_points], or None."""
        return getattr(self.definition, "reference_points", None)

    @property
    def scenario_settings(self) -> Any:
        """The section that sets the simulated futures, which is [projection] or [mse], or None."""
        return getattr(self.definition, "projection", None) or getattr(self.definition, "mse", None)

    @property
    def probability_thresholds(self) -> tuple[float, ...]:
        """The percentages that the stock's criteria for β state."""
        criteria = self.scenario_settings
        if not criteria:
            return ()
        percents = (criteria.goal_percent, criteria.above_limit_percent, criteria.ever_below_limit_percent)
        return tuple(percent for percent in percents if percent)

    @property
    def beta_reason(self) -> str:
        """The author's reason for a β under the recommended one."""
        section = getattr(self.definition, "projection", None) or self.reference_points
        reason = getattr(section, "beta_reason", None)
        return str(reason[self.language]) if reason else ""

    # What kind of assessment this is

    @property
    def is_proposal(self) -> bool:
        """Whether the reference points and the rule are only proposed."""
        return self.proposing or not self.definition.is_adopted

    @property
    def has_stand_in_target(self) -> bool:
        """Whether the target is interim, or other than the MSY level. The standing against MSY is then told too."""
        if "biomass_vs_msy" not in self.results:
            return False
        return "f_over_ftarget" in self.results or self.reference_points.interim

    @property
    def advises(self) -> bool:
        """Whether the assessment gives an ABC. One that follows from an MSE's β is only a proposal."""
        if "abc" not in self.results:
            return False
        if self.definition.index_rule:
            return True
        beta_is_from_mse = bool(self.variants) and self.reference_points.beta is None
        return not beta_is_from_mse

    @property
    def has_standard_errors(self) -> bool:
        """Whether every estimated series has an interval, and the residuals of the indices are one step ahead."""
        return "standard_error.ssb" in self.results

    @property
    def measure(self) -> str:
        """The series that reference points are stated in."""
        for name in MEASURES:
            if name in self.results:
                return name
        return "ssb"

    @property
    def judged(self) -> str:
        """The series that gives the trend and the level."""
        if self.measure == "index_level":
            return f"index.{self.definition.rule_index_id}"
        return self.measure

    @property
    def pressure(self) -> str:
        """The series that shows fishing pressure. A production model's catch may exceed its biomass."""
        return "f" if self.variants else "exploitation_rate"

    @cached_property
    def fitted_ids(self) -> list[str]:
        """The ids of the indices that a model without variants was fitted to."""
        return [index.id for index in self.definition.data.index if f"index.{index.id}.fitted" in self.results]

    @property
    def left_out_of_the_curve(self) -> list[int]:
        """The years of recruits that the stock-recruit fit does not use."""
        fitted = range(self.results.years["sr_first"], self.results.years["sr_last"] + 1)
        named = self.settings.recruitment.leave_out
        return [year for year in self.results.series["sr.parents"].index if year in named or year not in fitted]

    def is_provisional(self, year: int) -> bool:
        """Whether the catch of this year may still be revised."""
        years = self.results.years
        return "provisional" in years and years["provisional"] <= year <= years["last"]

    # Words

    @cached_property
    def locale(self) -> Locale:
        return Locale(self.language, fishing_years=self.definition.report.fishing_year_starts != 1)

    def t(self, message: str, **fields: Any) -> str:
        """Return a label that is written in English, in this edition's language and with its fields filled."""
        return self.locale.t(message, **fields)

    def word(self, key: str) -> str:
        """Return the word for a verdict's value or for an option."""
        return self.t(terms.WORDS[key]) if key in terms.WORDS else key

    def label(self, name: str) -> str:
        """Return a quantity's label, which says so if it is only proposed."""
        return naming.label(self, name)

    def plain_label(self, name: str) -> str:
        """Return a quantity's label, the same whether adopted or not."""
        return naming.plain_label(self, name)

    def symbol(self, name: str) -> str:
        """Return a symbol such as SBmsy, SB0.6msy, F84%msy or F2022-2024."""
        return naming.symbol(self, name)

    def parameter(self, name: str) -> str:
        """Return a production model's symbol, with the number of its index: q1, σI2."""
        return naming.parameter(self, name)

    def heading(self, name: str, separator: str = " ") -> str:
        """Return a label with its unit, for an axis or a column."""
        quantity = name.rpartition(".")[2]
        return self.scale(name).heading(self.label(quantity), separator)

    def abc_label(self) -> str:
        """Return the label of the ABC, with its year."""
        return self.t("{abc} for {year}", abc=self.label("abc"), year=self.locale.year(self.results.years["abc"]))

    @property
    def year_heading(self) -> str:
        return self.t("Fishing year") if self.locale.fishing_years else self.t("Year")

    # The names that the author gave

    def parts(self, kind: str) -> dict[str, str]:
        """Return the names of the model's variants, stages, grades or survey groups, by id."""
        return self._names_by_id(getattr(self.definition.model, kind, ()))

    @cached_property
    def variants(self) -> dict[str, str]:
        """The names of a production model's variants, by id. Other engines have none."""
        names = {}
        for variant in getattr(self.definition.model, "variant", ()):
            names[variant.id] = (
                variant.name[self.language] if variant.name else naming.unnamed_variant(self, variant.id)
            )
        return names

    @cached_property
    def runs(self) -> dict[str, str]:
        """The names of the base case and of the runs beside it, by the rows of "alternatives"."""
        names = {"base": self.t("Base case")}
        for key, name in self.parts("alternative").items():
            names[f"alternative.{key}"] = name
        for index in self.definition.data.index:
            names[f"without.{index.id}"] = self.t("Without {index}", index=self.label(f"index.{index.id}"))
        return {key: names[key] for key in self.results.tables["alternatives"].index}

    @cached_property
    def scenarios(self) -> dict[str, str]:
        """The names of the rows of "scenarios"."""
        named = self._names_by_id(self.settings.projection.scenario)
        return {"rule": self.label("rule"), **named, "current_f": self.t("Current F")}

    def regime(self, regime_id: str) -> str:
        """Return the name of a regime of recruitment."""
        name = self.settings.recruitment.regimes.names.get(regime_id)
        return str(name[self.language]) if name else naming.unnamed_regime(self, regime_id)

    def index_unit(self, index_id: str) -> str:
        """Return the unit that the settings give to an index, or "" if they give none."""
        for index in self.definition.data.index:
            if index.id == index_id and isinstance(index.unit, Text):
                return str(index.unit[self.language])
        return ""

    def _names_by_id(self, entries: Any) -> dict[str, str]:
        return {entry.id: entry.name[self.language] if entry.name else entry.id for entry in entries}

    # Numbers

    def scale(self, name: str) -> Scale:
        """Return the unit and the digits in which a result is shown."""
        return printing.scale(self, name)

    def rivals(self, name: str) -> tuple[float, ...]:
        """Return the values that a verdict compares this quantity with, and which it must not look equal to."""
        return printing.rivals(self, name)

    def show(self, name: str, value: float | None = None) -> str:
        """Return a value, or the latest of a series, with its unit."""
        return printing.show(self, name, value)

    @cached_property
    def mass(self) -> Scale:
        """The scale of biomass, which follows the size of the stock."""
        return mass_scale(self.locale, self._largest("biomass", "catch", "ssb"))

    @cached_property
    def catch_scale(self) -> Scale:
        """The scale of the catch, which is in tonnes unless it is very large."""
        largest = self._largest("catch")
        if largest < DECIMAL_CATCH_BELOW:
            return tonnes(self.locale, 1)
        if largest < EXACT_CATCH_BELOW:
            return tonnes(self.locale, 0)
        return mass_scale(self.locale, largest)

    @cached_property
    def count_scale(self) -> Scale:
        """The scale of numbers of animals, which follows the recruits, or else the largest count."""
        series, units = self.results.series, self.results.units
        if "recruitment" in self.results:
            largest = series["recruitment"].max()
        else:
            largest = max(series[name].max() for name in series if units[name] == "thousand")
        return count_scale(self.locale, largest, self.definition.report.counted_as)

    def count_in_full(self, largest: float) -> Scale:
        """Return the scale of a main table's column of animals, given its largest value in thousands."""
        if "recruitment" in self.results:  # so that the wild and the hatchery fish share a unit
            largest = max(largest, self._largest("recruitment"))
        return count_in_full(self.locale, largest, self.definition.report.counted_as)

    def _largest(self, *names: str) -> float:
        """The highest value in the first of these series that the results have."""
        for name in names:
            if name in self.results.series:
                return float(self.results.series[name].max())
        return 0.0


class DataEdition(Edition):
    """For spreadsheets: in tonnes and thousands whatever the stock's size, like results.json."""

    @cached_property
    def mass(self) -> Scale:
        return tonnes(self.locale)

    @cached_property
    def catch_scale(self) -> Scale:
        return tonnes(self.locale)

    @cached_property
    def count_scale(self) -> Scale:
        return count_scale(self.locale, 0, self.definition.report.counted_as)

    def count_in_full(self, largest: float) -> Scale:
        return self.count_scale
