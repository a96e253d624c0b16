"""All the text of a Word report into a stock folder, and what the user is told of it. The steps are in text/."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from reportgen.errors import UserError
from reportgen.results import Results
from reportgen.runtime.messages import Message
from reportgen.stock.authored import REFERENCES
from reportgen.stock.reading.word_prose import read_prose
from reportgen.stock.reading.word_symbols import NOT_UNDERSTOOD
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.text.copying import copy_report
from reportgen.tasks.importing.text.entries import TextEntry, TextFate
from reportgen.tasks.importing.text.generated import composed
from reportgen.tasks.importing.text.manuscripts import what_we_wrote

WORDS_AROUND = 15  # characters on each side


def carry_text(draft: Draft, content: bytes, path: Path, results: Results | None = None) -> None:
    """Copy a Word report's text into the draft, and enter the fate of each of its parts in `draft.text_account`.

    `results` are the draft's own. Without them nothing is replaced, since nobody knows what the stock will print.
    """
    before = dict(draft.files)
    prose = read_prose(content, path)
    entries = copy_report(draft, prose, results, what_we_wrote(content, path, prose))
    written = {file for file, new in draft.files.items() if new is not before.get(file)}
    draft.text_account = [*entries, *(_unless_overwritten(entry, written, path) for entry in draft.text_account)]
    texts = sorted(file for file in written if file.startswith("text/") or file == REFERENCES)
    if texts:
        draft.set("report", languages=["ja"])
    for file in texts:
        _name_unknown_signs(draft, file)
    if texts and results is not None:
        _try_the_text(draft, results)
    counts = Counter(entry.fate for entry in entries)
    draft.has.append(
        Message(
            "Of the paragraphs, figures, equations and tables in {name}, {copied} are copied, {replaced} replaced by "
            "computed ones, and {listed} only listed: see imported.html.",
            name=path.name,
            copied=counts[TextFate.COPIED],
            replaced=counts[TextFate.REPLACED],
            listed=counts[TextFate.LISTED],
        )
    )


def say_text_is_not_copied(draft: Draft, path: Path) -> None:
    """Tell the user that a PDF or a workbook gives only its numbers."""
    draft.notes.append(
        Message(
            "The text and the figures of {name} are not copied. To have them, give the report's Word file too, "
            "with another --from.",
            name=path.name,
        )
    )


def _unless_overwritten(entry: TextEntry, written: set[str], path: Path) -> TextEntry:
    """Return an entry of another Word file, as listed if the file that it went to has been written anew."""
    if entry.fate != TextFate.COPIED or entry.where.partition(" ")[0] not in written:
        return entry
    why = Message("The text of {name} has taken its place.", name=path.name)
    return replace(entry, fate=TextFate.LISTED, where="", why=why)


def _name_unknown_signs(draft: Draft, file: str) -> None:
    """Tell the user of each line of a copied text with a sign that was not understood, and quote its words."""
    for line in draft.files[file].decode().splitlines():
        sign = NOT_UNDERSTOOD.search(line)
        if sign:
            words = line[max(0, sign.start() - WORDS_AROUND) : sign.end() + WORDS_AROUND]
            draft.notes.append(
                Message(
                    '{file}: A symbol or an equation could not be copied, so type it again in "{words}".',
                    file=file,
                    words=words,
                )
            )


def _try_the_text(draft: Draft, results: Results) -> None:
    """Compose the report with the copied text, so that what would stop a build is said at once."""
    try:
        composed(draft.files, results)
    except UserError as error:
        for problem in error.problems:
            draft.failed.append(
                Message(
                    "The copied text does not build yet. {file}: {message}",
                    file=Path(problem.file or "").name,
                    message=problem.message,
                )
            )
