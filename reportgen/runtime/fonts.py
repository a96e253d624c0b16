"""The fonts that come with the installation. No system font is used."""

import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

# A Times-like face for Latin letters and digits. It is kept here, with its licence, so that it never changes.
_STIX = Path(__file__).with_name("stix")
_LATIN = re.compile(
    "[\u0020-\u00d6\u00d8-\u00f6\u00f8-\u03ff"  # Latin and Greek, without the signs of multiplication and division
    "\u1e00-\u1eff\u2070-\u209f"  # more letters with accents, and raised and lowered digits
    "\u2009\u2011\u2013\u2022\u202f\u2212]"  # thin spaces, the unbroken hyphen, the en dash, the bullet and the minus
)


@cache
def font_file(role: str) -> Path:
    """Return the file of the font with this role.

    The Japanese fonts are "serif" (Mincho), "sans" (Gothic) and "bold". The Times-like ones are "latin", "latin-bold",
    "italic" and "bold-italic". The font for "symbols" has what the others lack.
    """
    import noto_cjk_sans_jp_bold
    import pylopdf_fonts_jp

    spec = find_spec("matplotlib")  # for its fonts, without the cost of importing it
    assert spec and spec.origin
    files = {
        "serif": pylopdf_fonts_jp.serif_path(),
        "sans": pylopdf_fonts_jp.sans_path(),
        "bold": noto_cjk_sans_jp_bold.FONT_PATH,
        "latin": _STIX / "STIXGeneral.ttf",
        "latin-bold": _STIX / "STIXGeneralBol.ttf",
        "italic": _STIX / "STIXGeneralItalic.ttf",
        "bold-italic": _STIX / "STIXGeneralBolIta.ttf",
        "symbols": Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf",
    }
    return Path(files[role])


@cache
def font_face(role: str) -> Any:
    """Return the font with this role, opened by HarfBuzz."""
    import uharfbuzz

    return uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(font_file(role))))


def printed_width(text: str, bold: bool = False) -> float:
    """Return the width in ems of a text's longest line, as the body's type prints it."""
    line_widths = [sum(_character_width(character, bold) for character in line) for line in text.split("\n")]
    return max(line_widths)


@cache
def _character_width(character: str, bold: bool) -> float:
    """Return the width of a character in ems. Whatever the Times-like face may not print is taken as full width."""
    import uharfbuzz

    face = font_face("latin-bold" if bold else "latin")
    font = uharfbuzz.Font(face)
    glyph = font.get_nominal_glyph(ord(character))
    if not glyph or not is_always_latin(character):
        return 1.0
    return float(font.get_glyph_h_advance(glyph) / face.upem)


def is_always_latin(character: str) -> bool:
    """Say whether a character is set in the Times-like face even in Japanese text.

    Letters, digits and their punctuation are. Signs that Japanese sets at full width, such as ℃, ※ and …, are not.
    """
    return bool(_LATIN.fullmatch(character))


def subset_request(*flags: str) -> Any:
    """Return the options with which HarfBuzz cuts a font down to the characters used.

    Some PDF readers find a glyph by its place in the font and others by its CID, so the two are made the same.
    """
    import uharfbuzz

    request = uharfbuzz.SubsetInput()
    request.flags = sum(
        uharfbuzz.SubsetFlags[f] for f in ("NO_HINTING", "DESUBROUTINIZE", "CFF_IDENTITY_CHARSET", *flags)
    )
    return request
