"""The identity of the program's code, which tells two builds of one version apart."""

import hashlib
from functools import cache
from pathlib import Path

from reportgen.runtime.shipped import PACKAGE

TEXT_ENDINGS = (".py", ".csv")
BINARY_ENDINGS = (".npz",)
LENGTH = 12  # hexadecimal digits


@cache
def program_id() -> str:
    """Return the identity of the running program, as results record it."""
    return identity_of(PACKAGE)


def identity_of(package: Path) -> str:
    """Return a fingerprint of the code and the tables in a package's folder.

    It is the same on every machine, and for a wheel and the checkout that it was built from. So it leaves out the
    libraries, the templates and examples that only a wheel keeps in the folder, and the line endings, which Git
    changes on Windows.
    """
    files = {}
    for path in package.rglob("*"):
        if path.suffix not in (*TEXT_ENDINGS, *BINARY_ENDINGS):
            continue
        parts = path.parts[len(package.parts) :]
        is_hidden = any(part.startswith(".") for part in parts)  # as the working copies of editors are
        if parts[0] != "_shipped" and not is_hidden:
            files["/".join(parts)] = path
    hasher = hashlib.sha256()
    for name, path in sorted(files.items()):
        content = path.read_bytes()
        if path.suffix in TEXT_ENDINGS:
            content = content.replace(b"\r\n", b"\n")
        hasher.update(name.encode())
        hasher.update(hashlib.sha256(content).digest())
    return hasher.hexdigest()[:LENGTH]
