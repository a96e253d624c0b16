"""What differs in what two assessments were made from: input cells, settings and the version."""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from reportgen.errors import UserError
from reportgen.results import FILE_NAME, HISTORY
from reportgen.stock.definition import validate_definition
from reportgen.stock.schema.changes import flat_settings


@dataclass(frozen=True)
class ChangedCell:
    input: str
    file: str
    row: int | str
    column: int | str
    old: float | None
    new: float | None


@dataclass(frozen=True)
class ChangedRows:
    input: str
    file: str
    added: list[int | str]
    removed: list[int | str]


@dataclass(frozen=True)
class ChangedSetting:
    name: str
    old: Any
    new: Any


@dataclass(frozen=True)
class Causes:
    cells: list[ChangedCell] = field(default_factory=list)
    rows: list[ChangedRows] = field(default_factory=list)
    settings: list[ChangedSetting] = field(default_factory=list)
    version: ChangedSetting | None = None


def find_causes(old: dict[str, Any], new: dict[str, Any]) -> Causes:
    """From the provenance of each side."""
    if "inputs" not in old or "inputs" not in new:
        return Causes()
    cells, rows = [], []
    for name in old["inputs"] | new["inputs"]:
        if name.startswith(HISTORY):
            continue
        before, after = (_rows(side["inputs"].get(name)) for side in (old, new))
        file = (old["inputs"] | new["inputs"])[name]["file"]
        if before.keys() != after.keys():
            added, removed = [row for row in after if row not in before], [row for row in before if row not in after]
            rows.append(ChangedRows(name, file, added, removed))
        for row in (row for row in before if row in after):
            pairs = {column: (before[row].get(column), after[row].get(column)) for column in before[row] | after[row]}
            cells += [ChangedCell(name, file, row, key, *pair) for key, pair in pairs.items() if _differ(*pair)]
    was, now = ({**dict(flat_settings(current_settings(side))), "quick": side.get("quick")} for side in (old, new))
    settings = [ChangedSetting(n, was.get(n), now.get(n)) for n in was | now if was.get(n) != now.get(n)]
    version = ChangedSetting("version", old.get("version"), new.get("version"))
    return Causes(cells, rows, settings, version if version.old != version.new else None)


def current_settings(provenance: dict[str, Any]) -> dict[str, Any]:
    """With the defaults of the keys that came after the release that recorded them, which are no change."""
    settings: dict[str, Any] = provenance.get("settings", {})
    with suppress(UserError):
        return validate_definition(settings, Path(FILE_NAME)).model_dump(mode="json")
    return settings


def _differ(old: float | None, new: float | None) -> bool:
    """The same number typed in another unit may differ in its last bit."""
    return old != new if old is None or new is None else abs(new - old) > 1e-12 * abs(old)


def _rows(table: dict[str, Any] | None) -> dict[Any, dict[Any, float | None]]:
    if table is None:
        return {}
    rows = zip(table["rows"], table["values"], strict=True)
    return {row: dict(zip(table["columns"], values, strict=True)) for row, values in rows}
