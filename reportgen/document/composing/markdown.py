"""Markdown with slots in, blocks out."""

from bisect import bisect
from collections.abc import Sequence
from html import escape
from itertools import accumulate

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

from reportgen.document.composing import tracing
from reportgen.document.composing.markup import Declaration, Label, Marker, Slot
from reportgen.document.composing.paragraphs import Chunk
from reportgen.document.composing.replacements import WESTERN_SEAM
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
    def __init__(self, language: str, slots: list[Slot], traced: bool = False) -> None:
        self._language, self._slots, self._traced = language, slots, traced
        self.origins: dict[int, Origin] = {}
        # Without indented code, templates may indent; without raw HTML and inline images, text stays text.
        self._markdown = MarkdownIt("commonmark", {"html": False}).enable("table").disable(["code", "image"])
        self._markdown.use(dollarmath_plugin, allow_space=False, allow_digits=False)
        self._markdown.add_render_rule("softbreak", lambda *_: _SOFT_BREAK)
        self._markdown.add_render_rule("math_inline", lambda _, tokens, at, *__: self._math(tokens[at].content))

    def inline(self, markdown: str) -> str:
        return self._finished(self._markdown.renderInline(self._prepared(markdown)))

    def blocks(self, chunks: Sequence[Chunk]) -> list[Block]:
        texts = [self._prepared(text) + "\n\n" for text, _ in chunks]
        starts = [*accumulate((text.count("\n") for text in texts), initial=0)]
        blocks = []
        for node in SyntaxTreeNode(self._markdown.parse("".join(texts))).children:
            blocks.append(block := self._block(node))
            if node.map and isinstance(block, Prose | Heading) and block.style not in ("note", "missing"):
                block.passage = chunks[bisect(starts, node.map[0]) - 1][1]
        return blocks

    def _prepared(self, markdown: str) -> str:
        if not self._traced:
            return tracing.without_spans(markdown)
        # What a placeholder gives for a part of the layout, such as a heading's anchor, is no word.
        return tracing.with_spans_as(markdown, lambda s, text: tracing.span(s, text) if self._is_words(text) else text)

    def _is_words(self, text: str) -> bool:
        alone = SLOT.fullmatch(text)
        return bool(text) and "\n\n" not in text and not (alone and isinstance(self._slots[int(alone[1])], Label))

    def _block(self, node: SyntaxTreeNode) -> Block:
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
        first, *lines = html.split(_SOFT_BREAK)
        for line in lines:
            seam = tracing.without_spans(first)[-1:] + tracing.without_spans(line)[:1]
            first += " " * bool(self._language != "ja" or WESTERN_SEAM.fullmatch(seam)) + line
        live = tracing.with_spans_as(
            first, lambda source, text: f'<live source="{source.encode().hex()}">{text}</live>'
        )
        return tracing.without_spans(live).translate(_STYLES)
