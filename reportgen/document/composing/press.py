"""Composing one passage by itself, so that a merge can see what a text would print before it is written."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from markupsafe import Markup

from reportgen.document.composing.author_text import with_headings_from
from reportgen.document.composing.compose import ready_to_run
from reportgen.document.composing.footnote_syntax import apart_from_notes
from reportgen.document.composing.markdown import Parser
from reportgen.document.composing.markup import Citation, Declaration, Mention
from reportgen.document.composing.templating import BREAK, SLOT, located, origin, tidy
from reportgen.document.model import Block, Equation, Exhibit
from reportgen.language.edition import Edition
from reportgen.runtime.cache import Cache

_BLANK_LINE = re.compile(r"\n\s*\n")
# A tag or a placeholder, a comment, a picture, or a character that is reserved.
_NEEDS_RUNNING = re.compile(r"\{|<!--|!\[|[\ue000-\ue003\ufdd0-\ufdef]")


class Press:
    """Runs texts as the document of this name would. Nothing is numbered, drawn or read from other files."""

    def __init__(self, edition: Edition, folder: Path, document: str, cache: Cache) -> None:
        text = ready_to_run(edition, folder, document, cache)
        self._folder = folder
        self._jinja = text.jinja
        self._slots = text.slots
        self._parser = Parser(edition.language, self._slots.filled, traced=True)
        for function, kind in (("add_figure", "figure"), ("add_plot", "figure"), ("add_table", "table")):
            self._jinja.globals[function] = partial(self._declare, kind)

    def blocks(self, file: str, source: str, form: str = "body", top_level: int = 0) -> list[Block]:
        """Return the traced blocks that this source gives as the text of a file, or raise a `UserError`.

        `form` is that of a generated passage: "body", "caption", "note", or "heading" and its level. `top_level` is
        the level of the highest headings in one of the author's sections.
        """
        markdown = self._run(file, source)
        if top_level:
            markdown = with_headings_from(top_level, markdown)
        markdown = markdown.replace(BREAK, "\n\n")
        words, definitions = apart_from_notes(markdown)
        lines = markdown.split("\n")
        footnotes = "\n\n".join("\n".join(lines[line] for line in each.lines) for each in definitions)
        first, *rest = _BLANK_LINE.split(words.strip())
        blocks: list[Block]
        if form in ("caption", "note"):
            caption, notes = (first, rest) if form == "caption" else ("", [first, *rest])
            blocks = [Exhibit("", "", self._parser.caption(caption), [self._parser.inline(note) for note in notes])]
            blocks += self._parser.blocks([(footnotes, None)])
        else:
            if form.startswith("heading"):
                hashes = "#" * int(form.removeprefix("heading"))
                markdown = "\n\n".join([" ".join([hashes, *first.split("\n")]), *rest, footnotes])
            blocks = self._parser.blocks([(markdown, None)])
        for block in blocks:
            self._name_references(block)
        return blocks

    def _run(self, file: str, source: str) -> str:
        if not _NEEDS_RUNNING.search(source):
            return source.strip()
        jinja = self._jinja
        jinja.start_afresh()
        with located([*jinja.globals]):
            code = jinja.compile(source, name=file, filename=str(self._folder / file))
            return tidy(jinja.template_class.from_code(jinja, code, jinja.make_globals(None)).render())

    def _declare(self, kind: str, name: str, *_: Any, caller: Callable[[], str] = str, **__: Any) -> Markup:
        caption, *notes = _BLANK_LINE.split(tidy(caller()))
        return self._slots.block(Declaration(Exhibit(kind, str(name), caption, notes), origin()))

    def _name_references(self, block: Block) -> None:
        """Write the name of each figure, table or work where the whole document would have its number or author."""

        def name(match: re.Match[str]) -> str:
            slot = self._slots.filled[int(match[1])]
            if isinstance(slot, Citation):
                return " ".join(map(str, slot.keys))
            return slot.name if isinstance(slot, Mention) else ""

        if not isinstance(block, Equation):
            block.text = SLOT.sub(name, block.text)
        if isinstance(block, Exhibit):
            block.notes = [SLOT.sub(name, note) for note in block.notes]
