"""The differences between a manuscript as it was sent and as it was returned, each as one edit."""

import re
from dataclasses import dataclass, field

from reportgen.document.merging.pairing import ALIKE, Group, likeness, paired
from reportgen.document.merging.refusal import Refusal
from reportgen.document.merging.sheet import Paragraph
from reportgen.document.merging.writing import Patch
from reportgen.document.office.items import Item

MOVED = 0.6  # the likeness from which words that went from one place are those that came in another
FIGURE_LABEL = re.compile(r"(?:補足図|図|Fig(?:ure|\.))\s*A?\d+(?:[-－.]\d+)?(?:[.．:：]\s*|\s+)")


@dataclass(eq=False)
class Edit:
    """The items at `sent` gave way to those at `returned`. One of the two is empty if they were added or deleted.

    The rest is filled in as the edit is tried. A move is two edits, a deletion and an addition, with the same `tied`.
    """

    sent: range
    returned: range
    file: str = ""
    patch: Patch = field(default_factory=Patch)
    replaces: range = range(0)  # the paragraphs that the file prints today
    expected: list[Paragraph] = field(default_factory=list)  # and those that it must print in their place
    is_divisible: bool = False  # whether its sentences stand each by itself
    pictures: dict[str, bytes] = field(default_factory=dict)  # the files to save for it
    footnotes: dict[str, str] = field(default_factory=dict)  # the Markdown of those that it brings, by label
    footnotes_expected: list[Paragraph] = field(default_factory=list)  # and what they must print
    notes: list[str] = field(default_factory=list)  # what the author should look at, if it is taken
    to_do: list[tuple[str, str]] = field(default_factory=list)  # what it lacks even if it is taken, and the cure
    refusal: Refusal | None = None
    tied: list["Edit"] = field(default_factory=list)  # those that are taken or listed together, itself among them

    def __post_init__(self) -> None:
        self.tied.append(self)

    def tie(self, other: "Edit") -> None:
        """Have this edit and the other, and all that are tied to either, taken or listed together."""
        together = list(dict.fromkeys([*self.tied, *other.tied]))
        for edit in together:
            edit.tied = together


def words_in(item: Item) -> str:
    """Return an item's words without its number, or else whatever tells it from others."""
    return item.text[item.label :].strip() or repr(item.holds)


def groups_between(was: list[Item], now: list[Item]) -> list[Group]:
    """Return the positions in each of every item, changed or not, in order."""
    old, new = [*map(words_in, was)], [*map(words_in, now)]

    def may_pair(ones: range, others: range) -> bool:
        items = [*was[ones.start : ones.stop], *now[others.start : others.stop]]
        if len({item.kind for item in items}) > 1:
            return False
        if len(items) > 2:
            return items[0].kind == "text" and len({was[at].passage for at in ones}) == 1
        return items[0].form == items[1].form or likeness(old[ones[0]], new[others[0]]) >= MOVED

    groups = paired(old, new, ([item.seen for item in was], [item.seen for item in now]), may_pair)
    unlike = [(a, b) for a, b in groups if not a or not b or likeness(old[a[0]], new[b[0]]) < ALIKE]
    came = [new[at] for _, others in unlike for at in others]
    gone = {old[at] for ones, others in groups for at in ones if [old[at]] != new[others.start : others.stop]}
    arrived = {new[at] for ones, others in groups for at in others if [new[at]] != old[ones.start : ones.stop]}
    found: list[Group] = []
    for ones, others in groups:
        if len(ones) == len(others) == 1 and was[ones[0]].kind == "text":
            one, other = old[ones[0]], new[others[0]]
            # A paragraph that has moved is no rewording of the one in whose place it stands, however alike they are.
            gave_way_to_a_copy = one in arrived and other in old
            has_moved = one != other and (other in gone or gave_way_to_a_copy)
            if likeness(one, other) < ALIKE:
                has_moved = _resembles(one, came) or _resembles(other, old)
            if has_moved:
                found += [(ones, others[:0]), (range(ones.stop, ones.stop), others)]
                continue
        found.append((ones, others))
    return found


def _resembles(text: str, others: list[str]) -> bool:
    return any(likeness(text, other) >= MOVED for other in others)


def edits_among(groups: list[Group], was: list[Item], now: list[Item]) -> list[Edit]:
    """Return an edit for each group whose wording differs. A new picture and its caption are one."""
    edits: list[Edit] = []
    for ones, others in groups:
        if [_wording(was[at]) for at in ones] == [_wording(now[at]) for at in others]:
            continue
        last = edits[-1] if edits else None
        if last and not ones and not last.sent and last.returned.stop == others.start and len(last.returned) == 1:
            is_caption = now[others[0]].form == "caption" or FIGURE_LABEL.match(now[others[0]].text)
            if is_caption and now[last.returned[0]].kind == "picture":
                last.returned = range(last.returned.start, others.stop)
                continue
        edits.append(Edit(ones, others))
    return edits


def _wording(item: Item) -> object:
    return item.wording if item.kind == "text" else item.seen
