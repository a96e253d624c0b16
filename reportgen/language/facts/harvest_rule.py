"""What is to be said of the harvest control rule: what it is based on, when it applies, and what it gives."""

from dataclasses import dataclass

from reportgen.language import management
from reportgen.language.facts import Facts
from reportgen.stock.schema.projection import Projection


@dataclass(frozen=True)
class Phase:
    """A run of years that are fished alike.

    `fishing` is "fixed_catch", with its `catch`; "current_f"; or "rule", with its `beta` and any limit on the change
    in catch. A phase `is_open_ended` if it is the last, and lasts more than a year.
    """

    first: int
    last: int
    is_open_ended: bool
    fishing: str
    catch: float | None
    beta: float | None
    change_limit_percent: float | None


@dataclass(frozen=True)
class FixedYear:
    """A year that is fished alike whatever the β compared. What is `fixed` at `amount` is its "catch" or its "beta"."""

    year: int
    fixed: str
    amount: float


class HarvestRule(Facts):
    """A `scenario_id` names a management scenario. Without one, a fact is of the rule behind the ABC."""

    @property
    def target_is_not_msy(self) -> bool:
        """Whether the rule aims at a target other than the MSY level, and so has a target F of its own."""
        return "f_over_ftarget" in self._results

    @property
    def reference_f(self) -> str:
        """The id of the F that β multiplies, which is "ftarget" or "fmsy"."""
        return "ftarget" if self.target_is_not_msy else "fmsy"

    @property
    def has_ban_level(self) -> bool:
        """Whether fishing stops at a level above zero."""
        return self._results.values["ban"] != 0

    @property
    def effect_on_abc(self) -> str:
        """What the biomass of the ABC's year does to fishing pressure: it is "full", "reduced" or "closed".

        It is "none" where that biomass decides nothing, because the rule reads an earlier year or the catch is fixed.
        """
        verdicts = self._results.verdicts
        if self._settings.projection.rule_lag or self.abc_basis != "rule":
            return "none"
        if verdicts["abc_biomass_vs_limit"] != "below":
            return "full"
        return "reduced" if verdicts["abc_biomass_vs_ban"] == "above" else "closed"

    @property
    def abc_basis(self) -> str:
        """What gives the ABC: the "rule", a "fixed_catch", or a "short_catch" where the stock cannot yield that."""
        if "abc_beta" in self._results:
            return "rule"
        if self.catch_falls_short:
            short_years = self._results.series["projection.taken.catch"].dropna().index
            if self._results.years["abc"] in short_years:
                return "short_catch"
        return "fixed_catch"

    @property
    def abc_is_zero(self) -> bool:
        """Whether no simulation has any catch in the ABC's year, so that the ABC has no interval."""
        return self._results.values["abc"] == 0

    @property
    def change_is_limited_in_abc_year(self) -> bool:
        """Whether the catch of the ABC's year is held near that of the year before."""
        year = self._results.years["abc"]
        stretch = next(stretch for stretch in self._stretches("") if stretch.first <= year <= stretch.last)
        return stretch.limit is not None

    @property
    def only_some_simulations_fish(self) -> bool:
        """Whether the mean biomass calls for a ban, and the ABC is above 0 because some simulations do not."""
        if self.abc_is_zero or self.change_is_limited_in_abc_year:
            return False
        return self.effect_on_abc == "closed"

    @property
    def why_beta_has_no_effect(self) -> str:
        """The cause, where every β gives the same catch in the ABC's year.

        It is a "fixed_catch", the "ban", the year's "own_beta" or the "change_limit". It is "" if none of them holds.
        """
        projection = self._settings.projection
        year = self._results.years["abc"]
        if year in projection.catch_by_year:
            return "fixed_catch"
        if self.abc_is_zero and self.effect_on_abc == "closed":
            return "ban"
        if year in projection.beta_by_year:
            return "own_beta"
        if self.change_is_limited_in_abc_year:
            return "change_limit"
        # What is left to stop all fishing is a rule that reads an earlier year, when the stock was under the ban level.
        return "ban" if self.abc_is_zero else ""

    @property
    def last_year_without_catch(self) -> int | None:
        """The end of the run of years without any catch that starts in the ABC's year, if it has more than one year."""
        first = self._results.years["abc"]
        catch = self._results.series["projection.rule.catch"]
        last = first - 1
        while catch.get(last + 1) == 0:
            last += 1
        return last if last > first else None

    @property
    def catch_is_ever_capped(self) -> bool:
        """Whether, in some simulation, the stock cannot yield the catch that is set."""
        return "projection.capped_percent" in self._results

    @property
    def catch_falls_short(self) -> bool:
        """Whether the mean catch of some year is less than the catch that was fixed for it."""
        return "projection.taken.catch" in self._results

    @property
    def starts_at_current_f(self) -> bool:
        """Whether the year between the data and the ABC is fished at current F, and not with a fixed catch."""
        fixed_catches = getattr(self._edition.scenario_settings, "catch_by_year", {})
        return self._results.years["next"] not in fixed_catches

    @property
    def fixed_years(self) -> list[FixedYear]:
        """The years with a catch or a β of their own, in order. Where a year has both, the catch holds."""
        projection = getattr(self._settings, "projection", None)
        if projection is None:
            return []
        by_year = {year: FixedYear(year, "beta", beta) for year, beta in projection.beta_by_year.items()}
        for year, catch in projection.catch_by_year.items():
            by_year[year] = FixedYear(year, "catch", catch)
        return [by_year[year] for year in sorted(by_year)]

    def phases(self, scenario_id: str = "") -> list[Phase]:
        """Return the phases to tell of. A scenario leaves out a first year that is the same as under the rule."""
        stretches = self._stretches(scenario_id)
        opening = stretches[0]
        lasts_one_year = opening.first == opening.last
        if scenario_id and lasts_one_year and opening == self._stretches("")[0]:
            stretches = stretches[1:]
        return [_phase(stretch, is_last=stretch is stretches[-1]) for stretch in stretches]

    def lags_one_year(self, scenario_id: str = "") -> bool:
        """Say whether the rule reads the spawning biomass of just the year before."""
        return self._projection(scenario_id).rule_lag == 1

    @property
    def tac_has_own_catch(self) -> bool:
        """Whether the catch that counts towards the TAC is given apart from the stock's whole catch."""
        return "tac_catch" in self._results

    def _projection(self, scenario_id: str) -> Projection:
        projection: Projection = self._settings.projection
        for scenario in projection.scenario:
            if scenario.id == scenario_id:
                return projection.under(scenario)
        return projection

    def _stretches(self, scenario_id: str) -> list[management.Stretch]:
        years = self._results.years
        return management.stretches(self._projection(scenario_id), years["next"], years["horizon"])


def _phase(stretch: management.Stretch, is_last: bool) -> Phase:
    if stretch.catch is not None:
        fishing = "fixed_catch"
    elif stretch.beta is None:
        fishing = "current_f"
    else:
        fishing = "rule"
    is_open_ended = is_last and stretch.first < stretch.last
    return Phase(stretch.first, stretch.last, is_open_ended, fishing, stretch.catch, stretch.beta, stretch.limit)
