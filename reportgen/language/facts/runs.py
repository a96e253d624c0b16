"""The runs beside the base case: alternative settings, indices left out, and the steps of a bridging analysis."""

from dataclasses import dataclass

from reportgen.language.facts import Facts


@dataclass(frozen=True)
class Step:
    """One step of a bridging analysis. `after` and `before` name its result and the one before it, or "" if unknown."""

    run: str
    after: str
    before: str


class Runs(Facts):
    """The facts behind the appendix on alternative runs."""

    @property
    def are_bridging(self) -> bool:
        """The runs are steps from one method to another, each carried through to the advice."""
        return "bridging" in self._results

    def was_fitted(self, run: str) -> bool:
        """Say whether a run, such as "alternative.low_m", gave an estimate of the stock."""
        return f"{run}.{self._edition.measure}" in self._results

    @property
    def some_failed(self) -> bool:
        """The table of runs has a gap, where a run could not be fitted."""
        return bool(self._results.tables["alternatives"].isna().to_numpy().any())

    @property
    def f_is_mean_over_ages(self) -> bool:
        """The model has an F for each age, of which the table of runs gives the mean."""
        return "f_at_age" in self._results

    def is_most_influential(self, index_id: str) -> bool:
        """Say whether leaving this index out moves spawning biomass further than leaving out any other."""
        run = f"without.{index_id}"
        if f"{run}.ssb" not in self._results:
            return False
        percent_of_base = self._results.tables["alternatives"]["ssb_percent"]
        without_an_index = percent_of_base[percent_of_base.index.str.startswith("without.")]
        change = (without_an_index - 100).abs()
        return bool(change.idxmax() == run)

    @property
    def bridged_result(self) -> str:
        """The steps are compared by their "abc", or by their "target" where the assessment has no ABC."""
        return "abc" if "abc" in self._results else "target"

    @property
    def steps(self) -> list[Step]:
        """These steps gave the bridged result. Each follows the step that it builds on, or else the base case."""
        result = self.bridged_result
        steps = []
        for alternative in self._settings.model.alternative:
            run = f"alternative.{alternative.id}"
            after = f"{run}.{result}"
            before = f"alternative.{alternative.builds_on}.{result}" if alternative.builds_on else result
            if after in self._results:
                steps.append(Step(run, after, before if before in self._results else ""))
        return steps
