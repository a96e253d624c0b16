"""Pairing the marks and the footnotes of an author's files, without a fit."""

from collections.abc import Iterable
from pathlib import Path

from reportgen.document.composing.footnote_syntax import footnote_problems
from reportgen.document.composing.replacements import replaced_names
from reportgen.errors import Problems
from reportgen.language.locale import LANGUAGES
from reportgen.stock.authored import read_template, text_files


def check_footnotes(folder: Path, errors: Problems, languages: Iterable[str] = LANGUAGES) -> None:
    """Add to `errors` each mark without a note, each note without a mark, and each label that a file has twice."""
    for language in languages:
        with errors.collect():
            for path in [*text_files(folder, language).values(), *replaced_names(folder, language).values()]:
                source = read_template(folder, path.relative_to(folder).as_posix()) or ""
                errors += footnote_problems(source, path)
