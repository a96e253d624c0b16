"""Recording an index's level and the ABC that follows from it."""

from typing import cast

import numpy as np

from reportgen.advice import index_rule
from reportgen.advice.verdicts import compare
from reportgen.engines.observations import record_observations
from reportgen.engines.run import Run
from reportgen.engines.status import record_trend
from reportgen.stock.schema.index import IndexModel


def assess(run: Run) -> None:
    results, inputs, model = run.results, run.stock.inputs, cast(IndexModel, run.stock.definition.model)
    catch, series = inputs["catch"].series, inputs[f"index.{run.stock.definition.data.index[0].id}"].series
    last, index = int(catch.index[-1]), series.to_numpy()
    record_observations(run, range(catch.index[0], last + 1), catch, fits_indices=False)
    record_trend(run, series)
    bounds = {"target": model.target, "limit": model.target * model.limit_share, "ban": model.target * model.ban_share}
    rule = index_rule.IndexRule(bounds["target"], bounds["limit"], bounds["ban"], model.deltas, model.beta)
    levels, aav = index_rule.levels(index), index_rule.average_annual_variation(index)
    results.add_series("index_level", "level", series.index, 100 * levels)
    for name, level in bounds.items():
        results.add_value(name, "level", 100 * level)
        results.verdicts[f"biomass_vs_{name}"] = compare(levels[-1], level)
        if level:
            results.add_value(f"{name}.index", "parameter", index_rule.index_at(index, level))
    recent, multiplier = catch.iloc[-model.catch_years :], rule.multiplier(levels[-1], aav)
    results.years.update(next=last + 1, abc=last + 2, recent_catch=int(recent.index[0]))
    results.add_value("aav", "parameter", aav)
    results.add_value("recent.catch", "t", recent.mean())
    results.add_value("multiplier", "parameter", multiplier)
    if levels[-1] > rule.ban:
        results.add_value("steepness", "parameter", rule.steepness(levels[-1], aav))
    abc = float(multiplier * recent.mean())
    if model.cap_percent and (held := index_rule.capped(abc, catch.iloc[-1], model.cap_percent)) != abc:
        results.add_value("uncapped.catch", "t", abc)
        abc = held
    results.add_value("abc", "t", abc)
    grid = np.linspace(0, 1, 101)
    curve = [(100 * level, rule.multiplier(level, aav)) for level in grid]
    results.add_table("index_rule", "", range(len(grid)), ["level", "multiplier"], curve)
