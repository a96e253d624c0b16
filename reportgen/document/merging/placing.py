"""Where in its file an edit goes.

Only the branches that are printed can be checked against the manuscript. So an edit lies inside one branch or deletes a
condition whole, words typed beside a condition stay outside it, and words that are carried away take theirs along.
"""

from itertools import groupby

from reportgen.document.merging.hunks import Hunk, Rewording, printed_look
from reportgen.document.merging.marks import LISTS, PLAIN, START, Mark
from reportgen.document.merging.refusal import Refusal, across_a_condition
from reportgen.document.merging.sheet import Paragraph, Sheet
from reportgen.document.merging.writing import NEW_LINE, NEW_PARAGRAPH, Patch, Piece, patched
from reportgen.document.office.items import FOOTNOTE
from reportgen.language.locale import Locale
from reportgen.runtime.messages import Message

_UNDERLINES = {"heading1": "\n===", "heading2": "\n---"}


def changed(sheet: Sheet, rewording: Rewording, form: str = "body") -> Patch:
    """Return the patch that makes the changes in a paragraph of this form where it stands."""
    if rewording.changes_a_branch_and_its_context():
        raise across_a_condition()
    patch = Patch()
    for stretch in _emphasised_stretches(sheet, rewording):
        if _is_touched(stretch, rewording) and not _emphasise_afresh(sheet, rewording, stretch, patch):
            raise Refusal(Message("The emphasis or the link here runs across a condition."))
    for hunk in rewording.hunks:
        _place(sheet, rewording, hunk, form, patch)
    return patch


def restyle(sheet: Sheet, paragraph: Paragraph, start: Mark, patch: Patch) -> None:
    """Add to a patch what gives a paragraph another form, such as that of a heading."""
    extent = sheet.extent_of(paragraph)
    words = paragraph[1:]
    first = _before(sheet, words[0].at[0], _holding(sheet, words))
    while sheet.is_markup(first - 1):
        first -= 1
    opening, closing = _frame(sheet, start)
    gap = NEW_LINE if start.detail in LISTS else NEW_PARAGRAPH
    patch.removed |= set(paragraph[0].at)
    patch.inserted.insert(0, (first, Piece(gap + opening)))
    patch.insert(extent.stop, [Piece(closing + gap)])
    if start.detail.startswith("heading"):  # which has to be on one line
        line_ends = [at for at in extent if sheet.tokens[at].raw == "\n" and at not in patch.removed]
        spaces = {at for mark in words if mark.is_space for at in mark.at}
        patch.removed.update(line_ends)
        patch.inserted += [(at, Piece(" ")) for at in line_ends if at in spaces]


def deleted(sheet: Sheet, paragraph: Paragraph) -> Patch:
    """Return the patch that removes a paragraph."""
    patch = Patch()
    _remove(sheet, sheet.extent_of(paragraph), patch)
    return patch


def place_beside(sheet: Sheet, paragraph: Paragraph, is_after: bool) -> int:
    """Return the token before which a new paragraph goes, outside the conditions that end or start with this one."""
    extent = sheet.extent_of(paragraph)
    if is_after:
        return max(extent.stop, _after(sheet, sheet.shown_in(extent)[-1]))
    return min(extent.start, _before(sheet, sheet.shown_in(extent)[0]))


def added(sheet: Sheet, place: int, paragraph: Paragraph, forms_around: tuple[str, str]) -> Patch:
    """Return the patch that adds a paragraph between two of these forms."""
    start, *words = paragraph
    _require_same_conditions(sheet, place, words)
    before, after = (_gap_between(start.detail, form) for form in forms_around)
    opening, closing = _frame(sheet, start)
    patch = Patch()
    patch.insert(place, [Piece(before + opening), *pieces_of(sheet, words, start.detail), Piece(closing + after)])
    return patch


