"""What casts doubt on the verdicts: failed diagnostics, intervals that include 1, and a short series."""

from dataclasses import dataclass
from fnmatch import filter as matching

import numpy as np

from reportgen.language.facts import Facts
from reportgen.language.facts.caveats import Caveats
from reportgen.results import PROPOSAL

# With fewer years, a series seldom holds both a rise and a fall, which is what shows how productive a stock is.
SHORT_SERIES_BELOW = 15
# The other diagnostics that bear on the verdicts, by the pattern of their own verdicts' names.
CHECKS = {
    "imprecise": "*.precise",
    "process_error": "*.process_error",
    "priors": "sweep.*.status_holds",
    "bootstrap": "bootstrap.holds_estimate",
    "bound": "parameters_inside",
    "catchability": "q_identified",
    "regimes": "sr.regimes_supported",
}
# These are about the stock relative to its MSY level, of which advice from a model's relative biomass makes no use.
OF_MSY_STATUS = ("imprecise", "priors")


@dataclass(frozen=True)
class Bias:
    """A `quantity` whose Mohn's ρ, the result named `rho`, is outside the guideline.

    Its recent estimates have been `too_high`, or else too low. It `is_adjusted` if the results hold the estimate over
    1 + ρ. That `has_amount` if it is a biomass. It is compared with the `levels`, and is on another side of the
    `changed` ones than the estimate is.
    """

    quantity: str
    rho: str
    too_high: bool
    is_adjusted: bool
    has_amount: bool
    levels: list[str]
    changed: list[str]


@dataclass(frozen=True)
class Unsure:
    """A `level` that the last estimate cannot be told from, by the 90% interval of the series `name`.

    If that series `is_ratio` to the level, its interval includes 1. Otherwise it is the stock, and includes the level.
    """

    name: str
    level: str
    is_ratio: bool = True


@dataclass(frozen=True)
class Pattern:
    """A `fault` of the residuals, and the data that have it: some `indices`, the `catch_at_age`, the `survey`.

    The fault is a "rising" or a "falling" trend, a "trend" of no one direction, or "autocorrelation".
    """

    fault: str
    indices: list[str]
    catch_at_age: bool
    survey: bool


