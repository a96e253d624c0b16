"""The ruling lines of a page, which tell where one cell ends and the next begins."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass

THICKEST = 2.5  # points; anything thicker is a shape
JOINT = 1.5  # points; the pieces of one line may lie this far apart


@dataclass(frozen=True)
class Rule:
    """A ruling line, level or upright, by the box that holds it. `top` and `bottom` count downwards."""

    left: float
    top: float
    right: float
    bottom: float


class Ruling:
    """All the ruling lines of one page. Depths count downwards, in points."""

    def __init__(self, rules: Iterable[Rule] = ()) -> None:
        self._level: list[Rule] = []
        self._upright: list[Rule] = []
        for rule in rules:
            width = rule.right - rule.left
            height = rule.bottom - rule.top
            if height < THICKEST < width:
                self._level.append(rule)
            elif width < THICKEST < height:
                self._upright.append(rule)
        self._level.sort(key=lambda rule: rule.top)
        self._depths = [rule.top for rule in self._level]

    def uprights(self, depth: float) -> list[float]:
        """Return where upright lines cross this depth, from the left."""
        crossing = [rule for rule in self._upright if rule.top <= depth <= rule.bottom]
        return sorted((rule.left + rule.right) / 2 for rule in crossing)

    def parts(self, upper: float, lower: float, across: float) -> bool:
        """Say whether a level line passes between two depths, at this distance from the left."""
        start = bisect_left(self._depths, upper)
        end = bisect_right(self._depths, lower)
        return any(rule.left - JOINT <= across <= rule.right + JOINT for rule in self._level[start:end])
