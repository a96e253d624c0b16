"""Remembering which placeholder gave each number, so that a paragraph can be handed to the author with them live.

In a template, a number is a `Traced` value that knows its `source` expression. In Markdown it is a *span*. The words
of a verdict, such as 上回る and "increasing", are spans too.

For example, value("ssb") gives the text "120" with the source value("ssb"). The report prints 120, and the author
who takes the paragraph over gets {{ value("ssb") }} in its place.
"""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass, replace
from functools import wraps
from typing import Any

from markupsafe import Markup

# Noncharacters, which no text holds. A span's source is written in a private plane, where no filter can touch it.
_OPEN, _CLOSE, _PLANE = "\ufdd0", "\ufdd1", 0xF0000
_SPAN = re.compile(f"{_OPEN}([\U000f0000-\U000f00ff]*)([^{_OPEN}{_CLOSE}]*){_CLOSE}")
_MARKS = re.compile(f"{_OPEN}[\U000f0000-\U000f00ff]*|{_CLOSE}")
PINNED = "!"  # starts a source that holds a typed number, and so is part of the wording
VERDICT_CALL = re.compile(r"""\bverdict\(\s*["'](?P<name>[^"']+)["']""")


class Traced:
    """A value that knows its `source`, which is the template expression that gives it."""

    source = ""


class TracedInt(int, Traced):
    pass


class TracedFloat(float, Traced):
    pass


class TracedText(str, Traced):
    marked = ""  # the same text, with its spans


def span(source: str, text: str) -> str:
    """Return the text between invisible marks that also hold its source."""
    return _OPEN + "".join(chr(_PLANE + byte) for byte in source.encode()) + without_spans(text) + _CLOSE


def with_spans_as(text: str, write: Callable[[str, str], str]) -> str:
    """Replace each span by what `write` makes of its source and its text."""

    def rewrite(match: re.Match[str]) -> str:
        hidden_source, words = match.groups()
        source = bytes(ord(char) - _PLANE for char in hidden_source).decode()
        return write(source, words)

    return _SPAN.sub(rewrite, text)


def places_of_spans(text: str) -> list[tuple[int, int]]:
    """Return where the printed text of each span starts and ends."""
    return [match.span(2) for match in _SPAN.finditer(text)]


def without_spans(text: str) -> str:
    """Return the text as it is printed, with no marks and no sources."""
    return _MARKS.sub("", text)


def marked(value: Any) -> str:
    """Return a value as it goes into the Markdown, where whatever is traced becomes a span."""
    if isinstance(value, TracedText):
        return value.marked
    return span(value.source, str(value)) if isinstance(value, Traced) else without_spans(str(value))


def composed(text: str, with_spans: str) -> TracedText:
    """Return text that reads as `text` in a template, and goes into the Markdown as `with_spans`."""
    made = TracedText(text)
    made.marked = with_spans
    return made


def traced(value: Any, source: str) -> Any:
    """Return the value with a source on every number in it, however deep in lists, dicts and dataclasses.

    Words without a digit are wording, and stay as they are.
    """
    made: Traced
    if isinstance(value, Markup):
        return Markup(span(source, value))
    if isinstance(value, str) and re.search(r"\d", value):
        made = composed(value, span(source, value))
    elif isinstance(value, int | float) and not isinstance(value, bool):
        made = TracedInt(value) if isinstance(value, int) else TracedFloat(value)
    elif isinstance(value, Traced) and not isinstance(value, str):  # a quantity, which is new from each calculation
        made = value
    elif isinstance(value, dict):
        return dict(_traced_items(value, source))
    elif isinstance(value, list | tuple):
        return type(value)(traced(item, f"{source}[{n}]") for n, item in enumerate(value))
    elif is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{f.name: traced(getattr(value, f.name), f"{source}.{f.name}") for f in fields(value)})
    else:
        return value
    made.source = source
    return made


