"""The length-based engine: three moult models fitted to survey catch rates by length."""

from reportgen.engines.length.validation import doubts, validate
from reportgen.engines.shared.run import Run

__all__ = ["assess", "doubts", "validate"]


def assess(run: Run) -> None:
    # Imported here, so that validating a stock does not load SciPy.
    from reportgen.engines.length.steps import assess

    assess(run)
