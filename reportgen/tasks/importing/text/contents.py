"""Finding a report's table of contents, whose lines would otherwise be taken for the headings that they repeat."""

import re
from itertools import groupby

from reportgen.stock.reading.word_prose import Paragraph, Part
from reportgen.tasks.importing.text.outline import squeezed

# A page number follows a tab or a row of dots.
_PAGE_NUMBER = re.compile(r"(?:\t|[.．・･]{3}|[…‥])[\s.．・･…‥]*\d{1,3}$")
_TITLES = ("目次", "contents", "tableofcontents")


def lines_of_contents(parts: list[Part]) -> list[Paragraph]:
    """Return the lines of each table of contents or list of figures, whether Word made it or the author typed it.

    It is a run of lines that end in a page number, at least one of which names something further on.
    """
    paragraphs = [part for part in parts if isinstance(part, Paragraph)]
    found = [line for line in paragraphs if squeezed(line.text).lower() in _TITLES]
    for has_page_numbers, group in groupby(paragraphs, key=_ends_in_page_number):
        lines = list(group)
        if not has_page_numbers:
            continue
        further_on = parts[parts.index(lines[-1]) + 1 :]
        later_titles = {_letters(part.text.partition("\n")[0]) for part in further_on}
        later_titles.discard("")
        if any(_letters(line.text) in later_titles for line in lines):
            found += lines
    return found


def _ends_in_page_number(line: Paragraph) -> bool:
    return bool(_PAGE_NUMBER.search(line.text))


def _letters(text: str) -> str:
    """Return a title without its numbers, its spaces and its dots."""
    return "".join(filter(str.isalpha, squeezed(text)))
