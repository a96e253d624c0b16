"""One random trial of the merge: a text, two rounds of edits, and a revision of the data, each checked."""

import copy
import difflib
import random
from collections import Counter
from dataclasses import dataclass, field

from tests.tasks.merge_desk import FALLING_CATCH, RISING_CATCH, Desk, evenly_spaced, listed
from tests.tasks.merge_random_edits import CoAuthor
from tests.tasks.merge_random_text import MADE_UP, RandomText

TRENDS = {"en": ("the trend is increasing", "the trend is decreasing"), "ja": ("でも動向は増加", "でも動向は減少")}
QUOTED = 8  # letters in a row by which an author knows a paragraph in the list


@dataclass
class Outcome:
    """The edits of the first round, by whether they were taken."""

    taken: list = field(default_factory=list)
    left: list = field(default_factory=list)
    plain: list = field(default_factory=list)


class Review:
    """Two co-authors make the same edits: one with changes tracked or not, and one whose draft shows the result."""

    def __init__(self, desk, text, tracked):
        self.desk, self.text = desk, text
        sent = desk.build()
        self.sender = CoAuthor(sent, copy.deepcopy(text), tracked)
        self.witness = CoAuthor(sent, text, tracked=False)
        self.rebuilt = []

    def round(self, edits, corrections=0, share_in_ours=0.2):
        """Edit, merge and build again. Check what came of it, and give the edits that were left."""
        for co_author in (self.sender, self.witness):
            co_author.correct(corrections)
            co_author.edit(edits, share_in_ours)
        merged = self.desk.merge(self.sender.draft)
        self.rebuilt = self.desk.read()
        places = self.witness.places
        taken = _explain(places, self.rebuilt)
        assert taken is not None, f"An edit came out neither as made nor as sent.\n{self._account(merged)}"
        left = [edit for edit, is_taken in taken.items() if not is_taken]
        for edit in left:
            assert _is_listed(edit, listed(merged)), f"{edit} is neither taken nor listed.\n{self._account(merged)}"
        assert left or not merged.left, f"All was taken, yet something is listed.\n{self._account(merged)}"
        for place in places:
            if taken.get(place.edit):
                place.standing = place.returned
        return left

    def _account(self, merged):
        returned = [block.marked for place in self.witness.places for block in place.returned]
        rebuilt = [block.marked for block in self.rebuilt]
        difference = difflib.unified_diff(returned, rebuilt, "returned", "rebuilt", n=1, lineterm="")
        return "\n".join([*difference, *map(str, merged.left)])


def _explain(places, rebuilt):
    """Find which edits, each taken whole or left whole, give the rebuilt manuscript. Give None if no choice does."""
    explanations = [taken for order in _orders(places) for taken in _explanations(order, rebuilt)]
    return max(explanations, key=lambda taken: sum(taken.values()), default=None)


def _orders(places):
    """Give each order in which the places may print, with their edits and their paragraphs as standing and as returned.

    The returned manuscript does not show on which side of a deleted paragraph a new one stands. If the deletion is
    left, either side is right, since both give the returned text once the author has made the listed edit.
    """
    gaps = {place.gap for place in places}
    orders = [[]]
    new_paragraph = None  # the gap that has one, while only deleted paragraphs have followed it
    for place in places:
        returned = place.returned
        if not place.standing and not returned:
            continue
        entry = (place.edit, place.standing, returned)
        overtaking = []
        if returned:
            new_paragraph = entry if place in gaps else None
        elif new_paragraph:
            overtaking = [[*order[:-1], entry, new_paragraph] for order in orders if order[-1] is new_paragraph]
        orders = [[*order, entry] for order in orders] + overtaking
    return orders


def _explanations(wanted, rebuilt):
    """Give each choice of edits by which places in this order print as the rebuilt manuscript."""
    choices = [(0, {})]  # how much of the manuscript is explained, and by which edits
    for edit, standing, returned in wanted:
        further = []
        for at, taken in choices:
            if standing == returned:
                options = [(standing, taken)]
            elif edit in taken:
                options = [(returned if taken[edit] else standing, taken)]
            else:
                options = [(returned, taken | {edit: True}), (standing, taken | {edit: False})]
            further += [(at + len(each), how) for each, how in options if rebuilt[at : at + len(each)] == each]
        choices = further
    return [taken for at, taken in choices if at == len(rebuilt)]


