"""Maturity at age, worked out from a printed biomass at age and the spawning biomass that it must add up to.

A printed number stands for all that round to it. So each year sets limits on maturity, and years share a period for
as long as one maturity keeps within the limits of all of them. Maturity is taken never to fall with age.
"""

from dataclasses import dataclass

import numpy as np

from reportgen.numerics.arrays import Floats

ROUND_STEPS = (1, 0.5, 0.1, 0.05, 0.01, 0.001, 0.0001)  # from the roundest
WIDEST_DETERMINED = 0.2  # a maturity that the print leaves freer than this is not determined
YEARS_BEYOND_A_MISPRINT = 3  # so many must agree with the period again
# Any spawning biomass would fit if the periods were short. So most years must lie in periods that have more years
# than ages, by so many. The others are those in which maturity was changing.
SPARE_YEARS = 2
SHARE_IN_LONG_PERIODS = 2 / 3
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Printed:
    """Values by year and age, or by year alone, with the least and the most that each may have been before rounding."""

    values: Floats
    least: Floats
    most: Floats

    def times(self, factor: Floats) -> "Printed":
        return Printed(self.values * factor, self.least * factor, self.most * factor)


@dataclass(frozen=True)
class Period:
    """`rows` are its years, counted from 0. `undetermined` has the positions of the ages that the print leaves open."""

    rows: range
    maturity: Floats
    undetermined: list[int]


@dataclass(frozen=True)
class Evidence:
    """The biomass at age, the spawning biomass, and that by age. What is not printed is NaN."""

    biomass: Printed
    ssb: Printed
    ssb_at_age: Printed

    @property
    def age_count(self) -> int:
        return int(self.biomass.values.shape[1])

    @property
    def is_by_age(self) -> bool:
        return bool(np.isfinite(self.ssb_at_age.values).any())

    def sums(self, rows: list[int]) -> tuple[Printed, Printed]:
        """Return each printed spawning biomass of those years, after the biomass at age that is summed to give it."""
        one_age = np.eye(self.age_count)
        parts, totals = [], []
        for side in ("values", "least", "most"):
            biomass = np.nan_to_num(getattr(self.biomass, side)[rows])
            each_age_alone = (biomass[:, None, :] * one_age).reshape(-1, self.age_count)
            parts.append(np.vstack([biomass, each_age_alone]))
            totals.append(np.append(getattr(self.ssb, side)[rows], getattr(self.ssb_at_age, side)[rows]))
        known = np.isfinite(totals[0]) & (totals[2] > 0)
        return Printed(*(part[known] for part in parts)), Printed(*(total[known] for total in totals))

    def limits(self, rows: list[int]) -> tuple[Floats, Floats]:
        """Return A and b such that a maturity m reproduces those years, and never falls with age, if A·m ≤ b."""
        parts, totals = self.sums(rows)
        scale = totals.most[:, None]
        falls = (np.eye(self.age_count) - np.eye(self.age_count, k=1))[:-1]
        weights = np.vstack([parts.least / scale, -parts.most / scale, falls])
        bounds = np.concatenate([np.ones(len(scale)), -totals.least / totals.most, np.zeros(len(falls))])
        return weights, bounds

    def is_reproduced(self, rows: list[int], maturity: Floats) -> bool:
        parts, totals = self.sums(rows)
        return bool((parts.least @ maturity <= totals.most).all() and (parts.most @ maturity >= totals.least).all())

    def can_share_a_maturity(self, rows: list[int]) -> bool:
        return _extreme(self.limits(rows), [(0, 1)] * self.age_count, 0, 1) is not None

    def least_squares(self, rows: list[int]) -> Floats:
        """Return the maturity, from 0 to 1, whose relative errors in those years have the least sum of squares."""
        from scipy.optimize import lsq_linear

        parts, totals = self.sums(rows)
        fit = lsq_linear(parts.values / totals.most[:, None], totals.values / totals.most, (0, 1), method="bvls")
        return np.asarray(fit.x).clip(0, 1)


