"""Telling which footnote of a returned manuscript is which, and keeping a file's notes in step with its marks.

A mark is one character of its paragraph, and is added, deleted and moved as any other is. It goes by the label of its
note, which Word does not keep, so `recognised` gives each returned note the label that it was sent with, or a new one.
The paragraphs of the notes are items that follow all the others.
"""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace

from reportgen.document.composing.footnote_syntax import definitions_in, typed_in
from reportgen.document.footnotes import key_of, label_of
from reportgen.document.merging.edits import groups_between, words_in
from reportgen.document.merging.pairing import Group, likeness
from reportgen.document.office.items import FOOTNOTE, Item
from reportgen.document.office.reading_footnotes import LOST

_SAME_NOTE = 0.3  # the likeness below which a note is another, unless it is the only one in its place
_CLOSING_TAG = re.compile(r"\s*\{%[-+]?\s*(?:end\w+|else|elif)\b")
_OPENING_TAG = re.compile(r"\{%[-+]?\s*(?:if|for|filter)\b")


def paragraphs_by_note(items: list[Item]) -> dict[str, list[int]]:
    """Return the positions of the items of each note."""
    notes = defaultdict(list)
    for at, item in enumerate(items):
        if item.note:
            notes[item.note].append(at)
    return dict(notes)


def notes_called_by(items: Iterable[Item]) -> list[str]:
    """Return the note of each mark in these items."""
    return [note for item in items for note, _ in item.calls]


def recognised(was: list[Item], now: list[Item]) -> tuple[list[Item], list[Group]]:
    """Return the returned items with the keys of their notes, and the groups that pair them with the sent ones.

    A note is a sent one if its mark is still in the same paragraph, and it has as many paragraphs. Any other is
    new, and is written along with its mark. Only the notes that are sent ones are in the groups.
    """
    groups = groups_between(_without_notes(was), _without_notes(now))
    sent_notes, returned_notes = paragraphs_by_note(was), paragraphs_by_note(now)
    keys = _sent_keys(was, now, groups)
    for name, key in keys.items():
        for one, other in zip(sent_notes[key], returned_notes[name], strict=True):
            groups.append((range(one, one + 1), range(other, other + 1)))
    for name, positions in returned_notes.items():
        if name not in keys:
            keys[name] = _new_key([now[at] for at in positions], [*keys.values(), *sent_notes])
    renamed = []
    for item in now:
        calls = [(keys.get(name, LOST), words) for name, words in item.calls]
        renamed.append(replace(item, note=keys.get(item.note, ""), calls=calls))
    return renamed, groups


def _without_notes(items: list[Item]) -> list[Item]:
    """Return the text alone, in which marks are not yet told apart."""
    return [replace(item, calls=[]) for item in items if not item.note]


def _sent_keys(was: list[Item], now: list[Item], groups: list[Group]) -> dict[str, str]:
    """Return the key with which each returned note was sent, by Word's name for it. The most alike are paired first."""
    sent_notes, returned_notes = paragraphs_by_note(was), paragraphs_by_note(now)
    candidates = []
    for ones, others in groups:
        sent = [call for at in ones for call in was[at].calls]
        returned = [call for at in others for call in now[at].calls]
        for sent_place, (key, sent_words) in enumerate(sent):
            for place, (name, words) in enumerate(returned):
                sent_kinds = [was[at].kind for at in sent_notes.get(key, [])]
                kinds = [now[at].kind for at in returned_notes.get(name, [])]
                alike = likeness(sent_words, words) if words else 0.0
                is_in_its_place = len(sent) == len(returned) and sent_place == place
                if kinds and kinds == sent_kinds and (alike >= _SAME_NOTE or is_in_its_place):
                    candidates.append((sent_words == words, alike, is_in_its_place, name, key))
    unchanged = {words for item in was for _, words in item.calls}
    returned_words = {name: words for item in now for name, words in item.calls}
    keys: dict[str, str] = {}
    for is_same, _, _, name, key in sorted(candidates, key=lambda candidate: candidate[:3], reverse=True):
        came_from_elsewhere = not is_same and returned_words[name] in unchanged
        if name not in keys and key not in keys.values() and not came_from_elsewhere:
            keys[name] = key
    return keys


def _new_key(paragraphs: list[Item], taken: list[str]) -> str:
    """Label a note by its words, so that it has one label in every copy, and two co-authors' notes have two."""
    words = "\n".join(map(words_in, paragraphs))
    stem = "note-" + hashlib.sha256(words.encode()).hexdigest()[:4]
    labels = {label_of(key) for key in taken}
    label, count = stem, 1
    while label in labels:
        count += 1
        label = f"{stem}-{count}"
    return key_of("", label)


def with_notes_in_step(before: str, patched: str, new_notes: Mapping[str, str]) -> str:
    """Return a patched file without the notes whose last mark has gone, and with the new ones at its end."""
    if "[^" not in before and not new_notes:
        return patched
    called_before = {label for label, _ in typed_in(before)[1]}
    called = {label for label, _ in typed_in(patched)[1]}
    lines = patched.split("\n")
    for definition in reversed(definitions_in(patched)):
        if definition.label in called_before - called:
            start, stop = definition.lines.start, _end_of_note(lines, definition.lines)
            follows_a_blank = start > 0 and not lines[start - 1].strip()
            if follows_a_blank and (stop == len(lines) or not lines[stop].strip()):
                start -= 1
            del lines[start:stop]
    text = "\n".join(lines)
    parts = [text.rstrip("\n"), *(f"[^{label}]: {note}" for label, note in new_notes.items())]
    return "\n\n".join(parts) + text[len(text.rstrip("\n")) :]


def _end_of_note(lines: list[str], extent: range) -> int:
    """Return the line after a note. A tag under it that closes a condition or a caption round it is no part of it."""
    open_tags = 0
    for line in extent:
        if _CLOSING_TAG.match(lines[line]) and not open_tags:
            return line
        open_tags += len(_OPENING_TAG.findall(lines[line])) - len(re.findall(r"\{%[-+]?\s*end", lines[line]))
    return extent.stop


def with_notes_quoted(item: Item) -> str:
    """Return an item's text with the words of each note in the place of its mark."""
    text = item.text
    for _, words in item.calls:
        text = text.replace(FOOTNOTE, f"[^ {words}]", 1)
    return text
