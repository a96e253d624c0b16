"""The way from the old assessment's inputs and settings to the new one's, one cause at a time.

The order is the program, each revised input, the new year's catch, each index's new value, and each group of settings.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.compare.causes import changed_settings, current_settings, differ
from reportgen.results import HISTORY

Provenance = dict[str, Any]
Table = dict[str, Any]  # an input, as the provenance records it
VERSION = "version"
REVISED = "revised data"
NEW_YEARS = "new years"
QUICK = "--quick"
WORDING = ("format", "id", "year", "name", "area", "report")  # settings that move no number
CATCHES = ("catch_at_age", "catch")  # the first of these that a stock has says in which year its catch ends
BESIDE_AN_INDEX = ("nominal_index", "index_maturity")


@dataclass(frozen=True)
class Cause:
    """One thing that a step changes. `kind` is one of the constants above, or a group of settings such as [model].

    `input` names the table. The new year's catch has none, because it comes with every table that a year needs.
    """

    kind: str
    input: str | None = None
    added: tuple[int, ...] = ()  # years
    removed: tuple[int, ...] = ()
    settings: tuple[str, ...] = ()


Stage = tuple[Cause, Provenance]


def stages(old: Provenance, new: Provenance) -> list[Stage]:
    """List each cause with what to fit once it, and all the causes before it, have been applied to the old side."""
    start = {**old, "settings": current_settings(old), "inputs": _data(old)}
    goal = {**new, "settings": current_settings(new), "inputs": _data(new)}
    found = [(Cause(VERSION), start)]
    for next_stages in (_revisions, _new_catch, _new_values, _settings):
        _, state = found[-1]
        found += next_stages(state, goal)
    return found


def _data(side: Provenance) -> dict[str, Table]:
    return {name: table for name, table in side["inputs"].items() if not name.startswith(HISTORY)}


def _shared(state: Provenance, goal: Provenance) -> list[str]:
    """Name the inputs that both sides have. Those that only an alternative run reads cannot move the base case."""
    return [name for name in state["inputs"] if name in goal["inputs"] and not name.startswith("alternative.")]


def _with_inputs(state: Provenance, tables: dict[str, Table]) -> Provenance:
    return {**state, "inputs": state["inputs"] | tables}


def _revisions(state: Provenance, goal: Provenance) -> Iterator[Stage]:
    """Yield a stage for each input whose numbers were revised in the years of the old side."""
    for name in _shared(state, goal):
        table = state["inputs"][name]
        revised = _over_the_years_of(table, goal["inputs"][name])
        if _tables_differ(table, revised):
            state = _with_inputs(state, {name: revised})
            yield Cause(REVISED, name), state


def _new_catch(state: Provenance, goal: Provenance) -> Iterator[Stage]:
    """Yield the stage in which the catch goes on to its new last year, with every table that is not an index."""
    shared = _shared(state, goal)
    catch = next((name for name in CATCHES if name in shared), None)
    if catch is None:
        return
    added, removed = _years_moved(state["inputs"][catch], goal["inputs"][catch])
    if not added and not removed:
        return
    tables = {name: goal["inputs"][name] for name in shared if _index_of(name) is None}
    settings = {**state["settings"], "year": goal["settings"]["year"]}
    yield Cause(NEW_YEARS, None, added, removed), {**_with_inputs(state, tables), "settings": settings}


def _new_values(state: Provenance, goal: Provenance) -> Iterator[Stage]:
    """Yield a stage for each index that has new years, and for any other input that has them without a new catch."""
    groups: dict[str, list[str]] = {}
    for name in _shared(state, goal):
        if _tables_differ(state["inputs"][name], goal["inputs"][name]):
            groups.setdefault(_index_of(name) or name, []).append(name)
    for index, names in groups.items():
        named = index if index in names else names[0]
        added, removed = _years_moved(state["inputs"][named], goal["inputs"][named])
        state = _with_inputs(state, {name: goal["inputs"][name] for name in names})
        # An index may run into the new fiscal year although the catch does not.
        year = max(state["settings"]["year"], goal["settings"]["year"])
        state = {**state, "settings": {**state["settings"], "year": year}}
        yield Cause(NEW_YEARS, named, added, removed), state


def _settings(state: Provenance, goal: Provenance) -> Iterator[Stage]:
    """Yield a stage for each group of settings that differs, with the tables that the group names."""
    changed = [setting.name for setting in changed_settings(state, goal)]
    for group in state["settings"] | goal["settings"]:
        if group in WORDING or state["settings"].get(group) == goal["settings"].get(group):
            continue
        settings = {**state["settings"], group: goal["settings"].get(group)}
        settings = {name: setting for name, setting in settings.items() if setting is not None}
        own = {name: table for name, table in goal["inputs"].items() if _section_of(name) == group}
        others = {name: table for name, table in state["inputs"].items() if _section_of(name) != group}
        state = {**state, "settings": settings, "inputs": others | own}
        keys = tuple(name for name in changed if name.partition(".")[0] == group)
        yield Cause(f"[{group}]", settings=keys), state
    if state.get("quick") != goal.get("quick"):
        yield Cause(QUICK), {**state, "quick": goal.get("quick")}


def _index_of(name: str) -> str | None:
    """Return the index of abundance that an input is or belongs to, or None if it is no index."""
    first, _, index_id = name.partition(".")
    if first in ("index", "survey"):
        return name
    if first in BESIDE_AN_INDEX:
        return f"index.{index_id}"
    return None


def _section_of(name: str) -> str:
    """Return the section of stock.toml that names this input."""
    first = name.partition(".")[0]
    if first in ("given", "alternative"):
        return "model"
    if first == "future":
        return "projection"
    return "data"


def _tables_differ(old: Table, new: Table) -> bool:
    if old["rows"] != new["rows"] or old["columns"] != new["columns"]:
        return True
    for old_row, new_row in zip(old["values"], new["values"], strict=True):
        if any(map(differ, old_row, new_row)):
            return True
    return False


def _ends_with_zeros(table: Table) -> bool:
    """Say whether a table by age ends with the row of zeros that stands for the year after the catch."""
    return len(table["columns"]) > 1 and not any(table["values"][-1])


def _years_moved(old: Table, new: Table) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """Return the years that only the new table has, and those that only the old one has."""

    def years(table: Table) -> set[int]:
        rows = table["rows"][:-1] if _ends_with_zeros(table) else table["rows"]
        return {row for row in rows if isinstance(row, int)}

    return tuple(sorted(years(new) - years(old))), tuple(sorted(years(old) - years(new)))


def _over_the_years_of(old: Table, new: Table) -> Table:
    """Return the new table, ending in the year in which the old one ends. Its later years are left to later steps."""
    if not all(isinstance(row, int) for row in (*old["rows"], *new["rows"])):
        return new
    last = old["rows"][-1]
    rows = {year: values for year, values in zip(new["rows"], new["values"], strict=True) if year <= last}
    if old["columns"] == new["columns"]:
        _, removed = _years_moved(old, new)
        for year, values in zip(old["rows"], old["values"], strict=True):
            if year in removed and year >= new["rows"][-1]:
                rows[year] = values
        if _ends_with_zeros(old):
            rows[last] = old["values"][-1]
    if not rows:
        return new
    provisional = [year for year in new["provisional"] if year in rows]
    return {**new, "rows": list(rows), "values": list(rows.values()), "provisional": provisional}
