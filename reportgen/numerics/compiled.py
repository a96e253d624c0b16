"""Compiling hot loops with Numba, once for each version of them."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba

from reportgen.runtime.cache import cache_root, digest
from reportgen.runtime.shipped import PACKAGE

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _folder() -> str:
    """Numba notices an edit to a function's own file, but not to one that it calls. So the folder tells of both."""
    sources = (path.read_bytes() for path in sorted(PACKAGE.rglob("*.py")))
    return str(cache_root() / "compiled" / digest(*(source for source in sources if b"@compiled" in source))[:16])


def compiled(function: Function) -> Function:
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, _folder()
    try:
        return cast(Function, numba.njit(cache=True, error_model="numpy")(function))
    finally:
        config.CACHE_DIR = usual
