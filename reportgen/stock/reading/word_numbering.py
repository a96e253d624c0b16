"""The numbers, bullets and heading levels that Word gives paragraphs, and that are not among their characters."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from reportgen.stock.reading.word_xml import W, related_part, value_of

BULLET = "・"
BODY_TEXT = 9  # the outline level by which Word says that a paragraph is no heading
_ALPHABETS = {
    "decimalEnclosedCircle": "①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯⑰⑱⑲⑳",
    "lowerLetter": "abcdefghijklmnopqrstuvwxyz",
    "upperLetter": "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
    "aiueoFullWidth": "アイウエオカキクケコサシスセソタチツテト",
    "irohaFullWidth": "イロハニホヘトチリヌルヲワカヨタレソツネ",
    "lowerRoman": ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x"),
    "upperRoman": ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X"),
}


@dataclass
class Numbering:
    """The lists of one document. Give it the paragraphs in order, since each number follows from those before."""

    document: Any
    _counts: dict[str, dict[int, int]] = field(default_factory=dict)  # by list, and then by depth

    def __post_init__(self) -> None:
        sheet = self.document.styles.element
        self._styles = {style.get(f"{W}styleId"): style for style in sheet.iterchildren(f"{W}style")}
        definitions = related_part(self.document, "numbering")
        forms = {form.get(f"{W}abstractNumId"): form for form in definitions.iterchildren(f"{W}abstractNum")}
        self._forms = {
            each.get(f"{W}numId"): forms.get(value_of(each, "abstractNumId"))
            for each in definitions.iterchildren(f"{W}num")
        }

    def heading_level(self, paragraph: Any) -> int:
        """Return 1 for a paragraph that is styled as a chapter's heading, 2 for a section's, and 0 for text."""
        for holder in self._with_styles(paragraph):
            stated = value_of(holder, "pPr/outlineLvl")
            if stated.isdecimal():
                return int(stated) + 1 if int(stated) < BODY_TEXT else 0
            named = re.fullmatch(r"heading (\d)", value_of(holder, "name").lower())
            if named:
                return int(named[1])
        return 0

    def next_mark(self, paragraph: Any) -> tuple[str, int]:
        """Return the number or the bullet that Word shows before a paragraph, if any, and its depth from 0."""
        list_id = self._setting(paragraph, "pPr/numPr/numId")
        stated_depth = self._setting(paragraph, "pPr/numPr/ilvl")
        depth = int(stated_depth) if stated_depth.isdecimal() else 0
        level = self._level(list_id, depth)
        if level is None or value_of(level, "numFmt") == "none":
            return "", 0
        if value_of(level, "numFmt") == "bullet":
            return BULLET, depth
        counts = {above: count for above, count in self._counts.get(list_id, {}).items() if above <= depth}
        start = value_of(level, "start")
        first = int(start) if start.isdecimal() else 1
        counts[depth] = counts.get(depth, first - 1) + 1
        self._counts[list_id] = counts

        def shown(place: re.Match[str]) -> str:
            its_depth = int(place[1]) - 1
            count = counts.get(its_depth, 1)
            alphabet = _ALPHABETS.get(value_of(self._level(list_id, its_depth), "numFmt"), "")
            return alphabet[count - 1] if 0 < count <= len(alphabet) else str(count)

        return re.sub(r"%(\d)", shown, value_of(level, "lvlText")), depth

    def _level(self, list_id: str, depth: int) -> Any:
        form = self._forms.get(list_id)
        return None if form is None else form.find(f"{W}lvl[@{W}ilvl='{depth}']")

    def _setting(self, paragraph: Any, path: str) -> str:
        values = (value_of(holder, path) for holder in self._with_styles(paragraph))
        return next(filter(None, values), "")

    def _with_styles(self, paragraph: Any) -> Iterator[Any]:
        """Yield a paragraph, then its style, and then the styles that this is based on."""
        yield paragraph
        visited = set()
        style_id = value_of(paragraph, "pPr/pStyle")
        while style_id in self._styles and style_id not in visited:
            visited.add(style_id)
            yield self._styles[style_id]
            style_id = value_of(self._styles[style_id], "basedOn")
