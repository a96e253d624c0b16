"""Recognising a picture that a word processor has stored anew, as Word does when it compresses pictures on saving."""

import base64
import io
from contextlib import suppress

from reportgen.document.office.items import Item

SIDE = 48  # of the small copy by which a picture is recognised, in pixels
# How far a colour of the small copy may be off, of 255. Resampling shifts edges, and storing again only rounds.
OFF_IF_RESAMPLED = 12
OFF_IF_SAME_SIZE = 2


def likeness_of(content: bytes) -> str:
    """Return a picture's width and a small copy of it, as text. It is empty for a file that cannot be opened."""
    from PIL import Image

    with suppress(Exception), Image.open(io.BytesIO(content)) as image:  # a damaged picture fails in many ways
        small = image.convert("RGBA").resize((SIDE, SIDE), Image.Resampling.BOX)
        on_paper = Image.alpha_composite(Image.new("RGBA", small.size, "white"), small).convert("RGB")
        return f"{image.width}:{base64.b64encode(on_paper.tobytes()).decode()}"
    return ""


def recognise_pictures(was: list[Item], now: list[Item], likenesses: dict[str, str]) -> None:
    """Give each picture of `now` the hash of the one that was sent, if that is gone and this is a copy of it."""
    sent = {item.holds[0] for item in was if item.kind == "picture"}
    returned = {item.holds[0] for item in now if item.kind == "picture"}
    gone = [key for key in likenesses if key not in returned]
    for item in now:
        if not gone or item.picture is None or item.holds[0] in sent:
            continue
        likeness = likeness_of(item.picture.content)
        distances = {key: _distance(likenesses[key], likeness) for key in gone}
        nearest = min(gone, key=distances.__getitem__)
        if distances[nearest] <= 1:
            item.holds[0] = nearest


def _distance(sent: str, returned: str) -> float:
    """Return the greatest difference of colour, as a share of what is allowed."""
    if not sent or not returned:
        return float("inf")
    sent_width, _, sent_colours = sent.partition(":")
    returned_width, _, returned_colours = returned.partition(":")
    allowed = OFF_IF_RESAMPLED if int(returned_width) < int(sent_width) else OFF_IF_SAME_SIZE
    pairs = zip(base64.b64decode(sent_colours), base64.b64decode(returned_colours), strict=True)
    return max(abs(one - other) for one, other in pairs) / allowed
