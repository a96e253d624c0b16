"""Footnotes as an author types them: `[^1]` is a mark, and a line that starts with `[^1]:` opens its note."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from markdown_it import MarkdownIt
from mdit_py_plugins.footnote import footnote_plugin

from reportgen.document.composing.templating import PLACEHOLDER, TAG
from reportgen.errors import Problem
from reportgen.runtime.messages import Message

MARK = r"\[\^([^\] \n]+)\]"
_OPENING = re.compile(rf"[ \t]*{MARK}:")
_BLANK_LINE = re.compile(r"\n\s*\n")
_TAG_OR_COMMENT = re.compile(rf"<!--.*?-->|{TAG}", re.S)
# Where brackets are only text: in a placeholder, after a backslash, in code and in a formula.
_LITERAL = re.compile(
    rf"{PLACEHOLDER}|\\[^\n]|```.*?```|~~~.*?~~~|`[^`\n]+`|\$\$.*?\$\$|(?<!\d)\$(?=\S)[^$\n]*(?<=\S)\$(?!\d)", re.S
)
_CONDITION = re.compile(r"\{%[-+]?\s*(?:if|elif|else|endif)\b")
_INCLUDE = re.compile(r"\{%[-+]?\s*(?:include|import|from)\b")
_PICTURE = re.compile(r"^!\[.*\]\(.*\)[ \t]*$", re.M)


@dataclass(frozen=True)
class Definition:
    """The Markdown of one note. `lines` are those that it takes up in its text, counted from 0."""

    label: str
    paragraphs: list[str]
    lines: range


@cache
def _block_parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).use(footnote_plugin, inline=False, move_to_end=False)
    return parser.disable(["code", "reference", "inline"])


def definitions_in(markdown: str) -> list[Definition]:
    """Return the notes of a text. Each runs to a blank line, and on through any paragraphs that are indented."""
    if "[^" not in markdown:
        return []
    lines = markdown.split("\n")
    extents = []
    for token in _block_parser().parse(markdown):
        if token.type == "footnote_reference_open" and token.map and _OPENING.match(lines[token.map[0]]):
            extents.append(token.map)
    definitions = []
    for position, (start, stop) in enumerate(extents):
        if position + 1 < len(extents):  # an indented note is no part of the one above it
            stop = min(stop, extents[position + 1][0])
        while not lines[stop - 1].strip():
            stop -= 1
        opening, _, words = "\n".join(lines[start:stop]).partition("]:")
        paragraphs = [paragraph.strip() for paragraph in _BLANK_LINE.split(words) if paragraph.strip()]
        definitions.append(Definition(opening.strip().removeprefix("[^"), paragraphs, range(start, stop)))
    return definitions


def apart_from_notes(markdown: str) -> tuple[str, list[Definition]]:
    """Return a text with the lines of its notes left blank, and the notes."""
    definitions = definitions_in(markdown)
    lines = markdown.split("\n")
    for definition in definitions:
        for line in definition.lines:
            lines[line] = ""
    return "\n".join(lines), definitions


def typed_in(source: str) -> tuple[list[Definition], list[tuple[str, int]]]:
    """Return the notes of a file that has not been run, and the label and the line, from 0, of each of its marks."""
    words = _TAG_OR_COMMENT.sub(lambda tag: "\n" * tag[0].count("\n"), source)
    words = _LITERAL.sub(lambda literal: re.sub(r"[^\n]+", "x", literal[0]), words)
    definitions = definitions_in(_PICTURE.sub("# A picture ends the note above it.", words))
    first_lines = {definition.lines.start for definition in definitions}
    marks = []
    for number, line in enumerate(words.split("\n")):
        labels = re.findall(MARK, line)
        if number in first_lines:
            labels = labels[1:]
        marks += [(label, number) for label in labels]
    return definitions, marks


def footnote_problems(source: str, path: Path) -> Iterator[Problem]:
    """Find the marks and the notes of a file that do not pair up, whichever of its conditions hold."""
    if "[^" not in source or _INCLUDE.search(source):  # the other half may be in the file that is included
        return
    definitions, marks = typed_in(source)
    lines = source.split("\n")
    earlier: dict[str, Definition] = {}
    for definition in definitions:
        label, place = definition.label, _line(definition.lines.start)
        if label in earlier:
            between = "\n".join(lines[earlier[label].lines.start : definition.lines.start + 1])
            if not _CONDITION.search(between):
                yield doubled_label(label, path, place)
        elif all(called != label for called, _ in marks):
            message = Message("The footnote [^{label}] has no mark in this file.", label=label)
            cure = Message("Write [^{label}] after the words that it explains, or remove the note.", label=label)
            yield Problem(message, cure, path, place)
        elif not definition.paragraphs:
            message = Message("The footnote [^{label}] has no words.", label=label)
            yield Problem(message, Message("Write them after the colon, or remove the note and its mark."), path, place)
        earlier[label] = definition
    for label, line in marks:
        if any(line in definition.lines for definition in definitions):
            yield mark_in_a_note(label, path, _line(line))
        elif label not in earlier:
            yield mark_without_note(label, path, _line(line))


def _line(number_from_zero: int) -> str:
    return Message("line {line}", line=number_from_zero + 1)


def doubled_label(label: str, file: Path | str, place: str) -> Problem:
    message = Message("This file has two footnotes [^{label}].", label=label)
    return Problem(message, Message("Give one of them, and its mark, another label."), file, place)


def mark_without_note(label: str, file: Path | str, place: str) -> Problem:
    message = Message("The mark [^{label}] has no footnote in this file.", label=label)
    cure = Message(
        'Start a line with "[^{label}]: " and write the note there. To print the brackets, type \\[^{label}].',
        label=label,
    )
    return Problem(message, cure, file, place)


def mark_in_a_note(label: str, file: Path | str, place: str) -> Problem:
    message = Message("The mark [^{label}] stands in a footnote, which cannot have one of its own.", label=label)
    return Problem(message, Message("Move the mark into the text, or leave a blank line after the note."), file, place)
