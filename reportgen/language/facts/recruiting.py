"""What is to be said of the stock-recruitment curve, of its residuals, and of recruitment in the projections."""

import math

from reportgen.language.facts import Facts

RESIDUAL_TESTS = ("sr.normality", "sr.distribution", "sr.independence", "sr.no_trend")

# By the usual rule of thumb, data cannot choose between models whose AICc differ by less than this.
TELLING_AICC_DIFFERENCE = 2


class Recruiting(Facts):
    """The facts about a stock-recruitment curve. Ask `has_curve` first: the others suppose that there is one."""

    @property
    def has_curve(self) -> bool:
        """Whether the stock has a stock-recruitment curve."""
        return "sr.a" in self._results

    @property
    def curve_origin(self) -> str:
        """Where the curve comes from: it is "adopted" by a meeting, estimated "within_model", or "fitted" here."""
        if self._settings.recruitment.adopted:
            return "adopted"
        return "within_model" if self.is_within_model else "fitted"

    @property
    def is_within_model(self) -> bool:
        """Whether the curve in use is the one that the state-space model estimates."""
        return "sr.mean_over_median" in self._results

    @property
    def model_has_own_curve(self) -> bool:
        """Whether the state-space model estimates a curve, be that the one in use or not."""
        return "parameter.curve_a" in self._results

    @property
    def candidate_in_use(self) -> str:
        """The row of the table of candidates that has the shape and the method in use."""
        return f"{self._results.verdicts['sr.shape']}.{self._settings.recruitment.method}"

    @property
    def aicc_standing(self) -> str:
        """How the candidate in use stands by AICc, as `standing_by_aicc` names it.

        It is "not_compared" where the curve is the state-space model's own, which is none of the candidates.
        """
        if self.is_within_model:
            return "not_compared"
        return standing_by_aicc(self._results.tables["sr.candidates"]["delta_aicc"][self.candidate_in_use])

    @property
    def counts_wild_only(self) -> bool:
        """Whether hatchery fish are taken out of the recruits to which the curve is fitted."""
        return "wild_recruitment" in self._results

    @property
    def parents_lag(self) -> str:
        """How long before their recruits the parents spawned: in the "same_year", "one_year" or "several_years"."""
        recruit_age = self._results.values["recruit_age"]
        if recruit_age == 0:
            return "same_year"
        return "one_year" if recruit_age == 1 else "several_years"

    @property
    def has_regimes(self) -> bool:
        """Whether the years are divided into regimes of recruitment."""
        return "sr.regimes" in self._results

    @property
    def regimes_in_use(self) -> str:
        """The row of the table of regime candidates in which the same parameters differ as in the fit in use."""
        varying = set(self._settings.recruitment.regimes.vary)
        rows = self._results.tables["sr.regime_candidates"].index
        return next(str(row) for row in rows if set(row.split("+")) == varying)

    @property
    def regimes_aicc_standing(self) -> str:
        """How the choice of what differs between regimes stands by AICc, as `standing_by_aicc` names it."""
        return standing_by_aicc(self._results.tables["sr.regime_candidates"]["delta_aicc"][self.regimes_in_use])

    @property
    def best_to_vary(self) -> list[str]:
        """The parameters that differ between regimes in the candidate of lowest AICc. A single curve has none."""
        best = str(self._results.tables["sr.regime_candidates"]["delta_aicc"].idxmin())
        return [] if best == "none" else best.split("+")

    @property
    def is_autocorrelated(self) -> bool:
        """Whether the curve in use allows for autocorrelation in its residuals."""
        return self._results.values["sr.rho"] != 0

    @property
    def has_raw_residuals(self) -> bool:
        """Whether the residuals are also recorded with their autocorrelation left in."""
        return "sr.raw.residual" in self._results

    @property
    def residuals_examined(self) -> str:
        """Which log residuals are tested: those "scaled_by_regime", "without_autocorrelation", or "plain"."""
        if self.has_regimes:
            return "scaled_by_regime"
        return "without_autocorrelation" if self.is_autocorrelated else "plain"

    @property
    def residuals_pass(self) -> bool:
        """Whether the residuals pass every test. A test that could not be made is not passed."""
        verdicts = self._results.verdicts
        return all(verdicts[test] == "pass" for test in RESIDUAL_TESTS if test in verdicts)

    @property
    def has_robustness_checks(self) -> bool:
        """Whether the curve was refitted without each year in turn."""
        return "sr.jackknife" in self._results

    @property
    def has_points_by_curve(self) -> bool:
        """Whether the reference points were also worked out under each candidate curve."""
        return "sr.sensitivity" in self._results

    @property
    def has_bias_correction(self) -> bool:
        """Whether future error is corrected to a mean of 1. A state-space model's curve is a median, and needs none."""
        return not self.is_within_model

    @property
    def last_residual_year(self) -> int:
        """The year whose residual starts the autocorrelated error of the projections."""
        years = self._results.years
        if self.is_within_model and "last_recruits" in years:
            return years["last_recruits"]
        return years["last"]

    @property
    def error_starts_late(self) -> bool:
        """Whether recruitment has no random error in the first years of the projections."""
        return bool(self._settings.projection.first_random_year > 1)


def standing_by_aicc(difference: float) -> str:
    """Name what it means that a model's AICc is this much above the lowest.

    The model is the "lowest" itself, "tied" with it to two decimals, too "close" to be told from it, or "worse".
    One that has no AICc is "inestimable".
    """
    if math.isnan(difference):
        return "inestimable"
    if difference == 0:
        return "lowest"
    as_printed = round(difference, 2)
    if as_printed == 0:
        return "tied"
    return "close" if as_printed < TELLING_AICC_DIFFERENCE else "worse"
