"""Which items of an edited manuscript came from which of the exported one."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from functools import cache

from reportgen.document.office.word_reading import Item

MOST_PARTS = 4  # that a paragraph is split into, or joined from
BAND = 6  # how far beyond the difference in length a match is looked for
Group = tuple[range, range]
_SHAPES = [
    (1, 1),
    (1, 0),
    (0, 1),
    *((1, n) for n in range(2, MOST_PARTS + 1)),
    *((n, 1) for n in range(2, MOST_PARTS + 1)),
]


def groups(was: list[Item], now: list[Item]) -> Iterator[Group]:
    """Positions in each, in order and leaving none out: one to one, to several or to none."""
    matcher = SequenceMatcher(None, [item.shown for item in was], [item.shown for item in now], autojunk=False)
    for tag, start, end, new_start, new_end in matcher.get_opcodes():
        old, new = range(start, end), range(new_start, new_end)
        if tag == "equal":
            yield from ((old[n : n + 1], new[n : n + 1]) for n in range(len(old)))
        else:
            yield from _most_alike(was, now, old, new)


def _most_alike(was: list[Item], now: list[Item], old: range, new: range) -> list[Group]:
    @cache
    def pieces(side: int, start: int, end: int) -> frozenset[str]:
        text = "".join("".join((item.text or repr(item.holds)).split()) for item in (was, now)[side][start:end])
        return frozenset(text[n : n + 3] for n in range(max(1, len(text) - 2)))

    def worth(ones: range, others: range) -> float:
        if not ones or not others:
            return 0.0
        items = [*was[ones.start : ones.stop], *now[others.start : others.stop]]
        if len({item.kind for item in items}) > 1 or (len(items) > 2 and items[0].kind != "text"):
            return -1.0
        one, other = pieces(0, ones.start, ones.stop), pieces(1, others.start, others.stop)
        parts = (
            [(pieces(0, n, n + 1), other) for n in ones]
            if len(ones) > 1
            else [(pieces(1, n, n + 1), one) for n in others]
        )
        if len(items) > 2 and any(len(part & whole) < 0.6 * len(part) for part, whole in parts):
            return -1.0
        shared, same_form = len(one & other), items[0].form == items[-1].form
        # Wholly rewritten, a paragraph still takes the place of the one that stood there.
        return shared**2 / max(len(one), len(other)) + (0.5 if same_form else -1.0)

    best: dict[tuple[int, int], tuple[float, tuple[int, int]]] = {(0, 0): (0.0, (0, 0))}
    surplus = len(new) - len(old)
    for i in range(len(old) + 1):
        for j in range(max(0, i + min(0, surplus) - BAND), min(len(new), i + max(0, surplus) + BAND) + 1):
            options = [
                (best[i - a, j - b][0] + worth(old[i - a : i], new[j - b : j]), (a, b))
                for a, b in _SHAPES
                if (i - a, j - b) in best
            ]
            if options:
                best[i, j] = max(options, key=lambda option: option[0])
    found, (i, j) = list[Group](), (len(old), len(new))
    while i or j:
        a, b = best[i, j][1]
        found.append((old[i - a : i], new[j - b : j]))
        i, j = i - a, j - b
    return found[::-1]
