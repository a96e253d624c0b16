"""Turning the Markdown that the templates wrote into a document's blocks: headings, prose, equations and exhibits.

A *slot* is a numbered mark in the Markdown. It holds the place of something that is not text, such as a figure or
a citation. `markup.py` makes the slots, and `assembly.py` fills in those that remain in the blocks.
"""

import re
from bisect import bisect
from collections.abc import Sequence
from functools import partial
from html import escape
from itertools import accumulate
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock, reference
from markdown_it.rules_core import StateCore
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin
from mdit_py_plugins.footnote.index import footnote_ref

from reportgen.document import quotations
from reportgen.document.composing import fishing_years, tracing
from reportgen.document.composing.footnote_syntax import apart_from_notes
from reportgen.document.composing.markup import Declaration, Label, Marker, Slot
from reportgen.document.composing.paragraphs import Chunk
from reportgen.document.composing.replacements import joined_lines
from reportgen.document.composing.templating import SLOT, STYLE_MARKS, Origin
from reportgen.document.footnotes import CALL, call_to, key_of
from reportgen.document.html.equations import inline_math
from reportgen.document.model import Block, Equation, Exhibit, Footnote, Heading, Passage, Prose
from reportgen.results import Results

_SOFT_BREAK = "\ue004"
_TAGS = {"bold": "strong", "italic": "em", "sub": "sub", "sup": "sup"}
_STYLES = {
    ord(mark): f"<{slash}{_TAGS[style]}>"
    for style, marks in STYLE_MARKS.items()
    for mark, slash in zip(marks, ("", "/"), strict=True)
}
MATH = "$"  # the source of a formula within a line
_BLANK_LINE = re.compile(r"\n\s*\n")
_STOP_BEFORE_LAST_MARKS = re.compile(rf"\.(?=(?:{CALL.pattern})+\Z)")
_MAY_BE_MARKUP = re.compile(r"[*_`<\[$&]")
_TAG = re.compile(r"<[^>]*>")
_LINK_DEFINITION = re.compile(r"(?P<label>\[[^\]]+\]):\s*(?P<target>\S*)")
_ADDRESS = re.compile(r"<?(?:[a-z]+://|mailto:|doi:|www\.|\.{0,2}/|#.|[\w./-]+\.(?:pdf|html?|xlsx|csv)\b)", re.I | re.A)


