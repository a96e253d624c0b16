"""What was changed within a paragraph, with each computed number found again in the new words.

Sentences are paired first, and then compared word by word. An edit that changes what the results say is refused here.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise

from reportgen.document.composing.markdown import MATH
from reportgen.document.composing.tracing import verdict_named_in
from reportgen.document.merging import meaning
from reportgen.document.merging.marks import PLAIN, START, Look, Mark, laid_out, text_of, trimmed, with_look
from reportgen.document.merging.pairing import ALIKE, likeness, paired
from reportgen.document.merging.refusal import Refusal, across_a_condition, changed_equation
from reportgen.document.merging.words import sentence_spans, shared_runs, words_of
from reportgen.document.office.word_reading import FORMULA
from reportgen.runtime.messages import Message

CHANCE = 2  # so few characters may match between two changes by chance
_NOT_TYPED = "\0"  # stands for a computed number among typed characters


@dataclass
class Hunk:
    """The `old` marks give way to `new`. `sentence` is the one that they are part of, unless they are whole ones."""

    old: range
    new: list[Mark]
    sentence: range | None = None


@dataclass
class Rewording:
    """The changes to `old`, in order. `looks` are those of the marks that stay, where they were changed."""

    old: list[Mark]
    hunks: list[Hunk] = field(default_factory=list)
    looks: dict[int, Look] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)  # what the author should look at, if it is taken

    def look_at(self, at: int) -> Look:
        """Return the look that a mark which stays is to have."""
        return self.looks.get(at, _printed_look(self.old[at]))

    def share_of_conditions_kept(self) -> float:
        """Return the share of its characters that is not replaced, in the branch of a condition that keeps fewest."""
        changed = {at for hunk in self.hunks if hunk.new for at in hunk.old}
        conditional = [at for at, mark in enumerate(self.old) if mark.branch and not mark.is_space]
        before = Counter(self.old[at].branch for at in conditional)
        after = Counter(self.old[at].branch for at in conditional if at not in changed)
        return min((after[branch] / count for branch, count in before.items()), default=1.0)

    def expected(self) -> list[Mark]:
        """Return what the file must print once it has these changes."""
        marks, done = [], 0
        for hunk in [*self.hunks, Hunk(range(len(self.old), len(self.old)), [])]:
            marks += [with_look(self.old[at], self.look_at(at)) for at in range(done, hunk.old.start)]
            marks += hunk.new
            done = hunk.old.stop
        return marks


@dataclass
class Surroundings:
    """What the rest of the manuscript has to do with one paragraph.

    `carry` is given a new sentence and a likeness to beat, and returns it as a carried mark if it came from elsewhere.
    `has_left` says whether a sentence now stands elsewhere. `references` are the figures, tables and works that typed
    words may name.
    """

    carry: Callable[[list[Mark], float], Mark | None] = lambda *_: None
    has_left: Callable[[str], bool] = lambda _: False
    references: Sequence[Mark] = ()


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
    old_texts = [text_of(_part(old, sentence)).strip() for sentence in old_sentences]
    new_texts = [text_of(_part(new, sentence)).strip() for sentence in new_sentences]
    done = 0
    for ones, others in paired(old_texts, new_texts):
        sentence = range(done, old_sentences[ones[-1]].stop if ones else done)
        words = [mark for at in others for mark in _part(new, new_sentences[at])]
        _compare_sentence(rewording, sentence, words, around)
        done = sentence.stop
    _require_same_verdicts(rewording, is_ours)
    lost = _find_numbers_again(rewording)
    for hunk in rewording.hunks:
        _make_references_live(hunk, around.references)
    _require_nothing_typed_over(rewording, lost)
    _require_conditions_kept(rewording)
    return rewording


def _part(marks: list[Mark], positions: range) -> list[Mark]:
    return marks[positions.start : positions.stop]


def _printed_look(mark: Mark) -> Look:
    return (mark.printed or mark).look


def _compare_sentence(rewording: Rewording, sentence: range, new: list[Mark], around: Surroundings) -> None:
    """Add the changes of one sentence, which may also be new or deleted."""
    old_text = text_of(_part(rewording.old, sentence)).strip()
    new_text = text_of(new).strip()
    alike = likeness(old_text, new_text) if old_text and new_text else 0.0
    words = trimmed(new)
    carried = around.carry(words, alike) if words and old_text != new_text else None
    if carried:
        spaces = new[: new.index(words[0])]
        _add_whole(rewording, sentence, [*spaces, carried])
    elif not old_text or not new_text or (alike < ALIKE and around.has_left(old_text)):
        _add_whole(rewording, sentence, new)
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
    old = _part(rewording.old, sentence)
    kept = _kept_marks(old, new, is_rewritten)
    at, new_at = 0, 0
    for position, new_position in [*kept.items(), (len(old), len(new))]:
        if at < position or new_at < new_position:
            changed = range(sentence.start + at, sentence.start + position)
            rewording.hunks.append(Hunk(changed, new[new_at:new_position], sentence))
        if position < len(old):
            at, new_at = position + 1, new_position + len(old[position].text)
            look = _new_look(old[position], new[new_position:new_at])
            if look != _printed_look(old[position]):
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


def _new_look(old: Mark, new: list[Mark]) -> Look:
    """Return the look for the file to give a mark, from how its characters looked when sent and when returned."""
    look = _printed_look(old)
    pairs = [(one.look, other.look) for one, other in zip(old.parts or [old], new, strict=True) if one.text != FORMULA]
    if all(one == other for one, other in pairs):
        return look
    added = removed = 0
    for one, other in pairs:
        added |= other.style & ~one.style
        removed |= one.style & ~other.style
    link = pairs[0][1].link
    if any(other != Look((one.style | added) & ~removed, link) for one, other in pairs) or removed & ~look.style:
        raise Refusal(Message('The computed "{text}" can only be given emphasis or a link as a whole.', text=old.text))
    return Look((look.style | added) & ~removed, look.link if link == pairs[0][0].link else link)


def _sentence_before_and_after(rewording: Rewording, sentence: range) -> tuple[str, str]:
    texts, done = [], sentence.start
    for hunk in rewording.hunks:
        if hunk.sentence == sentence:
            texts += [text_of(rewording.old[done : hunk.old.start]), text_of(hunk.new)]
            done = hunk.old.stop
    return text_of(_part(rewording.old, sentence)), "".join(texts) + text_of(rewording.old[done : sentence.stop])


def _verdict_changed() -> Refusal:
    return Refusal(Message("The edit changes the words of a verdict."), source="verdict(")


def _is_verdict(mark: Mark) -> bool:
    return bool(verdict_named_in(mark.source or ""))


def _require_same_verdicts(rewording: Rewording, is_ours: bool) -> None:
    """Refuse a verdict that was turned or negated. The author's own plain words are theirs to change."""

    def follows_results(marks: list[Mark]) -> bool:
        computed = [mark for mark in marks if is_ours or mark.branch or _is_verdict(mark)]
        return any(map(_is_verdict, computed)) or bool(meaning.senses(text_of(computed)))

    for sentence in {hunk.sentence for hunk in rewording.hunks}:
        if sentence and follows_results(_part(rewording.old, sentence)):
            before, after = _sentence_before_and_after(rewording, sentence)
            if meaning.swaps_a_verdict(before, after) or meaning.negates(before, after):
                raise _verdict_changed()
    # One sentence may also have been deleted, and its opposite typed in another.
    gone = [mark for hunk in rewording.hunks for mark in _part(rewording.old, hunk.old)]
    if follows_results(gone):
        before, after = text_of(rewording.old), text_of(rewording.expected())
        if meaning.replaces_a_verdict(before, after):
            raise _verdict_changed()