def find_periods(evidence: Evidence, stated: Floats | None = None) -> list[Period]:
    """Return the fewest periods whose maturities reproduce the print, the earliest first, or none if there are none.

    A maturity that the report has `stated` is taken in each period that it reproduces.
    """
    groups = _years_together(evidence)
    long_groups = [rows for rows in groups if len(rows) >= evidence.age_count + SPARE_YEARS]
    is_overfitted = sum(map(len, long_groups)) < SHARE_IN_LONG_PERIODS * sum(map(len, groups))
    if len(groups) > 1 and is_overfitted and not evidence.is_by_age:
        return []
    periods: list[Period] = []
    end = len(evidence.ssb.values)
    following = stated
    for rows in reversed(groups):
        years = range(0 if rows is groups[0] else rows[0], end)
        if stated is not None and evidence.is_reproduced(rows, stated):
            period = Period(years, stated, [])
        else:
            period = Period(years, _roundest(evidence, rows, following), _undetermined(evidence, rows))
        periods.insert(0, period)
        following = period.maturity
        end = years.start
    return periods


def _years_together(evidence: Evidence) -> list[list[int]]:
    """Group the years into periods, from the last year back. A lone year that fits none is passed over."""
    rows = [row for row in range(len(evidence.ssb.values)) if len(evidence.sums([row])[1].values)]
    if rows and evidence.can_share_a_maturity(rows):
        return [rows]
    groups: list[list[int]] = []
    for position, row in reversed(list(enumerate(rows))):
        if groups and evidence.can_share_a_maturity([row, *groups[0]]):
            groups[0].insert(0, row)
            continue
        earlier = rows[:position][-YEARS_BEYOND_A_MISPRINT:]
        may_be_misprinted = groups and not evidence.is_by_age and len(earlier) == YEARS_BEYOND_A_MISPRINT
        if may_be_misprinted and evidence.can_share_a_maturity([*earlier, *groups[0]]):
            continue
        if evidence.can_share_a_maturity([row]):
            groups.insert(0, [row])
    is_most_of_the_print = 2 * sum(map(len, groups)) > len(rows)
    return groups if is_most_of_the_print else []


def _extreme(limits: tuple[Floats, Floats], ranges: list[tuple[float, float]], age: int, sign: int) -> float | None:
    """Return the lowest (sign 1) or the highest (sign −1) maturity of one age, or None if none keeps the limits."""
    from scipy.optimize import linprog

    solution = linprog(sign * np.eye(len(ranges))[age], *limits, bounds=ranges)
    if not solution.success or solution.x is None:
        return None
    return float(solution.x[age])


def _roundest(evidence: Evidence, rows: list[int], following: Floats | None) -> Floats:
    """Return round values that reproduce the print. Each age in turn takes the roundest that is still open to it.

    An age keeps the maturity of the `following` period if it can, so that no more changes than the print asks for.
    """
    limits = evidence.limits(rows)
    best = evidence.least_squares(rows)
    ranges: list[tuple[float, float]] = [(0, 1)] * evidence.age_count
    # The youngest and the oldest fish are the likeliest to be all immature and all mature, so they are settled first.
    for age in [0, *range(evidence.age_count - 1, 0, -1)]:
        lowest = _extreme(limits, ranges, age, 1)
        highest = _extreme(limits, ranges, age, -1)
        if lowest is None or highest is None:  # only within the solver's own tolerance
            return best.round(4)
        if following is not None and lowest - TOLERANCE <= following[age] <= highest + TOLERANCE:
            value = float(following[age])
        elif age == evidence.age_count - 1:
            value = _roundest_between(lowest, highest, 1.0)
        else:
            value = _roundest_between(lowest, highest, best[age])
        ranges[age] = (value, value)
    return np.array([value for value, _ in ranges])


def _roundest_between(lowest: float, highest: float, wanted: float) -> float:
    for step in ROUND_STEPS:
        first = np.ceil(lowest / step - TOLERANCE)
        last = np.floor(highest / step + TOLERANCE)
        if first <= last:
            return abs(round(float(np.clip(round(wanted / step), first, last)) * step, 4))
    return (lowest + highest) / 2


def _undetermined(evidence: Evidence, rows: list[int]) -> list[int]:
    """Return the positions of the ages whose maturity could be much higher or lower, and still reproduce the print."""
    limits = evidence.limits(rows)
    ranges: list[tuple[float, float]] = [(0, 1)] * evidence.age_count
    ages = []
    for age in range(evidence.age_count):
        has_fish = np.isfinite(evidence.biomass.values[rows, age]).any()
        lowest = _extreme(limits, ranges, age, 1) or 0.0
        highest = _extreme(limits, ranges, age, -1) or 0.0
        if has_fish and highest - lowest > WIDEST_DETERMINED:
            ages.append(age)
    return ages
