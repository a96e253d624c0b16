"""Japanese words in a formula, such as 漁獲量 over 資源量, which the font for mathematics does not have."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from xml.etree.ElementTree import Element

from reportgen.runtime.fonts import font_face, subset_request

JAPANESE_WORDS = re.compile("([\u3000-\u9fff\uff00-\uffef]+)")
# Ziamath takes a second font only for a style. This one is lent to it, since formulas seldom use it otherwise.
_BORROWED_STYLE = "bold-italic"


def with_japanese(formula: Any, size: float) -> Any:
    """Take a formula that ziamath has set, and return it set again with its Japanese in the report's Mincho."""
    import ziamath

    mathml = formula.mathml
    for token in list(mathml.iter()):
        if token.text and JAPANESE_WORDS.search(token.text):
            _set_apart(token)
    with TemporaryDirectory() as folder:
        font_file = Path(folder) / "mincho.ttf"
        font_file.write_bytes(_mincho_for("".join(mathml.itertext())))
        ziamath.config.math.bolditalic_font = str(font_file)
        try:
            return ziamath.Math(mathml, size=size)
        finally:
            # Ziamath would go on using it for all later formulas.
            ziamath.config.math.bolditalic_font = None
            formula.font.alt_fonts.bolditalic = None


def _mincho_for(characters: str) -> bytes:
    """Return a font with just these characters. It has TrueType outlines, since ziamath cannot read Noto's own."""
    import uharfbuzz

    from reportgen.document.pdf.truetype import with_truetype_outlines

    request = subset_request()
    request.unicode_set.update(set(map(ord, characters)))
    request.drop_table_tag_set.update({int.from_bytes(table) for table in (b"GSUB", b"GPOS")})
    subset = uharfbuzz.subset(font_face("serif"), request)
    return with_truetype_outlines(subset.blob.data)


def _set_apart(token: Element) -> None:
    """Turn a token into a row of texts, of which the Japanese ones have the borrowed style."""
    parts = JAPANESE_WORDS.split(token.text or "")
    token.clear()
    token.tag = "mrow"
    for words in filter(None, parts):
        text = Element("mtext")
        text.text = words
        if JAPANESE_WORDS.match(words):
            text.set("mathvariant", _BORROWED_STYLE)
        token.append(text)