def _find_numbers_again(rewording: Rewording) -> list[tuple[Hunk, Mark]]:
    """Put each number that is in a changed stretch back where it now stands, and return those that are not found."""
    carried = {id(mark.printed) for hunk in rewording.hunks for mark in laid_out(hunk.new) if mark.printed}
    missing = [
        (hunk, mark)
        for hunk in rewording.hunks
        for mark in _part(rewording.old, hunk.old)
        if mark.is_live and id(mark.printed) not in carried
    ]
    for hunk, mark in missing:
        typed = text_of(hunk.new).strip()
        if trimmed(_part(rewording.old, hunk.old)) == [mark] and typed and not re.search(_pattern(mark.text), typed):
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
    if _is_verdict(mark):
        raise _verdict_changed()
    if mark.source != MATH:
        raise _typed_over(mark, typed)


def _may_stand_in(rewording: Rewording, mark: Mark, home: Hunk, place: Hunk) -> bool:
    """Say whether typed words that read like a number which has gone from `home` are that number.

    A year may be any year, so it is the same only in a sentence that is still much the same, or has its other numbers.
    """
    is_same_sentence = home.sentence is not None and home.sentence == place.sentence
    if not meaning.is_year(mark.text):
        return is_same_sentence or len(mark.text) > 3
    if home.sentence is None or not is_same_sentence:
        return False
    if likeness(*_sentence_before_and_after(rewording, home.sentence)) >= ALIKE:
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
    return "".join(_NOT_TYPED if mark.is_live or mark.is_carried else mark.text for mark in marks)


