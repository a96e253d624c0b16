"""One text file as it was sent, with the token that gave each printed character.

The file is run twice with the manuscript's results: as it is, and with a numbered marker in the place of each token
that prints. The markers come out in the order of printing, so they show which branch of a condition was taken and
which words a loop repeated.
"""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from reportgen.document.merging.marks import LISTS, NOTE_FORM, Mark, keys_of, note_of, text_of
from reportgen.document.merging.refusal import not_in_the_file
from reportgen.document.merging.source import Structure, Token, tokens_of

Paragraph = list[Mark]
_MARKER = re.compile("\ue010(\\d+)\ue011")


class Sheet:
    """A file's tokens beside the paragraphs that they print, so that an edit of the one can be made in the other.

    `printer` runs a text in the file's place. `top_level` is the level at which its highest headings print.
    Here `at` is a position among the tokens, and `number` one among the paragraphs.
    """

    def __init__(
        self, source: str, printer: Callable[[str], list[Paragraph]], language: str, top_level: int = 0
    ) -> None:
        self.source = source
        self.printer = printer
        self.language = language
        self.top_level = top_level
        self.tokens, self.structures = tokens_of(source)
        self.paragraphs = printer(source)
        self._traces = self._traced()
        self.shown = sorted({at for trace in self._traces.values() for at in trace})  # the tokens that print
        self._by_wording = defaultdict(list)
        for number, paragraph in enumerate(self.paragraphs):
            self._by_wording[note_of(paragraph), keys_of(paragraph)].append(number)

    def _traced(self) -> dict[int, list[int]]:
        """Return, by the number of each paragraph, the token of each of its marks that is not a space."""
        marked = "".join(f"\ue010{at}\ue011" if token.key else token.raw for at, token in enumerate(self.tokens))
        rows = [[int(at) for at in _MARKER.findall(text_of(paragraph))] for paragraph in self.printer(marked)]
        traces, done = {}, 0
        for number, paragraph in enumerate(self.paragraphs):
            keys = keys_of(paragraph)
            for row in range(done, len(rows)):
                trace = _printing_tokens(keys, rows[row], self.tokens)
                if trace:
                    traces[number], done = trace, row + 1
                    break
        return traces

    def numbers_of(self, paragraph: Paragraph) -> list[int]:
        """Return the numbers of the file's paragraphs that have the wording of one in the manuscript."""
        return self._by_wording.get((note_of(paragraph), keys_of(paragraph)), [])

    def located(self, paragraph: Paragraph, number: int) -> Paragraph:
        """Return a paragraph of the manuscript with each mark's tokens, given which of the file's paragraphs it is."""
        if number not in self._traces:
            raise not_in_the_file()
        trace = self._traces[number]
        printed = [mark for mark in self.paragraphs[number] if not mark.is_space]
        marks = [replace(paragraph[0], at=self._opening_before(trace[0]), branch=self.tokens[trace[0]].branch)]
        done = 0
        for mark in paragraph[1:]:
            if mark.is_space:
                at = () if marks[-1].is_space else self.spaces_between(trace[done - 1], trace[done])
                marks.append(replace(mark, at=at, branch=self.tokens[at[0] if at else trace[done]].branch))
            else:
                token = self.tokens[trace[done]]
                raw = token.raw if mark.is_live else None
                marks.append(replace(mark, at=(trace[done],), branch=token.branch, printed=printed[done], raw=raw))
                done += 1
        return marks

    def spaces_between(self, before: int, after: int) -> tuple[int, ...]:
        """Return the spaces and line ends that are run between two printed tokens."""
        branches = (self.tokens[before].branch, self.tokens[after].branch)
        found = []
        for at in range(before + 1, after):
            token = self.tokens[at]
            is_run = any(branch[: len(token.branch)] == token.branch for branch in branches)
            if is_run and token.kind in ("space", "entity"):
                found.append(at)
        return tuple(found)

    def _opening_before(self, first: int) -> tuple[int, ...]:
        """Return the # or the - that opens the line of a paragraph's first word, if there is one."""
        for at in range(first - 1, -1, -1):
            if self.tokens[at].kind == "opening":
                return (at,)
            if self.tokens[at].raw == "\n":
                break
        return ()

    def shown_in(self, extent: range) -> list[int]:
        """Return the positions of the tokens in this stretch that print something."""
        return self.shown[bisect_left(self.shown, extent.start) : bisect_left(self.shown, extent.stop)]

    def is_markup(self, at: int) -> bool:
        """Say whether there is a token here that marks emphasis or a link."""
        return 0 <= at < len(self.tokens) and self.tokens[at].may_be_markup and not self.shown_in(range(at, at + 1))

    def structures_around(self, at: int) -> list[Structure]:
        """Return the structures that a token stands in, the innermost first."""
        return [self.structures[tag] for tag in reversed(self.tokens[at].branch)]

    def with_whole_conditions(self, extent: range) -> range:
        """Widen a stretch of tokens over each condition or loop that prints nothing outside it."""
        for structure in [*self.structures_around(extent[0]), *self.structures_around(extent[-1])]:
            shown = self.shown_in(structure.extent)
            if structure.is_choice and shown and shown[0] in extent and shown[-1] in extent:
                extent = range(min(extent.start, structure.extent.start), max(extent.stop, structure.extent.stop))
        return extent

    def is_balanced(self, extent: range) -> bool:
        """Say whether a stretch has each structure in it whole."""
        structures = (self.structures[at] for at in extent if at in self.structures)
        return all(structure.tags[0] in extent and structure.tags[-1] in extent for structure in structures)

    def extent_of(self, paragraph: Paragraph) -> range:
        """Return all the tokens of a paragraph: with its markup, and with the sentences that are not printed today."""
        tokens = [at for mark in paragraph for at in mark.at]
        extent = range(min(tokens), max(tokens) + 1)
        while True:
            first = extent[0] if self.tokens[extent[0]].kind == "opening" else self._reach(extent[0], -1)
            wider = self.with_whole_conditions(range(first, self._reach(extent[-1], 1) + 1))
            if wider == extent:
                return extent
            extent = wider

    def _reach(self, edge: int, step: int) -> int:
        """Return the furthest token in this direction that prints nothing and is still part of the paragraph."""
        at, line_ends = edge + step, 0
        while 0 <= at < len(self.tokens) and line_ends < 2:
            token, structure = self.tokens[at], self.structures.get(at)
            if token.kind == "space":
                line_ends += token.raw == "\n"
            elif structure and self._is_silent_part_of_a_paragraph(structure):
                edge = at = structure.extent[-1] if step > 0 else structure.extent[0]
                line_ends = 0
            elif not line_ends and (self.is_markup(at) or self._is_empty_placeholder(at)):
                edge = at
            else:
                break
            at += step
        return edge

    def _is_empty_placeholder(self, at: int) -> bool:
        return self.tokens[at].kind == "live" and not self.shown_in(range(at, at + 1))

    def _is_silent_part_of_a_paragraph(self, structure: Structure) -> bool:
        """Say whether a condition prints nothing with these results, and would print no paragraph of its own."""
        if not structure.is_choice or self.shown_in(structure.extent):
            return False
        tokens = self.tokens[structure.extent.start : structure.extent.stop]
        has_blank_line = re.search(r"\n\s*\n", "".join(token.raw for token in tokens))
        return not has_blank_line and not any(token.kind in ("opening", "layout") for token in tokens)

    def opening_for(self, start: Mark) -> str:
        """Return the # or the - that opens a paragraph of this form, as the file writes it if it has one."""
        if start.detail.startswith(NOTE_FORM):
            return "    "
        for number, trace in self._traces.items():
            other = self.paragraphs[number][0]
            if (other.detail, other.level) == (start.detail, start.level) and start.detail != "body":
                for at in self._opening_before(trace[0]):
                    return self.tokens[at].raw
        if start.detail in LISTS:
            return "    " * start.level + ("- " if start.detail == "bullet" else "1. ")
        if not start.detail.startswith("heading"):
            return ""
        level = int(start.detail.removeprefix("heading"))
        if self.top_level:
            hashes = [
                token.raw.count("#")
                for token in self.tokens
                if token.kind == "opening" and token.raw.strip().startswith("#")
            ]
            level += min(hashes, default=1) - self.top_level
        return "#" * max(1, level) + " "


def _is_before_last_calls(token: Token, keys_to_come: tuple[str, ...]) -> bool:
    """Say whether this is the full stop of a caption, which the report prints after the marks of its footnotes."""
    return token.raw == "." and bool(keys_to_come) and all(key.startswith("[^") for key in keys_to_come)


def _printing_tokens(keys: tuple[str, ...], row: list[int], tokens: list[Token]) -> list[int]:
    """Return those of a row of tokens that print these keys, or none if the row is not of this paragraph.

    The rest of the row must be markup, or placeholders that give no words.
    """
    trace: list[int] = []
    for at in row:
        token = tokens[at]
        if len(trace) < len(keys) and token.key == keys[len(trace)]:
            trace.append(at)
        elif not (
            token.may_be_markup
            or token.kind == "live"
            or token.raw in "-#"
            or _is_before_last_calls(token, keys[len(trace) :])
        ):
            return []
    return trace if len(trace) == len(keys) else []
