"""The fonts of a page, cut down to its characters so that the page can carry them."""

import io
from base64 import b64encode
from functools import cache

from reportgen.runtime.fonts import font_face, is_always_latin, subset_request

LATIN_FAMILY = "Report Latin"
_BOLD = "font-weight:700;"
_ITALIC = "font-style:italic;"
# Each face has a family, the role of its font, and what tells it from the others of its family.
FACES = (
    (LATIN_FAMILY, "latin", ""),
    (LATIN_FAMILY, "latin-bold", _BOLD),
    (LATIN_FAMILY, "italic", _ITALIC),
    (LATIN_FAMILY, "bold-italic", _BOLD + _ITALIC),
    ("Report Mincho", "serif", ""),
    ("Report Mincho", "bold", _BOLD),
    ("Report Gothic", "sans", ""),
    ("Report Gothic", "bold", _BOLD),
    ("Report Symbols", "symbols", ""),
)
# A stock's own report.css that does not name the Latin family looks for italics in the Japanese ones.
_BORROWED_ITALICS = (("Report Mincho", "italic", _ITALIC), ("Report Gothic", "italic", _ITALIC))
NAME_IDS = (1, 3, 4, 6, 16)  # family, unique, full, PostScript and typographic family
ASCENT = 0.88  # the part of a Japanese character's square that is above the baseline
_ALWAYS_CARRIED = {*map(chr, range(0x20, 0x7F)), "•"}  # for page numbers and the marks of lists
_FIRST_JAPANESE = "\u2e80"


@cache
def _coverage(role: str) -> frozenset[str]:
    """Return the characters that the font with this role has."""
    return frozenset(map(chr, font_face(role).unicodes))


def missing_glyphs(text: str) -> list[str]:
    """Return the characters of a text that no font of the page can print."""
    unknown = set(text) - _coverage("serif") - _coverage("symbols")
    return sorted(character for character in unknown if character.isprintable())


def font_faces(text: str, bold_text: str, language: str = "ja", uses_latin_family: bool = True) -> str:
    """Return the @font-face rules for a page that has these characters, of which `bold_text` may be bold."""
    characters = {*text, *bold_text, *_ALWAYS_CARRIED}
    # The Latin family is asked first, so what is left out of it is printed in Mincho.
    if language == "ja":
        latin = set(filter(is_always_latin, characters))
    else:
        latin = {character for character in characters if character < _FIRST_JAPANESE}
    by_role = {
        "serif": characters,
        "sans": characters,
        "bold": {*bold_text, *_ALWAYS_CARRIED},
        "symbols": (characters - _coverage("serif")) | {" "},
    }
    faces = FACES if uses_latin_family else FACES + _BORROWED_ITALICS
    rules = []
    for family, role, descriptors in faces:
        font = _for_the_page(role, by_role.get(role, latin), name=f"{family} {role}")
        source = f"url(data:font/otf;base64,{b64encode(font).decode()})"
        rules.append(f'@font-face{{font-family:"{family}";{descriptors}src:{source}}}')
    return "\n".join(rules)


def _for_the_page(role: str, characters: set[str], name: str) -> bytes:
    """Return a font that has only these characters, under a new name, and as tall as the page's other fonts."""
    import uharfbuzz
    from fontTools.ttLib import TTFont

    request = subset_request()
    request.unicode_set.update(set(map(ord, characters)))
    # By this table of baselines, Pango would shift Latin letters against the Japanese on their line.
    request.drop_table_tag_set.add(int.from_bytes(b"BASE"))
    subset = uharfbuzz.subset(font_face(role), request).blob.data
    font = TTFont(io.BytesIO(subset), recalcBBoxes=False, recalcTimestamp=False)

    # Fontconfig goes by a font's own names too, and prefers those of Noto for Japanese, whatever their weight.
    for record in font["name"].names:
        if record.nameID in NAME_IDS:
            record.string = name.replace(" ", "-")

    # A line that mixed fonts of different heights would be taller than the others.
    em = font["head"].unitsPerEm
    ascent = round(ASCENT * em)
    descent = em - ascent
    header, windows = font["hhea"], font["OS/2"]
    header.ascent = windows.sTypoAscender = windows.usWinAscent = ascent
    header.descent = windows.sTypoDescender = -descent
    windows.usWinDescent = descent
    header.lineGap = windows.sTypoLineGap = 0

    buffer = io.BytesIO()
    font.save(buffer)
    return buffer.getvalue()
