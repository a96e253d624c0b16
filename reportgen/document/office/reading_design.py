"""A Word file in, the settings out that change many pages at once: the page's size and margins, and the styles."""

from typing import Any

from reportgen.document.office.reading_paragraphs import Paragraphs
from reportgen.stock.reading.word_formatting import Styles
from reportgen.stock.reading.word_xml import W, value_of

PAGE = "<page>"  # the key of the page's setup, which is the name of no style


def design_of(word: Any) -> dict[str, str]:
    """Return a description of the page, and of each style that the body uses, by its name."""
    styles = Styles(word)
    paragraphs = Paragraphs(word, styles)
    design = {PAGE: _page(word.sections[-1])} if len(word.sections) else {}
    examples = {value_of(paragraph, "pPr/pStyle"): paragraph for paragraph in word.element.body.iter(f"{W}p")}
    for paragraph in examples.values():
        design[styles.name_of(paragraph) or "normal"] = paragraphs.definition_of_style(paragraph)
    return design


def _page(section: Any) -> str:
    """Lengths are rounded to millimetres, since word processors round them each in its own way."""
    lengths = (section.page_width, section.page_height, section.left_margin, section.right_margin)
    width, height, left, right = (round(length.mm) if length else 0 for length in lengths)
    return f"{width} × {height} mm, ← {left} mm, → {right} mm"
