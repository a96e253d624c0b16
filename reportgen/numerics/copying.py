"""Copying an array inside compiled code."""

from reportgen.numerics.arrays import Floats
from reportgen.numerics.compiled import compiled


@compiled
def copy_into(target: Floats, source: Floats) -> None:
    """Copies `source` over the start of `target`. A slice assignment does that too, but takes seconds to compile."""
    for i in range(len(source)):
        target[i] = source[i]
