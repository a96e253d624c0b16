"""Printing all the PDFs of one command, where a machine that cannot print must not cost the user the other formats."""

import pickle
import secrets
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from reportgen.document.pdf.browser import NotPrinted
from reportgen.errors import Problem
from reportgen.runtime.cache import Cache
from reportgen.runtime.messages import Message
from reportgen.runtime.workers import Job, Workers

_FAILURE = b"not printed:"
_failures: dict[str, bytes] = {}  # by batch, what this process met when it tried to print


@dataclass(frozen=True)
class Printed:
    """The PDFs that were made, by name. `missing` names the others, and `failure` says why they were not."""

    files: dict[str, bytes] = field(default_factory=dict)
    missing: tuple[str, ...] = ()
    failure: NotPrinted | None = None

    def problems(self, folder: Path) -> list[Problem]:
        """Return what to tell the user once the other files are in `folder`, or nothing if all were printed."""
        if self.failure is None:
            return []
        problems = [*self.failure.problems, Problem(Message("The other files were written here."), file=folder)]
        for name in self.missing:
            if (folder / name).exists():
                message = Message("This PDF is outdated, since it is from an earlier build than the files beside it.")
                problems.append(Problem(message, Message("Do not hand it in."), folder / name))
        return problems

    def pages_to_print_by_hand(self) -> Collection[str]:
        """Return the stems, such as assessment.ja, whose HTML is wanted even if only a PDF was asked for."""
        return [name.removesuffix(".pdf") for name in self.missing]


def print_all(jobs: dict[str, Job], workers: Workers, afresh: bool = False) -> Printed:
    """Runs the jobs, each of which makes a PDF, as `workers.run` does. A failure to print is returned, not raised.

    An error would have the other workers killed before they had ended their browsers.
    """
    batch = secrets.token_hex()
    guarded = {name: Job(job.key, partial(_pdf_or_failure, job.make, batch)) for name, job in jobs.items()}
    printers = Workers(_CacheOfPdfs(workers.cache.folder), workers.progress)
    outcomes = printers.run(Message("PDF"), guarded, afresh)
    files = {name: content for name, content in outcomes.items() if not content.startswith(_FAILURE)}
    missing = tuple(name for name in outcomes if name not in files)
    if not missing:
        return Printed(files)
    first_failure = outcomes[missing[0]].removeprefix(_FAILURE)
    return Printed(files, missing, pickle.loads(first_failure))


def _pdf_or_failure(make: Callable[[], bytes], batch: str) -> bytes:
    """After one failure, the rest of the batch fails at once, so the user waits for a hung browser only once."""
    if batch not in _failures:
        try:
            return make()
        except NotPrinted as failure:
            _failures[batch] = _FAILURE + pickle.dumps(failure)
    return _failures[batch]


class _CacheOfPdfs(Cache):
    """Neither keeps nor gives a failure, so that the next build tries again."""

    def get(self, slot: str, key: str) -> bytes | None:
        content = super().get(slot, key)
        return content if content and content.startswith(b"%PDF") else None

    def put(self, slot: str, key: str, content: bytes) -> None:
        if not content.startswith(_FAILURE):
            super().put(slot, key, content)
