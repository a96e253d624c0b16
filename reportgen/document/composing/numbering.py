"""Giving sections, figures, tables and equations their numbers."""

from collections import Counter
from dataclasses import dataclass, field

from reportgen.document.model import Block, Equation, Exhibit, Heading
from reportgen.language.locale import N_, Locale

Numbered = Heading | Equation | Exhibit
_NAMES = {
    ("figure", False): N_("Figure {number}"),
    ("table", False): N_("Table {number}"),
    ("figure", True): N_("Figure A{number}"),
    ("table", True): N_("Table A{number}"),
}


@dataclass
class Numbering:
    """Takes a document's blocks in order. `number` returns the words by which the text refers to the block."""

    locale: Locale
    flat: bool
    _appendix: int = 0
    _sections: list[int] = field(default_factory=lambda: [0] * 6)
    _counts: Counter[tuple[str, int, int]] = field(default_factory=Counter)
    _anchors: int = 0

    def number(self, block: Block) -> str:
        if isinstance(block, Heading):
            self._anchors += 1
            block.anchor = f"section-{block.name or self._anchors}"
            return self._heading(block)
        if isinstance(block, Equation) and block.name:
            block.number, block.anchor = f"({self._next('equation', 0, 0)})", f"equation-{block.name}"
            return self.locale.t("Equation {number}", number=block.number)
        if isinstance(block, Exhibit):
            block.anchor = f"{block.kind}-{block.name}"
            if block.numbered:
                chapter = self._appendix or (0 if self.flat else self._sections[0])
                count = self._next(block.kind, self._appendix, chapter)
                number = f"{chapter}-{count}" if chapter else count
                block.number = self.locale.t(_NAMES[block.kind, bool(self._appendix)], number=number)
            return block.number
        return ""

    def _next(self, kind: str, appendix: int, chapter: int) -> int:
        self._counts[kind, appendix, chapter] += 1
        return self._counts[kind, appendix, chapter]

    def _heading(self, heading: Heading) -> str:
        if heading.style == "plain":
            return heading.text
        depth = heading.level
        self._sections[depth - 1 :] = [self._sections[depth - 1] + 1] + [0] * (6 - depth)
        if heading.style == "appendix":
            self._appendix += 1
            heading.number = self.locale.t("Appendix {number}", number=self._appendix)
            return heading.number
        chapter, *below = self._sections[:depth]
        if not self.locale.ja:
            heading.number = ".".join(map(str, [f"A{self._appendix}" if self._appendix else chapter, *below]))
            return f"Section {heading.number}"
        marks = [f"{chapter}.", *(f"({count})" if level == 0 else f"{count})" for level, count in enumerate(below))]
        heading.number = marks[-1]
        start = self.locale.t("Appendix {number}", number=self._appendix) if self._appendix else f"{chapter} 章"
        return " ".join([start, *marks[1:]])
