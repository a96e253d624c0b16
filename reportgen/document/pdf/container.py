"""The bytes of a PDF file. Pydyf's own writer compresses at zlib's highest level, which is slow."""

import zlib
from itertools import accumulate, islice
from typing import Any

import pydyf

OBJECTS_PER_STREAM = 500  # a reader unpacks a whole stream to reach one of them


def parts_of(item: Any) -> tuple[bytes, bytes | None]:
    """An object's dictionary, and its compressed stream if it has one."""
    if not isinstance(item, pydyf.Stream):
        return item.data, getattr(item, "packed", None)
    content, extra = b"\n".join(map(pydyf._to_bytes, item.stream)), pydyf.Dictionary(item.extra)
    if "Filter" not in extra:
        content, extra["Filter"] = zlib.compress(content, 4), "/FlateDecode"
    extra["Length"] = len(content)
    return extra.data, content


def file_of(pdf: Any) -> bytes:
    pdf.add_object(pdf.info)
    output = bytearray(b"%PDF-1.7\n%\xf0\x9f\x96\xa4\n")
    places = {0: (0, 0, 65535)}  # by number: free, at an offset in the file, or at a place in a stream of objects

    def write(number: int, dictionary: bytes, stream: bytes | None) -> None:
        places[number] = (1, len(output), 0)
        output.extend(b"%d 0 obj\n%b\nstream\n%b\nendstream\nendobj\n" % (number, dictionary, stream or b""))

    small = {}
    for item in pdf.objects[1:]:
        dictionary, stream = parts_of(item)
        if stream is None:
            small[item.number] = dictionary + b"\n"
        else:
            write(item.number, dictionary, stream)
    number, remaining = len(pdf.objects), iter(small.items())
    while batch := dict(islice(remaining, OBJECTS_PER_STREAM)):
        index = b" ".join(
            b"%d %d" % at for at in zip(batch, accumulate(map(len, batch.values()), initial=0), strict=False)
        )
        extra = {"Type": "/ObjStm", "N": len(batch), "First": len(index) + 1}
        write(number, *parts_of(pydyf.Stream([index, b"".join(batch.values())], extra)))
        places |= {held: (2, number, place) for place, held in enumerate(batch)}
        number += 1
    places[number] = (1, start := len(output), 0)
    table = b"".join(
        bytes([kind]) + at.to_bytes(4) + place.to_bytes(2) for _, (kind, at, place) in sorted(places.items())
    )
    extra = {
        "Type": "/XRef",
        "W": "[1 4 2]",
        "Size": len(places),
        "Root": pdf.catalog.reference,
        "Info": pdf.info.reference,
    }
    write(number, *parts_of(pydyf.Stream([table], extra)))
    return bytes(output) + b"startxref\n%d\n%%%%EOF\n" % start
