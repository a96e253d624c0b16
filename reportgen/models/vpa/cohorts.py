"""The backward calculation, from the last year's F at age.

Arrays are (year, age). Those derived from a terminal F carry a leading batch axis, so that one pass serves
many trial values or bootstrap replicates.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reportgen.errors import FitError
from reportgen.models.vpa import closures
from reportgen.numerics.arrays import Floats
from reportgen.numerics.mortality import CatchEquation, catch_time, caught_fraction, f_that_catches, f_that_leaves
from reportgen.runtime.messages import Message

MAX_F = 10.0


def oldest_ages(catch: Floats) -> np.ndarray:
    """By year, the position of its oldest age."""
    return np.asarray(np.isfinite(catch).sum(axis=1) - 1)


@dataclass(frozen=True)
class YearAfter:
    """By age, in the year after the last catch. Its recruits count as 0 unless they are given."""

    weight: Floats
    maturity: Floats
    m: Floats
    recruits: float = 0.0


@dataclass(frozen=True)
class Cohorts:
    """Where a year's plus group is younger than the table's last age, the catch beyond it is NaN.

    Numbers there are 0, and F, weight, maturity and M repeat those of the plus group.
    """

    catch: Floats
    weight: Floats
    maturity: Floats
    m: Floats
    equation: CatchEquation = "pope"
    alpha: float = 1.0
    plus_group: bool = True
    recruits: Floats | None = None  # by year: those that are given, and NaN for the others
    after: YearAfter | None = None
    zero_catch: float | None = None  # what stands in for each zero, in place of the rule of `fill_anchor_zeros`
    spawning_time: float = 0.0  # the share of the year's deaths that come before it
    ssb_lag: int = 0
    alpha_on_odds: bool = False  # α is the ratio of exp(F) − 1, and not of F
    closed: np.ndarray | None = None  # by year: whether the fishery was closed

    @cached_property
    def is_closed(self) -> np.ndarray:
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
        return list(oldest_ages(self.catch))

    @cached_property
    def given_years(self) -> list[int]:
        return [] if self.recruits is None else list(np.flatnonzero(np.isfinite(self.recruits)))

    def first_sharing(self, year: int) -> int:
        """From this age up, the year's fish survive into one group, and so share its numbers."""
        return min(self.oldest[year : year + 2]) - self.plus_group

    def first_hidden(self, year: int) -> int:
        """Of the last year before a closure: from this age up, no later catch tells its cohorts apart."""
        reopened = int(self.fished[self.fished > year][0])
        oldest = min(self.oldest[year : reopened + 1])
        return max(0, oldest - (reopened - year) + (not self.plus_group))

    def last(self, fished_years: int, since: int | None = None) -> "Cohorts":
        """The end of the data, for a quicker calculation that gives the same numbers there.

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
        """Without the last years."""
        after = self.after and YearAfter(self.weight[-years], self.maturity[-years], self.m[-years])
        return replace(self.within(slice(-years)), after=after)

    def within(self, window: slice) -> "Cohorts":
        names = ("catch", "weight", "maturity", "m", "recruits", "closed")
        return replace(self, **{n: getattr(self, n)[window] for n in names if getattr(self, n) is not None})

    def step_forward(self, year: int, numbers: Floats, f: Floats) -> Floats:
        """The next year's numbers with no recruits, from that year's (batch, age)."""
        alive, oldest = numbers * np.exp(-f - self.m[year]), self.oldest[year : year + 2][-1]
        aged = np.zeros_like(alive)
        aged[:, 1 : oldest + 1] = alive[:, :oldest]
        if self.plus_group:
            aged[:, oldest] += alive[:, oldest:].sum(axis=1)
        return aged


def fill_anchor_zeros(cohorts: Cohorts) -> tuple[Cohorts, int]:
    """Replace the zero catches that would make a whole cohort vanish, and count them.

    A cohort's size is scaled from its catch in the last year or at the oldest ages. A zero there becomes
    half the smallest catch seen at that age; a zero anywhere else is used as it is, and so is a closed year.
    """
    catch = cohorts.catch
    is_zero = (catch == 0) & ~cohorts.is_closed[:, None]
    if cohorts.zero_catch:
        return replace(cohorts, catch=np.where(is_zero, cohorts.zero_catch, catch)), 0
    if not ((catch > 0).any(axis=0) | np.isnan(catch).all(axis=0)).all():
        raise FitError(Message("An age has no catch in any year. Leave that age out, or add it to the plus group."))
    first_anchor = np.zeros(len(catch), int)
    for year in cohorts.fished[:-1]:
        first_anchor[year] = min(cohorts.oldest[year : year + 2]) - 1
        if cohorts.is_closed[year + 1]:
            first_anchor[year] = cohorts.first_hidden(year)
    zeros = (np.arange(catch.shape[1]) >= first_anchor[:, None]) & is_zero
    smallest = np.where(catch > 0, catch, np.inf).min(axis=0)
    return replace(cohorts, catch=np.where(zeros, smallest / 2, catch)), int(zeros.sum())


def back_calculate(cohorts: Cohorts, terminal_f: Floats) -> tuple[Floats, Floats]:
    """Numbers and F, each (batch, year, age), from F in the last year with fishing (batch, age)."""
    # Worked with the batch last, which keeps each step's numbers together in memory.
    catch, m, equation = np.nan_to_num(cohorts.catch)[..., None], cohorts.m[..., None], cohorts.equation
    numbers = np.zeros((*cohorts.catch.shape, len(terminal_f)))
    f, last = np.zeros_like(numbers), cohorts.last_fished
    f[last] = terminal_f.T
    numbers[last] = catch[last] / caught_fraction(f[last], m[last], equation)
    for year in range(last - 1, -1, -1):
        if cohorts.is_closed[year]:
            closures.step_back_unfished(cohorts, year, numbers)
            continue
        young, oldest, following = cohorts.first_sharing(year), cohorts.oldest[year], numbers[year + 1]
        alive, old = following[1 : young + 1], slice(young, oldest + 1)
        f[year, :young] = _solve_f(catch[year, None, :young], m[year, None, :young], alive, equation)
        numbers[year, :young] = alive * np.exp(f[year, :young] + m[year, :young])
        by_odds = cohorts.plus_group and cohorts.alpha_on_odds
        if cohorts.plus_group:
            in_plus_group, shared, alpha = following[young + 1 :].sum(axis=0), catch[year, old], cohorts.alpha
            if by_odds:
                shared, alpha = np.concatenate([shared[:-1], shared[-1:] / alpha]), 1.0
            f[year, young:oldest] = _solve_f(shared, m[year, old], in_plus_group, equation, alpha)
        before = f[year, oldest - 1]
        f[year, oldest:] = np.log1p(cohorts.alpha * np.expm1(before)) if by_odds else cohorts.alpha * before
        numbers[year, old] = catch[year, old] / caught_fraction(f[year, old], m[year, old], equation)
        if cohorts.is_closed[year + 1]:
            closures.bridge_closure(cohorts, year, numbers, f)
    if cohorts.given_years:
        _run_given_recruits_forward(cohorts, numbers, f)
    if cohorts.is_closed[-1]:
        closures.run_past_the_last_catch(cohorts, numbers, f)
    return numbers.transpose(2, 0, 1), f.transpose(2, 0, 1)


def _solve_f(catch: Floats, m: Floats, alive: Floats, equation: CatchEquation, alpha: float = 1.0) -> Floats:
    """The F at which the ages on the first axis leave `alive` survivors between them; the oldest has alpha·F."""
    f = np.log1p((catch * np.exp(-m * (1 - catch_time(equation)))).sum(axis=0) / alive)
    if equation != "baranov" and alpha == 1:
        return f
    fished = f > 0
    catch, f = np.where(catch.sum(axis=0) > 0, catch, 1.0), np.where(fished, f, 1.0)
    relative = np.append(np.ones(len(catch) - 1), alpha).reshape(-1, *(1,) * f.ndim)
    return np.where(fished, f_that_leaves(alive, catch, m, relative, f, equation), 0.0)


def _run_given_recruits_forward(cohorts: Cohorts, numbers: Floats, f: Floats) -> None:
    """Overwrites their cohorts in `numbers` and `f`, which are (year, age, batch)."""
    assert cohorts.recruits is not None
    ages: set[int] = set()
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
            taken = f_that_catches(
                cohorts.catch[year, age] / numbers[year, age], cohorts.m[year, age], cohorts.equation
            )
            if np.isnan(taken).any():
                raise FitError(
                    Message("A given number of recruits is too small for its cohort's catch. Check model.recruits.")
                )
            f[year, slice(age, None if age == oldest else age + 1)] = taken


def numbers_after(cohorts: Cohorts, numbers: Floats, f: Floats) -> Floats:
    """(batch, age) in the year after the last catch."""
    aged = cohorts.step_forward(len(cohorts.catch) - 1, numbers[:, -1], f[:, -1])
    aged[:, 0] = cohorts.after.recruits if cohorts.after else 0
    return aged
