"""What is to be said of the inputs that are made from raw records, and of the environmental series."""

from collections.abc import Mapping
from typing import Any

from reportgen.language.facts import Facts

WITHHELD = "*"  # what the results record in place of a level that may name a vessel or an operator


class FromRecords(Facts):
    """The facts behind from-records.md and its parts. A `made_id` is an index's id, or "survey" for the survey."""

    def is_made(self, made_id: str) -> bool:
        """Say whether an index was made from logbooks or hauls, and so has an appendix."""
        return f"made.{made_id}.index" in self._results

    @property
    def survey_is_split_by_instar(self) -> bool:
        """The survey's numbers by instar were made from hauls and measured widths."""
        return "made.survey.mixture" in self._results

    @property
    def compares_nets(self) -> bool:
        """The efficiency of a new net against the old one was estimated from paired tows."""
        return "made.net_efficiency.curve" in self._results

    def uses_net_comparison(self, made_id: str) -> bool:
        """Say whether an estimate takes the new net's efficiency from the paired tows. Only the survey's can."""
        if made_id != "survey" or not self.compares_nets:
            return False
        return bool(self._settings.data.net_efficiency.feeds_survey)

    def has_several_strata(self, hauls: Mapping[str, Any]) -> bool:
        """Say whether these settings of hauls divide the survey area."""
        return len(hauls["strata"]) > 1

    def efficiency_differs_by_net(self, hauls: Mapping[str, Any]) -> bool:
        """Say whether these settings of hauls give an efficiency for each net, and not one for all."""
        return isinstance(hauls["efficiency"], Mapping)

    def has_single_hauls(self, made_id: str) -> bool:
        """Say whether some stratum had only one haul in some year, and so no variance of its own."""
        return bool(self._results.values[f"made.{made_id}.single_hauls"])

    def has_years_without_estimate(self, made_id: str) -> bool:
        """Say whether some year has no estimate, because a stratum had no haul."""
        return bool(self._results.series[f"made.{made_id}.index"].isna().any())

    def has_years_without_catch(self, made_id: str) -> bool:
        """Say whether the index is 0 in some year, because no record of that year has a catch."""
        return bool((self._results.series[f"made.{made_id}.index"] == 0).any())

    def has_binomial_model(self, made_id: str) -> bool:
        """Say whether the chance of any catch has a model of its own, as where some records have no catch."""
        return f"made.{made_id}.roc" in self._results

    def has_empty_cells(self, made_id: str) -> bool:
        """Say whether some cell of an interaction has no records, and takes the main effects."""
        return bool(self._results.values[f"made.{made_id}.empty_cells"])

    def levels_are_withheld(self, levels: list[Any]) -> bool:
        """Say whether these levels of a factor are kept out of the report, which can then only count them."""
        return WITHHELD in levels

    def lags_one_year(self, series_id: str) -> bool:
        """Say whether an environmental series is set against the recruits of exactly one year later."""
        lags = {series.id: series.lag for series in self._settings.data.environment}
        return bool(lags[series_id] == 1)

    def correlation_is_significant(self, series_id: str) -> bool:
        """Say whether an environmental series is correlated with the recruits at the stock's level of significance."""
        p_value = self._results.values[f"environment.{series_id}.p"]
        return bool(p_value < self._settings.status.significance)
