"""Where the stock stands against its reference points, and how its ABC comes about."""

from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.language import narrative
from reportgen.language.facts import Facts
from reportgen.language.rounding import round_half_up


@dataclass(frozen=True)
class Comparison:
    """One side ("above", "equal" or "below") on which the stock lies of one or more levels.

    `verdict` names the first verdict on that side, whose words the clause prints. The side `is_shared` if more than
    one level is on it. It `holds_for_all` if it is shared and there is no other side, and `holds_for_both` if those
    levels are two.
    """

    side: str
    verdict: str
    is_shared: bool
    holds_for_all: bool
    holds_for_both: bool


@dataclass(frozen=True)
class Counterpart:
    """The comparison with MSY that goes with one against a stand-in target. It `disagrees` if its verdict differs."""

    ratio: str
    reference: str
    verdict: str
    disagrees: bool


@dataclass(frozen=True)
class Level:
    """A reference point, with the names of the `ratio` to it and of the `verdict` against it."""

    name: str
    ratio: str
    verdict: str

    @property
    def is_symbol(self) -> bool:
        """The level is known by its symbol, as SBmsy and Fmsy are, and not by a name such as "the target"."""
        return self.name in ("biomass_msy", "ftarget", "fmsy")


@dataclass(frozen=True)
class Side:
    """The `levels` that have the same verdict, whose words are those of `verdict`. It `is_shared` by two or more."""

    verdict: str
    levels: list[Level]
    is_shared: bool


@dataclass(frozen=True)
class Tally:
    """What came before the present spell of a ratio on one side of 1.

    `at_level_in` is the year just before the spell, if the ratio then prints as 1.00. Of all its `years`, the ratio was
    on the present side in `years_on_side`. It `has_returned` if some of those were before the spell.
    """

    at_level_in: int | None
    years_on_side: int
    years: int
    has_returned: bool


