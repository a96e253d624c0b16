"""The rules without a model: type 2 for a stock with catch and an index, and type 3 for one with catch alone."""

from reportgen.engines.index.validation import doubts, validate
from reportgen.engines.shared.run import Run

__all__ = ["assess", "doubts", "validate"]


def assess(run: Run) -> None:
    # Imported here, so that validating a stock does not load SciPy.
    from reportgen.engines.index.steps import assess

    assess(run)
