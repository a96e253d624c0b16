"""What is to be said of numbers and F at age, whether a VPA or a state-space model gave them."""

from reportgen.language.facts import Facts


class AgeBased(Facts):
    """The facts behind the sections in by-age/."""

    @property
    def has_confidence_intervals(self) -> bool:
        """The model gives standard errors, and so an interval for every estimated series."""
        return self._edition.has_standard_errors

    @property
    def observed_catch_exceeds_biomass(self) -> bool:
        """The model allows for error in the catch, and in some year the exploitation rate is over 100%."""
        if not self.has_confidence_intervals:
            return False
        return bool(self._results.series["exploitation_rate"].max() > 100)

    @property
    def has_m_sensitivity(self) -> bool:
        """The refits with a lower and with a higher natural mortality both gave an estimate."""
        return "low_m.biomass" in self._results and "high_m.biomass" in self._results

    @property
    def is_stocked(self) -> bool:
        """There are data on hatchery fish: their releases, their share of the recruits, or both."""
        return "releases" in self._results or "hatchery_share" in self._results

    @property
    def fills_hatchery_share(self) -> bool:
        """Some year has no measured share of hatchery fish, and takes the mean of the others."""
        if "hatchery_share" not in self._results:
            return False
        return bool(self._results.series["hatchery_share"].isna().any())

    @property
    def has_stock_recruit_curve(self) -> bool:
        """A stock-recruit curve was fitted or adopted."""
        return "sr.a" in self._results

    @property
    def spawners_are_of_year_before(self) -> bool:
        """Each year's spawning biomass is that of the spawning in the year before. Only a VPA has this setting."""
        return bool(getattr(self._settings.model, "ssb_lag", False))

    @property
    def last_period_starts(self) -> int | None:
        """The projection's last period of biology starts in this year. It is None where there are no periods."""
        projection = self._settings.projection
        if projection is None or not projection.period:
            return None
        return int(projection.period[-1].from_year)

    @property
    def current_f_is_given(self) -> bool:
        """The settings give current F at age, so it is not a mean of recent years."""
        projection = self._settings.projection
        return projection is not None and bool(projection.current_f_at_age)

    @property
    def has_adopted_points(self) -> bool:
        """The settings give adopted reference points."""
        points = self._settings.reference_points
        return points is not None and points.adopted is not None

    @property
    def selectivity_is_given(self) -> bool:
        """The selectivity comes from the data or from the adopted Fmsy at age, and not from current F."""
        if self._settings.data.selectivity:
            return True
        return self.has_adopted_points and bool(self._settings.reference_points.adopted.fmsy_at_age)
