"""The registry of engines. An engine reads a `Stock`, runs its model and advice, and fills in `Results`.

Each has a package here, named as its kind. It brings what `Engine` lists, and gets the steps in `shared`.
"""

from importlib import import_module
from typing import Protocol, cast

from reportgen.engines.shared.run import Run
from reportgen.errors import Problem
from reportgen.stock.folder import Stock
from reportgen.stock.schema import DEFINITIONS

ENGINES = {kind: f"reportgen.engines.{kind}" for kind in DEFINITIONS}


class Engine(Protocol):
    """The three functions that an engine's package brings."""

    def validate(self, stock: Stock) -> list[Problem]:
        """Finds what is wrong between the stock's tables and settings, without fitting."""

    def doubts(self, stock: Stock) -> list[Problem]:
        """Finds what looks wrong in a valid stock, but does not stop the fit."""

    def assess(self, run: Run) -> None:
        """Adds the engine's numbers and verdicts to `run.results`."""


def engine_for(stock: Stock) -> Engine:
    return cast(Engine, import_module(ENGINES[stock.definition.model.kind]))
