"""What was changed in a paragraph, with each computed number found again in the new words."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from itertools import accumulate

from reportgen.document.composing.markdown import MATH
from reportgen.document.office.word_reading import FORMULA, Item

PARAGRAPH = "\u2029"
_NUMBER = r"\d(?:[\d,.]*\d)?"
_TOKEN = re.compile(rf"[A-Za-z]+|{_NUMBER}|.", re.S)
_UNIT = r"(?:\s*(?:[百千万億]*\s*(?:トン|尾)|(?:thousand\s|million\s)?(?:tonnes|tons|t|kt)\b|%))?"
_CONSTANT = re.compile(r""""[^"]*"|'[^']*'""")
CHANCE = 3  # so few characters may match between two changes by chance
SHORT = 4  # a shorter number is looked for in its own paragraph only


@dataclass(frozen=True)
class Mark:
    """A character; a computed number with its `source`; or the start of a paragraph, with its `form`."""

    text: str
    style: int = 0
    source: str | None = None
    form: str = ""


@dataclass
class Hunk:
    """The old marks from `start` to `end` give way to `new`. `lost` are the numbers among them not yet found again."""

    start: int
    end: int
    new: list[Mark]
    lost: list[Mark]


@dataclass
class Edit:
    old: list[Mark]
    hunks: list[Hunk]
    styles: dict[int, int] = field(default_factory=dict)  # of the old marks that stay, where changed
    typed_over: list[tuple[Mark, str]] = field(default_factory=list)


def marks(items: Iterable[Item]) -> list[Mark]:
    found: list[Mark] = []
    for item in items:
        own = [Mark(char, int(style, 16)) for char, style in zip(item.text, item.styles, strict=True)]
        for start, end, source in reversed(item.live):
            own[start:end] = [Mark(item.text[start:end], 0 if source in (MATH, "") else own[start].style, source)]
        found += [Mark(PARAGRAPH, form=item.form)] * bool(found) + own
    return found


def edit_between(was: list[Item], now: list[Item]) -> Edit:
    old, new = marks(was), marks(now)
    owner = [n for n, mark in enumerate(old) for _ in mark.text] + [len(old)]  # of each character
    starts = [*accumulate((len(mark.text) for mark in old), initial=0)]
    edit, at, new_at = Edit(old, []), 0, 0
    for start, end, new_start, new_end in [*_shared(old, new), (starts[-1], starts[-1], len(new), len(new))]:
        first, last = owner[start] + (starts[owner[start]] < start), owner[end]  # whole numbers only
        if first >= last and start < starts[-1]:
            continue
        shift = new_start - start
        if at < first or new_at < starts[first] + shift:
            lost = [mark for mark in old[at:first] if mark.source is not None]
            edit.hunks.append(Hunk(at, first, new[new_at : starts[first] + shift], lost))
        for n in (n for n in range(first, last) if old[n].source not in (MATH, "") and old[n].text != PARAGRAPH):
            if (style := new[starts[n] + shift].style) != old[n].style:
                edit.styles[n] = style
        at, new_at = last, new_end - (end - starts[last])
    return edit


def _shared(old: list[Mark], new: list[Mark]) -> Iterator[tuple[int, int, int, int]]:
    """The stretches of characters that both have, compared word by word."""
    words = [_TOKEN.findall("".join(mark.text for mark in side).replace("\xa0", " ")) for side in (old, new)]
    ends, new_ends = ([*accumulate(map(len, side), initial=0)] for side in words)
    for i, j, size in SequenceMatcher(None, words[0], words[1], autojunk=False).get_matching_blocks()[:-1]:
        inner = i and j and i + size < len(words[0]) and j + size < len(words[1])
        if not inner or ends[i + size] - ends[i] > CHANCE or PARAGRAPH in words[0][i : i + size]:
            yield ends[i], ends[i + size], new_ends[j], new_ends[j + size]


