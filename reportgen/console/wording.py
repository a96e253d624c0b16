"""What `text` and `merge` print."""

from collections.abc import Sequence
from difflib import unified_diff
from textwrap import indent
from typing import TYPE_CHECKING

from reportgen.console.terminal import print_table, say, worded
from reportgen.runtime.messages import Message, user_language

if TYPE_CHECKING:
    from reportgen.tasks.merge import Merged
    from reportgen.tasks.text import Paragraph

OPENING = 40  # characters of each paragraph
STATES = {
    "generated": Message("generated"),
    "replaced": Message("replaced"),
    "unguarded": Message("unguarded"),
    "stale": Message("stale"),
}


def print_paragraphs(paragraphs: Sequence["Paragraph"]) -> None:
    """Print a line for each paragraph, with its opening in the user's language if that is among them."""
    names: dict[str, list[Paragraph]] = {}
    for paragraph in paragraphs:
        names.setdefault(paragraph.name, []).append(paragraph)
    rows = []
    for name, own in names.items():
        states = ", ".join(
            f"{each.language}: {worded(STATES[each.state])}" for each in own if each.state != "generated"
        )
        shown = next((each for each in own if each.language == user_language()), own[0])
        rows.append((name, states, " ".join(shown.wording.split())[:OPENING]))
    print_table(rows)


def print_handed(paragraphs: Sequence["Paragraph"]) -> None:
    for paragraph in paragraphs:
        if paragraph.written:
            say(Message("Wrote {file}", file=paragraph.file))
            continue
        print(f"{paragraph.file}: {worded(STATES[paragraph.state])}")
        was_reworded = paragraph.replaced is not None and paragraph.replaced.split() != paragraph.wording.split()
        if paragraph.state in ("stale", "unguarded") or was_reworded:
            for title, words in (
                (Message("It replaced this wording."), paragraph.replaced),
                (Message("The generated wording is now this."), paragraph.wording),
                (Message("This is yours."), paragraph.own),
            ):
                if words is not None:
                    print(worded(title), indent(words, "    "), sep="\n")
            say(Message("Edit yours if need be, and confirm it with --keep."))


def print_merged(merged: "Merged", dry_run: bool) -> None:
    for change in merged.changed:
        lines = unified_diff(change.before.splitlines(), change.after.splitlines(), n=0, lineterm="")
        print(change.file, *(f"  {line[0]} {line[1:]}" for line in [*lines][2:] if line[0] != "@"), sep="\n")
    for level, problems in ((Message("not taken"), merged.left), (Message("review"), merged.review)):
        for problem in problems:
            print(f"{worded(level)}: {problem.worded(user_language())}")
    if dry_run:
        say(Message("{count} file(s) would change, and nothing was written.", count=len(merged.changed)))
    else:
        say(Message("The merge changed {count} file(s).", count=len(merged.changed)))
    if merged.kept:
        say(Message("The earlier files are in {kept}.", kept=merged.kept))
