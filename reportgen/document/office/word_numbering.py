"""Word's own numbering of the headings, which follows when one is added or moved, and the bullets of lists."""

from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from reportgen.document.model import Heading
from reportgen.document.office.package import xml_of
from reportgen.document.office.word_styles import LIST_DEPTHS, TABLE_TYPES, in_type_of
from reportgen.language.locale import Locale

LEVELS = 6
UNNUMBERED = 0  # the list of a paragraph that is in none


class HeadingNumbers:
    """Takes a document's headings in order. The body and the appendices are a list each."""

    def __init__(self, word: Any, language: str) -> None:
        self._word = word
        self._language = language
        self._in_appendix = False
        self._list = self._new_list()
        for level in range(LEVELS):  # so that a heading which a reader adds is numbered too
            _put_in_list(word.styles[f"Heading {level + 1}"].element, self._list, level)

    def restart(self) -> None:
        """Counts from 1 again, for a second document in the same file."""
        self._in_appendix = False
        self._list = self._new_list()

    def apply(self, paragraph: Any, heading: Heading) -> None:
        """Gives the paragraph of a heading its number, or none if the heading has none."""
        if heading.style == "appendix" and not self._in_appendix:
            self._in_appendix = True
            self._list = self._new_list()
        level = min(heading.level, LEVELS) - 1
        _put_in_list(xml_of(paragraph), self._list if heading.number else UNNUMBERED, level)

    def _new_list(self) -> int:
        marks = _japanese_marks() if self._language == "ja" else _english_marks(self._in_appendix)
        if self._in_appendix:
            appendix = Locale(self._language).t("Appendix {number}", number="%1")
            marks[0] = f"{appendix}\u3000" if self._language == "ja" else f"{appendix}. "
        return _add_list(self._word, marks, "decimal", after_mark="nothing")


def add_bullets(word: Any, language: str) -> None:
    """Gives the styles of bulleted lists their mark. The styles themselves hold the indents."""
    mark = "・" if language == "ja" else "•"
    after_mark = "nothing" if language == "ja" else "tab"  # the Japanese mark fills the indent
    in_comments = [in_type_of(size, "Table Comment Bullet") for size in TABLE_TYPES]
    nested = [f"List Bullet {depth}" for depth in range(2, LIST_DEPTHS + 1)]
    for name in ("List Bullet", *nested, *in_comments):
        bullets = _add_list(word, [mark], "bullet", after_mark)  # LibreOffice lets no two styles share a list
        _put_in_list(word.styles[name].element, bullets, 0)


def _japanese_marks() -> list[str]:
    """Returns the mark of each level as `Numbering` writes it. %2 stands for the count at the second level."""
    return ["%1. ", "（%2）", *(f"%{level}）" for level in range(3, LEVELS + 1))]


def _english_marks(in_appendix: bool) -> list[str]:
    """Returns the marks of 4, 4.2, 4.2.1 and so on, which in an appendix start with A."""
    mark = "A%1" if in_appendix else "%1"
    marks = [f"{mark} "]
    for level in range(2, LEVELS + 1):
        mark += f".%{level}"
        marks.append(f"{mark} ")
    return marks


def _add_list(word: Any, marks: list[str], kind: str, after_mark: str) -> int:
    """Defines a list with a mark for each level, and returns its number."""
    definitions = word.part.numbering_part.element
    number = 1 + max(map(int, definitions.xpath("w:abstractNum/@w:abstractNumId")))
    levels = "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="{kind}"/><w:suff w:val="{after_mark}"/>'
        f'<w:lvlText w:val="{mark}"/><w:lvlJc w:val="left"/></w:lvl>'
        for level, mark in enumerate(marks)
    )
    definition = f'<w:abstractNum {nsdecls("w")} w:abstractNumId="{number}">{levels}</w:abstractNum>'
    definitions.xpath("w:abstractNum")[-1].addnext(parse_xml(definition))
    return int(definitions.add_num(number).numId)


def _put_in_list(paragraph_or_style: Any, number: int, level: int) -> None:
    numbering = paragraph_or_style.get_or_add_pPr().get_or_add_numPr()
    numbering.get_or_add_ilvl().val = level
    numbering.get_or_add_numId().val = number