def find_numbers(edits: list[Edit], references: Iterable[Mark]) -> None:
    """Puts each lost number back where it now stands, or where another was typed over it.

    A reference that was typed anew becomes a placeholder too. Any other typed number is the reader's own.
    """
    everywhere = [hunk for edit in edits for hunk in edit.hunks if hunk.new]
    _search(edits, lambda _, hunk, mark: [(hunk, _as_it_was(mark))])
    _search(edits, lambda edit, _, mark: [(other, _as_it_was(mark)) for other in edit.hunks])
    _search(edits, lambda _, __, mark: [(other, _as_it_was(mark)) for other in everywhere if len(mark.text) >= SHORT])
    _search(edits, lambda _, hunk, mark: [(hunk, pattern) for pattern in _as_typed_over(mark, hunk)], typed_over=True)
    for mark in sorted(references, key=lambda mark: -len(mark.text)):
        for hunk in everywhere:
            while _claim(hunk, _as_it_was(mark) + r"(?!-\d)", mark):
                pass


def _search(
    edits: list[Edit], places: Callable[[Edit, Hunk, Mark], list[tuple[Hunk, str]]], typed_over: bool = False
) -> None:
    lost = [(edit, hunk, mark) for edit in edits for hunk in edit.hunks for mark in hunk.lost]
    # The longest first, so that 2024 is not found inside 2020–2024.
    for edit, hunk, mark in sorted(lost, key=lambda each: -len(each[2].text)):
        for place, pattern in places(edit, hunk, mark):
            if typed := _claim(place, pattern, mark):
                hunk.lost.remove(mark)
                edit.typed_over += [(mark, typed)] * typed_over
                break


def _claim(hunk: Hunk, pattern: str, mark: Mark) -> str:
    """Puts the number in place of the first match among the typed characters, and returns what stood there."""
    found = re.search(pattern, "".join(each.text if each.source is None else "\0" for each in hunk.new))
    if not found or not found[0]:
        return ""
    style = 0 if mark.source in (MATH, "") else hunk.new[found.start()].style
    hunk.new[found.start() : found.end()] = [replace(mark, style=style)]
    return found[0]


def _pattern(text: str, number: Callable[[str], str]) -> str:
    tokens = [token for token in _TOKEN.findall(text) if not token.isspace()]
    inner = r"\s*".join(number(token) if token[0].isdigit() else re.escape(token) for token in tokens)
    before = r"(?<!\d)(?<!\d[.,])" if text[:1].isdigit() else r"(?<![A-Za-z])" * text[:1].isalpha() * text[:1].isascii()
    after = r"(?![.,]?\d)" if text[-1:].isdigit() else r"(?![A-Za-z])" * text[-1:].isalpha() * text[-1:].isascii()
    return before + inner + after + r"\s?" * text[-1:].isspace()


def _as_it_was(mark: Mark) -> str:
    return _pattern(mark.text, re.escape)


def _as_typed_over(mark: Mark, hunk: Hunk) -> Iterator[str]:
    """Another number of its shape; and where little else changed, any number, or any word for a computed word."""
    if mark.source == MATH or _CONSTANT.fullmatch(mark.source or "") or FORMULA in mark.text:
        return
    is_alone = hunk.end - hunk.start <= 3 and len(hunk.new) <= 2 * len(mark.text) + 4
    if not re.search(r"\d", mark.text):
        yield from [r"^[^\0\u2029]+$"] * (hunk.end - hunk.start == 1 and is_alone)
        return

    def alike(number: str) -> str:
        if re.fullmatch(r"(19|2[01])\d\d", number):
            return r"[12１２]\d{3}"
        return _NUMBER if number != mark.text else r"\d[\d,]*\.\d+" if "." in number else "(?!)"

    yield _pattern(mark.text, alike)
    if is_alone:
        yield rf"{_NUMBER}(?:\s*[千万億]?\s*[～–-]\s*{_NUMBER})?{_UNIT}"
