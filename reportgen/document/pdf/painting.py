"""Laid-out pages as PDF objects that can be stored, and numbered anew in any file."""

import re
from dataclasses import dataclass, field
from typing import Any

import pydyf
from weasyprint.matrix import Matrix
from weasyprint.pdf import _use_references
from weasyprint.pdf.anchors import add_links
from weasyprint.pdf.stream import Stream
from weasyprint.pdf.tags import _build_box_tree

from reportgen.document.pdf.container import parts_of
from reportgen.document.pdf.embedded_fonts import used_glyphs

PT_PER_PX = 0.75
# Objects are numbered from here, so that a reference to one cannot be mistaken for anything else.
_FIRST_NUMBER = 918_273_000_000
_NUMBER = re.compile(rb"918273(\d{6})(?= 0 R|-\d+-\d+\))")  # a reference, or the ID of a table's heading
FONTS, DOCUMENT = 0, 1  # the numbers that stand for the file's fonts and the root of its tags. The pages follow.


@dataclass(frozen=True)
class Painted:
    """Plain data. Objects are referred to by their place in `objects`, which holds (dictionary, stream or None).

    An empty dictionary keeps the place of something that the file supplies.
    """

    objects: list[tuple[bytes, bytes | None]]
    pages: list[dict[str, Any]]
    resources: dict[str, dict[str, bytes]]
    glyphs: dict[str, Any]
    metadata: dict[str, Any]


def renumbered(content: bytes, numbers: list[bytes]) -> bytes:
    return _NUMBER.sub(lambda match: numbers[int(match[1])], content)


class _Objects(list[Any]):
    """What WeasyPrint's functions need of a PDF."""

    page_references: list[bytes]

    def add_object(self, item: Any) -> Any:
        item.number = _FIRST_NUMBER + len(self)
        self.append(item)
        return item


@dataclass
class Painter:
    fonts: dict[int, Any] = field(default_factory=dict)  # WeasyPrint's, which are slow to load

    def paint(self, laid_out: Any, pages: list[Any], tagged: bool = True) -> Painted:
        pdf, images = _Objects(), dict[str, Any]()
        fonts, document, *sheets = (pdf.add_object(pydyf.Dictionary()) for _ in range(2 + len(pages)))
        supplied, pdf.page_references = len(pdf), [sheet.reference for sheet in sheets]
        resources = {kind: pydyf.Dictionary() for kind in ("ExtGState", "XObject", "Pattern", "Shading")}
        shared = {**resources, "Font": fonts.reference, "ColorSpace": pydyf.Dictionary()}
        document["S"], described = "/Document", []
        for index, (page, sheet) in enumerate(zip(pages, sheets, strict=True)):
            tags: dict[Any, Any] | None = {} if tagged else None
            stream = pdf.add_object(Stream(self.fonts, (0, 0, page.width, page.height), shared, images, tags, {}, None))
            description = _links(pdf, page, sheet, tags)
            _paint(page, stream, tagged)
            description |= _tags(pdf, page, index, document, tags) if tags is not None else {}
            size = (page.width * PT_PER_PX, page.height * PT_PER_PX)
            described.append(description | {"contents": stream.reference, "size": size})
        _use_references(pdf, shared, images, {})
        link_annotations = [link for page in described for link in page.get("links", [])]
        for page in described:
            page["links"] = [(element, note.reference, note.data) for element, note in page.get("links", [])]
        unfinished = {id(note) for _, note in link_annotations}
        metadata = laid_out.metadata
        return Painted(
            [(b"", None) if at < supplied or id(item) in unfinished else parts_of(item) for at, item in enumerate(pdf)],
            described,
            {kind: {name: _bytes(item) for name, item in named.items()} for kind, named in resources.items()},
            used_glyphs(self.fonts.values()),
            {name: getattr(metadata, name) for name in ("title", "authors", "generator", "lang")},
        )


def _paint(page: Any, stream: Any, tagged: bool) -> None:
    if not tagged:
        stream.begin_marked_content("Artifact")
    with stream.stacked():
        stream.transform(d=-1, f=page.height * PT_PER_PX)
        page.paint(stream, PT_PER_PX)
    if not tagged:
        stream.end_marked_content()


def _links(pdf: _Objects, page: Any, sheet: Any, tags: Any) -> dict[str, Any]:
    """Adds the page's links, and says where its anchors and bookmarks are."""
    to_points = Matrix(PT_PER_PX, 0, 0, -PT_PER_PX, 0, page.height * PT_PER_PX)
    add_links((page.links, []), to_points, pdf, sheet, [], tags)
    return {
        "anchors": {name: tuple(to_points.transform_point(*box[:2])) for name, box in page.anchors.items()},
        "bookmarks": [
            (level, label, tuple(to_points.transform_point(*at)), state) for level, label, at, state in page.bookmarks
        ],
    }


def _tags(pdf: _Objects, page: Any, index: int, document: Any, tags: dict[Any, Any]) -> dict[str, Any]:
    marked: dict[int, bytes] = {}
    links: list[Any] = []
    top = [element.reference for element in _build_box_tree(page._page_box, document, pdf, index, marked, links, tags)]
    return {"elements": top, "marked": [marked[number] for number in sorted(marked)], "links": links}


def _bytes(item: Any) -> bytes:
    return item if isinstance(item, bytes) else item.data
