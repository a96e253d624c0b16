"""How a cohort analysis was set up, and which of its diagnostics were run."""

from reportgen.language.facts import Facts

MID_YEAR = 0.5


class Cohorts(Facts):
    """The facts behind the methods of a VPA. Those of its fit to the indices are in `tuning`."""

    @property
    def uses_pope(self) -> bool:
        """The catch is taken at one moment, by Pope's approximation. A state-space model never does that."""
        return getattr(self._settings.model, "catch_equation", None) == "pope"

    @property
    def catch_is_at_mid_year(self) -> bool:
        """Pope's approximation takes the catch when half of the year has passed."""
        return bool(self._settings.model.catch_time == MID_YEAR)

    @property
    def alpha_is_on_odds(self) -> bool:
        """The ratio α of the two oldest ages is taken between values of exp(F) − 1, which needs a plus group."""
        model = self._settings.model
        return bool(model.alpha_on == "odds" and model.plus_group)

    @property
    def plus_group_changes(self) -> bool:
        """The age at which the plus group starts is not the same in every year."""
        return "plus_group_age" in self._results

    @property
    def ends_in_closure(self) -> bool:
        """The fishery was closed in the last year, so the analysis works back from the last year with fishing."""
        return "last_fished" in self._results.years

    @property
    def last_f_method(self) -> str:
        """Name the way in which the last year's F at age is found.

        - "each_age": it is estimated for every age but the oldest.
        - "untuned": no index is fitted, so it is the mean of recent years.
        - "given_selectivity": the oldest age's is estimated, and the settings give the selectivity.
        - "oldest_only": the oldest age's is estimated, and the other ages take their recent means.
        - "mean_f": the oldest age's is estimated, with the selectivity of the recent mean F.
        - "mean_selectivity": the oldest age's is estimated, with the mean of the recent selectivities.
        """
        model = self._settings.model
        if model.terminal_f == "each_age":
            return "each_age"
        if not self._settings.fitted_indices:
            return "untuned"
        if model.selectivity.at_age:
            return "given_selectivity"
        if model.terminal_f == "oldest":
            return "oldest_only"
        if model.selectivity.average == "f":
            return "mean_f"
        return "mean_selectivity"

    @property
    def window_length(self) -> int:
        """The window, over which recent F or selectivity is averaged, has this many years."""
        years = self._results.years
        return years["window_last"] - years["window_first"] + 1

    @property
    def years_back_to_window_start(self) -> int:
        """The window starts this many years before the last year."""
        return self._results.years["last"] - self._results.years["window_first"]

    @property
    def years_back_to_window_end(self) -> int:
        """The window ends this many years before the last year."""
        return self._results.years["last"] - self._results.years["window_last"]

    @property
    def window_is_a_set(self) -> bool:
        """A closed year follows the window's start, so equations sum over a set V, and not back from the last year."""
        return any(year > self._results.years["window_first"] for year in self._settings.data.closed_years)

    @property
    def defines_window_set(self) -> bool:
        """An equation that is printed sums over the set V, so the text must say what V is."""
        model = self._settings.model
        last_f_takes_a_mean = model.terminal_f != "each_age" and not model.selectivity.at_age
        penalty_takes_a_mean = model.penalty is not None and model.penalty.on != "estimated_f"
        return self.window_is_a_set and (last_f_takes_a_mean or penalty_takes_a_mean)

    @property
    def has_retrospective(self) -> bool:
        """A retrospective analysis was run."""
        return "mohn_rho.biomass" in self._results

    @property
    def has_diagnostics(self) -> bool:
        """There are residuals of indices or a retrospective analysis, and so a section on diagnostics."""
        return bool(self._settings.fitted_indices) or self.has_retrospective

    @property
    def has_bootstrap(self) -> bool:
        """The residuals of the indices were bootstrapped."""
        return "bootstrap_replicates" in self._results

    @property
    def estimate_is_outside_bootstrap(self) -> bool:
        """The last year's spawning biomass lies outside its own bootstrap interval, which suggests bias."""
        return self._results.verdicts.get("bootstrap.holds_estimate") == "fail"
