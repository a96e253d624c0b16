"""Turning an edited text back into bytes, in the form in which the author's own editor saved the file."""

import codecs
import re
from collections import Counter
from difflib import SequenceMatcher
from pathlib import Path

from reportgen.errors import UserError
from reportgen.stock.files import decode, encoding_of

_LINE_END = re.compile(r"\r\n|\r|\n")
_ENCODING_AFTER_MARK = {codecs.BOM_UTF8: "utf-8", codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}


def in_form_of(earlier: bytes, text: str, path: Path) -> bytes | None:
    """Return `text` with the encoding, the byte order mark and the line ends that the file had in `earlier`.

    It returns None if that encoding cannot hold the text, as Shift_JIS cannot hold "é".
    """
    mark, encoding = _mark_and_encoding(earlier, path)
    try:
        content = mark + with_line_ends_of(earlier, text, path).encode(encoding)
        read_back = decode(content, path)
    except (UnicodeError, UserError):
        return None
    # Shift_JIS stores some characters as others that look alike, without any complaint.
    if read_back != _LINE_END.sub("\n", text):
        return None
    return content


def with_line_ends_of(earlier: bytes, text: str, path: Path) -> str:
    """Return `text` with the file's line ends. An unchanged line keeps its own, and others get the commonest."""
    earlier_text = earlier.decode(encoding_of(earlier, path))
    earlier_ends = _LINE_END.findall(earlier_text)
    earlier_lines = _LINE_END.split(earlier_text)[:-1]
    *lines, unfinished_line = _LINE_END.split(text)

    usual_end = Counter(earlier_ends).most_common(1)[0][0] if earlier_ends else "\n"
    ends = [usual_end] * len(lines)
    if len(set(earlier_ends)) > 1:
        for old, new, size in SequenceMatcher(None, earlier_lines, lines, autojunk=False).get_matching_blocks():
            ends[new : new + size] = earlier_ends[old : old + size]
    finished_lines = [line + end for line, end in zip(lines, ends, strict=True)]
    return "".join(finished_lines) + unfinished_line


def _mark_and_encoding(content: bytes, path: Path) -> tuple[bytes, str]:
    """Return the byte order mark that the file starts with, if any, and the encoding of what follows it."""
    for mark, encoding in _ENCODING_AFTER_MARK.items():
        if content.startswith(mark):
            return mark, encoding
    return b"", encoding_of(content, path).removesuffix("-sig")
