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
_CFF_FONT = re.compile(r"(?<=url\(data:font/otf;base64,)T1RUT[^)]*")  # "OTTO"


def with_truetype_fonts(html: str) -> str:
    return _CFF_FONT.sub(lambda font: b64encode(_converted(b64decode(font[0]))).decode(), html)


@lru_cache(maxsize=4)
def _converted(content: bytes) -> bytes:
    font, glyphs = TTFont(io.BytesIO(content), recalcTimestamp=False), {}
    for name, outline in font.getGlyphSet().items():
        outline.draw(Cu2QuPen(pen := TTGlyphPen(None), MOST_ERROR, reverse_direction=True))
        glyphs[name] = pen.glyph()
    for table in (table for table in ("CFF ", "VORG") if table in font):
        del font[table]
    font.sfntVersion = "\0\1\0\0"
    builder = FontBuilder(font=font)
    builder.isTTF = True
    builder.setupGlyf(glyphs)
    builder.setupMaxp()
    builder.setupHorizontalMetrics({n: (font["hmtx"][n][0], getattr(glyph, "xMin", 0)) for n, glyph in glyphs.items()})
    font.save(buffer := io.BytesIO())
    return buffer.getvalue()
