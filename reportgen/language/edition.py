"""One assessment's results as one language shows them. Figures, tables and templates all start from here."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from reportgen.language import terms
from reportgen.language.locale import Locale
from reportgen.language.rounding import decimals_for
from reportgen.language.scales import Scale, count_scale, mass_scale, tonnes
from reportgen.results import PROPOSAL, Results
from reportgen.stock.definition import validate_definition
from reportgen.stock.schema import Definition
from reportgen.stock.schema.base import Text

EXACT_CATCH_BELOW = 200_000
NAMES = ("Fmsy", "Fmax", "Bmsy", "Mohn", "Kolmogorov", "Tweedie")  # which keep their capital
YIELDS = ("abc", "msy", "target_catch")  # a reader compares these with the catch
LEVELS = ("target", "limit", "ban", "biomass_msy")
BOUNDARIES = ("level_boundary.lower", "level_boundary.upper")
# Results that were read from a report have no settings of their own.
_OF_A_REPORT = {
    "format": 1, "id": "report",
    "name": {"ja": "資源評価", "en": "Assessment"}, "area": {"ja": "公表値", "en": "as printed"},
    "data": dict.fromkeys(("catch_at_age", "weight_at_age", "maturity_at_age", "natural_mortality"), ""),
    "model": {"kind": "vpa"},
}  # fmt: skip


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:] if text[:1].isascii() else text


def uncapitalised(text: str) -> str:
    """For the middle of a sentence. Abbreviations keep their capitals."""
    return text[0].lower() + text[1:] if text[1:2].islower() and not text.startswith(NAMES) else text


@dataclass(frozen=True)
class Edition:
    results: Results
    definition: Definition
    language: str
    prefix: str = ""  # on the file names of its figures and tables
    proposing: bool = False  # in the document that proposes the reference points

    @classmethod
    def of(cls, results: Results, language: str) -> Self:
        """With the settings that the results record."""
        settings = results.provenance.get("settings") or {**_OF_A_REPORT, "year": results.year}
        return cls(results, validate_definition(settings, Path("results.json")), language)

    @cached_property
    def proposal(self) -> Self | None:
        """That of the reference-points document, where it works from other settings than the assessment."""
        results, definition = self.results.proposal(), self.definition.proposal()
        return (
            replace(self, results=results, definition=definition, prefix=f"{PROPOSAL}_")
            if results and definition
            else None
        )

    @property
    def is_proposal(self) -> bool:
        return self.proposing or not self.definition.is_adopted

    @property
    def has_stand_in_target(self) -> bool:
        """Interim, or other than the MSY level. What holds against it is never told without that against MSY."""
        return "biomass_vs_msy" in self.results and ("f_over_ftarget" in self.results or self._points.interim)

    @property
    def beta_reason(self) -> str:
        """The author's, for a β under the recommended one."""
        reason = getattr(getattr(self.definition, "projection", None) or self._points, "beta_reason", None)
        return str(reason[self.language]) if reason else ""

    def in_language(self, language: str) -> Self:
        return replace(self, language=language)

    @cached_property
    def locale(self) -> Locale:
        return Locale(self.language, fishing_years=self.definition.report.fishing_year_starts != 1)

    def t(self, message: str, **fields: Any) -> str:
        return self.locale.t(message, **fields)

    @property
    def settings(self) -> Any:
        """The definition, for the sections that only some engines have."""
        return self.definition

    @property
    def measure(self) -> str:
        """The series that reference points are stated in."""
        return next((name for name in ("ssb", "biomass", "index_level", "catch_level") if name in self.results), "ssb")

    @property
    def judged(self) -> str:
        """The series that gives the trend and the level."""
        return f"index.{self.definition.data.index[0].id}" if self.measure == "index_level" else self.measure

    @property
    def year_heading(self) -> str:
        return self.t("Fishing year") if self.locale.fishing_years else self.t("Year")

    @property
    def probability_thresholds(self) -> tuple[float, ...]:
        criteria = self.scenario_settings
        stated = (
            (criteria.goal_percent, criteria.above_limit_percent, criteria.ever_below_limit_percent) if criteria else ()
        )
        return tuple(filter(None, stated))

    @property
    def scenario_settings(self) -> Any:
        return getattr(self.definition, "projection", None) or getattr(self.definition, "mse", None)

    @property
    def pressure(self) -> str:
        """The series that shows fishing pressure. A production model's catch may exceed its biomass."""
        return "f" if self.variants else "exploitation_rate"

    @property
    def advises(self) -> bool:
        """Whether the assessment gives an ABC. One that follows from an MSE's β is only a proposal."""
        return "abc" in self.results and not (self.variants and self._points.beta is None)

    @property
    def has_standard_errors(self) -> bool:
        """Every estimated series then has an interval, and the residuals of the indices are one step ahead."""
        return "standard_error.ssb" in self.results

    @cached_property
    def variants(self) -> dict[str, str]:
        return self.parts("variant")

    @cached_property
    def fitted_ids(self) -> list[str]:
        """Of the indices that a model without variants was fitted to."""
        return [index.id for index in self.definition.data.index if f"index.{index.id}.fitted" in self.results]

    def parts(self, kind: str) -> dict[str, str]:
        """The names of the model's variants, stages, grades or survey groups, by id."""
        listed = getattr(self.definition.model, kind, ())
        return {part.id: part.name[self.language] if part.name else part.id for part in listed}

    @cached_property
    def runs(self) -> dict[str, str]:
        """The names of the base case and of the runs beside it, by the rows of "alternatives"."""
        names = {"base": self.t("Base case")}
        names |= {f"alternative.{key}": name for key, name in self.parts("alternative").items()}
        for index in self.definition.data.index:
            names[f"without.{index.id}"] = self.t("Without {index}", index=self.label(f"index.{index.id}"))
        return {key: names[key] for key in self.results.tables["alternatives"].index}

    @cached_property
    def scenarios(self) -> dict[str, str]:
        """The names of the rows of "scenarios"."""
        named = {
            each.id: each.name[self.language] if each.name else each.id for each in self.settings.projection.scenario
        }
        return {"rule": self.label("rule"), **named, "current_f": self.t("Current F")}

    @property
    def left_out_of_the_curve(self) -> list[int]:
        """The years of recruits that the stock-recruit fit does not use."""
        years, named = self.results.years, self.settings.recruitment.leave_out
        every = self.results.series["sr.parents"].index
        return [year for year in every if year in named or not years["sr_first"] <= year <= years["sr_last"]]

    def regime(self, regime_id: str) -> str:
        name = self.settings.recruitment.regimes.names.get(regime_id)
        return str(name[self.language]) if name else self.t("regime {id}", id=regime_id)

    def parameter(self, name: str) -> str:
        """A production model's symbol, with the number of its index: q1, σI2."""
        name, _, index_id = name.partition(".")
        number = [index.id for index in self.definition.data.index].index(index_id) + 1 if index_id else ""
        return f"{terms.PARAMETERS.get(name, name)}{number}"

    def word(self, key: str) -> str:
        """A verdict or the name of an option."""
        return self.t(terms.WORDS[key]) if key in terms.WORDS else key

    def label(self, name: str) -> str:
        if self.is_proposal and name in terms.PROPOSED:
            return self.t("Proposed {name}", name=uncapitalised(self.plain_label(name)))
        return self.t("Indicative ABC") if self.is_proposal and name == "abc" else self.plain_label(name)

    def plain_label(self, name: str) -> str:
        """The same whether adopted or not."""
        if name == "rule":
            return self.t(terms.RULE)
        if name == "target" and getattr(self._points, "interim", False):
            return self.t("Interim target reference point")
        if name == "f_over_ftarget":
            return f"F/{self.symbol('ftarget')}"
        if name == "biomass_msy":
            return self.symbol(name)
        if name == "f" and self.variants and self.locale.ja:
            return self.t("Fishing pressure")  # as the official reports call a production model's F
        if name in terms.INDEX_LEVELS and self.definition.model.kind == "index":
            return self.t(terms.INDEX_LEVELS[name])
        if name == "biomass_over_msy":
            return "SB/SBmsy" if self.measure == "ssb" else "B/Bmsy"
        if name.startswith("index."):
            index = next((index for index in self.definition.data.index if f"index.{index.id}" == name), None)
            if index is not None:
                return str(index.name[self.language] if index.name else self.t("index {id}", id=index.id))
        return self.t(terms.QUANTITIES[name]) if name in terms.QUANTITIES else terms.SYMBOLS.get(name, name)

    def heading(self, name: str, separator: str = " ") -> str:
        """A label with its unit, for an axis or a column."""
        return self.scale(name).heading(self.label(name.rpartition(".")[2]), separator)

    def symbol(self, name: str) -> str:
        """Such as SBmsy, SB0.6msy, F84%msy or F2022-2024."""
        stock, points, years = "SB" if self.measure == "ssb" else "B", self._points, self.results.years
        if name == "current_f":
            recent, closed = range(years["current_f"], years["last"] + 1), self.definition.data.closed_years
            fished = [year for year in recent if year not in closed]
            # A production model's current F is that of the last year, even if it was closed.
            own = sorted(set(self.definition.status.current_f_of)) or fished or [*recent]
            if len(own) <= own[-1] - own[0]:
                return "Fcurrent"
            return f"F{own[0]}" + f"-{own[-1]}" * (len(own) > 1)
        if name in ("target", "ftarget"):
            suffix = (points.target_name or "target") if points and points.target != "msy" else "msy"
            return ("F" if name == "ftarget" else stock) + suffix
        if name.startswith("level."):
            return f"{stock}{name.removeprefix('level.')}msy"
        if name == "limit":
            return stock + ("min" if points.limit == "lowest" else f"{points.limit_msy_fraction:g}msy")
        if name == "ban":
            return stock + (f"{points.ban_msy_fraction:g}msy" if points.ban_msy_fraction else "ban")
        return {"biomass_msy": f"{stock}msy", "fmsy": "Fmsy", "f30": "F30%SPR", "f0.1": "F0.1", "fmax": "Fmax"}[name]

    def scale(self, name: str) -> Scale:
        unit, locale, parts = self.results.units[name], self.locale, name.split(".")
        if unit == "t" and name in ("catch", "highest.catch", "tac", "tac_catch"):
            return self._catch
        if unit == "t" and (parts[-1] in YIELDS or "catch" in parts):
            return replace(self._catch, significant=3)
        if unit == "t":
            return self.mass
        if unit == "thousand":
            return self._count
        if unit == "%":
            return Scale(locale, 1 if "spr" in name or "hatchery" in name or "trend" in name else 0, "%", at_least=2)
        if unit == "level":
            return Scale(locale, 1, "%")
        if unit == "probability":
            return Scale(locale, 0, "%")
        if unit in ("per kg", "index"):
            series, noun = (
                self.results.series[name],
                self.t("{fish} per kg", fish=self._count.noun) if unit == "per kg" else "",
            )
            if len(parts) == 2 and parts[0] == "effort":
                noun = next(e.unit_name[self.language] for e in self.definition.data.effort if e.id == parts[1])
            if unit == "index" and parts[0] in ("index", "nominal_index"):
                noun = self.index_unit(parts[1])
            enough = max(0, min(decimals_for(series.median(), 3), decimals_for(series.max(), 4)))
            if unit == "per kg":
                enough = min(enough, max(1, decimals_for(series.max(), 3)))
            typed = (n for n in range(enough) if (series - series.round(n)).abs().max() < 1e-12 * series.max())
            return Scale(locale, next(typed, enough), noun)
        if unit == "parameter":
            return Scale(locale, 12, significant=3)
        return Scale(locale, {"count": 0, "age": 0, "p": 3, "r_hat": 3}.get(unit, 2))

    def index_unit(self, index_id: str) -> str:
        unit = next((index.unit for index in self.definition.data.index if index.id == index_id), "")
        return str(unit[self.language]) if isinstance(unit, Text) else ""

    def abc_label(self) -> str:
        return self.t("{abc} for {year}", abc=self.label("abc"), year=self.locale.year(self.results.years["abc"]))

    def rivals(self, name: str) -> tuple[float, ...]:
        """The values that a verdict compares this quantity with, and which it must not look equal to."""
        results = self.results
        if results.units[name] == "ratio":
            return (1.0,)
        if results.units[name] == "p":
            return (self.definition.status.significance,)
        if "mohn_rho." in name:
            return self.definition.status.mohn_rho_within
        if name == "catch_level":
            return (results.values["neutral_level"], results.values["steeper_level"])
        if results.units[name] == "probability":
            return self.probability_thresholds
        compared = [results.values[level] for level in LEVELS if level in results]
        boundaries = [results.values[end] for end in BOUNDARIES if end in results]
        if name in BOUNDARIES:
            return (results.latest(self.judged),)
        if boundaries and name == self.judged:
            return (*boundaries, *(compared if name == self.measure else ()))
        if name in LEVELS:
            outlook = [results.values["abc_biomass"]] if "abc_biomass" in results and name in ("limit", "ban") else []
            return (results.latest(self.measure), *outlook)
        return tuple(compared) if name in (self.measure, "abc_biomass") else ()

    def show(self, name: str, value: float | None = None) -> str:
        """A value, or the latest of a series, with its unit."""
        if value is None:
            value = self.results.values[name] if name in self.results.values else self.results.latest(name)
        if self.results.units[name] == "beta":
            return repr(value)
        if name == "ban" and not value and self.results.units[name] == "t":
            return tonnes(self.locale).amount(0)
        return self.scale(name).amount(value, self.rivals(name))

    def is_provisional(self, year: int) -> bool:
        years = self.results.years
        return years.get("provisional", years["last"] + 1) <= year <= years["last"]

    @cached_property
    def mass(self) -> Scale:
        return mass_scale(self.locale, self._largest("biomass", "catch", "ssb"))

    @cached_property
    def _catch(self) -> Scale:
        largest = self._largest("catch")
        if largest < EXACT_CATCH_BELOW:
            return tonnes(self.locale, 1 if largest < 100 else 0)
        return mass_scale(self.locale, largest)

    @cached_property
    def _count(self) -> Scale:
        counts = [
            series.max() for name, series in self.results.series.items() if self.results.units[name] == "thousand"
        ]
        largest = self.results.series["recruitment"].max() if "recruitment" in self.results else max(counts)
        return count_scale(self.locale, largest, self.definition.report.counted_as)

    def _largest(self, *names: str) -> float:
        """Of the first of these series that the results have."""
        return next((float(self.results.series[name].max()) for name in names if name in self.results.series), 0.0)

    @property
    def _points(self) -> Any:
        return getattr(self.definition, "reference_points", None)


class DataEdition(Edition):
    """For spreadsheets: in tonnes and thousands whatever the stock's size, like results.json."""

    @cached_property
    def mass(self) -> Scale:
        return tonnes(self.locale)

    @cached_property
    def _catch(self) -> Scale:
        return tonnes(self.locale)

    @cached_property
    def _count(self) -> Scale:
        return count_scale(self.locale, 0, self.definition.report.counted_as)
