"""A picture as Word stores it in, an image that every writer takes out."""

from reportgen.runtime.messages import Message


class NotDrawn(Exception):
    """A picture or an equation cannot be reproduced faithfully. `reason` says why."""

    def __init__(self, reason: Message) -> None:
        super().__init__(reason)
        self.reason = reason


def drawn(ending: str, content: bytes) -> tuple[str, bytes]:
    """Return a picture's new ending, "png" or "jpeg", and its content. `ending` may have its dot or not."""
    ending = ending.lower().lstrip(".")
    if ending in ("png", "jpg", "jpeg"):
        return ending.replace("jpg", "jpeg"), content
    raise NotDrawn(Message("A picture of the kind {kind} cannot be drawn.", kind=ending.upper()))
