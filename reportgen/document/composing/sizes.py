"""How large a template's value is, and how large an operation would make it, so that it can be refused beforehand.

A size is a count of characters, as if the value were printed. The forecasts are upper bounds, and need only be rough.
"""

import re
from collections.abc import ItemsView, KeysView, Mapping, Sequence, ValuesView
from typing import Any

from jinja2.utils import Namespace

# Filters and methods that make something as long as a number that they are given.
PADDING = (
    "center", "ljust", "rjust", "zfill", "batch", "slice", "round", "to_bytes", "number", "lipsum",
    "generate_lorem_ipsum",
)  # fmt: skip
# Those that may put one of their arguments, or as many spaces as it says, at every character or item.
SPREADING = ("indent", "wordwrap", "expandtabs", "translate", "tojson", "urlize")
FORMATTING = ("format", "format_map")
_FIELD = re.compile(r"%[^a-zA-Z%(]*(?:\([^)]*\)[^a-zA-Z%]*)?|\{[^}]*\}")
_CONTAINERS = (list, tuple, set, frozenset, KeysView, ValuesView, ItemsView)


def size_of(value: Any, limit: int) -> int:
    """The size of a value with all that it holds. Counting stops past the limit, as a list may hold one list twice."""
    size, waiting = 0, [value]
    while waiting and size <= limit:
        item = waiting.pop()
        if isinstance(item, str | bytes):
            size += len(item)
        elif isinstance(item, int):
            size += item.bit_length() // 3
        elif isinstance(item, dict):
            size += 2 * len(item)
            waiting += [*item, *item.values()]
        elif isinstance(item, _CONTAINERS):
            size += 2 * len(item)  # the comma and the space after each
            waiting += item
        elif isinstance(item, Namespace):  # which gives no way to look inside but to print it
            size += len(repr(item))
    return size


def size_after_operator(operator: str, left: Any, right: Any, limit: int) -> float:
    """The most that *, ** or % could make of two values. What other operators make is no larger than the two."""
    if operator == "%" and isinstance(left, str | bytes):
        values = right if isinstance(right, tuple) else [right]
        return _size_after_formatting(str(left), values, limit)
    both_numbers = isinstance(left, int | float) and isinstance(right, int | float)
    if operator == "**" and both_numbers and (abs(right) > 100 or abs(left) > 1e12):
        return float("inf")
    if operator == "*" and both_numbers and max(abs(left), abs(right)) > 1e308:
        return float("inf")
    if operator == "*" and not both_numbers:
        count, repeated = (left, right) if isinstance(left, int) else (right, left)
        return _largest_count([count]) * size_of(repeated, limit)
    return 0


def size_after_call(name: str, subject: Any, arguments: Sequence[Any], limit: int) -> float:
    """The most that the filter or method of this name could make of its subject, if it is one that multiplies."""
    if name in PADDING:
        return _largest_count(arguments)
    if name in FORMATTING:
        return _size_after_formatting(str(subject), arguments, limit)
    if name not in ("join", "replace", *SPREADING):
        return 0
    longest = max((size_of(argument, limit) for argument in arguments), default=0)
    if name == "join":
        return len(subject) * longest
    if name == "replace":
        old = arguments[0] if arguments else ""
        is_countable = isinstance(subject, str) and isinstance(old, str)
        return longest * (subject.count(old) if is_countable else size_of(subject, limit))
    places = size_of(subject, limit)
    if name == "indent":
        places = str(subject).count("\n") + 1
    return places * (longest if name == "wordwrap" else max(longest, _largest_count(arguments)))


def _largest_count(values: Sequence[Any]) -> int:
    return max((abs(value) for value in values if isinstance(value, int)), default=0)


def _size_after_formatting(pattern: str, values: Sequence[Any], limit: int) -> float:
    """Each field may print the longest value, at a width that is typed in it or that another value gives."""
    values = [item for value in values for item in (value.values() if isinstance(value, Mapping) else [value])]
    longest = max((size_of(value, limit) for value in values), default=0)
    size = 0.0
    for field in _FIELD.findall(pattern):
        size += longest + sum(float(digits) for digits in re.findall(r"\d+", field))
        if "*" in field or "{" in field[1:]:
            size += sum(abs(int(value)) for value in values if re.fullmatch(r"-?\d+", str(value)))
    return size
