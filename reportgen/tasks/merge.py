"""Taking the edits of Word manuscripts back into a stock's text."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from reportgen import pipeline
from reportgen.document.composing.replacements import GENERATED, Replacement
from reportgen.document.merging.causes import cause
from reportgen.document.merging.combining import combined
from reportgen.document.merging.revision import Revision, revise
from reportgen.document.model import Passage
from reportgen.document.office.manuscript import Export, Manuscript, masked, read_manuscript
from reportgen.document.proofreading.languages import other_language_notices
from reportgen.errors import Problem, UserError, mistake
from reportgen.language.locale import LANGUAGES
from reportgen.results import Results
from reportgen.runtime.disk import temporary_folder
from reportgen.runtime.messages import Message
from reportgen.runtime.progress import Progress, silent
from reportgen.stock.folder import Stock
from reportgen.tasks.folders import authored_files, write_folder
from reportgen.tasks.rewriting import Rewritten, rewrite
from reportgen.tasks.text import passages_of


@dataclass(frozen=True)
class Changed:
    """`name` is that of the paragraph, or of the author's section."""

    file: str
    name: str
    before: str
    after: str


@dataclass(frozen=True)
class Merged:
    """`left` is what was not taken, comments included. `kept` is the folder that holds the earlier files."""

    changed: tuple[Changed, ...] = ()
    left: tuple[Problem, ...] = ()
    review: tuple[Problem, ...] = ()
    kept: Path | None = None


def merge(
    stock: pipeline.StockLike,
    files: str | Path | Sequence[str | Path],
    *,
    dry_run: bool = False,
    progress: Progress = silent,
) -> Merged:
    loaded = pipeline.load(stock)
    paths = [Path(file) for file in ([files] if isinstance(files, str | Path) else files)]
    manuscripts = [_of_this_stock(read_manuscript(path), loaded) for path in paths]
    merging = _Merging(loaded, progress)
    for manuscript in manuscripts:
        merging.take(revise(manuscript))
    changed = [*merging.changes()]
    texts = {change.file: merging.file_text(change) for change in changed}
    if texts:
        merging.require_that_it_builds(texts)
    written = Rewritten() if dry_run else rewrite(loaded.folder, texts)
    names = {change.file: change.name for change in changed}
    review = [*merging.review, *written.notices, *other_language_notices(loaded.folder, names)]
    return Merged(tuple(changed), tuple(dict.fromkeys(merging.left)), tuple(review), written.kept)


def _of_this_stock(manuscript: Manuscript, stock: Stock) -> Manuscript:
    export, definition = manuscript.export, stock.definition
    if (export.stock, export.year) != (definition.id, definition.year):
        message = Message(
            "This manuscript is of {manuscript_stock} {manuscript_year}, and the stock is {stock} {year}.",
            manuscript_stock=export.stock,
            manuscript_year=export.year,
            stock=definition.id,
            year=definition.year,
        )
        raise mistake(message, Message("Merge it into the stock that it was made from."), manuscript.path)
    return manuscript


@dataclass
class _Merging:
    stock: Stock
    progress: Progress
    left: list[Problem] = field(default_factory=list)
    review: list[Problem] = field(default_factory=list)
    _results: dict[str, tuple[Export, Results]] = field(default_factory=dict)
    _passages: dict[str, dict[str, Passage]] = field(default_factory=dict)
    _current: dict[str, Passage] = field(default_factory=dict)
    _versions: dict[str, list[tuple[Path, str]]] = field(default_factory=lambda: defaultdict(list))
    _comments: dict[str, str] = field(default_factory=dict)

    def take(self, revision: Revision) -> None:
        """Each passage that it changes becomes a version of the text as that is now."""
        manuscript = revision.manuscript
        self.left += revision.left
        if not (revision.texts or revision.typed_over):
            return
        results, passages = self._today(manuscript.export)
        for place, mark, typed in revision.typed_over:
            message = Message(
                '"{typed}" was typed over the computed "{text}", and was not taken.',
                typed=typed,
                text=mark.text.strip(),
            )
            self.left.append(Problem(message, cause(mark.source or "", results), manuscript.path, place))
        for file, text in revision.texts.items():
            was, now = manuscript.passages[file], passages.get(file)
            if now is None or now.state == "stale":
                message = Message(
                    'The paragraph is gone or its replacement is stale, so this was not taken: "{text}".', text=text
                )
                self.left.append(
                    Problem(message, Message("Make the change in {file}.", file=file), manuscript.path, was.name)
                )
                continue
            current = masked(now.source, self._comments)
            version, clashes = combined(was.source, [current, text], first_stands=True)
            for ours, theirs in (clash.texts for clash in clashes):
                message = Message(
                    'The stock now has "{ours}" and the manuscript "{theirs}", so neither was changed.',
                    ours=ours,
                    theirs=theirs,
                )
                self.left.append(
                    Problem(message, Message("Make the change in {file}.", file=file), manuscript.path, now.name)
                )
            if version != current and was.wording != now.wording:
                message = Message("The generated wording has changed with the results since this manuscript was made.")
                self.review.append(
                    Problem(message, Message("Check that the edit still holds."), self.stock.folder / file)
                )
            self._current[file] = now
            self._versions[file].append((manuscript.path, version))

    def changes(self) -> Iterator[Changed]:
        for file, versions in self._versions.items():
            now = self._current[file]
            text, clashes = combined(masked(now.source), [version for _, version in versions])
            for clash in clashes:
                (one, other), (ours, theirs) = (versions[n][0] for n in clash.versions), clash.texts
                message = Message(
                    'This file has "{ours}" and {name} has "{theirs}", so neither was taken.',
                    ours=ours,
                    name=other.name,
                    theirs=theirs,
                )
                self.left.append(Problem(message, Message("Make the change in {file}.", file=file), one, now.name))
            text = re.sub(r"<!--\w+-->", lambda comment: self._comments.get(comment[0], ""), text)
            if text.strip() != now.source.strip():
                yield Changed(file, now.name, now.source, text)

    def file_text(self, change: Changed) -> str:
        now = self._current[change.file]
        if now.state == "own":
            return change.after
        return Replacement(change.after.strip().replace(now.generated, GENERATED, 1), now.wording).text

    def require_that_it_builds(self, texts: dict[str, str]) -> None:
        """On a copy, before any file of the stock is touched."""
        with temporary_folder() as temporary:
            copy = temporary / "stock"
            write_folder(copy, authored_files(self.stock.folder) | {f: text.encode() for f, text in texts.items()})
            for export, results in self._results.values():
                try:
                    passages_of(self.stock, results, export.language, export.document, copy)
                except UserError as error:
                    message = Message("With these edits the report would not build, so nothing was changed.")
                    raise UserError(
                        Problem(message, Message("Undo the edit that this names.")), *error.problems
                    ) from error

    def _today(self, export: Export) -> tuple[Results, dict[str, Passage]]:
        if (key := repr(export)) not in self._results:
            listed = [name for name in export.documents if name in (*self.stock.definition.report.documents, "digest")]
            documents = listed if export.document in listed else [export.document]
            results = pipeline.assess(self.stock, documents=documents, quick=export.quick, progress=self.progress)
            (language,) = pipeline.chosen(export.language, LANGUAGES, "language")
            self._results[key] = export, results
            self._passages[key] = passages_of(self.stock, results, language, export.document)
        return self._results[key][1], self._passages[key]
