"""What R's save() or saveRDS() wrote in, its data out. Functions, environments and packages are stepped over.

The format is that of "R Internals", section 1.8. The libraries that read it stop at the first byte-compiled function,
raw vector or reference to a package, and a real workspace has all three.
"""

import codecs
import struct
from typing import Any

import numpy as np
import pandas as pd

SYMBOL, PAIRS, CLOSURE, ENVIRONMENT, PROMISE, CALL, SPECIAL, BUILTIN, CHARACTERS, LOGICAL = range(1, 11)
INTEGER, REAL, COMPLEX, STRINGS, DOTS, _, LIST, EXPRESSION, BYTECODE, POINTER, WEAK, RAW, S4 = range(13, 26)
ALTERNATIVE, PAIRS_WITH_ATTRIBUTES, CALL_WITH_ATTRIBUTES, REPEATED, FIRST_OF_REPEATED = 238, 239, 240, 243, 244
NAMED_ELSEWHERE, REFERENCE, NULL = (247, 248, 249), 255, 254  # persistent objects, packages and namespaces
CONSTANTS = (241, 242, 250, 251, 252, 253, NULL)
MISSING_INTEGER, LONGEST_SEQUENCE = -(2**31), 10**7


class Code:
    """Stands for whatever is not data."""


def read_stream(content: bytes) -> Any:
    """A named list is a dict, a data frame or a matrix with names a DataFrame, and any other vector an array."""
    return _Stream(content[5:] if content.startswith(b"RD") else content).item()


class _Stream:
    def __init__(self, content: bytes) -> None:
        self.content, self.at, self.references, self.encoding = content, 2, list[Any](), "utf-8"
        self.lines = iter(content.splitlines()[1:]) if content.startswith(b"A") else None
        if self.integers(3)[0] > 2:
            native = self.bytes(self.integer()).decode()
            self.encoding = "cp932" if "932" in native else self.encoding

    def take(self, count: int) -> bytes:
        if not 0 <= count <= len(self.content) - self.at:
            raise ValueError(count)
        self.at += count
        return self.content[self.at - count : self.at]

    def bytes(self, count: int) -> bytes:
        return codecs.escape_decode(next(self.lines).replace(b"\\?", b"?"))[0] if self.lines else self.take(count)

    def integer(self) -> int:
        return int(self.integers(1)[0]) if self.lines else int(struct.unpack(">i", self.take(4))[0])

    def integers(self, count: int) -> np.ndarray:
        if self.lines:
            return np.array(
                [MISSING_INTEGER if (text := next(self.lines)) == b"NA" else int(text) for _ in range(count)]
            )
        return np.frombuffer(self.take(4 * count), ">i4").astype(np.int64)

    def reals(self, count: int) -> np.ndarray:
        if self.lines:
            return np.array([float(next(self.lines).replace(b"NA", b"nan")) for _ in range(count)])
        values = np.frombuffer(self.take(8 * count), ">f8").astype(float)
        return np.where(np.isnan(values), np.nan, values)  # R's NA is a signalling NaN

    def item(self, flags: int | None = None) -> Any:
        flags = self.integer() if flags is None else flags
        kind = flags & 255
        if kind in CONSTANTS:
            return None
        if kind == REFERENCE:
            return self.references[(flags >> 8 or self.integer()) - 1]
        if kind in (SYMBOL, ENVIRONMENT, *NAMED_ELSEWHERE):
            return self.referable(kind)
        if kind in (PAIRS, CALL, CLOSURE, PROMISE, DOTS):
            pairs = self.pairs(flags)
            return pairs if kind == PAIRS else Code()
        if kind == ALTERNATIVE:
            about, state, attributes = self.item(), self.item(), self.item()
            return _shaped(_expanded(about[0], state), attributes or {})
        value = self.body(kind, flags)
        return _shaped(value, self.item()) if flags & 512 else value

    def referable(self, kind: int) -> Any:
        self.references.append(self.item() if kind == SYMBOL else Code())
        own = self.references[-1]
        if kind != SYMBOL:
            self.integer()
            for _ in range(4 if kind == ENVIRONMENT else self.integer()):
                self.item()
        return own

    def pairs(self, flags: int) -> dict[Any, Any]:
        """By name, or else by position."""
        found: dict[Any, Any] = {}
        while flags & 255 in (PAIRS, CALL, CLOSURE, PROMISE, DOTS):
            if flags & 512:
                self.item()
            name = self.item() if flags & 1024 else None
            found[name if isinstance(name, str) else len(found)] = self.item()
            flags = self.integer()
        if (rest := self.item(flags)) is not None:
            found[len(found)] = rest
        return found

    def body(self, kind: int, flags: int) -> Any:
        if kind in (POINTER, WEAK, S4, BYTECODE):
            self.references += [Code()] * (kind in (POINTER, WEAK))
            for _ in range(2 * (kind == POINTER)):
                self.item()
            if kind == BYTECODE:
                self.integer()
                self.skip_bytecode()
            return Code()
        count = self.integer()
        if kind in (CHARACTERS, SPECIAL, BUILTIN):
            encoding = "utf-8" if flags >> 12 & 8 else "latin-1" if flags >> 12 & 4 else self.encoding
            return None if count < 0 else self.bytes(count).decode(encoding, "replace")
        if kind in (LOGICAL, INTEGER):
            values = self.integers(count)
            return np.ma.masked_array(values.astype(bool if kind == LOGICAL else int), values == MISSING_INTEGER)
        if kind in (REAL, COMPLEX):
            return self.reals(count * (1 + (kind == COMPLEX)))[:: 1 + (kind == COMPLEX)]
        if kind == RAW:
            _ = [next(self.lines) for _ in range(count)] if self.lines else self.take(count)
            return Code()
        if kind not in (STRINGS, LIST, EXPRESSION):
            raise ValueError(kind)
        items = [self.item() for _ in range(count)]
        return np.array(items, object) if kind == STRINGS else items

    def skip_bytecode(self) -> None:
        self.item()
        for _ in range(self.integer()):
            kind = self.integer()
            self.skip_bytecode() if kind == BYTECODE else self.skip_compiled_call(kind)

    def skip_compiled_call(self, kind: int) -> None:
        while kind in (FIRST_OF_REPEATED, CALL, PAIRS, CALL_WITH_ATTRIBUTES, PAIRS_WITH_ATTRIBUTES):
            kind = int(self.integers(2)[1]) if kind == FIRST_OF_REPEATED else kind
            for _ in range(1 + (kind in (CALL_WITH_ATTRIBUTES, PAIRS_WITH_ATTRIBUTES))):
                self.item()
            self.skip_compiled_call(self.integer())
            kind = self.integer()
        self.integer() if kind == REPEATED else self.item()


