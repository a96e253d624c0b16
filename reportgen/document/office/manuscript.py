"""The record that a Word file carries of what it held when it was made, against which its edits are found.

It is a custom XML part, which Word and LibreOffice keep as it is.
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
from reportgen.document.office.word_reading import Item, Reader
from reportgen.errors import mistake
from reportgen.runtime.cache import digest
from reportgen.runtime.messages import Message
from reportgen.stock.files import MAX_BYTES, MAX_RECORD_BYTES, read_bytes

VERSION = 1
NAMESPACE = "urn:reportgen:manuscript"
_PROPERTIES = (
    '<ds:datastoreItem xmlns:ds="http://schemas.openxmlformats.org/officeDocument/2006/customXml" '
    'ds:itemID="{7B1F3C52-9A64-4E0D-8C27-5D3E6A90B418}"/>'
)
_COMMENT = re.compile(r"<!--.*?-->|\{#.*?#\}", re.S)


@dataclass(frozen=True)
class Export:
    """What the manuscript was made of. `documents` and `quick` say which results."""

    stock: str
    year: int
    language: str
    document: str
    documents: list[str]
    quick: bool


@dataclass
class Manuscript:
    """`was` are its items as exported, and `now` as they stand."""

    path: Path
    export: Export
    passages: dict[str, Passage]
    was: list[Item]
    now: list[Item] = field(default_factory=list)
    comments: dict[str, tuple[str, str]] = field(default_factory=dict)
    asides: list[str] = field(default_factory=list)


def masked(source: str, hidden: dict[str, str] | None = None) -> str:
    """Without the author's comments, which are not for those who get the manuscript. `hidden` collects them."""

    def mask(comment: re.Match[str]) -> str:
        stand_in = f"<!--{digest(comment[0])[:12]}-->"
        (hidden if hidden is not None else {})[stand_in] = comment[0]
        return stand_in

    return _COMMENT.sub(mask, source)


def add_record(word: Any, export: Export, passages: dict[str, Passage]) -> None:
    """Call it last, while the writer's marks are on the runs."""
    record = {
        "export": asdict(export),
        "passages": [asdict(replace(each, source=masked(each.source), generated="")) for each in passages.values()],
        "items": [_recordable(item) for item in Reader(word).items()],
    }
    packed = base64.b64encode(zlib.compress(json.dumps(record, ensure_ascii=False).encode())).decode()
    content = f'<manuscript xmlns="{NAMESPACE}" version="{VERSION}">{packed}</manuscript>'
    package = word.part.package
    part = Part(PackURI("/customXml/item2.xml"), "application/xml", content.encode(), package)
    kind = "application/vnd.openxmlformats-officedocument.customXmlProperties+xml"
    properties = Part(PackURI("/customXml/itemProps2.xml"), kind, _PROPERTIES.encode(), package)
    part.relate_to(properties, RELATIONSHIP_TYPE.CUSTOM_XML_PROPS)
    word.part.relate_to(part, RELATIONSHIP_TYPE.CUSTOM_XML)


def _recordable(item: Item) -> dict[str, Any]:
    """The item with the fields that this version of the record has."""
    return {name: value for name, value in asdict(item).items() if name != "unknown"}


def read_manuscript(path: Path) -> Manuscript:
    import docx

    content = read_bytes(path)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as package:
            if sum(member.file_size for member in package.infolist()) > MAX_RECORD_BYTES:
                raise ValueError
            custom = [package.read(name) for name in package.namelist() if name.startswith("customXml/item")]
        reader = Reader(docx.Document(io.BytesIO(content)))
        now = reader.items()
        comments = reader.comments()
        asides = reader.asides()
    except Exception as error:  # a damaged package fails in many ways
        raise mistake(
            Message("This is not a Word file that can be read."), Message("Save it again as .docx."), path
        ) from error
    try:
        return replace(_recorded(path, custom), now=now, comments=comments, asides=asides)
    except (StopIteration, ValueError, KeyError, TypeError, zlib.error, etree.XMLSyntaxError) as error:
        message = Message("This file has no record of an export by reportgen, so its edits cannot be found.")
        cure = Message(
            "Edit a manuscript from reportgen build --format docx, and save it without removing its custom XML."
        )
        raise mistake(message, cure, path) from error


def _recorded(path: Path, parts: list[bytes]) -> Manuscript:
    roots = (etree.fromstring(part, etree.XMLParser(resolve_entities=False)) for part in parts)
    root = next(root for root in roots if root.tag == f"{{{NAMESPACE}}}manuscript")
    if int(root.get("version")) > VERSION:
        raise mistake(
            Message("Format {version} is newer than this reportgen reads.", version=root.get("version")),
            Message("Upgrade it."),
            path,
        )
    record = json.loads(zlib.decompressobj().decompress(base64.b64decode(root.text), MAX_BYTES))
    passages = {each["file"]: Passage(**each) for each in record["passages"]}
    return Manuscript(path, Export(**record["export"]), passages, [Item(**item) for item in record["items"]])
