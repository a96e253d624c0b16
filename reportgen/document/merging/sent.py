"""The paragraphs of a manuscript as it was sent, and which paragraph of which file each one is."""

from collections import defaultdict
from collections.abc import Callable, Iterator

from reportgen.document.merging.marks import (
    LISTS,
    keys_of,
    marks_of,
    note_of,
    without_ending,
)
from reportgen.document.merging.refusal import not_in_the_file
from reportgen.document.merging.sheet import Paragraph, Sheet
from reportgen.document.office.items import Item
from reportgen.document.office.manuscript import Manuscript

FLOW = ("body", *LISTS)  # the forms of running text


class Sent:
    """Finds the sent paragraphs in their files. `sheet_of` gives a file as it was sent.

    Here `at` is a position among the manuscript's items, and `number` one among the paragraphs of a single file.
    """

    def __init__(self, manuscript: Manuscript, sheet_of: Callable[[str], Sheet]) -> None:
        self._manuscript = manuscript
        self._was = manuscript.was
        self._language = manuscript.export.language
        self._sheet_of = sheet_of
        # The sent paragraphs that come from a file of text, as marks.
        self.paragraphs = {
            at: self.marks(item) for at, item in enumerate(self._was) if item.passage in manuscript.passages
        }
        self._alike: dict[object, list[int]] = defaultdict(list)  # the sent paragraphs of one file and one wording
        for at, paragraph in self.paragraphs.items():
            self._alike[self._was[at].passage, note_of(paragraph), keys_of(paragraph)].append(at)

    def marks(self, item: Item) -> Paragraph:
        """Return an item as marks, without what the report itself adds to a caption."""
        return without_ending(marks_of(item), self._language)[0]

    def number(self, at: int) -> int:
        """Return which of its file's paragraphs a sent one is."""
        numbers = self._sheet_of(self._was[at].passage).numbers_of(self.paragraphs[at])
        if not numbers:
            raise not_in_the_file()
        return numbers[self._twins(at).index(at) % len(numbers)]

    def _twins(self, at: int) -> list[int]:
        """Return the positions of all the sent paragraphs with this one's file and wording, itself among them."""
        return self._alike[self._was[at].passage, note_of(self.paragraphs[at]), keys_of(self.paragraphs[at])]

    def times_printed(self, at: int) -> int:
        """Return how often the document runs the file of a sent paragraph."""
        return len(self._twins(at)) // len(self._sheet_of(self._was[at].passage).numbers_of(self.paragraphs[at]))

    def neighbours(self, before: int, form: str) -> Iterator[tuple[int, bool]]:
        """Yield the sent paragraphs whose file can take a new one, best first, and whether it comes after them."""
        forms = ("note", "caption") if form == "note" else FLOW
        beside = [(at, at < before) for at in (before - 1, before) if at in self.paragraphs]
        # The author's own files come first, since a replacement of ours can go stale.
        beside.sort(key=lambda pair: self.is_ours(self._was[pair[0]].passage))
        yield from ((at, is_after) for at, is_after in beside if self._was[at].form in forms)
        for at, is_after in beside:
            if self._was[at].form.startswith("heading") and (is_after or not self.is_generated_heading(self._was[at])):
                yield at, is_after

    def is_ours(self, file: str) -> bool:
        """Say whether a file is a paragraph that a template generates, or the author's replacement of one."""
        return self._manuscript.passages[file].state != "own"

    def is_generated_heading(self, item: Item) -> bool:
        """Say whether an item is the heading that a passage of ours stands for."""
        first = next(other for other in self._was if other.passage == item.passage)
        return first is item and form_of_passage(self._manuscript, item.passage).startswith("heading")


def form_of_passage(manuscript: Manuscript, file: str) -> str:
    """Return what a passage of ours is printed as: a heading, a caption or a note. Any other is "body"."""
    passage = manuscript.passages[file]
    form = next((item.form for item in manuscript.was if item.passage == file), "body")
    is_marked_in_its_text = form in LISTS or passage.source.startswith(("#", "![", "{% call"))
    return "body" if passage.state == "own" or is_marked_in_its_text else form
