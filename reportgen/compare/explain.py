"""Why the ABC moved: going from the old assessment to the new one, a refit for each cause."""

import math
from collections.abc import Callable
from dataclasses import replace

from reportgen.compare.changes import NOISE, Comparison, Explanation, Step
from reportgen.compare.stages import VERSION, Cause, Provenance, stages
from reportgen.errors import UserError, mistake
from reportgen.results import Results
from reportgen.runtime.messages import Message
from reportgen.runtime.program import program_id

Refit = Callable[[int, Provenance], Results]


def explain(comparison: Comparison, refit: Refit) -> Explanation:
    """Split the change in the ABC, or else in the biomass, into a step for each cause.

    `refit` takes the step's number and what to fit. A step that cannot be fitted alone joins the next one.
    The last step ends at the new side's own value, so the steps add up to the change.
    """
    old = comparison.old
    new = comparison.new
    name = _explained(old, new)
    way = stages(old.provenance, new.provenance)
    steps: list[Step] = []
    value = _value(old, name)
    pending: list[Cause] = []  # the causes that have been applied, and have no step yet
    for number, (cause, provenance) in enumerate(way):
        pending.append(cause)
        # The last stage is the new side itself, which needs no refit if this program made it.
        is_last = number == len(way) - 1
        is_the_new_side = is_last and new.provenance.get("program") == program_id()
        try:
            fitted = new if is_the_new_side else refit(number, provenance)
        except UserError:
            continue
        reached = _value(fitted, name)
        if not math.isfinite(reached):
            continue
        # The old side is always fitted again. That is a step only if it moves, or the program is a listed cause.
        is_only_a_check = number == 0 and not comparison.causes.program
        if not is_only_a_check or not math.isclose(reached, value, rel_tol=NOISE):
            steps.append(_step(pending, value, fitted, name))
            value = reached
        pending = []
    end = _value(new, name)
    if pending or not math.isclose(end, value, rel_tol=NOISE):
        # What is left after every cause comes from the program that made the new side, which is not this one.
        steps.append(_step(pending or [Cause(VERSION)], value, new, name))
    elif steps:
        # The last step takes what the computer's arithmetic leaves, so that the steps add up exactly.
        last = steps[-1]
        steps[-1] = replace(last, value=end, change=last.change + end - value)
    return Explanation(name, _value(old, name), steps)


def _explained(old: Results, new: Results) -> str:
    """Name the result whose change is split."""
    if any(side.is_printed and "abc" not in side.values for side in (old, new)):
        raise mistake(
            Message("No ABC was read from the report or table, so --explain needs the inputs of both sides."),
            Message("Compare them without --explain."),
        )
    if not all("inputs" in side.provenance for side in (old, new)):
        raise mistake(
            Message("--explain needs the inputs of both sides."),
            Message("Use stock folders, results.json or reportgen PDFs."),
        )
    for name in ("abc", "ssb", "biomass"):
        if name in old and name in new:
            return name
    raise mistake(
        Message("The two sides share neither an ABC nor a biomass."), Message("Compare them without --explain.")
    )


def _value(results: Results, name: str) -> float:
    """Return a value, or the latest of a series. It is NaN where a step does not give it."""
    if name not in results:
        return math.nan
    return results.values[name] if name in results.values else results.latest(name)


def _step(causes: list[Cause], before: float, fitted: Results, name: str) -> Step:
    """Return the step from the value `before` to that of the fit which these causes gave."""
    value = _value(fitted, name)
    year = fitted.years.get("abc") if name == "abc" else int(fitted.series[name].dropna().index[-1])
    kinds = tuple(dict.fromkeys(cause.kind for cause in causes))
    return Step(kinds, value, value - before, kobe_path(fitted), tuple(causes), year)


def kobe_path(results: Results) -> dict[int, tuple[float, float]]:
    """Return the stock and F, each as a ratio to its level at MSY, by year."""
    if "biomass_over_msy" not in results or "f_over_fmsy" not in results:
        return {}
    stock, pressure = results.series["biomass_over_msy"].align(results.series["f_over_fmsy"], "inner")
    return {int(year): (float(x), float(y)) for year, x, y in zip(stock.index, stock, pressure, strict=True)}