def carried(sheet: Sheet, rewording: Rewording, whole: Paragraph | None = None) -> str:
    """Return the text that prints some words elsewhere, with their changes, placeholders and conditions.

    They are a sentence, or the `whole` of a paragraph.
    """
    tokens = [at for mark in rewording.old for at in mark.at]
    extent = sheet.extent_of(whole) if whole else sheet.with_whole_conditions(range(min(tokens), max(tokens) + 1))
    if not sheet.is_balanced(extent):
        raise across_a_condition()
    if any(hunk.sentence for hunk in rewording.hunks) and _has_silent_condition(sheet, extent):
        # The new words may be only like the old ones, and nobody saw what this condition would add to them.
        raise across_a_condition()
    patch = Patch(removed={at for at in extent if sheet.tokens[at].kind == "comment"})
    patch.removed.update(whole[0].at if whole else ())
    for stretch in _emphasised_stretches(sheet, rewording):
        _emphasise_afresh(sheet, rewording, stretch, patch)
    for hunk in rewording.hunks:
        _place(sheet, rewording, hunk, "body", patch)
    patch.inserted = [(min(max(at, extent.start), extent.stop), piece) for at, piece in patch.inserted]
    text = patched(sheet, [patch], extent)
    # A condition that holds more than these words is written round them again, with its other branches left empty.
    for tag in reversed(sheet.tokens[extent.start].branch):
        structure = sheet.structures[tag]
        if structure.name == "if":
            text = "".join(sheet.tokens[at].raw for at in structure.tags if at <= tag) + text + "{% endif %}"
        elif structure.name != "call":
            raise Refusal(Message("These words are written by a loop, and cannot be taken out of it."))
    return text


def pieces_of(sheet: Sheet, marks: list[Mark], form: str) -> list[Piece]:
    """Return what to write for new marks in a paragraph of this form."""
    pieces = []
    for at, mark in enumerate(marks):
        if mark.text == START:
            pieces.append(Piece(_gap_between(form, mark.detail) + sheet.opening_for(mark)))
            form = mark.detail
        elif mark.raw is not None:
            pieces.append(Piece(mark.raw, mark.look))
        elif mark.text == FOOTNOTE:
            pieces.append(Piece(mark.key, mark.look))
        elif not _is_spaced_in_print(marks, at, sheet.language):
            pieces.append(Piece(mark.text, mark.look, is_typed=True))
    return pieces


def unprinted_words(sheet: Sheet, patch: Patch) -> str:
    """Return the words of other branches that go with what a patch removes. The co-author never saw them."""
    removed = [at for at in sorted(patch.removed) if sheet.tokens[at].branch and sheet.tokens[at].kind != "tag"]
    words = []
    for _, run in groupby(removed, lambda at: sheet.tokens[at].branch):
        tokens = list(run)
        if not sheet.shown_in(range(tokens[0], tokens[-1] + 1)):
            words.append("".join(sheet.tokens[at].raw for at in tokens).strip())
    return " / ".join(filter(None, words))


def _has_silent_condition(sheet: Sheet, extent: range) -> bool:
    """Say whether a stretch of tokens has a condition or a loop that prints nothing with these results."""
    structures = [sheet.structures[at] for at in extent if at in sheet.structures]
    return any(structure.is_choice and not sheet.shown_in(structure.extent) for structure in structures)


def _is_spaced_in_print(marks: list[Mark], at: int, language: str) -> bool:
    """Say whether this is a space beside a computed number, which Japanese is given as it is printed."""
    if marks[at].text != " " or not 0 < at < len(marks) - 1:
        return False
    before, after = marks[at - 1], marks[at + 1]
    seam = before.text[-1:] + after.text[:1]
    return (before.is_live or after.is_live) and Locale(language).spaced(seam) != seam


def _gap_between(form: str, other: str) -> str:
    """Return what parts two paragraphs of these forms. The items of a list have no blank line between them."""
    return NEW_LINE if form in LISTS and other in LISTS else NEW_PARAGRAPH


