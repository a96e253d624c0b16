"""The refusal of a picture or an equation that cannot be reproduced faithfully."""

from reportgen.runtime.messages import Message


class NotDrawn(Exception):
    """A picture or an equation cannot be reproduced faithfully. `reason` says why."""

    def __init__(self, reason: Message) -> None:
        super().__init__(reason)
        self.reason = reason


def damaged_picture() -> NotDrawn:
    """Return the refusal of a file that is not the picture it claims to be."""
    return NotDrawn(Message("The picture is damaged."))


def huge_picture() -> NotDrawn:
    """Return the refusal of a picture that would take too much memory or time."""
    return NotDrawn(Message("The picture is too large to be drawn."))


def unknown_effect(detail: str) -> NotDrawn:
    """Return the refusal of a picture of which a part would be missing or wrong."""
    return NotDrawn(Message("A part of the picture cannot be drawn ({detail}).", detail=detail))
