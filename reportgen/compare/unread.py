"""What differs between two reports in the cells that neither gave to the results."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from reportgen.results import LEDGER, Results
from reportgen.stock.cells import normalise

Key = tuple[str, str, str, int]  # the title, the row, the column, and which of several that share them
PICTURE = "(picture)"


@dataclass(frozen=True)
class UnreadChange:
    """`old` and `new` are as printed, and empty where that side has no such cell."""

    table: str
    row: str
    column: str
    old: str
    new: str


@dataclass(frozen=True)
class _Cell:
    table: str
    row: str
    column: str
    text: str
    number: str
    is_unknown: bool

    def change(self, old: str, new: str) -> UnreadChange:
        return UnreadChange(self.table, self.row, self.column, old, new)


def are_all_compared(old: Results, new: Results) -> bool:
    """Say whether every printed number and picture was compared.

    What was not understood can be held only against another report, and a picture only by its digest.
    """
    ledgers = [side.provenance.get(LEDGER, {}) for side in (old, new)]
    if all(ledgers):
        return all(digest for ledger in ledgers for _, digest in ledger["pictures"])
    for ledger in ledgers:
        if ledger.get("pictures") or any(cell.is_unknown for cell in _cells(ledger).values()):
            return False
    return True


def unread_changes(old: Results, new: Results, threshold: float) -> list[UnreadChange]:
    """List the pictures and unread cells that differ. Among the cells, those that were not understood come first.

    A cell with no counterpart differs only if the other side lacks its number.
    """
    if LEDGER not in old.provenance or LEDGER not in new.provenance:
        return []
    old_ledger = old.provenance[LEDGER]
    new_ledger = new.provenance[LEDGER]
    before = _cells(old_ledger)
    after = _cells(new_ledger)
    old_numbers = Counter(old_ledger["numbers"])
    new_numbers = Counter(new_ledger["numbers"])
    lost = old_numbers - new_numbers
    gained = new_numbers - old_numbers
    found = []
    for key in before | after:
        was = before.get(key)
        now = after.get(key)
        if was and now and _differ(was.number, now.number, threshold):
            found.append((now, now.change(was.text, now.text)))
        elif was and not now and lost[was.number]:
            found.append((was, was.change(was.text, "")))
        elif now and not was and gained[now.number]:
            found.append((now, now.change("", now.text)))
    unknown = [change for cell, change in found if cell.is_unknown]
    understood = [change for cell, change in found if not cell.is_unknown]
    return [*_pictures(old_ledger, new_ledger), *unknown, *understood]


def _cells(ledger: dict[str, Any]) -> dict[Key, _Cell]:
    """Return a report's unread cells by their place, so that those of two reports can be paired."""
    cells = {}
    seen = Counter[tuple[str, str, str]]()
    for block in ledger.get("unread", []):
        for stored in block["cells"]:
            cell = _Cell(block["name"], *stored)
            place = (block["title"], normalise(cell.row), normalise(cell.column))
            seen[place] += 1
            cells[*place, seen[place]] = cell
    return cells


def _differ(old: str, new: str, threshold: float) -> bool:
    try:
        return abs(float(new) - float(old)) > threshold / 100 * abs(float(old))
    except ValueError:
        return old != new


def _pictures(old: dict[str, Any], new: dict[str, Any]) -> Iterator[UnreadChange]:
    """Yield a change for each caption whose picture only one side has. Without a digest, the caption identifies it."""
    before = {digest or caption: caption for caption, digest in old["pictures"]}
    after = {digest or caption: caption for caption, digest in new["pictures"]}
    lost = {caption for identity, caption in before.items() if identity not in after}
    gained = {caption for identity, caption in after.items() if identity not in before}
    for caption in sorted(lost | gained):
        old_text = PICTURE if caption in lost else ""
        new_text = PICTURE if caption in gained else ""
        yield UnreadChange(caption, "", "", old_text, new_text)
