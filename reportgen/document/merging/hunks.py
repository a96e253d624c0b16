"""The changes within one paragraph, as `rewording.py` finds them and `placing.py` puts them into a file."""

from collections import Counter
from dataclasses import dataclass, field

from reportgen.document.merging.marks import Look, Mark, text_of, with_look
from reportgen.document.merging.refusal import Refusal
from reportgen.document.office.items import FORMULA
from reportgen.runtime.messages import Message


@dataclass
class Hunk:
    """One changed stretch of a paragraph: the marks at the positions `old` give way to `new`.

    `sentence` has the positions of the sentence that it lies in. It is None if whole sentences come or go.
    """

    old: range
    new: list[Mark]
    sentence: range | None = None


@dataclass
class Rewording:
    """The changes to `old`, in order. `looks` are those of the marks that stay, where they were changed."""

    old: list[Mark]
    hunks: list[Hunk] = field(default_factory=list)
    looks: dict[int, Look] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # what the author should look at, if it is taken

    def look_at(self, at: int) -> Look:
        """Return the look that a mark which stays is to have."""
        return self.looks.get(at, printed_look(self.old[at]))

    def rewords_a_condition(self) -> bool:
        """Say whether anything is changed within a sentence that has words of a condition or a loop."""
        sentences = [hunk.sentence for hunk in self.hunks if hunk.sentence]
        return any(self._is_conditional(at) for sentence in sentences for at in sentence)

    def changes_a_branch_and_its_context(self) -> bool:
        """Say whether a sentence has words changed both in a branch that stays and outside it.

        It may then be another sentence on the same pattern, in which the words of the other branches make no sense.
        """
        deleted = {at for hunk in self.hunks if not hunk.new for at in hunk.old}
        changed = {at for hunk in self.hunks for at in hunk.old}
        for sentence in {hunk.sentence for hunk in self.hunks if hunk.sentence}:
            words = [at for at in sentence if not self.old[at].is_space]
            changed_branches = {self.old[at].branch for at in words if at in changed}
            staying_branches = {self.old[at].branch for at in words if at not in deleted}
            if len(changed_branches & staying_branches) > 1:
                return True
        return False

    def share_of_conditions_kept(self) -> float:
        """Return the share of its characters that stays, in the branch of a condition that keeps fewest.

        Sentences that are deleted whole do not count, since nothing of them is left to be mistaken.
        """
        deleted = {at for hunk in self.hunks if hunk.sentence is None for at in hunk.old}
        changed = {at for hunk in self.hunks for at in hunk.old}
        conditional = [at for at in range(len(self.old)) if self._is_conditional(at) and at not in deleted]
        before = Counter(self.old[at].branch for at in conditional)
        after = Counter(self.old[at].branch for at in conditional if at not in changed)
        return min((after[branch] / count for branch, count in before.items()), default=1.0)

    def _is_conditional(self, at: int) -> bool:
        return bool(self.old[at].branch) and not self.old[at].is_space

    def expected(self) -> list[Mark]:
        """Return what the file must print once it has these changes."""
        marks, done = [], 0
        for hunk in [*self.hunks, Hunk(range(len(self.old), len(self.old)), [])]:
            marks += [with_look(self.old[at], self.look_at(at)) for at in range(done, hunk.old.start)]
            marks += hunk.new
            done = hunk.old.stop
        return marks


def marks_at(marks: list[Mark], positions: range) -> list[Mark]:
    """Return the marks at these positions."""
    return marks[positions.start : positions.stop]


def printed_look(mark: Mark) -> Look:
    """Return the look that the file gives a mark. In Word it may have more, from the style of its paragraph."""
    return (mark.printed or mark).look


def new_look(old: Mark, new: list[Mark]) -> Look:
    """Return the look for the file to give a mark, from how its characters looked when sent and when returned."""
    look = printed_look(old)
    pairs = [(one.look, other.look) for one, other in zip(old.parts or [old], new, strict=True) if one.text != FORMULA]
    if all(one == other for one, other in pairs):
        return look
    # A style is a sum of flags, such as BOLD + ITALIC. `a & ~b` gives the flags of a that b lacks.
    added = removed = 0
    for one, other in pairs:
        added |= other.style & ~one.style
        removed |= one.style & ~other.style
    link = pairs[0][1].link
    is_changed_alike = all(other == Look((one.style | added) & ~removed, link) for one, other in pairs)
    loses_what_the_file_never_gave = removed & ~look.style
    if not is_changed_alike or loses_what_the_file_never_gave:
        raise Refusal(Message('The computed "{text}" can only be given emphasis or a link as a whole.', text=old.text))
    return Look((look.style | added) & ~removed, look.link if link == pairs[0][0].link else link)


def sentence_before_and_after(rewording: Rewording, sentence: range) -> tuple[str, str]:
    """Return the words of one sentence as they were sent, and as they are with their changes."""
    texts, done = [], sentence.start
    for hunk in rewording.hunks:
        if hunk.sentence == sentence:
            texts += [text_of(rewording.old[done : hunk.old.start]), text_of(hunk.new)]
            done = hunk.old.stop
    return text_of(marks_at(rewording.old, sentence)), "".join(texts) + text_of(rewording.old[done : sentence.stop])
