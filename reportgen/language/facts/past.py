"""The past: how the course of a series is told, and what has changed since earlier assessments."""

from dataclasses import dataclass

from reportgen.language.facts import Facts
from reportgen.language.stages import stages
from reportgen.results import HISTORY

PREVIOUS = f"{HISTORY}.previous."
PLACES = ("first", "second", "third", "fourth")
COMPARED = ("ssb", "biomass", "recruitment", "catch", "f_over_fmsy", "index_level")


@dataclass(frozen=True)
class Clause:
    """The clause that tells one stage of a series. Its `place` is from "first" to "fourth"."""

    place: str
    ends_sentence: bool


class Past(Facts):
    """The facts behind the sentences on earlier years and earlier assessments."""

    def is_provisional_catch(self, name: str, year: int) -> bool:
        """Say whether the value of a series in a year is a catch whose figures are not final."""
        return name == "catch" and self._edition.is_provisional(year)

    def stages_reach_latest(self, name: str) -> bool:
        """Say whether a series ends in a rise or a fall to its latest value, which then needs no clause of its own."""
        series = self._results.series[name].dropna()
        last_stage = stages(series)[-1]
        return last_stage.kind != "range" and last_stage.last == int(series.index[-1])

    def clause(self, name: str, number: int) -> Clause:
        """Return the clause for a stage of a series, counted from 1.

        The first sentence has one or two stages. The second has the rest, and runs on to the latest value.
        """
        count = len(stages(self._results.series[name]))
        ends_first_sentence = number == min(count, 2)
        ends_the_story = number == count and self.stages_reach_latest(name)
        return Clause(PLACES[number - 1], ends_sentence=ends_first_sentence or ends_the_story)

    def latest_opens_sentence(self, name: str) -> bool:
        """Say whether the latest value of a series starts a sentence, since all its stages fit in the first."""
        return len(stages(self._results.series[name])) <= 2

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
