"""Which languages an author writes, and so whether a change in one of them calls for a change in the other."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path, PurePosixPath

from reportgen.document.composing.replacements import FOLDER, Replacement, replaced_names
from reportgen.errors import Problem, UserError
from reportgen.language.locale import LANGUAGES
from reportgen.runtime.messages import Message
from reportgen.stock.authored import text_files

_COMMENT = re.compile(r"<!--.*?-->|\{#.*?#\}", re.S)
_PLACEHOLDER = re.compile(r"\{\{.*?\}\}", re.S)


def languages_written(folder: Path) -> list[str]:
    """Return the languages in which the stock has any words of the author's own."""
    written = []
    for language in LANGUAGES:
        paths = [*text_files(folder, language).values(), *replaced_names(folder, language).values()]
        if any(_has_own_words(folder, path.relative_to(folder).as_posix()) for path in paths):
            written.append(language)
    return written


def other_language_notices(folder: Path, changed: Mapping[str, str], languages: Sequence[str]) -> Iterator[Problem]:
    """Name the files of the other language that need the change which the `changed` files have had.

    `changed` gives the name of the section or paragraph for each file, such as "ecology" for text/ja/ecology.md.
    `languages` are those of `report.languages`.
    """
    written = [language for language in languages_written(folder) if language in languages]
    for file, name in changed.items():
        parts = PurePosixPath(file).parts
        if parts[0] != "text":  # a picture serves both languages
            continue
        for language in written:
            counterpart = "/".join(["text", language, *parts[2:]])
            if counterpart in changed:
                continue
            # A generated paragraph is printed in both languages, and a section only where the author has written it.
            if FOLDER in parts or _has_own_words(folder, counterpart):
                message = Message('The other language of "{name}" needs the same change.', name=name)
                yield Problem(message, file=folder / counterpart)


def _has_own_words(folder: Path, file: str) -> bool:
    """A starter file holds only a comment, and a paragraph that was handed over holds our words until it is edited."""
    try:
        own = Replacement.read(folder, file)
    except UserError:  # it is the author's, and a build of that language will say what is wrong with it
        return True
    if own is None:
        return False
    words = _COMMENT.sub("", own.body).strip()
    if own.guard is None:
        return bool(words)
    return not _is_our_wording(words, own.guard)


def _is_our_wording(words: str, wording: str) -> bool:
    """Say whether `words` are the recorded `wording`, apart from what their placeholders print."""
    typed_parts = _PLACEHOLDER.split("".join(words.replace("--", "–").split()))
    # Each part is taken where it first fits, so that a long paragraph is not searched again and again.
    pattern = re.escape(typed_parts[0])
    for part in typed_parts[1:-1]:
        pattern += f"(?>.*?{re.escape(part)})"
    if len(typed_parts) > 1:
        pattern += f".*{re.escape(typed_parts[-1])}"
    return re.fullmatch(pattern, "".join(wording.split())) is not None
