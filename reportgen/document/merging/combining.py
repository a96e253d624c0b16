"""Combining versions of one text that were edited apart. Where two change the same words, neither is taken."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import accumulate, combinations, groupby, pairwise

from reportgen.document.merging.source import pieces


@dataclass(frozen=True)
class Change:
    """Of the words from `start` to `end` in the common text."""

    start: int
    end: int
    new: str


@dataclass(frozen=True)
class Clash:
    """The sentence as each of two versions has it, by their numbers."""

    versions: tuple[int, int]
    texts: tuple[str, str]


def combined(base: str, versions: list[str], first_stands: bool = False) -> tuple[str, list[Clash]]:
    """With `first_stands`, the first version is the text on file, whose changes stay whatever they meet."""
    if len(changed := {*versions} - {base}) < 2:
        return next(iter(changed), base), []
    words = _words(base)
    sentence = [*accumulate((word in ("。", "\n") or pair == ". " for word, pair in _with_last(words)), initial=0)]
    # A version's changes to one sentence are taken or left together.
    edits = [
        (number, [*own])
        for number, version in enumerate(versions)
        for _, own in groupby(_changes(words, _words(version)), lambda change: sentence[change.start])
    ]
    left, clashes = set[int](), []
    for (n, (one, ours)), (m, (other, theirs)) in combinations(enumerate(edits), 2):
        if one != other and any(_collide(a, b) for a in ours for b in theirs):
            left |= {m} if first_stands and not one else {n, m}
            span = _sentences_of([*ours, *theirs], sentence)
            texts = _applied(words, ours, *span).strip(), _applied(words, theirs, *span).strip()
            clashes.append(Clash((one, other), texts))
    taken = [change for n, (_, own) in enumerate(edits) if n not in left for change in own]
    taken = [change for change in dict.fromkeys(taken) if not any(_holds(other, change) for other in taken)]
    return _applied(words, sorted(taken, key=lambda change: (change.start, change.end)), 0, len(words)), clashes


def _sentences_of(changes: list[Change], sentence: list[int]) -> tuple[int, int]:
    """The first word of the sentences that they touch, and the one after the last."""
    first = sentence[min(change.start for change in changes)]
    last = sentence[max(max(change.start, change.end - 1) for change in changes)]
    return bisect_left(sentence, first), bisect_right(sentence, last)


def _words(text: str) -> list[str]:
    """Placeholders and tags are single words."""
    runs = groupby((piece.raw for piece in pieces(text)), lambda raw: raw.isascii() and raw.isalnum())
    return [word for is_word, run in runs for word in (["".join(run)] if is_word else run)]


def _with_last(words: list[str]) -> Iterator[tuple[str, str]]:
    return ((word, before + word) for before, word in zip(["", *words], words, strict=False))


def _changes(old: list[str], new: list[str]) -> Iterator[Change]:
    """Line by line first, which is quicker, and keeps a change to its own lines."""
    ends = [[0, *(n + 1 for n, word in enumerate(side[:-1]) if word == "\n"), len(side)] for side in (old, new)]
    lines = [[tuple(side[a:b]) for a, b in pairwise(at)] for side, at in zip((old, new), ends, strict=True)]
    for tag, i, k, j, m in SequenceMatcher(None, lines[0], lines[1], autojunk=False).get_opcodes():
        start, ones, others = ends[0][i], old[ends[0][i] : ends[0][k]], new[ends[1][j] : ends[1][m]]
        opcodes = SequenceMatcher(None, ones, others, autojunk=False).get_opcodes() if tag != "equal" else ()
        yield from (
            Change(start + a, start + b, "".join(others[c:d])) for kind, a, b, c, d in opcodes if kind != "equal"
        )


def _holds(one: Change, other: Change) -> bool:
    """Whether the first adds, at the same place, the sentences that the second does and more."""
    return (
        one != other
        and one.start == one.end == other.start == other.end
        and _is_whole(other)
        and other.new.strip() in one.new
        and len(one.new) > len(other.new)
    )


def _is_whole(change: Change) -> bool:
    return bool(re.search(r"[。.!?]\s*\Z|\n|\A[。.]", change.new))


def _collide(one: Change, other: Change) -> bool:
    if one == other:
        return False
    if one.start == one.end == other.start == other.end:
        return not (_is_whole(one) and _is_whole(other))
    if one.start < other.end and other.start < one.end:
        return True
    # Words that are put against others which are being replaced belong to them, unless they are sentences.
    touch = one.end == other.start or other.end == one.start
    return touch and not any(change.start == change.end and _is_whole(change) for change in (one, other))


def _applied(words: list[str], changes: list[Change], start: int, end: int) -> str:
    text, at = "", start
    for change in changes:
        text, at = text + "".join(words[at : change.start]) + change.new, max(at, change.end)
    return text + "".join(words[at:end])
