"""What a report has in it: its chapters, and the results that only some stocks have."""

from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.language.facts import Facts


@dataclass(frozen=True)
class Curve:
    """A stock-recruit curve, by the ids of its shape and of the method that fitted it."""

    shape: str
    method: str


class Contents(Facts):
    """The facts that decide which chapters, sentences and captions a report has."""

    @property
    def engine_folder(self) -> str:
        """This folder of templates has the engine's own sections. The type 3 rule has one apart from type 2's."""
        return "catch" if "catch_level" in self._results else str(self._settings.advice_kind)

    @property
    def has_ecology(self) -> bool:
        """The author has not left out the chapter on ecology."""
        return "ecology" not in self._settings.report.omit

    @property
    def has_projection(self) -> bool:
        """The stock is projected to the year of the ABC and beyond."""
        return "abc_biomass" in self._results

    @property
    def has_per_recruit(self) -> bool:
        """There is an analysis per recruit, whose parameters have an appendix."""
        return "spr_percent" in self._results

    @property
    def has_alternatives(self) -> bool:
        """There are runs beside the base case."""
        return "alternatives" in self._results

    @property
    def has_projection_by_age(self) -> bool:
        """The projection is given for each age."""
        return "projection.rule.at_age.f" in self._results

    @property
    def has_wild_projection(self) -> bool:
        """There is a second projection, without hatchery fish."""
        return "projection_wild.beta" in self._results

    @property
    def has_msy_projection(self) -> bool:
        """There is a second projection, which aims at MSY instead of the target."""
        return "projection_msy.beta" in self._results

    @property
    def has_history(self) -> bool:
        """There is an earlier assessment to compare with."""
        return "previous" in self._results.years

    @property
    def has_reference_points(self) -> bool:
        """The stock has an MSY, and the reference points that go with it."""
        return "msy" in self._results

    @property
    def has_adopted_points(self) -> bool:
        """The reference points are stated in the settings, and not estimated by this assessment."""
        points = getattr(self._settings, "reference_points", None)
        return bool(getattr(points, "adopted", None))

    @property
    def has_target_apart_from_msy(self) -> bool:
        """The target is another level than that of MSY, and has an F of its own."""
        return "f_over_ftarget" in self._results

    @property
    def has_abc(self) -> bool:
        """The results have an ABC, whether it is advice or only a proposal."""
        return "abc" in self._results

    @property
    def has_outlook(self) -> bool:
        """The catch under the control rule is projected year by year."""
        return "projection.rule.catch" in self._results

    @property
    def projects_means(self) -> bool:
        """Projected values are the means of the simulations. Those of a production model are medians."""
        return self._edition.measure == "ssb"

    @property
    def has_kobe_plot(self) -> bool:
        """The stock is known relative to its MSY level, as a Kobe plot needs."""
        return "biomass_over_msy" in self._results

    @property
    def has_kobe_region(self) -> bool:
        """The Kobe plot shades a confidence region that comes from the standard errors of the fit."""
        return self._edition.has_standard_errors and "kobe_region" in self._results

    @property
    def has_curve(self) -> bool:
        """A stock-recruit curve is in use."""
        return "sr.a" in self._results

    @property
    def best_curve(self) -> Curve:
        """This candidate stock-recruit curve has the lowest AICc, and so heads their table."""
        shape, method = self._results.tables["sr.candidates"].index[0].split(".")
        return Curve(shape, method)

    @property
    def uses_index_rule(self) -> bool:
        """The ABC follows from the level of an index, by the type 2 rule."""
        return "index_level" in self._results

    @property
    def has_provisional_catch(self) -> bool:
        """The latest catch is not final."""
        return "provisional" in self._results.years

    @property
    def has_schematic_map(self) -> bool:
        """There is a map of the stock's range, and it is only a sketch."""
        stock_map = self._settings.report.map
        return bool(stock_map and stock_map.schematic)

    @property
    def has_releases(self) -> bool:
        """The number of hatchery fish that were released is known."""
        return "releases" in self._results

    @property
    def has_hatchery_fish(self) -> bool:
        """The share of hatchery fish among the recruits is known."""
        return "hatchery_share" in self._results

    @property
    def tells_stocking_efficiency(self) -> bool:
        """Stocking efficiency is known for the latest year of the hatchery share, so one sentence can give both."""
        series = self._results.series
        if "stocking_efficiency" not in series:
            return False
        return bool(series["stocking_efficiency"].last_valid_index() == series["hatchery_share"].last_valid_index())

    @property
    def summary_tells_recruitment(self) -> bool:
        """The summary has room for the course of recruitment, having no reference points or hatchery fish to tell."""
        return not self.has_reference_points and not self.has_hatchery_fish

    @property
    def summary_has_forecast(self) -> bool:
        """The summary's table of recent years runs on to the year of the ABC. A production model's does not."""
        return self._edition.advises and not self._edition.variants

    @property
    def conclusion_adds_ssb(self) -> bool:
        """The conclusion gives spawning biomass beside biomass, since no sentence on reference points gives it."""
        return self._edition.measure == "ssb" and not self.has_reference_points

    def is_one_age(self, ages: Sequence[int]) -> bool:
        """Say whether a range of ages, given by its two ends, has only one age in it."""
        return ages[0] == ages[1]

    def is_last_but_one(self, place_from_end: int) -> bool:
        """Say whether an item of a list is the one before the last, after which "and" takes the place of a comma."""
        return place_from_end == 2
