"""What R's save() or saveRDS() wrote in, its data out. Functions, environments and packages are stepped over.

The format is that of "R Internals", section 1.8. The libraries that read it stop at the first byte-compiled function,
raw vector or reference to a package, and a real workspace has all three.
"""

import codecs
import struct
from typing import Any

import numpy as np
import pandas as pd

# R's codes for the kinds of item.
SYMBOL, PAIRS, CLOSURE, ENVIRONMENT, PROMISE, CALL, SPECIAL, BUILTIN, CHARACTERS, LOGICAL = range(1, 11)
INTEGER, REAL, COMPLEX, STRINGS, DOTS, _, LIST, EXPRESSION, BYTECODE, POINTER, WEAK, RAW, S4 = range(13, 26)
ALTERNATIVE = 238  # a vector in a short form, such as 1:100
PAIRS_WITH_ATTRIBUTES = 239
CALL_WITH_ATTRIBUTES = 240
REPEATED = 243
FIRST_OF_REPEATED = 244
NULL = 254
REFERENCE = 255
NAMED_ELSEWHERE = (247, 248, 249)  # persistent objects, packages and namespaces
CONSTANTS = (241, 242, 250, 251, 252, 253, NULL)  # such as the global environment
CHAINS = (PAIRS, CALL, CLOSURE, PROMISE, DOTS)  # all are written as pairs of a value and the rest

# Each item starts with an integer of flags. These are its bits.
KIND_BITS = 255
HAS_ATTRIBUTES = 1 << 9
HAS_NAME = 1 << 10
IS_LATIN_1 = 1 << 14
IS_UTF_8 = 1 << 15

MISSING_INTEGER = -(2**31)
LONGEST_SEQUENCE = 10**7


class Code:
    """Stands for whatever is not data."""


def read_stream(content: bytes) -> Any:
    """Return the object in an unpacked file of R.

    A named list becomes a dict, a data frame or a matrix with names a DataFrame, and any other vector an array.
    """
    if content.startswith(b"RD"):  # save() puts a line such as RDX3 first
        content = content[5:]
    return _Stream(content).item()


class _Stream:
    """Reads one item after another. R writes them in binary, or else as text with one value on each of `lines`."""

    def __init__(self, content: bytes) -> None:
        self.content = content
        self.at = 2  # past the line that says whether it is binary or text
        self.references: list[Any] = []  # what later items may refer to by number
        self.encoding = "utf-8"
        self.lines = iter(content.splitlines()[1:]) if content.startswith(b"A") else None
        format_version, _, _ = self.integers(3)
        if format_version > 2:
            native_encoding = self.bytes(self.integer()).decode()
            if "932" in native_encoding:
                self.encoding = "cp932"

    def take(self, count: int) -> bytes:
        """Return the next bytes of a binary file."""
        if not 0 <= count <= len(self.content) - self.at:
            raise ValueError(count)
        self.at += count
        return self.content[self.at - count : self.at]

    def bytes(self, count: int) -> bytes:
        if not self.lines:
            return self.take(count)
        escaped = next(self.lines).replace(b"\\?", b"?")
        return codecs.escape_decode(escaped)[0]

    def integer(self) -> int:
        if self.lines:
            return int(self.integers(1)[0])
        return int(struct.unpack(">i", self.take(4))[0])

    def integers(self, count: int) -> np.ndarray:
        if self.lines:
            texts = [next(self.lines) for _ in range(count)]
            return np.array([MISSING_INTEGER if text == b"NA" else int(text) for text in texts])
        return np.frombuffer(self.take(4 * count), ">i4").astype(np.int64)

    def reals(self, count: int) -> np.ndarray:
        if self.lines:
            return np.array([float(next(self.lines).replace(b"NA", b"nan")) for _ in range(count)])
        values = np.frombuffer(self.take(8 * count), ">f8").astype(float)
        return np.where(np.isnan(values), np.nan, values)  # R's NA is a signalling NaN

    def item(self, flags: int | None = None) -> Any:
        """Return the next item, whatever its kind. `flags` are given if they have been read already."""
        if flags is None:
            flags = self.integer()
        kind = flags & KIND_BITS
        if kind in CONSTANTS:
            return None
        if kind == REFERENCE:
            number = flags >> 8 or self.integer()  # a number too large for the flags follows them
            return self.references[number - 1]
        if kind in (SYMBOL, ENVIRONMENT, *NAMED_ELSEWHERE):
            return self.referable(kind)
        if kind in CHAINS:
            pairs = self.pairs(flags)
            return pairs if kind == PAIRS else Code()
        if kind == ALTERNATIVE:
            about = self.item()
            state = self.item()
            attributes = self.item()
            return _shaped(_expanded(about[0], state), attributes or {})
        value = self.body(kind, flags)
        if flags & HAS_ATTRIBUTES:
            return _shaped(value, self.item())
        return value

    def referable(self, kind: int) -> Any:
        """Read an item that later ones may refer to. Only a symbol is kept, as its name."""
        value = self.item() if kind == SYMBOL else Code()
        self.references.append(value)
        if kind != SYMBOL:
            self.integer()
            # An environment has its parent, its variables, its hash table and its attributes.
            part_count = 4 if kind == ENVIRONMENT else self.integer()
            for _ in range(part_count):
                self.item()
        return value

    def pairs(self, flags: int) -> dict[Any, Any]:
        """Return the values of a chain of pairs by name, or by position where they have none."""
        found: dict[Any, Any] = {}
        while flags & KIND_BITS in CHAINS:
            if flags & HAS_ATTRIBUTES:
                self.item()
            name = self.item() if flags & HAS_NAME else None
            key = name if isinstance(name, str) else len(found)
            found[key] = self.item()
            flags = self.integer()
        rest = self.item(flags)
        if rest is not None:
            found[len(found)] = rest
        return found

    def body(self, kind: int, flags: int) -> Any:
        """Return a text or a vector, without the attributes that follow it."""
        if kind in (POINTER, WEAK, S4, BYTECODE):
            self.skip_code(kind)
            return Code()
        count = self.integer()
        if kind in (CHARACTERS, SPECIAL, BUILTIN):
            is_missing = count < 0
            return None if is_missing else self.bytes(count).decode(self.encoding_of(flags), "replace")
        if kind in (LOGICAL, INTEGER):
            values = self.integers(count)
            return np.ma.masked_array(values.astype(bool if kind == LOGICAL else int), values == MISSING_INTEGER)
        if kind == REAL:
            return self.reals(count)
        if kind == COMPLEX:
            return self.reals(2 * count)[::2]  # the real parts
        if kind == RAW:
            self.skip_raw(count)
            return Code()
        if kind not in (STRINGS, LIST, EXPRESSION):
            raise ValueError(kind)
        items = [self.item() for _ in range(count)]
        return np.array(items, object) if kind == STRINGS else items

    def encoding_of(self, flags: int) -> str:
        """Return the encoding that a text is marked with, or else that of the file."""
        if flags & IS_UTF_8:
            return "utf-8"
        if flags & IS_LATIN_1:
            return "latin-1"
        return self.encoding

    def skip_raw(self, count: int) -> None:
        if self.lines:
            for _ in range(count):
                next(self.lines)
        else:
            self.take(count)

    def skip_code(self, kind: int) -> None:
        """Step over a pointer, a weak reference, an S4 object or byte code."""
        if kind in (POINTER, WEAK):
            self.references.append(Code())
        if kind == POINTER:
            self.item()  # what it protects
            self.item()  # its tag
        if kind == BYTECODE:
            self.integer()  # how many of its calls are repeated
            self.skip_bytecode()

    def skip_bytecode(self) -> None:
        """Step over a compiled function's instructions, and then over each of its constants."""
        self.item()
        for _ in range(self.integer()):
            kind = self.integer()
            if kind == BYTECODE:
                self.skip_bytecode()
            else:
                self.skip_compiled_call(kind)

    def skip_compiled_call(self, kind: int) -> None:
        """Step over a constant of byte code, where calls and pairs are written in a form of their own."""
        while kind in (FIRST_OF_REPEATED, CALL, PAIRS, CALL_WITH_ATTRIBUTES, PAIRS_WITH_ATTRIBUTES):
            if kind == FIRST_OF_REPEATED:
                self.integer()  # the number by which it is repeated
                kind = self.integer()
            if kind in (CALL_WITH_ATTRIBUTES, PAIRS_WITH_ATTRIBUTES):
                self.item()
            self.item()  # its name
            self.skip_compiled_call(self.integer())
            kind = self.integer()
        if kind == REPEATED:
            self.integer()
        else:
            self.item()


