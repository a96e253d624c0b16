"""Comparing a manuscript with the copies of it that were merged before, to find the edits that it takes back.

Such an edit is listed and never undone, since another co-author may simply not have made it. To spare the author a
list of everybody else's edits, only a copy that seems to be an earlier draft of this one is compared.
"""

from collections.abc import Callable, Iterable, Iterator

from reportgen.document.merging.edits import Edit
from reportgen.document.merging.words import sentence_spans
from reportgen.document.office.items import Item
from reportgen.document.office.manuscript import Manuscript
from reportgen.document.office.merged_copies import MergedCopy, TakenEdit
from reportgen.runtime.messages import Message


def as_taken(manuscript: Manuscript, edit: Edit) -> TakenEdit:
    """Return the sentences that an edit takes out and puts in."""
    old = _sentences(manuscript.was[at] for at in edit.sent)
    new = _sentences(manuscript.now[at] for at in edit.returned)
    gone = [sentence for sentence in old if sentence not in new]
    came = [sentence for sentence in new if sentence not in old]
    return TakenEdit(edit.file, edit.sent.start, edit.sent.stop, gone, came)


def as_merged(manuscript: Manuscript, edits: list[Edit]) -> MergedCopy:
    """Return what there is to remember of a manuscript from which these edits are taken."""
    taken = [as_taken(manuscript, edit) for edit in edits]
    return MergedCopy(str(manuscript.path.resolve()), manuscript.content_digest, manuscript.saved_by, taken)


def squeezed(text: str) -> str:
    """Return a text without its spaces, which the typesetting decides."""
    return "".join(text.split())


class Rounds:
    """A manuscript's edits beside the `copies` of it that were merged before.

    `in_stock` gives the squeezed words that a file prints once this manuscript is merged.
    """

    def __init__(
        self, manuscript: Manuscript, edits: list[Edit], copies: list[MergedCopy], in_stock: Callable[[str], str]
    ) -> None:
        self._manuscript = manuscript
        self._edits = edits
        self._copies = copies
        self._in_stock = in_stock

    def was_taken_before(self, edit: Edit) -> bool:
        """Say whether an earlier merge took this very edit, and the stock still has it."""
        taken = as_taken(self._manuscript, edit)
        if not (taken.gone or taken.came) or not any(taken in copy.edits for copy in self._copies):
            return False
        words = self._in_stock(taken.file)
        has_the_new = all(squeezed(sentence) in words for sentence in taken.came)
        return has_the_new and not any(squeezed(sentence) in words for sentence in taken.gone)

    def taken_back(self) -> Iterator[tuple[TakenEdit, str]]:
        """Yield each edit of an earlier draft that the stock has and this copy does not, with its listing."""
        returned = squeezed("".join(item.text for item in self._manuscript.now))
        for copy in self._earlier_drafts():
            for taken in copy.edits:
                if self._is_listed_anyway(taken):
                    continue
                dropped = [sentence for sentence in taken.came if squeezed(sentence) not in returned]
                put_back = [sentence for sentence in taken.gone if squeezed(sentence) in returned]
                if not dropped and not put_back:
                    continue
                words = self._in_stock(taken.file)
                dropped = [sentence for sentence in dropped if squeezed(sentence) in words]
                put_back = [sentence for sentence in put_back if squeezed(sentence) not in words]
                if dropped or put_back:
                    yield taken, _difference(" ".join(dropped), " ".join(put_back), copy)

    def _earlier_drafts(self) -> Iterator[MergedCopy]:
        this = as_merged(self._manuscript, self._edits)
        for copy in self._copies:
            if copy.content_digest == this.content_digest:
                return  # this file has been merged before, so the rest came after it
            if _is_earlier_draft(copy, this):
                yield copy

    def _is_listed_anyway(self, taken: TakenEdit) -> bool:
        """Say whether an edit in the same place is listed, which quotes the paragraph as this copy has it."""
        for edit in self._edits:
            is_same_place = (edit.sent.start, edit.sent.stop) == (taken.start, taken.stop)
            if is_same_place and edit.refusal and not self.was_taken_before(edit):
                return True
        return False


def _is_earlier_draft(earlier: MergedCopy, later: MergedCopy) -> bool:
    """Say whether the later copy was made from the earlier, going by who saved them and by their shared edits."""
    earlier_changes, later_changes = _changes(earlier), _changes(later)
    shared = earlier_changes & later_changes
    if earlier.saved_by and later.saved_by:
        # Two people may well mend the same slip. One who has most of the other's edits was handed the other's file.
        return earlier.saved_by == later.saved_by or len(shared) > max(len(earlier_changes) / 2, 1)
    # Co-authors return their files under one name too, so the name counts only if the copy brings nothing new.
    return bool(shared) or (earlier.path == later.path and not later_changes)


def _changes(copy: MergedCopy) -> set[tuple[int, str]]:
    """Return each sentence that a copy brings, and each that it deletes outright, with its place."""
    return {(edit.start, sentence) for edit in copy.edits for sentence in edit.came or edit.gone}


def _sentences(items: Iterable[Item]) -> list[str]:
    found = []
    for item in items:
        text = item.text[item.label :]
        found += [text[start:end].strip() for start, end in sentence_spans(text)]
    return [sentence for sentence in found if sentence]


def _difference(dropped: str, put_back: str, copy: MergedCopy) -> str:
    if not put_back:
        return Message(
            'This copy lacks "{ours}", which was merged from {name} and stays.', ours=dropped, name=copy.name
        )
    if not dropped:
        return Message(
            'This copy has "{theirs}", which {name} deleted. It was not put back.', theirs=put_back, name=copy.name
        )
    return Message(
        'This copy has "{theirs}" as it was sent. "{ours}" was merged from {name} and stays.',
        theirs=put_back,
        ours=dropped,
        name=copy.name,
    )
