"""How long steps tell of their progress."""

from collections.abc import Callable

# What is being done, and the steps done out of the total.
Progress = Callable[[str, int, int], None]


def silent(task: str, done: int, total: int) -> None:
    """The `Progress` that shows nothing."""
