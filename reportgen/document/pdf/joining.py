"""Painted stretches in, one PDF out, with its tags, links and bookmarks."""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

import pydyf
from pydyf import Array, Dictionary, String
from weasyprint import VERSION
from weasyprint.anchors import make_page_bookmark_tree
from weasyprint.matrix import Matrix
from weasyprint.pdf.anchors import add_outlines, write_pdf_attachment

from reportgen.document.pdf.container import file_of
from reportgen.document.pdf.embedded_fonts import embed_fonts
from reportgen.document.pdf.painting import DOCUMENT, FONTS, Painted, renumbered

_SEPARATOR = b"\0\n\0"  # in no dictionary


class _Written(pydyf.Object):
    """An object whose bytes are ready."""

    data: bytes = b"null"
    packed: bytes | None = None  # its stream


@dataclass(frozen=True)
class _Page:
    """One of a stretch's pages, in the file."""

    sheet: Any
    painted: dict[str, Any]
    resources: dict[str, dict[str, bytes]]
    numbers: list[bytes]

    def here(self, content: bytes) -> bytes:
        return renumbered(content, self.numbers)

    def all_here(self, references: list[bytes]) -> bytes:
        return self.here(b" ".join(references))


def joined(stretches: list[Painted], margins: Painted, attachments: list[Any]) -> bytes:
    pdf = pydyf.PDF()
    fonts = _add(pdf, Dictionary(embed_fonts(pdf, (part.glyphs for part in (*stretches, margins)))))
    document = _add(pdf, Dictionary({"Type": "/StructElem", "S": "/Document"}))
    for blank in margins.pages:
        box = Array([0, 0, *blank["size"]])
        pdf.add_page(Dictionary({"Type": "/Page", "Parent": pdf.pages.reference, "MediaBox": box, "Tabs": "/S"}))
    sheets = [pdf.objects[number] for number in pdf.pages["Kids"][::3]]
    shared, pages = {FONTS: fonts, DOCUMENT: document}, list[_Page]()
    for stretch in stretches:
        pages += _place(pdf, stretch, shared, sheets[len(pages) :])
    for page, frame in zip(pages, _place(pdf, margins, shared, sheets), strict=True):
        page.sheet["Contents"] = Array([part.here(part.painted["contents"]) for part in (page, frame)])
        resources = {kind: Dictionary(frame.resources[kind] | named) for kind, named in page.resources.items()}
        page.sheet["Resources"] = Dictionary({**resources, "Font": fonts.reference})
    _add_tags(pdf, pages, document)
    _add_bookmarks(pdf, pages)
    pdf.catalog["Names"] = Dictionary({"Dests": _destinations(pages), **_files(pdf, attachments)})
    _describe(pdf, margins.metadata)
    return file_of(pdf)


def _add(pdf: Any, item: Any) -> Any:
    pdf.add_object(item)
    return item


def _place(pdf: Any, part: Painted, shared: dict[int, Any], sheets: list[Any]) -> list[_Page]:
    supplied = [shared[FONTS], shared[DOCUMENT], *sheets[: len(part.pages)]]
    own = part.objects[len(supplied) :]
    added = [_add(pdf, _Written()) for _ in own]
    numbers = [b"%d" % item.number for item in (*supplied, *added)]
    dictionaries = renumbered(_SEPARATOR.join(dictionary for dictionary, _ in own), numbers).split(_SEPARATOR)
    for item, dictionary, (_, stream) in zip(added, dictionaries, own, strict=True):
        item.data, item.packed = dictionary, stream
    resources = {
        kind: {name: renumbered(item, numbers) for name, item in named.items()}
        for kind, named in part.resources.items()
    }
    return [_Page(sheet, page, resources, numbers) for sheet, page in zip(sheets, part.pages, strict=False)]


def _add_tags(pdf: Any, pages: list[_Page], document: Any) -> None:
    """Each page and then each link has a number, under which a reader finds the elements that it belongs to."""
    parents: list[Any] = [Array([page.all_here(page.painted["marked"])]) for page in pages]
    for number, page in enumerate(pages):
        page.sheet["StructParents"] = number
        for element, reference, annotation in page.painted["links"]:
            link = pdf.objects[int(page.here(reference).split()[0])]
            link.data = b"%b/StructParent %d>>" % (annotation.removesuffix(b">>"), len(parents))
            parents.append(page.here(element))
            page.sheet.setdefault("Annots", Array()).append(link.reference)
    tree = _add(pdf, Dictionary({"Nums": Array([item for entry in enumerate(parents) for item in entry])}))
    root = Dictionary({"Type": "/StructTreeRoot", "ParentTree": tree.reference, "K": Array([document.reference])})
    document["P"] = pdf.catalog["StructTreeRoot"] = _add(pdf, root).reference
    document["K"] = Array([page.all_here(page.painted["elements"]) for page in pages])
    pdf.catalog["MarkInfo"] = Dictionary({"Marked": "true"})


def _add_bookmarks(pdf: Any, pages: list[_Page]) -> None:
    tree: list[Any] = []
    skipped, open_levels, level = list[int](), [tree], 0
    for number, page in enumerate(pages):
        marks = SimpleNamespace(bookmarks=page.painted["bookmarks"])
        level = make_page_bookmark_tree(marks, skipped, open_levels, level, number, Matrix())
    add_outlines(pdf, tree)


def _destinations(pages: list[_Page]) -> Any:
    places: dict[str, Any] = {}
    for page in pages:
        for name, point in page.painted["anchors"].items():
            places.setdefault(name, Array([page.sheet.reference, "/XYZ", *point, 0]))
    return Dictionary({"Names": Array([item for name in sorted(places) for item in (String(name), places[name])])})


def _files(pdf: Any, attachments: list[Any]) -> dict[str, Any]:
    written = [write_pdf_attachment(pdf, attachment, True) for attachment in attachments]
    names = Array([item for file in written for item in (file["F"], file.reference)])
    return {"EmbeddedFiles": Dictionary({"Names": names})} if written else {}


def _describe(pdf: Any, metadata: dict[str, Any]) -> None:
    entries = {"Title": metadata["title"], "Author": ", ".join(metadata["authors"]), "Creator": metadata["generator"]}
    entries["Producer"] = f"WeasyPrint {VERSION}"
    pdf.info.update({name: String(text) for name, text in entries.items() if text})
    pdf.catalog["Lang"] = String(metadata["lang"])
    pdf.catalog["ViewerPreferences"] = Dictionary({"DisplayDocTitle": "true"})
