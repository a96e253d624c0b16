"""Checking the names of the paragraphs that an author has replaced."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from reportgen.document.composing.paragraphs import SECTIONS, document_of, unknown_paragraph
from reportgen.document.composing.replacements import FOLDER, replaced_names
from reportgen.errors import Problem
from reportgen.language.locale import LANGUAGES
from reportgen.runtime.messages import Message


def replacement_warnings(
    folder: Path, templates: str, exhibits: dict[str, set[str]], languages: Sequence[str]
) -> Iterator[Problem]:
    """Warn of each replacement that matches no paragraph, or that one of the stock's `languages` lacks.

    `templates` is the text of all of them, and `exhibits` has the names of the figures and of the tables.
    """
    known = [*_names_in(templates)]
    known += (
        f"{kind}.{name}.{part}" for kind, names in exhibits.items() for name in names for part in ("caption", "note")
    )
    patterns = [re.compile(re.escape(name).replace(r"\{\}", ".*") + r"(-\d+)?") for name in known]
    for language, other in (LANGUAGES, LANGUAGES[::-1]):
        if language not in languages:
            continue
        for name, path in replaced_names(folder, language).items():
            document = document_of(name)
            prefix = "" if document == "assessment" else f"{document}."
            if not any(pattern.fullmatch(each) for pattern in patterns for each in (name, name.removeprefix(prefix))):
                yield unknown_paragraph(
                    name, [prefix + each.removeprefix(prefix) for each in known if "{" not in each], path
                )
            elif other in languages and name not in replaced_names(folder, other):
                yield Problem(
                    Message("This paragraph is replaced in one language only."),
                    Message("Write text/{other}/{folder}.md too.", other=other, folder=FOLDER + "/" + name),
                    path,
                )


def _names_in(templates: str) -> Iterator[str]:
    """With {} for the part that varies."""
    for expression in re.findall(r'\bparagraph\((".*)\) \}\}', templates):
        yield "".join(part.strip('"') if part.startswith('"') else "{}" for part in expression.split(" ~ "))
    for name, varies in re.findall(r'\banchor\("([\w-]+)"( ~)?', templates):
        section = SECTIONS.get(name, name)
        if varies:
            section += "{}"
        yield f"{section}.heading"
