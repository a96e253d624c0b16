"""The backward calculation, from the last year's F at age.

Arrays are (year, age). Those derived from a terminal F carry a leading batch axis, so that one pass serves
many trial values or bootstrap replicates. The method is in docs/methods/age-structured.md.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.errors import FitError
from reportgen.models.vpa import closures
from reportgen.numerics.arrays import Floats
from reportgen.numerics.mortality import CatchEquation, catch_time, caught_fraction, f_that_catches, f_that_leaves
from reportgen.runtime.messages import Message

MAX_F = 10.0  # the highest F that the last year is given


def oldest_ages(catch: Floats) -> np.ndarray:
    """Returns the position of each year's oldest age, beyond which its catch is NaN."""
    return np.asarray(np.isfinite(catch).sum(axis=1) - 1)


@dataclass(frozen=True)
class YearAfter:
    """The biology by age in the year after the last catch. Its recruits count as 0 unless they are given."""

    weight: Floats
    maturity: Floats
    m: Floats
    recruits: float = 0.0


@dataclass(frozen=True)
class Cohorts:
    """The data and the assumptions of a cohort analysis.

    Where a year's plus group is younger than the table's last age, the catch beyond it is NaN.
    Numbers there are 0, and F, weight, maturity and M repeat those of the plus group.
    """

    catch: Floats
    weight: Floats
    maturity: Floats
    m: Floats  # natural mortality
    equation: CatchEquation = "pope"
    alpha: float = 1.0  # F at the oldest age, over F at the age before
    plus_group: bool = True
    recruits: Floats | None = None  # by year: those that are given, and NaN for the others
    after: YearAfter | None = None
    zero_catch: float | None = None  # what stands in for each zero, in place of the rule of `fill_anchor_zeros`
    spawning_time: float = 0.0  # the share of the year's deaths that come before it
    ssb_lag: int = 0  # 1 where a year's spawning biomass is that of the spawning in the year before
    alpha_on_odds: bool = False  # α is the ratio of exp(F) − 1, and not of F
    closed: np.ndarray | None = None  # by year: whether the fishery was closed

    @cached_property
    def is_closed(self) -> np.ndarray:
        """Whether the fishery was closed, by year."""
        return np.zeros(len(self.catch), bool) if self.closed is None else self.closed

    @cached_property
    def fished(self) -> np.ndarray:
        """The positions of the years that were not closed."""
        return np.flatnonzero(~self.is_closed)

    @cached_property
    def last_fished(self) -> int:
        """The position of the terminal year, whose F the backward calculation starts from."""
        return int(self.fished[-1])

    @property
    def terminal_oldest(self) -> int:
        """The position of the oldest age in the terminal year."""
        return self.oldest[self.last_fished]

    @cached_property
    def oldest(self) -> list[int]:
        """The position of each year's oldest age."""
        return list(oldest_ages(self.catch))

    @cached_property
    def given_years(self) -> list[int]:
        """The positions of the years whose recruits are given."""
        if self.recruits is None:
            return []
        return list(np.flatnonzero(np.isfinite(self.recruits)))

    def first_sharing(self, year: int) -> int:
        """Returns the age from which the year's fish survive into one group, and so share its numbers."""
        oldest = min(self.oldest[year : year + 2])
        return oldest - 1 if self.plus_group else oldest

    def first_hidden(self, year: int) -> int:
        """Returns the age from which no later catch tells the cohorts apart, in the last year before a closure."""
        reopened = int(self.fished[self.fished > year][0])
        oldest = min(self.oldest[year : reopened + 1])
        first_lost_age = oldest if self.plus_group else oldest + 1
        return max(0, first_lost_age - (reopened - year))

    def last(self, fished_years: int, since: int | None = None) -> "Cohorts":
        """Returns the end of the data, for a quicker calculation that gives the same numbers there.

        It has at least so many years with fishing, the years from the position `since`, and all since the first given
        recruits. Earlier years have no effect on later ones, except that a closure needs the years before it.
        """
        if self.is_closed[-1]:
            fished_years = max(fished_years, closures.NEARBY_YEARS)
        first = min([int(self.fished[-fished_years:][0]), *self.given_years])
        if since is not None:
            first = min(first, since)
        while first > 0 and self.is_closed[first]:
            first -= 1
        return self.within(slice(first, None))

    def peeled(self, years: int) -> "Cohorts":
        """Returns the data without their last years, for a retrospective fit."""
        after = None
        if self.after is not None:
            after = YearAfter(self.weight[-years], self.maturity[-years], self.m[-years])
        return replace(self.within(slice(-years)), after=after)

    def within(self, window: slice) -> "Cohorts":
        """Returns the data of those years alone."""
        return replace(
            self,
            catch=self.catch[window],
            weight=self.weight[window],
            maturity=self.maturity[window],
            m=self.m[window],
            recruits=None if self.recruits is None else self.recruits[window],
            closed=None if self.closed is None else self.closed[window],
        )

    def step_forward(self, year: int, numbers: Floats, f: Floats) -> Floats:
        """Returns the next year's numbers, N[a+1] = N[a]·exp(−F − M), with no recruits. Arrays are (batch, age)."""
        alive = numbers * np.exp(-f - self.m[year])
        next_year = min(year + 1, len(self.oldest) - 1)  # the year after the data has the last year's ages
        oldest = self.oldest[next_year]
        aged = np.zeros_like(alive)
        aged[:, 1 : oldest + 1] = alive[:, :oldest]
        if self.plus_group:
            aged[:, oldest] += alive[:, oldest:].sum(axis=1)
        return aged


