"""The reason for which an edit is listed instead of taken."""

from collections import Counter

from reportgen.document.office.items import Item, formatting_name
from reportgen.runtime.messages import Message


class Refusal(Exception):
    """Any step raises this to have an edit listed whole, with the `reason`.

    Without a `cure`, the author is sent to the file. `source` is the placeholder of a number that was typed over,
    from which `causes.py` words the cure. `branches` are those of the conditions that printed the changed words.
    """

    def __init__(self, reason: str, cure: str = "", source: str | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.cure = cure
        self.source = source
        self.branches: list[int] = []


def not_in_the_file() -> Refusal:
    return Refusal(Message("These words could not be found in their file."))


def across_a_condition() -> Refusal:
    return Refusal(Message("The edit crosses the edge of a condition or a loop, whose other wording it would spoil."))


def verdict_changed() -> Refusal:
    """Return the refusal for a turned verdict, which status.overrule can change."""
    return Refusal(Message("The edit changes the words of a verdict."), source="verdict(")


def description_changed(branches: list[int]) -> Refusal:
    """Return the refusal for other words about the results, such as "the lowest on record", which have no setting."""
    refusal = Refusal(
        Message("The edit changes what the text says of the results, so check it against the data first.")
    )
    refusal.branches = branches
    return refusal


def changed_equation() -> Refusal:
    return Refusal(
        Message("An equation was changed, which was not taken."), Message("Write it in TeX, in the text's file.")
    )


def require_understood(was: list[Item], now: list[Item]) -> None:
    """Refuse an edit that adds a sign which could not be read, since that sign would be lost."""
    sent_signs = Counter(name for item in was for name in item.unknown)
    returned_signs = Counter(name for item in now for name in item.unknown)
    new_signs = returned_signs - sent_signs
    if new_signs:
        reason = Message("A symbol was not understood ({names}).", names=", ".join(new_signs))
        raise Refusal(reason, Message("Type it as an ordinary character, and merge again."))


def printed_twice() -> Refusal:
    return Refusal(Message("The document prints this text more than once, and it was not changed alike in each place."))


def not_text(item: Item) -> Refusal:
    """Return the refusal for an edit of an equation, a table, a picture or another object."""
    if item.kind == "equation":
        return changed_equation()
    if item.kind == "table":
        return Refusal(
            Message("A table was changed, added or removed."), Message("Change the data or the settings behind it.")
        )
    cure = Message("Figures are drawn from the data, and your own are files in the stock folder.")
    if item.kind == "picture":
        return Refusal(Message("A figure was changed, added or removed, which was not taken."), cure)
    return Refusal(Message("A report cannot hold this: {name}.", name=formatting_name(item.text)), cure)
