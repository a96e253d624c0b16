"""Recording the level of an index or of the catch, and the ABC that follows from it."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from reportgen.advice.index import catch_rule
from reportgen.advice.index.index_rule import IndexRule, cap_bounds, capped
from reportgen.advice.verdicts import compare
from reportgen.engines.index.inputs import index_of, reading_of, recent_catch, settings_of
from reportgen.engines.index.past import record_past
from reportgen.engines.index.rules import ShownRule, rules_of
from reportgen.engines.index.type_2 import Advice, Standing, advise, standing_of
from reportgen.engines.shared.observations import record_observations
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.status import record_trend
from reportgen.results import Results

MARKED_LEVELS = (5, 20, 40, 60, 80, 95)  # the percentages at which a figure of the index draws lines


def assess(run: Run) -> None:
    """Records the ABC: the rule's multiplier times the mean recent catch, within any cap on its change."""
    catch = run.stock.inputs["catch"].series
    last = int(catch.index[-1])
    recent = recent_catch(run.stock, last)
    record_observations(run, range(catch.index[0], last + 1), catch)
    if run.stock.definition.rule_index:
        _type_2(run, recent)
    else:
        _type_3(run, catch, recent)
    run.results.years.update(next=last + 1, abc=last + 2, recent_catch=int(recent.index[0]))
    run.results.add_value("recent.catch", "t", recent.mean())


def _type_2(run: Run, recent: pd.Series) -> None:
    """Records the index's level, what each rule gives at it and, if that is asked for, what each gave in the past."""
    settings = settings_of(run.stock)
    index = index_of(run.stock)
    standing = standing_of(index, reading_of(run.stock))
    rules = rules_of(run.stock)
    record_trend(run, index)
    _record_standing(run, standing, rules[0].rule)
    for shown in rules:
        _record_rule(run.results, shown, standing, recent)
    if settings.second_rule and settings.second_rule.cap_percent:
        lowest, highest = cap_bounds(recent.iloc[-1], settings.second_rule.cap_percent)
        run.results.add_value("second_rule.lowest.catch", "t", lowest)
        run.results.add_value("second_rule.highest.catch", "t", highest)
    if settings.second_rule or settings.past_from:
        record_past(run)


def _record_standing(run: Run, standing: Standing, rule: IndexRule) -> None:
    """Records each year's level, and the last one against the target, the limit and the ban level."""
    results = run.results
    reading = reading_of(run.stock)
    reference = reading.reference(index_of(run.stock))
    if max(reading.level_years, reading.smooth_years) > 1:
        results.add_series("averaged_index", "index", standing.judged.index, standing.judged)
    results.years.update(reference_first=int(reference.index[0]), reference_last=int(reference.index[-1]))
    results.add_series("index_level", "level", standing.levels.index, 100 * standing.levels)
    for name, level in (("target", rule.target), ("limit", rule.limit), ("ban", rule.ban)):
        results.add_value(name, "level", 100 * level)
        results.verdicts[f"biomass_vs_{name}"] = compare(standing.level, level)
        if level:
            results.add_value(f"{name}.index", "parameter", standing.yardstick.index_at(level))
    results.add_value("aav", "parameter", standing.aav)
    marks = [(percent, standing.yardstick.index_at(percent / 100)) for percent in MARKED_LEVELS]
    results.add_table("level_marks", "", MARKED_LEVELS, ["level", "index"], marks)


def _record_rule(results: Results, shown: ShownRule, standing: Standing, recent: pd.Series) -> None:
    """Records a type 2 rule's multiplier at every level, and its advice at the last year's."""
    rule = shown.rule
    prefix = shown.prefix
    if standing.level > rule.ban:
        results.add_value(f"{prefix}steepness", "parameter", rule.steepness(standing.level, standing.aav))
    _record_curve(results, f"{prefix}index_rule", lambda level: rule.multiplier(level, standing.aav))
    for name, level in (("target", rule.target), ("limit", rule.limit)):
        results.add_value(f"{prefix}{name}.multiplier", "parameter", rule.multiplier(level, standing.aav))
    _record_advice(results, prefix, advise(rule, standing, recent, shown.cap_percent))


def _type_3(run: Run, catch: pd.Series, recent: pd.Series) -> None:
    """Records the recent catch over the highest ever as the level, and what the rule gives at it."""
    results = run.results
    settings = settings_of(run.stock)
    levels = (catch.rolling(settings.catch_years).mean() / catch.max()).dropna()
    level = float(levels.iloc[-1])
    results.add_series("catch_level", "level", levels.index, 100 * levels)
    results.add_value("highest.catch", "t", catch.max())
    results.years["highest_catch"] = int(catch.index[int(catch.argmax())])
    for name, bound in (("neutral", catch_rule.TARGET), ("steeper", catch_rule.LIMIT)):
        results.add_value(f"{name}_level", "level", 100 * bound)
        results.verdicts[f"catch_level_vs_{name}"] = compare(level, bound)
    if level < 1:
        results.add_value("steepness", "parameter", catch_rule.steepness(level))
    _record_curve(results, "catch_rule", lambda level: settings.beta * catch_rule.multiplier(level))
    multiplier = settings.beta * catch_rule.multiplier(level)
    uncapped = float(multiplier * recent.mean())
    abc = capped(uncapped, recent.iloc[-1], settings.cap_percent) if settings.cap_percent else uncapped
    _record_advice(results, "", Advice(multiplier, uncapped, abc))


def _record_advice(results: Results, prefix: str, advice: Advice) -> None:
    """Records a rule's multiplier and its catch, with the catch before the cap if the cap changed it."""
    results.add_value(f"{prefix}multiplier", "parameter", advice.multiplier)
    if advice.catch != advice.uncapped:
        results.add_value(f"{prefix}uncapped.catch", "t", advice.uncapped)
    results.add_value(f"{prefix}abc", "t", advice.catch)


def _record_curve(results: Results, name: str, multiplier: Callable[[float], float]) -> None:
    curve = [(100 * level, multiplier(level)) for level in np.linspace(0, 1, 101)]
    results.add_table(name, "", range(len(curve)), ["level", "multiplier"], curve)
