"""What is to be said of a stage-structured model and its fit."""

from reportgen.language.facts import Facts


class Staged(Facts):
    """The facts behind the sections in stage/."""

    @property
    def has_several_indices(self) -> bool:
        """The report shows more than one abundance index."""
        return len(self._settings.data.index) > 1

    @property
    def absorbed_grades(self) -> list[str]:
        """These are the ids of the grades whose catch is not subtracted, and is absorbed by the transition rates."""
        return [grade.id for grade in self._settings.model.grade if not grade.subtracted]

    @property
    def most_caught_grade(self) -> str:
        """This is the id of the grade with the largest mean catch in numbers."""
        return str(self._results.tables["by_grade.caught"].mean().idxmax())

    @property
    def some_catches_are_unknown(self) -> bool:
        """The catch in numbers of some grade is unknown in some year."""
        return bool(self._results.tables["by_grade.caught"].isna().to_numpy().any())

    @property
    def has_exploitation_by_grade(self) -> bool:
        """The exploitation rate is recorded for each grade."""
        return "by_grade.exploitation_rate" in self._results

    @property
    def exploitation_extremes(self) -> list[str]:
        """These are the ids of the grades with the highest and the lowest exploitation rate in the last year.

        There are none unless every grade's rate is known in that year, and they are not all the same.
        """
        rates = self._results.tables["by_grade.exploitation_rate"].iloc[-1]
        if rates.isna().any() or rates.max() == rates.min():
            return []
        return [str(rates.idxmax()), str(rates.idxmin())]

    @property
    def coming_stages(self) -> list[str]:
        """These are the ids of the stages whose numbers are told as coming recruitment: by default, the recruits."""
        model = self._settings.model
        return list(model.coming_stages) or [model.recruit_stage]

    def is_forecast(self, stage_id: str) -> bool:
        """Say whether the numbers of a coming stage reach beyond the last year of the survey."""
        numbers = self._results.series[f"coming.{stage_id}"].dropna()
        return bool(numbers.index[-1] > self._results.years["last"])

    def groups_failing(self, test: str) -> list[str]:
        """Return the ids of the survey groups whose residuals fail "normality", "independence" or "no_trend"."""
        ids = [group.id for group in self._settings.model.survey_group]
        return [group for group in ids if self._results.verdicts[f"survey_group.{group}.{test}"] == "fail"]

    @property
    def rates_may_vary(self) -> bool:
        """Some residuals are autocorrelated or have a trend, so the rates or the survey's efficiency may vary."""
        return bool(self.groups_failing("independence") or self.groups_failing("no_trend"))

    @property
    def some_residuals_fail(self) -> bool:
        """The residuals of some survey group fail one of the tests that their table shows."""
        return any(self.groups_failing(test) for test in ("normality", "independence", "no_trend"))

    @property
    def has_retrospective(self) -> bool:
        """A retrospective analysis was run."""
        return "mohn_rho.ssb" in self._results

    @property
    def has_stock_recruit_curve(self) -> bool:
        """A stock-recruit curve was fitted or adopted."""
        return "sr.a" in self._results
