"""What is to be said of the fishery and its catch."""

from reportgen.language.facts import Facts
from reportgen.language.facts.index_advice import IndexAdvice

JANUARY = 1


class Landings(Facts):
    """The facts behind the sections on the data sets and the fishery."""

    @property
    def are_by_fishing_year(self) -> bool:
        """The data are compiled by a fishing year that is not the calendar year."""
        return bool(self._settings.report.fishing_year_starts != JANUARY)

    @property
    def has_overview(self) -> bool:
        """The report has the author's overview of the fishery."""
        return "fishery" not in self._settings.report.omit

    @property
    def takes_the_map(self) -> bool:
        """The section on ecology is omitted, so any map of the distribution goes with the fishery."""
        return "ecology" in self._settings.report.omit

    @property
    def breakdowns(self) -> list[str]:
        """These are the names of the tables that break the catch down, which are also their keys under [data]."""
        return [name for name in ("catch_by_fishery", "catch_by_area") if name in self._results]

    @property
    def breakdown_shows_total(self) -> bool:
        """A breakdown covers every year of the catch and stands for it, in a report on relative biomass."""
        if not self.breakdowns or not IndexAdvice(self._edition).rests_on_model:
            return False
        years = self._results.series["catch"].dropna().index
        return all(years.isin(self._results.tables[name].dropna(how="all").index).all() for name in self.breakdowns)

    @property
    def has_separate_breakdown(self) -> bool:
        """The catch is broken down in a figure and a table that follow those of the total."""
        return bool(self.breakdowns) and not self.breakdown_shows_total

    @property
    def end_in_closure(self) -> bool:
        """The fishery was closed in the last year, so the catch by age is told for the last year with fishing."""
        return "last_fished" in self._results.years

    @property
    def ages_of_last_catch(self) -> dict[str, str]:
        """This gives each row of the catch composition the age that it stands for, such as "4+" for the row "4".

        The two differ where that year's plus group starts at a younger age than it did in other years.
        """
        ages = {str(row): str(row) for row in self._results.tables["catch_composition"].index}
        if "plus_group_age" in self._results and self._settings.model.plus_group:
            year = self._results.years.get("last_fished", self._results.years["last"])
            oldest = str(int(self._results.series["plus_group_age"][year]))
            if oldest in ages:
                ages[oldest] = f"{oldest}+"
        return ages
