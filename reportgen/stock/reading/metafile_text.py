"""An EMF or WMF picture in, the characters that it draws out, each with its position.

The records are those of Microsoft's open specifications MS-EMF and MS-WMF. A "dual" EMF+ picture repeats all its text
in them. One that has EMF+ records alone gives no characters.
"""

import struct
from collections.abc import Iterator
from enum import IntEnum
from itertools import count

from reportgen.stock.reading.metafile_canvas import (
    IDENTITY,
    ISOTROPIC,
    UNKNOWN_SIGN,
    Canvas,
    Font,
    Glyph,
    combined,
)

PLACEABLE = b"\xd7\xcd\xc6\x9a"  # begins a header that some WMF files have before their own
PLACEABLE_SIZE, WMF_HEADER_SIZE = 22, 18
WMF_STARTS = (b"\x01\x00\x09\x00", b"\x02\x00\x09\x00")
# The options of a text record.
HAS_RECTANGLE, GLYPH_NUMBERS, NO_RECTANGLE, SMALL_CHARACTERS, SPACED_BOTH_WAYS = 0x6, 0x10, 0x100, 0x200, 0x2000
# The ways to change a transform.
RESET, APPLY_FIRST, APPLY_LAST = 1, 2, 3
STOCK_FONTS = range(0x8000000A, 0x80000012)


class Emf(IntEnum):
    WINDOW_EXTENT = 9
    WINDOW_ORIGIN = 10
    VIEWPORT_EXTENT = 11
    VIEWPORT_ORIGIN = 12
    END = 14
    MAPPING = 17
    ALIGNMENT = 22
    MOVE_PEN = 27
    SAVE = 33
    RESTORE = 34
    SET_TRANSFORM = 35
    CHANGE_TRANSFORM = 36
    SELECT = 37
    DELETE = 40
    FONT = 82
    TEXT_IN_BYTES = 83
    TEXT = 84
    SMALL_TEXT = 108


class Wmf(IntEnum):
    END = 0
    SAVE = 0x1E
    RESTORE = 0x127
    SELECT = 0x12D
    ALIGNMENT = 0x12E
    DELETE = 0x1F0
    WINDOW_ORIGIN = 0x20B
    WINDOW_EXTENT = 0x20C
    MOVE_PEN = 0x214
    FONT = 0x2FB
    PLAIN_TEXT = 0x521
    TEXT = 0xA32


# The records that give a point, with the part of the state that each sets.
EMF_POINTS: dict[int, str] = {
    Emf.WINDOW_EXTENT: "window_extent",
    Emf.WINDOW_ORIGIN: "window_origin",
    Emf.VIEWPORT_EXTENT: "viewport_extent",
    Emf.VIEWPORT_ORIGIN: "viewport_origin",
    Emf.MOVE_PEN: "pen",
}
WMF_POINTS: dict[int, str] = {
    Wmf.WINDOW_EXTENT: "window_extent",
    Wmf.WINDOW_ORIGIN: "window_origin",
    Wmf.MOVE_PEN: "pen",
}
# Palettes, brushes, pens and regions, which are numbered together with the fonts.
WMF_OTHER_OBJECTS = (0xF7, 0x142, 0x1F9, 0x2FA, 0x2FC, 0x6FF)


def glyphs_of(content: bytes) -> list[Glyph]:
    """Return the characters that a picture draws. A bitmap has none, and neither has a damaged metafile."""
    canvas = Canvas()
    try:
        if content[40:44] == b" EMF":
            _play_emf(content, canvas)
        elif content.startswith(PLACEABLE):
            _play_wmf(content[PLACEABLE_SIZE:], canvas)
        elif content.startswith(WMF_STARTS):
            _play_wmf(content, canvas)
    except struct.error:  # part of a table would pass for all of it
        return []
    return canvas.glyphs


