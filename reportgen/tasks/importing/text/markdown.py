"""A paragraph of Word as Markdown that prints the same, and in which the author's words act as nothing else."""

import json
import re
from collections.abc import Callable

from reportgen.document.composing.templating import escape_markdown
from reportgen.stock.reading.word_prose import Paragraph, Piece

_SCRIPTS = {"subscript": "sub", "superscript": "sup"}
_TYPED_BULLET = re.compile(r"^[・･•●○■□◆◇]\s*")
_COUNTED = re.compile(r"^(\d+)\\?[.．] ")


def escaped(text: str) -> str:
    """Return a text that acts neither as Markdown nor as a placeholder."""
    return escape_markdown(text).replace("{", "&#123;").replace("}", "&#125;")


def markdown_of(pieces: list[Piece], of_other: Callable[[Piece], str] = lambda piece: escaped(piece.text)) -> str:
    """Return pieces on one line. `of_other` gives the Markdown of an equation or of a footnote's mark."""
    markdown = ""
    for piece in pieces:
        written = _styled(piece) if piece.is_text else of_other(piece)
        # Two marks side by side would be read as one, and a formula is none beside a digit.
        is_clash = re.fullmatch(r"\*\*|\$[$\d]|\d\$", markdown[-1:] + written[:1]) and not markdown.endswith("\\*")
        markdown += f" {written}" if is_clash else written
    # A line break between Japanese characters is no space, and any other run of white space is one.
    markdown = re.sub(r"(?<=[^\x00-\x7f])\s*\n\s*(?=[^\x00-\x7f])", "", markdown)
    markdown = re.sub(r"\s*[\t\n]\s*|\s{2,}", " ", markdown).strip()
    # A line that opens with -- or == would be read as a rule, or as the underline of a heading.
    return re.sub(r"^(?=[-+=~]{2})", r"\\", markdown)


def as_item(paragraph: Paragraph, markdown: str) -> str:
    """Return a paragraph's Markdown as an item of a list if it is one, and else as it is."""
    indent = " " * (4 * paragraph.depth)
    if paragraph.is_bulleted or _TYPED_BULLET.match(markdown):
        return f"{indent}- {_TYPED_BULLET.sub('', markdown)}"
    if paragraph.is_counted and _COUNTED.match(markdown):
        return indent + _COUNTED.sub(r"\1. ", markdown)
    return markdown


def is_item(markdown: str) -> bool:
    """Say whether Markdown opens as an item of a list."""
    return bool(re.match(r" *(?:-|\d+\.) ", markdown))


def _styled(piece: Piece) -> str:
    """Return a piece as Markdown that prints it with its italics, bold, subscript or superscript."""
    words = piece.text.strip()
    # A slanted "et al." would hide the citation that it is part of, and a bold 図1 the mention.
    must_stay_plain = re.fullmatch(r"et al\.?,?|(補足)?[図表][\d\s-]*", words)
    has_a_style = piece.italic or piece.bold or piece.script
    if must_stay_plain or not has_a_style or not words:
        return escaped(piece.text)
    before, _, after = piece.text.partition(words)
    # Markdown's stars work only round words that begin and end with a letter or a digit.
    if not piece.script and words[0].isalnum() and words[-1].isalnum():
        stars = "*" if piece.italic else ""
        if piece.bold:
            stars += "**"
        return f"{before}{stars}{escaped(words)}{stars}{after}"
    filters = [name for name, is_on in (("italic", piece.italic), ("bold", piece.bold)) if is_on]
    if piece.script in _SCRIPTS:
        filters.append(_SCRIPTS[piece.script])
    quoted = json.dumps(" ".join(words.split()), ensure_ascii=False).replace("<", "\\u003c")
    return f"{before}{{{{ {' | '.join([quoted, *filters])} }}}}{after}"
