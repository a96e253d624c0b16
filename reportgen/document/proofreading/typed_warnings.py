"""The warning of typed words that will not follow the data, and a short list for when there are many."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from reportgen.errors import Problem
from reportgen.runtime.messages import Message, about, listing


@dataclass(frozen=True)
class TypedWarning(Problem):
    """`paragraph_mark` is what confirms the whole paragraph. `placeholder` is empty if none is known."""

    words: str = ""
    placeholder: str = ""
    paragraph_mark: str = ""


def short_list(warnings: Sequence[TypedWarning]) -> Iterator[tuple[int, str]]:
    """Give the depth and the words of each line of a list that has all these warnings, by file and line."""
    by_file: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for warning in warnings:
        words = f"{warning.words} → {warning.placeholder}" if warning.placeholder else warning.words
        by_file[str(warning.file)][warning.place].append(words)
    for file, by_line in by_file.items():
        yield 1, file
        for place, typed in by_line.items():
            yield 2, about(place, listing(typed))


def short_list_heading(warnings: Sequence[TypedWarning]) -> Message:
    """Return what stands above the short list: what its items are, and the three ways to settle one."""
    return Message(
        "These {count} typed numbers and years will not follow the data. Bring each up to date, "
        "or write a placeholder. Then put {mark} in its paragraph, which confirms the whole paragraph "
        'until the next assessment. To confirm one for good, quote it, as in {{{{ "{typed}" }}}}.',
        count=len(warnings),
        mark=warnings[0].paragraph_mark,
        typed=warnings[0].words,
    )
