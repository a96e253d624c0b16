"""Giving sections, figures, tables and equations their numbers."""

from collections import Counter
from dataclasses import dataclass, field

from reportgen.document.model import Block, Equation, Exhibit, Heading
from reportgen.language.locale import N_, Locale

Numbered = Heading | Equation | Exhibit
DEEPEST_HEADING = 6
# The name of an exhibit depends on its kind, and on whether it is in an appendix.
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
    flat: bool  # whether the main text has Figure 7 rather than Figure 3-2
    _appendix: int = 0  # the number of the current appendix, or 0 in the main text
    _sections: list[int] = field(default_factory=lambda: [0] * DEEPEST_HEADING)  # a count for each level
    _counts: Counter[tuple[str, int, int]] = field(default_factory=Counter)
    _anchors: int = 0

    def number(self, block: Block) -> str:
        """Give the block its number and its anchor, and return the words that refer to it, if any."""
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
        self._sections[depth - 1] += 1
        for deeper in range(depth, DEEPEST_HEADING):
            self._sections[deeper] = 0
        if heading.style == "appendix":
            self._appendix += 1
            heading.number = self.locale.t("Appendix {number}", number=self._appendix)
            return heading.number
        chapter, *below = self._sections[:depth]
        if not self.locale.ja:
            heading.number = ".".join(map(str, [f"A{self._appendix}" if self._appendix else chapter, *below]))
            return f"Section {heading.number}"
        # Japanese headings are marked "3.", then "（2）", then "1）", and each shows only its own mark.
        marks = [f"{chapter}."]
        for level, count in enumerate(below):
            marks.append(f"（{count}）" if level == 0 else f"{count}）")
        heading.number = marks[-1]
        start = self.locale.t("Appendix {number}", number=self._appendix) if self._appendix else f"{chapter} 章"
        return "".join([start, *marks[1:]])
