"""Keeping computed numbers live in reworded text, and refusing an edit that types over one.

Word returns only characters. So each number that stood in a changed stretch is looked for among the new characters,
and gets its placeholder back. If it is not there and another number is, it was typed over.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

from reportgen.document.composing.markdown import MATH
from reportgen.document.merging import meaning
from reportgen.document.merging.hunks import (
    Hunk,
    Rewording,
    marks_at,
    new_look,
    sentence_before_and_after,
)
from reportgen.document.merging.marks import PLAIN, Mark, laid_out, text_of, trimmed
from reportgen.document.merging.pairing import ALIKE, likeness
from reportgen.document.merging.refusal import Refusal, changed_equation, verdict_changed
from reportgen.document.merging.words import words_of
from reportgen.document.office.items import FOOTNOTE, FORMULA
from reportgen.runtime.messages import Message

_NOT_TYPED = "\0"  # stands for a computed number among typed characters
_SHORT_NUMBER = 3  # a number of so few characters may be in another sentence by chance


def find_numbers_again(rewording: Rewording, settled: Sequence[Mark] = ()) -> list[tuple[Hunk, Mark]]:
    """Put each number that is in a changed stretch back where it now stands, and return those that are not found.

    The `settled` ones have their placeholders already.
    """
    carried = {id(mark.printed) for hunk in rewording.hunks for mark in laid_out(hunk.new) if mark.printed}
    missing = [
        (hunk, mark)
        for hunk in rewording.hunks
        for mark in marks_at(rewording.old, hunk.old)
        if mark.is_live and id(mark.printed) not in carried and mark not in settled
    ]
    for hunk, mark in missing:
        typed = text_of(hunk.new).replace(FOOTNOTE, "").strip()
        if trimmed(marks_at(rewording.old, hunk.old)) == [mark] and typed and not re.search(_pattern(mark.text), typed):
            _require_not_replaced(mark, typed)
    lost = []
    # Years come last, since they go by the others. The longest come first, or 2024 would be found in 2020–2024.
    for hunk, mark in sorted(missing, key=lambda pair: (meaning.is_year(pair[1].text), -len(pair[1].text))):
        places = [other for other in [hunk, *rewording.hunks] if _may_stand_in(rewording, mark, hunk, other)]
        if not any(_claim(place, mark) for place in places):
            lost.append((hunk, mark))
    return lost


def _require_not_replaced(mark: Mark, typed: str) -> None:
    """Refuse words that were typed in the place of a computed number or word and nothing else."""
    if FORMULA in typed:
        raise changed_equation()
    if mark.is_verdict:
        raise verdict_changed()
    if mark.source != MATH:
        raise _typed_over(mark, typed)


def _may_stand_in(rewording: Rewording, mark: Mark, home: Hunk, place: Hunk) -> bool:
    """Say whether typed words that read like a number which has gone from `home` are that number.

    A year may be any year, so it is the same only in a sentence that is still much the same, or has its other numbers.
    """
    is_same_sentence = home.sentence is not None and home.sentence == place.sentence
    if not meaning.is_year(mark.text):
        return is_same_sentence or len(mark.text) > _SHORT_NUMBER
    if home.sentence is None or not is_same_sentence:
        return False
    if likeness(*sentence_before_and_after(rewording, home.sentence)) >= ALIKE:
        return True
    changed = {at for hunk in rewording.hunks for at in hunk.old}
    still_there = [*place.new, *(rewording.old[at] for at in home.sentence if at not in changed)]
    return any(other.is_live for other in still_there)


def _pattern(text: str) -> str:
    """Return a pattern for these words with any spacing, but not as part of a longer word or number."""
    pattern = r"\s*".join(re.escape(word) for word in words_of(text) if not word.isspace())
    if text[:1].isdigit():
        pattern = r"(?<!\d)(?<!\d[.,])" + pattern
    elif re.match("[A-Za-z]", text):
        pattern = "(?<![A-Za-z])" + pattern
    if text[-1:].isdigit():
        pattern += r"(?![-.,]?\d)"
    elif re.search(r"[A-Za-z]\Z", text):
        pattern += "(?![A-Za-z])"
    return pattern


def _typed_text(marks: list[Mark]) -> str:
    """Return one character for each mark, so that a place in this text is also a place among the marks."""
    return "".join(_NOT_TYPED if mark.is_live or mark.is_carried else mark.text for mark in marks)


def _claim(hunk: Hunk, mark: Mark) -> bool:
    """Put a computed number in the place of the first typed characters that read as it, if there are any."""
    formulas = [part.detail for part in mark.parts if part.text == FORMULA]
    for match in re.finditer(_pattern(mark.text), _typed_text(hunk.new)):
        typed = hunk.new[match.start() : match.end()]
        if typed and formulas == [part.detail for part in typed if part.text == FORMULA]:
            look = PLAIN if formulas else typed[0].look
            if len(typed) == len(mark.parts):
                look = new_look(mark, typed)
            hunk.new[match.start() : match.end()] = [replace(mark, look=look)]
            return True
    return False


def make_references_live(hunk: Hunk, references: Sequence[Mark]) -> None:
    """Turn a typed 図 3-1 into the placeholder of that figure, so that it follows the numbering."""
    typed = "".join(_typed_text(hunk.new).split())
    for reference in references:
        while "".join(reference.text.split()) in typed and _claim(hunk, reference):
            pass


def _typed_over(mark: Mark, typed: str) -> Refusal:
    message = Message(
        '"{typed}" was typed over the computed "{text}", and was not taken.', typed=typed, text=mark.text.strip()
    )
    return Refusal(message, source=mark.source)


def require_nothing_typed_over(rewording: Rewording, lost: list[tuple[Hunk, Mark]]) -> None:
    """Refuse a typed number or verdict that stands for a computed one, and an equation that is not the file's."""
    for hunk in rewording.hunks:
        if FORMULA in _typed_text(hunk.new):
            raise changed_equation()
        _require_same_size(rewording.old, hunk)
    for home, mark in lost:
        if mark.is_verdict and _typed_text(home.new).strip("、。,. " + _NOT_TYPED):
            raise verdict_changed()
        for hunk in rewording.hunks:
            if mark.is_verdict and set(meaning.senses(mark.text)) & set(meaning.senses(_typed_text(hunk.new))):
                raise verdict_changed()  # typed elsewhere in the paragraph, it would stop following the results
            is_same_sentence = home.sentence is not None and home.sentence == hunk.sentence
            typed = meaning.typed_in_place_of(mark.text, _typed_text(hunk.new), is_same_sentence)
            if not typed:
                continue
            if not _is_another_sentences_year(rewording, mark, hunk):
                raise _typed_over(mark, typed)
            rewording.notes.append(Message('"{text}" is typed text, and will not follow the data.', text=mark.text))


