"""A draft, run once and quickly, to see what it gives before its folder is written."""

import tempfile
from pathlib import Path

from reportgen import pipeline
from reportgen.errors import FitError, UserError
from reportgen.results import Results
from reportgen.runtime.messages import Message, sentences
from reportgen.tasks.folders import write_folder
from reportgen.tasks.importing.draft import Draft


def run_draft(draft: Draft) -> Results:
    """Return the results of a quick run, which leaves no file behind. It raises as a run of the folder would."""
    with tempfile.TemporaryDirectory() as folder:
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
        reasons = []
        for problem in error.problems:
            stated = Message(
                "The stock does not run yet. {place}: {message}",
                place=problem.place or "stock.toml",
                message=problem.message,
            )
            if stated not in draft.failed:  # the comparison with a run of frasyr may have said it
                reasons.append(sentences(stated, problem.cure) if problem.cure else stated)
        draft.failed[:0] = reasons
        return None
