"""A document as one self-contained HTML page, which the PDF is printed from too."""

import re
from pathlib import Path

from reportgen.document.composing.templating import environment, located
from reportgen.document.footnotes import footnote_texts
from reportgen.document.html.cells import body_rows, heading_rows
from reportgen.document.html.chapters import chapters_of, largest_types
from reportgen.document.html.embedding import data_uri, sealed
from reportgen.document.html.equations import with_formulas
from reportgen.document.html.footnotes import with_marks, with_notes_after_chapters
from reportgen.document.html.own_blocks import suited_to
from reportgen.document.html.text import css_string, plain_text
from reportgen.document.html.tips import with_tips
from reportgen.document.html.webfonts import LATIN_FAMILY, font_faces, missing_glyphs
from reportgen.document.model import Document
from reportgen.document.office.csv_file import to_csv
from reportgen.document.tables.layout import lay_out, text_width
from reportgen.document.tables.sheets import sheets
from reportgen.document.unbroken import unbroken_in_html
from reportgen.errors import Problem
from reportgen.language.edition import Edition
from reportgen.language.locale import Locale
from reportgen.runtime.cache import Cache
from reportgen.runtime.messages import Message
from reportgen.stock.authored import read_template

__all__ = ["plain_text", "to_html"]

FONTS = "/* fonts */"
# What is bold, or what a stock's own style sheet is likely to make so.
_BOLD = re.compile(r'<(h\d|strong|b|tr(?= class="emphasised"))\b.*?</\1>', re.S)


def to_html(document: Document, folder: Path, cache: Cache, *, edition: Edition | None = None) -> str:
    """Return the page without its figures, which `with_figures` puts in.

    Characters that no font has are added to the document's warnings. A document that was composed `with_results`
    needs its `edition`, from which its numbers get their tips.
    """
    jinja = environment(folder, cache)
    jinja.trim_blocks = jinja.lstrip_blocks = True
    jinja.filters |= {
        "plain": plain_text,
        "css_string": css_string,
        "data_uri": data_uri,
        "footnote_texts": footnote_texts,
        "lay_out": lay_out,
        "sheets": sheets,
        "heading_rows": heading_rows,
        "body_rows": body_rows,
        "csv": to_csv,
        "text_width": text_width,
    }
    own_blocks = read_template(folder, "templates/html/blocks.html")
    printed = suited_to(own_blocks, document) if own_blocks else document
    printed = with_notes_after_chapters(printed)
    chapters = chapters_of(printed.blocks)
    with located([]):
        template = jinja.get_template("html/page.html")
        page = template.render(
            document=printed,
            chapters=chapters,
            largest_types=largest_types(chapters),
            fonts=FONTS,
            t=Locale(document.language).t,
        )
    page = with_marks(page, printed)
    page = unbroken_in_html(with_formulas(page, cache.common()))

    text = _printed_text(document, page)
    missing = missing_glyphs(text)
    if missing:
        names = ", ".join(f"{character} (U+{ord(character):04X})" for character in missing)
        message = Message("The fonts have no glyph for {names}.", names=names)
        document.warnings.append(Problem(message, Message("Use other characters."), folder))
    bold_text = "".join(plain_text(match[0]) for match in _BOLD.finditer(page))
    faces = font_faces(text, bold_text, document.language, uses_latin_family=LATIN_FAMILY in page)
    page = page.replace(FONTS, faces, 1)
    if edition is not None:
        page = with_tips(page, edition)
    return sealed(page)


def _printed_text(document: Document, page: str) -> str:
    """Return all that the page's fonts must print: its text, its running head and the words in the author's SVGs."""
    texts = [plain_text(page), document.running_head]
    for exhibit in document.exhibits:
        if exhibit.image and exhibit.image.media_type == "image/svg+xml":
            texts.append(plain_text(exhibit.image.content.decode(errors="ignore")))
    return "".join(texts)
