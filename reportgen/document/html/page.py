"""A document as one self-contained HTML page, which the PDF is printed from too."""

import re
from html import unescape
from pathlib import Path

from reportgen.document.composing.templating import environment, located
from reportgen.document.html.embedding import data_uri, sealed
from reportgen.document.html.equations import with_formulas
from reportgen.document.html.webfonts import font_faces, missing_glyphs
from reportgen.document.model import Document
from reportgen.document.office.csv_file import to_csv
from reportgen.document.tables.layout import lay_out, text_width
from reportgen.document.tables.sheets import sheets
from reportgen.errors import Problem
from reportgen.language.locale import Locale
from reportgen.runtime.cache import Cache
from reportgen.runtime.messages import Message

FONTS = "/* fonts */"
_BOLD = re.compile(r'<(h\d|strong|b|tr(?= class="emphasised"))\b.*?</\1>', re.S)


def plain_text(html: str) -> str:
    return unescape(re.sub(r"<[^>]*>", "", html))


def to_html(document: Document, folder: Path, cache: Cache) -> str:
    """Without its figures; see `with_figures`. Characters that no font has are added to the document's warnings."""
    jinja = environment(folder, cache)
    jinja.trim_blocks = jinja.lstrip_blocks = True
    jinja.filters |= {
        "plain": plain_text,
        "data_uri": data_uri,
        "lay_out": lay_out,
        "sheets": sheets,
        "csv": to_csv,
        "text_width": text_width,
    }
    with located([]):
        page = jinja.get_template("html/page.html").render(
            document=document, fonts=FONTS, t=Locale(document.language).t
        )
    page = with_formulas(page, cache.common())
    drawings = (e.image.content for e in document.exhibits if e.image and e.image.media_type == "image/svg+xml")
    text = plain_text(page + "".join(svg.decode(errors="ignore") for svg in drawings))
    if missing := missing_glyphs(text):
        names = ", ".join(f"{char} (U+{ord(char):04X})" for char in missing)
        document.warnings.append(
            Problem(
                Message("The fonts have no glyph for {names}.", names=names), Message("Use other characters."), folder
            )
        )
    bold = "".join(plain_text(match[0]) for match in _BOLD.finditer(page))
    return sealed(page.replace(FONTS, font_faces(text, bold), 1))
