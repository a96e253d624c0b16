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
    from reportgen.compare.changes import Comparison
    from reportgen.pipeline import Build, BuiltWithoutPdf, assess, build, draw_figures, load, run
    from reportgen.results import Results
    from reportgen.stock.folder import Stock
    from reportgen.stock.stored import read_results
    from reportgen.tasks.check import check
    from reportgen.tasks.diff import diff, write_comparison
    from reportgen.tasks.many import build_many
    from reportgen.tasks.merge import merge
    from reportgen.tasks.new import new
    from reportgen.tasks.next_year import next_year
    from reportgen.tasks.serve import serve
    from reportgen.tasks.show import show
    from reportgen.tasks.text import text

__all__ = [
    "Build", "BuiltWithoutPdf", "Comparison", "Problem", "Results", "Stock", "UserError", "__version__", "assess",
    "build", "build_many", "check", "diff", "draw_figures", "load", "merge", "new", "next_year", "read_results", "run",
    "serve", "show", "text", "write_comparison",
]  # fmt: skip
_HOMES = {
    "Comparison": "compare.changes",
    "Results": "results",
    "Stock": "stock.folder",
    "read_results": "stock.stored",
    "build_many": "tasks.many",
    "write_comparison": "tasks.diff",
    **{name: f"tasks.{name}" for name in ("check", "diff", "merge", "new", "next_year", "serve", "show", "text")},
}


def __getattr__(name: str) -> Any:
    """Imports on first use, so that `reportgen --help` loads no NumPy."""
    if name not in __all__:
        raise AttributeError(f"module 'reportgen' has no attribute '{name}'")
    return getattr(import_module(f"reportgen.{_HOMES.get(name, 'pipeline')}"), name)


def __dir__() -> list[str]:
    return __all__
