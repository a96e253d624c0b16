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
    """What was not understood can be held only against another report, and a picture only by its digest."""
    ledgers = [side.provenance.get(LEDGER, {}) for side in (old, new)]
    if all(ledgers):
        return all(digest for ledger in ledgers for _, digest in ledger["pictures"])
    return not any(own.get("pictures") or any(c.is_unknown for c in _cells(own).values()) for own in ledgers)


def unread_changes(old: Results, new: Results, threshold: float) -> list[UnreadChange]:
    """Those not understood first. A cell with no counterpart differs only if the other side lacks its number."""
    if LEDGER not in old.provenance or LEDGER not in new.provenance:
        return []
    ledgers = [side.provenance[LEDGER] for side in (old, new)]
    before, after = map(_cells, ledgers)
    counts = [Counter(ledger["numbers"]) for ledger in ledgers]
    lost, gained = counts[0] - counts[1], counts[1] - counts[0]
    found = []
    for key in before | after:
        was, now = before.get(key), after.get(key)
        if was and now and _differ(was.number, now.number, threshold):
            found.append((now, now.change(was.text, now.text)))
        elif was and not now and lost[was.number]:
            found.append((was, was.change(was.text, "")))
        elif now and not was and gained[now.number]:
            found.append((now, now.change("", now.text)))
    return [*_pictures(*ledgers), *(change for _, change in sorted(found, key=lambda pair: not pair[0].is_unknown))]


def _cells(ledger: dict[str, Any]) -> dict[Key, _Cell]:
    cells, seen = {}, Counter[tuple[str, str, str]]()
    for block in ledger.get("unread", []):
        for cell in (_Cell(block["name"], *each) for each in block["cells"]):
            seen[place := (block["title"], normalise(cell.row), normalise(cell.column))] += 1
            cells[*place, seen[place]] = cell
    return cells


def _differ(old: str, new: str, threshold: float) -> bool:
    try:
        return abs(float(new) - float(old)) > threshold / 100 * abs(float(old))
    except ValueError:
        return old != new


def _pictures(old: dict[str, Any], new: dict[str, Any]) -> Iterator[UnreadChange]:
    before, after = ({digest or caption: caption for caption, digest in side["pictures"]} for side in (old, new))
    lost, gained = ({caption for d, caption in a.items() if d not in b} for a, b in ((before, after), (after, before)))
    for caption in sorted(lost | gained):
        yield UnreadChange(caption, "", "", PICTURE * (caption in lost), PICTURE * (caption in gained))
