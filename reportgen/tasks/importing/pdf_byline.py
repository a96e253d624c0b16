"""The institute, the authors and the participants on a PDF's first page, read as those of a Word report are."""

import re
from itertools import islice, takewhile

from reportgen.stock.cells import normalise
from reportgen.stock.printed.report import Report
from reportgen.stock.reading.word_prose import Paragraph, Part, Piece
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.text.account import Account
from reportgen.tasks.importing.text.front_matter import take_byline, take_english_title
from reportgen.tasks.importing.text.outline import Section

MOST_LINES = 30  # before the summary


def add_byline(draft: Draft, report: Report) -> None:
    """Set the names that stand between the title and the summary. Without a summary, their end is not known."""
    lines = [" ".join(texts.values()) for page in report.pages for texts in page.rows.values()]
    front = [*takewhile(lambda line: normalise(line) != "要約", islice(lines, MOST_LINES))]
    if not report.title or len(front) == min(len(lines), MOST_LINES):
        return
    parts: list[Part] = [Paragraph([Piece(line)]) for line in lines]
    account = Account(dict.fromkeys(parts, ""))  # a PDF's text has no ledger, so this one is not shown
    take_byline(Section(parts=parts[: len(front)]), draft, account)
    take_english_title(Section(parts=parts[: _end_of_english_title(lines)]), draft, account)


def _end_of_english_title(lines: list[str]) -> int:
    """Return how many lines there are up to the bracket that closes the authors' English names, or else 0."""
    has_begun = False
    for count, line in enumerate(lines, 1):
        key = normalise(line)
        if key.startswith("englishtitle"):
            has_begun = True
        elif has_begun and re.search(r"[a-z]\.?\)\.?$", key):
            return count
    return 0
