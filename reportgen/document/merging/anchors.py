"""Finding the paragraphs that have stayed in their places, between which the changed ones are then paired.

A paragraph that was copied or moved is also the same in both texts. If it were taken to have stayed, all that lies
between its two places would be read as deleted and typed again.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

RECOGNISED = 0.6  # the likeness from which a reworded text is evidence of where its neighbours belong
TIE_BREAK = 0.001  # decides between places that are otherwise as good
Pair = tuple[int, int]  # a position in the old text, and one in the new


class _Chain(NamedTuple):
    """Pairs that are in the same order in both texts: their total weight, the last of them, and those before it."""

    weight: float
    last: Pair | None = None
    earlier: "_Chain | None" = None


def anchors(old: Sequence[Hashable], new: Sequence[Hashable], likeness: Callable[[int, int], float]) -> list[Pair]:
    """Return the positions of the unchanged items that keep the most of the text in its order.

    `likeness` is given a position in each list. Reworded items count towards the order, but are not returned.
    """
    in_runs = set()
    for run in SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks():
        in_runs |= {(run.a + step, run.b + step) for step in range(run.size)}

    places = defaultdict(list)
    for one, item in enumerate(old):
        places[item].append(one)
    weights: dict[Pair, float] = {}
    for other, item in enumerate(new):
        for one in places[item]:
            weights[one, other] = 1 + TIE_BREAK if (one, other) in in_runs else 1

    old_outside_runs = sorted(set(range(len(old))) - {one for one, _ in in_runs})
    for other, item in enumerate(new):
        if old_outside_runs and not places[item]:
            alike, one = max((likeness(one, other), one) for one in old_outside_runs)
            if alike >= RECOGNISED:
                weights[one, other] = alike

    return [(one, other) for one, other in _heaviest_chain(weights, len(new)) if old[one] == new[other]]


def _heaviest_chain(weights: dict[Pair, float], new_length: int) -> list[Pair]:
    """Return the pairs that weigh most together, of those that are in the same order in both texts."""
    # The best chain so far among the first 0, 1, 2, ... of the new items.
    best = [_Chain(0.0)] * (new_length + 1)
    # The pairs of one old item are tried from the last, so that no chain has that item twice.
    for one, other in sorted(weights, key=lambda pair: (pair[0], -pair[1])):
        longer = _Chain(best[other].weight + weights[one, other], (one, other), best[other])
        for count in range(other + 1, new_length + 1):
            if best[count].weight >= longer.weight:
                break
            best[count] = longer
    pairs = []
    chain = best[-1]
    while chain.last and chain.earlier:
        pairs.append(chain.last)
        chain = chain.earlier
    return pairs[::-1]
