"""Working out, for each edit of a manuscript, the patch to its file and what the file must then print."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

from reportgen.document.merging import meaning, placing
from reportgen.document.merging.edits import FIGURE_LABEL, MOVED, Edit
from reportgen.document.merging.footnotes import notes_called_by, paragraphs_by_note
from reportgen.document.merging.marks import (
    Mark,
    marks_of,
    note_of,
    paragraphs_in,
    text_of,
    trimmed,
    without_ending,
)
from reportgen.document.merging.origins import Origin, Origins
from reportgen.document.merging.pairing import likeness
from reportgen.document.merging.printing import standing_for
from reportgen.document.merging.refusal import (
    Refusal,
    across_a_condition,
    not_text,
    printed_twice,
    require_understood,
)
from reportgen.document.merging.rewording import Surroundings, reworded
from reportgen.document.merging.sent import FLOW, Sent
from reportgen.document.merging.sheet import Paragraph, Sheet
from reportgen.document.merging.writing import NEW_PARAGRAPH, Patch, Piece, written
from reportgen.document.office.items import Item
from reportgen.document.office.manuscript import Manuscript
from reportgen.document.office.reading_footnotes import LOST
from reportgen.runtime.messages import Message

PICTURES = "images"  # the folder of the stock in which pasted pictures are saved
NEARLY_ALL = 0.85  # the share of the words of a condition from which a sentence may be a reworded copy
_PICTURE_KINDS = ("png", "jpg", "jpeg", "svg")
_REFERENCE = re.compile(r"(figure|table|equation|cite)\w*\(")
_HEADING_NUMBER = re.compile(
    r"(?:[（(]\d{1,2}[）)]|\d{1,2}[）)]|\d{1,2}(?:\.\d{1,2})*[.．](?!\d)|\d(?:\.\d{1,2})+\s)\s*"
)


class Drafter:
    """Fills in the edits of one manuscript. `_draft` sends each on to `_add`, `_add_picture`, `_delete` or `_change`.

    `sheet_of` gives a file as it was sent. `is_free` says whether a picture may be saved under a name.
    Here `at` is a position among the manuscript's items, and `number` one among the paragraphs of a single file.
    """

    def __init__(
        self,
        manuscript: Manuscript,
        edits: list[Edit],
        sheet_of: Callable[[str], Sheet],
        is_free: Callable[[str, bytes], bool],
    ) -> None:
        self._manuscript = manuscript
        self._was, self._now = manuscript.was, manuscript.now
        self._edits = edits
        self._sheet_of = sheet_of
        self._is_free = is_free
        self._sent = Sent(manuscript, sheet_of)
        self._origins = Origins(self._sent.paragraphs, edits, self._now)
        self._sent_notes = paragraphs_by_note(self._was)
        self._returned_notes = paragraphs_by_note(self._now)
        self._drafted_notes: set[str] = set()

    def draft_all(self) -> None:
        """Give each edit its patch, or else its refusal."""
        for edit in self._edits:
            try:
                self._draft(edit)
                self._add_footnotes(edit)
            except Refusal as refusal:
                edit.refusal = refusal
        for edit in self._edits:
            if edit.patch.removed and edit.tied == [edit]:
                self._note_unprinted(edit)
        self._join_repeated()
        self._tie_by_footnotes()

    def _draft(self, edit: Edit) -> None:
        was = [self._was[at] for at in edit.sent]
        now = [self._now[at] for at in edit.returned]
        edit.file = was[0].passage if was else ""
        require_understood(was, now)
        if not was and now[0].kind == "picture":
            self._add_picture(edit, now)
        elif (was or now)[0].kind != "text":
            raise not_text((was or now)[0])
        elif not was:
            self._add(edit, now[0])
        elif edit.sent[0] not in self._sent.paragraphs:
            cure = Message("Titles and names are in stock.toml, and the works cited in references.toml.")
            raise Refusal(Message("These words do not come from a file of text."), cure)
        elif not now:
            self._delete(edit, was[0])
        else:
            self._change(edit, was, now)

    def _change(self, edit: Edit, was: list[Item], now: list[Item]) -> None:
        """Draft a paragraph that was reworded, restyled, split, or joined with the next."""
        sheet = self._sheet_of(edit.file)
        numbers = [self._sent.number(at) for at in edit.sent]
        paragraphs = [
            sheet.located(self._sent.paragraphs[at], number) for at, number in zip(edit.sent, numbers, strict=True)
        ]
        self._require_same_label(was[0], now[0])
        start, *old = _joined(sheet, paragraphs)
        new_start, *new = [mark for item in now for mark in self._sent.marks(item)]
        rewording = reworded(old, new, self._sent.is_ours(edit.file), self._surroundings(edit, edit.file))
        edit.patch = placing.changed(sheet, rewording, new_start.detail)
        if (start.detail, start.level) == (new_start.detail, new_start.level):
            new_start = sheet.paragraphs[numbers[0]][0]
        else:
            placing.restyle(sheet, paragraphs[0], new_start, edit.patch)
        edit.replaces = range(numbers[0], numbers[-1] + 1)
        edit.expected = paragraphs_in([new_start, *rewording.expected()])
        edit.notes += rewording.notes
        has_carried = any(mark.is_carried for hunk in rewording.hunks for mark in hunk.new)
        has_same_notes = notes_called_by(was) == notes_called_by(now)  # a mark and its note go only together
        edit.is_divisible = len(was) == len(now) == 1 and not has_carried and has_same_notes

    def _delete(self, edit: Edit, item: Item) -> None:
        if item.form == "caption" or (item.form.startswith("heading") and self._sent.is_generated_heading(item)):
            raise Refusal(Message("A heading or a caption was deleted, which was not taken."))
        sheet, number = self._sheet_of(edit.file), self._sent.number(edit.sent[0])
        edit.patch = placing.deleted(sheet, sheet.located(self._sent.paragraphs[edit.sent[0]], number))
        edit.replaces = range(number, number + 1)

    def _add(self, edit: Edit, item: Item) -> None:
        """Draft a new paragraph, which may have been typed, or moved or copied from elsewhere."""
        start, *words = self._sent.marks(item)
        if item.form.startswith("heading"):  # which the report numbers itself
            words = _without(_HEADING_NUMBER, words)
        origin = self._origins.of_paragraph(text_of(words))
        if origin and origin.left_by:
            for deletion in self._origins.deletions_like(origin):
                edit.tie(deletion)
        elif origin:
            for rewriting in self._origins.rewritings_of(origin):
                edit.tie(rewriting)
        sheet, place = self._find_place(edit, self._sent.neighbours(edit.sent.start, item.form))
        carried = self._carry(edit, edit.file, origin, words, is_whole=True) if origin else None
        new_words = [carried] if carried else self._typed(edit, words)
        paragraph = [start, *new_words]
        at = edit.returned[0]
        before = self._now[at - 1].form if at > 0 else ""
        after = self._now[at + 1].form if at + 1 < len(self._now) else ""
        edit.patch = placing.added(sheet, place, paragraph, (before, after))
        edit.expected = paragraphs_in(paragraph)

    def _add_picture(self, edit: Edit, now: list[Item]) -> None:
        """Draft a pasted picture, with its caption if it has one, as a figure of the author's own."""
        picture = now[0].picture
        if picture is None or any(item.kind == "picture" and item.holds == now[0].holds for item in self._was):
            raise not_text(now[0])
        if picture.is_cropped or picture.ending.lower() not in _PICTURE_KINDS:
            cure = Message("Save it as it should look, as PNG, JPEG or SVG, and insert that file.")
            raise Refusal(Message("The picture is cropped or turned, or of a kind that cannot be shown."), cure)
        name, file = self._picture_name(now[0])
        before = edit.sent.start
        earlier = [(at, True) for at in reversed(self._sent.paragraphs) if at < before and self._was[at].form in FLOW]
        sheet, place = self._find_place(edit, iter([*self._sent.neighbours(before, "body"), *earlier]))
        caption = self._sent.marks(replace(now[-1], form="caption")) if now[1:] else []
        words = self._typed(edit, _without(FIGURE_LABEL, caption[1:])) if caption else []
        text = written(placing.pieces_of(sheet, words, "caption"))
        if words and "\n" not in text:
            line = f"![{text}]({file})"
        else:
            numbered = "" if caption else ", numbered=false"
            line = f'{{% call add_figure("{name}", file="{file}"{numbered}) %}}{text}{{% endcall %}}'
        edit.patch.insert(place, [Piece(NEW_PARAGRAPH + line + NEW_PARAGRAPH)])
        edit.expected = [standing_for("figure", name)]
        if words:
            edit.expected += paragraphs_in([caption[0], *words])
        edit.pictures[file] = picture.content

    def _add_footnotes(self, edit: Edit) -> None:
        """Draft the new notes that an edit's paragraphs call. They may have been typed, moved or copied."""
        for note in notes_called_by(self._now[at] for at in edit.returned):
            if note == LOST:
                reason = Message("A footnote here is empty, or a cross-reference leads to one that is gone.")
                raise Refusal(reason, Message("Write the note, or remove its mark, and merge again."))
            if note in self._sent_notes or note in self._drafted_notes:
                continue
            items = [self._now[at] for at in self._returned_notes[note]]
            require_understood([], items)
            texts = []
            for item in items:
                if item.kind != "text":
                    raise not_text(item)
                start, *words = self._sent.marks(item)
                origin = self._origin_of_note(edit, text_of(words))
                carried = self._carry(edit, edit.file, origin, words, is_whole=True) if origin else None
                paragraph = [start, *([carried] if carried else self._typed(edit, words))]
                texts.append(written(placing.pieces_of(self._sheet_of(edit.file), paragraph[1:], "body")))
                edit.footnotes_expected += paragraphs_in(paragraph)
            edit.footnotes[note_of(paragraph)] = "\n\n    ".join(texts)
            self._drafted_notes.add(note)

    def _origin_of_note(self, edit: Edit, text: str) -> Origin | None:
        """Return the paragraph that one of a new note comes from. That of a note which has gone is tried first."""
        gone = [at for note, ats in self._sent_notes.items() if note not in self._returned_notes for at in ats]
        likenesses = {at: likeness(self._was[at].text, text) for at in gone if at in self._sent.paragraphs}
        best = max(likenesses, key=likenesses.__getitem__, default=None)
        if best is None or likenesses[best] < MOVED:
            return self._origins.of_paragraph(text)
        for other in self._edits:
            if self._was[best].note in notes_called_by(self._was[at] for at in other.sent):
                edit.tie(other)
        return Origin(best, range(1, len(self._sent.paragraphs[best])), text, (), None, has_arrived=False)

    def _tie_by_footnotes(self) -> None:
        """Have the edits that call one new note taken or listed together, since only the first of them writes it."""
        first_callers: dict[str, Edit] = {}
        for edit in self._edits:
            for note in notes_called_by(self._now[at] for at in edit.returned):
                if note in self._drafted_notes:
                    edit.tie(first_callers.setdefault(note, edit))

    def _picture_name(self, item: Item) -> tuple[str, str]:
        """Name a picture by its content, so that the same one always has the same file, and no other has."""
        assert item.picture
        digest = hashlib.sha256(item.picture.content).hexdigest()
        for length in range(8, len(digest)):
            name = f"picture-{digest[:length]}"
            file = f"{PICTURES}/{name}.{item.picture.ending.lower()}"
            if self._is_free(file, item.picture.content):
                break
        return name, file

    def _typed(self, edit: Edit, words: list[Mark]) -> list[Mark]:
        """Return new words with their references made live, and each sentence from elsewhere carried."""
        return reworded([], words, False, self._surroundings(edit, edit.file)).expected()

    def _surroundings(self, edit: Edit, file: str) -> Surroundings:
        """Return what `reworded` must know of the rest of the manuscript, for words that go into this file."""

        def carry(words: list[Mark], to_beat: float) -> Mark | None:
            origin = self._origins.of_sentence(text_of(words), to_beat)
            return self._carry(edit, file, origin, words, is_whole=False) if origin else None

        return Surroundings(carry, self._origins.has_left, self._references, self._origins.was_sent)

    def _carry(self, edit: Edit, file: str, origin: Origin, words: list[Mark], is_whole: bool) -> Mark | None:
        """Return the words as a mark that holds the text of their origin, for the given file."""
        if origin.left_by:
            edit.tie(origin.left_by)
        home = self._was[origin.at].passage
        sheet = self._sheet_of(home)
        paragraph = sheet.located(self._sent.paragraphs[origin.at], self._sent.number(origin.at))
        old = trimmed(paragraph[origin.marks.start : origin.marks.stop])
        is_plain = not any(mark.is_live or mark.branch for mark in old)
        if is_plain and not is_whole and not self._sent.is_ours(home):
            return None
        around = self._surroundings(edit, home) if is_whole else Surroundings(references=self._references)
        rewording = reworded(old, words, self._sent.is_ours(home), around)
        if rewording.rewords_a_condition():
            # A condition goes only with a sentence that is the same word for word. One on the same pattern, with other
            # words where the condition stood, is the co-author's own. But if it has those words too, or if the first
            # was deleted, it may as well have been copied or moved and then reworded, and only the author can tell.
            kept = rewording.share_of_conditions_kept()
            may_have_moved = origin.left_by is not None and (kept >= MOVED or not is_whole)
            if kept >= NEARLY_ALL or may_have_moved:
                raise across_a_condition()
            if not is_whole:
                note = Message('"{text}" is typed text, and will not follow the data.', text=text_of(words))
                edit.notes.append(note)
            return None
        raw = placing.carried(sheet, rewording, paragraph if is_whole else None)
        edit.notes += rewording.notes
        if self._sent.is_ours(home) and home != edit.file and paragraph[0].detail in FLOW:
            note = Message(
                'Words of "{name}" now stand here. Their placeholders stay live, but the rest is typed text, '
                "and will not follow the results.",
                name=self._manuscript.passages[home].name,
            )
            edit.notes.append(note)
            self._list_typed_verdicts(edit, rewording.expected())
        branch = old[0].branch if home == file else ()
        return Mark(text_of(words), parts=tuple(rewording.expected()), raw=raw, branch=branch)

    def _list_typed_verdicts(self, edit: Edit, words: list[Mark]) -> None:
        """List the verdicts in words that are carried from a paragraph of ours, if they can only be written as typed.

        A record of version 1 has the words of a verdict, but does not say which verdict they stand for.
        """
        if self._manuscript.version > 1:
            return
        verdicts = meaning.verdict_words(text_of([mark for mark in words if not mark.is_live]))
        if verdicts:
            message = Message(
                '"{text}" was taken, but its verdicts ({verdicts}) are typed text, and will not follow the results.',
                text=text_of(words),
                verdicts=", ".join(verdicts),
            )
            cure = Message("Write them with verdict(), or remove them.")
            edit.to_do.append((message, cure))

    @cached_property
    def _references(self) -> list[Mark]:
        """Return what typed words may refer to, longest first: what the text names already, and pasted pictures."""
        found = {}
        for paragraph in self._sent.paragraphs.values():
            for mark in paragraph:
                if _REFERENCE.match(mark.source or "") and len(mark.text) > 2:
                    found[mark.text] = replace(mark, raw=f"{{{{ {mark.source} }}}}")
        for edit in self._edits:
            items = [self._now[at] for at in edit.returned]
            is_new_picture_with_caption = not edit.sent and len(items) > 1 and items[0].picture
            if not is_new_picture_with_caption:
                continue
            label = FIGURE_LABEL.match(items[1].text)
            text = label[0].strip(" \u3000.．:：") if label else ""
            if text and not any("".join(text.split()) == "".join(other.split()) for other in found):
                source = f'figure("{self._picture_name(items[0])[0]}")'
                found[text] = Mark(text, source=source, raw=f"{{{{ {source} }}}}")
        return sorted(found.values(), key=lambda mark: -len(mark.text))

    def _find_place(self, edit: Edit, neighbours: Iterator[tuple[int, bool]]) -> tuple[Sheet, int]:
        """Give a new paragraph its file, and return that with the token before which the paragraph goes."""
        for at, is_after in neighbours:
            edit.file = self._was[at].passage
            sheet, number = self._sheet_of(edit.file), self._sent.number(at)
            if self._sent.times_printed(at) > 1:
                raise printed_twice()
            following = number + 1 if is_after else number
            edit.replaces = range(following, following)
            return sheet, placing.place_beside(sheet, sheet.located(self._sent.paragraphs[at], number), is_after)
        cure = Message("Put them beside a paragraph, or write them in the section's own file.")
        raise Refusal(Message("No file of text prints at this place."), cure)

    def _join_repeated(self) -> None:
        """Where a loop or the document prints words again, one patch serves for the same edit of each printing."""
        same_patch = defaultdict(list)
        for edit in self._edits:
            if edit.sent and not edit.refusal:
                patch = edit.patch
                key = (edit.file, repr(patch.inserted), frozenset(patch.removed), repr(patch.looks))
                same_patch[key].append(edit)
        for first, *others in same_patch.values():
            times_edited = [edit.replaces for edit in [first, *others]].count(first.replaces)
            if times_edited < self._sent.times_printed(first.sent[0]):
                first.refusal = printed_twice()
            for other in others:
                other.patch = Patch()
                first.tie(other)

    def _require_same_label(self, was: Item, now: Item) -> None:
        """Refuse a change of what the report itself puts before and after a caption."""
        if was.form != "caption":
            return
        endings = {without_ending(marks_of(item), self._manuscript.export.language)[1] for item in (was, now)}
        labels = {item.text[: item.label].strip() for item in (was, now)}
        has_new_figures = any(self._now[at].kind == "picture" for edit in self._edits for at in edit.returned)
        if len(endings) > 1 or (len(labels) > 1 and not has_new_figures):
            raise Refusal(
                Message("The report itself writes the number of a caption and the remark at its end."), source=""
            )

    def _note_unprinted(self, edit: Edit) -> None:
        """Tell the author of words in another branch that are deleted along with the printed ones."""
        words = placing.unprinted_words(self._sheet_of(edit.file), edit.patch)
        if words:
            edit.notes.append(Message('A condition went with the deleted words. It also held "{words}".', words=words))


def _joined(sheet: Sheet, paragraphs: list[Paragraph]) -> list[Mark]:
    """Return paragraphs as one row, in which the start of each later one has the line ends before it."""
    marks = list(paragraphs[0])
    for start, *words in paragraphs[1:]:
        line_ends = sheet.spaces_between(marks[-1].at[0], words[0].at[0])
        marks += [replace(start, at=(*line_ends, *start.at)), *words]
    return marks


def _without(label: re.Pattern[str], words: list[Mark]) -> list[Mark]:
    """Return the words without a number that was typed before them."""
    found = label.match(text_of(words))
    rest = words[found.end() :] if found else words
    return rest or words
