"""Keeping a statement such as "β = 0.8" or "p < 0.05" on one line."""

import re

NO_BREAK_SPACE = "\u00a0"
_SIGN = "([=<>≤≥≦≧≈]|&lt;|&gt;)"
_BETWEEN_SPACES = re.compile(f" {_SIGN} ")
_BETWEEN_NO_BREAK_SPACES = re.compile(f"{NO_BREAK_SPACE}{_SIGN}{NO_BREAK_SPACE}")
_MARKUP = re.compile(r"(<style\b.*?</style>|<script\b.*?</script>|<pre\b.*?</pre>|<[^>]*>)", re.DOTALL)


def unbroken(text: str) -> str:
    """Returns the text with spaces that cannot end a line on both sides of each sign of equality or inequality."""
    return _BETWEEN_SPACES.sub(rf"{NO_BREAK_SPACE}\1{NO_BREAK_SPACE}", text)


def as_typed(text: str) -> str:
    """Undoes `unbroken`, so that a merge finds the author's words as they were written."""
    return _BETWEEN_NO_BREAK_SPACES.sub(r" \1 ", text)


def unbroken_in_html(html: str) -> str:
    """Returns a page with its words made `unbroken`. Its tags, styles and scripts are left alone."""
    pieces = _MARKUP.split(html)  # words and markup by turns
    pieces[::2] = [unbroken(words) for words in pieces[::2]]
    return "".join(pieces)
