"""How each series is told: its clauses, the period of its records, and the trend that goes with its last move."""

from dataclasses import dataclass, replace
from functools import partial

import pandas as pd

from reportgen.language.basis import read_from, with_basis
from reportgen.language.facts import Facts
from reportgen.language.locale import Locale
from reportgen.language.narration.digits import Digits
from reportgen.language.narration.telling import Clause, Narrator, Point

MOVE_OF_TREND = {"increasing": "rose", "decreasing": "fell", "stable": ""}
OF_RECRUITS = ("recruitment", "wild_recruitment", "hatchery_recruitment")
NOT_ESTIMATED = ("assumed_recruits", "given_recruits")
USUAL_DELAY = 1  # years by which a series that is still kept may lag behind the catch


@dataclass(frozen=True)
class Trend:
    """The name of the `verdict` on a series' trend, which is judged over the years `first` to `last`."""

    verdict: str
    first: int
    last: int


@dataclass(frozen=True)
class Telling:
    """The `clauses` that tell a series over the years `first` to `last`.

    `records` is "ever" for the longest series of a report, "since" for a shorter one, and "within" for one that ends
    early. `other_trend` is the trend, where the last move would seem to contradict it. If the series
    `ends_in_assumption`, its latest value was not estimated and is in no clause. One that `is_from_table` is a column
    of a table, whose years need not be fishing years.
    """

    clauses: list[Clause]
    first: int
    last: int
    records: str
    latest: str = ""
    other_trend: Trend | None = None
    ends_in_assumption: bool = False
    is_from_table: bool = False
    is_brief: bool = False  # then only the last point is called a record

    def quotes_by_name(self, point: Point) -> bool:
        """Say whether a point is the `latest` value of a series, printed as `value` gives it by the series' name."""
        return point.is_latest and point.amount == self.latest

    def repeats_period(self, point: Point) -> bool:
        """Say whether an earlier record in these clauses has given the period, which need not be given again."""
        # A range names a period of its own, which "that period" would then seem to mean.
        if self.is_brief or self.records == "ever" or not all(clause.is_move for clause in self.clauses):
            return False
        points = [each for clause in self.clauses for each in (clause.start, clause.end)]
        records = [each for each in points if each and each.record]
        return bool(records) and records[0] != point


class Narration(Facts):
    """The facts behind the sentences that tell a series."""

    def full(self, name: str) -> Telling:
        """Return how the body of a report tells a series."""
        return self._telling(name, self._narrator(name).in_full())

    def brief(self, name: str) -> Telling:
        """Return how a summary tells a series."""
        return replace(self._telling(name, self._narrator(name).in_brief()), is_brief=True)

    @property
    def history_columns(self) -> list[str]:
        """These are the columns of the long catch history that have values."""
        table = self._results.tables["catch_history"]
        return [column for column in table.columns if table[column].notna().any()]

    def history(self, column: str) -> Telling:
        """Return how a column of the long catch history is told."""
        series = self._results.tables["catch_history"][column].dropna()
        digits = Digits(self._edition.scale("catch_history"))
        clauses = Narrator(series, digits, quote=partial(self._quote_history, column)).in_full()
        return Telling(clauses, int(series.index[0]), int(series.index[-1]), "within", is_from_table=True)

    def plain_years(self, first: int, last: int) -> str:
        """Return a period without calling its years fishing years."""
        return Locale(self._edition.language).years(first, last)

    def has_stopped(self, name: str) -> bool:
        """Say whether a series ends too early to say anything of the stock's present course."""
        last = self._results.series[name].dropna().index[-1]
        return bool(last < self._results.years["last"] - USUAL_DELAY)

    def trend(self, name: str) -> Trend | None:
        """Return the trend of a series, or None if it has no verdict or has stopped."""
        judged = name.removesuffix(".relative")
        verdict = "trend" if judged == self._edition.judged else f"{judged}.trend"
        if verdict not in self._results.verdicts or self.has_stopped(name):
            return None
        recent = self._results.series[name].iloc[-self._settings.status.trend_years :].dropna()
        return Trend(verdict, int(recent.index[0]), int(recent.index[-1]))

    def trend_is_untold(self, name: str) -> bool:
        """Say whether a series has a trend that its full telling does not mention."""
        return self.trend(name) is not None and self.full(name).other_trend is None

    def _narrator(self, name: str) -> Narrator:
        edition = self._edition
        series = self._estimated(name)
        digits = Digits(edition.scale(name))
        provisional = [year for year in series.index if name == "catch" and edition.is_provisional(year)]
        return Narrator(series, digits, self._imputed_years(name), frozenset(provisional), partial(self._quote, name))

    def _quote(self, name: str, printed: str, first: int, last: int | None = None) -> str:
        """Return the printed value of a series in a year, or its range up to the year `last`, with its basis."""
        series = self._estimated(name)
        if last is None:
            return with_basis(printed, read_from(self._edition, name, series[first], first=first, last=first))
        period = series.loc[first:last]
        basis = read_from(self._edition, name, period.min(), period.max(), part="range", first=first, last=last)
        return with_basis(printed, basis)

    def _quote_history(self, column: str, printed: str, first: int, last: int | None = None) -> str:
        """Return the same for a column of the long catch history."""
        name = "catch_history"
        series = self._results.tables[name][column]
        if last is None:
            basis = read_from(self._edition, name, series[first], row=str(first), column=str(column))
        else:
            period = series.loc[first:last]
            ends = (period.min(), period.max())
            basis = read_from(self._edition, name, *ends, part="range", first=first, last=last, column=str(column))
        return with_basis(printed, basis)

    def _telling(self, name: str, clauses: list[Clause]) -> Telling:
        series = self._estimated(name)
        first, last = int(series.index[0]), int(series.index[-1])
        trend = self.trend(name)
        if trend and MOVE_OF_TREND.get(self._results.verdicts[trend.verdict]) == clauses[-1].move:
            trend = None
        ends_in_assumption = last < self._results.series[name].dropna().index[-1]
        records = self._period_of_records(first, last)
        latest = "" if ends_in_assumption else self._edition.show(name)
        return Telling(clauses, first, last, records, latest, trend, bool(ends_in_assumption))

    def _period_of_records(self, first: int, last: int) -> str:
        results = self._results
        if last < results.years["last"]:
            return "within"
        shown = [results.series[key] for key in ("catch", self._edition.measure) if key in results.series]
        first_years = [series.dropna().index[0] for series in shown]
        if "catch_history" in results:
            first_years.append(results.tables["catch_history"].index[0])
        return "ever" if all(first <= year for year in first_years) else "since"

    def _estimated(self, name: str) -> pd.Series:
        """Return a series without its gaps, and without the recruits that were assumed or given."""
        series = self._results.series[name].dropna()
        if name not in OF_RECRUITS:
            return series
        estimated = series
        for key in NOT_ESTIMATED:
            if key in self._results.series:
                estimated = estimated.drop(self._results.series[key].index, errors="ignore")
        return series if estimated.empty else estimated

    def _imputed_years(self, name: str) -> frozenset[int]:
        """Return the years whose wild and hatchery recruits rest on the mean share of the other years."""
        if name not in ("wild_recruitment", "hatchery_recruitment") or "hatchery_share" not in self._results:
            return frozenset()
        share = self._results.series["hatchery_share"]
        return frozenset(share.index[share.isna()])
