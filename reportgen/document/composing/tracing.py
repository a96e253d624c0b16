"""Remembering which placeholder gave each number, so that a paragraph can be handed to the author with them live.

In a template, a number is a `Traced` value that knows its `source` expression. In Markdown it is a *span*. The words
of a verdict, such as 上回る and "increasing", are spans too.

For example, value("ssb") gives the text "120" with the source value("ssb"). The report prints 120, and the author
who takes the paragraph over gets {{ value("ssb") }} in its place.

Within a span, each number that comes from the results has a second pair of marks, which hold its *basis*. One span
may have several, as where the author's placeholder tells a whole series. Only the HTML and `reportgen show` use them.
"""

import json
import re
from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass, replace
from functools import wraps
from typing import Any

from markupsafe import Markup

from reportgen.document import quotations
from reportgen.language.basis import Basis, NumberWithBasis, basis_of, with_basis

# Noncharacters, which no text holds. A span's source is written in a private plane, where no filter can touch it.
_OPEN, _CLOSE, _PLANE = "\ufdd0", "\ufdd1", 0xF0000
_SPAN = re.compile(f"{_OPEN}([\U000f0000-\U000f00ff]*)([^{_OPEN}{_CLOSE}]*){_CLOSE}")
_MARKS = re.compile(f"{_OPEN}[\U000f0000-\U000f00ff]*|{_CLOSE}")
_OPEN_BASIS, _CLOSE_BASIS = "\ufddc", "\ufddd"
_WITH_BASIS = re.compile(f"{_OPEN_BASIS}([\U000f0000-\U000f00ff]*)([^{_OPEN_BASIS}{_CLOSE_BASIS}]*){_CLOSE_BASIS}")
_BASIS_MARKS = re.compile(f"{_OPEN_BASIS}[\U000f0000-\U000f00ff]*|{_CLOSE_BASIS}")
# The placeholders that only print the number that they are given, which therefore keeps its basis.
_ONLY_PRINTING = ("number", "plain", "percent", "tonnes")
PINNED = "!"  # starts a source that holds a typed number, and so is part of the wording
VERDICT_CALL = re.compile(r"""\bverdict\(\s*["'](?P<name>[^"']+)["']""")


class Traced:
    """A value that knows its `source`, which is the template expression that gives it."""

    source = ""


class TracedInt(int, Traced):
    pass


class TracedFloat(NumberWithBasis, Traced):
    pass


class TracedText(str, Traced):
    marked = ""  # the same text, with its spans


def span(source: str, text: str) -> str:
    """Return the text between invisible marks that also hold its source."""
    return _OPEN + _hidden(source) + with_bases_only(text) + _CLOSE


def _hidden(text: str) -> str:
    return "".join(chr(_PLANE + byte) for byte in text.encode())


def _revealed(hidden: str) -> str:
    return bytes(ord(char) - _PLANE for char in hidden).decode()


def with_basis_marked(text: str, basis: Basis | None) -> str:
    """Return a printed number between invisible marks that hold its basis, if it has one. It must go into a span."""
    if basis is None:
        return text
    return _OPEN_BASIS + _hidden(quotations.as_text(basis)) + without_spans(text) + _CLOSE_BASIS


def with_bases_only(text: str) -> str:
    """Return the text without the marks of its spans, but with those of its numbers' bases."""
    return _MARKS.sub("", text)


def with_bases_as(text: str, write: Callable[[Basis, str], str]) -> str:
    """Replace each number that has a basis by what `write` makes of that and of its text."""
    return _WITH_BASIS.sub(lambda match: write(quotations.from_text(_revealed(match[1])), match[2]), text)


def with_spans_as(text: str, write: Callable[[str, str], str]) -> str:
    """Replace each span by what `write` makes of its source and its text."""

    def rewrite(match: re.Match[str]) -> str:
        hidden_source, words = match.groups()
        return write(_revealed(hidden_source), words)

    return _SPAN.sub(rewrite, _BASIS_MARKS.sub("", text))


def places_of_spans(text: str) -> list[tuple[int, int]]:
    """Return where the printed text of each span starts and ends."""
    return [match.span(2) for match in _SPAN.finditer(text)]


def without_spans(text: str) -> str:
    """Return the text as it is printed, with no marks and no sources."""
    return _BASIS_MARKS.sub("", with_bases_only(text))


def marked(value: Any) -> str:
    """Return a value as it goes into the Markdown, where whatever is traced becomes a span."""
    if isinstance(value, TracedText):
        return value.marked
    if isinstance(value, Traced):
        return span(value.source, with_basis_marked(str(value), basis_of(value)))
    return without_spans(str(value))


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
        made = composed(value, span(source, with_basis_marked(value, basis_of(value))))
    elif isinstance(value, float):
        made = TracedFloat(value)
        made.basis = basis_of(value)
    elif isinstance(value, int) and not isinstance(value, bool):
        made = TracedInt(value)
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
    if isinstance(value, NumberWithBasis):
        return float(value)
    if isinstance(value, TracedInt | TracedText):
        plain_type = type(value).__bases__[0]  # int or str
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
        if name in _ONLY_PRINTING and args:
            result = with_basis(result, basis_of(args[0]))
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
