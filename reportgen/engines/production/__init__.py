"""The surplus production engine: variants fitted and combined, and for the reference points an MSE."""

from reportgen.engines.production.validation import doubts, validate
from reportgen.engines.shared.run import Run

__all__ = ["assess", "doubts", "validate"]


def assess(run: Run) -> None:
    # Imported here, so that validating a stock does not load Numba.
    from reportgen.engines.production.steps import assess

    assess(run)
