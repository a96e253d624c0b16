"""What is to be said of the projections: where they start, what they assume, and how the scenarios compare."""

from reportgen.language.facts import Facts


class Outlook(Facts):
    """A set of projections is named by its suffix: "" for the main one, or else "_wild", "_msy" or "_msy_wild"."""

    @property
    def is_by_age(self) -> bool:
        """Whether biology and selectivity are by age. If not, they are by market grade."""
        return "biology" in self._results

    @property
    def biology_table(self) -> str:
        """The id of the table that holds the biology and the selectivity."""
        return "biology" if self.is_by_age else "grades"

    @property
    def has_recent_biology(self) -> bool:
        """Whether the recent biology is listed apart, because the reference points assume another."""
        return "recent_biology" in self._results

    def compares_current_f_with(self, reference: str) -> bool:
        """Say whether current F is compared with this F, such as "f30", which then has to be defined."""
        return f"current_f_vs_{reference}" in self._results.verdicts

    @property
    def begins_with_recent_biology(self) -> bool:
        """Whether some projected years come before the first period that has stated values by age."""
        periods = self._settings.projection.period
        return bool(periods) and periods[0].from_year > self._results.years["next"]

    @property
    def weight_follows_numbers(self) -> bool:
        """Whether future weight at age depends on the numbers at that age."""
        return "density_weight" in self._results

    @property
    def carries_estimation_error(self) -> bool:
        """Whether each simulation starts from its own draw of the assessment's estimates."""
        return "posterior" in self._results or self._edition.has_standard_errors

    @property
    def interval_covers(self) -> str:
        """What varies between the simulations, and so what a prediction interval covers.

        It is "recruitment" alone, "recruitment_and_weight", the assessment's "estimates" too, or the whole "mse".
        """
        if self._settings.model.kind == "production":
            return "mse"
        if self.carries_estimation_error:
            return "estimates"
        return "recruitment_and_weight" if self.weight_follows_numbers else "recruitment"

    def has_spread(self, name: str, year: int | None = None) -> bool:
        """Say whether the two ends of a prediction interval print differently. If not, it is no interval to quote.

        `name` is a value, or a series with its `year`. The simulations agree until random recruits have matured.
        """
        if name in self._results.bounds:
            lower, upper = self._results.bounds[name]
        else:
            ends = self._results.intervals[name].to_dict()
            lower, upper = ends["lower"][year], ends["upper"][year]
        scale = self._edition.scale(name)
        return scale.span(lower, upper) != scale.span(upper, upper)

    @property
    def first_period_year(self) -> int:
        """The first projected year that has stated values by age."""
        return int(self._settings.projection.period[0].from_year)

    @property
    def start_year(self) -> int:
        """The year whose numbers are projected. Only a state-space model starts from the year after the catches."""
        years = self._results.years
        if self._edition.has_standard_errors and self.has_numbers_after_catches:
            return years["after"]
        return years["last"]

    @property
    def has_numbers_after_catches(self) -> bool:
        """Whether the model estimates the numbers in the year after the last catch."""
        return "after" in self._results.years

    @property
    def has_recruits_after_catches(self) -> bool:
        """Whether an index has seen the recruits of the year after the last catch."""
        return "last_recruits" in self._results.years

    @property
    def has_given_recruits(self) -> bool:
        """Whether the recruitment of some future years is given, and not drawn."""
        return "projection.given_recruits" in self._results

    @property
    def is_stocked(self) -> bool:
        """Whether hatchery recruits are added in future years."""
        return "future_hatchery_recruitment" in self._results

    @property
    def has_wild_set(self) -> bool:
        """Whether the projections are repeated without stocking."""
        return "projection_wild.beta" in self._results

    @property
    def has_msy_set(self) -> bool:
        """Whether the projections are repeated with the MSY level as the target."""
        return "projection_msy.beta" in self._results

    @property
    def msy_sets(self) -> list[str]:
        """The suffixes of the sets that take the MSY level as the target."""
        return ["_msy", "_msy_wild"] if self.has_msy_wild_set else ["_msy"]

    @property
    def has_msy_wild_set(self) -> bool:
        """Whether the projections with the MSY level as the target are also repeated without stocking."""
        return "projection_msy_wild.beta" in self._results

    def is_wild_only(self, suffix: str) -> bool:
        """Say whether this set of projections leaves out the hatchery recruits."""
        return suffix.endswith("_wild")

    def compares_with_usual_limit(self, suffix: str) -> bool:
        """Say whether this set gives the chance of exceeding the usual limit, which yields 60% of MSY."""
        return f"projection{suffix}.above_level.0.6" in self._results

    @property
    def has_scenarios(self) -> bool:
        """Whether named management scenarios are compared with the rule."""
        return "scenarios" in self._results

    @property
    def last_year_compared(self) -> int:
        """The last year in the scenarios' mean catch: that before the goal, but no earlier than the ABC's."""
        years = self._results.years
        return max(years["abc"], years["goal"] - 1)

    @property
    def scenario_with_most_catch(self) -> str:
        """The id of the scenario with the highest mean catch."""
        return str(self._results.tables["scenarios"]["mean_catch"].idxmax())

    @property
    def steadiest_scenario(self) -> str:
        """The id of the scenario whose catch changes least from year to year."""
        change = self._results.tables["scenarios"]["catch_change"]
        largest_first = change.nlargest(len(change))
        return str(largest_first.index[-1])

    @property
    def some_scenario_has_risk(self) -> bool:
        """Whether the stock falls below the limit in any simulation of any scenario."""
        return bool((self._results.tables["scenarios"]["risk"] > 0).any())

    @property
    def riskiest_scenario(self) -> str:
        """The id of the scenario that is likeliest to take the stock below the limit."""
        largest_first = self._results.tables["scenarios"]["risk"].sort_values(ascending=False)
        return str(largest_first.index[0])

    @property
    def some_scenario_is_capped(self) -> bool:
        """Whether any scenario sets a catch that the stock cannot yield in some simulation."""
        return bool((self._results.tables["scenarios"]["capped"] > 0).any())
