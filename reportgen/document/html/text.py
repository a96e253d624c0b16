"""Taking text out of HTML, and putting it into a style sheet."""

import re
from html import unescape

from markupsafe import Markup


def plain_text(html: str) -> str:
    """Return the words of some HTML, without its tags."""
    return unescape(re.sub(r"<[^>]*>", "", html))


def css_string(text: str) -> Markup:
    """Return a text in quotes for a style sheet. No character of it can end the string or the style sheet."""
    escaped = re.sub(r"[^\w .()-]", lambda character: f"\\{ord(character[0]):06x} ", text)
    return Markup(f'"{escaped}"')