def _is_another_sentences_year(rewording: Rewording, mark: Mark, hunk: Hunk) -> bool:
    """Say whether a year that has gone is there again as it was, in a sentence that is about something else."""
    if not meaning.is_year(mark.text) or not re.search(_pattern(mark.text), _typed_text(hunk.new)):
        return False
    return hunk.sentence is not None and likeness(*sentence_before_and_after(rewording, hunk.sentence)) < ALIKE


def _require_same_size(old: list[Mark], hunk: Hunk) -> None:
    """Refuse a minus sign, a 万 or a % typed against a computed number, since either changes its size."""
    typed = _typed_text(hunk.new)
    before = trimmed(old[: hunk.old.start])[-1:]
    after = old[hunk.old.stop : hunk.old.stop + 1]
    if before and before[0].is_live and before[0].text[-1:].isdigit():
        is_scaled = re.match(r"\s*(?:[百千万億%％]|thousand|million)", typed)
        if is_scaled and not text_of(marks_at(old, hunk.old)).startswith(is_scaled[0]):
            raise _typed_over(before[0], before[0].text + is_scaled[0])
    if after and after[0].is_live and after[0].text[:1].isdigit() and re.search(r"(?<![\dA-Za-z])[-−－]\Z", typed):
        raise _typed_over(after[0], typed[-1] + after[0].text)
