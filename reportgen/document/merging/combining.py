"""Combining versions of one text that were edited apart. Where two change the same words, neither is taken.

A text is cut into sentences and the gaps between them. A sentence that is added is a change of a gap.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from reportgen.document.composing.footnote_syntax import apart_from_notes
from reportgen.document.merging.pairing import CONTAINED, likeness, paired, terms
from reportgen.document.merging.source import tokens_of
from reportgen.document.merging.words import changes_between

RELATED = 0.25  # the likeness from which two sentences that are added in one place may be two drafts of one
_WHOLE = re.compile(r"[。．.!?！？]\s*\Z|\n")


@dataclass(frozen=True)
class Change:
    """The parts of the common text from `start` to `end` give way to `new`."""

    start: int
    end: int
    new: str


@dataclass(frozen=True)
class Clash:
    """The words as each of two versions has them, by their numbers."""

    versions: tuple[int, int]
    texts: tuple[str, str]


def combined(base: str, versions: Sequence[str]) -> tuple[str, list[Clash]]:
    """Return the text with the changes of all versions. Where they clash, it stays as it was."""
    return _combined(base, versions, is_on_file=False, is_strict=False)


def rebased(
    base: str, today: str, version: str, is_strict: bool, recent: Sequence[str] = ()
) -> tuple[str, list[Clash]]:
    """Return today's text with the changes of a version. Where they clash, today's stands.

    With `is_strict`, today's changes may have come from an earlier draft of that version. So the two are never mixed in
    one sentence or one gap, and no sentence is added that is like one of the `recent` ones.
    """
    text, clashes = _combined(base, [today, version], is_on_file=True, is_strict=is_strict)
    for sentence in added_apart(base, version, today, in_gaps_only=True) if recent else []:
        for earlier in recent:
            if _is_redraft(sentence, earlier):
                return today, [*clashes, Clash((0, 1), (earlier, sentence))]
    return text, clashes


def added_apart(base: str, one: str, other: str, in_gaps_only: bool = False) -> list[str]:
    """Return the new sentences of one version that the other does not have in the same place."""
    found = []
    for change in _changes(base, one):
        if in_gaps_only and change.start % 2:
            continue
        same_place = [theirs.new for theirs in _changes(base, other) if _overlap(change, theirs)]
        old = "".join(parts_of(base)[change.start : change.end])
        known = {sentence for text in [old, *same_place] for sentence in _sentences(text)}
        found += [sentence for sentence in _sentences(change.new) if sentence not in known and sentence[:2] != "{%"]
    return found


def _is_redraft(sentence: str, earlier: str) -> bool:
    return len(terms(sentence) & terms(earlier)) >= CONTAINED * len(terms(sentence))


@lru_cache(maxsize=256)
def parts_of(text: str) -> tuple[str, ...]:
    """Return a gap, a sentence, a gap and so on, ending in a gap. A tag between sentences counts as a sentence."""
    parts = [""]
    tokens, _ = tokens_of(text)
    raws = [token.raw for token in tokens] + ["", ""]
    last_sign = ""
    for at, token in enumerate(tokens):
        is_in_gap = len(parts) % 2 == 1
        if is_in_gap and token.kind == "space":
            parts[-1] += token.raw
            continue
        if is_in_gap:
            parts.append("")
        parts[-1] += token.raw
        ends_a_line = raws[at + 1] == "\n" and (raws[at + 2] in ("\n", "") or tokens[at + 2].kind == "opening")
        if token.kind != "call":  # the marks of footnotes after a full stop belong to its sentence
            last_sign = token.raw
        has_stop = last_sign in ("。", "．") or (last_sign in (".", "!", "?") and raws[at + 1].isspace())
        has_stop = has_stop and not raws[at + 1].startswith("[^")
        if ends_a_line or has_stop or (is_in_gap and token.kind in ("tag", "comment")):
            parts.append("")
    return tuple(parts if len(parts) % 2 else [*parts, ""])


def _sentences(text: str) -> tuple[str, ...]:
    return parts_of(text)[1::2]


@lru_cache(maxsize=256)
def _changes(base: str, version: str) -> tuple[Change, ...]:
    """Return the changes, each either of one sentence, or of all between two sentences that are in both."""
    old, new = parts_of(base), parts_of(version)
    groups = paired(old[1::2], new[1::2])
    pairs = [(2 * ones[0] + 1, 2 * others[0] + 1) for ones, others in groups if len(ones) == len(others) == 1]
    changes = []
    at, new_at = 0, 0
    for one, other in [*pairs, (len(old), len(new))]:
        if old[at:one] != new[new_at:other]:
            changes.append(Change(at, one, "".join(new[new_at:other])))
        if old[one : one + 1] != new[other : other + 1]:
            changes.append(Change(one, one + 1, new[other]))
        at, new_at = one + 1, other + 1
    return tuple(changes)


def _overlap(one: Change, other: Change) -> bool:
    return one.start < other.end and other.start < one.end


def _combined(base: str, versions: Sequence[str], is_on_file: bool, is_strict: bool) -> tuple[str, list[Clash]]:
    different = set(versions) - {base}
    if len(different) < 2:
        return next(iter(different), base), []
    parts = parts_of(base)
    changes = [_changes(base, version) for version in versions]
    taken = []
    clashes: list[Clash] = []
    for start, end in _disputed_stretches([change for own in changes for change in own]):
        old = "".join(parts[start:end])
        texts = [_applied(parts, [c for c in own if start <= c.start < end], start, end) for own in changes]
        text, last, clashes_before = old, 0, len(clashes)
        for number, own in enumerate(texts):
            together = _together(old, text, own, is_strict)
            if together is None:
                clashes.append(Clash((last, number), (texts[last].strip(), own.strip())))
            elif own != old:
                text, last = together, number
        if len(clashes) > clashes_before:
            text = texts[0] if is_on_file else old
        taken.append(Change(start, end, text))
    return _applied(parts, taken, 0, len(parts)), clashes


def _disputed_stretches(changes: list[Change]) -> list[tuple[int, int]]:
    """Return the stretches that the changes cover, those that overlap as one."""
    stretches: list[tuple[int, int]] = []
    for change in sorted(changes, key=lambda change: change.start):
        if stretches and change.start < stretches[-1][1]:
            stretches[-1] = (stretches[-1][0], max(stretches[-1][1], change.end))
        else:
            stretches.append((change.start, change.end))
    return stretches


def _applied(parts: Sequence[str], changes: Sequence[Change], start: int, end: int) -> str:
    texts = []
    for change in changes:
        texts += [*parts[start : change.start], change.new]
        start = change.end
    return "".join([*texts, *parts[start:end]])


def _words(text: str) -> list[str]:
    """Return the words of a file's text, of which each placeholder and each tag is one."""
    words = []
    for is_word, run in groupby(
        (token.raw for token in tokens_of(text)[0]), lambda raw: raw.isascii() and raw.isalnum()
    ):
        raws = list(run)
        words += ["".join(raws)] if is_word else raws
    return words


