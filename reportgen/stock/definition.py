"""The text of stock.toml in, a validated definition out, or every problem with its line."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from reportgen.errors import Problem, UserError, mistake, suggest
from reportgen.runtime.messages import Message
from reportgen.stock.files import parse_toml
from reportgen.stock.schema import DEFINITIONS, Definition
from reportgen.stock.schema.faults import cure_of, fault_of

Keys = tuple[str | int, ...]


def parse_definition(text: str, path: Path) -> Definition:
    return validate_definition(parse_toml(text, path), path, text)


def validate_definition(content: dict[str, Any], path: Path, text: str = "") -> Definition:
    """Check the parsed settings against the schema of their model. `text` lets each problem name its line."""
    if isinstance(content.get("format"), int) and content["format"] > 1:
        raise mistake(
            Message("Format {format} is newer than this reportgen reads.", format=content["format"]),
            Message("Upgrade reportgen."),
            path,
        )
    model = content.get("model")
    kind = model.get("kind") if isinstance(model, dict) else None
    if not isinstance(kind, str) or kind not in DEFINITIONS:
        message = (
            Message('"{kind}" is not a kind of model.', kind=kind)
            if kind
            else Message('The key "kind" under [model] is missing.')
        )
        raise mistake(message, suggest(str(kind), DEFINITIONS), path, _place(text, ("model", "kind")))
    try:
        return DEFINITIONS[kind].model_validate(content)
    except ValidationError as error:
        problems: dict[Keys, Problem] = {}
        for detail in error.errors():
            is_missing = detail["type"] == "missing"
            keys = _keys(content, detail["loc"], missing=is_missing)
            keys_in_text = len(keys) - 1 if is_missing else len(keys)
            place = _place(text, keys, present=keys_in_text)
            problems.setdefault(keys, Problem(*_explain(detail, keys, DEFINITIONS[kind]), path, place))
        raise UserError(*problems.values()) from None


def salvage_definition(text: str, path: Path) -> Definition | None:
    """Return a faulty definition without its faulty keys, so that its data can still be checked."""
    content = parse_toml(text, path)
    model = content.get("model")
    schema = DEFINITIONS.get(str(model.get("kind"))) if isinstance(model, dict) else None
    content |= {"format": 1, "id": "stock", "name": "", "area": ""}
    while schema:
        try:
            return schema.model_validate(content)
        except ValidationError as error:
            keys = _keys(content, error.errors()[0]["loc"], missing=False)
            if not keys:
                break
            section: Any = content
            for key in keys[:-1]:
                section = section[key]
            del section[keys[-1]]
    return None


def _keys(content: Any, location: Keys, missing: bool) -> Keys:
    """Return Pydantic's location without the names that it gives to the members of a union."""
    keys = []
    for key in location:
        is_in_section = isinstance(content, dict) and key in content
        is_in_list = isinstance(content, list) and isinstance(key, int) and key < len(content)
        if is_in_section or is_in_list:
            keys.append(key)
            content = content[key]
    return (*keys, location[-1]) if missing else tuple(keys)


def _explain(detail: Any, keys: Keys, schema: type[BaseModel]) -> tuple[str, str]:
    """Return the message and the cure for one of Pydantic's errors."""
    if detail["type"] == "extra_forbidden":
        return Message('"{last_key}" is not a known key.', last_key=keys[-1]), suggest(
            str(keys[-1]), _known_keys(schema, keys[:-1])
        )
    if detail["type"] == "missing":
        return Message("This key is required."), Message("Add it.")
    if detail["type"] == "value_error":
        return fault_of(detail), ""
    if detail["type"] == "model_type":
        return Message("{input!r} is not valid here.", input=detail["input"]), Message(
            "Write a section, or {{ key = value }}."
        )
    if detail["type"] in ("too_short", "too_long"):
        least, most = map(detail["ctx"].get, ("min_length", "max_length"))
        cure = Message("Give at least {least}.", least=least) if least else Message("Give at most {most}.", most=most)
        return Message("The list has {count} values.", count=len(detail["input"])), cure
    return Message("{input!r} is not valid here.", input=detail["input"]), cure_of(detail)


def _known_keys(schema: type[BaseModel], keys: Keys) -> list[str]:
    for key in keys:
        if key in schema.model_fields:
            schema = next(_models(schema.model_fields[str(key)].annotation), schema)
    return list(schema.model_fields)


def _models(annotation: Any) -> Iterator[type[BaseModel]]:
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models(argument)


def _place(text: str, keys: Keys, present: int | None = None) -> str:
    """Name the line and the dotted key. TOML parsers keep no positions, so the `present` keys are sought in turn."""
    lines = text.splitlines()
    line = 0
    found = False
    for key, following in zip(keys[:present], (*keys[1:], 0), strict=False):
        if not isinstance(key, str):
            continue
        # This finds the key outside a comment: "model" in `[model]`, `model.kind = ...` or `"model" = ...`.
        key_pattern = re.compile(rf"^[^#]*(?<![\w-]){re.escape(key)}\"?\s*[=.\]]")
        hits = [number for number in range(line, len(lines)) if key_pattern.search(lines[number])]
        # In a list of sections, such as [[alternative]], the next key says which of them is meant.
        entry = 0
        if isinstance(following, int) and hits and "[[" in lines[hits[0]]:
            entry = following
        if entry:
            hits = [number for number in hits if "[[" in lines[number]]
        if entry < len(hits):
            line = hits[entry]
            found = True
    name = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in keys).lstrip(".")
    return Message("line {line} ({name})", line=line + 1, name=name) if found else name
