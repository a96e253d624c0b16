"""Recording the verdicts on a stock's state, for any engine."""

import math

import numpy as np
import pandas as pd

from reportgen.advice import verdicts
from reportgen.engines.shared.run import Run
from reportgen.errors import FitError, UserError, suggest
from reportgen.runtime.messages import Message

# verdict: the value that the stock is compared with
LEVELS = {"target": "target", "limit": "limit", "ban": "ban", "msy": "biomass_msy"}


def record_trend(run: Run, series: pd.Series) -> None:
    """Records the recent yearly change of a series with its verdict and, if it is asked for, its level."""
    results = run.results
    status = run.stock.definition.status
    recent = series.iloc[-status.trend_years :]
    change = verdicts.yearly_change(recent.to_numpy())
    if math.isnan(change):
        raise FitError(
            Message("Fewer than 2 recent years have a value, so there is no trend. Raise status.trend_years.")
        )
    results.years["trend"] = int(recent.index[0])
    results.add_value("trend_percent", "%", change)
    results.verdicts["trend"] = verdicts.trend(change, status.stable_within_percent)
    if status.levels:
        thirds_of_range = series.min() + (series.max() - series.min()) * np.array([1, 2]) / 3
        lower, upper = status.levels.boundaries or thirds_of_range
        for end, boundary in (("lower", lower), ("upper", upper)):
            results.add_value(f"level_boundary.{end}", "t" if "biomass" in results else "parameter", boundary)
        latest = _last_value(series)
        results.verdicts["level"] = verdicts.level(latest, lower, upper) if upper > lower else "medium"


def _last_value(series: pd.Series) -> float:
    """Gives the value that a verdict on the last year rests on. An earlier year's must not stand in for it."""
    if math.isnan(series.iloc[-1]):
        raise FitError(
            Message(
                "There is no value of {name} for {last_year}, so it cannot be judged.",
                name=series.name,
                last_year=series.index[-1],
            )
        )
    return float(series.iloc[-1])


def current_f_rows(run: Run, years: range) -> list[int]:
    """Gives the positions of the years whose mean is current F, and records the first of those years."""
    definition = run.stock.definition
    chosen = definition.status.years_of_current_f(years, definition.data.closed_years)
    run.results.years["current_f"] = chosen[0]
    return [years.index(year) for year in chosen]


def record_status(run: Run, measure: str) -> None:
    """Records the trend, and how the last year's stock and F compare with each reference point.

    `measure` is the series that the reference points are stated in: "ssb" or "biomass".
    """
    results = run.results
    record_trend(run, results.series[measure])
    stock_size = _last_value(results.series[measure])
    for level, name in LEVELS.items():
        if name in results.values:
            results.verdicts[f"biomass_vs_{level}"] = verdicts.compare(stock_size, results.values[name])
            recomputed = results.values.get(f"recomputed.{name}")
            if recomputed is not None:
                results.verdicts[f"recomputed.biomass_vs_{level}"] = verdicts.compare(stock_size, recomputed)
            if results.values[name] > 0 and f"biomass_over_{level}" not in results:
                ratio = results.series[measure] / results.values[name]
                results.add_series(f"biomass_over_{level}", "ratio", ratio.index, ratio)
    for reference in ("fmsy", "ftarget"):
        if f"f_over_{reference}" in results:
            pressure = _last_value(results.series[f"f_over_{reference}"])
            results.verdicts[f"f_vs_{reference}"] = verdicts.compare(pressure, 1)
            recomputed = results.values.get(f"recomputed.{reference}")
            if recomputed:
                latest = pressure * results.values[reference]
                results.verdicts[f"recomputed.f_vs_{reference}"] = verdicts.compare(latest, recomputed)


def apply_overrules(run: Run) -> None:
    """Puts the author's verdicts in place of ours, and keeps ours under "computed.<name>"."""
    results = run.results
    for name, overrule in run.stock.definition.status.overrule.items():
        place = f"status.overrule.{name}"
        if name not in results.verdicts:
            if "assessment" not in run.documents:  # it may be on a diagnostic that only the assessment has
                continue
            raise UserError(
                run.stock.problem(place, Message("The results have no such verdict."), suggest(name, results.verdicts))
            )
        computed = results.verdicts[name]
        words = next(words for words in verdicts.VOCABULARIES if computed in words)
        if overrule.verdict not in words:
            message = Message('"{verdict}" is not a verdict of this kind.', verdict=overrule.verdict)
            raise UserError(run.stock.problem(place, message, suggest(overrule.verdict, words)))
        if overrule.verdict != computed:
            results.verdicts[name] = overrule.verdict
            results.verdicts[f"computed.{name}"] = computed


def record_test(run: Run, name: str, p_value: float) -> None:
    """Records a statistical test's p value, and its outcome at the stock's level of significance."""
    if not math.isnan(p_value):
        run.results.add_value(f"{name}.p", "p", p_value)
    run.results.verdicts[name] = verdicts.outcome(p_value, run.stock.definition.status.significance)
