"""Turning the Markdown that the templates wrote into a document's blocks: headings, prose, equations and exhibits.

A *slot* is a numbered mark in the Markdown. It holds the place of something that is not text, such as a figure or
a citation. `markup.py` makes the slots, and `assembly.py` fills in those that remain in the blocks.
"""

from bisect import bisect
from collections.abc import Sequence
from html import escape
from itertools import accumulate

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

from reportgen.document.composing import fishing_years, tracing
from reportgen.document.composing.markup import Declaration, Label, Marker, Slot
from reportgen.document.composing.paragraphs import Chunk
from reportgen.document.composing.replacements import joined_lines
from reportgen.document.composing.templating import SLOT, STYLE_MARKS, Origin
from reportgen.document.html.equations import inline_math
from reportgen.document.model import Block, Equation, Heading, Prose

_SOFT_BREAK = "\ue004"
_TAGS = {"bold": "strong", "italic": "em", "sub": "sub", "sup": "sup"}
_STYLES = {
    ord(mark): f"<{slash}{_TAGS[style]}>"
    for style, marks in STYLE_MARKS.items()
    for mark, slash in zip(marks, ("", "/"), strict=True)
}
MATH = "$"  # the source of a formula within a line


class Parser:
    """Reads the Markdown of one document. `origins` keeps the file and line of each block, by its id()."""

    def __init__(self, language: str, slots: list[Slot], traced: bool = False) -> None:
        self._language, self._slots, self._traced = language, slots, traced
        self.origins: dict[int, Origin] = {}
        # Without indented code, templates may indent; without raw HTML and inline images, text stays text.
        self._markdown = MarkdownIt("commonmark", {"html": False}).enable("table").disable(["code", "image"])
        self._markdown.use(dollarmath_plugin, allow_space=False, allow_digits=False)
        self._markdown.add_render_rule("softbreak", lambda *_: _SOFT_BREAK)
        self._markdown.add_render_rule("math_inline", lambda _, tokens, at, *__: self._math(tokens[at].content))

    def inline(self, markdown: str) -> str:
        """Return the HTML of a piece of text that is no paragraph of its own, such as a caption."""
        return self._finished(self._markdown.renderInline(self._prepared(markdown)))

    def blocks(self, chunks: Sequence[Chunk]) -> list[Block]:
        """Return the blocks of the whole text. Prose and headings remember the passage that they came from."""
        texts = [self._prepared(text) + "\n\n" for text, _ in chunks]
        line_counts = [text.count("\n") for text in texts]
        first_lines = list(accumulate(line_counts, initial=0))
        blocks = []
        for node in SyntaxTreeNode(self._markdown.parse("".join(texts))).children:
            block = self._block(node)
            blocks.append(block)
            if node.map and isinstance(block, Prose | Heading) and block.style not in ("note", "missing"):
                # The block belongs to the last chunk that starts on or before its first line.
                first_line = node.map[0]
                _, block.passage = chunks[bisect(first_lines, first_line) - 1]
        return blocks

    def _prepared(self, markdown: str) -> str:
        markdown = fishing_years.said_once(markdown)
        if not self._traced:
            return tracing.without_spans(markdown)
        # What a placeholder gives for a part of the layout, such as a heading's anchor, is no word.
        return tracing.with_spans_as(markdown, lambda s, text: tracing.span(s, text) if self._is_words(text) else text)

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
            exhibit.text, exhibit.notes = self.inline(exhibit.text), [*map(self.inline, exhibit.notes)]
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
        live = tracing.with_spans_as(paragraph, _live_element)
        return tracing.without_spans(live).translate(_STYLES)


def _live_element(source: str, text: str) -> str:
    return f'<live source="{source.encode().hex()}">{text}</live>'
