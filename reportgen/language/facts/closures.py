"""The years in which the fishery was closed, and which calculations they bear on."""

from collections.abc import Sequence

from reportgen.language.facts import Facts


class Closures(Facts):
    """The facts behind the sentences on closed years."""

    @property
    def years(self) -> list[int]:
        """The fishery was closed in these years."""
        return list(self._settings.data.closed_years)

    def is_unbroken(self, years: Sequence[int]) -> bool:
        """Say whether some years, in rising order, leave none out, so that they can be told as one period."""
        return len(years) > years[-1] - years[0]

    def fall_between(self, first: int, last: int) -> bool:
        """Say whether a closed year lies between two years, not counting those two."""
        return any(first < year < last for year in self.years)

    @property
    def last_fished(self) -> int:
        """This is the last year with fishing, where the model stops there, and otherwise the last year."""
        years = self._results.years
        return years.get("last_fished", years["last"])

    @property
    def in_assessed_years(self) -> bool:
        """At least one of the years that are assessed was closed."""
        years = self._results.years
        return any(years["first"] <= year <= years["last"] for year in self.years)

    @property
    def at_start(self) -> bool:
        """The first year that is assessed was closed."""
        return self._results.years["first"] in self.years

    @property
    def in_middle(self) -> bool:
        """A closed year lies after the first year and before the last with fishing."""
        return self.fall_between(self._results.years["first"], self.last_fished)

    @property
    def at_end(self) -> bool:
        """The cohort analysis stops at the last year with fishing, since the years after it were closed."""
        return "last_fished" in self._results.years

    @property
    def make_current_f_zero(self) -> bool:
        """The last year was closed, and current F is that year's, as it is in a production model."""
        return bool(self._edition.variants) and self._results.years["last"] in self.years

    @property
    def in_recent_catch(self) -> bool:
        """The recent mean catch of the type 2 or 3 rule takes in a closed year."""
        return any(year >= self._results.years["recent_catch"] for year in self.years)

    @property
    def hide_recruits(self) -> bool:
        """No catch has yet shown the latest recruits, so their number is assumed."""
        return "assumed_recruits" in self._results

    @property
    def chosen_current_f_years(self) -> list[int]:
        """The author has chosen these years for current F. Without any, it is that of the recent years with fishing."""
        return sorted(set(self._settings.status.current_f_of))
