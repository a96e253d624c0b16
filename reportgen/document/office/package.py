"""What Word and Excel files have in common."""

import io
import re
import zipfile
from datetime import datetime
from typing import Any

from lxml.etree import iselement

UNDATED = datetime(2000, 1, 1)  # the same results give the same file
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def storable(text: str) -> str:
    return _NOT_IN_XML.sub("", text)


def undated(content: bytes) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(buffer, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name, UNDATED.timetuple()[:6]), source.read(name), zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def xml_of(proxy: Any) -> Any:
    """The element behind one of python-docx's paragraphs, runs, tables and so on, whatever its release calls it."""
    return next(held for held in vars(proxy).values() if iselement(held))
