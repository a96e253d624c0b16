"""What reportgen itself prints for an imported stock, found by composing its report once."""

import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.document.composing.compose import compose
from reportgen.document.model import Document, Exhibit, Heading
from reportgen.errors import UserError
from reportgen.language.edition import Edition
from reportgen.results import Results
from reportgen.runtime.cache import Cache
from reportgen.tasks.folders import write_folder

# The author's files that every stock prints, and those that need certain data or a certain model.
ALWAYS_PRINTED = (
    "summary", "data", "introduction", "ecology", "fishery", "catch", "effort", "method", "status", "status-sections",
    "conclusion", "other", "methods",
)  # fmt: skip
SOMETIMES_PRINTED = ("indices", "estimates", "hatchery", "stock-recruit", "coming", "reference-points", "projection")


@dataclass
class Generated:
    """The parts of the report that reportgen writes itself, and the `files` of the author's that it prints.

    It is empty for a stock that does not run, and then nothing counts as replaced.
    """

    files: set[str] = field(default_factory=lambda: set(ALWAYS_PRINTED))
    paragraphs: dict[str, str] = field(default_factory=dict)  # the words of each, by its name
    figures: set[str] = field(default_factory=set)
    tables: dict[str, list[list[list[str]]]] = field(default_factory=dict)  # the rows of each part of each
    sections: set[str] = field(default_factory=set)
    appendix_of: dict[str, str] = field(default_factory=dict)  # by the name of a table that stands in one
    first_year: int = 0

    def prints(self, kind: str, name: str) -> bool:
        """Say whether the report has the "figure" or the "table" of this name."""
        return name in (self.figures if kind == "figure" else self.tables)


def composed(files: dict[str, bytes], results: Results) -> Document:
    """Return the Japanese assessment that these files and results make."""
    with tempfile.TemporaryDirectory() as folder:
        write_folder(Path(folder), files)
        return compose(Edition.of(results, "ja"), Path(folder), "assessment", Cache())


def what_is_generated(results: Results | None) -> Generated:
    """Return the paragraphs, figures and tables of the stock's report, and the author's files that it prints."""
    generated = Generated()
    if results is None:
        return generated
    trial_files = {f"text/ja/{name}.md": "本文。".encode() for name in (*ALWAYS_PRINTED, *SOMETIMES_PRINTED)}
    try:
        document = composed(trial_files, results)
    except UserError:
        return generated  # the fault is reported when the copied text is tried
    appendix = ""
    for block in document.blocks:
        passage = getattr(block, "passage", None)
        if passage and passage.state == "own":
            generated.files.add(Path(passage.file).stem)
        elif passage:
            generated.paragraphs[passage.name] = generated.paragraphs.get(passage.name, "") + getattr(block, "text", "")
        if isinstance(block, Heading) and block.name:
            generated.sections.add(block.name)
            if block.style == "appendix":
                appendix = block.name
        elif isinstance(block, Exhibit) and block.numbered and block.kind == "figure":
            generated.figures.add(block.name)
        elif isinstance(block, Exhibit) and block.numbered:
            grids = [grid for _, grid in block.parts.values()]
            generated.tables[block.name] = [
                [grid.header, *([cell.text for cell in row] for row in grid.rows)] for grid in grids
            ]
            generated.appendix_of[block.name] = appendix
    if "catch" in results.series:
        generated.first_year = int(results.series["catch"].index.min())
    return generated
