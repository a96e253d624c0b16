"""The reason for which an edit is listed instead of taken."""

from reportgen.runtime.messages import Message


class Refusal(Exception):
    """Any step raises this to have an edit listed whole, with the `reason`.

    Without a `cure`, the author is sent to the file. `source` is the placeholder of a number that was typed over,
    from which `causes.py` words the cure.
    """

    def __init__(self, reason: str, cure: str = "", source: str | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.cure = cure
        self.source = source


def not_in_the_file() -> Refusal:
    return Refusal(Message("These words could not be found in their file."))


def across_a_condition() -> Refusal:
    return Refusal(Message("The edit crosses the edge of a condition or a loop, whose other wording it would spoil."))


def verdict_changed() -> Refusal:
    return Refusal(Message("The edit changes the words of a verdict."), source="verdict(")


def changed_equation() -> Refusal:
    return Refusal(
        Message("An equation was changed, which was not taken."), Message("Write it in TeX, in the text's file.")
    )