def _expanded(kind: str, state: Any) -> Any:
    """R keeps a sequence as its ends, and numbers made text as the numbers."""
    if kind in ("compact_intseq", "compact_realseq") and state[0] <= LONGEST_SEQUENCE:
        sequence = state[1] + state[2] * np.arange(int(state[0]))
        return sequence.astype(int) if kind == "compact_intseq" else sequence
    if kind == "deferred_string":
        return np.array([f"{number:.15g}" for number in np.ma.filled(state[0].astype(float), np.nan)], object)
    return state[0] if kind.startswith("wrap_") else Code()


def _shaped(value: Any, attributes: dict[Any, Any]) -> Any:
    classes = [*attributes.get("class", ())]
    if isinstance(value, list) and "names" in attributes:
        named = dict(zip(attributes["names"], value, strict=True))
        if "data.frame" not in classes:
            return named
        frame = pd.DataFrame({n: v for n, v in named.items() if isinstance(v, np.ndarray) and v.ndim == 1})
        rows = attributes.get("row.names", ())
        return frame.set_axis([*rows]) if len(rows) == len(frame) and not np.ma.is_masked(rows) else frame
    if not isinstance(value, np.ndarray):
        return value
    if "factor" in classes:
        return np.array([None if code is None else attributes["levels"][code - 1] for code in value.tolist()], object)
    if "dim" not in attributes:
        return value
    value = value.reshape(attributes["dim"].tolist(), order="F")
    names = attributes.get("dimnames") or [None] * value.ndim
    names = [*names.values()] if isinstance(names, dict) and len(names) == value.ndim else names
    if value.ndim == 2 and isinstance(names, list) and any(each is not None for each in names):
        return pd.DataFrame(value, *names)
    return Labelled(value, names) if value.ndim > 2 and isinstance(names, list) else value


class Labelled:
    """An array of three or more dimensions, with the names along each."""

    def __init__(self, values: np.ndarray, names: list[Any]) -> None:
        self.values, self.names = values, names
