"""An EMF or WMF file in, the same picture out in records that metafile-render understands."""

import struct
from collections.abc import Iterator

from reportgen.stock.reading.not_drawn import damaged_picture

_PLACEABLE_WMF = b"\xd7\xcd\xc6\x9a"
_WMF_ESCAPE = 0x0626

# The numbers of EMF records, from Microsoft's specification [MS-EMF].
_END = 14
_SET_MIXING = 20
_SAVE_STATE = 33
_RESTORE_STATE = 34
_SELECT_OBJECT = 37
_RECTANGLE = 43
_COPY_BITS = 76
# Windows numbers its white, black and invisible pens from 6, and metafile-render from 7. Unmended, it outlines every
# filled shape in black.
_NO_PEN = 0x80000009
_STOCK_PENS = {0x80000006: 0x80000007, 0x80000007: 0x80000008, 0x80000008: _NO_PEN}
_CHANGE_NOTHING = 0x00AA0029
# Painting with the brush and inverting with it, each with the mixing of the pen that does the same.
_BRUSH_OPERATIONS = {0x00F00021: 13, 0x005A0049: 7}


def mended(content: bytes) -> bytes:
    """Return a metafile that draws the same picture, and of which less would be passed over."""
    if not _is_emf(content):
        content = _emf_inside(content) or content
    if not _is_emf(content):
        return content
    records = [plainer for record in _emf_records(content) for plainer in _plainer(record)]
    whole = bytearray(b"".join(records))
    struct.pack_into("<II", whole, 48, len(whole), len(records))  # the header states both
    _bound_by_the_frame(whole)
    return bytes(whole)


def _bound_by_the_frame(emf: bytearray) -> None:
    """Make the header's bounds those of its frame, which is what Word shows.

    metafile-render shows the bounds, which also take in what is clipped away, such as points outside the axes.
    """
    left, top, right, bottom = struct.unpack_from("<4i", emf, 24)  # in hundredths of a millimetre
    dots_across, dots_down, width_in_mm, height_in_mm = struct.unpack_from("<4i", emf, 72)
    if min(right - left, bottom - top, dots_across, dots_down, width_in_mm, height_in_mm) <= 0:
        return
    across = dots_across / width_in_mm / 100
    down = dots_down / height_in_mm / 100
    corners = round(left * across), round(top * down), round(right * across) + 1, round(bottom * down) + 1
    struct.pack_into("<4i", emf, 8, *corners)


def _is_emf(content: bytes) -> bool:
    return content[40:44] == b" EMF"


def _emf_inside(wmf: bytes) -> bytes:
    """Return the EMF from which Office made this WMF, or nothing.

    Office keeps it in the WMF's comments, cut into pieces, and shows it in preference to the coarser WMF.
    """
    position = 40 if wmf.startswith(_PLACEABLE_WMF) else 18
    pieces = []
    stated_size = 0
    while position + 6 <= len(wmf):
        words, kind = struct.unpack_from("<IH", wmf, position)
        if words < 3:
            break
        record = wmf[position : position + 2 * words]
        if kind == _WMF_ESCAPE and record[10:14] == b"WMFC" and len(record) >= 44:
            piece_size, _remaining, stated_size = struct.unpack_from("<III", record, 32)
            pieces.append(record[44 : 44 + piece_size])
        position += 2 * words
    emf = b"".join(pieces)
    return emf if len(emf) == stated_size else b""


def _emf_records(emf: bytes) -> Iterator[bytes]:
    """Yield the records of an EMF. One that stops before its last record is refused."""
    position = 0
    while position + 8 <= len(emf):
        kind, size = struct.unpack_from("<II", emf, position)
        if size < 8 or position + size > len(emf):
            break
        yield emf[position : position + size]
        if kind == _END:
            return
        position += size
    raise damaged_picture()


def _plainer(record: bytes) -> list[bytes]:
    """Return the records that stand for one. Excel rules its lines by copying no bitmap, which fills a rectangle."""
    (kind,) = struct.unpack_from("<I", record)
    if kind == _SELECT_OBJECT:
        (number,) = struct.unpack_from("<I", record, 8)
        return [struct.pack("<III", kind, 12, _STOCK_PENS.get(number, number))]
    if kind != _COPY_BITS or len(record) < 100:
        return [record]
    left, top, width, height, operation = struct.unpack_from("<iiiiI", record, 24)
    if operation == _CHANGE_NOTHING:
        return []
    if operation not in _BRUSH_OPERATIONS:
        return [record]
    return [
        struct.pack("<II", _SAVE_STATE, 8),
        struct.pack("<III", _SELECT_OBJECT, 12, _NO_PEN),
        struct.pack("<III", _SET_MIXING, 12, _BRUSH_OPERATIONS[operation]),
        struct.pack("<IIiiii", _RECTANGLE, 24, left, top, left + width, top + height),
        struct.pack("<IIi", _RESTORE_STATE, 12, -1),
    ]
