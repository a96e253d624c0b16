"""How a function that returns no warnings still tells of them."""

import warnings
from collections.abc import Callable

from reportgen.errors import Problem

OnWarning = Callable[[Problem], None]


def warn(problem: Problem) -> None:
    """The `OnWarning` for a caller who gives none: an ordinary Python warning."""
    warnings.warn(str(problem), stacklevel=3)
