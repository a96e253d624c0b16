"""Word's own numbering of the headings, which follows when one is added or moved."""

from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from reportgen.document.model import Heading
from reportgen.language.locale import Locale

LEVELS = 6


def _patterns(language: str, in_appendix: bool) -> list[str]:
    """As `Numbering` writes them."""
    appendix = Locale(language).t("Appendix {number}", number="%1") if in_appendix else ""
    if language == "ja":
        return [appendix or "%1.", "(%2)", *(f"%{level})" for level in range(3, LEVELS + 1))]
    dotted = [".".join(f"%{n}" for n in range(1, level + 1)) for level in range(1, LEVELS + 1)]
    return [appendix + ".", *(f"A{pattern}" for pattern in dotted[1:])] if appendix else dotted


class HeadingNumbers:
    """Takes a document's headings in order. The body and the appendices are a list each."""

    def __init__(self, word: Any, language: str) -> None:
        self._word = word
        self._language = language
        self._in_appendix = False
        self._definitions = word.part.numbering_part.element
        self._list = self._new_list()
        for level in range(LEVELS):  # so that a heading which a reader adds is numbered too
            _number(word.styles[f"Heading {level + 1}"].element.get_or_add_pPr(), self._list, level)

    def restart(self) -> None:
        self._in_appendix = False
        self._list = self._new_list()

    def apply(self, paragraph: Any, heading: Heading) -> None:
        if heading.style == "appendix" and not self._in_appendix:
            self._in_appendix = True
            self._list = self._new_list()
        _number(paragraph._p.get_or_add_pPr(), self._list if heading.number else 0, min(heading.level, LEVELS) - 1)

    def _new_list(self) -> int:
        number = 1 + max(map(int, self._definitions.xpath("w:abstractNum/@w:abstractNumId")))
        levels = "".join(
            f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="decimal"/><w:suff w:val="space"/>'
            f'<w:lvlText w:val="{pattern}"/><w:lvlJc w:val="left"/></w:lvl>'
            for level, pattern in enumerate(_patterns(self._language, self._in_appendix))
        )
        definition = f'<w:abstractNum {nsdecls("w")} w:abstractNumId="{number}">{levels}</w:abstractNum>'
        self._definitions.xpath("w:abstractNum")[-1].addnext(parse_xml(definition))
        return int(self._definitions.add_num(number).numId)


def _number(properties: Any, number: int, level: int) -> None:
    numbering = properties.get_or_add_numPr()
    numbering.get_or_add_ilvl().val = level
    numbering.get_or_add_numId().val = number
