"""Markdown with slots in, blocks out."""

import re
from collections.abc import Sequence
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode
from mdit_py_plugins.dollarmath import dollarmath_plugin

from reportgen.document.composing.markup import Declaration, Label, Marker, Slot
from reportgen.document.composing.templating import BREAK, SLOT, Origin, tidy
from reportgen.document.html.equations import inline_math
from reportgen.document.model import Block, Equation, Heading, Prose

# A line break in Japanese is no space, unless it parts two Western words.
_SOFT_BREAK = "\ue004"


class Parser:
    def __init__(self, language: str, slots: list[Slot]) -> None:
        self._language, self._slots = language, slots
        self.origins: dict[int, Origin] = {}
        # Without indented code, templates may indent; without raw HTML and inline images, text stays text.
        self._markdown = MarkdownIt("commonmark", {"html": False}).enable("table").disable(["code", "image"])
        self._markdown.use(dollarmath_plugin, allow_space=False, allow_digits=False)
        self._markdown.add_render_rule("softbreak", lambda *_: _SOFT_BREAK)
        self._markdown.add_render_rule("math_inline", _render_math)

    def inline(self, markdown: str) -> str:
        return self._joined(self._markdown.renderInline(markdown))

    def blocks(self, markdown: str) -> list[Block]:
        tree = SyntaxTreeNode(self._markdown.parse(tidy(markdown).replace(BREAK, "\n\n")))
        return [self._block(node) for node in tree.children]

    def _block(self, node: SyntaxTreeNode) -> Block:
        if node.type.startswith("math_block"):
            return Equation(node.content.strip(), node.info)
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
        return Prose(self._joined(self._markdown.renderer.render(node.to_tokens(), self._markdown.options, {})))

    def _heading(self, level: int, text: str) -> Heading:
        heading = Heading(level, text)
        for match in SLOT.finditer(text):
            if isinstance(label := self._slots[int(match[1])], Label):
                heading = Heading(level, text.replace(match[0], "").strip(), label.name, label.style)
                self.origins[id(heading)] = label.origin
        return heading

    def _joined(self, html: str) -> str:
        if self._language == "ja":
            html = re.sub(f"(?<![A-Za-z0-9,.]){_SOFT_BREAK}|{_SOFT_BREAK}(?![A-Za-z0-9(])", "", html)
        return html.replace(_SOFT_BREAK, " ")


def _render_math(_: Any, tokens: Sequence[Token], position: int, *__: Any) -> str:
    return inline_math(tokens[position].content)
