"""A co-author who edits a manuscript at random, and keeps account of what each edit should come to."""

import re
from dataclasses import dataclass, field

import docx
from docx.oxml.ns import qn

from tests.tasks.manuscripts import Draft, text_of
from tests.tasks.merge_desk import blocks, seen
from tests.tasks.merge_random_text import GAP, MADE_UP

KINDS = ("insert", "reword", "append", "cut", "bold", "add", "delete", "split", "join", "move", "copy")
# Words of our own paragraphs that are no result and no verdict.
SMALL_WORDS = re.compile(r"(?<= )(?:with|from|were|that|each)(?= )|ため|用いた|求めた|示す")
SENTENCE_END = re.compile(r"(?<=[a-z)]{2})\. (?=[A-Z])|。(?=[^）」])")
# Figures are numbered and works are listed as they are mentioned, so moving a mention changes other paragraphs.
MENTION = re.compile(r"図|表|式|補足|Figure|Table|Equation|Appendix|\d{4}[a-z]?[)）,;、]")
MARKUP = ("", "", "", "*", "_", "$", "#", "<i>", "{{", "{%", "[", "`", "\\", "&amp;")


@dataclass(eq=False)
class Edit:
    """`typed` is the made-up word that the edit brings, if any. `source` has the words that it was made among."""

    kind: str
    source: str
    is_in_our_text: bool
    typed: str = ""


@dataclass(eq=False)
class Place:
    """A paragraph or the gap after it: what the stock prints there, and what the draft has there."""

    standing: list
    elements: list
    edit: Edit | None = None
    is_authors: bool = False
    gap: "Place | None" = field(default=None, repr=False)

    @property
    def returned(self):
        return [seen(element) for element in self.elements]


class CoAuthor:
    """Each edit has paragraphs of its own, so that it can be taken or left by itself."""

    def __init__(self, path, text, tracked):
        self.draft, self.text, self.rng = Draft(path, tracked), text, text.rng
        self.places = []
        self._paragraphs = []
        for element in blocks(self.draft.word):
            gap = Place([], [])
            place = Place([seen(element)], [element], is_authors=bool(MADE_UP.search(text_of(element))), gap=gap)
            self.places += [place, gap]
            is_body = element.tag == qn("w:p") and element.style == "BodyText"
            if is_body and element.find(f".//{qn('m:oMath')}") is None:
                self._paragraphs.append(place)

    @property
    def edits(self):
        return list(dict.fromkeys(place.edit for place in self.places if place.edit))

    def edit(self, count, share_in_ours=0.2):
        """Make up to `count` edits, each kind in its turn."""
        kinds = self.rng.sample(KINDS, len(KINDS))
        for number in range(count):
            kind = kinds[number % len(kinds)]
            is_authors = self.rng.random() >= share_in_ours
            free = [place for place in self._free() if place.is_authors == is_authors]
            self.rng.shuffle(free)
            for place in free:
                paragraph = place.elements[0]
                edit = Edit(kind, text_of(paragraph), is_in_our_text=not is_authors)
                touched = getattr(self, f"_{kind}")(place, paragraph, edit)
                for each in touched:
                    each.edit = edit
                if touched:
                    break

    def correct(self, count):
        """Put other words for some that were typed in the first round."""
        typed = [edit for edit in self.edits if edit.typed]
        for edit in self.rng.sample(typed, min(count, len(typed))):
            word = self.text.word()
            self.draft.replace(edit.typed, word)
            if edit.typed in self.text.only_rising:
                self.text.only_rising.add(word)
            edit.kind, edit.typed = f"{edit.kind}, corrected", word

    def _free(self):
        # The gap after an edited paragraph is left alone, and so is the paragraph before an edited gap.
        return [place for place in self._paragraphs if not place.edit and not place.gap.edit]

    def _some_word(self, place, paragraph):
        pattern = MADE_UP if place.is_authors else SMALL_WORDS
        words = [found for found in pattern.finditer(text_of(paragraph)) if found[0] not in self.text.word_pairs]
        return self.rng.choice(words) if words else None

    def _type_beside(self, word, edit):
        """A word that is typed into a sentence for a rising stock belongs to that sentence."""
        edit.typed = self.text.word()
        if word in self.text.only_rising:
            self.text.only_rising.add(edit.typed)
        return edit.typed + self.rng.choice(MARKUP)

    # Each edit gives the places that it changed, and none where it does not suit the paragraph.

    def _insert(self, place, paragraph, edit):
        found = self._some_word(place, paragraph)
        if not found:
            return []
        gap = GAP[self.text.language] or "の"
        self.draft.splice(paragraph, found.end(), found.end(), gap + self._type_beside(found[0], edit))
        return [place]

    def _reword(self, place, paragraph, edit):
        found = self._some_word(place, paragraph)
        if not found:
            return []
        self.draft.splice(paragraph, *found.span(), self._type_beside(found[0], edit))
        return [place]

    def _append(self, place, paragraph, edit):
        edit.typed = self.text.word()
        end = len(text_of(paragraph))
        self.draft.splice(paragraph, end, end, GAP[self.text.language] + self.text.sentence(edit.typed))
        return [place]

    def _cut(self, place, paragraph, edit):
        starts = [0, *(found.end() for found in SENTENCE_END.finditer(edit.source))]
        if len(starts) == 1 or MENTION.search(edit.source):
            return []
        number = self.rng.randrange(len(starts))
        self.draft.splice(paragraph, starts[number], [*starts, len(edit.source)][number + 1], "")
        return [place]

    def _bold(self, place, paragraph, edit):
        found = self._some_word(place, paragraph)
        if not found or "⟦" in place.standing[0].marked:
            return []
        for run in self.draft._between(paragraph, *found.span()):
            docx.text.run.Run(run, None).bold = True
        return [place]

    def _add(self, place, paragraph, edit):
        edit.typed, edit.source = self.text.word(), ""
        place.gap.elements = [self.draft.add_after(paragraph, self.text.sentence(edit.typed))]
        return [place.gap]

    def _delete(self, place, paragraph, edit):
        if MENTION.search(edit.source):
            return []
        self.draft.delete(paragraph)
        place.elements = []
        return [place]

    def _split(self, place, paragraph, edit):
        ends = [found.end() for found in SENTENCE_END.finditer(edit.source)]
        if not ends:
            return []
        place.elements.append(self.draft.split(paragraph, self.rng.choice(ends)))
        return [place]

    def _join(self, place, paragraph, edit):
        following = next(iter(self.places[self.places.index(place) + 2 :]), None)
        if following not in self._free():
            return []
        edit.source += text_of(following.elements[0])
        edit.is_in_our_text = edit.is_in_our_text or not following.is_authors
        self.draft.join(paragraph, GAP[self.text.language], following.elements[0])
        following.elements = []
        return [place, place.gap, following]

    def _far_from(self, place):
        """A paragraph of the author's that is no neighbour, since a swap can be read as either one's move."""
        at = self.places.index(place)
        far = [each for each in self._free() if each.is_authors and abs(self.places.index(each) - at) > 6]
        return self.rng.choice(far) if far else None

    def _copy(self, place, paragraph, edit):
        target = self._far_from(place)
        if not target or MENTION.search(edit.source):
            return []
        target.gap.elements = [self.draft.copy_after(target.elements[0], paragraph)]
        return [target.gap]

    def _move(self, place, paragraph, edit):
        target = self._far_from(place)
        if not target or MENTION.search(edit.source):
            return []
        target.gap.elements = [self.draft.move_after(target.elements[0], paragraph)]
        place.elements = []
        return [place, target.gap]
