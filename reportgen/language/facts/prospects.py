"""What a manager must know of the advice: a steep projection, a goal out of reach, and an ABC that surprises."""

from dataclasses import dataclass
from itertools import combinations

from reportgen.language.facts import Facts

# An amount is far from another, and a move is steep, if one is this many times the other: up by half, or down by a
# third. That is more than a fishery takes in its stride, and more than the usual revision of an estimate.
FAR = 1.5
YEARS_AHEAD = 5
# A factor is named as a cause only if it alone moves the catch by this much.
NOTABLE = 1.1


@dataclass(frozen=True)
class Move:
    """A steep fall or rise of the projected stock, from the year `first` of the series `start` to the year `last`.

    It `follows_on` if it starts where the move before it ends, and `is_apart` if it starts in another year.
    The last move, and a fall that crosses a level, say what they end `under`: the "limit", the "target" or "".
    """

    falls: bool
    start: str
    first: int
    last: int
    follows_on: bool
    is_apart: bool
    under: str


@dataclass(frozen=True)
class Gap:
    """The ABC `is_higher` than another amount by far, or else lower. The `causes` are those that push it that way."""

    is_higher: bool
    causes: list[str]


class Prospects(Facts):
    """The facts behind the sentences that follow the ABC wherever it is read alone."""

    @property
    def projected(self) -> str:
        """This is the name of the stock's series under the rule."""
        return f"projection.rule.{self._edition.measure}"

    @property
    def steep_moves(self) -> list[Move]:
        """These are the largest fall and the largest rise within five years of the last, if steep, in their order."""
        results, measure = self._results, self._edition.measure
        if self.projected not in results:
            return []
        last_year = results.years["last"]
        ahead = results.series[self.projected].dropna().loc[last_year + 1 : last_year + YEARS_AHEAD]
        path = {last_year: results.latest(measure)}
        path.update(zip(ahead.index.tolist(), ahead.tolist(), strict=True))
        spans = _steep_spans(path)

        moves: list[Move] = []
        for first, last in spans:
            falls = path[last] < path[first]
            under = self._level_above(path[last])
            is_final = (first, last) == spans[-1]
            falls_through_level = falls and under != self._level_above(path[first])
            is_already_said = bool(moves) and moves[-1].under == under
            is_news = (is_final or falls_through_level) and not is_already_said
            move = Move(
                falls=falls,
                start=measure if first == last_year else self.projected,
                first=first,
                last=last,
                follows_on=bool(moves) and moves[-1].last == first,
                is_apart=bool(moves) and moves[-1].last != first,
                under=under if is_news else "",
            )
            moves.append(move)
        return moves

    @property
    def rule_row(self) -> str:
        """This is the label of the rule's own β in the tables of projections."""
        labels = self._results.tables["projection.above_target"].index.drop("current_f", errors="ignore")
        return str(min(labels, key=lambda label: abs(float(label) - self._results.values["projection.beta"])))

    @property
    def goal_is_unlikely(self) -> bool:
        """Under the rule, the chance of being above the target in the goal's year is less than the goal asks."""
        results = self._results
        if "goal" in results.verdicts:
            return results.verdicts["goal"] == "fail"
        if "projection.above_target" not in results or "projection.beta" not in results:
            return False
        chance = results.tables["projection.above_target"][results.years["goal"]][self.rule_row]
        return bool(chance < self._edition.scenario_settings.goal_percent)

    @property
    def must_rebuild(self) -> bool:
        """The stock is below its target, so that reaching the goal means rebuilding it."""
        return self._results.verdicts.get("biomass_vs_target") == "below"

    @property
    def is_banned(self) -> bool:
        """The ABC is 0 because the stock that the rule reads is at or under the fishing ban level."""
        results = self._results
        if not self._edition.advises or results.values["abc"] > 0 or self._is_fixed:
            return False
        beta = results.values.get("abc_beta", results.values.get("projection.beta"))
        if beta is not None:  # with a β above 0, nothing but the ban stops all fishing
            return beta > 0
        return results.verdicts.get("biomass_vs_ban") in ("below", "equal")

    @property
    def ban_is_on_forecast(self) -> bool:
        """It is the stock projected for the ABC's year that the rule finds under the ban level."""
        is_under = self._results.verdicts.get("abc_biomass_vs_ban", "above") != "above"
        return is_under and not self._settings.projection.rule_lag

    @property
    def is_capped(self) -> bool:
        """The cap on the change from the last catch sets the ABC, in place of what the rule gives."""
        return "uncapped.catch" in self._results

    @property
    def gap_to_catch(self) -> Gap | None:
        """The ABC is far from the last catch.

        A catch is biomass times the exploitation rate, so the causes are "rate" and "biomass". A production model has
        "pressure" or "limit" instead, and a rule without a model its "multiplier". A fixed catch has no cause, and
        nor has a capped one, whose own sentence explains it.
        """
        is_higher = self._is_far_higher("abc_over_catch")
        if is_higher is None:
            return None
        if self._is_fixed or self.is_capped:
            return Gap(is_higher, [])
        if "multiplier" in self._results:
            return Gap(is_higher, ["multiplier"])
        if self._edition.variants:
            return Gap(is_higher, self._causes_in_production_model(is_higher))
        factors = {
            "rate": self._change_to_abc_year("exploitation_rate"),
            "biomass": self._change_to_abc_year("biomass"),
        }
        return Gap(is_higher, _pushing(factors, is_higher))

    @property
    def gap_to_msy(self) -> Gap | None:
        """The ABC is far from MSY, because the "stock" is far from its MSY level, or "fishing" from Fmsy."""
        is_higher = self._is_far_higher("abc_over_msy")
        if is_higher is None:
            return None
        results = self._results
        if self._edition.variants:
            factors = {"stock": results.latest("biomass_over_msy"), "fishing": results.values["projection.beta"]}
        else:
            factors = {
                "stock": results.values["abc_biomass"] / results.values["biomass_msy"],
                "fishing": results.series["projection.rule.f_over_fmsy"][results.years["abc"]],
            }
        return Gap(is_higher, _pushing(factors, is_higher))

    @property
    def _is_fixed(self) -> bool:
        """The ABC is a catch that the settings fix: it comes from a projection, but has no β."""
        return "abc_biomass" in self._results and "abc_beta" not in self._results

    def _is_far_higher(self, ratio: str) -> bool | None:
        """Say whether a ratio of the ABC is far above 1 or far below it. It is None if near, or if the ABC is 0."""
        value = self._results.values.get(ratio)
        if not self._edition.advises or not value or 1 / FAR < value < FAR:
            return None
        return value > 1

    def _change_to_abc_year(self, quantity: str) -> float:
        """Return the quantity's projection for the ABC's year as a multiple of its last estimate."""
        results = self._results
        return float(results.series[f"projection.rule.{quantity}"][results.years["abc"]] / results.latest(quantity))

    def _causes_in_production_model(self, is_higher: bool) -> list[str]:
        results = self._results
        if results.verdicts["biomass_vs_limit"] == "below":
            return [] if is_higher else ["limit"]
        return _pushing({"pressure": results.values["projection.beta"] / results.latest("f_over_fmsy")}, is_higher)

    def _level_above(self, stock: float) -> str:
        """Return the lowest of the "limit" and the "target" that a stock of this size is under, or "" for neither."""
        for level in ("limit", "target"):
            if stock < self._results.values[level]:
                return level
        return ""


def _steep_spans(path: dict[int, float]) -> list[tuple[int, int]]:
    """Return the first and last years of the largest fall and the largest rise of a path, if steep, in their order."""
    changes = {(first, last): path[last] / path[first] for first, last in combinations(path, 2) if path[first] > 0}
    if not changes:
        return []
    largest_fall = min(changes, key=lambda span: changes[span])
    largest_rise = max(changes, key=lambda span: changes[span])
    spans = []
    if changes[largest_fall] <= 1 / FAR:
        spans.append(largest_fall)
    if changes[largest_rise] >= FAR:
        spans.append(largest_rise)
    return sorted(spans)


def _pushing(factors: dict[str, float], upward: bool) -> list[str]:
    """Return the names of the factors that are notably above 1 if `upward`, and otherwise notably below it."""
    if upward:
        return [name for name, factor in factors.items() if factor >= NOTABLE]
    return [name for name, factor in factors.items() if factor <= 1 / NOTABLE]
