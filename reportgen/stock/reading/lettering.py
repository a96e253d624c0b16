"""The text of a picture in, its outlines as SVG out, so that no font of the machine is needed."""

import math
import re
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, pairwise
from typing import Any
from unicodedata import east_asian_width

from reportgen.runtime.fonts import font_face, is_always_latin
from reportgen.runtime.messages import Message
from reportgen.stock.reading.not_drawn import NotDrawn
from reportgen.stock.reading.word_symbols import PRIVATE_OFFSET, UNKNOWN, in_symbol_font, is_private, is_symbol_font

_SERIF = re.compile("times|century|mincho|明朝|roman|serif|cambria|symbol|georgia|garamond", re.IGNORECASE)
_JAPANESE_FONT = re.compile(r"^@?(ms|ＭＳ) ?(p|ui |Ｐ)?(gothic|mincho|ゴシック|明朝)", re.IGNORECASE)
_SHIFT_JIS = 128
_BOLD = 600
_INK_ABOVE, _INK_BELOW = 0.92, 0.16  # how far our letters reach from their baseline, for a size of 1
# The parts of which the Symbol font builds tall brackets and integrals, by their codes.
_BRACKET_PARTS = dict(zip([*range(0xE6, 0xF0), *range(0xF3, 0xFF)], "⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭", strict=True))


@dataclass(frozen=True)
class _Glyph:
    """The outline of a character, and its width, for a size of 1. The outline's y runs down."""

    outline: str
    width: float


def lettered(text: Any, is_wmf: bool, frame: Any) -> str:
    """Return the SVG of one of metafile-render's text commands. `frame` is the box of the whole picture."""
    font = text.font
    size = text.font_height
    ascent, descent = (0.86, 0.14) if _JAPANESE_FONT.match(font.face_name) else (0.91, 0.22)
    if font.height > 0:  # a positive height is that of the whole line
        size /= ascent + descent
    characters = [_shown(character, font.face_name) for character in text.text]
    glyphs = [_glyph(character, _role(character, font)) for character in characters]

    steps = [glyph.width * size for glyph in glyphs]
    # A WMF spaces the bytes of Japanese text, which metafile-render takes for the spacing of its characters.
    is_spaced_by_bytes = is_wmf and font.charset == _SHIFT_JIS and not text.text.isascii()
    if text.positions and text.advance_end and not is_spaced_by_bytes:
        steps = [math.dist(start, end) for start, end in pairwise([*text.positions, text.advance_end])]
    length = sum(steps)
    left = {"left": 0, "center": -length / 2, "right": -length}[text.alignment.horizontal]
    baseline = {"top": ascent * size, "baseline": 0, "bottom": -descent * size}[text.alignment.vertical]

    parts = []
    if text.opaque and text.bounds is None:
        box = f'x="{left}" y="{baseline - ascent * size}" width="{length}" height="{(ascent + descent) * size}"'
        parts.append(f'<rect {box} fill="{text.background_color.svg()}"/>')
    for character, glyph, step, start in zip(characters, glyphs, steps, accumulate(steps, initial=left), strict=False):
        placing = (
            f"translate({start:.3f} {baseline:.3f}) scale({size:.4f}) {_shaping(character, glyph, step / size, font)}"
        )
        if glyph.outline:
            parts.append(f'<path transform="{placing}" d="{glyph.outline}"/>')
    for is_ruled, height in ((font.underline, 0.1), (font.strikeout, -0.3)):
        if is_ruled:
            parts.append(f'<rect x="{left}" y="{baseline + height * size}" width="{length}" height="{size / 18}"/>')

    # A font's escapement is in tenths of a degree, anticlockwise. metafile-render has added it as if it were clockwise.
    angle = text.rotation - 2 * font.escapement / 10
    x, y = text.origin
    if round(angle) % 180 == 90:
        x += _shift_into(frame, x, baseline, size, runs_upwards=round(angle) % 360 == 270)
    return f'<g fill="{text.color.svg()}" transform="translate({x} {y}) rotate({angle})">{"".join(parts)}</g>'


def _shift_into(frame: Any, x: float, baseline: float, size: float, runs_upwards: bool) -> float:
    """Return how far to move the title of an upright axis, so that the picture's edge does not cut it.

    A picture is often trimmed close to such a title, and our letters are taller than those of Windows.
    """
    head = baseline - _INK_ABOVE * size
    foot = baseline + _INK_BELOW * size
    left, right = (x + head, x + foot) if runs_upwards else (x - foot, x - head)
    if 0 < frame.left - left < size / 2:
        return float(frame.left - left)
    if 0 < right - frame.right < size / 2:
        return float(frame.right - right)
    return 0


def _shaping(character: str, glyph: _Glyph, room: float, font: Any) -> str:
    """Return the transform that turns a character for vertical writing, or fits it to its room and slants it."""
    is_wide = east_asian_width(character) in "WF"
    if font.face_name.startswith("@") and is_wide and character not in "（）「」ー～〜":
        return "rotate(-90 0.5 -0.38)"
    if character in "（「［｛" and room < glyph.width:  # its ink is in the right half of its square
        return f"translate({max(room, 0.5) - glyph.width:.3f} 0)"
    shaping = ""
    # Our fonts are wider than those of Windows. An equation's far smaller steps set one sign over another.
    if 0.45 * glyph.width < room < glyph.width:
        shaping += f"scale({room / glyph.width:.3f} 1)"
    if font.italic and "italic" not in _role(character, font):
        shaping += " skewX(-12)"
    return shaping


def _shown(character: str, font_name: str) -> str:
    """Return the character that a font shows for a code, which differs in fonts of symbols."""
    if not is_symbol_font(font_name):
        return character
    code = ord(character) - PRIVATE_OFFSET if is_private(character) else ord(character)
    if font_name.lower() == "symbol" and code in _BRACKET_PARTS:
        return _BRACKET_PARTS[code]
    return in_symbol_font(character, font_name)


def _role(character: str, font: Any) -> str:
    """Return the role of our font that is most like the picture's."""
    is_bold = font.weight >= _BOLD
    if not _SERIF.search(font.face_name):
        return "bold" if is_bold else "sans"
    if not is_always_latin(character) and not is_symbol_font(font.face_name):
        return "bold" if is_bold else "serif"
    if font.italic:
        return "bold-italic" if is_bold else "italic"
    return "latin-bold" if is_bold else "latin"


@cache
def _glyph(character: str, role: str) -> _Glyph:
    """Return a character from the font of that role, or else from another of ours. One that none has is refused."""
    import uharfbuzz
    from fontTools.pens.svgPathPen import SVGPathPen
    from fontTools.pens.transformPen import TransformPen

    if character in "\0\t\r\n\u200b":
        return _Glyph("", 0)
    for tried_role in (role, "sans", "latin", "symbols"):
        face = font_face(tried_role)
        font = uharfbuzz.Font(face)
        number = font.get_nominal_glyph(ord(character))
        if number and character != UNKNOWN and not is_private(character):
            pen = SVGPathPen(None, ntos=lambda value: f"{value:.3f}")
            font.draw_glyph_with_pen(number, TransformPen(pen, (1 / face.upem, 0, 0, -1 / face.upem, 0, 0)))
            return _Glyph(pen.getCommands(), font.get_glyph_h_advance(number) / face.upem)
    raise NotDrawn(Message("The picture has a character that none of the fonts can show."))