def _frame(sheet: Sheet, start: Mark) -> tuple[str, str]:
    """Return what is written before and after the words of a paragraph."""
    # The report moves a file's # headings down to the file's own level, but leaves an underlined one as it is.
    if start.detail in _UNDERLINES and int(start.detail[-1]) < sheet.top_level:
        return "", _UNDERLINES[start.detail]
    return sheet.opening_for(start), ""


def _place(sheet: Sheet, rewording: Rewording, hunk: Hunk, form: str, patch: Patch) -> None:
    """Add one hunk to the patch: remove the tokens of its old words, and put its new words there."""
    gone = [rewording.old[at] for at in hunk.old]
    words = [mark for mark in gone if not mark.is_space]
    patch.removed.update(at for mark in gone for at in mark.at)
    if not words:
        place = _place_between(sheet, rewording, hunk)
    else:
        extent = range(words[0].at[0], words[-1].at[0] + 1)
        place = extent.start
        if not hunk.new:
            _remove(sheet, sheet.with_whole_conditions(extent) if extent else extent, patch)
        elif any(sheet.tokens[at].kind == "tag" for at in extent) or not extent:
            raise across_a_condition()
        else:
            _remove(sheet, extent, patch)
    if hunk.new:
        _require_same_conditions(sheet, place, hunk.new)
        patch.insert(place, pieces_of(sheet, hunk.new, form))


def _remove(sheet: Sheet, extent: range, patch: Patch) -> None:
    """Remove a stretch of tokens, but for the author's comments and the variables that are set in it."""
    if not extent or not sheet.is_balanced(extent):
        raise across_a_condition()
    depth = len(sheet.tokens[extent.start].branch)
    for at in extent:
        token = sheet.tokens[at]
        is_setting = token.kind == "tag" and at not in sheet.structures and len(token.branch) == depth
        if token.kind != "comment" and not is_setting:
            patch.removed.add(at)


def _place_between(sheet: Sheet, rewording: Rewording, hunk: Hunk) -> int:
    """Return the token before which words go that replace none."""
    old = rewording.old
    sentence = hunk.sentence or range(0)
    staying = _holding(sheet, old[sentence.start : sentence.stop])
    # Words beside a branch that is itself reworded belong to its new wording, and not to that of the other branches.
    changed = [at for other in rewording.hunks for at in other.old if at in sentence]
    staying.update(tag for at in changed for tag in old[at].branch)
    earlier = [mark for mark in old[: hunk.old.start] if mark.at]
    later = [mark for mark in old[hunk.old.stop :] if mark.at]
    starts_a_sentence = hunk.sentence is not None and hunk.old.start == sentence.start
    if not earlier or (starts_a_sentence and later):
        return _before(sheet, later[0].at[0], staying)
    return _after(sheet, earlier[-1].at[-1], staying)


def _holding(sheet: Sheet, sentence: list[Mark]) -> set[int]:
    """Return the branches without which nothing of a sentence is printed, so that a part of it must stay inside."""
    branches = [set(mark.branch) for mark in sentence if not mark.is_space]
    shared = set.intersection(*branches) if branches else set()
    return {tag for tag in shared if len(sheet.structures[tag].tags) == 2}


def _after(sheet: Sheet, at: int, staying: frozenset[int] | set[int] = frozenset()) -> int:
    """Return the place after a token, and after each condition of which it is the last word."""
    place = at + 1
    for tag in reversed(sheet.tokens[at].branch):
        structure = sheet.structures[tag]
        if tag in staying or not structure.is_choice or sheet.shown_in(range(at + 1, structure.extent.stop)):
            break
        place = structure.extent.stop
    return place


def _before(sheet: Sheet, at: int, staying: frozenset[int] | set[int] = frozenset()) -> int:
    """Return the place before a token, and before each condition of which it is the first word."""
    place = at
    for tag in reversed(sheet.tokens[at].branch):
        structure = sheet.structures[tag]
        if tag in staying or not structure.is_choice or sheet.shown_in(range(structure.extent.start, at)):
            break
        place = structure.extent.start
    return place


