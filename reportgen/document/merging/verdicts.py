"""Refusing an edit that turns a verdict round, and keeping a verdict live when it is only put in other words.

A verdict is printed by a placeholder, or stands in plain words in a condition or in a paragraph of ours. The author's
other words are theirs to change.
"""

import re

from reportgen.document.merging import meaning
from reportgen.document.merging.hunks import Hunk, Rewording, marks_at, sentence_before_and_after
from reportgen.document.merging.marks import PLAIN, Mark, text_of, trimmed
from reportgen.document.merging.refusal import Refusal, description_changed, verdict_changed
from reportgen.runtime.messages import Message

FEW_CHARACTERS = 12  # a change no longer than this is one of a word or two, and not a new clause

# The endings of 上回る and 下回る, each with the form of 等しい that can stand in the same place.
_ENDINGS = {
    "る": "等しい",
    "った": "等しかった",
    "り": "等しく",
    "っている": "等しい",
    "っていた": "等しかった",
    "っており": "等しく",
}
_COMPARISON = re.compile(rf"(?<=[上下]回)(?:{'|'.join(_ENDINGS)})\Z")
_EQUALITY = re.compile(r"等し(?:い|かった|く)\Z")
_WORDS_FOR_A_VALUE = re.compile(r'(?<==)"([^"\\]*)"')  # the "を上回る" of above="を上回る"
_PHRASE = re.compile(r"[^\W\d_]+(?: [^\W\d_]+)*")  # words without digits or punctuation


def require_same_verdicts(rewording: Rewording, is_ours: bool) -> None:
    """Refuse a verdict that was turned, negated, or put in words whose sense is not known."""
    for hunk in rewording.hunks:
        if hunk.sentence:
            _require_same_in_sentence(rewording, hunk, hunk.sentence, is_ours)
    # One sentence may also have been deleted, and its opposite typed in another.
    gone = [mark for hunk in rewording.hunks for mark in marks_at(rewording.old, hunk.old)]
    if _gives_a_verdict(gone, is_ours):
        before, after = text_of(rewording.old), text_of(rewording.expected())
        if meaning.replaces_a_verdict(before, after):
            raise _turned(rewording.old, gone)


def _turned(old: list[Mark], gone: list[Mark]) -> Refusal:
    """Return the refusal for words that say something else once the marks `gone` are replaced in the `old` ones.

    A setting overrules a verdict that a placeholder prints. It does not change plain words in the same sentence.
    """
    changed = gone if _gives_a_verdict(gone, is_ours=True) else old  # a negation changes all of its sentence
    if any(mark.is_verdict for mark in changed):
        return verdict_changed()
    return description_changed([mark.branch[-1] for mark in changed if mark.branch])


def _gives_a_verdict(marks: list[Mark], is_ours: bool) -> bool:
    """Say whether these words have a verdict that follows from the results."""
    computed = [mark for mark in marks if is_ours or mark.branch or mark.is_verdict]
    return any(mark.is_verdict for mark in computed) or bool(meaning.senses(text_of(computed)))


def _require_same_in_sentence(rewording: Rewording, hunk: Hunk, sentence: range, is_ours: bool) -> None:
    """Refuse a change after which its sentence may say something else of the results."""
    old = marks_at(rewording.old, sentence)
    before, after = sentence_before_and_after(rewording, sentence)
    is_negated = meaning.negates(before, after)
    if _gives_a_verdict(old, is_ours):
        if is_negated or meaning.swaps_a_verdict(before, after) or meaning.swaps_a_level(before, after):
            raise _turned(old, _replaced_in(rewording, sentence))
        # No list of words is complete, so words that stand where a verdict stood must be known to mean the same.
        quotes_results = any(mark.is_live or mark.branch for mark in old)
        has_new_words = any(character.isalpha() for character in text_of(hunk.new))
        if quotes_results and has_new_words and _touches_a_lost_verdict(old, hunk, sentence, after):
            raise _turned(old, _replaced_in(rewording, sentence))
    elif is_ours and is_negated:
        gone, typed = text_of(marks_at(rewording.old, hunk.old)), text_of(hunk.new)
        if len(gone + typed) <= FEW_CHARACTERS and meaning.negates(before, _with_only(old, hunk, sentence)):
            raise Refusal(Message("The edit makes a sentence that reportgen wrote say the opposite."))


