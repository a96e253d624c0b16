"""A draft, run once and quickly, to see what it gives before its folder is written."""

import tempfile
from pathlib import Path

from reportgen import pipeline
from reportgen.errors import FitError, Problem, UserError
from reportgen.results import Results
from reportgen.runtime.messages import Message, joined, sentences
from reportgen.tasks.folders import DEFINITION, write_folder
from reportgen.tasks.importing.draft import Draft

_TRIAL_FOLDER = "reportgen-trial-"


def run_draft(draft: Draft) -> Results:
    """Return the results of a quick run, which leaves no file behind. It raises as a run of the folder would."""
    with tempfile.TemporaryDirectory(prefix=_TRIAL_FOLDER) as folder:
        write_folder(Path(folder), draft.finished())
        return pipeline.assess(folder, quick=True, cache=False)


def trial_results(draft: Draft) -> Results | None:
    """Run the draft and return its results. If it does not run, return None and say why, as its first failed check."""
    try:
        return run_draft(draft)
    except FitError as error:
        draft.failed.insert(0, Message("The stock does not run yet: {reason}", reason=error.args[0]))
        return None
    except UserError as error:
        by_file: dict[str, list[Problem]] = {}
        for problem in error.problems:
            if _stated(problem, problem.place or DEFINITION) not in draft.failed:  # a run of frasyr may have said it
                by_file.setdefault(_file_of(problem), []).append(problem)
        draft.failed[:0] = [line for file, problems in by_file.items() for line in _lines_for(file, problems)]
        return None


def _file_of(problem: Problem) -> str:
    """Return the file of a problem as the user will find it, without the folder that the trial was run in."""
    path = Path(problem.file or DEFINITION)
    for position, part in enumerate(path.parts):
        if part.startswith(_TRIAL_FOLDER):
            return "/".join(path.parts[position + 1 :]) or DEFINITION
    return path.as_posix()


def _lines_for(file: str, problems: list[Problem]) -> list[Message]:
    """Return a line for each faulty setting, but one for all of a data file, whose faults may run to hundreds."""
    if file == DEFINITION:
        return [sentences(_stated(problem, problem.place or file), problem.cure) for problem in problems]
    first = problems[0]
    line = sentences(_stated(first, joined(", ", [file, first.place])), first.cure)
    if len(problems) > 1:
        more = Message("That file has more faults ({count}), which reportgen check lists.", count=len(problems) - 1)
        line = sentences(line, more)
    return [line]


def _stated(problem: Problem, place: str) -> Message:
    return Message("The stock does not run yet. {place}: {message}", place=place, message=problem.message)
