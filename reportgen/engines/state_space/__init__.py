"""The state-space age-structured engine (SAM)."""

from reportgen.engines.shared.run import Run
from reportgen.engines.state_space.validation import doubts, validate

__all__ = ["assess", "doubts", "validate"]


def assess(run: Run) -> None:
    # Imported here, so that validating a stock does not load Numba.
    from reportgen.engines.state_space.steps import assess

    assess(run)
