"""Mistakes that a user can mend, each with its file, place and cure."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from reportgen.runtime.messages import Message, about, joined, sentences, translate

MOST_SUGGESTED = 20


@dataclass(frozen=True)
class Problem:
    """A fault and its cure. Write them and the place as `Message`s, so that they are shown in the user's language."""

    message: str
    cure: str = ""
    file: str | Path = ""
    place: str = ""

    def __str__(self) -> str:
        return self.as_message()

    def as_message(self) -> Message:
        """Gives the file, the place, the fault and the cure as one message."""
        where = joined(", ", [str(self.file), self.place])
        told = sentences(self.message, self.cure)
        return about(where, told) if where else told

    def worded(self, language: str) -> str:
        return translate(self.as_message(), language)


class UserError(Exception):
    """One or more problems that stop the work. The command line prints them and exits with 2."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return joined("\n", [problem.as_message() for problem in self.problems])


class FitError(Exception):
    """The data do not support the estimate that was asked for. The message says what to try."""


def mistake(message: str, cure: str = "", file: str | Path = "", place: str = "") -> UserError:
    return UserError(Problem(message, cure, file, place))


def suggest(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else the list."""
    names = sorted(known)
    if nearest := get_close_matches(word, names, n=1):
        return Message('Did you mean "{nearest}"?', nearest=nearest[0])
    if not names:
        return Message("Remove it.")
    if len(names) > MOST_SUGGESTED:
        names = [*names[:MOST_SUGGESTED], "…"]
    return Message("Use one of: {names}.", names=", ".join(names))


class Problems(list[Problem]):
    """Collects the problems of independent steps, so that the user hears of all at once."""

    @contextmanager
    def collect(self) -> Iterator[None]:
        try:
            yield
        except UserError as error:
            self.extend(problem for problem in error.problems if problem not in self)

    def raise_any(self) -> None:
        if self:
            raise UserError(*self)
