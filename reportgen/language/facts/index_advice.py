"""What is to be said of advice by the type 2 rule: where its index comes from, the second rule, and the past."""

from dataclasses import dataclass

import numpy as np

from reportgen.language.facts import Facts
from reportgen.language.facts.prospects import Prospects
from reportgen.language.rounding import round_half_up

# Multipliers are printed to three decimals, so two that differ by less than this look the same.
LEAST_DIFFERENCE = 0.0005


@dataclass(frozen=True)
class LevelRange:
    """The stock levels from `lowest` to `highest`, in whole percent."""

    lowest: int
    highest: int


class IndexAdvice(Facts):
    """The facts behind the sentences that only a type 2 report has."""

    @property
    def rests_on_model(self) -> bool:
        """The index is a production model's relative biomass, and not a series that was observed."""
        return "index_level" in self._results and bool(self._edition.variants)

    @property
    def is_calculated_catch(self) -> bool:
        """The advice is by a type 2 rule that is only proposed, and so is called a calculated catch and not an ABC."""
        return "index_level" in self._results and self._edition.is_proposal

    @property
    def has_level_marks(self) -> bool:
        """The figure of the index marks some round stock levels. Results of earlier releases have none."""
        return "level_marks" in self._results

    @property
    def product_is_untold(self) -> bool:
        """The advice is the mean catch times the multiplier, and no sentence on a ban or a large change says so."""
        if "index_level" not in self._results:
            return False
        prospects = Prospects(self._edition)
        return not (prospects.is_banned or prospects.is_capped or prospects.gap_to_catch)

    @property
    def has_second_rule(self) -> bool:
        """A second rule is shown beside the one that gives the advice."""
        return "second_rule.abc" in self._results

    @property
    def second_cap(self) -> str:
        """The second rule's catch is "lowered" or "raised" by its cap, lies "within" it, or is "banned".

        The answer is "" for a rule without a cap.
        """
        values = self._results.values
        if not self._settings.index_rule.second_rule.cap_percent:
            return ""
        if values["second_rule.multiplier"] == 0:
            return "banned"
        if "second_rule.uncapped.catch" not in values:
            return "within"
        return "lowered" if values["second_rule.uncapped.catch"] > values["second_rule.abc"] else "raised"

    @property
    def second_is_higher_at(self) -> list[LevelRange]:
        """At these stock levels the second rule's multiplier is above that of the first."""
        first = self._results.tables["index_rule"]
        second = self._results.tables["second_rule.index_rule"]
        return ranges_above_zero(first.level.tolist(), (second.multiplier - first.multiplier).tolist())

    @property
    def has_past(self) -> bool:
        """The rule has been applied to the data of past years."""
        return "past.multiplier" in self._results

    @property
    def past_is_of_one_rule(self) -> bool:
        """There is a past course but no second rule, in whose appendix it would otherwise stand."""
        return self.has_past and not self.has_second_rule

    @property
    def past_has_caps(self) -> bool:
        """In some past year, a cap changed the catch of either rule."""
        return any(self.capped_years(prefix) for prefix in ("", "second_rule."))

    def capped_years(self, prefix: str) -> list[int]:
        """Return the last years of data with which a cap changed the catch. `prefix` is "" or "second_rule."."""
        series = self._results.series
        if f"{prefix}past.uncapped.catch" not in series:
            return []
        change = series[f"{prefix}past.abc"] - series[f"{prefix}past.uncapped.catch"]
        return [int(year) for year in change.index[change.abs() > 0]]


def ranges_above_zero(levels: list[float], differences: list[float]) -> list[LevelRange]:
    """Return the ranges of the level in which a difference between two multipliers is positive.

    The difference is known at the `levels`, and is taken to run straight between them. A range in which it is never
    large enough to show in print is left out.
    """
    last = len(levels) - 1

    def crossing(outside: int, inside: int) -> int:
        if not 0 <= outside <= last:
            return int(levels[inside])
        level = np.interp(0, [differences[outside], differences[inside]], [levels[outside], levels[inside]])
        return int(round_half_up(float(level), 0))

    ranges = []
    start = 0
    for position, difference in enumerate(differences):
        if difference <= 0:
            start = position + 1
            continue
        ends_here = position == last or differences[position + 1] <= 0
        if ends_here and max(differences[start : position + 1]) >= LEAST_DIFFERENCE:
            ranges.append(LevelRange(crossing(start - 1, start), crossing(position + 1, position)))
    return ranges