def _is_listed(edit, said):
    if edit.typed:
        return edit.typed in said
    source = evenly_spaced(edit.source)
    if words := MADE_UP.findall(source):
        return any(word in said for word in words)
    return any(source[at : at + QUOTED] in said for at in range(len(source) - QUOTED + 1))


def check_with_falling_stock(review):
    """Every number and verdict must follow the data, and every condition must hold all that it held."""
    text = review.text
    before = "\n".join(block.text for block in review.rebuilt if block.style != "table")
    review.desk.let_the_stock_fall()
    after = review.desk.printed()
    was, now = Counter(MADE_UP.findall(before)), Counter(MADE_UP.findall(after))

    assert RISING_CATCH not in after, "A catch is no longer live."
    assert (RISING_CATCH in before) <= (FALLING_CATCH in after)
    rising, falling = TRENDS[text.language]
    assert rising not in after and after.count(falling) >= before.count(rising), "A verdict is no longer live."
    assert not text.only_rising & set(now), f"{text.only_rising & set(now)} left their condition."
    for word, other in text.word_pairs.items():
        assert now[other] == was[word], f"{other} does not print just where {word} did."
    for word, sentence in text.other_sentences.items():
        whole = after.count(evenly_spaced(sentence))
        assert all(now[each] == whole for each in MADE_UP.findall(sentence)), f"A part of {sentence} prints."
        assert whole >= was[word], f"{sentence} is lost."

    # What was typed into our paragraphs may go stale with them. A sentence that was typed after a conditional one
    # may fairly be under the condition or not.
    unsure = _typed_over_a_condition(review.witness.places, text)
    for place in review.witness.places:
        edit = place.edit
        is_after_condition = edit and "append" in edit.kind and text.only_rising & set(MADE_UP.findall(edit.source))
        if edit and (edit.is_in_our_text or is_after_condition):
            drafts = [*place.standing, *place.returned]  # the first draft stands where its correction was listed
            unsure.update(word for block in drafts for word in MADE_UP.findall(block.text))
    for word in set(was) - text.only_rising - unsure:
        assert now[word] == was[word], f"{word} has come under a condition."


def _typed_over_a_condition(places, text):
    """Give the words of each new paragraph that stands just where one with a condition was deleted.

    To a reader that is the same as a rewording of the deleted paragraph, and a rewording stays under its condition.
    """
    words = set()
    new_paragraph = []  # its drafts, while only deleted paragraphs have followed it
    for place in places:
        edit = place.edit
        if place.elements:
            is_new = edit and edit.kind.startswith("add")
            new_paragraph = [*place.standing, *place.returned] if is_new else []
        elif edit and edit.kind == "delete" and text.only_rising & set(MADE_UP.findall(edit.source)):
            words.update(word for block in new_paragraph for word in MADE_UP.findall(block.text))
    return words


def _is_plain(edit, sources):
    """Whether the edit was made in paragraphs of the author's that are words alone, or is a new paragraph."""
    words = MADE_UP.findall(edit.source)
    paragraphs = [each for each in sources.split("\n\n") if any(word in each for word in words)]
    return not edit.is_in_our_text and not any("{" in each for each in paragraphs)


def trial(home, seed, language, tracked, length=14, edits=22):
    """Run one trial in a new folder. It fails with an account of what went wrong."""
    text = RandomText(random.Random(seed), language)
    sections = {"ecology": text.section(length), "fishery": text.section(length)}
    review = Review(Desk(home, language).start(**sections), text, tracked)
    left = review.round(edits)
    made = review.witness.edits
    plain = [edit for edit in made if _is_plain(edit, "\n\n".join(sections.values()))]
    review.round(edits // 4, corrections=edits // 6)
    check_with_falling_stock(review)
    return Outcome([edit for edit in made if edit not in left], left, plain)