def fill_anchor_zeros(cohorts: Cohorts) -> tuple[Cohorts, int]:
    """Replaces the zero catches that would make a whole cohort vanish, and counts them.

    A cohort's size is scaled from its catch in the last year or at the oldest ages. A zero there becomes
    half the smallest catch seen at that age; a zero anywhere else is used as it is, and so is a closed year.
    """
    catch = cohorts.catch
    is_zero = (catch == 0) & ~cohorts.is_closed[:, None]
    if cohorts.zero_catch:
        return replace(cohorts, catch=np.where(is_zero, cohorts.zero_catch, catch)), 0
    is_ever_caught = (catch > 0).any(axis=0)
    is_never_in_table = np.isnan(catch).all(axis=0)
    if not (is_ever_caught | is_never_in_table).all():
        raise FitError(Message("An age has no catch in any year. Leave that age out, or add it to the plus group."))
    # An anchor is a cell that a cohort is scaled from. In the last year with fishing, every age is one.
    first_anchor = np.zeros(len(catch), int)
    for year in cohorts.fished[:-1]:
        if cohorts.is_closed[year + 1]:
            first_anchor[year] = cohorts.first_hidden(year)
        else:
            first_anchor[year] = min(cohorts.oldest[year : year + 2]) - 1
    is_anchor = np.arange(catch.shape[1]) >= first_anchor[:, None]
    is_filled = is_anchor & is_zero
    smallest_at_age = np.where(catch > 0, catch, np.inf).min(axis=0)
    return replace(cohorts, catch=np.where(is_filled, smallest_at_age / 2, catch)), int(is_filled.sum())


def back_calculate(cohorts: Cohorts, terminal_f: Floats) -> tuple[Floats, Floats]:
    """Returns numbers and F, each (batch, year, age), from F in the last year with fishing (batch, age).

    By Pope's approximation, with the catch C taken in the middle of the year:

        N[a, Y] = C[a, Y]·exp(M/2) / (1 − exp(−F[a, Y]))           in the last year
        N[a, y] = N[a+1, y+1]·exp(M) + C[a, y]·exp(M/2)            in the years before

    With Baranov's equation, each F is solved for by iteration.
    """
    # The work is done with the batch last, which keeps each step's numbers together in memory.
    catch = np.nan_to_num(cohorts.catch)[..., None]
    m = cohorts.m[..., None]
    numbers = np.zeros((*cohorts.catch.shape, len(terminal_f)))
    f = np.zeros_like(numbers)

    last = cohorts.last_fished
    f[last] = terminal_f.T
    numbers[last] = catch[last] / caught_fraction(f[last], m[last], cohorts.equation)
    for year in reversed(range(last)):
        if cohorts.is_closed[year]:
            closures.step_back_unfished(cohorts, year, numbers)
            continue
        _step_back(cohorts, year, catch[year], m[year], numbers, f)
        if cohorts.is_closed[year + 1]:
            closures.bridge_closure(cohorts, year, numbers, f)

    if cohorts.given_years:
        _run_given_recruits_forward(cohorts, numbers, f)
    if cohorts.is_closed[-1]:
        closures.run_past_the_last_catch(cohorts, numbers, f)
    return numbers.transpose(2, 0, 1), f.transpose(2, 0, 1)


