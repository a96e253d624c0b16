"""The fonts of a page, cut down to its characters so that the page can carry them."""

from base64 import b64encode
from functools import cache
from typing import Any

from reportgen.fonts import font_file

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
def _face(role: str) -> Any:
    import uharfbuzz

    return uharfbuzz.Face(uharfbuzz.Blob.from_file_path(str(font_file(role))))


@cache
def _coverage(role: str) -> frozenset[int]:
    return frozenset(_face(role).unicodes)


def missing_glyphs(text: str) -> list[str]:
    known = (_coverage("serif"), _coverage("symbols"))
    return sorted(char for char in set(text) if char.isprintable() and not any(ord(char) in font for font in known))


def font_faces(text: str, bold_text: str) -> str:
    """The @font-face rules for a page with these characters."""
    import uharfbuzz

    everything = {*map(ord, text + bold_text), *range(0x20, 0x7F), ord("•")}
    wanted = {"bold": {*map(ord, bold_text), *range(0x20, 0x7F)}, "symbols": everything - _coverage("serif") | {0x20}}
    rules = []
    for family, role, descriptors in FACES:
        request = uharfbuzz.SubsetInput()
        request.unicode_set.update(wanted.get(role, everything))
        request.flags = uharfbuzz.SubsetFlags.NO_HINTING | uharfbuzz.SubsetFlags.DESUBROUTINIZE
        data = b64encode(uharfbuzz.subset(_face(role), request).blob.data).decode()
        rules.append(f'@font-face{{font-family:"{family}";{descriptors}src:url(data:font/otf;base64,{data})}}')
    return "\n".join(rules)
