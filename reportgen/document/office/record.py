"""The record that a Word file carries of what it held when it was made, against which its edits are found.

It is a custom XML part, which Word and LibreOffice keep as it is. Word's Document Inspector removes it, so the export's
id is also the name of a hidden bookmark, by which the record can be found elsewhere.
"""

import base64
import io
import json
import re
import zipfile
import zlib
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from lxml import etree

from reportgen.document.model import Passage
from reportgen.document.office.items import Item
from reportgen.document.office.likeness import likeness_of
from reportgen.document.office.reading_design import design_of
from reportgen.document.office.word_markup import element
from reportgen.document.office.word_reading import Reader
from reportgen.errors import mistake
from reportgen.runtime.cache import digest
from reportgen.runtime.messages import Message
from reportgen.stock.files import MAX_BYTES, MAX_RECORD_BYTES
from reportgen.stock.reading.word_xml import W

VERSION = 2
NAMESPACE = "urn:reportgen:manuscript"
ID_LENGTH = 16  # hexadecimal digits
# Larger results stay behind, in the cache. Packed, they would near the 10 MB that XML readers allow for one text.
LARGEST_CARRIED_RESULTS = 6_000_000  # bytes
WHAT_IF_ENDING = " (what-if)"  # follows the stock's id in a what-if's record, so that no release merges it
_BOOKMARK = "_reportgen_"  # and the id. Word hides a name that starts with an underscore.
_PROPERTIES = (
    '<ds:datastoreItem xmlns:ds="http://schemas.openxmlformats.org/officeDocument/2006/customXml" '
    'ds:itemID="{7B1F3C52-9A64-4E0D-8C27-5D3E6A90B418}"/>'
)
_COMMENT = re.compile(r"<!--.*?-->|\{#.*?#\}", re.S)
# JSON stores these as lists of lists.
_LISTS_OF_TUPLES = ("live", "links", "references", "formatting", "cell_marks", "calls")


@dataclass(frozen=True)
class Export:
    """What the manuscript was made of. `documents` and `quick` say which results."""

    stock: str
    year: int
    language: str
    document: str
    documents: list[str]
    quick: bool


@dataclass(frozen=True)
class Record:
    """A manuscript as it was sent. One of version 1 has only the export, the passages and less exact items."""

    version: int
    id: str
    export: Export
    passages: dict[str, Passage]
    items: list[Item]
    margins: list[tuple[str, str]] = field(default_factory=list)
    likenesses: dict[str, str] = field(default_factory=dict)  # of the pictures, by their hashes
    design: dict[str, str] = field(default_factory=dict)  # of the page and of each style
    results_digest: str = ""
    results_json: bytes | None = None


def masked(source: str, hidden: dict[str, str] | None = None) -> str:
    """Return the text without the author's comments, which are not for the co-authors. `hidden` collects them."""

    def mask(comment: re.Match[str]) -> str:
        stand_in = f"<!--{digest(comment[0])[:12]}-->"
        if hidden is not None:
            hidden[stand_in] = comment[0]
        return stand_in

    return _COMMENT.sub(mask, source)


def add_record(
    word: Any, export: Export, passages: dict[str, Passage], results_json: bytes = b"", carry_results: bool = False
) -> None:
    """Put the record into a python-docx document. Call it last, while the writer's marks are on the runs."""
    reader = Reader(word)
    items = reader.items()
    is_carried = carry_results and len(results_json) <= LARGEST_CARRIED_RESULTS
    stored = {
        "export": asdict(export),
        "passages": [asdict(replace(each, source=masked(each.source), generated="")) for each in passages.values()],
        "items": [asdict(replace(item, picture=None)) for item in items],
        "margins": reader.margins(),
        "design": design_of(word),
        "likenesses": {item.holds[0]: likeness_of(item.picture.content) for item in items if item.picture},
        "results_digest": digest(results_json) if results_json else "",
        "results": results_json.decode() if is_carried else "",
    }
    content = json.dumps(stored, ensure_ascii=False).encode()
    packed = base64.b64encode(zlib.compress(content)).decode()
    _add_part(word, f'<manuscript xmlns="{NAMESPACE}" version="{VERSION}">{packed}</manuscript>')
    _add_bookmark(word, _BOOKMARK + _id_of(content))


def _id_of(content: bytes) -> str:
    """The same text and results give the same id, and any other export has another."""
    return digest(content)[:ID_LENGTH]


def _add_part(word: Any, xml: str) -> None:
    package = word.part.package
    part = Part(PackURI("/customXml/item2.xml"), "application/xml", xml.encode(), package)
    kind = "application/vnd.openxmlformats-officedocument.customXmlProperties+xml"
    properties = Part(PackURI("/customXml/itemProps2.xml"), kind, _PROPERTIES.encode(), package)
    part.relate_to(properties, RELATIONSHIP_TYPE.CUSTOM_XML_PROPS)
    word.part.relate_to(part, RELATIONSHIP_TYPE.CUSTOM_XML)


def _add_bookmark(word: Any, name: str) -> None:
    title = word.element.body.find(f"{W}p")
    title.append(element("w:bookmarkStart", id=0, name=name))
    title.append(element("w:bookmarkEnd", id=0))


def marked_ids(word: Any) -> list[str]:
    """Return the ids in a document's bookmarks. Text pasted from another manuscript may have brought a second."""
    names = [mark.get(f"{W}name", "") for mark in word.element.body.iter(f"{W}bookmarkStart")]
    return [name.removeprefix(_BOOKMARK) for name in names if name.startswith(_BOOKMARK)]


def record_part(word_file: bytes) -> bytes | None:
    """Return the XML of a Word file's record, if it has one. A file that is no package, or a huge one, raises."""
    with zipfile.ZipFile(io.BytesIO(word_file)) as package:
        if sum(member.file_size for member in package.infolist()) > MAX_RECORD_BYTES:
            raise ValueError
        parts = [package.read(name) for name in package.namelist() if name.startswith("customXml/item")]
    for part in parts:
        root = _parsed(part)
        if root is not None and root.tag == f"{{{NAMESPACE}}}manuscript":
            return part
    return None


def _parsed(part: bytes) -> Any:
    try:
        return etree.fromstring(part, etree.XMLParser(resolve_entities=False))
    except etree.XMLSyntaxError:
        return None


def read_record(part: bytes, path: Path) -> Record | None:
    """Return the record in this XML, or None if it is damaged. `path` is the file that a message should name."""
    root = _parsed(part)
    try:
        version = int(root.get("version"))
        if version > VERSION:
            message = Message("Format {version} is newer than this reportgen reads.", version=version)
            raise mistake(message, Message("Upgrade it."), path)
        content = zlib.decompressobj().decompress(base64.b64decode(root.text), MAX_BYTES)
        return _restored(version, _id_of(content), json.loads(content))
    except (AttributeError, ValueError, KeyError, TypeError, zlib.error):
        return None


def _restored(version: int, export_id: str, stored: dict[str, Any]) -> Record:
    items = [Item(**item) for item in stored["items"]]
    for item in items:
        for name in _LISTS_OF_TUPLES:
            setattr(item, name, [tuple(each) for each in getattr(item, name)])
    return Record(
        version,
        export_id,
        Export(**stored["export"]),
        passages={each["file"]: Passage(**each) for each in stored["passages"]},
        items=items,
        margins=[(place, words) for place, words in stored.get("margins", [])],
        design=stored.get("design", {}),
        likenesses=stored.get("likenesses", {}),
        results_digest=stored.get("results_digest", ""),
        results_json=stored.get("results", "").encode() or None,
    )
