"""What is typed after --set goes in, and the changes that it asks for come out."""

import json
import re
import tomllib
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from reportgen.errors import UserError, mistake
from reportgen.runtime.messages import Message

# Either lines such as "data.natural_mortality*=1.2", or the same by key, as in {"data.natural_mortality*": 1.2}.
TypedChanges = str | Iterable[str] | Mapping[str, Any]

# A Japanese keyboard gives these, and Unicode's own narrowing leaves them as they are.
_NARROW = str.maketrans("−、。「」“”‘’×", "-,.[]\"\"''*")
_QUOTED_OR_BARE_WORD = re.compile(r"""("[^"]*"|'[^']*')|([^\s,=\[\]{}"']+)(\s*=)?""")


@dataclass(frozen=True)
class Change:
    """One setting gets a new `value`. If the change `scales`, the setting is multiplied by the value."""

    key: str
    value: Any
    scales: bool = False

    def __str__(self) -> str:
        sign = "*=" if self.scales else "="
        return self.key + sign + json.dumps(self.value, ensure_ascii=False).strip('"')

    @property
    def parts(self) -> list[str]:
        return self.key.split(".")

    def refused(self, message: str, cure: str) -> UserError:
        """Return an error that names this change as its place."""
        return mistake(message, cure, _as_typed(self))


def read_changes(typed: TypedChanges) -> tuple[Change, ...]:
    """Return the changes in the order given. One that cannot be understood is an error."""
    if isinstance(typed, Mapping):
        return tuple(_change(key, value) for key, value in typed.items())
    lines = [typed] if isinstance(typed, str) else typed
    return tuple(_read_line(line) for line in lines)


def _read_line(line: str) -> Change:
    """Read one KEY=VALUE or KEY*=FACTOR."""
    line = line.strip()
    if line.startswith("'") and line.endswith("'"):  # cmd.exe passes single quotes on
        line = line[1:-1]
    # Only the first equals sign divides the line. The value may hold more of them.
    key, _, value = re.sub("[=＝]", "=", line, count=1).partition("=")
    if not key.strip() or not value.strip():
        cure = Message("Write KEY=VALUE or KEY*=FACTOR without spaces, such as projection.beta=0.7.")
        raise mistake(Message("A change needs a key and a value."), cure, _as_typed(line))
    return _change(key, _read_value(value.strip()))


def _change(typed_key: str, value: Any) -> Change:
    """Return the change for a key as it was typed. A key that ends in * scales, and its value must be a factor."""
    key = re.sub(r"""[\s"'\]]""", "", _narrowed(typed_key))
    key = key.replace("[", ".")  # `diff` and the errors write data.index[cpue]
    scales = key.endswith("*")
    try:
        # An array or a number of numpy becomes a plain one, which results.json can hold.
        plain = json.loads(json.dumps(value, allow_nan=False, default=lambda array: array.tolist()))
    except (ValueError, TypeError, AttributeError):
        message = Message("{input!r} is not valid here.", input=str(value))
        raise mistake(message, Message("Give a number, a word or a list."), _as_typed(key)) from None
    change = Change(key.removesuffix("*"), plain, scales)
    if scales and (type(plain) not in (int, float) or plain < 0):
        cure = Message("Write *=1.2 for 20% more, or *=0.8 for 20% less.")
        raise change.refused(Message("The factor must be a number, and not a negative one."), cure)
    return change


def _as_typed(change: object) -> str:
    """Return a change as it stands on the command line, which is the same in any language."""
    return f"--set {change}"


def _narrowed(text: str) -> str:
    """Return the text with plain characters in place of full-width ones."""
    return unicodedata.normalize("NFKC", text).translate(_NARROW)


def _read_value(typed: str) -> Any:
    """Read a TOML value, also one in full-width characters or one whose quotes a shell has eaten."""
    narrow = _narrowed(typed)
    if re.search(r"\.(csv|tsv|txt|xlsx?|xlsm)$", typed, re.IGNORECASE):
        return typed  # a file's name is kept letter for letter
    with_quotes = _QUOTED_OR_BARE_WORD.sub(_as_toml, narrow)
    for text in (typed, narrow, with_quotes):
        with suppress(tomllib.TOMLDecodeError):
            return tomllib.loads(f"value = {text}")["value"]
    return narrow


def _as_toml(found: re.Match[str]) -> str:
    """Write a bare word as TOML needs it: ricker is quoted, .7 is 0.7, and R's FALSE is false."""
    quoted, word, equals_sign = found.groups()
    if quoted or equals_sign:
        return found[0]
    if word.lower() in ("true", "false"):
        return word.lower()
    for kind in (int, float):
        with suppress(ValueError):
            return str(kind(word))
    return json.dumps(word, ensure_ascii=False)
