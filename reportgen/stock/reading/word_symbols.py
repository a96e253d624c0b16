"""A character and its font in, the character that a reader sees out.

A symbol font draws its own signs in the places of ordinary letters, so that an m in the Symbol font is μ. Word stores
such a character under the letter's code, or under that code plus F000, which is in Unicode's private use area.
"""

import re
import unicodedata
from functools import cache
from pathlib import Path

UNKNOWN = "\ufffd"  # stands for a sign that is not understood, so that it never vanishes
NOT_UNDERSTOOD = re.compile("[\ufffd\uf020-\uf0ff]")
PRIVATE_OFFSET = 0xF000

_SYMBOL = re.compile(r"symbol( ?mt)?|standard symbols (ps|l)", re.IGNORECASE)
_PICTURES = re.compile(
    r"dings|dingbats|mt extra|marlett|bookshelf symbol|ms outlook|reference specialty|sorts|euclid (symbol|extra|math)",
    re.IGNORECASE,
)
# Adobe's list makes technical or private characters of these glyphs. Authors mean the everyday ones.
_EVERYDAY = {
    "Delta": "Δ",
    "mu": "μ",
    "asteriskmath": "*",
    "similar": "~",
    "arrowhorizex": "—",
    "registerserif": "®",
    "registersans": "®",
    "copyrightserif": "©",
    "copyrightsans": "©",
    "trademarkserif": "™",
    "trademarksans": "™",
}


def is_symbol_font(font: str) -> bool:
    """Whether the font is known by its name to draw signs in the places of letters."""
    return bool(_SYMBOL.fullmatch(font) or _PICTURES.search(font))


def is_private(character: str) -> bool:
    """Whether the character has one of the codes that Word gives to the signs of any symbol font."""
    return "\uf020" <= character <= "\uf0ff"


def in_symbol_font(character: str, font: str) -> str:
    """What a symbol font shows for the character. Only the signs of Symbol are known, and any other is `UNKNOWN`."""
    code = ord(character) - PRIVATE_OFFSET if is_private(character) else ord(character)
    if code > 0xFF or character.isspace():
        return character  # the font has no such character, so Word takes it from an ordinary font
    if code == ord(" "):
        return " "
    if _SYMBOL.fullmatch(font):
        return _symbol_encoding().get(code, UNKNOWN)
    return UNKNOWN


@cache
def _symbol_encoding() -> dict[int, str]:
    """The character of each code, from Adobe's metrics of the font, which matplotlib ships, and Adobe's glyph list."""
    import matplotlib
    from fontTools.afmLib import AFM
    from fontTools.agl import toUnicode

    metrics = AFM(str(Path(matplotlib.get_data_path(), "fonts", "pdfcorefonts", "Symbol.afm")))
    encoding = {}
    for glyph in metrics.chars():
        code, _width, _box = metrics[glyph]
        character = _EVERYDAY.get(glyph) or unicodedata.normalize("NFC", toUnicode(glyph))
        # The glyphs that stay private are the parts of which tall brackets are built.
        if character and unicodedata.category(character) != "Co":
            encoding[code] = character
    return encoding
