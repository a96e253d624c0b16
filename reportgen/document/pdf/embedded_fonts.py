"""One subset of each font for all the stretches of a PDF."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from reportgen.document.pdf.flow import NotInStretches
from reportgen.runtime.fonts import FACES, font_face, subset_request

_SYMBOLIC, _ITALIC = 4, 64  # flags of a font descriptor
_FOR_SHAPING = (b"BASE", b"GDEF", b"GPOS", b"GSUB", b"VORG", b"vhea", b"vmtx")


def used_glyphs(fonts: Iterable[Any]) -> dict[str, Any]:
    """Takes what WeasyPrint's fonts have noted since the last call, by the name that pages know each font by."""
    roles = {font_face(role).glyph_count: role for _, role, _ in FACES}
    used = {}
    for font in sorted((font for font in fonts if font.to_unicode), key=lambda font: font.hash):
        if font.glyph_count not in roles:
            raise NotInStretches
        used[font.hash] = (roles[font.glyph_count], font.widths, font.to_unicode, font.missing)
        font.widths, font.to_unicode, font.missing = {}, {}, {}
    return used


@dataclass
class _Font:
    """What WeasyPrint expects of a font that it embeds."""

    hash: str  # the role
    widths: dict[int, int] = field(default_factory=dict)
    to_unicode: dict[int, str] = field(default_factory=dict)
    missing: dict[int, int] = field(default_factory=dict)
    bitmap = used_in_forms = False
    italic_angle, stemv, stemh = 0, 80, 80

    def clean(self, *_: Any) -> None:
        import uharfbuzz

        face, request = font_face(self.hash), subset_request("RETAIN_GIDS", "NOTDEF_OUTLINE", "NO_LAYOUT_CLOSURE")
        request.glyph_set.update(set(self.to_unicode))
        request.drop_table_tag_set.update({int.from_bytes(tag) for tag in _FOR_SHAPING})
        self.file_content = uharfbuzz.subset(face, request).blob.data
        self.type = "otf" if self.file_content.startswith(b"OTTO") else "ttf"
        extents = uharfbuzz.Font(face).get_font_extents("ltr")
        self.ascent, self.descent = (round(1000 * size / face.upem) for size in (extents.ascender, extents.descender))
        self.flags = _SYMBOLIC
        if self.hash == "italic":
            self.flags |= _ITALIC
        self.family = f"Report-{self.hash}"
        self.name = f"/{self.hash.upper():X<6.6}+{self.family}".encode()


def embed_fonts(pdf: Any, used: Iterable[dict[str, Any]]) -> dict[str, bytes]:
    """Gives the references to the fonts, by the names that pages know them by."""
    from weasyprint.pdf.fonts import build_fonts_dictionary

    fonts: dict[str, _Font] = {}
    role_of = {}
    for name, (role, widths, to_unicode, missing) in (entry for stretch in used for entry in stretch.items()):
        font, role_of[name] = fonts.setdefault(role, _Font(role)), role
        font.widths, font.to_unicode = widths | font.widths, to_unicode | font.to_unicode
        font.missing |= missing
    embedded = build_fonts_dictionary(pdf, fonts, True, True, {"hinting": False, "pdf_version": None})
    return {name: embedded[role] for name, role in role_of.items()}