def _emf_records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield the kind and the bytes of each record, its own header included."""
    position = 0
    while True:
        kind, size = struct.unpack_from("<II", content, position)
        if kind == Emf.END:
            return
        if size < 8:
            raise struct.error
        yield kind, content[position : position + size]
        position += size


def _play_emf(content: bytes, canvas: Canvas) -> None:
    fonts: dict[int, Font] = {}
    for kind, record in _emf_records(content):
        if kind in EMF_POINTS:
            setattr(canvas.state, EMF_POINTS[kind], struct.unpack_from("<ii", record, 8))
        elif kind == Emf.MAPPING:
            canvas.state.mapping = _whole(record, 8)
        elif kind == Emf.ALIGNMENT:
            canvas.state.alignment = _whole(record, 8)
        elif kind == Emf.SAVE:
            canvas.save()
        elif kind == Emf.RESTORE:
            canvas.restore(struct.unpack_from("<i", record, 8)[0])
        elif kind in (Emf.SET_TRANSFORM, Emf.CHANGE_TRANSFORM):
            _transform(canvas, kind, record)
        elif kind == Emf.FONT:
            fonts[_whole(record, 8)] = _font(*struct.unpack_from("<i4xi10xBB", record, 12))
        elif kind == Emf.DELETE:
            fonts.pop(_whole(record, 8), None)
        elif kind == Emf.SELECT:
            number = _whole(record, 8)
            canvas.state.font = Font() if number in STOCK_FONTS else fonts.get(number, canvas.state.font)
        elif kind in (Emf.TEXT, Emf.TEXT_IN_BYTES):
            _emf_text(canvas, kind, record)
        elif kind == Emf.SMALL_TEXT:
            _small_text(canvas, record)


def _whole(record: bytes, position: int) -> int:
    return int(struct.unpack_from("<I", record, position)[0])


def _font(height: int, tenths_of_degrees: int, struck: int, character_set: int) -> Font:
    return Font(abs(height) or Font.size, tenths_of_degrees / 10, character_set, bool(struck))


def _transform(canvas: Canvas, kind: int, record: bytes) -> None:
    matrix = struct.unpack_from("<6f", record, 8)
    way = _whole(record, 32) if kind == Emf.CHANGE_TRANSFORM else None
    if way == RESET:
        canvas.state.world = IDENTITY
    elif way == APPLY_FIRST:
        canvas.state.world = combined(matrix, canvas.state.world)
    elif way == APPLY_LAST:
        canvas.state.world = combined(canvas.state.world, matrix)
    else:
        canvas.state.world = matrix


def _emf_text(canvas: Canvas, kind: int, record: bytes) -> None:
    x, y, length, start, options = struct.unpack_from("<iiIII", record, 36)
    if not length:
        return
    spacing_start = _whole(record, 56 if options & NO_RECTANGLE else 72)
    step = 2 if options & SPACED_BOTH_WAYS else 1
    widths = []
    if spacing_start:
        widths = list(struct.unpack_from(f"<{length * step}i", record, spacing_start)[::step])
    if options & GLYPH_NUMBERS:
        # Only the font could tell which characters these are. They keep their place, as a cell that is no number.
        canvas.write(UNKNOWN_SIGN * min(length, len(record)), (x, y), widths)
    elif kind == Emf.TEXT:
        canvas.write(record[start : start + 2 * length].decode("utf-16-le", errors="replace"), (x, y), widths)
    else:
        _write_bytes(canvas, record[start : start + length], (x, y), widths)


def _small_text(canvas: Canvas, record: bytes) -> None:
    x, y, length, options = struct.unpack_from("<iiII", record, 8)
    start = 36 if options & NO_RECTANGLE else 52
    if options & GLYPH_NUMBERS:
        text = UNKNOWN_SIGN * min(length, len(record))
    elif options & SMALL_CHARACTERS:
        text = record[start : start + length].decode("latin-1")
    else:
        text = record[start : start + 2 * length].decode("utf-16-le", errors="replace")
    canvas.write(text, (x, y), [])


def _write_bytes(canvas: Canvas, raw: bytes, reference: tuple[int, int], byte_widths: list[int]) -> None:
    """Draw a text in the font's own encoding, such as Shift-JIS, where a character of two bytes has two widths."""
    text = ""
    widths: list[float] = []
    position = 0
    for character, byte_count in canvas.state.font.characters(raw):
        text += character
        widths.append(sum(byte_widths[position : position + byte_count]))
        position += byte_count
    canvas.write(text, reference, widths)


def _wmf_records(content: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield the kind and the parameters of each record."""
    position = WMF_HEADER_SIZE
    while True:
        words, kind = struct.unpack_from("<IH", content, position)
        if kind == Wmf.END:
            return
        if words < 3:
            raise struct.error
        yield kind, content[position + 6 : position + 2 * words]
        position += 2 * words


def _play_wmf(content: bytes, canvas: Canvas) -> None:
    # The window of a WMF picture is fitted to whatever frame it is shown in. Here it keeps its own proportions.
    canvas.state.mapping = ISOTROPIC
    objects: dict[int, Font | None] = {}
    for kind, record in _wmf_records(content):
        if kind in WMF_POINTS:
            y, x = struct.unpack_from("<hh", record)
            setattr(canvas.state, WMF_POINTS[kind], (x, y))
        elif kind == Wmf.ALIGNMENT:
            canvas.state.alignment = _short(record)
        elif kind == Wmf.SAVE:
            canvas.save()
        elif kind == Wmf.RESTORE:
            canvas.restore(_short(record))
        elif kind == Wmf.FONT or kind in WMF_OTHER_OBJECTS:
            free = next(number for number in count() if number not in objects)
            objects[free] = _font(*struct.unpack_from("<h2xh6xBB", record)) if kind == Wmf.FONT else None
        elif kind == Wmf.DELETE:
            objects.pop(_short(record), None)
        elif kind == Wmf.SELECT:
            canvas.state.font = objects.get(_short(record)) or canvas.state.font
        elif kind == Wmf.PLAIN_TEXT:
            length = _short(record)
            y, x = struct.unpack_from("<hh", record, 2 + length + length % 2)
            _write_bytes(canvas, record[2 : 2 + length], (x, y), [])
        elif kind == Wmf.TEXT:
            _wmf_text(canvas, record)


def _short(record: bytes) -> int:
    return int(struct.unpack_from("<h", record)[0])


def _wmf_text(canvas: Canvas, record: bytes) -> None:
    y, x, length, options = struct.unpack_from("<hhHH", record)
    start = 16 if options & HAS_RECTANGLE else 8
    spacing_start = start + length + length % 2
    widths = []
    if len(record) >= spacing_start + 2 * length:
        widths = list(struct.unpack_from(f"<{length}h", record, spacing_start))
    _write_bytes(canvas, record[start : start + length], (x, y), widths)
