"""The age-structured engine: cohort analysis, then as much advice as the stock asks for."""

from reportgen.engines.shared.run import Run
from reportgen.engines.vpa.doubts import doubts
from reportgen.engines.vpa.validation import validate

__all__ = ["assess", "doubts", "validate"]


def assess(run: Run) -> None:
    # Imported here, so that validating a stock does not load SciPy.
    from reportgen.engines.vpa.steps import assess

    assess(run)
