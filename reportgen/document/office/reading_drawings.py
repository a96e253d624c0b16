"""A run of a Word paragraph in, its pictures, charts, shapes and embedded objects out."""

import hashlib
from collections.abc import Iterator
from typing import Any

from reportgen.document.office.items import Item, Picture
from reportgen.document.office.reading_fields import R
from reportgen.stock.reading.word_xml import W, contents, text_boxes

_A = "{http://schemas.openxmlformats.org/drawingml/2006/main}"
_V = "{urn:schemas-microsoft-com:vml}"
_SIDES = {"l": "left", "t": "top", "r": "right", "b": "bottom"}
_ONE_PERCENT = 1000  # in the units of a crop
_ONE_DEGREE = 60_000
_ONE_MILLIMETRE = 36_000


def picture_hash(content: bytes) -> str:
    """Return the short fingerprint by which a picture's file is known."""
    return hashlib.sha256(content).hexdigest()[:16]


def drawings_in(run: Any, part: Any) -> Iterator[Item]:
    """Give an item for all that is drawn in the run, except text boxes with words, which have readers of their own."""
    for child in contents(run):
        if child.tag == f"{W}object":
            programs = [each.get("ProgID", "") for each in child.iter("{*}OLEObject")]
            is_in_the_text = any(program.startswith("Equation") for program in programs)  # as an unknown sign
            if not is_in_the_text:
                yield Item("object", "embedded object")
        elif child.tag in (f"{W}drawing", f"{W}pict"):
            yield from _items_of(child, part)


def _items_of(drawing: Any, part: Any) -> Iterator[Item]:
    inside = list(_outside_text_boxes(drawing))
    images = [each for each in inside if each.tag in (f"{_A}blip", f"{_V}imagedata")]
    for image in images:
        yield _picture(image, drawing, part)
    names = [each.tag.rpartition("}")[2] for each in inside]
    boxes = [box for box in text_boxes(drawing) if _holds_something(box)]
    if "chart" in names:
        yield Item("object", "chart")
    elif "relIds" in names:
        yield Item("object", "diagram")
    elif names.count("wsp") > len(boxes) or not (images or boxes):
        yield Item("object", "shape")


def _outside_text_boxes(parent: Any) -> Iterator[Any]:
    for child in contents(parent):
        if child.tag != f"{W}txbxContent":
            yield child
            yield from _outside_text_boxes(child)


def _holds_something(text_box: Any) -> bool:
    return next(text_box.iter(f"{W}t", f"{W}drawing", f"{W}pict"), None) is not None


def _picture(image: Any, drawing: Any, part: Any) -> Item:
    relation = part.rels.get(image.get(f"{R}embed") or image.get(f"{R}id"))
    if relation is None or relation.is_external:
        return Item("object", "linked picture")
    file = relation.target_part
    described = drawing.find("*/{*}docPr")
    alt = image.getparent().get("alt", "") if described is None else described.get("descr", "")
    alt = " ".join(alt.split())
    changes = _changes(image)
    ending = file.partname.ext.lower().replace("jpeg", "jpg")
    picture = Picture(file.blob, ending, is_cropped=bool(changes), alt=alt)
    holds = [picture_hash(file.blob)]
    if changes:
        holds.append(", ".join(changes))
    return Item("picture", holds=holds, alt=alt, size_mm=_size_mm(drawing), picture=picture)


def _size_mm(drawing: Any) -> list[float]:
    """Return the width and the height on the page, or nothing for the form that older Words store."""
    extent = drawing.find("*/{*}extent")
    if extent is None:
        return []
    return [int(extent.get(side, "0")) / _ONE_MILLIMETRE for side in ("cx", "cy")]


def _changes(image: Any) -> list[str]:
    """Say how the picture is cropped, turned or mirrored, so that it shows something other than its file."""
    changes = []
    for letter, side in _SIDES.items():
        crop = image.getparent().find(f"{_A}srcRect")
        cut = "0" if crop is None else crop.get(letter, "0")
        percent = float(cut.removesuffix("%")) if cut.endswith("%") else float(cut) / _ONE_PERCENT
        if round(percent, 1):
            changes.append(f"{side} {percent:.1f}%")
        if image.get(f"crop{side}", "0") != "0":  # as older Words store it
            changes.append(f"{side} {image.get(f'crop{side}')}")
    placing = image.getparent().getparent().find(f"{{*}}spPr/{_A}xfrm")
    if placing is not None:
        degrees = round(int(placing.get("rot", "0")) / _ONE_DEGREE) % 360
        if degrees:
            changes.append(f"{degrees}°")
        changes += [flip for flip in ("flipH", "flipV") if placing.get(flip) in ("1", "true")]
    return changes