class Parser:
    """Reads the Markdown of one document. `origins` keeps the file and line of each block, by its id().

    Given the stock's whole `results`, it puts each number that comes from them into a <quoted> element.
    """

    def __init__(self, language: str, slots: list[Slot], traced: bool = False, results: Results | None = None) -> None:
        self._results = results
        self._language, self._slots, self._traced = language, slots, traced
        self.origins: dict[int, Origin] = {}
        # Without indented code, templates may indent; without raw HTML and inline images, text stays text.
        self._markdown = MarkdownIt("commonmark", {"html": False}).enable("table").disable(["code", "image"])
        self._markdown.use(dollarmath_plugin, allow_space=False, allow_digits=False)
        self._markdown.add_render_rule("softbreak", lambda *_: _SOFT_BREAK)
        self._markdown.add_render_rule("math_inline", lambda _, tokens, at, *__: self._math(tokens[at].content))
        # A mark is tried before a link, or [^1](see below) would be one.
        self._markdown.inline.ruler.before("link", "footnote_ref", partial(footnote_ref, always_match=True))
        self._markdown.add_render_rule("footnote_ref", lambda _, tokens, at, *__: self._call(tokens[at].meta["label"]))
        self._markdown.block.ruler.at("reference", _link_definition)
        if results is not None:
            self._markdown.core.ruler.before("inline", "harmless_marks", self._drop_marks_that_change_markup)
        self._links: dict[str, Any] = {}  # where the Markdown parser keeps the definitions of links
        self._passage: Passage | None = None  # the one that is being read, to whose file the labels of notes belong
        self._footnotes: list[Footnote] = []

    def inline(self, markdown: str) -> str:
        """Return the HTML of a piece of text that is no paragraph of its own, such as a caption."""
        return self._finished(self._markdown.renderInline(self._prepared(markdown), self._links))

    def caption(self, markdown: str) -> str:
        """Return the HTML of a caption. The report gives it a full stop, so one before a last mark is dropped."""
        return _STOP_BEFORE_LAST_MARKS.sub("", self.inline(markdown))

    def blocks(self, chunks: Sequence[Chunk]) -> list[Block]:
        """Return the blocks of the whole text. Prose and headings remember the passage that they came from.

        The footnotes come last, wherever they were typed.
        """
        self._footnotes = []
        texts = [self._prepared(text) + "\n\n" for text, _ in chunks]
        without_notes = [apart_from_notes(text)[0] for text in texts]
        nodes = SyntaxTreeNode(self._markdown.parse("".join(without_notes), self._links)).children
        for text, passage in chunks:
            self._passage = passage
            self._take_footnotes(text)
        line_counts = [text.count("\n") for text in texts]
        first_lines = list(accumulate(line_counts, initial=0))
        blocks = []
        for node in nodes:
            # The block belongs to the last chunk that starts on or before its first line.
            passage = chunks[bisect(first_lines, node.map[0]) - 1][1] if node.map else None
            self._passage = passage
            block = self._block(node)
            blocks.append(block)
            if isinstance(block, Prose | Heading) and block.style not in ("note", "missing"):
                block.passage = passage
        self._passage = None
        return [*blocks, *self._footnotes]

    def _take_footnotes(self, markdown: str) -> str:
        """Keep the footnotes that a text defines, and return the rest of it."""
        rest, definitions = apart_from_notes(markdown)
        labels = [definition.label for definition in definitions]
        for definition in definitions:
            html = "".join(f"<p>{self.inline(paragraph)}</p>" for paragraph in definition.paragraphs)
            key = self._key(definition.label)
            is_doubled = labels.count(definition.label) > 1
            self._footnotes.append(Footnote(html or "<p></p>", passage=self._passage, key=key, is_doubled=is_doubled))
        return rest

    def _key(self, label: str) -> str:
        """The labels of an author's file are its own. Those of the templates are shared among them."""
        passage = self._passage
        if passage is None or passage.state in ("generated", "stale"):
            return key_of("", label)
        return key_of(passage.file, label)

    def _call(self, label: str) -> str:
        return call_to(self._key(label))

    def _read_exhibit(self, exhibit: Exhibit) -> None:
        """Turn a caption and its notes into HTML. Footnotes may have been typed among them."""
        declared_in = self._passage
        self._passage = exhibit.passage or declared_in
        exhibit.text = self.caption(self._take_footnotes(exhibit.text).strip())
        passages = exhibit.note_passages or [None for _ in exhibit.notes]
        typed: dict[Passage | None, list[str]] = {}
        for note, passage in zip(exhibit.notes, passages, strict=True):
            typed.setdefault(passage, []).append(note)
        exhibit.notes = []
        exhibit.note_passages = []
        for passage, notes in typed.items():
            self._passage = passage or declared_in
            rest = self._take_footnotes("\n\n".join(notes))
            for note in filter(str.strip, _BLANK_LINE.split(rest)):
                exhibit.notes.append(self.inline(note.strip("\n")))
                exhibit.note_passages.append(passage)

    def _prepared(self, markdown: str) -> str:
        markdown = fishing_years.said_once(markdown)
        if self._results is not None:
            return tracing.with_bases_only(markdown)
        if not self._traced:
            return tracing.without_spans(markdown)
        # What a placeholder gives for a part of the layout, such as a heading's anchor, is no word.
        return tracing.with_spans_as(markdown, lambda s, text: tracing.span(s, text) if self._is_words(text) else text)

    def _drop_marks_that_change_markup(self, state: StateCore) -> None:
        """Leave a paragraph's numbers unmarked if the marks would change how it is read, as in a link's address."""
        for token in state.tokens:
            unmarked = tracing.without_spans(token.content)
            if token.type != "inline" or unmarked == token.content or not _MAY_BE_MARKUP.search(unmarked):
                continue
            if tracing.without_spans(self._trial(token.content)) != self._trial(unmarked):
                token.content = unmarked

    def _trial(self, markdown: str) -> str:
        """Return the HTML of one paragraph's words, without changing anything."""
        tokens: list[Token] = []
        self._markdown.inline.parse(markdown, self._markdown, dict(self._links), tokens)
        for token in tokens:
            if token.type == "text_special":  # an escaped character, which a whole parse joins to its neighbours
                token.type = "text"
        return self._markdown.renderer.render(tokens, self._markdown.options, {})

    def _is_words(self, text: str) -> bool:
        alone = SLOT.fullmatch(text)
        return bool(text) and "\n\n" not in text and not (alone and isinstance(self._slots[int(alone[1])], Label))

    def _block(self, node: SyntaxTreeNode) -> Block:
        """Return the block for one paragraph, heading, list, table or equation of the Markdown."""
        if node.type.startswith("math_block"):
            return Equation(tracing.without_spans(node.content).strip(), tracing.without_spans(node.info))
        if node.type == "heading":
            return self._heading(int(node.tag[1]), self.inline(node.children[0].content))
        alone = node.type == "paragraph" and SLOT.fullmatch(node.children[0].content)
        slot = self._slots[int(alone[1])] if alone else None
        if isinstance(slot, Marker):
            return Prose(f"<p>{escape(slot.text, quote=False)}</p>", slot.style)
        if isinstance(slot, Declaration):
            exhibit = slot.exhibit
            self._read_exhibit(exhibit)
            self.origins[id(exhibit)] = slot.origin
            return exhibit
        return Prose(self._finished(self._markdown.renderer.render(node.to_tokens(), self._markdown.options, {})))

    def _heading(self, level: int, text: str) -> Heading:
        heading = Heading(level, text)
        for match in SLOT.finditer(text):
            if isinstance(label := self._slots[int(match[1])], Label):
                heading = Heading(level, text.replace(match[0], "").strip(), label.name, label.style)
                self.origins[id(heading)] = label.origin
        return heading

    def _math(self, tex: str) -> str:
        html = inline_math(tracing.without_spans(tex))
        return tracing.span(MATH, html) if self._traced else html

    def _finished(self, html: str) -> str:
        """Join a paragraph's lines, and turn its spans and its marks of style into HTML elements."""
        paragraph, *lines = html.split(_SOFT_BREAK)
        for line in lines:
            paragraph = joined_lines(paragraph, line, self._language)
        if self._results is not None:
            # No element can stand within a tag, as in a link's title.
            paragraph = _TAG.sub(lambda tag: tracing.without_spans(tag[0]), paragraph)
            paragraph = tracing.with_bases_as(paragraph, partial(quotations.as_element, results=self._results))
        live = tracing.with_spans_as(paragraph, _live_element)
        return tracing.without_spans(live).translate(_STYLES)


def _link_definition(state: StateBlock, first_line: int, last_line: int, silent: bool) -> bool:
    """Markdown prints no line such as "[x]: words". Here that holds only for the address of a link that is used.

    The idiom "[//]: # (words)" stays a comment.
    """
    start = state.bMarks[first_line] + state.tShift[first_line]
    found = _LINK_DEFINITION.match(state.src, start)
    if not found:
        return False
    is_comment = found["target"] in ("#", "<>")
    is_used = state.src.lower().count(found["label"].lower()) > 1
    if is_comment or (is_used and _ADDRESS.match(found["target"])):
        return reference(state, first_line, last_line, silent)
    return False


def _live_element(source: str, text: str) -> str:
    return f'<live source="{source.encode().hex()}">{text}</live>'