def _together(old: str, ours: str, theirs: str, is_strict: bool) -> str | None:
    """Return one stretch with the changes of two versions, or None if they clash."""
    if ours in (old, theirs):
        return theirs
    if theirs == old:
        return ours
    words = _words(old)
    our_changes, their_changes = ({Change(*c) for c in changes_between(words, _words(text))} for text in (ours, theirs))
    if our_changes <= their_changes or (not old.strip() and _holds(theirs, ours)):
        return theirs
    if their_changes <= our_changes or (not old.strip() and _holds(ours, theirs)):
        return ours
    if not old.strip() and _are_other_footnotes(ours, theirs):
        return ours.rstrip("\n") + theirs
    if is_strict or any(_collide(one, other) for one in our_changes for other in their_changes):
        return None
    # Of two additions at one place, a whole paragraph goes before a sentence that opens the next.
    in_order = sorted(
        our_changes | their_changes, key=lambda c: (c.start, c.end, c.new[-1:] != "\n", c not in our_changes)
    )
    return _applied(words, in_order, 0, len(words))


def _are_other_footnotes(ours: str, theirs: str) -> bool:
    """Say whether two additions are only footnotes, each with a label of its own, which cannot clash."""
    our_rest, our_notes = apart_from_notes(ours)
    their_rest, their_notes = apart_from_notes(theirs)
    if our_rest.strip() or their_rest.strip() or not our_notes or not their_notes:
        return False
    return {note.label for note in our_notes}.isdisjoint(note.label for note in their_notes)


def _holds(longer: str, shorter: str) -> bool:
    """Say whether a text has all the sentences of another, in their order, and more."""
    rest = iter(_sentences(longer))
    is_longer = len(_sentences(longer)) > len(_sentences(shorter)) > 0
    return is_longer and all(sentence in rest for sentence in _sentences(shorter))


def _adds_sentences(change: Change) -> bool:
    return change.start == change.end and bool(_WHOLE.search(change.new))


def _collide(one: Change, other: Change) -> bool:
    if one == other:
        return False
    if _adds_sentences(one) and _adds_sentences(other):
        pairs = ((ours, theirs) for ours in _sentences(one.new) for theirs in _sentences(other.new))
        return any(likeness(ours, theirs) >= RELATED for ours, theirs in pairs)
    if _overlap(one, other):
        return True
    # Words that are put against others which are being changed belong to them, unless they are sentences.
    touch = one.end == other.start or other.end == one.start
    return touch and not _adds_sentences(one) and not _adds_sentences(other)
