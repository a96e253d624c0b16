"""The characters of a Word paragraph with their styling, as they stand once tracked changes are accepted."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from reportgen.stock.reading.seen import Piece

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"  # a second copy, for older Words
_CHARACTERS = {f"{W}tab": "\t", f"{W}br": "\n", f"{W}cr": "\n", f"{W}noBreakHyphen": "-"}
_NOT_ON_THE_LINE = {f"{W}{name}" for name in ("pPr", "del", "moveFrom", "rt", "txbxContent")}
_NOTE = re.compile("(?:foot|end)note ?reference|noteref", re.IGNORECASE)


def value_of(element: Any, path: str) -> str:
    """Of a setting such as "tcPr/gridSpan". One that is present without a value is on."""
    found = None if element is None else element.find("/".join(W + step for step in path.split("/")))
    return "" if found is None else found.get(f"{W}val", "1")


def is_on(element: Any, path: str) -> bool:
    return value_of(element, path) not in ("", "0", "false", "off")


def children(parent: Any, *names: str) -> Iterator[Any]:
    """Those inside content controls too."""
    for child in parent:
        if child.tag in (W + name for name in names):
            yield child
        elif child.tag in (f"{W}sdt", f"{W}sdtContent", f"{W}customXml", f"{W}ins"):
            yield from children(child, *names)


def text_boxes(element: Any) -> Iterator[Any]:
    for child in element:
        if child.tag == f"{W}txbxContent":
            yield child
        elif child.tag not in (FALLBACK, f"{W}del", f"{W}moveFrom") and len(child):
            yield from text_boxes(child)


class Styles:
    def __init__(self, document: Any) -> None:
        sheet = document.styles.element
        self._by_id = {style.get(f"{W}styleId"): style for style in sheet.iterchildren(f"{W}style")}
        usual = _styled(Piece(""), sheet.find(f"{W}docDefaults/{W}rPrDefault/{W}rPr"))
        self._resolved: dict[tuple[str, str], Piece] = {}
        self._usual = usual
        self._normal = next((key for key, style in self._by_id.items() if style.get(f"{W}default") == "1"), "")

    def _piece(self, paragraph_style: str, run_style: str) -> Piece:
        if (key := (paragraph_style, run_style)) not in self._resolved:
            piece = self._usual
            for name in key:
                chain: list[Any] = []
                while name in self._by_id and self._by_id[name] not in chain:
                    chain.insert(0, self._by_id[name])
                    name = value_of(chain[0], "basedOn")
                for style in chain:
                    piece = _styled(piece, style.find(f"{W}rPr"))
            self._resolved[key] = replace(piece, script="superscript") if _NOTE.match(run_style) else piece
        return self._resolved[key]

    def pieces(self, paragraph: Any) -> list[Piece]:
        """It ends in a line break, unless its own mark is deleted."""
        pieces, fields, style = [], list[str](), value_of(paragraph, "pPr/pStyle") or self._normal
        for run, raised in _runs(paragraph):
            piece = _styled(self._piece(style, value_of(run, "rPr/rStyle")), run.find(f"{W}rPr"))
            for part in run:
                if part.tag == f"{W}fldChar":
                    kind = part.get(f"{W}fldCharType")
                    fields = [*fields, ""] if kind == "begin" else fields[:-1] if kind == "end" else fields
                elif part.tag == f"{W}instrText" and fields:
                    fields[-1] += part.text or ""
                raised = raised or part.tag in (f"{W}footnoteReference", f"{W}endnoteReference")
                if text := part.text if part.tag in (f"{W}t", f"{M}t") else _CHARACTERS.get(part.tag):
                    is_mark = raised or any(map(_NOTE.search, fields))
                    pieces.append(replace(piece, text=text, script="superscript" if is_mark else piece.script))
        joined = paragraph.find(f"{W}pPr/{W}rPr/{W}del") is not None
        return pieces if joined else [*pieces, Piece("\n", size=0)]


def _runs(parent: Any, raised: bool = False) -> Iterator[tuple[Any, bool]]:
    for child in parent:
        if child.tag in (f"{W}r", f"{M}r"):
            yield child, raised
            for base in child.iterfind(f"{W}ruby/{W}rubyBase"):
                yield from _runs(base, raised)
        elif child.tag not in _NOT_ON_THE_LINE and child.tag != FALLBACK:
            is_note = child.tag == f"{W}fldSimple" and bool(_NOTE.search(child.get(f"{W}instr", "")))
            yield from _runs(child, raised or is_note or child.tag == f"{M}sup")


def _styled(piece: Piece, settings: Any) -> Piece:
    changes: dict[str, Any] = {}
    for setting in () if settings is None else settings:
        name, value = str(setting.tag).removeprefix(W), setting.get(f"{W}val", "1")
        if name in ("strike", "dstrike", "vanish"):
            key = "hidden" if name == "vanish" else "struck"
            changes[key] = changes.get(key) or value not in ("0", "false", "off")
        elif name == "vertAlign":
            changes["script"] = value.replace("baseline", "")
        elif name in ("sz", "position") and (number := re.fullmatch(r"(-?\d+(?:\.\d+)?)(pt)?", value)):
            changes["size" if name == "sz" else "rise"] = float(number[1]) / (1 if number[2] else 2)
        elif name == "color":
            changes["white"] = value.upper() == "FFFFFF"
    return replace(piece, **changes) if changes else piece
