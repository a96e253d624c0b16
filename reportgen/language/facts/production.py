"""What is to be said of a surplus production model: its variants, its diagnostics and its strategy evaluation."""

from dataclasses import dataclass
from fnmatch import fnmatchcase

from reportgen.language.facts import Facts
from reportgen.language.facts.indexing import Indexing

LEAST_PRINTED_PERCENT = 0.01


@dataclass(frozen=True)
class IndexFit:
    """The fit of one variant to one index. `results` starts the names of its results, and `figure` shows it."""

    results: str
    figure: str


@dataclass(frozen=True)
class PriorSweep:
    """Refits in which the "median" or the "sd" of one prior is `varied`. `result` names the biomasses they give."""

    number: int
    prior: str
    varied: str
    lowest: float
    highest: float
    result: str
    figure: str


class Production(Facts):
    """A variant is the model under one set of priors. Lists of variants hold their ids."""

    @property
    def has_several_variants(self) -> bool:
        """Whether there is more than one variant, so that sentences must say which they mean."""
        return len(self._edition.variants) > 1

    @property
    def first_year(self) -> int:
        """The first year that the model is fitted to. The catch that is shown may start earlier."""
        years = self._results.years
        return years.get("first_fitted", years["first"])

    @property
    def is_pooled(self) -> bool:
        """Whether the estimates are the medians of draws from the variants, and not their means."""
        return "pooled_draws" in self._results

    @property
    def has_priors(self) -> bool:
        """Whether a prior is stated for any variant."""
        return any(f"{variant}.priors" in self._results for variant in self._edition.variants)

    @property
    def has_unfished_years(self) -> bool:
        """Whether the catch of some fitted year is zero."""
        first_fitted = self._results.years.get("first_fitted")
        return bool((self._results.series["catch"].loc[first_fitted:] == 0).any())

    @property
    def has_unknown_catches(self) -> bool:
        """Whether the catch of some fitted year is unknown, which leaves a gap in the exploitation rate."""
        series = self._results.series
        if "exploitation_rate" in series:
            return bool(series["exploitation_rate"].isna().any())
        fitted_years = range(self.first_year, self._results.years["last"] + 1)
        return bool(series["catch"].reindex(fitted_years).isna().any())

    @property
    def variants_without_process_error(self) -> list[str]:
        """The variants whose process error is estimated as next to zero."""
        return self._variants_that_fail("process_error")

    @property
    def imprecise_variants(self) -> list[str]:
        """The variants whose intervals of stock status are very wide."""
        return self._variants_that_fail("precise")

    @property
    def stochastic_variants(self) -> list[str]:
        """The variants whose MSY reference points allow for process error."""
        return [variant for variant in self._edition.variants if self._results.values[f"{variant}.stochastic"]]

    @property
    def deterministic_variants(self) -> list[str]:
        """The variants whose MSY reference points take no account of process error."""
        return [variant for variant in self._edition.variants if variant not in self.stochastic_variants]

    @property
    def kind_of_points(self) -> str:
        """Whether all variants' MSY reference points are "stochastic" or "deterministic".

        Where they differ, the kind of the first variant is told first: "stochastic_first" or "deterministic_first".
        """
        if not self.deterministic_variants:
            return "stochastic"
        if not self.stochastic_variants:
            return "deterministic"
        first_variant = next(iter(self._edition.variants))
        return "stochastic_first" if first_variant in self.stochastic_variants else "deterministic_first"

    @property
    def uncertain_ratios(self) -> list[str]:
        """Those of B/Bmsy and F/Fmsy whose latest confidence interval includes 1."""
        ratios = ("biomass_over_msy", "f_over_fmsy")
        return [ratio for ratio in ratios if self._results.verdicts[f"{ratio}.certain"] == "fail"]

    @property
    def variants_of_unsure_status(self) -> list[str]:
        """The variants in which the latest confidence interval of B/Bmsy or of F/Fmsy includes 1."""
        unsure = []
        for variant in self._edition.variants:
            ratios = (f"{variant}.biomass_over_msy", f"{variant}.f_over_fmsy")
            bounds = [self._results.intervals[ratio].iloc[-1] for ratio in ratios]
            if any(lower <= 1 <= upper for lower, upper in bounds):
                unsure.append(variant)
        return unsure

    @property
    def has_coverage_check(self) -> bool:
        """Whether the confidence intervals were tried on simulated stocks."""
        return "coverage.stocks" in self._results

    @property
    def index_fits(self) -> list[IndexFit]:
        """The fit of each variant to each index, in the order of their figures."""
        fits = []
        for variant in self._edition.variants:
            for index in self._settings.data.index:
                fits.append(IndexFit(f"{variant}.index.{index.id}", f"residuals_{variant}_{index.id}"))
        return fits

    @property
    def has_several_fits(self) -> bool:
        """Whether there is more than one figure of residuals."""
        return len(self.index_fits) > 1

    @property
    def residuals_pass(self) -> bool:
        """Whether the residuals of every fit pass every test. A test that could not be made is not passed."""
        return all(verdict == "pass" for verdict in self._residual_verdicts())

    @property
    def some_residuals_fail(self) -> bool:
        """Whether any test of any fit's residuals is rejected."""
        return "fail" in self._residual_verdicts()

    @property
    def indices_by_fault(self) -> dict[str, list[str]]:
        """The names of the indices whose residuals fail in any variant, by the fault.

        The faults are "non_normality", "autocorrelation" and "trend". One that no index has is left out.
        """
        indexing = Indexing(self._edition)
        found: dict[str, list[str]] = {}
        for fault in ("non_normality", "autocorrelation", "trend"):
            for index in self._settings.data.index:
                tests = [indexing.residual_tests(f"{variant}.index.{index.id}") for variant in self._edition.variants]
                if any(getattr(each.found, fault) for each in tests):
                    found.setdefault(fault, []).append(f"index.{index.id}")
        return found

    @property
    def some_residuals_are_untested(self) -> bool:
        """Whether the residuals of some fit are too few, or vary too little, for one of the tests."""
        return "untested" in self._residual_verdicts()

    @property
    def variants_with_retrospective(self) -> list[str]:
        """The variants for which a retrospective analysis gave Mohn's ρ."""
        return [variant for variant in self._edition.variants if f"{variant}.mohn_rho.biomass" in self._results]

    @property
    def sweeps(self) -> list[PriorSweep]:
        """The sweeps of priors that gave results. Each keeps the number of its place in the settings."""
        found = []
        for number, sweep in enumerate(self._settings.model.sweep, start=1):
            result = f"sweep.{number}"
            if result in self._results:
                lowest, highest = min(sweep.values), max(sweep.values)
                found.append(PriorSweep(number, sweep.prior, sweep.vary, lowest, highest, result, f"sweep_{number}"))
        return found

    @property
    def some_diagnostic_refits_failed(self) -> bool:
        """Whether any refit for the diagnostics did not converge."""
        return "failed_refits" in self._results

    @property
    def mse_failures_are_too_few_to_print(self) -> bool:
        """Whether some of the MSE's refits failed, but so few that their percentage would be printed as zero."""
        return 0 < self._results.values["mse.failed_percent"] < LEAST_PRINTED_PERCENT

    @property
    def mse_failures_are_many(self) -> bool:
        """Whether so many of the MSE's refits failed that its results call for caution."""
        return self._results.verdicts["mse.converged"] == "fail"

    @property
    def has_mse_by_variant(self) -> bool:
        """Whether the MSE's results are also given by the variant that the operating models were drawn from."""
        return "mse.by_variant" in self._results

    def mse_observes(self, index_id: str) -> bool:
        """Say whether the MSE goes on observing this index in future years."""
        return bool(self._results.values[f"mse.observes.{index_id}"])

    def _variants_that_fail(self, check: str) -> list[str]:
        verdicts = self._results.verdicts
        return [variant for variant in self._edition.variants if verdicts[f"{variant}.{check}"] == "fail"]

    def _residual_verdicts(self) -> list[str]:
        return [verdict for name, verdict in self._results.verdicts.items() if fnmatchcase(name, "*.index.*")]
