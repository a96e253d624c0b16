"""What was changed within a paragraph, with each computed number found again in the new words.

Sentences are paired first, and then compared word by word. An edit that changes a verdict is refused in
`verdicts.py`, and one that changes a number in `live_numbers.py`.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from reportgen.document.merging import meaning
from reportgen.document.merging.hunks import (
    Hunk,
    Rewording,
    marks_at,
    new_look,
    printed_look,
)
from reportgen.document.merging.live_numbers import find_numbers_again, make_references_live, require_nothing_typed_over
from reportgen.document.merging.marks import START, Mark, text_of, trimmed
from reportgen.document.merging.pairing import ALIKE, COPIED, likeness, paired
from reportgen.document.merging.refusal import across_a_condition
from reportgen.document.merging.verdicts import keep_reworded_verdicts_live, require_same_verdicts
from reportgen.document.merging.words import sentence_spans, shared_runs, words_of
from reportgen.runtime.messages import Message

CHANCE = 2  # so few characters may match between two changes by chance


@dataclass
class Surroundings:
    """What the rest of the manuscript has to do with one paragraph.

    `carry` is given a new sentence and a likeness to beat, and returns it as a carried mark if it came from elsewhere.
    `has_left` says whether a sentence now stands elsewhere, and `was_sent` whether the manuscript had it already.
    `references` are the figures, tables and works that typed words may name.
    """

    carry: Callable[[list[Mark], float], Mark | None] = lambda *_: None
    has_left: Callable[[str], bool] = lambda _: False
    references: Sequence[Mark] = ()
    was_sent: Callable[[str], bool] = lambda _: False


def sentences_of(marks: list[Mark]) -> list[range]:
    """Return the positions of the marks of each sentence."""
    starts = list(accumulate((len(mark.text) for mark in marks), initial=0))
    ends = sorted({0, *(bisect_left(starts, end) for _, end in sentence_spans(text_of(marks)))})
    return [range(start, end) for start, end in pairwise(ends)]


def reworded(old: list[Mark], new: list[Mark], is_ours: bool, around: Surroundings) -> Rewording:
    """Return the changes that turn the old words into the new, or raise a `Refusal`.

    `is_ours` says that the words were generated, so that they follow from the results even where they are not live.
    """
    rewording = Rewording(old)
    old_sentences, new_sentences = sentences_of(old), sentences_of(new)
    old_texts = [text_of(marks_at(old, sentence)).strip() for sentence in old_sentences]
    new_texts = [text_of(marks_at(new, sentence)).strip() for sentence in new_sentences]
    done = 0
    for ones, others in paired(old_texts, new_texts):
        sentence = range(done, old_sentences[ones[-1]].stop if ones else done)
        words = [mark for at in others for mark in marks_at(new, new_sentences[at])]
        _compare_sentence(rewording, sentence, words, around)
        done = sentence.stop
    require_same_verdicts(rewording, is_ours)
    in_other_words = keep_reworded_verdicts_live(rewording)
    lost = find_numbers_again(rewording, in_other_words)
    for hunk in rewording.hunks:
        make_references_live(hunk, around.references)
    require_nothing_typed_over(rewording, lost)
    _require_conditions_kept(rewording)
    return rewording


def _compare_sentence(rewording: Rewording, sentence: range, new: list[Mark], around: Surroundings) -> None:
    """Add the changes of one sentence, which may also be new or deleted."""
    old_text = text_of(marks_at(rewording.old, sentence)).strip()
    new_text = text_of(new).strip()
    alike = likeness(old_text, new_text) if old_text and new_text else 0.0
    words = trimmed(new)
    carried = around.carry(words, alike) if words and old_text != new_text else None
    is_conditional = any(mark.branch for mark in marks_at(rewording.old, sentence))
    if carried:
        spaces = new[: new.index(words[0])]
        _add_whole(rewording, sentence, [*spaces, carried])
    elif not old_text or not new_text or (alike < ALIKE and around.has_left(old_text)):
        _add_whole(rewording, sentence, new)
    elif is_conditional and old_text != new_text and around.was_sent(new_text):
        # A copy of a plain sentence does not inherit the condition of the one in whose place it was put.
        _add_whole(rewording, sentence, new)
    elif is_conditional and alike < COPIED and around.has_left(old_text):
        # It was either moved and another typed here, or copied and then reworded here.
        raise across_a_condition()
    else:
        _compare_words(rewording, sentence, new, is_rewritten=alike < ALIKE)


def _add_whole(rewording: Rewording, sentence: range, new: list[Mark]) -> None:
    """Delete a sentence and add another. Deleted neighbours go together, since one condition may hold them all."""
    hunks = rewording.hunks
    if sentence:
        if hunks and not hunks[-1].new and hunks[-1].sentence is None and hunks[-1].old.stop == sentence.start:
            sentence = range(hunks.pop().old.start, sentence.stop)
        hunks.append(Hunk(sentence, []))
    if new:
        hunks.append(Hunk(range(sentence.stop, sentence.stop), list(new)))


def _compare_words(rewording: Rewording, sentence: range, new: list[Mark], is_rewritten: bool) -> None:
    """Add the changes within a sentence. Of one that was rewritten, only the start and the end can have stayed."""
    old = marks_at(rewording.old, sentence)
    kept = _kept_marks(old, new, is_rewritten)
    at, new_at = 0, 0
    for position, new_position in [*kept.items(), (len(old), len(new))]:
        if at < position or new_at < new_position:
            changed = range(sentence.start + at, sentence.start + position)
            rewording.hunks.append(Hunk(changed, new[new_at:new_position], sentence))
        if position < len(old):
            at, new_at = position + 1, new_position + len(old[position].text)
            look = new_look(old[position], new[new_position:new_at])
            if look != printed_look(old[position]):
                rewording.looks[sentence.start + position] = look
    if is_rewritten and any(mark.branch for mark in old):
        note = Message(
            '"{words}" stands in a condition or a loop, as the sentence before it did.', words=text_of(new).strip()
        )
        rewording.notes.append(note)


def _kept_marks(old: list[Mark], new: list[Mark], is_rewritten: bool) -> dict[int, int]:
    """Return the position among the new characters of each old mark that stayed. A number stays whole or not at all."""
    characters = [part for mark in old for part in mark.parts or [mark]]
    starts = list(accumulate((len(mark.text) for mark in old), initial=0))
    old_words, old_starts = _keyed_words(characters)
    new_words, new_starts = _keyed_words(new)
    kept = {}
    for i, j, size in shared_runs(old_words, new_words, ends_only=is_rewritten):
        start, end = old_starts[i], old_starts[i + size]
        whole = [at for at in range(bisect_left(starts, start), bisect_left(starts, end)) if starts[at + 1] <= end]
        is_inner = i > 0 and i + size < len(old_words) and j > 0 and j + size < len(new_words)
        if is_inner and end - start <= CHANCE and _is_plain_around(old, whole):
            continue
        for at in whole:
            if not (is_rewritten and old[at].is_live and meaning.is_year(old[at].text)):
                kept[at] = new_starts[j] + starts[at] - start
    return kept


def _keyed_words(characters: list[Mark]) -> tuple[list[tuple[str, str, int]], list[int]]:
    """Return the words, with what else tells two formulas or two paragraphs apart, and where each starts."""
    words = words_of(text_of(characters))
    starts = list(accumulate(map(len, words), initial=0))
    firsts = [characters[start] for start in starts[:-1]]
    return [(word, first.detail, first.level) for word, first in zip(words, firsts, strict=True)], starts


def _is_plain_around(old: list[Mark], run: list[int]) -> bool:
    """Say whether a run can be typed again with the changes on both sides of it, at no loss."""
    if not run:
        return True
    with_neighbours = old[max(0, run[0] - 1) : run[-1] + 2]
    in_one_branch = len({mark.branch for mark in with_neighbours}) == 1
    return in_one_branch and not any(old[at].is_live or old[at].text == START for at in run)


def _require_conditions_kept(rewording: Rewording) -> None:
    """Refuse conditional words that were deleted in one place and typed in another, where they would always print."""
    for home in rewording.hunks:
        conditional = [mark for mark in marks_at(rewording.old, home.old) if mark.branch]
        words = text_of(conditional).strip()
        for hunk in rewording.hunks:
            typed = "".join(mark.text for mark in hunk.new if not mark.is_carried)
            if hunk is not home and len(words) > CHANCE and words in typed:
                raise across_a_condition()
