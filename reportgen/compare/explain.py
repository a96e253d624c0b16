"""Why the ABC moved: going from the old assessment to the new one, a refit for each cause."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from reportgen.compare.causes import current_settings
from reportgen.compare.changes import NOISE, Explanation, Step
from reportgen.errors import UserError, mistake
from reportgen.results import HISTORY, Results
from reportgen.runtime.messages import Message

Provenance = dict[str, Any]
VERSION = "version"
REVISED = "revised data"
NEW_YEARS = "new years"
_WORDING = ("format", "id", "year", "name", "area", "report")  # settings that move no number


def explain(old: Results, new: Results, refit: Callable[[int, Provenance], Results]) -> Explanation:
    """Split the change in the ABC, or else in the biomass, into a step for each cause.

    `refit` takes the step's number and what to fit. A step that cannot be fitted alone joins the next one.
    """
    if not all("inputs" in side.provenance for side in (old, new)):
        raise mistake(
            Message("--explain needs the inputs of both sides."),
            Message("Use stock folders, results.json or reportgen PDFs."),
        )
    name = next((name for name in ("abc", "ssb", "biomass") if name in old and name in new), None)
    if name is None:
        raise mistake(
            Message("The two sides share neither an ABC nor a biomass."), Message("Compare them without --explain.")
        )

    def read(results: Results) -> float:
        if name not in results:
            raise mistake(Message("The step gives no {name}.", name=name))
        return results.values[name] if name in results.values else results.latest(name)

    steps: list[Step] = []
    value = read(old)
    pending = []  # the causes that have been applied, and have no step yet
    for number, (cause, provenance) in enumerate(_stages(old.provenance, new.provenance)):
        pending.append(cause)
        try:
            fitted = refit(number, provenance)
            reached = read(fitted)
        except UserError:
            continue
        version_moved_nothing = pending == [VERSION] and math.isclose(reached, value, rel_tol=NOISE)
        if not version_moved_nothing:
            steps.append(Step(tuple(pending), reached, reached - value, kobe_path(fitted)))
        value = reached
        pending = []
    if pending or not math.isclose(read(new), value, rel_tol=NOISE):
        steps.append(Step(tuple(pending) or (VERSION,), read(new), read(new) - value, kobe_path(new)))
    return Explanation(name, read(old), steps)


def kobe_path(results: Results) -> dict[int, tuple[float, float]]:
    """Return the stock and F, each as a ratio to its level at MSY, by year."""
    if "biomass_over_msy" not in results or "f_over_fmsy" not in results:
        return {}
    stock, pressure = results.series["biomass_over_msy"].align(results.series["f_over_fmsy"], "inner")
    return {int(year): (float(x), float(y)) for year, x, y in zip(stock.index, stock, pressure, strict=True)}


def _stages(old: Provenance, new: Provenance) -> Iterator[tuple[str, Provenance]]:
    """Yield each cause with what to fit, changing the old side into the new one by one cause at a time."""

    def data(side: Provenance) -> dict[str, Any]:
        return {name: table for name, table in side["inputs"].items() if not name.startswith(HISTORY)}

    def numbers(inputs: dict[str, Any]) -> list[Any]:
        return [(table["rows"], table["columns"], table["values"]) for table in inputs.values()]

    new = {**new, "settings": current_settings(new)}
    state = {**old, "settings": current_settings(old), "inputs": data(old)}
    yield VERSION, state
    latest = {name: new["inputs"].get(name, table) for name, table in state["inputs"].items()}
    revised = {name: _until(table, old["inputs"][name]) for name, table in latest.items()}
    for cause, inputs in ((REVISED, revised), (NEW_YEARS, latest)):
        if numbers(inputs) != numbers(state["inputs"]):
            state = {**state, "inputs": inputs}
            yield cause, state
    for group in old["settings"] | new["settings"]:
        if group not in _WORDING and state["settings"].get(group) != new["settings"].get(group):
            settings = {**state["settings"], group: new["settings"].get(group)}
            settings = {name: setting for name, setting in settings.items() if setting is not None}
            own = {name: table for name, table in data(new).items() if _section_of(name) == group}
            others = {name: table for name, table in state["inputs"].items() if _section_of(name) != group}
            state = {**state, "settings": settings, "inputs": others | own}
            yield f"[{group}]", state
    if old.get("quick") != new.get("quick"):
        yield "--quick", {**state, "quick": new.get("quick")}


def _section_of(name: str) -> str:
    """Return the section of stock.toml that names this input."""
    first = name.partition(".")[0]
    if first in ("given", "alternative"):
        return "model"
    if first == "future":
        return "projection"
    return "data"


def _until(table: dict[str, Any], old: dict[str, Any]) -> dict[str, Any]:
    """Cut a table back to the years of the old one. A last row of zeros, the year after the catch, stays so."""
    last = old["rows"][-1]
    kept = [n for n, row in enumerate(table["rows"]) if isinstance(row, str) or isinstance(last, str) or row <= last]
    values = [table["values"][n] for n in kept]
    has_same_columns = len(old["columns"]) > 1 and old["columns"] == table["columns"]
    if has_same_columns and not any(old["values"][-1]):
        values[-1:] = old["values"][-1:]
    return {**table, "rows": [table["rows"][n] for n in kept], "values": values}
