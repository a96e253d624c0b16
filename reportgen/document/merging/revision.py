"""One manuscript's edits, each either proved against the manuscript and fitted to today's text, or refused."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial

from reportgen.document.composing.press import Press
from reportgen.document.merging import listing, proving
from reportgen.document.merging.combining import Clash, added_apart, rebased
from reportgen.document.merging.drafting import Drafter
from reportgen.document.merging.edits import Edit, edits_among
from reportgen.document.merging.footnotes import recognised
from reportgen.document.merging.marks import text_of
from reportgen.document.merging.printing import paragraphs_of
from reportgen.document.merging.refusal import Refusal, not_in_the_file, verdict_changed
from reportgen.document.merging.repeats import repeats_nothing
from reportgen.document.merging.rounds import Rounds, squeezed
from reportgen.document.merging.sent import form_of_passage
from reportgen.document.merging.sheet import Paragraph, Sheet
from reportgen.document.model import Passage
from reportgen.document.office.manuscript import Manuscript, masked
from reportgen.document.office.merged_copies import MergedCopy
from reportgen.errors import Problem, UserError
from reportgen.runtime.messages import Message

_VERDICT_IN_A_TAG = re.compile(r"\bverdicts[.\[]")


@dataclass
class Today:
    """The stock's text as it is now. `press_for` gives what runs one of its files with today's results."""

    passages: dict[str, Passage]
    top_levels: dict[str, int]
    press_for: Callable[[Passage], Press]


@dataclass(eq=False)
class Revision:
    """`today` and `press_for` are called only if there are words to take, since they need results.

    `press_for` gives what runs a file with the manuscript's own results.
    """

    manuscript: Manuscript
    today: Callable[[], Today]
    press_for: Callable[[Passage], Press]
    earlier: list[MergedCopy] = field(default_factory=list)  # the copies of this manuscript that were merged before
    _sheets: dict[str, Sheet] = field(default_factory=dict)
    _verified: list[Edit] = field(default_factory=list)  # the edits that were last checked together
    _printings: dict[tuple[Press, str, str], list[Paragraph]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        now, self._groups = recognised(self.manuscript.was, self.manuscript.now)
        self.manuscript = replace(self.manuscript, now=now)
        self.edits = edits_among(self._groups, self.manuscript.was, self.manuscript.now)

    @property
    def standing(self) -> list[Edit]:
        """The edits that have not been refused so far."""
        return [edit for edit in self.edits if not edit.refusal]

    def prove(self, is_free: Callable[[str, bytes], bool]) -> None:
        """Refuse each edit that does not come out exactly, or that today's text leaves no room for."""
        if not self.edits:
            return
        Drafter(self.manuscript, self.edits, self._sheet, is_free).draft_all()
        for edit in self.edits:
            if edit.refusal and edit.refusal.branches and self._follows_a_verdict(edit.file, edit.refusal.branches):
                edit.refusal = verdict_changed()
        for edit in self.standing:
            self._require_a_difference(edit)
            now = self.today().passages.get(edit.file)
            if now is None or now.state == "stale":
                edit.refusal = Refusal(Message("The paragraph is gone, or its replacement is stale."))
        self._refuse_tied()
        self.verify()

    def verify(self) -> None:
        """Refuse edits until those that stand have passed every check together, with none of the refused among them."""
        while self.standing != self._verified:
            self._verified = self.standing
            self._refuse_failing()

    def _refuse_failing(self) -> None:
        reason = Message("Written into its file, it would not print as in the manuscript, or would change other words.")
        self.refuse(proving.failing(self.standing, self._come_out_exactly), reason)
        for edit in proving.failing(self.standing, self._fit_today):
            edit.refusal = self._clash_with_today(edit)
            if not edit.returned and self._may_hold_a_draft(edit.file):
                # What the stock has in place of the deleted words may be an earlier draft of what is added there.
                for addition in self._added_in_place_of(edit):
                    addition.refusal = edit.refusal
        self._refuse_tied()

    def _added_in_place_of(self, deletion: Edit) -> list[Edit]:
        """Return the standing additions to its file that only deleted paragraphs part from a deletion."""
        deleted = {at for edit in self.edits if not edit.returned for at in edit.sent}
        start, stop = deletion.sent.start, deletion.sent.stop
        while start - 1 in deleted:
            start -= 1
        while stop in deleted:
            stop += 1
        additions = [edit for edit in _of_file(deletion.file, self.standing) if not edit.sent]
        return [edit for edit in additions if start <= edit.sent.start <= stop]

    def refuse(self, edits: Iterable[Edit], reason: str) -> None:
        """Refuse these edits, and each that is tied to a refused one."""
        for edit in edits:
            edit.refusal = Refusal(reason)
        self._refuse_tied()

    def _refuse_tied(self) -> None:
        for edit in self.standing:
            if any(other.refusal for other in edit.tied):
                edit.refusal = Refusal(Message("It belongs with another edit that was not taken, as in a move."))

    def versions(self, edits: list[Edit]) -> dict[str, str]:
        """Return today's text of each file that these edits change, with their changes."""
        return {file: self._rebased(file, edits)[0] for file in _files_of(edits)}

    def printed_today(self, file: str, source: str) -> list[Paragraph]:
        """Return what a text prints in a file's place with today's results."""
        return self._printed(self.today().press_for, file, source)

    def left(self, cause: Callable[[str], str]) -> Iterator[Problem]:
        """Yield all that was not taken. `cause` says what is behind a placeholder."""
        rounds = Rounds(self.manuscript, self.edits, self.earlier, cache(self._words_once_merged))
        for edit in self.edits:
            if edit.refusal and not rounds.was_taken_before(edit):
                yield listing.refused(self.manuscript, edit, cause)
        for taken, message in rounds.taken_back():
            yield listing.taken_back(self.manuscript, taken, message)
        for edit in self.standing:
            for message, cure in dict.fromkeys(edit.to_do):
                yield Problem(message, cure, self.manuscript.path, edit.file)
        yield from listing.beside_the_words(self.manuscript, self._groups)

    def _words_once_merged(self, file: str) -> str:
        """Return what a file prints with the edits that stand, with the manuscript's own results and without spaces."""
        if file not in self.today().passages or file not in self.manuscript.passages:
            return ""
        source, _ = self._rebased(file, self.standing)
        try:
            paragraphs = self._printed(self.press_for, file, source)
        except UserError:  # the author has since quoted a result that the manuscript's lack
            paragraphs = self.printed_today(file, source)
        return squeezed("".join(text_of(paragraph[1:]) for paragraph in paragraphs))

    def _follows_a_verdict(self, file: str, branches: list[int]) -> bool:
        """Say whether a verdict decides which of these branches of a file's conditions are printed."""
        sheet = self._sheet(file)
        tags = [sheet.tokens[tag].raw for branch in branches for tag in sheet.structures[branch].tags]
        return any(_VERDICT_IN_A_TAG.search(tag) for tag in tags)

    def _printed(self, press_for: Callable[[Passage], Press], file: str, source: str) -> list[Paragraph]:
        press = press_for(self.manuscript.passages[file])
        if (press, file, source) not in self._printings:
            form = form_of_passage(self.manuscript, file)
            blocks = press.blocks(file, source, form, self.today().top_levels.get(file, 0))
            self._printings[press, file, source] = paragraphs_of(blocks, self.manuscript.export.language)
        return self._printings[press, file, source]

    def _sheet(self, file: str) -> Sheet:
        if file not in self._sheets:
            source, language = self.manuscript.passages[file].source, self.manuscript.export.language
            top_level = self.today().top_levels.get(file, 0)
            self.press_for(self.manuscript.passages[file])  # a fault in the stock itself is an error, and no refusal
            try:
                self._sheets[file] = Sheet(source, partial(self._printed, self.press_for, file), language, top_level)
            except UserError as error:
                raise not_in_the_file() from error
        return self._sheets[file]

    def _require_a_difference(self, edit: Edit) -> None:
        """Refuse an edit that leaves its file as it is, unless only spaces at its ends or a list's numbers differ."""
        if edit.patch.inserted or edit.patch.looks or edit.patch.removed or len(edit.tied) > 1:
            return
        was, now = self.manuscript.was[edit.sent[0]], self.manuscript.now[edit.returned[0]]
        if was.text[was.label :].strip() != now.text[now.label :].strip():
            edit.refusal = Refusal(
                Message("The report sets these spaces and stops itself."), Message("Nothing need be done.")
            )

    def _come_out_exactly(self, tried: list[Edit], passed: list[Edit]) -> bool:
        edits = [*passed, *tried]
        return all(proving.comes_out_exactly(self._sheets[file], _of_file(file, edits)) for file in _files_of(tried))

    def _fit_today(self, tried: list[Edit], passed: list[Edit]) -> bool:
        edits = [*passed, *tried]
        for file in _files_of(tried):
            text, clashes = self._rebased(file, edits)
            versions = [self._text_today(file), self._text_with(file, edits)]
            printer = partial(self.printed_today, file)
            if clashes or not proving.is_sound_combination(printer, self._sheets[file].source, versions, text, True):
                return False
            if not repeats_nothing(printer, versions, text):
                return False
        return True

    def _clash_with_today(self, edit: Edit) -> Refusal:
        _, clashes = self._rebased(edit.file, [edit])
        ours = " … ".join(dict.fromkeys(clash.texts[0] for clash in clashes if clash.texts[0]))
        if not ours:
            return Refusal(Message("The stock's text has changed here since the manuscript was made."))
        return Refusal(Message('The stock now has "{ours}" here.', ours=ours))

    def _text_with(self, file: str, edits: list[Edit]) -> str:
        own = _of_file(file, edits)
        return proving.text_with(self._sheets[file], own) if own else self.manuscript.passages[file].source

    def _text_today(self, file: str) -> str:
        return masked(self.today().passages[file].source)

    def _rebased(self, file: str, edits: list[Edit]) -> tuple[str, list[Clash]]:
        base, version = self.manuscript.passages[file].source, self._text_with(file, edits)
        return rebased(base, self._text_today(file), version, self._may_hold_a_draft(file), self._recent)

    def _may_hold_a_draft(self, file: str) -> bool:
        """Say whether a file's changes since the manuscript was made can have come from an earlier merge."""
        return self.today().passages[file].state != "generated"

    @cached_property
    def _recent(self) -> list[str]:
        """The sentences that the stock has gained since the manuscript was made, and that the manuscript lacks."""
        recent = []
        for file, passage in self.manuscript.passages.items():
            if file in self.today().passages and self._may_hold_a_draft(file):
                recent += added_apart(passage.source, self._text_today(file), self._text_with(file, self.standing))
        return recent


def _files_of(edits: list[Edit]) -> list[str]:
    return list(dict.fromkeys(edit.file for edit in edits))


def _of_file(file: str, edits: list[Edit]) -> list[Edit]:
    return [edit for edit in edits if edit.file == file]