def _claim(hunk: Hunk, mark: Mark) -> bool:
    """Put a computed number in the place of the first typed characters that read as it, if there are any."""
    formulas = [part.detail for part in mark.parts if part.text == FORMULA]
    for match in re.finditer(_pattern(mark.text), _typed_text(hunk.new)):
        typed = hunk.new[match.start() : match.end()]
        if typed and formulas == [part.detail for part in typed if part.text == FORMULA]:
            look = PLAIN if formulas else typed[0].look
            if len(typed) == len(mark.parts):
                look = _new_look(mark, typed)
            hunk.new[match.start() : match.end()] = [replace(mark, look=look)]
            return True
    return False


def _make_references_live(hunk: Hunk, references: Sequence[Mark]) -> None:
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


def _require_nothing_typed_over(rewording: Rewording, lost: list[tuple[Hunk, Mark]]) -> None:
    """Refuse a typed number or verdict that stands for a computed one, and an equation that is not the file's."""
    for hunk in rewording.hunks:
        if FORMULA in _typed_text(hunk.new):
            raise changed_equation()
        _require_same_size(rewording.old, hunk)
    for home, mark in lost:
        if _is_verdict(mark) and _typed_text(home.new).strip("、。,. " + _NOT_TYPED):
            raise _verdict_changed()
        for hunk in rewording.hunks:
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
    return hunk.sentence is not None and likeness(*_sentence_before_and_after(rewording, hunk.sentence)) < ALIKE


def _require_same_size(old: list[Mark], hunk: Hunk) -> None:
    """Refuse a minus sign or a 万 that was typed against a computed number, or a change of the unit after it."""
    typed = _typed_text(hunk.new)
    before = trimmed(old[: hunk.old.start])[-1:]
    after = old[hunk.old.stop : hunk.old.stop + 1]
    if before and before[0].is_live and before[0].text[-1:].isdigit():
        is_scaled = re.match(r"\s*(?:[百千万億%％]|thousand|million)", typed)
        if is_scaled and not text_of(_part(old, hunk.old)).startswith(is_scaled[0]):
            raise _typed_over(before[0], before[0].text + is_scaled[0])
    if after and after[0].is_live and after[0].text[:1].isdigit() and re.search(r"(?<![\dA-Za-z])[-−－]\Z", typed):
        raise _typed_over(after[0], typed[-1] + after[0].text)


def _require_conditions_kept(rewording: Rewording) -> None:
    """Refuse conditional words that were deleted in one place and typed in another, where they would always print."""
    for home in rewording.hunks:
        conditional = [mark for mark in _part(rewording.old, home.old) if mark.branch]
        words = text_of(conditional).strip()
        for hunk in rewording.hunks:
            typed = "".join(mark.text for mark in hunk.new if not mark.is_carried)
            if hunk is not home and len(words) > CHANCE and words in typed:
                raise across_a_condition()