def _replaced_in(rewording: Rewording, sentence: range) -> list[Mark]:
    """Return the marks of a sentence that are replaced. A change of one character takes its whole word with it."""
    replaced = {at for hunk in rewording.hunks if hunk.sentence == sentence for at in hunk.old}
    old = marks_at(rewording.old, sentence)
    owners = [at for at in sentence for _ in rewording.old[at].text]  # the mark that prints each character
    for start, end in meaning.verdict_spans("".join(mark.text for mark in old)):
        if replaced.intersection(owners[start:end]):
            replaced.update(owners[start:end])
    return [rewording.old[at] for at in sorted(replaced)]


def _with_only(old: list[Mark], hunk: Hunk, sentence: range) -> str:
    """Return the words of a sentence with this one of its changes."""
    start, stop = hunk.old.start - sentence.start, hunk.old.stop - sentence.start
    return text_of([*old[:start], *hunk.new, *old[stop:]])


def _touches_a_lost_verdict(old: list[Mark], hunk: Hunk, sentence: range, after: str) -> bool:
    """Say whether this change takes a verdict out of its sentence, and no other change puts it back."""
    before = text_of(old)
    lost_here = meaning.lost_senses(before, _with_only(old, hunk, sentence))
    return bool(lost_here & meaning.lost_senses(before, after))


def keep_reworded_verdicts_live(rewording: Rewording) -> list[Mark]:
    """Write other words for the same verdict into its placeholder, and return the verdicts that were so reworded.

    If 下回る is made 下回った, then verdict(..., below="下回る") becomes verdict(..., below="下回った").
    """
    reworded = []
    for hunk in rewording.hunks:
        gone = trimmed(marks_at(rewording.old, hunk.old))
        if len(gone) != 1 or not gone[0].is_verdict:
            continue
        verdict = gone[0]
        phrase = _PHRASE.match(text_of(hunk.new))
        is_plain = all(mark.look == PLAIN and len(mark.text) == 1 for mark in hunk.new)
        if not phrase or not is_plain or verdict.text in phrase[0]:
            continue
        live = _in_other_words(verdict, phrase[0])
        if live:
            hunk.new[: phrase.end()] = [live]
            reworded.append(verdict)
    return reworded


def _in_other_words(verdict: Mark, typed: str) -> Mark | None:
    """Return a verdict whose placeholder prints the typed words, or None if they may mean something else."""
    senses = meaning.senses(verdict.text)
    if not senses or meaning.senses(typed) != senses or meaning.negates(verdict.text, typed):
        return None
    if _WORDS_FOR_A_VALUE.findall(verdict.raw or "").count(verdict.text) != 1:
        return None
    ending = _COMPARISON.search(typed)
    # The words for the other values must still fit the sentence, which in Japanese depends on how they end.
    if not typed.isascii() and not (ending and _COMPARISON.search(verdict.text)):
        return None

    def reworded(quoted: re.Match[str]) -> str:
        words = quoted[1]
        if words == verdict.text:
            words = typed
        elif ending:
            words = _COMPARISON.sub(ending[0], words)
            words = _EQUALITY.sub(_ENDINGS[ending[0]], words)
        return f'"{words}"'

    source = _WORDS_FOR_A_VALUE.sub(reworded, verdict.source or "")
    raw = _WORDS_FOR_A_VALUE.sub(reworded, verdict.raw or "")
    return Mark(typed, source=source, raw=raw, parts=tuple(map(Mark, typed)), branch=verdict.branch)
