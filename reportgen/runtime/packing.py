"""Numbers, arrays and the science's frozen dataclasses, written down exactly.

A value is written as an outline in JSON, such as ["tuple", [["int", 1], ["str", "ssb"]]], followed by the bytes of
its arrays. Nothing is pickled. Whatever is of a kind that is not known here raises `CannotPack`.
"""

import hashlib
import json
import sys
from dataclasses import fields, is_dataclass
from functools import partial
from importlib import import_module
from types import FunctionType
from typing import Any

import numpy as np
from pydantic import BaseModel

PLAIN = (type(None), bool, int, str)
SEQUENCES = {"list": list, "tuple": tuple}
SPANS = {"range": range, "slice": slice}
NUMERIC = "biuf"  # NumPy's codes for flags, integers with and without a sign, and floats

Outline = list[Any]  # the kind of a value, and then its parts


class CannotPack(Exception):
    """The value holds something that cannot be written down in full, such as an object that may change."""


def pack(value: object) -> bytes:
    """Gives the bytes from which `unpack` makes the same value again, to the last bit."""
    writer = _Writer()
    outline = json.dumps(writer.outline(value)).encode()
    return b"".join([outline, b"\n", *writer.arrays])


def unpack(content: bytes) -> Any:
    """Gives back the value that `pack` was given."""
    outline, _, arrays = content.partition(b"\n")
    return _Reader(arrays).value(json.loads(outline))


def fingerprint(value: object) -> str:
    """Gives a digest that changes if anything in the value does. It may hold functions and settings too."""
    writer = _FingerprintWriter()
    hasher = hashlib.sha256(json.dumps(writer.outline(value)).encode())
    for array in writer.arrays:
        hasher.update(array)
    return hasher.hexdigest()


def _is_record(kind: Any) -> bool:
    """Says whether a class is one of our frozen dataclasses, which can be made again from its name and its fields."""
    if not (isinstance(kind, type) and is_dataclass(kind) and _is_ours(kind.__module__)):
        return False
    is_frozen: bool = kind.__dataclass_params__.frozen  # type: ignore[attr-defined]
    # A class that is defined inside a function or another class cannot be looked up in its module.
    is_found_by_name = getattr(sys.modules.get(kind.__module__), kind.__qualname__, None) is kind
    takes_all_fields = all(field.init for field in fields(kind))
    return is_frozen and is_found_by_name and takes_all_fields


def _is_ours(module: str) -> bool:
    return module.startswith("reportgen.")


class _Writer:
    """Makes the outline of a value, and collects the bytes of its arrays in order."""

    def __init__(self) -> None:
        self.arrays: list[memoryview] = []

    def outline(self, value: Any) -> Outline:
        """Gives the kind of a value and its parts. Kinds must match exactly, since a subclass may hold more."""
        kind = type(value)
        if kind in PLAIN:
            return ["plain", value]
        if kind is float:
            return ["float", value.hex()]
        if kind in SEQUENCES.values():
            return [kind.__name__, [self.outline(item) for item in value]]
        if kind in SPANS.values():
            return [kind.__name__, self.outline([value.start, value.stop, value.step])]
        if kind is dict:
            return ["dict", self.outline([*value.items()])]
        if kind is np.ndarray:
            return self._array("array", value)
        if isinstance(value, np.generic):
            return self._array("scalar", np.asarray(value))
        if _is_record(kind):
            parts = {field.name: self.outline(getattr(value, field.name)) for field in fields(value)}
            return ["record", kind.__module__, kind.__qualname__, parts]
        return self.outline_of_other(value)

    def outline_of_other(self, value: Any) -> Outline:
        """Refuses a value of any other kind. The writer of fingerprints knows a few more."""
        raise CannotPack(type(value).__qualname__)

    def _array(self, label: str, array: np.ndarray) -> Outline:
        """Gives the outline of an array, and collects its bytes.

        Its layout in memory (the strides) is noted too, since NumPy adds in that order, which affects the rounding.
        """
        if array.dtype.kind not in NUMERIC:
            raise CannotPack(str(array.dtype))
        self.arrays.append(array.ravel().data)
        return [label, array.dtype.str, array.shape, array.strides]


class _FingerprintWriter(_Writer):
    """Also outlines what a stage may be handed but never returns: functions, and sections of stock.toml."""

    def outline_of_other(self, value: Any) -> Outline:
        kind = type(value)
        if kind is FunctionType:
            return self._function(value)
        if kind is partial:
            return ["partial", self.outline([value.func, value.args, value.keywords])]
        if isinstance(value, BaseModel):
            return ["settings", kind.__module__, kind.__qualname__, self.outline(dict(value))]
        if isinstance(value, tuple) and hasattr(value, "_fields"):
            return ["named tuple", kind.__module__, kind.__qualname__, self.outline(tuple(value))]
        raise CannotPack(kind.__qualname__)

    def _function(self, function: FunctionType) -> Outline:
        """A function is its place in our source, with the values that it took from the function around it.

        The source itself is in the seal of every entry of the cache. That of other packages is not.
        """
        if not _is_ours(function.__module__):
            raise CannotPack(function.__qualname__)
        code = function.__code__
        # The positions tell apart two lambdas on one line.
        place = [function.__module__, code.co_qualname, [*code.co_positions()]]
        taken = [cell.cell_contents for cell in function.__closure__ or ()]
        return ["function", place, self.outline([taken, function.__defaults__, function.__kwdefaults__])]


class _Reader:
    """Makes a value from its outline, taking the bytes of its arrays in order."""

    def __init__(self, arrays: bytes) -> None:
        self._arrays = arrays
        self._position = 0

    def value(self, outline: Outline) -> Any:
        kind, *parts = outline
        if kind == "plain":
            return parts[0]
        if kind == "float":
            return float.fromhex(parts[0])
        if kind in SEQUENCES:
            return SEQUENCES[kind](self.value(item) for item in parts[0])
        if kind in SPANS:
            return SPANS[kind](*self.value(parts[0]))
        if kind == "dict":
            return dict(self.value(parts[0]))
        if kind == "array":
            return self._array(*parts)
        if kind == "scalar":
            return self._array(*parts)[()]
        return self._record(*parts)

    def _record(self, module: str, name: str, parts: dict[str, Outline]) -> Any:
        """Gives a frozen dataclass with these fields. No class but one of our own is ever made."""
        if not _is_ours(module):
            raise CannotPack(name)
        kind: Any = getattr(import_module(module), name, None)
        if not _is_record(kind):
            raise CannotPack(name)
        return kind(**{field: self.value(part) for field, part in parts.items()})

    def _array(self, dtype: str, shape: list[int], strides: list[int]) -> np.ndarray:
        """Gives the next array, laid out in memory as it was."""
        count = int(np.prod(shape))
        values = np.frombuffer(self._arrays, dtype, count, self._position).reshape(shape)
        self._position += values.nbytes
        if count == 0:
            return values.copy()
        # How far the last entry along each axis lies from the first, in bytes. It is negative on a reversed axis.
        reaches = [(length - 1) * stride for length, stride in zip(shape, strides, strict=True)]
        memory = np.zeros(sum(map(abs, reaches)) + values.itemsize, np.uint8)
        # The first entry must leave room before it for the axes that run backwards.
        start = -sum(reach for reach in reaches if reach < 0)
        array: np.ndarray = np.ndarray(shape, dtype, memory, start, strides)
        array[...] = values
        return array