def _expanded(kind: str, state: Any) -> Any:
    """R keeps a sequence as its ends, and numbers made text as the numbers."""
    if kind in ("compact_intseq", "compact_realseq") and state[0] <= LONGEST_SEQUENCE:
        sequence = state[1] + state[2] * np.arange(int(state[0]))
        return sequence.astype(int) if kind == "compact_intseq" else sequence
    if kind == "deferred_string":
        return np.array([f"{number:.15g}" for number in np.ma.filled(state[0].astype(float), np.nan)], object)
    return state[0] if kind.startswith("wrap_") else Code()


def _shaped(value: Any, attributes: dict[Any, Any]) -> Any:
    """Return a vector as what its attributes make it: a named list, a data frame, a factor or an array."""
    classes = list(attributes.get("class", ()))
    if isinstance(value, list) and "names" in attributes:
        named = dict(zip(attributes["names"], value, strict=True))
        if "data.frame" in classes:
            return _data_frame(named, attributes.get("row.names", ()))
        return named
    if not isinstance(value, np.ndarray):
        return value
    if "factor" in classes:
        return np.array([None if code is None else attributes["levels"][code - 1] for code in value.tolist()], object)
    if "dim" in attributes:
        return _array(value, attributes)
    return value


def _data_frame(named: dict[Any, Any], row_names: Any) -> pd.DataFrame:
    """Return the columns that are plain vectors. Where rows are only numbered, R writes NA and their count."""
    columns = {name: column for name, column in named.items() if isinstance(column, np.ndarray) and column.ndim == 1}
    frame = pd.DataFrame(columns)
    has_row_names = len(row_names) == len(frame) and not np.ma.is_masked(row_names)
    return frame.set_axis(list(row_names)) if has_row_names else frame


def _array(vector: np.ndarray, attributes: dict[Any, Any]) -> Any:
    """Return a vector in its dimensions, which R fills column by column, with the names along each if it has any."""
    values = vector.reshape(attributes["dim"].tolist(), order="F")
    names = attributes.get("dimnames") or [None] * values.ndim
    if isinstance(names, dict) and len(names) == values.ndim:  # the dimensions have names too
        names = list(names.values())
    if not isinstance(names, list):
        return values
    if values.ndim == 2 and any(each is not None for each in names):
        return pd.DataFrame(values, *names)
    if values.ndim > 2:
        return Labelled(values, names)
    return values


class Labelled:
    """An array of three or more dimensions, with the names along each."""

    def __init__(self, values: np.ndarray, names: list[Any]) -> None:
        self.values = values
        self.names = names
