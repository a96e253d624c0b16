"""An empty Word document with the report's page, fonts and styles."""

from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from reportgen.document.model import Document
from reportgen.document.office.package import UNDATED, storable, xml_of
from reportgen.document.office.word_text import element

TEXT_WIDTH_MM = 166
# Word brings these with it, on Windows and on a Mac.
MINCHO = ("Times New Roman", "Yu Mincho")
GOTHIC = ("Arial", "Yu Gothic")
# style: fonts, size, bold, and the space before and after, in points
STYLES = {
    "Normal": (MINCHO, 10.5, False, 0, 0),
    "Body Text": (MINCHO, 10.5, False, 0, 0),
    "Title": (GOTHIC, 13.5, True, 0, 12),
    "Heading 1": (GOTHIC, 12, True, 14, 4),
    **{f"Heading {level}": (GOTHIC, 10.5, True, 8, 2) for level in range(2, 7)},
    "Caption": (MINCHO, 9.5, False, 8, 4),
    "Header": (GOTHIC, 8.5, False, 0, 0),
    "Note": (MINCHO, 8.5, False, 2, 6),
    "Table Text": (MINCHO, 8.5, False, 0, 0),
    "Bibliography": (MINCHO, 9.5, False, 0, 2),
    "Equation": (MINCHO, 10.5, False, 4, 4),
}


def blank_document(document: Document) -> Any:
    word = docx.Document()
    japanese = document.language == "ja"
    for name, ((western, eastern), size, bold, before, after) in STYLES.items():
        style = word.styles[name] if name in word.styles else word.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            inherited.getparent().remove(inherited)
        style.font.name = western
        style.font.size = Pt(size)
        style.font.bold = bold
        style.font.color.rgb = RGBColor(0, 0, 0)
        style.element.rPr.rFonts.set(qn("w:eastAsia"), eastern)
        style.element.rPr.append(element("w:lang", val="en-GB", eastAsia="ja-JP"))
        style.paragraph_format.space_before = Pt(before)
        style.paragraph_format.space_after = Pt(after)
        style.paragraph_format.line_spacing = Pt(11.5) if name == "Table Text" else 1.0
    formats = {name: word.styles[name].paragraph_format for name in STYLES}
    formats["Body Text"].alignment = WD_ALIGN_PARAGRAPH.JUSTIFY
    formats["Title"].alignment = WD_ALIGN_PARAGRAPH.CENTER
    formats["Body Text"].first_line_indent = Pt(10.5 if japanese else 0)
    formats["Body Text"].space_after = Pt(0 if japanese else 6)
    formats["Bibliography"].left_indent = Pt(19)
    formats["Bibliography"].first_line_indent = Pt(-19)
    formats["Equation"].tab_stops.add_tab_stop(Mm(TEXT_WIDTH_MM / 2), WD_TAB_ALIGNMENT.CENTER)
    formats["Equation"].tab_stops.add_tab_stop(Mm(TEXT_WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT)
    page = word.sections[0]
    page.page_width = Mm(210)
    page.page_height = Mm(297)
    page.top_margin = Mm(24)
    page.left_margin = page.right_margin = page.bottom_margin = Mm(22)
    header = page.header.paragraphs[0]
    footer = page.footer.paragraphs[0]
    header.text = storable(f"{document.draft}  {document.number}".strip())
    header.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    footer.alignment = WD_ALIGN_PARAGRAPH.CENTER
    field = element("w:fldSimple", instr="PAGE")
    field.append(xml_of(footer.add_run("1")))
    xml_of(footer).append(field)
    about = word.core_properties
    about.title = storable(document.title)[:255]
    about.author = storable(", ".join(document.authors))[:255]
    about.language = document.language
    about.comments = ""
    about.created = UNDATED
    about.modified = UNDATED
    return word
