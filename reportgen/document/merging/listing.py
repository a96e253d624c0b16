"""Telling the author of each difference that was not taken: its words in full, its place and a cure."""

from collections.abc import Callable, Iterator
from difflib import SequenceMatcher
from itertools import zip_longest

from reportgen.document.merging.edits import Edit
from reportgen.document.merging.footnotes import with_notes_quoted
from reportgen.document.merging.pairing import Group
from reportgen.document.merging.words import words_of
from reportgen.document.office.items import FORMULA, Item, formatting_name
from reportgen.document.office.manuscript import Manuscript
from reportgen.document.office.merged_copies import TakenEdit
from reportgen.document.office.reading_tables import layout_changes
from reportgen.errors import Problem
from reportgen.runtime.messages import Message, joined, sentences

SAME_SIZE_WITHIN_MM = 1  # a word processor rounds a picture's size when it saves
LONG_PARAGRAPH = 80  # the characters beyond which a change is hard to find by eye
MOSTLY_KEPT = 0.7  # a paragraph that keeps a smaller share of its words is best read whole
FEW_CHANGES = 4  # and so is one with more changes than this
WORDS_AROUND = 6  # quoted on each side of a change, where a space or a Japanese character counts as one


def refused(manuscript: Manuscript, edit: Edit, cause: Callable[[str], str]) -> Problem:
    """Return the listing of an edit. `cause` says what is behind a placeholder."""
    assert edit.refusal
    was = [manuscript.was[at] for at in edit.sent]
    now = [manuscript.now[at] for at in edit.returned]
    cure = edit.refusal.cure
    if edit.refusal.source is not None:
        cure = cause(edit.refusal.source)
    if not cure:
        cure = _by_hand(manuscript, edit.file)
    at = edit.sent.start if was else edit.sent.start - 1
    return Problem(
        sentences(_difference(was, now), edit.refusal.reason), cure, manuscript.path, place_of(manuscript, at)
    )


def taken_back(manuscript: Manuscript, taken: TakenEdit, message: str) -> Problem:
    """Return the listing of an edit that was merged from an earlier copy, and that this copy does not have."""
    at = taken.start if taken.stop > taken.start else taken.start - 1
    cure = Message("If this copy is right, make the change in {file}.", file=taken.file)
    return Problem(message, cure, manuscript.path, place_of(manuscript, at))


def _by_hand(manuscript: Manuscript, file: str) -> str:
    """Return where to make an edit by hand. A generated paragraph has no file until the author asks for it."""
    language = manuscript.export.language
    make_it = Message("Make the change in {file}.", file=file or f"text/{language}/")
    passage = manuscript.passages.get(file)
    if passage is None or passage.state != "generated":
        return make_it
    get_the_file = Message(
        "If there is no such file yet, reportgen text STOCK {name} --lang {language} writes it.",
        name=passage.name,
        language=language,
    )
    return sentences(make_it, get_the_file)


def beside_the_words(manuscript: Manuscript, groups: list[Group]) -> Iterator[Problem]:
    """Yield what no file of text can take: comments, formatting, endnotes, text boxes, and heads and feet."""
    comments = dict(manuscript.comments)
    grouped = {at for _, others in groups for at in others}
    new_notes = [(range(0), range(at, at + 1)) for at in range(len(manuscript.now)) if at not in grouped]
    for ones, others in [*groups, *new_notes]:
        was = [manuscript.was[at] for at in ones]
        now = [manuscript.now[at] for at in others]
        messages = [(_comment(*comments.pop(key)), "") for item in now for key in item.comments if key in comments]
        formatting = _changed_formatting(was, now)
        if formatting:
            message = Message("This formatting was not taken: {formatting}.", formatting=formatting)
            messages.append((message, Message("A report's text has bold, italics, subscripts and superscripts only.")))
        if was and now and _is_resized(was[0], now[0]):
            width, height = now[0].size_mm
            message = Message(
                "A picture was resized to {width:.0f} by {height:.0f} mm, which was not taken.",
                width=width,
                height=height,
            )
            messages.append((message, Message("The report sets the size of each figure.")))
        layout = layout_changes(was[0].layout, now[0].layout) if was and now else []
        if layout:
            message = Message("A table's layout was changed, which was not taken: {what}.", what=joined("; ", layout))
            messages.append((message, Message("The report sets the layout of each table.")))
        for text, cure in messages:
            yield Problem(text, cure, manuscript.path, place_of(manuscript, ones.start if ones else ones.start - 1))
    for author, words in comments.values():
        yield Problem(_comment(author, words), file=manuscript.path)
    for words in manuscript.asides:
        message = Message('A footnote or a text box was not taken: "{words}".', words=words)
        yield Problem(message, Message("Put it into the text."), manuscript.path)
    for place, before, after in manuscript.changed_margins():
        cure = Message("The page is set by the report, and its head by the names and the number in stock.toml.")
        yield Problem(_changed(before, after), cure, manuscript.path, place)