class Standing(Facts):
    """The facts behind the sentences on the stock's status."""

    @property
    def has_level(self) -> bool:
        """The stock is judged to be at a high, medium or low level."""
        return "level" in self._results.verdicts

    @property
    def has_trend(self) -> bool:
        """The stock's trend is judged, which it is not from the catch alone."""
        return "trend" in self._results.verdicts

    @property
    def has_target(self) -> bool:
        """The stock is judged against a target."""
        return "biomass_vs_target" in self._results.verdicts

    @property
    def has_limit(self) -> bool:
        """The stock is judged against a limit."""
        return "biomass_vs_limit" in self._results.verdicts

    @property
    def has_target_f(self) -> bool:
        """Fishing pressure is judged against a target F as well as against Fmsy."""
        return "f_vs_ftarget" in self._results.verdicts

    @property
    def tells_f_apart(self) -> bool:
        """F against Fmsy has a sentence of its own, since no sentence on a stand-in target takes it in."""
        return "f_vs_fmsy" in self._results.verdicts and not self._edition.has_stand_in_target

    @property
    def tells_ban(self) -> bool:
        """The ban level is worth naming: it is not 0, and the stock is no longer above its limit."""
        is_above_limit = self._results.verdicts["biomass_vs_limit"] == "above"
        return not is_above_limit and self._results.values["ban"] != 0

    @property
    def biomass_differs_from_msy(self) -> bool:
        """The stock is on one side of its target and on another of the MSY level."""
        verdicts = self._results.verdicts
        return verdicts["biomass_vs_msy"] != verdicts["biomass_vs_target"]

    @property
    def differs_from_msy(self) -> bool:
        """The verdict on biomass or on F is another against MSY than against the target."""
        verdicts = self._results.verdicts
        f_differs = self.has_target_f and verdicts["f_vs_ftarget"] != verdicts["f_vs_fmsy"]
        return self.biomass_differs_from_msy or f_differs

    @property
    def overruled(self) -> list[str]:
        """These are the verdicts in which the authors' judgement differs from what was computed."""
        return [name for name in self._settings.status.overrule if self._is_overruled(name)]

    def comparisons(self, levels: Mapping[str, str], good: str, bad: str) -> list[Comparison]:
        """Sort verdicts by their side, with the `good` side first, so that each side is told in one clause.

        `levels` gives each verdict the name of the level that it compares with. One without a name is left out, and
        two with the same name count once, as do Fmsy and a target F that is Fmsy.
        """
        verdicts_by_side = {}
        for side in (good, "equal", bad):
            on_this_side = [name for name in levels if levels[name] and self._results.verdicts.get(name) == side]
            if on_this_side:
                verdicts_by_side[side] = on_this_side

        is_only_side = len(verdicts_by_side) == 1
        comparisons = []
        for side, names in verdicts_by_side.items():
            count = len({levels[name] for name in names})
            comparison = Comparison(
                side=side,
                verdict=names[0],
                is_shared=count > 1,
                holds_for_all=is_only_side and count > 1,
                holds_for_both=is_only_side and count == 2,
            )
            comparisons.append(comparison)
        return comparisons

    def has_spell(self, verdict: str) -> bool:
        """Say whether the series shows how long a verdict has held. It does not if that is "equal", or overruled."""
        return self._results.verdicts[verdict] != "equal" and not self._is_overruled(verdict)

    def spell(self, ratio: str, verdict: str) -> str:
        """Say how long a ratio has been on the side of 1 that its verdict gives.

        The answer is "new" in the last year, "always", "since" some year between, or "unknown" if it has no spell.
        """
        if not self.has_spell(verdict):
            return "unknown"
        since = narrative.spell(self._results.series[ratio], 1)
        if since == self._results.years["last"]:
            return "new"
        return "always" if since == self._results.years["first"] else "since"

    def spell_told(self, ratio: str, verdict: str) -> str:
        """Return `spell`, but "first" for a new one on a side where the ratio has never been before."""
        held = self.spell(ratio, verdict)
        return "first" if held == "new" and not self.tally(ratio).has_returned else held

    def tally(self, ratio: str) -> Tally:
        """Return what a reader must know of the earlier years, so as not to take the present spell for the first."""
        series = self._results.series[ratio].dropna()
        since = narrative.spell(series, 1)
        earlier = series[series.index < since]
        at_level = [year for year, value in earlier.items() if round_half_up(value, 2) == 1]
        is_above = series.iloc[-1] > 1
        on_side = [year for year, value in earlier.items() if (value > 1) == is_above and year not in at_level]
        return Tally(
            at_level_in=since - 1 if since - 1 in at_level else None,
            years_on_side=len(on_side) + len(series) - len(earlier),
            years=len(series),
            has_returned=bool(on_side),
        )

    @property
    def stock_sides(self) -> list[Side]:
        """These are the levels that the stock is compared with, by side. A stand-in target brings the MSY level."""
        return self._stock_sides(("target", "limit"))

    @property
    def main_stock_sides(self) -> list[Side]:
        """These are `stock_sides` for a short text. Above a stand-in target, SBmsy takes the place of the limit."""
        verdicts = self._results.verdicts
        is_above_both = verdicts["biomass_vs_target"] == verdicts["biomass_vs_limit"] == "above"
        if is_above_both and self._edition.has_stand_in_target:
            return self._stock_sides(("target",))
        return self.stock_sides

    def levels_of(self, sides: list[Side]) -> list[Level]:
        """Return the levels of all the sides, in the order in which a sentence names them."""
        return [level for side in sides for level in side.levels]

    def _stock_sides(self, names: tuple[str, ...]) -> list[Side]:
        levels = [Level(name, f"biomass_over_{name}", f"biomass_vs_{name}") for name in names]
        if self.tells_ban:
            levels.append(Level("ban", "biomass_over_ban", "biomass_vs_ban"))
        if self._edition.has_stand_in_target:
            levels.append(Level("biomass_msy", "biomass_over_msy", "biomass_vs_msy"))
        return self._by_side(levels)

    @property
    def pressure_sides(self) -> list[Side]:
        """These are the levels that fishing pressure is compared with, by side."""
        return self._by_side([Level(name, f"f_over_{name}", f"f_vs_{name}") for name in ("ftarget", "fmsy")])

    def _by_side(self, levels: list[Level]) -> list[Side]:
        """Group the levels that the stock has by their verdict. The side of the first, which is the target, leads."""
        by_side: dict[str, list[Level]] = {}
        for level in levels:
            if level.ratio in self._results:
                by_side.setdefault(self._results.verdicts[level.verdict], []).append(level)
        return [Side(group[0].verdict, group, is_shared=len(group) > 1) for group in by_side.values()]

    @property
    def has_stock_interval(self) -> bool:
        """The last estimate of the stock has a 90% interval to quote beside it.

        A bootstrap interval that leaves out its own estimate is not one. A caution says so in its place.
        """
        if self._results.verdicts.get("bootstrap.holds_estimate") == "fail":
            return False
        intervals = self._results.intervals.get(self._edition.measure)
        return intervals is not None and self._results.years["last"] in intervals.dropna().index

    @property
    def intervals_are_credible(self) -> bool:
        """The intervals come from a posterior distribution, and so are not confidence intervals."""
        return "posterior" in self._results

    @property
    def peak_year(self) -> int:
        """In this year the stock was at its highest."""
        series = self._results.series[self._edition.measure].dropna()
        return int(series.index[int(series.argmax())])

    @property
    def against_history(self) -> str:
        """The last estimate is the "highest", the "lowest", or a "share" of the peak.

        Results of an earlier release lack that share, and the stock is then only "under" its peak.
        """
        series = self._results.series[self._edition.measure].dropna()
        if series.iloc[-1] == series.max():
            return "highest"
        if "percent_of_peak" not in self._results:
            return "under"
        return "lowest" if series.iloc[-1] == series.min() else "share"

    def msy_counterpart(self, verdict: str) -> Counterpart | None:
        """Return the comparison with MSY that must follow this verdict, if the verdict is on a stand-in target."""
        counterparts = {
            "biomass_vs_target": ("biomass_over_msy", "biomass_msy", "biomass_vs_msy"),
            "f_vs_ftarget": ("f_over_fmsy", "fmsy", "f_vs_fmsy"),
        }
        if not self._edition.has_stand_in_target or verdict not in counterparts:
            return None
        ratio, reference, against_msy = counterparts[verdict]
        disagrees = self._results.verdicts[against_msy] != self._results.verdicts[verdict]
        return Counterpart(ratio, reference, against_msy, disagrees)

    @property
    def rule_has_no_model(self) -> bool:
        """The ABC follows from an index or from the catch alone, by a rule that has no β."""
        return "multiplier" in self._results

    @property
    def abc_basis(self) -> str:
        """The ABC follows from the "rule", is a "fixed" catch, or is the "shortfall" of one that cannot be taken."""
        if self._edition.variants or "abc_beta" in self._results:
            return "rule"
        taken = self._results.series.get("projection.taken.catch")
        abc_year = self._results.years["abc"]
        if taken is None or abc_year not in taken.dropna().index:
            return "fixed"
        # A shortfall too small to show in print would read as "20,000 t of the 20,000 t".
        fixed = self._settings.projection.catch_by_year.get(abc_year)
        if fixed is not None and self._edition.show("abc") == self._edition.show("abc", fixed):
            return "fixed"
        return "shortfall"

    @property
    def abc_beta(self) -> str:
        """This is the name of the result that holds the β behind the ABC."""
        return "projection.beta" if self._edition.variants else "abc_beta"

    def _is_overruled(self, verdict: str) -> bool:
        return f"computed.{verdict}" in self._results.verdicts
