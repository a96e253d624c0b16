"""What differs in what two assessments were made from: input cells, settings and the program."""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from reportgen.errors import UserError
from reportgen.results import FILE_NAME, HISTORY
from reportgen.stock.definition import validate_definition
from reportgen.stock.schema.changes import flat_settings

Rows = dict[Any, dict[Any, float | None]]  # an input's values by row, and then by column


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
    program: ChangedSetting | None = None  # the identity of the code, which tells two builds of one version apart


def find_causes(old: dict[str, Any], new: dict[str, Any]) -> Causes:
    """Take the provenance of each side, and return the input cells, rows, settings and program that differ."""
    if "inputs" not in old or "inputs" not in new:
        return Causes()
    cells = []
    rows = []
    for name, table in (old["inputs"] | new["inputs"]).items():
        if name.startswith(HISTORY):
            continue
        before = _rows(old["inputs"].get(name))
        after = _rows(new["inputs"].get(name))
        added = [row for row in after if row not in before]
        removed = [row for row in before if row not in after]
        if added or removed:
            rows.append(ChangedRows(name, table["file"], added, removed))
        cells += _changed_cells(name, table["file"], before, after)
    version = None
    if old.get("version") != new.get("version"):
        version = ChangedSetting("version", old.get("version"), new.get("version"))
    return Causes(cells, rows, changed_settings(old, new), version, changed_program(old, new))


def changed_program(old: dict[str, Any], new: dict[str, Any]) -> ChangedSetting | None:
    """Return the identities of the two sides' code if they differ. Results that record none are of an earlier build."""
    if "inputs" not in old or "inputs" not in new or old.get("program") == new.get("program"):
        return None
    return ChangedSetting("program", old.get("program"), new.get("program"))


def _changed_cells(name: str, file: str, before: Rows, after: Rows) -> list[ChangedCell]:
    """List the cells of one input that differ, in the rows that both sides have."""
    cells = []
    for row in before:
        if row not in after:
            continue
        for column in before[row] | after[row]:
            old = before[row].get(column)
            new = after[row].get(column)
            if differ(old, new):
                cells.append(ChangedCell(name, file, row, column, old, new))
    return cells


def changed_settings(old: dict[str, Any], new: dict[str, Any]) -> list[ChangedSetting]:
    """List the settings that differ. Whether a run was quick counts as one."""
    before = dict(flat_settings(current_settings(old)), quick=old.get("quick"))
    after = dict(flat_settings(current_settings(new)), quick=new.get("quick"))
    changed = [name for name in before | after if before.get(name) != after.get(name)]
    return [ChangedSetting(name, before.get(name), after.get(name)) for name in changed]


def current_settings(provenance: dict[str, Any]) -> dict[str, Any]:
    """Return the recorded settings with the defaults of keys that came in later releases, which are no change."""
    settings: dict[str, Any] = provenance.get("settings", {})
    with suppress(UserError):
        return validate_definition(settings, Path(FILE_NAME)).model_dump(mode="json")
    return settings


def differ(old: float | None, new: float | None) -> bool:
    """Say whether a cell changed. The same number typed in another unit may differ in its last bit."""
    if old is None or new is None:
        return old != new
    return abs(new - old) > 1e-12 * abs(old)


def _rows(table: dict[str, Any] | None) -> Rows:
    if table is None:
        return {}
    rows = zip(table["rows"], table["values"], strict=True)
    return {row: dict(zip(table["columns"], values, strict=True)) for row, values in rows}
