"""What an engine is given for one assessment."""

import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from reportgen.errors import Problem
from reportgen.results import Results
from reportgen.runtime.messages import Message, listing
from reportgen.runtime.stages import Outcome, kept
from reportgen.runtime.workers import Workers
from reportgen.stock.folder import Stock


@dataclass(frozen=True)
class Run:
    """The stock to assess, the results to fill in, the documents that they are for, and the workers to use."""

    stock: Stock
    results: Results
    documents: tuple[str, ...]
    workers: Workers
    quick: bool = False

    def progress(self, task: str, done: int, total: int) -> None:
        self.workers.progress(task, done, total)

    def kept(self, stage: Callable[..., Outcome], *arguments: Any) -> Outcome:
        """Gives `stage(*arguments)`, without running it if an earlier run of this stock handed it exactly the same."""
        return kept(self.workers.cache, stage, *arguments)

    def count(self, simulations: int) -> int:
        """Gives the number of simulations to make. A quick run takes a twentieth of them, and at least 20."""
        return min(simulations, max(20, simulations // 20)) if self.quick else simulations

    def rng(self, purpose: str) -> np.random.Generator:
        """Gives a random stream for each purpose, so that changing one count leaves the other draws as they were."""
        return np.random.default_rng([self.stock.definition.seed, zlib.crc32(purpose.encode())])

    def warn(self, message: str) -> None:
        self.results.warnings.append(message)

    def note(self, problems: Iterable[Problem]) -> None:
        """Adds warnings about places in files. Only a file's name is kept, so that the results name no folder."""
        self.results.warnings += [replace(problem, file=Path(problem.file).name).as_message() for problem in problems]

    def note_failed(self, refits: Sequence[str]) -> None:
        """Counts and warns of the diagnostic refits that failed, which the report does without."""
        if refits:
            self.results.add_value("failed_refits", "count", len(refits))
            self.warn(Message("These diagnostic refits failed and are left out: {refits}.", refits=listing(refits)))
