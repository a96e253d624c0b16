"""A page's fonts with TrueType outlines. Edge and Chrome embed those, and redraw CFF ones as Type 3 pictures."""

import io
import re
from base64 import b64decode, b64encode
from functools import lru_cache

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

MOST_ERROR = 1.0  # in font units, of which an em has 1,000
_CFF_FONT = re.compile(r"(?<=url\(data:font/otf;base64,)T1RUT[^)]*")  # such a font starts with "OTTO"
_TRUETYPE_SIGNATURE = "\0\1\0\0"


def with_truetype_fonts(html: str) -> str:
    """Return the page with each CFF font that it carries replaced by the same font as TrueType."""
    return _CFF_FONT.sub(lambda found: _as_truetype(found[0]), html)


@lru_cache(maxsize=4)
def _as_truetype(encoded: str) -> str:
    """Convert one font, which comes and goes in base64. It is remembered, since a face may serve two families."""
    return b64encode(with_truetype_outlines(b64decode(encoded))).decode()


def with_truetype_outlines(cff_font: bytes) -> bytes:
    """Return the file of a CFF font as that of a TrueType one."""
    font = TTFont(io.BytesIO(cff_font), recalcTimestamp=False)
    glyphs = {}
    for name, outline in font.getGlyphSet().items():
        # CFF has cubic curves that run anticlockwise, and TrueType quadratic ones that run clockwise.
        pen = TTGlyphPen(None)
        outline.draw(Cu2QuPen(pen, MOST_ERROR, reverse_direction=True))
        glyphs[name] = pen.glyph()

    for table in ("CFF ", "VORG"):
        if table in font:
            del font[table]
    font.sfntVersion = _TRUETYPE_SIGNATURE
    builder = FontBuilder(font=font)
    builder.isTTF = True
    builder.setupGlyf(glyphs)  # which also works out each glyph's bounds
    builder.setupMaxp()
    metrics = {}
    for name, glyph in glyphs.items():
        advance, _ = font["hmtx"][name]
        metrics[name] = (advance, getattr(glyph, "xMin", 0))  # a space has no bounds
    builder.setupHorizontalMetrics(metrics)

    file = io.BytesIO()
    font.save(file)
    return file.getvalue()