def _traced_items(items: dict[Any, Any], source: str) -> Iterator[tuple[Any, Any]]:
    for position, (key, item) in enumerate(items.items()):
        if isinstance(key, str):
            is_name = key.isascii() and key.isidentifier() and not hasattr(dict, key)
            yield key, traced(item, f"{source}.{key}" if is_name else f"{source}[{_literal(key)}]")
        else:
            pair = f"({source}.items() | list)[{position}]"
            yield traced(key, f"{pair}[0]"), traced(item, f"{pair}[1]")


def untraced(value: Any) -> Any:
    """Return the value with plain numbers and text in place of traced ones."""
    if isinstance(value, TracedInt | TracedFloat | TracedText):
        plain_type = type(value).__bases__[0]  # int, float or str
        return plain_type(value)
    if isinstance(value, dict):
        return {untraced(key): untraced(item) for key, item in value.items()}
    return type(value)(map(untraced, value)) if isinstance(value, list | tuple) else value


def _literal(value: Any) -> str:
    """Write a value as it would be typed in a template."""
    return "none" if value is None else json.dumps(untraced(value), ensure_ascii=False, default=str)


def source_of(value: Any) -> str:
    """Return the expression that gives a value.

    A name is written out. So is a number that no placeholder gave, which pins whatever is made of it.
    """
    is_word = isinstance(value, str) and not value[:1].isdigit()
    if getattr(value, "source", "") and not is_word:
        return str(value.source)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return PINNED + _literal(value)
    return _literal(value)


def expression(pattern: str, *values: Any) -> str:
    """Put the values' sources into the pattern at its {}. The whole is pinned if any of them is."""
    sources = [source_of(value) for value in values]
    unpinned = [source.removeprefix(PINNED) for source in sources]
    whole = pattern.format(*unpinned)
    if any(source.startswith(PINNED) for source in sources):
        return PINNED + whole
    return whole


def arithmetic(left: Any, operator: str, right: Any) -> str:
    """A number typed beside a traced one, as in when.last + 1, pins nothing."""
    sides = (value if isinstance(value, Traced) else traced(value, _literal(value)) for value in (left, right))
    return expression(f"({{}} {operator} {{}})", *sides)


def quoting(name: str, function: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a placeholder that gives numbers, years or references, so that they have its call as their source."""

    def call(*args: Any, **options: Any) -> Any:
        result = function(*untraced(args), **untraced(options))
        gaps = ["{}" for _ in args] + [key + "={}" for key in options]
        listed = ", ".join(gaps)
        return traced(result, expression(f"{name}({listed})", *args, *options.values()))

    return wraps(function)(call)


def judging(verdict: Callable[..., str]) -> Callable[..., str]:
    """Wrap the placeholder `verdict`, so that its words stay live as numbers do, although they have no digit."""

    def call(*args: Any, **options: Any) -> str:
        words = verdict(*untraced(args), **untraced(options))
        listed = ", ".join([*map(_literal, args), *(f"{key}={_literal(text)}" for key, text in options.items())])
        return composed(words, span(f"verdict({listed})", words))

    return wraps(verdict)(call)


def verdict_named_in(source: str) -> str:
    """Return the name of the verdict whose words a span holds, or "" if it holds a number."""
    call = VERDICT_CALL.match(source)
    return call["name"] if call else ""


def wording(function: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a placeholder that gives only words, so that it is handed plain values."""
    return wraps(function)(lambda *args, **options: function(*untraced(args), **untraced(options)))


def keeping_spans(function: Callable[..., str]) -> Callable[..., str]:
    """Wrap a placeholder that only arranges a text or a list of texts, so that their spans survive it."""

    def call(text: Any, *args: Any, **options: Any) -> str:
        if isinstance(text, Markup):
            return function(text, *args, **options)
        text = text if isinstance(text, str) else [*text]
        spans = marked(text) if isinstance(text, str) else [*map(marked, text)]
        return composed(function(text, *args, **options), function(spans, *args, **options))

    return wraps(function)(call)
