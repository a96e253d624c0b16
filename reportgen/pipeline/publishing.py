"""The end of the flow: finished files go into the output folder, and a `Build` says what happened there."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from reportgen.destination import WHAT_IF_BASIS, check_kept_apart, claim, own_folder
from reportgen.errors import Problem, UserError
from reportgen.pipeline.assessing import AssessedStock
from reportgen.pipeline.what_if import with_marked_figures
from reportgen.results import Results
from reportgen.runtime.messages import Message
from reportgen.runtime.output import nothing_is_obsolete, publish


@dataclass(frozen=True)
class Build:
    """What a command wrote. Paths are relative to `folder`."""

    folder: Path
    results: Results
    files: tuple[str, ...]
    changed: tuple[str, ...]
    removed: tuple[str, ...]
    warnings: tuple[Problem, ...]
    base: Results | None = field(default=None, kw_only=True)  # of a what-if's `run`: the base case's results


class BuiltWithoutPdf(UserError):
    """A PDF could not be printed. `built` has the other files, which were written, and the build's warnings."""

    built: Build


def write_output(
    assessed: AssessedStock,
    out: str | Path | None,
    files: dict[str, bytes],
    text_warnings: Iterable[Problem] = (),
    is_obsolete: Callable[[str], bool] = nothing_is_obsolete,
) -> Build:
    """Write the files into `out`, or else into the stock's own folder under build/, and gather all the warnings."""
    folder_warnings: Iterable[Problem] = ()
    if out:
        folder = Path(out)
    else:
        folder, folder_warnings = own_folder(assessed.stock, Path("build"))
    owner = claim(assessed.stock, folder)
    check_kept_apart(assessed.stock, folder)
    basis = assessed.basis
    if assessed.stock.what_if:
        basis = WHAT_IF_BASIS + basis
        files = with_marked_figures(files, assessed.results)
    published = publish(folder, files, basis, is_obsolete, owner)

    # Where files went comes first, since a long list of warnings is cut short.
    warnings = [*folder_warnings, *published.warnings, *assessed.warnings, *text_warnings]
    if published.outdated:
        warnings.append(_outdated_warning(folder, published.outdated))
    distinct_warnings = tuple(dict.fromkeys(warnings))
    return Build(
        folder,
        assessed.results,
        tuple(files),
        published.changed,
        published.removed,
        distinct_warnings,
        base=assessed.base,
    )


def is_obsolete_figure(assessed: AssessedStock, figure_names: Collection[str], path: str) -> bool:
    """Say whether `path`, an earlier output, is a figure that the stock no longer makes."""
    return _is_dropped_from("figures", assessed, figure_names, path)


def is_obsolete_after_build(assessed: AssessedStock, built_paths: Collection[str], path: str) -> bool:
    """Say whether `path`, an earlier output, is a document, figure or table that the stock no longer makes."""
    if "/" not in path:
        is_document = path.count(".") == 2  # such as assessment.ja.pdf, and unlike results.json
        still_made = (*assessed.listed_documents, "comparison", "digest")
        return is_document and _bare_name(path) not in still_made
    for subfolder in ("figures", "tables"):
        names = [PurePosixPath(built).stem for built in built_paths if built.startswith(f"{subfolder}/")]
        if _is_dropped_from(subfolder, assessed, names, path):
            return True
    return False


def _is_dropped_from(subfolder: str, assessed: AssessedStock, current_names: Collection[str], path: str) -> bool:
    """Say whether `path` lies in the subfolder and has none of the names that the stock now makes there."""
    if not path.startswith(f"{subfolder}/"):
        return False
    # A run of only some documents cannot know which figures and tables the others need.
    ran_all_documents = set(assessed.documents) >= set(assessed.listed_documents)
    return ran_all_documents and _bare_name(path) not in (*current_names, "digest")


def _bare_name(path: str) -> str:
    """Return a file's name up to its first full stop: "kobe" for figures/ja/kobe.svg."""
    return PurePosixPath(path).name.partition(".")[0]


def _outdated_warning(folder: Path, outdated: Collection[str]) -> Problem:
    message = Message(
        "{count} file(s) here, such as {first}, came from other data or settings, or from another build of reportgen.",
        count=len(outdated),
        first=min(outdated),
    )
    return Problem(message, Message("Make them again before you use them."), folder)
