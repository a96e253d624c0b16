"""What is to be said of the checks of each candidate stock-recruitment curve, and of the stock's state under each."""

from reportgen.language.facts import Facts
from reportgen.language.facts.recruiting import Recruiting

# With more of the replicates than this at an end of b's range, an end of its 90% interval may be one of them.
MOST_INESTIMABLE_PERCENT = 5


class Candidates(Facts):
    """The facts behind stock-recruit-candidates.md. A candidate is a shape that the method in use can estimate."""

    @property
    def shapes(self) -> list[str]:
        """The candidates whose checks are recorded: the shape in use, and then the others by AICc."""
        candidates = self._results.tables.get("sr.curves", ())
        checked = [str(shape) for shape in candidates if f"sr.candidate.{shape}.jackknife" in self._results]
        return sorted(checked, key=lambda shape: shape != self._results.verdicts["sr.shape"])

    @property
    def are_compared(self) -> bool:
        """Some checked candidate is not the very curve in use, whose checks are told anyway."""
        if not self.shapes:
            return False
        return len(self.shapes) > 1 or Recruiting(self._edition).curve_origin != "fitted"

    @property
    def belong_in_assessment(self) -> bool:
        """The stock has no reference-points document, in which the checks would be told."""
        return "reference-points" not in self._settings.report.documents

    @property
    def have_raw_residuals(self) -> bool:
        """The candidates allow for autocorrelation, so their residuals are also recorded with it left in."""
        return all(f"sr.candidate.{shape}.raw.residual" in self._results for shape in self.shapes)

    @property
    def are_bootstrapped(self) -> bool:
        """The candidates were refitted to resampled residuals."""
        return all(f"sr.candidate.{shape}.bootstrap" in self._results for shape in self.shapes)

    @property
    def autocorrelated(self) -> list[str]:
        """The candidates whose residuals fail the test of autocorrelation before it is removed."""
        verdicts = self._results.verdicts
        return [shape for shape in self.shapes if verdicts.get(f"sr.candidate.{shape}.raw.independence") == "fail"]

    def most_influential_year(self, shape: str) -> int:
        """Return the year of recruits without which the candidate's curve moves furthest."""
        influence = self._results.series[f"sr.candidate.{shape}.influence"]
        return int(influence.index[int(influence.argmax())])

    def hangs_on_one_year(self, shape: str) -> bool:
        """Say whether there is a year without which the candidate's b cannot be estimated."""
        return self._results.values[f"sr.candidate.{shape}.inestimable_years"] > 0

    def is_often_inestimable(self, shape: str) -> bool:
        """Say whether so many bootstrap replicates cannot estimate b that the intervals are not to be trusted."""
        return self._results.values.get(f"sr.candidate.{shape}.inestimable_percent", 0) > MOST_INESTIMABLE_PERCENT

    def outside_their_interval(self, shape: str) -> list[str]:
        """Return those of "a", "b", "sigma" and "rho" whose estimate lies outside its own bootstrap interval."""
        outside = []
        for parameter in ("a", "b", "sigma", "rho"):
            name = f"sr.candidate.{shape}.{parameter}"
            if name in self._results.bounds:
                lower, upper = self._results.bounds[name]
                # An estimate at the end of its range may differ from that end by a rounding error.
                slack = 1e-6 * (upper - lower)
                if not lower - slack <= self._results.values[name] <= upper + slack:
                    outside.append(parameter)
        return outside

    @property
    def with_kobe_plot(self) -> list[str]:
        """The candidates under whose own reference points the stock's state is recorded."""
        return [shape for shape in self.shapes if f"sr.candidate.{shape}.biomass_over_msy" in self._results]

    @property
    def have_several_kobe_plots(self) -> bool:
        """The stock's state can be compared between candidates."""
        return len(self.with_kobe_plot) > 1

    def disagree_on(self, ratio: str) -> bool:
        """Say whether the last "biomass_over_msy" or "f_over_fmsy" is above 1 under some candidates and not others."""
        last = self._results.years["last"]
        are_above = {self._results.series[f"sr.candidate.{shape}.{ratio}"][last] > 1 for shape in self.with_kobe_plot}
        return len(are_above) > 1
