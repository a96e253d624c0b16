"""What is to be said of a state-space model and its fit."""

from reportgen.language.facts import Facts


class StateSpace(Facts):
    """The facts behind the sections in state_space/."""

    @property
    def recruits_follow_a_curve(self) -> bool:
        """Expected recruitment depends on spawning biomass: it is neither a random walk nor a constant."""
        return self._settings.model.recruitment not in ("random_walk", "constant")

    @property
    def curve_has_smooth_bend(self) -> bool:
        """The curve is a smooth hockey stick, whose bend has the width γ."""
        return "parameter.gamma" in self._results

    @property
    def fits_year_after(self) -> bool:
        """Indices are also fitted in the year after the last catch."""
        return "after" in self._results.years

    @property
    def has_priors_on_first_numbers(self) -> bool:
        """Some numbers in the first years have no catch to inform them, and were given a wide prior."""
        return "anchored_numbers" in self._results

    @property
    def has_parameter_at_bound(self) -> bool:
        """A parameter has run to a bound, so the intervals leave out its uncertainty."""
        return self._results.verdicts["parameters_inside"] == "fail"

    @property
    def has_retrospective(self) -> bool:
        """A retrospective analysis was run."""
        return "mohn_rho.biomass" in self._results

    @property
    def year_after_has_two_values(self) -> bool:
        """The model's spawning biomass for the year after the catch prints otherwise than the projection's."""
        if "year_after.ssb" not in self._results:
            return False
        projected = self._edition.show("projection.rule.ssb", self._projected_year_after())
        return projected != self._edition.show("year_after.ssb")

    @property
    def estimates_are_modes(self) -> bool:
        """The model gives the most likely value of each quantity, which a projection's mean will not equal."""
        return getattr(self._settings.model, "estimates", "") == "mode"

    @property
    def mean_exceeds_mode(self) -> bool:
        """The model's estimate for that year is a mode, and the projection's mean lies above it."""
        return self.estimates_are_modes and self._projected_year_after() > self._results.values["year_after.ssb"]

    def _projected_year_after(self) -> float:
        return float(self._results.series["projection.rule.ssb"][self._results.years["after"]])
