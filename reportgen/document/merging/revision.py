"""All that one manuscript changes: the new text of each passage, and what cannot be taken."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import islice, takewhile, zip_longest

from reportgen.document.merging.edits import PARAGRAPH, Edit, Hunk, Mark, edit_between, find_numbers, marks
from reportgen.document.merging.pairing import groups
from reportgen.document.merging.splicing import Splicer, Unplaced
from reportgen.document.office.manuscript import Manuscript
from reportgen.document.office.word_reading import FORMULA, Item
from reportgen.errors import Problem
from reportgen.runtime.messages import Message
from reportgen.stock.reading.word_symbols import NOT_UNDERSTOOD

EXCERPT, CELLS_SHOWN = 60, 5
FLOW = ("body", "bullet", "number")
_REFERENCE = re.compile(r"(figure|table|equation|cite)\w*\(")


@dataclass
class Revision:
    """`texts` are by file. `typed_over` has the place, the computed number, and what was typed."""

    manuscript: Manuscript
    texts: dict[str, str] = field(default_factory=dict)
    left: list[Problem] = field(default_factory=list)
    typed_over: list[tuple[str, Mark, str]] = field(default_factory=list)


def revise(manuscript: Manuscript) -> Revision:
    return _Reviser(manuscript).revision()


def excerpt(text: str) -> str:
    text = " ".join(text.replace(FORMULA, "…").split())
    return text if len(text) <= EXCERPT else text[: EXCERPT - 1] + "…"


class _Reviser:
    def __init__(self, manuscript: Manuscript) -> None:
        self._manuscript, self._was, self._found = manuscript, manuscript.was, Revision(manuscript)
        self._edits: list[tuple[int, Edit]] = []
        self._steps: dict[str, list[tuple[str, int, Callable[[Splicer], None]]]] = defaultdict(list)

    def revision(self) -> Revision:
        manuscript, comments = self._manuscript, dict(self._manuscript.comments)
        for old, new in groups(self._was, manuscript.now):
            items = manuscript.now[new.start : new.stop]
            for author, words in (comments.pop(key) for item in items for key in item.comments if key in comments):
                self._leave(
                    old.start - (not old), Message('A comment by {author} says: "{words}".', author=author, words=words)
                )
            if [self._was[n].shown for n in old] != [item.shown for item in items]:
                self._changed(old, items)
        for author, words in comments.values():
            self._leave(None, Message('A comment by {author} says: "{words}".', author=author, words=words))
        for words in manuscript.asides:
            self._leave(
                None,
                Message('A footnote or a text box was not taken: "{words}".', words=words),
                Message("Put it into the text."),
            )
        references = (
            {
                m.text: m
                for m in marks(item for item in self._was if item.live)
                if _REFERENCE.match(m.source or "") and len(m.text) > 2
            }
            if self._edits
            else {}
        )
        find_numbers([edit for _, edit in self._edits], references.values())
        for at, edit in self._edits:
            self._found.typed_over += [(self._place(at), mark, typed) for mark, typed in edit.typed_over]
        for file, steps in self._steps.items():
            self._splice(file, steps)
        return self._found

    def _changed(self, old: range, now: list[Item]) -> None:
        was = self._was[old.start : old.stop]
        if (was or now)[0].kind != "text":
            self._exhibit_changed(old.start - (not old), was, now)
        elif _signs_not_understood(now) - _signs_not_understood(was):
            names = ", ".join(dict.fromkeys(name for item in now for name in item.unknown))
            words = " ".join(item.text for item in now)
            message = Message(
                'A symbol was not understood ({names}), so these words were not taken: "{words}".',
                names=names,
                words=words,
            )
            self._leave(old.start - (not old), message, Message("Type it as an ordinary character, and merge again."))
        elif not was:
            self._added(old.start, now[0])
        elif len({item.passage for item in was}) > 1:
            # One takes the words of those joined to it: ours if there is one, so that its guard still watches them.
            ours = (
                n
                for n in old
                if self._was[n].passage and self._manuscript.passages[self._was[n].passage].state != "own"
            )
            host = next(ours, old.start)
            for n in old:
                self._changed(range(n, n + 1), now * (n == host))
        elif not was[0].passage:
            if [item.text.split() for item in was] != [item.text.split() for item in now]:
                words = " ".join(item.text for item in now)
                cure = Message("Titles and names are in stock.toml, and the works cited in references.toml.")
                self._leave(
                    old.start,
                    Message(
                        '"{excerpt}" was changed to "{words}", which was not taken.',
                        excerpt=excerpt(was[0].text),
                        words=words,
                    ),
                    cure,
                )
        elif not now and self._is_needed(was[0]):
            self._leave(old.start, Message("A heading or a caption was deleted, which was not taken."))
        else:
            if now and [sign for item in was for sign in item.holds] != [sign for item in now for sign in item.holds]:
                self._note_formulas(old.start, was, now)
            edit, skips = edit_between(was, now), [*map(self._repeats, old)]
            self._edits.append((old.start, edit))
            words = " ".join(item.text for item in now)
            self._steps[was[0].passage].append((words, old.start, lambda text: text.change(edit, was[0].form, skips)))

    def _note_formulas(self, at: int, was: list[Item], now: list[Item]) -> None:
        if {sign for item in now for sign in item.holds} - {sign for item in was for sign in item.holds}:
            self._leave(
                at,
                Message("An equation was changed, which was not taken."),
                Message("Write it in TeX, in the text's file."),
            )

    def _is_needed(self, item: Item) -> bool:
        is_ours = self._manuscript.passages[item.passage].state != "own"
        return item.form == "caption" or (is_ours and item.form.startswith("heading"))

    def _added(self, before: int, item: Item) -> None:
        at = next(self._neighbours(before, item), None)
        if at is None:
            self._leave(
                before, Message('These words have no place in the text, and were not taken: "{text}".', text=item.text)
            )
            return
        if item.holds:
            self._note_formulas(at, [], [item])
        typed = replace(item, text=re.sub(r"^\d+\.\t", "", item.text)) if item.form == "number" else item
        typed.styles = item.styles[len(item.text) - len(typed.text) :]
        hunk, beside = Hunk(0, 0, [Mark(PARAGRAPH, form=item.form), *marks([typed])], []), self._was[at]
        self._edits.append((at, Edit([], [hunk])))
        add = partial(
            Splicer.add, beside=marks([beside]), form=beside.form, skip=self._repeats(at), before=at >= before
        )
        self._steps[beside.passage].append((item.text, at, lambda text: add(text, hunk.new)))

    def _neighbours(self, before: int, item: Item) -> Iterator[int]:
        """The items that a new one may share a file with, best first."""
        earlier, later = (n if 0 <= n < len(self._was) and self._was[n].passage else None for n in (before - 1, before))
        forms = ("note", "caption") if item.form in ("note", "caption") else FLOW
        yield from (n for n in (earlier, later) if n is not None and self._was[n].form in forms)
        yield from (
            n
            for n in (earlier, later)
            if n is not None
            and self._was[n].form.startswith("heading")
            and (n < before or self._manuscript.passages[self._was[n].passage].state == "own")
        )
        back = takewhile(lambda n: not self._was[n].form.startswith("heading"), range(before - 1, -1, -1))
        yield from (n for n in back if self._was[n].passage)

    def _repeats(self, at: int) -> int:
        item = self._was[at]
        return sum((other.passage, other.text) == (item.passage, item.text) for other in self._was[:at])

    def _splice(self, file: str, steps: list[tuple[str, int, Callable[[Splicer], None]]]) -> None:
        passage = self._manuscript.passages[file]
        level: int | None = 0
        if passage.state == "own":
            levels = [int(item.form[-1]) for item in self._was if item.passage == file and item.form[-1:].isdigit()]
            hashes = [*map(len, re.findall(r"^#+(?= )", passage.source, re.M))]
            level = min(levels) - min(hashes) if levels and hashes else None
        splicer = Splicer(passage.source, level)
        for words, at, step in steps:
            try:
                step(splicer)
            except Unplaced:
                message = Message('These words have no place in the text, and were not taken: "{words}".', words=words)
                self._leave(at, message, Message("Make the change in {file}.", file=file))
        if (text := splicer.text()).strip() != passage.source.strip():
            self._found.texts[file] = text

    def _exhibit_changed(self, at: int, was: list[Item], now: list[Item]) -> None:
        kind = (was or now)[0].kind
        if kind == "equation":
            self._leave(
                at,
                Message("An equation was changed, which was not taken."),
                Message("Write it in TeX, in the text's file."),
            )
        elif kind == "picture":
            message = Message("A figure was changed, added or removed, which was not taken.")
            self._leave(
                at, message, Message("Figures are drawn from the data, and your own are files in the stock folder.")
            )
        else:
            cells = "; ".join(
                [*islice(_changed_cells(was[0].holds, now[0].holds), CELLS_SHOWN)] if was and now else ["…"]
            )
            message = Message("A table was changed, added or removed, which was not taken ({cells}).", cells=cells)
            self._leave(at, message, Message("Change the data or the settings behind it."))

    def _place(self, at: int) -> str:
        """The name of an item's paragraph or file. A table goes by its caption above, and a picture by that below."""
        kind = self._was[at].kind if 0 <= at < len(self._was) else ""
        near = range(at, len(self._was)) if kind == "picture" else range(min(at, len(self._was) - 1), -1, -1)
        item = next((self._was[n] for n in near if self._was[n].passage), None)
        if item is None:
            return ""
        passage = self._manuscript.passages[item.passage]
        name = passage.file if passage.state == "own" else passage.name
        number = (
            item.text.partition(". ")[0] if item.form == "caption" and item.live[:1] and not item.live[0][2] else ""
        )
        return f"{number} ({name})" if number else name

    def _leave(self, at: int | None, message: str, cure: str = "") -> None:
        self._found.left.append(Problem(message, cure, self._manuscript.path, "" if at is None else self._place(at)))


def _signs_not_understood(items: list[Item]) -> Counter[str]:
    return Counter(sign for item in items for sign in NOT_UNDERSTOOD.findall(item.text))


def _changed_cells(was: list[list[str]], now: list[list[str]]) -> Iterator[str]:
    if len(was) != len(now):
        yield from (f"− {' '.join(row)}" for row in was if row not in now)
        yield from (f"+ {' '.join(row)}" for row in now if row not in was)
        return
    for row, new_row in zip(was, now, strict=True):
        for heading, old, new in zip_longest(was[0], row, new_row, fillvalue=""):
            if old != new:
                yield f"{row[0]}, {heading}: {old} → {new}"
