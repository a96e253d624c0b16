"""The past: what has changed since earlier assessments."""

from reportgen.language.facts import Facts
from reportgen.results import HISTORY

PREVIOUS = f"{HISTORY}.previous."
COMPARED = ("ssb", "biomass", "recruitment", "catch", "f_over_fmsy", "index_level")
PERCENTAGES = ("index_level",)  # those of the compared quantities that are themselves printed in per cent


class Past(Facts):
    """The facts behind the sentences on earlier years and earlier assessments."""

    def is_provisional_catch(self, name: str, year: int) -> bool:
        """Say whether the value of a series in a year is a catch whose figures are not final."""
        return name == "catch" and self._edition.is_provisional(year)

    @property
    def has_previous_verdicts(self) -> bool:
        """The previous assessment's verdicts are known, so that it can be said whether they have changed."""
        return f"{PREVIOUS}trend" in self._results.verdicts

    @property
    def changed_verdicts(self) -> list[str]:
        """These verdicts differ from the previous assessment's."""
        verdicts = self._results.verdicts
        earlier = [name.removeprefix(PREVIOUS) for name in verdicts if name.startswith(PREVIOUS)]
        return [name for name in earlier if verdicts[PREVIOUS + name] != verdicts[name]]

    @property
    def has_revision(self) -> bool:
        """The size of the stock can be compared with the previous assessment's estimate."""
        return f"{HISTORY}.revised.{self._edition.measure}" in self._results

    def revised_year(self, quantity: str) -> int:
        """Return the year for which a quantity is compared with the previous assessment's estimate."""
        return int(self._results.series[f"{HISTORY}.revised.{quantity}"].dropna().index[-1])

    @property
    def revision_is_unseen(self) -> bool:
        """The previous and the present estimate of the stock's size print alike."""
        edition, measure = self._edition, self._edition.measure
        series = self._results.series[measure].dropna()
        year = self.revised_year(measure)
        # Only the last year has a verdict, for which it may be printed with more digits.
        if year == series.index[-1]:
            present = edition.show(measure)
        else:
            present = edition.scale(measure).amount(float(series[year]))
        return present == edition.show(PREVIOUS + measure)

    @property
    def revised_quantities(self) -> list[str]:
        """These quantities can be compared with the previous assessment's estimates."""
        return self._recorded("revised.", ("biomass", "ssb", "recruitment", "f_over_fmsy", "index_level"))

    @property
    def revised_percentages(self) -> list[str]:
        """These revised quantities are percentages. They are told by both values, as a share of one would mislead."""
        return [name for name in self.revised_quantities if name in PERCENTAGES]

    @property
    def revised_as_shares(self) -> list[str]:
        """These revised quantities can be told as a percentage of the previous assessment's estimate."""
        return [name for name in self.revised_quantities if name not in PERCENTAGES]

    @property
    def revised_amounts(self) -> list[str]:
        """These are the revised quantities that are amounts of fish, for which both estimates are quoted."""
        return self._recorded("revised.", ("ssb", "biomass", "recruitment"))

    @property
    def tells_previous_abc(self) -> bool:
        """This assessment gives an ABC, and the previous one's is known."""
        return self._edition.advises and f"{PREVIOUS}abc" in self._results

    @property
    def compared_quantities(self) -> list[str]:
        """These quantities are shown for each earlier assessment."""
        return self._recorded("", COMPARED)

    @property
    def has_forecasts(self) -> bool:
        """An earlier assessment's forecasts are shown beside the estimates."""
        return bool(self._recorded("forecast.", COMPARED))

    @property
    def has_advice(self) -> bool:
        """The reference points of earlier assessments are known."""
        return f"{HISTORY}.advice" in self._results

    def _recorded(self, kind: str, quantities: tuple[str, ...]) -> list[str]:
        return [name for name in quantities if f"{HISTORY}.{kind}{name}" in self._results]
