"""Taking the edits of Word manuscripts back into a stock's text."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from reportgen import pipeline
from reportgen.document.composing.replacements import GENERATED, Replacement
from reportgen.document.merging import proving
from reportgen.document.merging.causes import cause
from reportgen.document.merging.combining import Clash, combined
from reportgen.document.merging.edits import Edit
from reportgen.document.merging.repeats import repeats_nothing
from reportgen.document.merging.revision import Revision
from reportgen.document.merging.rounds import as_merged
from reportgen.document.model import Passage
from reportgen.document.office.bases import read_manuscripts
from reportgen.document.office.manuscript import Manuscript, masked
from reportgen.document.office.merged_copies import keep_merged_copy, merged_copies
from reportgen.document.office.record import WHAT_IF_ENDING
from reportgen.document.proofreading.languages import other_language_notices
from reportgen.errors import Problem, UserError, mistake
from reportgen.runtime.messages import Message
from reportgen.runtime.progress import Progress, silent
from reportgen.stock.folder import Stock
from reportgen.tasks.merge_trials import Trials
from reportgen.tasks.rewriting import Rewritten, rewrite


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
    sent: str | Path | Sequence[str | Path] | None = None,
) -> Merged:
    """Write into the stock each edit that comes out exactly as in its manuscript, and list every other.

    `sent` are the files as they were sent, for a manuscript from which our record has been removed.
    """
    loaded = pipeline.load(stock)
    loaded.refuse_what_if()
    paths = [Path(file) for file in ([files] if isinstance(files, str | Path) else files)]
    manuscripts, bases = read_manuscripts(paths, loaded, sent)
    merging = _Merging(loaded, [_of_this_stock(manuscript, loaded) for manuscript in manuscripts], progress)
    edits = merging.proved()
    changed = merging.changes(edits)
    written = Rewritten() if dry_run else rewrite(loaded.folder, merging.files(edits))
    names = {change.file: change.name for change in changed}
    to_translate = other_language_notices(loaded.folder, names, loaded.definition.report.languages)
    review = [*bases, *merging.review(set(names)), *written.notices, *to_translate]
    left = dict.fromkeys(merging.left(edits))
    if not dry_run:
        merging.remember()
    return Merged(tuple(changed), tuple(left), tuple(dict.fromkeys(review)), written.kept)


def _of_this_stock(manuscript: Manuscript, stock: Stock) -> Manuscript:
    export, definition = manuscript.export, stock.definition
    if export.stock.endswith(WHAT_IF_ENDING):
        message = Message("This manuscript is of a what-if, and not of the assessment.")
        raise mistake(message, Message("Make the edits in a manuscript that was built without --set."), manuscript.path)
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


class _Merging:
    """The manuscripts of one merge. Each is proved by itself, and then all of them together."""

    def __init__(self, stock: Stock, manuscripts: list[Manuscript], progress: Progress) -> None:
        self._stock = stock
        by_export = {repr(each.export): Trials(stock, each.export, progress) for each in manuscripts}
        self._trials: dict[Revision, Trials] = {}
        for manuscript in manuscripts:
            trials = by_export[repr(manuscript.export)]
            today = partial(getattr, trials, "today")
            press_for = partial(trials.press, results_json=manuscript.results_json)
            earlier = merged_copies(stock.folder, manuscript.id)
            self._trials[Revision(manuscript, today, press_for, earlier)] = trials

    def proved(self) -> list[Edit]:
        """Refuse each edit that cannot be taken, and return the rest."""
        for revision in self._trials:
            revision.prove(self._is_free)
        # An edit may have passed only beside one that is refused later, so the rest are checked until none falls.
        checked: list[Edit] = []
        while self._standing() != checked:
            checked = self._standing()
            self._refuse_what_a_clash_would_halve()
            self._refuse_what_does_not_hold()
            for revision in self._trials:
                revision.verify()
        return checked

    def changes(self, edits: list[Edit]) -> list[Changed]:
        """Return each file's text before and after these edits, with the author's comments back in it."""
        changes = []
        for file, versions in self._versions(edits).items():
            now = self._passage(file, versions)
            comments: dict[str, str] = {}
            text, _ = combined(masked(now.source, comments), list(versions.values()))
            text = re.sub(r"<!--\w+-->", partial(_unmasked, comments), text)
            if text.strip() != now.source.strip():
                changes.append(Changed(file, now.name, now.source, text))
        return changes

    def files(self, edits: list[Edit]) -> dict[str, str | bytes]:
        """Return what to write for these edits, by file."""
        files: dict[str, str | bytes] = {}
        versions = self._versions(edits)
        for change in self.changes(edits):
            now = self._passage(change.file, versions[change.file])
            if now.state == "own":
                files[change.file] = change.after
            else:
                files[change.file] = Replacement(
                    change.after.strip().replace(now.generated, GENERATED, 1), now.wording
                ).text
            for edit in edits:
                files |= {name: content for name, content in edit.pictures.items() if name in change.after}
        return files

    def left(self, edits: list[Edit]) -> Iterator[Problem]:
        """Yield all that is not taken, if these edits are."""
        for revision, trials in self._trials.items():
            yield from revision.left(partial(_cause, trials))
        for file, clash, (one, other) in self._clashes(edits):
            message = Message(
                'This file has "{ours}" and {name} has "{theirs}", so neither was taken.',
                ours=clash.texts[0],
                name=other.manuscript.path.name,
                theirs=clash.texts[1],
            )
            cure = Message("Make the change in {file}.", file=file)
            yield Problem(message, cure, one.manuscript.path, one.manuscript.passages[file].name)

    def review(self, files: set[str]) -> Iterator[Problem]:
        """Yield what the author should look at in the files that are changed."""
        cure = Message("Check that the edit still holds.")
        for revision in self._trials:
            for edit in (edit for edit in revision.standing if edit.file in files):
                notes = list(edit.notes)
                if revision.manuscript.passages[edit.file].wording != revision.today().passages[edit.file].wording:
                    notes.append(
                        Message("The generated wording has changed with the results since this manuscript was made.")
                    )
                yield from (Problem(note, cure, self._stock.folder / edit.file) for note in notes)

    def remember(self) -> None:
        """Note what was taken from each manuscript, so that a later copy of it can be told from another person's."""
        for revision in self._trials:
            copy = as_merged(revision.manuscript, revision.standing)
            keep_merged_copy(self._stock.folder, revision.manuscript.id, copy)

    def _standing(self) -> list[Edit]:
        return [edit for revision in self._trials for edit in revision.standing]

    def _is_free(self, file: str, content: bytes) -> bool:
        path = self._stock.folder / file
        return not path.is_symlink() and (not path.exists() or (path.is_file() and path.read_bytes() == content))

    def _versions(self, edits: list[Edit]) -> dict[str, dict[Revision, str]]:
        """Return, for each file, today's text with the edits of each manuscript."""
        chosen = set(edits)
        versions: dict[str, dict[Revision, str]] = defaultdict(dict)
        for revision in self._trials:
            for file, text in revision.versions([edit for edit in revision.edits if edit in chosen]).items():
                versions[file][revision] = text
        return versions

    def _passage(self, file: str, versions: dict[Revision, str]) -> Passage:
        return next(iter(versions)).today().passages[file]

    def _clashes(self, edits: list[Edit]) -> Iterator[tuple[str, Clash, list[Revision]]]:
        """Yield each clash between two manuscripts, with its file and those two."""
        for file, versions in self._versions(edits).items():
            _, clashes = combined(masked(self._passage(file, versions).source), list(versions.values()))
            for clash in clashes:
                yield file, clash, [list(versions)[number] for number in clash.versions]

    def _refuse_what_a_clash_would_halve(self) -> None:
        """A clash leaves out one sentence. A move, a split or a join needs all its parts, so it is listed whole."""
        disputed = {file for file, _, _ in self._clashes(self._standing())}
        for revision in self._trials:
            others = [edit for edit in self._standing() if edit not in revision.edits]
            for edit in revision.standing:
                if edit.file not in disputed or (len(edit.tied) == 1 and (edit.is_divisible or not edit.sent)):
                    continue
                for file, clash, pair in self._clashes([*others, edit]):
                    if revision in pair and file == edit.file:
                        theirs = 1 - pair.index(revision)
                        name = pair[theirs].manuscript.path.name
                        revision.refuse(
                            [edit], Message('{name} has "{theirs}" here.', name=name, theirs=clash.texts[theirs])
                        )

    def _refuse_what_does_not_hold(self) -> None:
        failed = proving.failing(self._standing(), lambda tried, passed: self._holds([*passed, *tried]))
        reason = Message("With this edit the whole report would not build, or would change in another place too.")
        for revision in self._trials:
            revision.refuse([edit for edit in failed if edit in revision.edits], reason)

    def _holds(self, edits: list[Edit]) -> bool:
        """Say whether what would be written for these edits prints as each file was proved to, in the whole report."""
        versions, changes = self._versions(edits), self.changes(edits)
        files = {name: text.encode() if isinstance(text, str) else text for name, text in self.files(edits).items()}
        for change in changes:
            own = versions[change.file]
            printer = partial(next(iter(own)).printed_today, change.file)
            if not proving.is_sound_combination(
                printer, masked(change.before), [*own.values()], masked(change.after), False
            ):
                return False
            if not repeats_nothing(printer, [masked(change.before), *own.values()], masked(change.after)):
                return False
        for trials in {self._trials[revision] for change in changes for revision in versions[change.file]}:
            before, after = [], []
            for change in (change for change in changes if change.file in trials.today.passages):
                revision = next(iter(versions[change.file]))
                try:
                    before += revision.printed_today(change.file, change.before)
                    after += revision.printed_today(change.file, change.after)
                except UserError:
                    return False
            if not proving.moves_nothing_else(
                (trials.printed(), trials.printed(files)), (before, after), trials.language
            ):
                return False
        return True


def _unmasked(comments: dict[str, str], stand_in: re.Match[str]) -> str:
    return comments.get(stand_in[0], "")


def _cause(trials: Trials, source: str) -> str:
    return cause(source, trials.results)
