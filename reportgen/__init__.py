"""Stock assessment reports, computed from data.

stock = reportgen.load("stocks/madai")
results = reportgen.assess(stock)       # results.series["ssb"] is a pandas Series
reportgen.build(stock)
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from reportgen.errors import Problem, UserError
from reportgen.version import __version__

if TYPE_CHECKING:
    from reportgen.pipeline import Build, assess, build, draw_figures, load, run
    from reportgen.results import Results
    from reportgen.stock.folder import Stock

__all__ = [
    "Build",
    "Problem",
    "Results",
    "Stock",
    "UserError",
    "__version__",
    "assess",
    "build",
    "draw_figures",
    "load",
    "run",
]
_HOMES = {"Results": "results", "Stock": "stock.folder"}


def __getattr__(name: str) -> Any:
    """Imports on first use, so that `reportgen --help` loads no NumPy."""
    if name not in __all__:
        raise AttributeError(f"module 'reportgen' has no attribute '{name}'")
    return getattr(import_module(f"reportgen.{_HOMES.get(name, 'pipeline')}"), name)


def __dir__() -> list[str]:
    return __all__
