"""The small pieces of Word's XML that python-docx does not write: bare elements, bookmarks and fields."""

import zlib
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

from reportgen.document.office.package import xml_of


def element(tag: str, **attributes: Any) -> Any:
    """Returns an element such as "w:jc", with its attributes in Word's namespace."""
    return OxmlElement(tag, {qn(f"w:{name}"): str(value) for name, value in attributes.items()})


def bookmark_name(anchor: str) -> str:
    """Word allows 40 letters and digits, and hides a name that starts with an underscore."""
    return f"_Ref{zlib.crc32(anchor.encode())}"


def add_bookmark(paragraph: Any, anchor: str) -> Any:
    """Marks the paragraph's present end as a place to link to. Returns the mark's end, which may be moved on."""
    number = zlib.crc32(anchor.encode()) % 2**31
    end = element("w:bookmarkEnd", id=number)
    xml_of(paragraph).append(element("w:bookmarkStart", id=number, name=bookmark_name(anchor)))
    xml_of(paragraph).append(end)
    return end


def add_field(paragraph: Any, code: str, shown: str) -> Any:
    """Adds text that Word works out from `code`. It is `shown` until then. Returns the run that holds the text."""
    instruction = element("w:instrText")
    instruction.text = f" {code} "
    instruction.set(qn("xml:space"), "preserve")
    for part in (element("w:fldChar", fldCharType="begin"), instruction, element("w:fldChar", fldCharType="separate")):
        xml_of(paragraph.add_run()).append(part)
    run = paragraph.add_run(shown)
    xml_of(paragraph.add_run()).append(element("w:fldChar", fldCharType="end"))
    return run


def add_reference(paragraph: Any, anchor: str, shown: str) -> Any:
    """Adds the number of a figure or a table, which follows its caption when Word updates the fields."""
    return add_field(paragraph, rf"REF {bookmark_name(anchor)} \h \* MERGEFORMAT", shown)
