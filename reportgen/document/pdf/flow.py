"""A page's HTML as a row of blocks, so that any part of the row can be typeset alone."""

import re
from dataclasses import dataclass
from functools import cached_property

from reportgen.runtime.cache import digest

_TAG = re.compile(r"<(/?)(\w+)[^>]*>")
_VOID = ("img", "br", "hr")
_NO_MARGINS = "@page{@top-left{content:none}@top-right{content:none}@bottom-center{content:none}}"
_FULL_PAGE = '<div style="height:1000mm"></div>'
_NEW_PAGE = '<div style="break-before:page"></div>'


class NotInStretches(Exception):
    """The document must be typeset in one piece."""


@dataclass(frozen=True)
class Flow:
    head: str  # without its fonts
    title: str
    blocks: list[str]

    @classmethod
    def of(cls, html: str) -> "Flow | None":
        head, _, body = html.partition("<body>")
        opening, _, main = body.partition("<main>")
        blocks = _top_level(main.rpartition("</main>")[0])
        rules = (line for line in head.split("\n") if not line.startswith("@font-face{"))
        title = opening.partition("<nav ")[0]
        return cls("\n".join(rules), title, blocks) if blocks else None

    @cached_property
    def keys(self) -> list[str]:
        """One for each block, and one for the end. The first stands for the title too."""
        return [digest(self.title, self.blocks[0]), *map(digest, self.blocks[1:]), "end"]

    def opens_appendix(self, block: int) -> bool:
        return 'class="appendix"' in self.blocks[block].partition(">")[0]

    def window(self, start: int, stop: int) -> str:
        """Those blocks, with bare margins. Unless they open the document, a full page comes before them."""
        before = "<main>" + _FULL_PAGE if start else self.title + "<main>"
        return f"{self.head}<style>{_NO_MARGINS}</style><body>{before}{''.join(self.blocks[start:stop])}</main>"

    def blank(self, pages: int) -> str:
        """Pages with nothing but their running head and their number."""
        running = re.search(r'<p class="running">.*?</p>', self.title, re.S)
        return f"{self.head}<body>{running[0] if running else ''}{_NEW_PAGE * (pages - 1)}"


def _top_level(html: str) -> list[str]:
    blocks, depth, start = [], 0, 0
    for tag in _TAG.finditer(html):
        depth += -1 if tag[1] else tag[2] not in _VOID
        if depth == 0:
            blocks.append(html[start : tag.end()].lstrip())
            start = tag.end()
    return [] if html[start:].strip() else blocks