def _require_same_conditions(sheet: Sheet, place: int, new: list[Mark]) -> None:
    """Refuse to put carried words under a condition that they were not under, or a number out of its own."""
    if place in sheet.structures and place != sheet.structures[place].tags[0]:  # the tag that ends a branch
        tags = sheet.structures[place].tags
        branch = (*sheet.tokens[place].branch, tags[tags.index(place) - 1])
    else:
        branch = sheet.tokens[place].branch if place < len(sheet.tokens) else ()
    conditions = {tag for tag in branch if sheet.structures[tag].is_choice}
    for mark in new:
        if mark.is_carried and not conditions <= set(mark.branch):
            raise Refusal(Message("The words were moved or copied into a condition or a loop."))
        if mark.is_live and not set(mark.branch) <= set(branch):
            raise across_a_condition()


def _emphasised_stretches(sheet: Sheet, rewording: Rewording) -> list[range]:
    """Return the runs of marks, each within one branch, that have or are to have emphasis or a link."""
    old = rewording.old
    stretches: list[range] = []
    is_open = False
    for at, mark in enumerate(old):
        if mark.is_space:
            is_open = is_open and mark.text != START
        elif printed_look(mark) == PLAIN and at not in rewording.looks:
            is_open = False
        elif is_open and not _has_tag_between(sheet, old[stretches[-1][-1]], mark):
            stretches[-1] = range(stretches[-1].start, at + 1)
        else:
            stretches.append(range(at, at + 1))
            is_open = True
    return stretches


def _has_tag_between(sheet: Sheet, one: Mark, other: Mark) -> bool:
    return one.at > other.at or any(token.kind == "tag" for token in sheet.tokens[one.at[0] : other.at[0]])


def _is_touched(stretch: range, rewording: Rewording) -> bool:
    """Say whether a stretch gets another look, or has a change in it or right beside it."""
    is_restyled = any(at in rewording.looks for at in stretch)
    is_reworded = any(hunk.old.start <= stretch.stop and stretch.start <= hunk.old.stop for hunk in rewording.hunks)
    return is_restyled or is_reworded


def _emphasise_afresh(sheet: Sheet, rewording: Rewording, stretch: range, patch: Patch) -> bool:
    """Remove a stretch's own signs of emphasis, so that they are written anew. Say whether they were at both ends."""
    first, last = rewording.old[stretch[0]], rewording.old[stretch[-1]]
    start, stop = first.at[0], last.at[0] + 1
    while _is_emphasis(sheet, start - 1):
        start -= 1
    while _is_emphasis(sheet, stop):
        stop += 1
    patch.removed.update(at for at in range(start, stop) if _is_emphasis(sheet, at))
    for position in stretch:
        for at in rewording.old[position].at:
            patch.looks[at] = rewording.look_at(position)
    is_opened = start < first.at[0] or printed_look(first) == PLAIN
    is_closed = stop > last.at[0] + 1 or printed_look(last) == PLAIN
    return is_opened and is_closed


def _is_emphasis(sheet: Sheet, at: int) -> bool:
    """Say whether a token is markup that a look stands for. The backticks of code and the end of a picture are not."""
    if not sheet.is_markup(at) or sheet.tokens[at].raw == "`":
        return False
    return sheet.tokens[at].kind != "address" or not _ends_a_picture(sheet, at)


def _ends_a_picture(sheet: Sheet, at: int) -> bool:
    """Say whether this address closes a line such as ![caption](file), and so is no link."""
    if at + 1 < len(sheet.tokens) and sheet.tokens[at + 1].kind != "space":
        return False
    while at > 0 and sheet.tokens[at - 1].raw != "\n":
        at -= 1
    return sheet.tokens[at].raw == "!["
