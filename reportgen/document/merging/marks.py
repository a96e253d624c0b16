"""A paragraph as a reader sees it: a row of marks, each a character or a whole computed number.

The paragraphs of a manuscript and those that a text file prints are both put in this form, to be compared.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple
from urllib.parse import unquote

from reportgen.document.composing.markdown import MATH
from reportgen.document.composing.tracing import PINNED, verdict_named_in
from reportgen.document.footnotes import label_of
from reportgen.document.office.items import FOOTNOTE, FORMULA, Item
from reportgen.document.office.reading_footnotes import LOST
from reportgen.language.locale import Locale

START = "\u2029"  # the text of the mark that starts a paragraph
LISTS = ("bullet", "number")
NOTE_FORM = "footnote "  # and its label, is the form of a paragraph of a footnote
NUMBER = r"\d(?:[\d,.]*\d)?"
_BLANKS = " \t\xa0"
_POINTER = r"(?:\s?[（(]SC [^）)]*[）)])?"  # from a caption of a bound document to its twin


class Look(NamedTuple):
    """The emphasis of a mark, as the flags of `Item.styles`, and the address that it links to."""

    style: int = 0
    link: str = ""


PLAIN = Look()


@dataclass(frozen=True, slots=True)
class Mark:
    """A character, the start of a paragraph, a computed number, or words that were carried from another place."""

    text: str
    look: Look = PLAIN
    detail: str = ""  # the form of a paragraph, such as "bullet", the signs of a formula, or a footnote's label
    level: int = 0  # the depth of an item in a list
    source: str | None = None  # the placeholder of a computed number
    parts: tuple["Mark", ...] = ()  # the characters of a computed number, or the marks of carried words
    raw: str | None = None  # how a computed number or carried words are written in a file
    # Only a mark that has been found in its file has the rest.
    at: tuple[int, ...] = ()  # its tokens there
    branch: tuple[int, ...] = ()  # the conditions and loops that it stands in
    printed: "Mark | None" = None  # what the file prints for it

    @property
    def is_live(self) -> bool:
        """Whether a placeholder printed it, so that it follows the results."""
        return self.source is not None

    @property
    def is_verdict(self) -> bool:
        """Whether it is a computed word, such as "above"."""
        return bool(verdict_named_in(self.source or ""))

    @property
    def is_carried(self) -> bool:
        """Whether it is words that were moved or copied, and bring their own Markdown along."""
        return self.raw is not None and self.source is None

    @property
    def is_space(self) -> bool:
        """Whether it only parts words or paragraphs."""
        return self.source is None and self.text.isspace()

    @property
    def key(self) -> str:
        """What tells it from another mark. A computed number goes by its placeholder, and not by its digits."""
        if self.text == FOOTNOTE:
            return f"[^{self.detail}]"
        if self.source is None:
            return self.text
        return placeholder_key(self.source)


def placeholder_key(source: str) -> str:
    """Return a placeholder in one spelling, whatever its spaces, so that two can be compared."""
    return "{" + " ".join(source.removeprefix(PINNED).split()) + "}"


def start_of(form: str, level: int = 0) -> Mark:
    """Return the mark that starts a paragraph of this form."""
    return Mark(START, detail=form, level=level)


def note_of(paragraph: list[Mark]) -> str:
    """Return the label of the footnote that a paragraph is part of, or "" if it is not in one."""
    form = paragraph[0].detail
    return form.removeprefix(NOTE_FORM) if form.startswith(NOTE_FORM) else ""


def text_of(marks: list[Mark]) -> str:
    """Return the characters that the marks print."""
    return "".join(mark.text for mark in marks)


def marks_of(item: Item) -> list[Mark]:
    """Return a paragraph of a manuscript. The number of a caption or of an item in a list is no part of it."""
    links = {at: address for start, end, address in item.links for at in range(start, end)}
    formulas = iter(item.holds)
    labels = (LOST if key == LOST else label_of(key) for key, _ in item.calls)
    marks = []
    for at, (character, style) in enumerate(zip(item.text, item.styles, strict=True)):
        detail = ""
        if character == FORMULA:
            detail = next(formulas, "")
        elif character == FOOTNOTE:
            detail = next(labels, "")
        marks.append(Mark(character, Look(int(style, 16), links.get(at, "")), detail))
    for start, end, source in reversed(item.live):
        if start >= item.label:
            marks[start:end] = [Mark(item.text[start:end], source=source, parts=tuple(marks[start:end]))]
    form = NOTE_FORM + label_of(item.note) if item.note else item.form
    return [start_of(form, item.level), *trimmed(marks[item.label :])]


def trimmed(marks: list[Mark]) -> list[Mark]:
    """Return the marks without spaces at either end, which Markdown cannot print."""
    shown = [at for at, mark in enumerate(marks) if not mark.is_space]
    return marks[shown[0] : shown[-1] + 1] if shown else []


def without_ending(paragraph: list[Mark], language: str) -> tuple[list[Mark], str]:
    """Take off the end of a caption what the report puts there itself, and return that too, less its full stops."""
    if paragraph[0].detail != "caption":
        return paragraph, ""
    # The mark of a footnote may follow the ending, or stand between a typed full stop and it.
    calls: list[Mark] = []
    while paragraph[-1].text == FOOTNOTE:
        *paragraph, last = paragraph
        calls.insert(0, last)
    simulated = re.escape(Locale(language).t("{text} (simulated data)", text=""))
    ending = re.search(rf"\.?(?:{simulated})?\.?{_POINTER}\Z", text_of(paragraph))
    assert ending  # every part of it is optional
    kept, length = list(paragraph), len(ending[0])
    while 0 < len(kept[-1].text) <= length:
        length -= len(kept.pop().text)
    return kept + calls, ending[0].replace(".", "")


def with_look(mark: Mark, look: Look) -> Mark:
    return mark if mark.look == look else replace(mark, look=look)


def laid_out(marks: Sequence[Mark]) -> list[Mark]:
    """Return the marks with those of carried words among the others."""
    found = []
    for mark in marks:
        found += laid_out(mark.parts) if mark.is_carried else [mark]
    return found


def paragraphs_in(marks: list[Mark]) -> list[list[Mark]]:
    """Cut a row of marks at each start of a paragraph."""
    paragraphs: list[list[Mark]] = []
    for mark in laid_out(marks):
        if mark.text == START:
            paragraphs.append([])
        paragraphs[-1].append(mark)
    return paragraphs


def keys_of(marks: list[Mark]) -> tuple[str, ...]:
    """Return the wording alone, without spaces, emphasis or the values of numbers."""
    return tuple(mark.key for mark in marks if not mark.is_space)


def reading(paragraph: list[Mark], language: str) -> tuple[object, ...]:
    """Return all that a reader can tell of a paragraph's form, words, emphasis and links, for comparing with another.

    Several spaces are one. Japanese has a space put beside Latin letters and numbers as it is printed, so there only a
    space between two Western characters counts.
    """
    start, *marks = paragraph
    seen: list[object] = [start.detail, start.level]
    before, is_spaced = None, False
    for mark in trimmed(marks):
        if mark.is_space and mark.text in _BLANKS:
            is_spaced = True
            continue
        if is_spaced and before and _space_counts(before, mark, language):
            seen.append(" ")
        look = PLAIN if mark.is_space else mark.look
        seen.append((mark.key, look.style, unquote(look.link)))
        before, is_spaced = mark, False
    return tuple(seen)


def _space_counts(before: Mark, after: Mark, language: str) -> bool:
    if before.is_space or after.is_space:
        return False
    return language != "ja" or all(mark.text.isascii() and not mark.is_live for mark in (before, after))


def same_values(expected: list[Mark], printed: list[Mark]) -> bool:
    """Say whether the placeholders of two paragraphs that read alike also give the same values.

    They may not where one has been carried away from the variable that it uses.
    """
    pairs = zip((mark for mark in expected if mark.is_live), (mark for mark in printed if mark.is_live), strict=True)
    return all(one.printed is None or _value(one.printed) == _value(other) for one, other in pairs)


def _value(mark: Mark) -> list[str]:
    # "The 2021 fishing year" is cut to "2021" after the first in a paragraph, so words beside digits do not count.
    digits = [] if mark.source == MATH else re.findall(NUMBER, mark.text)
    return digits or mark.text.split()