class Doubts(Facts):
    """The facts behind the cautions that stand beside the verdicts."""

    @property
    def stock_bias(self) -> Bias | None:
        """This is the retrospective bias of the judged stock, or failing that of total biomass or of recruitment."""
        measure = self._edition.measure
        quantity = self._first_biased((measure, "biomass", "recruitment"))
        if not quantity:
            return None
        is_adjusted = quantity == measure and "rho_adjusted_stock" in self._results
        return self._bias(quantity, is_adjusted, {"target": "biomass_vs_target", "limit": "biomass_vs_limit"})

    @property
    def pressure_bias(self) -> Bias | None:
        """This is the retrospective bias of fishing pressure."""
        quantity = self._first_biased(("f_over_fmsy", "f"))
        if not quantity:
            return None
        return self._bias(quantity, "rho_adjusted_over_fmsy" in self._results, {"fmsy": "f_vs_fmsy"})

    @property
    def unsure_stock(self) -> list[Unsure]:
        """The stock cannot be told from these levels. A target at the MSY level is named once, as that level."""
        if "biomass_over_msy" not in self._results.intervals:
            return self._levels_within_stock_interval()
        levels = {"biomass_over_msy": "biomass_msy", "biomass_over_limit": "limit"}
        if "f_over_ftarget" in self._results:
            levels = {"biomass_over_target": "target", **levels}
        return [Unsure(ratio, level) for ratio, level in levels.items() if self.includes_one(ratio)]

    @property
    def unsure_pressure(self) -> list[Unsure]:
        """Fishing pressure cannot be told from these levels."""
        levels = {"f_over_ftarget": "ftarget", "f_over_fmsy": "fmsy"}
        return [Unsure(ratio, level) for ratio, level in levels.items() if self.includes_one(ratio)]

    @property
    def unsure(self) -> list[Unsure]:
        """These are all the levels that the stock or its fishing pressure cannot be told from."""
        return self.unsure_stock + self.unsure_pressure

    def levels_within_interval(self, unsure: list[Unsure]) -> list[str]:
        """Return those of the levels that lie within the interval of the stock itself, which one sentence names."""
        return [each.level for each in unsure if not each.is_ratio]

    def ratios_near_one(self, unsure: list[Unsure]) -> list[Unsure]:
        """Return the others, whose ratio has an interval of its own."""
        return [each for each in unsure if each.is_ratio]

    def includes_one(self, ratio: str) -> bool:
        """Say whether a ratio has a 90% interval in the last year, and it includes 1."""
        intervals = self._results.intervals.get(ratio)
        if intervals is None:
            return False
        lower, upper = intervals.iloc[-1]
        return bool(lower <= 1 <= upper)

    @property
    def series_years(self) -> int:
        """The verdicts rest on this many years of estimates, of the index or of the catch."""
        judged = self._edition.judged
        return int(self._results.series["catch" if judged == "catch_level" else judged].count())

    @property
    def series_is_short(self) -> bool:
        """The series has too few years to show the range of the stock."""
        return self.series_years < SHORT_SERIES_BELOW

    @property
    def patterns(self) -> list[Pattern]:
        """These faults are in the residuals. Data with a trend are not named again for autocorrelation."""
        indices = {index.id: self._fault_of_index(index.id) for index in self._settings.data.index}
        catch_at_age = self._fault("one_step.age.*")
        survey = self._fault("survey_group.*")
        found = []
        for fault in ("rising", "falling", "trend", "autocorrelation"):
            ids = [index_id for index_id, own in indices.items() if own == fault]
            if ids or fault in (catch_at_age, survey):
                found.append(Pattern(fault, ids, catch_at_age == fault, survey == fault))
        return found

    @property
    def failed_checks(self) -> list[str]:
        """These other diagnostics have failed. Each is a key of `CHECKS`, or "second_minimum"."""
        failed = [check for check, pattern in CHECKS.items() if self._fails(pattern)]
        if self._edition.measure == "index_level":
            failed = [check for check in failed if check not in OF_MSY_STATUS]
        if "second_minimum.ssb" in self._results:
            failed.append("second_minimum")
        return failed

    @property
    def faults(self) -> list[Pattern | str]:
        """These are the `patterns` and then the `failed_checks`, for a sentence that lists them all."""
        return [*self.patterns, *self.failed_checks]

    def is_pattern(self, fault: Pattern | str) -> bool:
        """Say whether one of the `faults` is in the residuals."""
        return isinstance(fault, Pattern)

    @property
    def fit_has_faults(self) -> bool:
        """The residuals have a pattern, or another diagnostic of the fit has failed."""
        return bool(self.faults)

    @property
    def cautions(self) -> list[str]:
        """These are the ids of all the cautions, for a text that recalls each in a clause."""
        caveats = Caveats(self._edition, self._assessed)
        applies = {
            "stock_bias": self.stock_bias,
            "pressure_bias": self.pressure_bias,
            "unsure": self.unsure,
            "residuals": self.patterns,
            **dict.fromkeys(self.failed_checks, True),
            "short": self.series_is_short,
            "extrapolation": caveats.msy_level_is_extrapolated,
            "reversal": caveats.reversed_by_recomputing,
            "overruled": matching(self._results.verdicts, "computed.*"),
        }
        return [caution for caution, found in applies.items() if found]

    @property
    def bias_is_of_stock(self) -> bool:
        """The estimate that the status and the ABC start from has a retrospective bias."""
        return bool(self._first_biased((self._edition.measure,)))

    def _levels_within_stock_interval(self) -> list[Unsure]:
        results, measure = self._results, self._edition.measure
        if measure not in results.intervals or "msy" not in results:
            return []
        if results.verdicts.get("bootstrap.holds_estimate") == "fail":  # such an interval shows nothing about a level
            return []
        lower, upper = results.intervals[measure].iloc[-1]
        levels = ["target", "limit", "biomass_msy"] if "f_over_ftarget" in results else ["target", "limit"]
        return [Unsure(measure, level, is_ratio=False) for level in levels if lower <= results.values[level] <= upper]

    def _first_biased(self, quantities: tuple[str, ...]) -> str:
        for quantity in quantities:
            if self._results.verdicts.get(f"mohn_rho.{quantity}.acceptable") == "fail":
                return quantity
        return ""

    def _bias(self, quantity: str, is_adjusted: bool, verdict_by_level: dict[str, str]) -> Bias:
        verdicts = self._results.verdicts
        levels = [level for level in verdict_by_level if is_adjusted and f"rho_adjusted_vs_{level}" in verdicts]
        changed = [
            level for level in levels if verdicts[f"rho_adjusted_vs_{level}"] != verdicts[verdict_by_level[level]]
        ]
        rho = f"mohn_rho.{quantity}"
        has_amount = is_adjusted and quantity == self._edition.measure
        return Bias(quantity, rho, self._results.values[rho] > 0, is_adjusted, has_amount, levels, changed)

    def _fails(self, pattern: str) -> bool:
        names = matching(self._results.verdicts, pattern)
        own = [name for name in names if not name.startswith((f"{PROPOSAL}.", "computed."))]
        return any(self._results.verdicts[name] == "fail" for name in own)

    def _fault(self, pattern: str) -> str:
        if self._fails(f"{pattern}.no_trend"):
            return "trend"
        return "autocorrelation" if self._fails(f"{pattern}.independence") else ""

    def _fault_of_index(self, index_id: str) -> str:
        """A trend has a direction where there is one fit: it is rising if the index gains on its fitted values."""
        name = f"index.{index_id}"
        fault = self._fault(name) or self._fault(f"*.{name}")
        residuals = self._results.series.get(f"{name}.residual")
        if fault != "trend" or residuals is None:
            return fault
        residuals = residuals.dropna()
        slope = np.polyfit(residuals.index, residuals, 1)[0]
        return "rising" if slope > 0 else "falling"
