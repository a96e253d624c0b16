"""The fonts of a page, cut down to its characters so that the page can carry them."""

import io
from base64 import b64encode
from functools import cache

from reportgen.runtime.fonts import FACES, font_face, subset_request

NAME_IDS = (1, 3, 4, 6, 16)  # family, unique, full, PostScript and typographic family


@cache
def _coverage(role: str) -> frozenset[int]:
    return frozenset(font_face(role).unicodes)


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
        request = subset_request()
        request.unicode_set.update(wanted.get(role, everything))
        data = b64encode(_renamed(uharfbuzz.subset(font_face(role), request).blob.data, f"{family} {role}")).decode()
        rules.append(f'@font-face{{font-family:"{family}";{descriptors}src:url(data:font/otf;base64,{data})}}')
    return "\n".join(rules)


def _renamed(font: bytes, name: str) -> bytes:
    """Fontconfig goes by a font's own names too, and prefers those of Noto for Japanese, whatever their weight."""
    from fontTools.ttLib import TTFont

    loaded = TTFont(io.BytesIO(font), recalcBBoxes=False, recalcTimestamp=False)
    buffer = io.BytesIO()
    for record in loaded["name"].names:
        if record.nameID in NAME_IDS:
            record.string = name.replace(" ", "-")
    loaded.save(buffer)
    return buffer.getvalue()
