"""Recording the level of an index or of the catch, and the ABC that follows from it."""

from collections.abc import Callable
from typing import cast

import numpy as np
import pandas as pd

from reportgen.advice.index import catch_rule, index_rule
from reportgen.advice.verdicts import compare
from reportgen.engines.index.inputs import rule_index
from reportgen.engines.shared.observations import record_observations
from reportgen.engines.shared.run import Run
from reportgen.engines.shared.status import record_trend
from reportgen.stock.schema.index import IndexModel


def assess(run: Run) -> None:
    """Records the ABC: the rule's multiplier times the mean recent catch, within any cap on its change."""
    results = run.results
    catch = run.stock.inputs["catch"].series
    model = cast(IndexModel, run.stock.definition.model)
    last = int(catch.index[-1])
    recent = catch.iloc[-model.catch_years :]
    record_observations(run, range(catch.index[0], last + 1), catch)
    multiplier = _type_2(run, model) if run.stock.definition.data.index else _type_3(run, model, catch)
    results.years.update(next=last + 1, abc=last + 2, recent_catch=int(recent.index[0]))
    results.add_value("recent.catch", "t", recent.mean())
    results.add_value("multiplier", "parameter", multiplier)
    abc = float(multiplier * recent.mean())
    if model.cap_percent:
        capped = index_rule.capped(abc, catch.iloc[-1], model.cap_percent)
        if capped != abc:
            results.add_value("uncapped.catch", "t", abc)
            abc = capped
    results.add_value("abc", "t", abc)


def _type_2(run: Run, model: IndexModel) -> float:
    """Records the index's level against the target, limit and ban, and returns the multiplier on the recent catch."""
    results, (series, reference) = run.results, rule_index(run.stock)
    record_trend(run, run.stock.inputs[f"index.{run.stock.definition.data.index[0].id}"].series)
    bounds = {"target": model.target, "limit": model.target * model.limit_share, "ban": model.target * model.ban_share}
    rule = index_rule.IndexRule(bounds["target"], bounds["limit"], bounds["ban"], model.deltas, model.beta)
    yardstick = index_rule.Yardstick(reference.to_numpy(), model.level)
    judged = series
    if model.level_years > 1:
        judged = series.dropna().rolling(model.level_years, min_periods=1).mean().reindex(series.index)
    if max(model.level_years, model.smooth_years) > 1:
        results.add_series("averaged_index", "index", judged.index, judged)
    levels = yardstick.level(judged.to_numpy())
    aav = index_rule.average_annual_variation(series.to_numpy())
    results.years.update(reference_first=int(reference.index[0]), reference_last=int(reference.index[-1]))
    results.add_series("index_level", "level", series.index, 100 * levels)
    for name, level in bounds.items():
        results.add_value(name, "level", 100 * level)
        results.verdicts[f"biomass_vs_{name}"] = compare(levels[-1], level)
        if level:
            results.add_value(f"{name}.index", "parameter", yardstick.index_at(level))
    results.add_value("aav", "parameter", aav)
    if levels[-1] > rule.ban:
        results.add_value("steepness", "parameter", rule.steepness(levels[-1], aav))
    _record_curve(run, "index_rule", lambda level: rule.multiplier(level, aav))
    return rule.multiplier(levels[-1], aav)


def _type_3(run: Run, model: IndexModel, catch: pd.Series) -> float:
    """Records the recent catch over the highest ever as the level, and returns the multiplier on the recent catch."""
    results = run.results
    levels = (catch.rolling(model.catch_years).mean() / catch.max()).dropna()
    level = float(levels.iloc[-1])
    results.add_series("catch_level", "level", levels.index, 100 * levels)
    results.add_value("highest.catch", "t", catch.max())
    results.years["highest_catch"] = int(catch.index[int(catch.argmax())])
    for name, bound in (("neutral", catch_rule.TARGET), ("steeper", catch_rule.LIMIT)):
        results.add_value(f"{name}_level", "level", 100 * bound)
        results.verdicts[f"catch_level_vs_{name}"] = compare(level, bound)
    if level < 1:
        results.add_value("steepness", "parameter", catch_rule.steepness(level))
    _record_curve(run, "catch_rule", lambda level: model.beta * catch_rule.multiplier(level))
    return model.beta * catch_rule.multiplier(level)


def _record_curve(run: Run, name: str, multiplier: Callable[[float], float]) -> None:
    curve = [(100 * level, multiplier(level)) for level in np.linspace(0, 1, 101)]
    run.results.add_table(name, "", range(len(curve)), ["level", "multiplier"], curve)
