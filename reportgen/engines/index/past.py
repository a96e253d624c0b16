"""Recording what the type 2 rules would have given with the data up to each past year.

Today's index is cut off at that year, so its mean, spread and yearly variation are those of the years until then.
"""

import pandas as pd

from reportgen.engines.index.inputs import index_of, reading_of, recent_catch, settings_of
from reportgen.engines.index.rules import ShownRule, rules_of
from reportgen.engines.index.type_2 import Standing, advise, standing_of
from reportgen.engines.shared.run import Run
from reportgen.runtime.messages import Message
from reportgen.stock.folder import Stock


def record_past(run: Run) -> None:
    """Records the level, and each rule's multiplier and catch, by the last year of the data behind them."""
    results = run.results
    standings = _past_standings(run.stock)
    if not standings:
        run.warn(
            Message("No past year has both a level and the recent catches, so the rule's past course is left out.")
        )
        return
    years = range(min(standings), max(standings) + 1)
    levels = pd.Series({year: 100 * standing.level for year, standing in standings.items()})
    results.years["past_first"] = years[0]
    results.add_value("past.years", "count", len(standings))
    results.add_series("past.index_level", "level", years, levels.reindex(years))
    for shown in rules_of(run.stock):
        _record_course(run, shown, standings, years)
    if settings_of(run.stock).second_rule:
        is_higher = results.series["second_rule.past.multiplier"] > results.series["past.multiplier"]
        results.add_value("second_rule.past.higher_years", "count", is_higher.sum())


def _past_standings(stock: Stock) -> dict[int, Standing]:
    """Gives the standing that the index had in each year that has a level and all its recent catches."""
    index = index_of(stock)
    reading = reading_of(stock)
    first = settings_of(stock).past_from or index.index[0]
    standings = {}
    for year in index.loc[first:].index:
        if reading.can_judge(index, year) and recent_catch(stock, year).notna().all():
            standings[int(year)] = standing_of(index.loc[:year], reading)
    return standings


def _record_course(run: Run, shown: ShownRule, standings: dict[int, Standing], years: range) -> None:
    """Records one rule's advice in each past year and, if it has a cap, how often that changed the catch."""
    results = run.results
    prefix = f"{shown.prefix}past"
    advice = [
        advise(shown.rule, standing, recent_catch(run.stock, year), shown.cap_percent)
        for year, standing in standings.items()
    ]
    course = pd.DataFrame(advice, index=list(standings)).reindex(years)
    results.add_series(f"{prefix}.multiplier", "parameter", years, course["multiplier"])
    results.add_series(f"{prefix}.abc", "t", years, course["catch"])
    if shown.cap_percent:
        results.add_series(f"{prefix}.uncapped.catch", "t", years, course["uncapped"])
        results.add_value(f"{prefix}.lowered_years", "count", (course["catch"] < course["uncapped"]).sum())
        results.add_value(f"{prefix}.raised_years", "count", (course["catch"] > course["uncapped"]).sum())
