"""The pictures of one figure in, one image out, in which they lie as they do on Word's page."""

import io
from typing import Any

from PIL import ExifTags, Image, ImageDraw, ImageFont, ImageOps

from reportgen.runtime.fonts import font_file
from reportgen.runtime.messages import Message
from reportgen.stock.reading.metafiles import DOTS_PER_INCH, LONGEST_SIDE, as_png, drawn, picture_of
from reportgen.stock.reading.not_drawn import NotDrawn, damaged_picture
from reportgen.stock.reading.word_layout import TYPE_SIZE, Area, Drawing, Line, typed_width
from reportgen.stock.reading.word_xml import W, value_of

_RELATION = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}"
_LEAST_WIDTH = 1400  # pixels, so that a small figure stays sharp when it is printed larger
_UNSEEN_STRETCH = 0.03  # of the width against the height


def collage(pictures: list[Drawing], labels: list[Line], part: Any) -> tuple[str, bytes]:
    """Return the ending and the content of the image. `labels` are the words that lie on the pictures."""
    if any(picture.area.width <= 0 or picture.area.height <= 0 for picture in pictures):
        raise damaged_picture()
    if len(pictures) == 1 and not labels and _is_shown_as_stored(pictures[0], part):
        return drawn(*_stored(pictures[0], part))
    whole = area_around(pictures, labels)
    left, top, width, height = whole.left, whole.top, whole.width, whole.height
    scale = min(max(DOTS_PER_INCH / 72, _LEAST_WIDTH / width), LONGEST_SIDE / max(width, height))

    paper = Image.new("RGB", (max(1, round(width * scale)), max(1, round(height * scale))), "white")
    has_photograph = False
    for picture in sorted(pictures, key=lambda picture: picture.layer):
        area = picture.area
        ending, content = _stored(picture, part)
        has_photograph = has_photograph or ending in ("jpg", "jpeg")
        image = _as_shown(picture.element, ending, content, area.width * scale, area.height * scale)
        x = (area.left + area.width / 2 - left) * scale - image.width / 2
        y = (area.middle - top) * scale - image.height / 2
        paper.paste(image, (round(x), round(y)), image)
    for label in labels:
        area = label_area(label)
        font = ImageFont.truetype(str(font_file("sans")), max(1, _type_size(label) * scale))
        place = ((area.left - left) * scale, (area.top - top) * scale)
        ImageDraw.Draw(paper).text(place, label.text.rstrip().expandtabs(), fill="black", font=font)

    if not has_photograph:
        return "png", as_png(paper)
    jpeg = io.BytesIO()
    paper.save(jpeg, "JPEG", quality=90, subsampling=0, dpi=(DOTS_PER_INCH, DOTS_PER_INCH))
    return "jpeg", jpeg.getvalue()


def area_around(pictures: list[Drawing], labels: list[Line]) -> Area:
    """Return the area that a figure's pictures and words take up on Word's page."""
    areas = [picture.area for picture in pictures] + [label_area(label) for label in labels]
    left = min(area.left for area in areas)
    top = min(area.top for area in areas)
    right = max(area.right for area in areas)
    bottom = max(area.bottom for area in areas)
    return Area(left, top, right - left, bottom - top)


def _is_shown_as_stored(picture: Drawing, part: Any) -> bool:
    """Say whether a picture is a PNG or a JPEG that Word does not crop, stretch, flip or turn."""
    ending, content = _stored(picture, part)
    if not content.startswith((b"\x89PNG", b"\xff\xd8")) or any(_cropping(picture.element)):
        return False
    frame = picture.element.find("{*}spPr/{*}xfrm")
    if frame is not None and any(frame.get(turn, "0") not in ("0", "false") for turn in ("flipH", "flipV", "rot")):
        return False
    image = picture_of(ending, content)
    if image.getexif().get(ExifTags.Base.Orientation, 1) != 1:  # a browser would turn it, and Word would not
        return False
    stretch = (picture.area.width / picture.area.height) / (image.width / image.height)
    return abs(stretch - 1) < _UNSEEN_STRETCH


def label_area(label: Line) -> Area:
    """Return the area that the words of a paragraph take up."""
    width = 1.2 * typed_width(label.text.rstrip()) * _type_size(label) / TYPE_SIZE
    share = {"center": 0.5, "right": 1}.get(value_of(label.paragraph, "pPr/jc"), 0)
    return Area(label.area.left + share * (label.area.width - width), label.area.top, width, 1.5 * _type_size(label))


def _type_size(label: Line) -> float:
    half_points = value_of(label.paragraph.find(f"{W}r"), "rPr/sz")
    return min(int(half_points) / 2, 72) if half_points.isdecimal() else TYPE_SIZE


def _stored(picture: Drawing, part: Any) -> tuple[str, bytes]:
    """Return the ending and the content of a picture's file."""
    if picture.kind == "chart":
        raise NotDrawn(Message("It is a chart that Word draws itself, so the file holds no picture of it."))
    if picture.kind == "canvas":
        raise NotDrawn(Message("It is made of Word's own shapes, so the file holds no picture of it."))
    reference = next(picture.element.iter("{*}blip", "{*}imagedata"), None)
    if reference is None:
        raise damaged_picture()
    names = [reference.get(_RELATION + attribute) for attribute in ("embed", "id", "link", "href")]
    relation = next((part.rels[name] for name in names if name in part.rels), None)
    if relation is None:
        raise damaged_picture()
    if relation.is_external:
        raise NotDrawn(Message("The picture is a link to another file, and is not in the Word file."))
    return relation.target_part.partname.ext.lower(), relation.target_part.blob


def _as_shown(element: Any, ending: str, content: bytes, width: float, height: float) -> Image.Image:
    """Return a picture cropped, stretched, flipped and turned as Word shows it."""
    left, top, right, bottom = _cropping(element)
    kept_across, kept_down = 1 - left - right, 1 - top - bottom
    if not (0 < kept_across < 3 and 0 < kept_down < 3):
        raise damaged_picture()
    image = picture_of(ending, content, (max(1, round(width / kept_across)), max(1, round(height / kept_down))))
    kept = (left * image.width, top * image.height, (1 - right) * image.width, (1 - bottom) * image.height)
    image = image.crop(kept).resize((max(1, round(width)), max(1, round(height))), Image.Resampling.LANCZOS)
    frame = element.find("{*}spPr/{*}xfrm")
    if frame is None:
        return image
    if frame.get("flipH") in ("1", "true"):
        image = ImageOps.mirror(image)
    if frame.get("flipV") in ("1", "true"):
        image = ImageOps.flip(image)
    return image.rotate(-_share(frame.get("rot", "0"), 60_000), Image.Resampling.BICUBIC, expand=True)


def _cropping(element: Any) -> list[float]:
    """Return the shares that are cut off at the left, top, right and bottom."""
    old_form = element.find("{*}imagedata")
    if old_form is not None:
        stated = [old_form.get(f"crop{side}", "0") for side in ("left", "top", "right", "bottom")]
        return [_share(value.rstrip("f"), 65536 if value.endswith("f") else 1) for value in stated]
    cut: Any = next(element.iter("{*}srcRect"), {})
    stated = [cut.get(side, "0") for side in "ltrb"]
    return [_share(value.rstrip("%"), 100 if value.endswith("%") else 100_000) for value in stated]


def _share(stated: str, whole: int) -> float:
    try:
        return float(stated) / whole
    except ValueError as error:
        raise damaged_picture() from error
