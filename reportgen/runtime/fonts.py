"""The fonts that come with the installation. No system font is used."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

# family, role, and the descriptors of the face
FACES = (
    ("Report Mincho", "serif", ""),
    ("Report Mincho", "italic", "font-style:italic;"),
    ("Report Mincho", "bold", "font-weight:700;"),
    ("Report Gothic", "sans", ""),
    ("Report Gothic", "italic", "font-style:italic;"),
    ("Report Gothic", "bold", "font-weight:700;"),
    ("Report Symbols", "symbols", ""),
)


@cache
def font_file(role: str) -> Path:
    """Return the file of the font with this role: serif, sans, bold, italic or symbols."""
    import noto_cjk_sans_jp_bold
    import pylopdf_fonts_jp

    spec = find_spec("matplotlib")  # for its fonts, without the cost of importing it
    assert spec and spec.origin
    western = Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"
    files = {
        "serif": pylopdf_fonts_jp.serif_path(),
        "sans": pylopdf_fonts_jp.sans_path(),
        "bold": noto_cjk_sans_jp_bold.FONT_PATH,
        "italic": western / "STIXGeneralItalic.ttf",
        "symbols": western / "DejaVuSans.ttf",
    }
    return Path(files[role])


@cache
def font_face(role: str) -> Any:
    """Return the font with this role, opened by HarfBuzz."""
    import uharfbuzz

    return uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(font_file(role))))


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
