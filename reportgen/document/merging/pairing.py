"""Which paragraphs of a returned text came from which of those that were sent. Sentences are paired in the same way."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from functools import cache, lru_cache
from itertools import pairwise

from reportgen.document.merging.anchors import anchors

MOST_PARTS = 4  # that a paragraph is split into, or joined from
BAND = 6  # how far beyond the difference in length a match is looked for
ALIKE = 0.4  # the likeness from which a text in another's place is a rewording of it, and not a new text
COPIED = 0.7  # the likeness from which new words are a copy of others that still stand
CONTAINED = 0.6  # the share of each part that is found in a text that was split or joined
Group = tuple[range, range]
_TERM = re.compile(r"[A-Za-z]+|\d(?:[\d,.]*\d)?|\w")
_SHAPES = [(1, 1), (1, 0), (0, 1)]
_SHAPES += [shape for parts in range(2, MOST_PARTS + 1) for shape in ((1, parts), (parts, 1))]


@lru_cache(maxsize=8192)
def terms(text: str) -> frozenset[str]:
    """Return the words of a text, and each pair of neighbours. In Japanese each character counts as a word."""
    words = _TERM.findall(text.casefold()) or [text.strip()]
    return frozenset([*words, *map(" ".join, pairwise(words))])


def likeness(one: str, other: str) -> float:
    """Return the share of their terms that two texts have in common, from 0 to 1."""
    ones, others = terms(one), terms(other)
    return 2 * len(ones & others) / (len(ones) + len(others))


def paired(
    old: Sequence[str],
    new: Sequence[str],
    keys: tuple[Sequence[Hashable], Sequence[Hashable]] | None = None,
    may_pair: Callable[[range, range], bool] = lambda *_: True,
) -> list[Group]:
    """Return positions in each list, in order and leaving none out: one to one, to several or to none.

    `keys` say which are wholly the same, where the texts alone do not. `may_pair` can forbid a group.
    """
    old_keys, new_keys = keys or (old, new)
    groups: list[Group] = []
    worth = _worth_of_groups(old, new, may_pair)
    start, new_start = 0, 0
    for one, other in anchors(old_keys, new_keys, lambda one, other: likeness(old[one], new[other])):
        groups += _best_groups(range(start, one), range(new_start, other), worth)
        groups.append((range(one, one + 1), range(other, other + 1)))
        start, new_start = one + 1, other + 1
    groups += _best_groups(range(start, len(old)), range(new_start, len(new)), worth)
    return groups


def _worth_of_groups(
    old: Sequence[str], new: Sequence[str], may_pair: Callable[[range, range], bool]
) -> Callable[[range, range], float]:
    """Return a function that scores a group by how much its two sides share. One that cannot be scores below zero."""

    old_counts, new_counts = Counter(old), Counter(new)

    @cache
    def shared(one: int, other: int) -> frozenset[str]:
        return terms(old[one]) & terms(new[other])

    def still_stands(one: int) -> bool:
        return new_counts[old[one]] >= old_counts[old[one]]

    def has_given_way(one: int, other: int) -> bool:
        """Say whether an old text has gone elsewhere, and the new one is unlike it or is its neighbour, made longer."""
        if old[one] == new[other] or not still_stands(one):
            return False
        neighbours = [at for at in (one - 1, one + 1) if 0 <= at < len(old) and not still_stands(at)]
        return likeness(old[one], new[other]) < ALIKE or any(old[at] in new[other] for at in neighbours)

    def is_split_or_join(ones: range, others: range) -> bool:
        if len(ones) == 1:
            return all(is_split_from(ones[0], at) for at in others)
        return all(is_joined_into(at, others[0]) for at in ones)

    # A text that is found word for word in another place was moved or copied. It is no part of a similar one.
    def is_split_from(whole: int, part: int) -> bool:
        if new[part] in old_counts:
            return new[part] in old[whole]
        return len(shared(whole, part)) >= CONTAINED * len(terms(new[part]))

    def is_joined_into(part: int, whole: int) -> bool:
        if still_stands(part):
            return old[part] in new[whole]
        return len(shared(part, whole)) >= CONTAINED * len(terms(old[part]))

    def worth(ones: range, others: range) -> float:
        if not ones or not others:
            return 0.0
        is_single = len(ones) == len(others) == 1
        if not (is_single or is_split_or_join(ones, others)) or not may_pair(ones, others):
            return -1.0
        if is_single and has_given_way(ones[0], others[0]):
            return -1.0
        if is_single:
            # Wholly rewritten, a text still takes the place of the one that stood there.
            size = max(len(terms(old[ones[0]])), len(terms(new[others[0]])))
            return len(shared(ones[0], others[0])) ** 2 / size + 0.1
        before = frozenset[str]().union(*(terms(old[at]) for at in ones))
        after = frozenset[str]().union(*(terms(new[at]) for at in others))
        return len(before & after) ** 2 / max(len(before), len(after))

    return worth


def _best_groups(old: range, new: range, worth: Callable[[range, range], float]) -> list[Group]:
    """Return the grouping with the highest total worth."""
    # For so many of the old and of the new: the best total, and the shape of the last group that gives it.
    best: dict[tuple[int, int], tuple[float, tuple[int, int]]] = {(0, 0): (0.0, (0, 0))}
    surplus = len(new) - len(old)
    for i in range(len(old) + 1):
        first = max(0, i + min(0, surplus) - BAND)
        last = min(len(new), i + max(0, surplus) + BAND)
        for j in range(first, last + 1):
            options = [
                (best[i - a, j - b][0] + worth(old[i - a : i], new[j - b : j]), (a, b))
                for a, b in _SHAPES
                if (i - a, j - b) in best
            ]
            if options:
                best[i, j] = max(options, key=lambda option: option[0])
    groups = []
    i, j = len(old), len(new)
    while i or j:
        a, b = best[i, j][1]
        groups.append((range(old.start + i - a, old.start + i), range(new.start + j - b, new.start + j)))
        i, j = i - a, j - b
    return groups[::-1]
