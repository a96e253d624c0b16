"""Finding the paragraph or the sentence of which new words are a copy, or from which they were moved."""

from dataclasses import dataclass, replace
from functools import cached_property

from reportgen.document.merging import meaning
from reportgen.document.merging.edits import MOVED, Edit, words_in
from reportgen.document.merging.marks import Mark, text_of, trimmed
from reportgen.document.merging.pairing import COPIED, likeness
from reportgen.document.merging.rewording import sentences_of
from reportgen.document.merging.sheet import Paragraph
from reportgen.document.merging.words import sentence_spans
from reportgen.document.office.items import Item

MARGIN = 0.15  # by which another sentence must be more alike than the one in whose place the words stand


@dataclass(frozen=True)
class Origin:
    """The `marks` of the sent item at `at`. `left_by` is the edit that takes them away there, if they were moved.

    `has_arrived` says that they stand word for word in a changed place.
    """

    at: int
    marks: range
    text: str
    numbers: tuple[str, ...]
    left_by: Edit | None
    has_arrived: bool


class Origins:
    """`sent` has the paragraphs that files print, by their position in the manuscript."""

    def __init__(self, sent: dict[int, Paragraph], edits: list[Edit], now: list[Item]) -> None:
        self._sent = sent
        self._edits = {at: edit for edit in edits for at in edit.sent}
        self._returned = {edit: [text for at in edit.returned for text in _sentences(now[at])] for edit in edits}
        self._new_sentences = {text for texts in self._returned.values() for text in texts}
        self._new_paragraphs = {words_in(now[at]) for edit in edits for at in edit.returned}

    def of_paragraph(self, text: str) -> Origin | None:
        return _best(self._paragraphs, text, 0.0)

    def deletions_like(self, origin: Origin) -> list[Edit]:
        """Return the deletions of each paragraph with this wording. Any of them may be the one that was moved."""
        return [other.left_by for other in self._paragraphs if other.left_by and other.text == origin.text]

    def rewritings_of(self, origin: Origin) -> list[Edit]:
        """Return the edits that take sentences from a paragraph which stands word for word in another changed place.

        It may have been moved, and another typed in its place. If only its arrival were taken, it would print twice.
        """
        if not origin.has_arrived:
            return []
        return [sentence.left_by for sentence in self._sentences if sentence.at == origin.at and sentence.left_by]

    def of_sentence(self, text: str, to_beat: float) -> Origin | None:
        """`to_beat` is the likeness of the sentence in whose place it stands, or 0 if there is none."""
        if to_beat >= MOVED:  # a light edit, unless it is another sentence word for word
            return _best([origin for origin in self._sentences if origin.text == text], text, 0.0)
        return _best(self._sentences, text, to_beat + MARGIN)

    def has_left(self, sentence: str) -> bool:
        """Say whether a sentence that was replaced stands word for word in another changed place."""
        return sentence in self._new_sentences

    def was_sent(self, sentence: str) -> bool:
        """Say whether the manuscript had this sentence, word for word, when it was sent."""
        return any(origin.text == sentence for origin in self._sentences)

    @cached_property
    def _paragraphs(self) -> list[Origin]:
        origins = []
        for at, paragraph in self._sent.items():
            edit = self._edits.get(at)
            left_by = edit if edit and not edit.returned else None
            origins.append(_origin(at, paragraph, range(1, len(paragraph)), left_by, self._new_paragraphs))
        return origins

    @cached_property
    def _sentences(self) -> list[Origin]:
        origins = []
        for at, paragraph in self._sent.items():
            edit = self._edits.get(at)
            for sentence in sentences_of(paragraph[1:]):
                marks = range(sentence.start + 1, sentence.stop + 1)
                text = text_of(paragraph[marks.start : marks.stop]).strip()
                stays = edit is None or any(likeness(text, other) >= COPIED for other in self._returned[edit])
                origins.append(_origin(at, paragraph, marks, None if stays else edit, self._new_sentences))
        return origins


def _sentences(item: Item) -> list[str]:
    text = words_in(item)
    return [text[start:end].strip() for start, end in sentence_spans(text)]


def _origin(at: int, paragraph: Paragraph, marks: range, left_by: Edit | None, new_texts: set[str]) -> Origin:
    words: list[Mark] = trimmed(paragraph[marks.start : marks.stop])
    numbers = tuple(mark.text for mark in words if mark.is_live and meaning.quantities(mark.text))
    text = text_of(words)
    return Origin(at, marks, text, numbers, left_by, has_arrived=text in new_texts)


def _best(origins: list[Origin], text: str, least: float) -> Origin | None:
    """Return the most alike of those that may be the origin. Of two as alike, one that has gone is taken."""
    best, best_score = None, (least, False, False)
    for origin in origins:
        if origin.left_by and origin.has_arrived and origin.text != text:
            # It was moved to that other place, so these words can be no more than a copy of it.
            origin = replace(origin, left_by=None)
        alike = likeness(origin.text, text)
        score = (alike, origin.left_by is not None, origin.text == text)
        if score > best_score and _is_origin(origin, text, alike):
            best, best_score = origin, score
    return best


def _is_origin(origin: Origin, text: str, alike: float) -> bool:
    has_only_years = bool(origin.numbers) and all(map(meaning.is_year, origin.numbers))
    if origin.left_by and not has_only_years:
        return alike >= MOVED
    if alike < COPIED:
        return False
    # A sentence on the same pattern with other numbers is the co-author's own, and no copy with its numbers changed.
    kept = [number for number in origin.numbers if number in text]
    return len(kept) == len(origin.numbers) or bool(origin.left_by) or not all(map(meaning.is_year, kept))
