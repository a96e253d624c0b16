"""The checks that edits must pass before they are written, and the search for those that fail."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from reportgen.document.merging.combining import combined, rebased
from reportgen.document.merging.edits import Edit
from reportgen.document.merging.footnotes import with_notes_in_step
from reportgen.document.merging.marks import PLAIN, note_of, reading, same_values
from reportgen.document.merging.sheet import Paragraph, Sheet
from reportgen.document.merging.writing import patched
from reportgen.document.office.items import FOOTNOTE
from reportgen.errors import UserError


def failing(edits: Iterable[Edit], passes: Callable[[list[Edit], list[Edit]], bool]) -> list[Edit]:
    """Return the edits that cannot be taken. `passes` is given some to try, and those that have passed already.

    All are tried together, and then by halves, so that a few failures among many cost few trials. Tied edits stay
    together.
    """
    passed: list[Edit] = []
    failed: list[Edit] = []

    def attempt(groups: list[list[Edit]]) -> None:
        tried = [edit for group in groups for edit in group]
        if passes(tried, passed):
            passed.extend(tried)
        elif len(groups) == 1:
            failed.extend(tried)
        else:
            attempt(groups[: len(groups) // 2])
            attempt(groups[len(groups) // 2 :])

    groups = list({id(edit.tied): edit.tied for edit in edits}.values())
    if groups:
        attempt(groups)
    return failed


def in_order(edits: Iterable[Edit]) -> list[Edit]:
    """Return the edits of one file in the order of their places in it."""
    return sorted(edits, key=lambda edit: (edit.replaces.start, edit.replaces.stop, edit.returned.start))


def text_with(sheet: Sheet, edits: Iterable[Edit]) -> str:
    """Return a file's text with the patches of these edits."""
    ordered = in_order(edits)
    if not ordered:
        return sheet.source
    new_notes = {label: note for edit in ordered for label, note in edit.footnotes.items()}
    return with_notes_in_step(sheet.source, patched(sheet, [edit.patch for edit in ordered]), new_notes)


def comes_out_exactly(sheet: Sheet, edits: list[Edit]) -> bool:
    """Say whether a file prints these edits as they were returned, and everything else as it was sent."""
    expected: list[Paragraph] = []
    done = 0
    for edit in in_order(edits):
        if edit.replaces.start >= done:  # or else it is the same edit in another printing of the file
            expected += [*sheet.paragraphs[done : edit.replaces.start], *edit.expected]
            done = edit.replaces.stop
    expected += sheet.paragraphs[done:]
    expected = _with_footnotes_in_step(expected, sheet, edits)
    try:
        printed = sheet.printer(text_with(sheet, edits))
    except UserError:
        return False
    # The order of the notes in a file is not that of their print, and so is no part of the proof.
    expected, printed = sorted(expected, key=note_of), sorted(printed, key=note_of)
    without_a_note = _labels_called(printed) - {note_of(paragraph) for paragraph in printed}
    if without_a_note or _readings(expected, sheet.language) != _readings(printed, sheet.language):
        return False
    return all(map(same_values, expected, printed))


def _with_footnotes_in_step(expected: list[Paragraph], sheet: Sheet, edits: list[Edit]) -> list[Paragraph]:
    """Return the paragraphs without the notes whose marks have all gone, and with the new notes after them."""
    gone = _labels_called(sheet.paragraphs) - _labels_called(expected)
    kept = [paragraph for paragraph in expected if note_of(paragraph) not in gone]
    return kept + [paragraph for edit in in_order(edits) for paragraph in edit.footnotes_expected]


def _labels_called(paragraphs: list[Paragraph]) -> set[str]:
    return {mark.detail for paragraph in paragraphs for mark in paragraph if mark.text == FOOTNOTE}


def is_sound_combination(
    printer: Callable[[str], list[Paragraph]], base: str, versions: Sequence[str], text: str, is_rebased: bool
) -> bool:
    """Say whether a text that combines versions prints as the combination of what each of them prints.

    If `is_rebased`, the versions are today's text and one manuscript's. Otherwise each is a manuscript's.
    """
    if text in versions or text == base:
        return True
    try:
        printed_base, printed, *others = (_as_text(printer(source)) for source in (base, text, *versions))
    except UserError:
        return False
    if is_rebased:
        printed_today, printed_version = others
        expected, _ = rebased(printed_base, printed_today, printed_version, is_strict=False)
    else:
        expected, _ = combined(printed_base, others)
    return _lines(expected) == _lines(printed)


def moves_nothing_else(
    document: tuple[list[Paragraph], list[Paragraph]], files: tuple[list[Paragraph], list[Paragraph]], language: str
) -> bool:
    """Say whether a whole document, before and after, differs by just what its changed files do by themselves."""

    def difference(before: list[Paragraph], after: list[Paragraph]) -> tuple[set[object], set[object]]:
        old, new = Counter(_readings(before, language)), Counter(_readings(after, language))
        return set(old - new), set(new - old)

    return difference(*document) == difference(*files)


def _readings(paragraphs: list[Paragraph], language: str) -> list[object]:
    return [reading(paragraph, language) for paragraph in paragraphs]


def _as_text(paragraphs: list[Paragraph]) -> str:
    """Write out paragraphs with their forms, emphasis and placeholders, as a text that can be combined."""
    texts = []
    for start, *marks in paragraphs:
        words = [] if start.detail == "body" else [f"{start.detail}{start.level} "]
        if note_of([start]):
            words = [f"[^{note_of([start])}]: "]
        for mark in marks:
            words.append(f"{{{mark.key}}}" if mark.is_live else mark.key.replace("{", "("))
            if mark.look != PLAIN and mark.text.isalnum():
                words.append(f"^{mark.look.style}")
        texts.append("".join(words))
    return "\n\n".join(texts)


def _lines(text: str) -> list[str]:
    return ["".join(line.split()) for line in text.split("\n\n") if line.strip()]
