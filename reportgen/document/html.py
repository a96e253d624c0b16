"""A document as one self-contained HTML page, which the PDF is printed from too."""

import re
from base64 import b64encode
from collections.abc import Mapping
from html import unescape
from pathlib import Path

from markupsafe import Markup

from reportgen.document.equations import Formulas
from reportgen.document.model import Document
from reportgen.document.spreadsheets import to_csv
from reportgen.document.tables.layout import lay_out, text_width
from reportgen.document.templating import environment, located
from reportgen.document.webfonts import font_faces, missing_glyphs
from reportgen.errors import Problem
from reportgen.language.locale import Locale

FONTS = "/* fonts */"
_BOLD = re.compile(r'<(h\d|strong|b|tr(?= class="emphasised"))\b.*?</\1>', re.S)


def plain_text(html: str) -> str:
    return unescape(re.sub(r"<[^>]*>", "", html))


def data_uri(content: bytes, media_type: str) -> Markup:
    return Markup(f"data:{media_type};base64,{b64encode(content).decode()}")


def to_html(document: Document, figures: Mapping[str, bytes], folder: Path, formulas: Formulas) -> str:
    """`figures` are SVG by name. Characters that no font has are added to the document's warnings."""
    jinja = environment(folder)
    jinja.trim_blocks = jinja.lstrip_blocks = True
    jinja.filters |= {
        "plain": plain_text,
        "data_uri": data_uri,
        "lay_out": lay_out,
        "csv": to_csv,
        "text_width": text_width,
    }
    with located([]):
        page = jinja.get_template("html/page.html").render(
            document=document, figures=figures, fonts=FONTS, t=Locale(document.language).t
        )
    page = formulas.into_html(page)
    text = plain_text(page)
    if missing := missing_glyphs(text):
        names = ", ".join(f"{char} (U+{ord(char):04X})" for char in missing)
        document.warnings.append(Problem(f"The fonts have no glyph for {names}.", "Use other characters.", folder))
    bold = "".join(plain_text(match[0]) for match in _BOLD.finditer(page))
    return page.replace(FONTS, font_faces(text, bold), 1)
