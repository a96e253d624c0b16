"""A draft, run once and quickly, to see what it gives before its folder is written."""

import tempfile
from copy import deepcopy
from pathlib import Path

from reportgen import pipeline
from reportgen.errors import UserError
from reportgen.results import Results
from reportgen.runtime.messages import Message
from reportgen.tasks.folders import write_folder
from reportgen.tasks.importing.draft import Draft


def trial_results(draft: Draft) -> Results | None:
    """Run the draft and return its results. If it does not run, return None and say why among its failed checks."""
    trial = deepcopy(draft)
    with tempfile.TemporaryDirectory() as folder:
        write_folder(Path(folder), trial.finished())
        try:
            return pipeline.assess(folder, quick=True, cache=False)
        except UserError as error:
            for problem in error.problems:
                reason = Message(
                    "The stock does not run yet. {place}: {message}", place=problem.place, message=problem.message
                )
                if reason not in draft.failed:
                    draft.failed.append(reason)
            return None
