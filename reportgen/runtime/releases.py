"""The releases of other libraries whose private names the project is tested with. Any other takes the public way."""

from functools import cache
from importlib.metadata import version

TESTED = {"weasyprint": ("70.0",), "pydyf": ("0.12", "0.13"), "matplotlib": ("3.11",)}


@cache
def are_tested(*libraries: str) -> bool:
    return all(".".join(version(library).split(".")[:2]) in TESTED[library] for library in libraries)
