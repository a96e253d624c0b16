"""An empty Word document on the official page: its margins, its grid of lines, its running head and its settings."""

import io
from functools import cache
from typing import Any

import docx
from docx.oxml.ns import qn
from docx.shared import Mm, Twips

from reportgen.document.model import Document
from reportgen.document.office.package import UNDATED, storable
from reportgen.document.office.word_markup import add_field, element
from reportgen.document.office.word_styles import LINE, add_styles, twips

PAGE_WIDTH = Mm(210)
PAGE_HEIGHT = Mm(297)
MARGIN = Mm(30)
HEAD_FROM_TOP = Mm(15)
TEXT_WIDTH = Mm(150)
LINES = 40
LONGEST_PROPERTY = 255  # characters
# Without the first of these, Word opens a file in compatibility mode. It gives the others to every new document.
_CURRENT_WORD = {
    "compatibilityMode": 15,
    "overrideTableStyleFontSizeAndJustification": 1,
    "enableOpenTypeFeatures": 1,
    "doNotFlipMirrorIndents": 1,
    "differentiateMultirowTableHeaders": 1,
}


def blank_document(document: Document) -> Any:
    """Returns a python-docx document that has everything but the text."""
    word = docx.Document(io.BytesIO(_file_with_styles(document.language)))
    _set_page(word)
    _add_running_head(word, document)
    _set_for_current_word(word)
    _describe(word, document)
    return word


@cache
def _file_with_styles(language: str) -> bytes:
    """Returns an empty Word file with the report's styles. They are slow to add, and `check` writes many files."""
    word = docx.Document()
    add_styles(word, language)
    file = io.BytesIO()
    word.save(file)
    return file.getvalue()


def _set_page(word: Any) -> None:
    page = word.sections[0]
    page.page_width = PAGE_WIDTH
    page.page_height = PAGE_HEIGHT
    page.top_margin = MARGIN
    page.left_margin = MARGIN
    page.right_margin = MARGIN
    page.header_distance = HEAD_FROM_TOP
    # A margin of fully 30 mm would leave the last line a hair too little room.
    text_height = Twips(LINES * twips(LINE) + twips(0.5))
    page.bottom_margin = PAGE_HEIGHT - MARGIN - text_height
    (grid,) = word.element.xpath("w:body/w:sectPr/w:docGrid")
    grid.set(qn("w:type"), "lines")
    grid.set(qn("w:linePitch"), str(twips(LINE)))


def _add_running_head(word: Any, document: Document) -> None:
    """The stock's name and the page's number are centred. The document's number is under them, at the right."""
    head = word.sections[0].header
    name = head.paragraphs[0]
    name.add_run(storable(f"{document.running_head}  - ".lstrip()))
    add_field(name, "PAGE", "1")
    name.add_run(" -")
    number = head.add_paragraph(style="Document Number")
    if document.draft:
        number.add_run(storable(f"{document.draft}  "), "Draft Mark")
    number.add_run(storable(document.number))
    if document.what_if:
        head.add_paragraph(style="Document Number").add_run(storable(document.what_if), "Draft Mark")


def _set_for_current_word(word: Any) -> None:
    """python-docx starts from a file of Word 2010, with a picture of its first page and a second copy of its styles."""
    settings = word.settings.element
    compatibility = settings.find(qn("w:compat"))
    compatibility[:] = [element("w:useFELayout")]
    for name, value in _CURRENT_WORD.items():
        uri = "http://schemas.microsoft.com/office/word"
        compatibility.append(element("w:compatSetting", name=name, uri=uri, val=value))
    settings.find(qn("w:characterSpacingControl")).set(qn("w:val"), "compressPunctuation")
    settings.find(qn("w:zoom")).attrib.clear()
    settings.find(qn("w:zoom")).set(qn("w:percent"), "100")
    for relations in (word.part.rels, word.part.package.rels):
        for key, relation in list(relations.items()):
            if relation.reltype.endswith(("/stylesWithEffects", "/thumbnail")):
                del relations[key]


def _describe(word: Any, document: Document) -> None:
    about = word.core_properties
    about.title = storable(document.title)[:LONGEST_PROPERTY]
    about.author = storable(", ".join(document.authors))[:LONGEST_PROPERTY]
    about.language = document.language
    about.comments = ""
    about.created = UNDATED
    about.modified = UNDATED
