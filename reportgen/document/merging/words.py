"""Cutting text into sentences and words, and finding which words were changed."""

import re
from collections.abc import Hashable, Sequence
from difflib import SequenceMatcher
from itertools import pairwise

from reportgen.document.merging.marks import NUMBER, START
from reportgen.document.office.items import FOOTNOTE

Span = tuple[int, int]
_WORD = re.compile(rf"[A-Za-z]+|{NUMBER}|.", re.S)
# The mark of a footnote after a full stop belongs to the sentence before it.
_SENTENCE_END = re.compile(
    rf"[。．！？](?![）」』\d]){FOOTNOTE}*|[.!?]{FOOTNOTE}*(?=\s+[^\sa-z\d(]|\s+\d+\s+[a-z]|{START})"
)


def words_of(text: str) -> list[str]:
    """Return each Western word, each number and each other character."""
    return _WORD.findall(text)


def sentence_spans(text: str) -> list[Span]:
    """Return where each sentence starts and ends. The space between two belongs to the second."""
    ends = sorted({0, *(match.end() for match in _SENTENCE_END.finditer(text)), len(text)})
    return list(pairwise(ends))


def shared_runs(
    old: Sequence[Hashable], new: Sequence[Hashable], ends_only: bool = False
) -> list[tuple[int, int, int]]:
    """Return the runs of words that both have: the start in the old, the start in the new, and the length.

    What both start and end with is taken first, so that added words are not mixed up with like ones beside them.
    """
    shortest = min(len(old), len(new))
    head = 0
    while head < shortest and old[head] == new[head]:
        head += 1
    tail = 0
    while tail < shortest - head and old[-1 - tail] == new[-1 - tail]:
        tail += 1
    runs = [(0, 0, head)]
    if not ends_only:
        matcher = SequenceMatcher(None, old[head : len(old) - tail], new[head : len(new) - tail], autojunk=False)
        runs += [(head + i, head + j, size) for i, j, size in matcher.get_matching_blocks()]
    runs.append((len(old) - tail, len(new) - tail, tail))
    return [run for run in runs if run[2]]


def changes_between(old: list[str], new: list[str]) -> list[tuple[int, int, str]]:
    """Return the start and the end of each run of old words that was changed, and the text in its place."""
    changes = []
    at, new_at = 0, 0
    for start, new_start, size in [*shared_runs(old, new), (len(old), len(new), 0)]:
        if at < start or new_at < new_start:
            changes.append((at, start, "".join(new[new_at:new_start])))
        at, new_at = start + size, new_start + size
    return changes
