"""What an engine is given for one assessment."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from reportgen.errors import Problem
from reportgen.results import Results
from reportgen.runtime.messages import Message, listing
from reportgen.runtime.workers import Workers
from reportgen.stock.folder import Stock


@dataclass(frozen=True)
class Run:
    stock: Stock
    results: Results
    documents: tuple[str, ...]
    workers: Workers
    quick: bool = False

    def progress(self, task: str, done: int, total: int) -> None:
        self.workers.progress(task, done, total)

    def count(self, simulations: int) -> int:
        """A quick run takes a twentieth of the simulations."""
        return min(simulations, max(20, simulations // 20)) if self.quick else simulations

    def rng(self, purpose: str) -> np.random.Generator:
        """A stream for each purpose, so that changing one count leaves the other draws as they were."""
        return np.random.default_rng([self.stock.definition.seed, zlib.crc32(purpose.encode())])

    def warn(self, message: str) -> None:
        self.results.warnings.append(message)

    def note(self, problems: Iterable[Problem]) -> None:
        """Warnings about a place in a file. The results name no folder of this machine."""
        self.results.warnings += [replace(problem, file=Path(problem.file).name).as_message() for problem in problems]

    def note_failed(self, refits: Sequence[str]) -> None:
        """Diagnostic refits, which the report does without."""
        if refits:
            self.results.add_value("failed_refits", "count", len(refits))
            self.warn(Message("These diagnostic refits failed and are left out: {refits}.", refits=listing(refits)))
