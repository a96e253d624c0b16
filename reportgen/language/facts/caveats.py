"""Which results are weak, or would be otherwise on other terms, and so need a word of warning beside them."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from reportgen.language.cautions import reversals
from reportgen.language.edition import Edition
from reportgen.language.facts import Facts

# The range of Mohn's ρ that Hurtado-Ferro et al. (2015) give for long-lived species.
PUBLISHED_RHO_RANGE = (-0.15, 0.2)


@dataclass(frozen=True)
class Retrospective:
    """The `quantities` have a Mohn's ρ, and that of the `biased` is out of range. `is_pair` says that they are two."""

    quantities: list[str]
    biased: list[str]
    is_pair: bool


@dataclass(frozen=True)
class FailedCurve:
    """A shape of stock-recruit curve that could not be estimated. `only_by` is the method, if just one failed."""

    shape: str
    only_by: str


class Caveats(Facts):
    """The facts behind the sentences that qualify a result."""

    @property
    def extrapolated_levels(self) -> list[str]:
        """Of the MSY level and a target apart from it, these are higher than the stock has ever been."""
        levels = ["biomass_msy", "target"] if "f_over_ftarget" in self._results else ["biomass_msy"]
        return [level for level in levels if is_beyond_all_seen(self._edition, level)]

    @property
    def both_levels_are_extrapolated(self) -> bool:
        """The MSY level and the target are both higher than the stock has ever been."""
        return len(self.extrapolated_levels) == 2

    @property
    def msy_level_is_extrapolated(self) -> bool:
        """There is an MSY level, and it is higher than the stock has ever been."""
        return "msy" in self._results and is_beyond_all_seen(self._edition, "biomass_msy")

    @property
    def target_is_beyond_the_fit_only(self) -> bool:
        """The stock has been as high as the target, but not in the years whose recruits the curve was fitted to.

        An adopted curve was fitted to other data, of which nothing is known here.
        """
        if "sr.parents" not in self._results or self._settings.recruitment.adopted:
            return False
        if is_beyond_all_seen(self._edition, "target"):
            return False
        highest_parents = self._results.series["sr.parents"].max()
        prints_alike = self._edition.show("target") == self._edition.show("sr.parents", highest_parents)
        return bool(self._results.values["target"] > highest_parents) and not prints_alike

    @property
    def yield_is_flat(self) -> bool:
        """The yield curve has so flat a top that the biomass at its peak is poorly determined."""
        return self._results.verdicts.get("yield_peak.sharp") == "fail"

    @property
    def catchability_is_poor(self) -> bool:
        """The data hardly determine catchability, and so the absolute size of the stock."""
        return self._results.verdicts.get("q_identified") == "fail"

    @property
    def reversed_by_recomputing(self) -> list[str]:
        """These verdicts would be otherwise with recomputed reference points. A proposal of its own has none."""
        if self._edition.prefix:
            return []
        return reversals(self._assessed, "recomputed")

    @property
    def recomputing_reverses_target(self) -> bool:
        """The stock would be on another side of a recomputed target."""
        return "biomass_vs_target" in self.reversed_by_recomputing

    @property
    def reversed_by_proposal(self) -> list[str]:
        """These verdicts differ between the assessment and the reference-points document."""
        return reversals(self._assessed, "proposal")

    @property
    def other_document(self) -> str:
        """The document that is built with this one from other settings is the "assessment", the "proposal" or ""."""
        if self._edition.prefix:
            return "assessment"
        return "proposal" if "proposal.target" in self._results else ""

    @property
    def assessment_keeps_points(self) -> bool:
        """The assessment uses reference points that were adopted earlier, and not only an adopted curve."""
        return "recomputed.msy" in self._assessed.results

    def points_to_targets(self, document: str) -> bool:
        """Say whether this document has a section that says what each target rests on, to which others can point."""
        return document == "assessment" and "sr.a" in self._results

    @property
    def has_several_targets(self) -> bool:
        """The assessment also quotes a proposed target, or a recomputed one that is not SBmsy."""
        if "proposal.target" in self._results:
            return True
        return "recomputed.target" in self._results and "f_over_ftarget" in self._results

    def is_on_biomass(self, verdict: str) -> bool:
        """Say whether a verdict is on the size of the stock, and not on fishing pressure."""
        return verdict.startswith("biomass")

    @property
    def pools_draws(self) -> bool:
        """The variants are combined by pooling draws from each, and not by averaging their estimates."""
        return "pooled_draws" in self._results

    @property
    def limit_is_not_the_lowest(self) -> bool:
        """The variants' combined Bmin prints otherwise than the lowest combined biomass, which a reader expects."""
        if not self._edition.variants:
            return False
        points = self._settings.reference_points
        if points.limit != "lowest" or points.adopted:
            return False
        lowest = self._edition.scale("biomass").amount(self._results.series["biomass"].min())
        return self._edition.show("limit") != lowest

    @property
    def msy_level_is_outside_variants(self) -> bool:
        """The pooled Bmsy lies outside the variants' own estimates, by enough to show in print."""
        return self.pools_draws and is_outside_variants(self._edition, "biomass_msy")

    def tells_lower_beta(self, document: str) -> bool:
        """Say whether this document points out a β under the recommended one. An assessment needs a reason to."""
        values = self._results.values
        if "recommended_beta" not in values or "projection.beta" not in values:
            return False
        is_lower = values["projection.beta"] < values["recommended_beta"]
        return is_lower and (bool(self._edition.beta_reason) or document != "assessment")

    def retrospective(self, quantities: Iterable[str], prefix: str = "") -> Retrospective:
        """Return what the retrospective analysis found for these quantities. `prefix` picks a variant's own."""
        tested = [name for name in quantities if f"{prefix}mohn_rho.{name}" in self._results]
        biased = [name for name in tested if self._results.verdicts[f"{prefix}mohn_rho.{name}.acceptable"] == "fail"]
        return Retrospective(tested, biased, is_pair=len(tested) == 2)

    @property
    def rho_range_is_published(self) -> bool:
        """Mohn's ρ is judged by the published range, whose source can then be cited."""
        return tuple(self._settings.status.mohn_rho_within) == PUBLISHED_RHO_RANGE

    @property
    def failed_curves(self) -> list[FailedCurve]:
        """These shapes among the candidate stock-recruit curves could not be estimated by one method or more."""
        return [
            FailedCurve(shape, only_by=methods[0] if len(methods) == 1 else "")
            for shape, methods in failed_methods(self._results.tables["sr.candidates"]).items()
        ]

    @property
    def failed_shapes_by_method(self) -> dict[str, list[str]]:
        """The same shapes, under the one method that failed for them, or under "" where both did."""
        shapes: dict[str, list[str]] = {}
        for curve in self.failed_curves:
            shapes.setdefault(curve.only_by, []).append(curve.shape)
        return shapes


def failed_methods(candidates: pd.DataFrame) -> dict[str, list[str]]:
    """Return the methods of fitting that gave no curve, by shape, from the table of candidate curves."""
    methods_by_shape: dict[str, list[str]] = {}
    for candidate in candidates.index[candidates["aicc"].isna()]:
        shape, method = candidate.split(".")
        methods_by_shape.setdefault(shape, []).append(method)
    return methods_by_shape


def is_beyond_all_seen(edition: Edition, level: str) -> bool:
    """Say whether a level is above the highest estimate of the stock, by enough to show in print."""
    highest = edition.results.series[edition.measure].max()
    prints_alike = edition.show(level) == edition.scale(edition.measure).amount(highest)
    return bool(edition.results.values[level] > highest) and not prints_alike


def is_outside_variants(edition: Edition, name: str) -> bool:
    """Say whether a combined value lies outside the range of the variants' own, by enough to show in print."""
    values = edition.results.values
    own_names = [f"{variant}.{name}" for variant in edition.variants]
    estimates = [values[own] for own in own_names]
    is_inside = min(estimates) <= values[name] <= max(estimates)
    prints_as_one_of_them = edition.show(name) in [edition.show(own) for own in own_names]
    return not is_inside and not prints_as_one_of_them
