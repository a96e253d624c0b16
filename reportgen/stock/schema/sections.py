"""The names by which `report.sections` orders the chapters and the appendices of an assessment."""

from typing import Annotated

from pydantic import AfterValidator

from reportgen.errors import suggest
from reportgen.runtime.messages import Message

# The author's own are named like their files: text/ja/chapter-surveys.md is "chapter-surveys".
CHAPTER, APPENDIX = "chapter-", "appendix-"
# Ours, in their usual order. templates/documents/assessment.md says which of them a stock has.
CHAPTERS = ("summary", "data", "introduction", "ecology", "fishery", "status", "projection", "conclusion", "other")
APPENDICES = (
    "flow", "model", "calculated-catch", "second-rule", "methods", "parameters", "alternatives", "projection-by-age",
    "projection-wild", "projection-msy", "from-records", "history",
)  # fmt: skip


def is_own_section(name: str) -> bool:
    """Say whether a name is that of a chapter or an appendix which the author writes whole."""
    return name.startswith((CHAPTER, APPENDIX))


def without_prefix(name: str) -> str:
    """Return the name by which a text refers to an author's section: "surveys" for "chapter-surveys"."""
    for prefix in (CHAPTER, APPENDIX):
        if name.startswith(prefix):
            return name.removeprefix(prefix)
    return name


def _require_known_and_distinct(names: tuple[str, ...]) -> tuple[str, ...]:
    ours = (*CHAPTERS, *APPENDICES)
    for position, name in enumerate(names):
        if name not in ours and not is_own_section(name):
            raise ValueError(
                Message(
                    '"{name}" is not a section. One of your own starts with "chapter-" or "appendix-". {cure}',
                    name=name,
                    cure=suggest(name, ours),
                )
            )
        if name in names[:position]:
            raise ValueError(Message('"{name}" is listed twice. Remove one.', name=name))
    return names


SectionOrder = Annotated[tuple[str, ...], AfterValidator(_require_known_and_distinct)]
