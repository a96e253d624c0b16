"""Why the ABC moved: going from the old assessment to the new one, a refit for each cause."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from reportgen.compare.changes import NOISE, Explanation, Step
from reportgen.errors import UserError, mistake
from reportgen.results import HISTORY, Results

Provenance = dict[str, Any]
VERSION, REVISED, NEW_YEARS = "version", "revised data", "new years"
_WORDING = ("format", "id", "year", "name", "area", "report")


def explain(old: Results, new: Results, refit: Callable[[int, Provenance], Results]) -> Explanation:
    """`refit` takes the step's number and what to fit. A step that cannot be fitted alone joins the next one."""
    if not all("inputs" in side.provenance for side in (old, new)):
        raise mistake("--explain needs the inputs of both sides.", "Use stock folders, results.json or reportgen PDFs.")
    name = next((name for name in ("abc", "ssb", "biomass") if name in old and name in new), None)
    if name is None:
        raise mistake("The two sides share neither an ABC nor a biomass.", "Compare them without --explain.")

    def read(results: Results) -> float:
        if name not in results:
            raise mistake(f"The step gives no {name}.")
        return results.values[name] if name in results.values else results.latest(name)

    steps: list[Step] = []
    value, pending = read(old), []
    for number, (cause, provenance) in enumerate(_stages(old.provenance, new.provenance)):
        pending.append(cause)
        try:
            reached = read(refit(number, provenance))
        except UserError:
            continue
        if pending != [VERSION] or not math.isclose(reached, value, rel_tol=NOISE):
            steps.append(Step(tuple(pending), reached, reached - value))
        value, pending = reached, []
    if pending or not math.isclose(read(new), value, rel_tol=NOISE):
        steps.append(Step(tuple(pending) or (VERSION,), read(new), read(new) - value))
    return Explanation(name, read(old), steps)


def _stages(old: Provenance, new: Provenance) -> Iterator[tuple[str, Provenance]]:
    def data(side: Provenance) -> dict[str, Any]:
        return {name: table for name, table in side["inputs"].items() if not name.startswith(HISTORY)}

    def numbers(inputs: dict[str, Any]) -> list[Any]:
        return [(table["rows"], table["columns"], table["values"]) for table in inputs.values()]

    state = {**old, "inputs": data(old)}
    yield VERSION, state
    latest = {name: new["inputs"].get(name, table) for name, table in state["inputs"].items()}
    revised = {name: _until(table, old["inputs"][name]["rows"][-1]) for name, table in latest.items()}
    for cause, inputs in ((REVISED, revised), (NEW_YEARS, latest)):
        if numbers(inputs) != numbers(state["inputs"]):
            yield cause, (state := {**state, "inputs": inputs})
    for group in old["settings"] | new["settings"]:
        if group not in _WORDING and state["settings"].get(group) != new["settings"].get(group):
            settings = {**state["settings"], group: new["settings"].get(group)}
            settings = {name: setting for name, setting in settings.items() if setting is not None}
            state = {**state, "settings": settings, "inputs": data(new) if group == "data" else state["inputs"]}
            yield f"[{group}]", state
    if old.get("quick") != new.get("quick"):
        yield "--quick", {**state, "quick": new.get("quick")}


def _until(table: dict[str, Any], last: Any) -> dict[str, Any]:
    kept = [n for n, row in enumerate(table["rows"]) if isinstance(row, str) or isinstance(last, str) or row <= last]
    return {**table, "rows": [table["rows"][n] for n in kept], "values": [table["values"][n] for n in kept]}