def place_of(manuscript: Manuscript, at: int) -> str:
    """Return the name of an item's paragraph or file. A table goes by its caption above, a picture by that below."""
    was = manuscript.was
    is_picture = 0 <= at < len(was) and was[at].kind == "picture"
    near = was[at:] if is_picture else list(reversed(was[: at + 1]))
    item = next((other for other in near if other.passage in manuscript.passages), None)
    if item is None:
        return ""
    passage = manuscript.passages[item.passage]
    name = passage.file if passage.state == "own" else passage.name
    number = item.text[: item.label].strip(" .") if item.form == "caption" else ""
    return f"{number} ({name})" if number else name


def _is_resized(was: Item, now: Item) -> bool:
    """Say whether a picture is the one that was sent, at another size."""
    if not was.size_mm or not now.size_mm or was.holds != now.holds:
        return False
    changes = [abs(new - old) for old, new in zip(was.size_mm, now.size_mm, strict=True)]
    return max(changes) > SAME_SIZE_WITHIN_MM


def _comment(author: str, words: str) -> str:
    return Message('A comment by {author} says: "{words}".', author=author, words=words)


def _changed(before: str, after: str) -> str:
    return Message('"{excerpt}" was changed to "{words}", which was not taken.', excerpt=before, words=after)


def _difference(was: list[Item], now: list[Item]) -> str:
    """Return a sentence that quotes an edit in full, so that the author can make it by hand."""
    before, after = (" ¶ ".join(map(_in_words, items)) for items in (was, now))
    if was and now and was[0].kind == "table":
        cells = "; ".join(_changed_cells(was[0], now[0]))
        return Message("These cells were not taken: {cells}.", cells=cells)
    if (was or now)[0].kind == "picture" and not (before + after).strip():
        return ""
    if not was:
        return Message('"{words}" was added, which was not taken.', words=after)
    if not now:
        return Message('"{words}" was deleted, which was not taken.', words=before)
    if before == after:
        return Message('The style or the emphasis of "{words}" was changed, which was not taken.', words=after)
    return sentences(_changed(before, after), _where_changed(before, after))


def _where_changed(before: str, after: str) -> str:
    """Return a sentence that points out the few changes in a long paragraph, or "" if that would not help."""
    old, new = words_of(before), words_of(after)
    matcher = SequenceMatcher(None, old, new, autojunk=False)
    if len(before) <= LONG_PARAGRAPH or matcher.ratio() < MOSTLY_KEPT:
        return ""
    groups = list(matcher.get_grouped_opcodes(WORDS_AROUND))
    if len(groups) > FEW_CHANGES:
        return ""
    changes = []
    for group in groups:
        _, old_start, _, new_start, _ = group[0]
        _, _, old_stop, _, new_stop = group[-1]
        old_words, new_words = "".join(old[old_start:old_stop]), "".join(new[new_start:new_stop])
        changes.append(Message('"{old}" → "{new}"', old=old_words.strip(), new=new_words.strip()))
    return Message("They differ here: {changes}.", changes=joined("; ", changes))


def _in_words(item: Item) -> str:
    """Return all that an item says, with its formulas and the addresses of its links."""
    if item.kind == "table":
        return " / ".join(" | ".join(row) for row in item.holds)
    if item.kind == "picture":
        return item.alt if item.picture else ""
    text = with_notes_quoted(item)
    for formula in item.holds:
        text = text.replace(FORMULA, str(formula), 1) if FORMULA in text else f"{text} {formula}"
    return " ".join([text, *(f"<{address}>" for _, _, address in item.links)]).strip()


def _changed_formatting(was: list[Item], now: list[Item]) -> str:
    """Name the formatting that was put on or taken off. The same kind on words that were edited is no change."""
    before, after = (
        [each for item in items if item.kind == "text" for each in item.formatting] for items in (was, now)
    )
    if not now:
        return ""
    changed = [each for each in after if each not in before] or [each for each in before if each not in after]
    is_reworded = [item.text for item in was] != [item.text for item in now]
    if is_reworded and [name for name, _ in before] == [name for name, _ in after]:
        return ""
    words = now[0].text
    named = (Message('{name} on "{words}"', name=formatting_name(name), words=on or words) for name, on in changed)
    return joined("; ", named)


def _changed_cells(was: Item, now: Item) -> Iterator[str]:
    """Yield each changed cell with its row and its heading, or whole rows if some were added or removed."""
    if len(was.holds) != len(now.holds):
        yield from (f"− {' '.join(row)}" for row in was.holds if row not in now.holds)
        yield from (f"+ {' '.join(row)}" for row in now.holds if row not in was.holds)
        return
    in_only_one = set(was.cell_marks).symmetric_difference(now.cell_marks)
    restyled = {(row, column) for row, column, _ in in_only_one}
    for number, (row, new_row) in enumerate(zip(was.holds, now.holds, strict=True)):
        for column, (heading, old, new) in enumerate(zip_longest(was.holds[0], row, new_row, fillvalue="")):
            if old != new or (number, column) in restyled:
                yield f"{row[0] if row else ''}, {heading}: {old} → {new}"