def _step_back(cohorts: Cohorts, year: int, catch: Floats, m: Floats, numbers: Floats, f: Floats) -> None:
    """Fills in one fished year of `numbers` and `f`, which are (year, age, batch), from the next year's numbers.

    `catch` and `m` are that year's own, as columns.
    """
    first_old = cohorts.first_sharing(year)
    oldest = cohorts.oldest[year]
    young_ages = slice(first_old)
    old_ages = slice(first_old, oldest + 1)
    next_numbers = numbers[year + 1]

    # Each young age has survivors of its own.
    survivors = next_numbers[1 : first_old + 1]
    f[year, young_ages] = _solve_f(catch[None, young_ages], m[None, young_ages], survivors, cohorts.equation)
    numbers[year, young_ages] = survivors * np.exp(f[year, young_ages] + m[young_ages])

    # The old ages share the survivors that make up next year's plus group.
    alpha_is_on_odds = cohorts.plus_group and cohorts.alpha_on_odds
    if cohorts.plus_group:
        in_plus_group = next_numbers[first_old + 1 :].sum(axis=0)
        old_catch = catch[old_ages]
        alpha = cohorts.alpha
        if alpha_is_on_odds:
            # Survivors go as catch / (exp(F) − 1), so α can be moved from the oldest age's F to its catch.
            old_catch = np.concatenate([old_catch[:-1], old_catch[-1:] / alpha])
            alpha = 1.0
        f[year, first_old:oldest] = _solve_f(old_catch, m[old_ages], in_plus_group, cohorts.equation, alpha)

    # The oldest age's F follows that of the age before.
    f_of_age_before = f[year, oldest - 1]
    if alpha_is_on_odds:
        f[year, oldest:] = np.log1p(cohorts.alpha * np.expm1(f_of_age_before))
    else:
        f[year, oldest:] = cohorts.alpha * f_of_age_before
    numbers[year, old_ages] = catch[old_ages] / caught_fraction(f[year, old_ages], m[old_ages], cohorts.equation)


def _solve_f(catch: Floats, m: Floats, alive: Floats, equation: CatchEquation, alpha: float = 1.0) -> Floats:
    """Returns the F at which the ages on the first axis leave `alive` survivors between them. The oldest has α·F.

    By Pope's approximation with α = 1, F = ln(1 + Σ C·exp(−M/2) / alive). Otherwise that is where a search starts.
    """
    f = np.log1p((catch * np.exp(-m * (1 - catch_time(equation)))).sum(axis=0) / alive)
    if equation != "baranov" and alpha == 1:
        return f
    # Cells without a catch get a harmless stand-in during the search, and an F of 0 after it.
    is_fished = f > 0
    catch = np.where(catch.sum(axis=0) > 0, catch, 1.0)
    start = np.where(is_fished, f, 1.0)
    relative_f = np.ones(len(catch))
    relative_f[-1] = alpha
    relative_f = np.expand_dims(relative_f, tuple(range(1, start.ndim + 1)))
    return np.where(is_fished, f_that_leaves(alive, catch, m, relative_f, start, equation), 0.0)


def _run_given_recruits_forward(cohorts: Cohorts, numbers: Floats, f: Floats) -> None:
    """Follows each cohort whose recruits are given forward through its catches.

    It overwrites those cohorts in `numbers` and `f`, which are (year, age, batch).
    """
    assert cohorts.recruits is not None
    ages: set[int] = set()  # the ages that those cohorts have reached in the year
    for year in range(cohorts.given_years[0], cohorts.last_fished + 1):
        oldest = cohorts.oldest[year]
        ages = {min(age + 1, oldest) for age in ages if cohorts.plus_group or age < oldest}
        if ages:
            aged = cohorts.step_forward(year - 1, numbers[year - 1].T, f[year - 1].T).T
            numbers[year, [*ages]] = aged[[*ages]]
        if year in cohorts.given_years:
            numbers[year, 0] = cohorts.recruits[year]
            ages.add(0)
        for age in ages:
            share_caught = cohorts.catch[year, age] / numbers[year, age]
            f_of_cohort = f_that_catches(share_caught, cohorts.m[year, age], cohorts.equation)
            if np.isnan(f_of_cohort).any():
                raise FitError(
                    Message("A given number of recruits is too small for its cohort's catch. Check model.recruits.")
                )
            if age == oldest:
                f[year, age:] = f_of_cohort  # the cells beyond the plus group repeat its F
            else:
                f[year, age] = f_of_cohort


def numbers_after(cohorts: Cohorts, numbers: Floats, f: Floats) -> Floats:
    """Returns the numbers (batch, age) in the year after the last catch."""
    aged = cohorts.step_forward(len(cohorts.catch) - 1, numbers[:, -1], f[:, -1])
    aged[:, 0] = cohorts.after.recruits if cohorts.after else 0
    return aged
