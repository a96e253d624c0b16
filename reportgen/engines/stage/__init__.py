"""The stage-structured engine: a sampled posterior, and advice that carries it through."""

from reportgen.engines.shared.run import Run
from reportgen.engines.stage.validation import doubts, validate

__all__ = ["assess", "doubts", "validate"]


def assess(run: Run) -> None:
    # Imported here, so that validating a stock does not load Numba.
    from reportgen.engines.stage.steps import assess

    assess(run)
