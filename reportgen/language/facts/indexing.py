"""The abundance indices: the tests of their residuals, and how the type 2 rule reads them."""

import re
from dataclasses import dataclass
from typing import Any

from reportgen.language.facts import Facts


@dataclass(frozen=True)
class Faults:
    """A yes or no for each fault that residuals are tested for."""

    non_normality: bool
    autocorrelation: bool
    trend: bool

    @property
    def count(self) -> int:
        """This many of the faults have a yes."""
        return sum([self.non_normality, self.autocorrelation, self.trend])


@dataclass(frozen=True)
class ResidualTests:
    """The faults that were `found` in some residuals, and those that were tested for and are `absent`."""

    found: Faults
    absent: Faults

    @property
    def some_fail(self) -> bool:
        """At least one fault was found."""
        return self.found.count > 0

    @property
    def several_fail(self) -> bool:
        """More than one fault was found."""
        return self.found.count > 1

    @property
    def some_pass(self) -> bool:
        """At least one fault was tested for and not found."""
        return self.absent.count > 0


class Indexing(Facts):
    """The facts behind the sentences on abundance indices."""

    def is_numbered(self, index_id: str) -> bool:
        """Say whether an index's name ends in its number, as "index 1" does. English gives that no "the"."""
        return bool(re.search(r" \d{1,2}$", self._edition.label(f"index.{index_id}")))

    @property
    def has_one(self) -> bool:
        """The stock has exactly one index."""
        return len(self._ids) == 1

    @property
    def has_several(self) -> bool:
        """The stock has more than one index."""
        return len(self._ids) > 1

    @property
    def share_one_table(self) -> bool:
        """There are several indices, and none has a nominal series beside it, so one column is enough for each."""
        has_nominal = any(f"nominal_index.{index_id}" in self._results for index_id in self._ids)
        return self.has_several and not has_nominal

    @property
    def made_from_records(self) -> list[str]:
        """These are the ids of the indices that were made from records, by a method that an appendix describes."""
        return [index_id for index_id in self._ids if f"made.{index_id}.index" in self._results]

    def residual_tests(self, prefix: str) -> ResidualTests:
        """Return what the tests found in the residuals whose verdicts start with `prefix`, such as "index.survey"."""
        verdicts = self._results.verdicts
        # Normality goes by two names. If both were tested, a failure of either counts.
        normality = [verdicts.get(f"{prefix}.normality"), verdicts.get(f"{prefix}.distribution")]
        independence = verdicts.get(f"{prefix}.independence")
        no_trend = verdicts.get(f"{prefix}.no_trend")
        found = Faults("fail" in normality, independence == "fail", no_trend == "fail")
        absent = Faults("pass" in normality and "fail" not in normality, independence == "pass", no_trend == "pass")
        return ResidualTests(found, absent)

    @property
    def several_are_fitted(self) -> bool:
        """The model is fitted to more than one index."""
        return len(self._fitted) > 1

    @property
    def residuals_differ(self) -> bool:
        """The tests do not find the same in the residuals of every fitted index."""
        findings = {self.residual_tests(f"index.{index.id}") for index in self._fitted}
        return len(findings) > 1

    @property
    def some_test_fails(self) -> bool:
        """The residuals of at least one index fail a test."""
        return any(name.startswith("index.") and word == "fail" for name, word in self._results.verdicts.items())

    @property
    def is_smoothed(self) -> bool:
        """The type 2 rule takes a running mean of the index."""
        return bool(self._settings.index_rule.smooth_years > 1)

    @property
    def level_is_averaged(self) -> bool:
        """The type 2 rule judges each year by the mean of several values."""
        return bool(self._settings.index_rule.level_years > 1)

    @property
    def has_recent_zeros(self) -> bool:
        """The index of the type 2 rule has a recent 0, so that its trend cannot be taken from logarithms."""
        return f"index.{self._settings.rule_index_id}.recent_zeros" in self._results

    @property
    def abc_is_capped(self) -> bool:
        """The ABC of the type 2 or 3 rule was held within the cap on its change from the last catch."""
        return "uncapped.catch" in self._results

    @property
    def _ids(self) -> list[str]:
        return [index.id for index in self._settings.data.index]

    @property
    def _fitted(self) -> list[Any]:
        return list(getattr(self._settings, "fitted_indices", self._settings.data.index))
