"""The caption of an author's figure in, the name of the computed figure that shows the same out."""

from collections.abc import Collection


def computed_figure(caption: str, available: Collection[str]) -> str | None:
    """Return the one among the `available` figures that shows all that the caption names, or None if in doubt."""
    return None
