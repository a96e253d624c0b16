"""Slow stages of the science, each kept in the cache under all that it is handed.

A stage is a function such as `fit_vpa(cohorts, tuning)`. It sees neither the stock nor the results, only its
arguments, and its key is made from those very arguments. Nobody lists the settings that it depends on: a setting that
reaches the stage changes the key, and one that does not reach it cannot change what it returns.
"""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numpy as np

from reportgen.runtime.cache import Cache
from reportgen.runtime.packing import CannotPack, fingerprint, pack, unpack

FOLDER = "science"  # within a stock's cache
SLOT_LENGTH = 32  # hexadecimal digits of the key
# An assessment leaves one or two hundred entries, so these hold the base case through a long meeting's what-ifs.
MOST_ENTRIES = 3000
MOST_BYTES = 100_000_000

Outcome = TypeVar("Outcome")


def kept(cache: Cache, stage: Callable[..., Outcome], *arguments: Any) -> Outcome:
    """Gives `stage(*arguments)`, from the cache if the stage was handed exactly the same before.

    A random stream among the arguments is left where the stage would have left it. A stage is run and not kept if
    its arguments or its outcome cannot be written down in full, if it changes an argument, or if it fails.
    """
    if cache.folder is None:
        return stage(*arguments)
    streams = [argument for argument in arguments if isinstance(argument, np.random.Generator)]
    # Each stream leaves a mark in its place, and is known by its state.
    others = ["random stream" if isinstance(argument, np.random.Generator) else argument for argument in arguments]
    try:
        before = fingerprint([stage, others])
        key = fingerprint([before, _states(streams)])
    except CannotPack:
        return stage(*arguments)

    folder = cache.folder / FOLDER
    slot = key[:SLOT_LENGTH]
    stored = Cache(folder).get(slot, key)
    if stored is not None:
        outcome, states_after = unpack(stored)
        for stream, state in zip(streams, states_after, strict=True):
            stream.bit_generator.state = state
        with suppress(OSError):
            os.utime(folder / slot)  # The entries that are longest unused are the first to go.
        return cast(Outcome, outcome)

    outcome = stage(*arguments)
    with suppress(CannotPack, OSError):
        after = fingerprint([stage, others])
        # If the stage changed an argument, a later run that skipped it would miss that change.
        if after == before:
            folder.mkdir(exist_ok=True)
            Cache(folder).put(slot, key, pack([outcome, _states(streams)]))
    return cast(Outcome, outcome)


def _states(streams: list[np.random.Generator]) -> list[Any]:
    """Gives the state of each random stream, which decides all that it will draw."""
    return [stream.bit_generator.state for stream in streams]


def drop_longest_unused(cache: Cache) -> None:
    """Removes a stock's oldest stages, until the rest are within `MOST_ENTRIES` and `MOST_BYTES`."""
    if cache.folder is None:
        return
    entries: list[tuple[int, int, Path]] = []  # when each was last used, its size and its file
    for path in (cache.folder / FOLDER).glob("*"):
        with suppress(OSError):  # Another run may have just removed it.
            status = path.stat()
            entries.append((status.st_mtime_ns, status.st_size, path))
    total_bytes = 0
    newest_first = sorted(entries, reverse=True)
    for count, (_, size, path) in enumerate(newest_first, start=1):
        total_bytes += size
        if count > MOST_ENTRIES or total_bytes > MOST_BYTES:
            with suppress(OSError):
                path.unlink()
