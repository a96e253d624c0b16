"""The clauses that tell a series: which years and values each names, and where the sentences end."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import pandas as pd

from reportgen.language.narration.digits import Digits
from reportgen.language.narration.legs import (
    MOST_LEGS,
    SHORTEST_RANGE,
    Leg,
    before_latest_run,
    direction,
    latest_run,
    legs_between,
    setback,
    with_overshoot,
    without_course,
)
from reportgen.language.narration.plateaus import with_plateaus
from reportgen.language.narration.turns import turning_years

MOST_TURNS_IN_BRIEF = 3
MOST_CLAUSES_IN_BRIEF = 3
LEAST_SWING_IN_BRIEF = 0.4  # of the series' extent
FEWEST_YEARS_FOR_A_RECORD = 5
UNEVEN_SETBACK = 0.5  # of the size of a move
MOVES = ("rose", "fell")


@dataclass(frozen=True)
class Period:
    """The years from `first` to `last`, which may be one year."""

    first: int
    last: int


@dataclass(frozen=True)
class Point:
    """A printed `amount`, and the `periods` in which the series had it. `record` is "highest", "lowest" or "".

    `is_peak` marks the highest value where a summary starts from it, unless the series itself starts there.
    """

    amount: str
    periods: list[Period]
    record: str = ""
    is_latest: bool = False
    is_provisional: bool = False
    is_peak: bool = False


@dataclass(frozen=True)
class Clause:
    """One clause on the years `first` to `last`. Its `kind` says which of the other fields it has.

    - "rose" and "fell" go to the point `end`. The one that opens the story may name its `start`.
    - "range" stays within `span`, and "scatter" varies between its lowest point `start` and its highest, `end`.
    - "latest" follows those two. It gives the point `end`, and the `move` that has led there since the year `first`.
      If it `is_uneven`, it follows a turn, since which the series has gone up and down by more than it has changed.
    - "constant" has one value, `end`, in every year.

    `place` is "opening", "second" for the second clause of a sentence, or "then" and "finally" for those that start
    the second and the third sentence.
    """

    kind: str
    first: int
    last: int
    start: Point | None = None
    end: Point | None = None
    span: str = ""
    move: str = ""
    is_uneven: bool = False
    is_one_step: bool = False
    place: str = "opening"
    ends_sentence: bool = False
    opens_three: bool = False  # it is the first of three clauses or more in one sentence

    @property
    def is_move(self) -> bool:
        """The clause tells a rise or a fall."""
        return self.kind in MOVES


class Narrator:
    """Tells one series. The `imputed` years hold no record, and the `provisional` ones are marked.

    `quote` is given each printed amount and the year of its value, or the first and last years of a range, and returns
    the amount to tell. A report uses it to note where its numbers come from.
    """

    def __init__(
        self,
        series: pd.Series,
        digits: Digits,
        imputed: frozenset[int] = frozenset(),
        provisional: frozenset[int] = frozenset(),
        quote: Callable[..., str] = lambda printed, *years: printed,
    ) -> None:
        self._exact = series.dropna()
        # Turns are found among the printed values, so that the words never disagree with the numbers beside them.
        self._series = self._exact.map(digits.rounded)
        self._digits = digits
        self._quote = quote
        self._imputed = imputed
        self._provisional = provisional
        self._first = int(self._series.index[0])
        self._latest = int(self._series.index[-1])

    def in_full(self) -> list[Clause]:
        """Return the clauses for the body of a report: up to four turns, two clauses to a sentence."""
        years = turning_years(self._series)
        if years[0] - self._first >= SHORTEST_RANGE and len(years) > 1:
            years = self._from_first_year(years)
        clauses = self._clauses(years, MOST_LEGS)
        places = ("opening", "second", "then", "second", "finally", "second")
        return [
            replace(clause, place=place, ends_sentence=place == "second" or clause is clauses[-1])
            for clause, place in zip(clauses, places, strict=False)
        ]

    def in_brief(self) -> list[Clause]:
        """Return the clauses of one sentence for a summary: the turns that matter most, and the last move."""
        clauses = self._clauses(self._from_first_record(turning_years(self._series)), MOST_CLAUSES_IN_BRIEF)
        has_range = any(clause.kind == "range" for clause in clauses)
        # A range says much in few words, and with fewer turns it might be lost inside one long move.
        if not has_range or len(clauses) > MOST_CLAUSES_IN_BRIEF:
            clauses = self._fewer_clauses()
        *earlier, last = clauses
        clauses = [*map(_without_records, earlier), last]
        opening = replace(clauses[0], opens_three=len(clauses) > 2)
        if opening.kind == "fell" and opening.start and opening.start.periods[0].first > self._first:
            opening = replace(opening, start=replace(opening.start, is_peak=True))
        return [opening, *clauses[1:]]

    def _fewer_clauses(self) -> list[Clause]:
        """Return the clauses for as many of the large turns as a summary has room for."""
        for most_turns in range(MOST_TURNS_IN_BRIEF, -1, -1):
            years = turning_years(self._series, most_turns, LEAST_SWING_IN_BRIEF)
            clauses = self._clauses(self._from_first_record(years), MOST_CLAUSES_IN_BRIEF)
            if len(clauses) <= MOST_CLAUSES_IN_BRIEF:
                break
        return clauses

    def _from_first_record(self, years: list[int]) -> list[int]:
        """Leave out the turns before the highest or the lowest value, whichever comes first."""
        records = (self._series.min(), self._series.max())
        start = next(year for year in years if self._series[year] in records)
        return years[years.index(start) :]

    def _from_first_year(self, years: list[int]) -> list[int]:
        """Put the first year before the turns, so that a long early period is not passed over."""
        if self._series[self._first] == self._series[years[0]]:
            return years
        return [self._first, *years]

    def _clauses(self, years: list[int], room: int) -> list[Clause]:
        """Return the clauses for these turning years. One more turn may be added if there is `room` for its leg."""
        if len(years) == 1:
            point = self._point(self._latest, [self._latest])
            return [Clause("constant", self._first, self._latest, end=point, is_one_step=len(self._series) == 1)]
        legs = self._legs(years)
        if len(legs) < room:
            legs = with_overshoot(self._series, legs)
        named = sorted({year for leg in legs if leg.is_move for year in (leg.first, leg.last)} | {self._latest})
        clauses: list[Clause] = []
        for leg in legs:
            if not leg.is_move:
                clauses.append(self._band(leg))
            elif leg.last == self._latest and self._would_mislead(leg, opens=not clauses):
                run = latest_run(self._series)
                clauses.append(replace(self._latest_clause(run.first), is_uneven=True))
            else:
                clauses.append(self._move(leg, named, opens=not clauses))
        if not legs[-1].is_move:
            clauses.append(self._after_band(legs[-1]))
        return clauses

    def _would_mislead(self, leg: Leg, opens: bool) -> bool:
        """Say whether the last leg would give a false picture if it were told as one rise or fall."""
        went_back = setback(self._series, leg)
        if went_back > 1:  # "Rose to 59" would be misleading of a series that went from 54 by way of 390.
            return True
        if opens or went_back <= UNEVEN_SETBACK:
            return False
        # So would "rose to 25" of one that went from 22 to 28, and has just fallen.
        last_step = direction(self._series.iloc[-2], self._series.iloc[-1])
        return last_step not in ("", leg.kind)

    def _legs(self, years: list[int]) -> list[Leg]:
        """Return the moves and ranges between these years. If a range comes last, it ends before the latest year."""
        only_leg = without_course(self._series)
        legs = [only_leg] if only_leg else with_plateaus(self._series, legs_between(self._series, years))
        if not legs[-1].is_move:
            legs[-1] = before_latest_run(self._series, legs[-1])
        return legs

    def _move(self, leg: Leg, years: list[int], opens: bool) -> Clause:
        start = None
        if opens:
            start = self._turn(leg.first, years)
            if leg.first == self._first:  # "the lowest since 1990" would be said of 1990 itself
                start = replace(start, record="")
        end = self._turn(leg.last, years)
        uneven = setback(self._series, leg) > UNEVEN_SETBACK
        return Clause(leg.kind, leg.first, leg.last, start, end, move=leg.kind, is_uneven=uneven)

    def _band(self, leg: Leg) -> Clause:
        period = self._series.loc[leg.first : leg.last]
        low = int(period.index[int(period.argmin())])
        high = int(period.index[int(period.argmax())])
        start = self._point(low, period.index[period == period[low]].tolist())
        end = self._point(high, period.index[period == period[high]].tolist())
        span = self._digits.span(self._exact[low], self._exact[high])
        span = self._quote(span, int(period.index[0]), int(period.index[-1]))
        return Clause(leg.kind, leg.first, leg.last, start, end, span)

    def _after_band(self, band: Leg) -> Clause:
        """Return the clause that leads from the last year of a range or of scatter to the latest year."""
        clause = self._latest_clause(band.last)
        period = self._series.loc[band.first : band.last]
        # "Then rose to" would seem to say that a value inside the band had left it.
        is_inside = period.min() <= self._series[self._latest] <= period.max()
        if not is_inside and not clause.is_one_step:
            return replace(clause, kind=clause.move)
        return clause

    def _latest_clause(self, since: int) -> Clause:
        point = self._point(self._latest, [self._latest])
        if (self._series == self._series[self._latest]).sum() > 1:  # a record that it shares has been named already
            point = replace(point, record="")
        move = direction(self._series[since], self._series[self._latest])
        return Clause("latest", since, self._latest, end=point, move=move, is_one_step=since == self._latest - 1)

    def _turn(self, year: int, years: list[int]) -> Point:
        """Return the point at one of the turning years, with the years between its neighbours that tie with it."""
        place = years.index(year)
        before = years[place - 1] if place else self._first
        after = years[place + 1] if year < self._latest else self._latest
        around = self._series.loc[before:after]
        value = self._series[year]
        tied = around.index[around == value].tolist()
        if around.min() < value < around.max():
            # An end of the series or of a range need be no peak or trough.
            # Years that merely pass through its value are not named.
            tied = next(list(range(run.first, run.last + 1)) for run in _periods(tied) if run.first <= year <= run.last)
        return self._point(year, tied)

    def _point(self, year: int, tied: list[int]) -> Point:
        return Point(
            amount=self._quote(self._digits.amount(self._exact[year]), int(year)),
            periods=_periods(tied),
            record=self._record(year, tied),
            is_latest=year == self._latest,
            is_provisional=not self._provisional.isdisjoint(tied),
        )

    def _record(self, year: int, tied: list[int]) -> str:
        series = self._series
        says_nothing = len(series) < FEWEST_YEARS_FOR_A_RECORD or series.min() == series.max() or series[year] == 0
        if says_nothing or not self._imputed.isdisjoint(tied):
            return ""
        return {series.max(): "highest", series.min(): "lowest"}.get(series[year], "")


def _without_records(clause: Clause) -> Clause:
    """Return a clause whose points claim no record, which a summary says only of the latest year."""
    start = replace(clause.start, record="") if clause.start else None
    end = replace(clause.end, record="") if clause.end else None
    return replace(clause, start=start, end=end)


def _periods(years: list[int]) -> list[Period]:
    """Return the runs of consecutive years."""
    periods: list[Period] = []
    for year in years:
        if periods and periods[-1].last == year - 1:
            periods[-1] = Period(periods[-1].first, year)
        else:
            periods.append(Period(year, year))
    return periods
