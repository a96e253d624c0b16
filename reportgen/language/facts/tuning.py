"""How a cohort analysis is fitted to its abundance indices."""

from collections import defaultdict
from typing import Any

from reportgen.language.facts import Facts


class Tuning(Facts):
    """The facts behind the objective function, its penalty, and what each index measures."""

    @property
    def has_sigma_groups(self) -> bool:
        """At least one fitted index is in a named group, whose members have one σ."""
        return any(index.sigma_group for index in self._settings.fitted_indices)

    @property
    def indices_sharing_sigma(self) -> list[list[str]]:
        """These are the ids in each group of two or more indices with one σ, in the order of the groups' names."""
        groups = defaultdict(list)
        for index in self._settings.fitted_indices:
            if index.sigma_group:
                groups[index.sigma_group].append(index.id)
        return [groups[name] for name in sorted(groups, key=str.lower) if len(groups[name]) > 1]

    def has_own_maturity(self, index_id: str) -> bool:
        """Say whether an index of spawners has a maturity at age other than the stock's."""
        return self._index(index_id).maturity is not None

    def counts_one_age(self, index_id: str) -> bool:
        """Say whether an index measures the plain numbers of one age at the year's start, and so needs no sum."""
        index = self._index(index_id)
        covers_one_age = index.ages is not None and index.ages[0] == index.ages[1]
        # The indices of a state-space model, whose equations ask this too, have no such setting.
        is_weighted = getattr(index, "by_selectivity", False)
        return covers_one_age and index.measures == "numbers" and not is_weighted and not index.elapsed

    @property
    def fits_year_after(self) -> bool:
        """Indices are also fitted in the year after the last catch."""
        return "after" in self._results.years

    @property
    def year_after_lacks_recruits(self) -> bool:
        """The settings give no recruitment for the year after the last catch, so its sums leave the recruits out."""
        recruits = self._settings.model.recruits
        return recruits is None or self._results.years["after"] not in recruits.by_year

    @property
    def year_after_is_also_projected(self) -> bool:
        """The projection gives a spawning biomass for the year after the last catch too, which may differ."""
        return "projection.rule.ssb" in self._results

    @property
    def has_penalty(self) -> bool:
        """The fit was made with the penalty of `model.penalty`."""
        return "penalty.weight" in self._results

    @property
    def retrospective_holds_b(self) -> bool:
        """Some index's b is estimated, and the retrospective fits keep that estimate instead of making their own."""
        model = self._settings.model
        b_is_estimated = any(index.b == "estimate" for index in self._settings.fitted_indices)
        b_is_held = model.penalty is not None or model.peels == "frasyr"
        return b_is_estimated and b_is_held and "mohn_rho.biomass" in self._results

    @property
    def penalises_oldest_age_only(self) -> bool:
        """The penalty is on the size of the estimated F, and only the oldest age's F is estimated."""
        model = self._settings.model
        return bool(model.penalty.on == "estimated_f" and model.terminal_f != "each_age")

    @property
    def penalty_differs_by_age(self) -> bool:
        """The penalty weights some ages by η, which may be 0, and the others by 1 − η."""
        return self._settings.model.penalty.eta is not None

    @property
    def penalty_search(self) -> str:
        """Name what was searched for the least retrospective bias: "weight", "eta", "both", or "" for neither."""
        if "penalty.search" not in self._results:
            return ""
        penalty = self._settings.model.penalty
        if penalty.weight != "search":
            return "eta"
        return "both" if penalty.eta == "search" else "weight"

    @property
    def has_second_minimum(self) -> bool:
        """The objective function has another minimum, which gives a different stock."""
        return "second_minimum.ssb" in self._results

    def _index(self, index_id: str) -> Any:
        return next(index for index in self._settings.data.index if index.id == index_id)
