"""Compiling hot loops with Numba, once for each version of them.

Numba keeps compiled code on disk, and compiles a function again when the function's own file changes. But it also
builds in the functions, constants and record types that the function takes from other files, and it does not notice
when those change. So each module's compiled code is kept in a folder that is named after all that the module imports.
"""

import ast
import inspect
from collections.abc import Callable
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

from reportgen.runtime.cache import cache_root, digest

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Makes a function run as machine code. A division by zero in it gives infinity or NaN, as it does in NumPy."""
    return _compile(function, inline=False)


def inlined(function: Function) -> Function:
    """Compiles a function into each compiled function that calls it.

    This is for a step of an inner loop that takes many arrays, where handing them over would cost more than the step.
    """
    return _compile(function, inline=True)


def _compile(function: Function, inline: bool) -> Function:
    """Hands a function to Numba, which reads its setting for the cache's folder at this moment."""
    key = key_of(function.__module__, _import_root(function))
    config: Any = numba.config
    usual_folder = config.CACHE_DIR
    config.CACHE_DIR = str(cache_root() / "compiled" / key)
    try:
        return cast(Function, numba.njit(cache=True, error_model="numpy", forceinline=inline)(function))
    finally:
        config.CACHE_DIR = usual_folder


@cache
def key_of(module: str, root: Path) -> str:
    """Gives a short text that changes whenever anything changes that the module's compiled code can depend on.

    That is the module's source, the source of every module of its package that it imports, directly or through others,
    and the releases of NumPy and Numba. `root` is the folder that holds the package.
    """
    package = module.partition(".")[0]
    sources: dict[str, bytes] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        if name in sources or name.partition(".")[0] != package:
            continue
        path = _file_of(name, root)
        if path is not None:
            sources[name] = path.read_bytes()
            waiting.extend(_imported_by(path, root))
    in_order = [sources[name] for name in sorted(sources)]
    return digest(*in_order, np.__version__, numba.__version__)[:16]


def _import_root(function: Callable[..., Any]) -> Path:
    """Gives the folder that holds the package in which a function is defined."""
    path = Path(inspect.getfile(function))
    depth = function.__module__.count(".")
    if path.name == "__init__.py":
        depth += 1
    return path.parents[depth]


@cache
def _file_of(module: str, root: Path) -> Path | None:
    """Gives the source file of a dotted name, or None if the name is not that of a module."""
    path = root.joinpath(*module.split("."))
    for candidate in (path / "__init__.py", path.with_suffix(".py")):
        if candidate.is_file():
            return candidate
    return None


@cache
def _imported_by(path: Path, root: Path) -> list[str]:
    """Lists the dotted names that a file imports anywhere. In `from a import b`, both a and a.b may be modules."""
    own_package = ".".join(path.parent.relative_to(root).parts)
    names: list[str] = []
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            names.extend(alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), own_package)
            names.append(origin)
            names.extend(f"{origin}.{alias.name}" for alias in node.names)
    return names
