"""Making a stock folder, whole or not at all."""

import shutil
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import tomlkit

from reportgen.errors import mistake
from reportgen.runtime.disk import cannot_write
from reportgen.runtime.manifest import MANIFEST
from reportgen.runtime.messages import Message
from reportgen.runtime.staging import is_scaffolding, sole_writer, staging_folder
from reportgen.stock.files import inside, read_bytes, read_text, resolved

DEFINITION = "stock.toml"


def require_free(folder: Path) -> None:
    """Refuses a folder that holds anything but what an interrupted command left there."""
    if not resolved(folder).exists():
        return
    if not folder.is_dir() or not all(is_scaffolding(path) for path in folder.iterdir()):
        raise mistake(
            Message("This already exists, and is not an empty folder."), Message("Choose a new folder."), folder
        )


def authored_files(folder: Path) -> dict[str, bytes]:
    """Return the folder's files, all but hidden files, Excel's lock files and build output."""
    output = [manifest.parent for manifest in folder.rglob(MANIFEST) if manifest.parent != folder]
    names = (
        path.relative_to(folder)
        for path in sorted(folder.rglob("*"))
        if path.is_file() and not any(path.is_relative_to(built) for built in output)
    )
    kept = [name.as_posix() for name in names if not any(p.startswith((".", "~$", "__pycache__")) for p in name.parts)]
    return {name: read_bytes(inside(folder, name), limit=None) for name in kept}


def with_settings(definition: Path, **settings: Any) -> bytes:
    """Return a stock.toml with other header values, and its comments and layout kept."""
    content = tomlkit.parse(read_text(definition))
    for key, value in settings.items():
        content[key] = value
    text = tomlkit.dumps(content)
    return (text.replace("\n", "\r\n") if b"\r\n" in read_bytes(definition) else text).encode()


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """Make a folder of these files. If that fails, nothing of it is left."""
    require_free(folder)
    try:
        with sole_writer(folder), staging_folder(folder) as staging, ExitStack() as undo:
            require_free(folder)  # another command may have filled it while this one waited
            for name, content in files.items():
                (staging / name).parent.mkdir(parents=True, exist_ok=True)
                (staging / name).write_bytes(content)
            for path in sorted(staging.iterdir(), key=lambda path: path.name == DEFINITION):
                shutil.move(path, folder / path.name)
                undo.callback(shutil.move, folder / path.name, path)
            undo.pop_all()
    except OSError as error:
        raise cannot_write(error, folder) from error
