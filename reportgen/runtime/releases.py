"""The releases of other libraries whose private names the project is tested with. Any other takes the public way."""

from functools import cache
from importlib.metadata import version

TESTED = {"weasyprint": ("70.0",), "matplotlib": ("3.11",)}


@cache
def are_tested(*libraries: str) -> bool:
    """Say whether each of these libraries is installed in a release that the project is tested with."""
    return all(installed_release(library) in TESTED[library] for library in libraries)


def installed_release(library: str) -> str:
    """Return the first two parts of the library's version, such as 3.11 for 3.11.2."""
    parts = version(library).split(".")
    return ".".join(parts[:2])
