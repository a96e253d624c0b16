"""Writes docs/stock-toml.md from the schema: python docs/write_settings.py"""

import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from reportgen.stock.schema import DEFINITIONS
from reportgen.stock.schema.base import Section, Source, Text

PAGE = Path(__file__).with_name("stock-toml.md")
INTRODUCTION = """\
# stock.toml

<!-- Made from reportgen/stock/schema/ by docs/write_settings.py. -->

Only the top keys, `[data]` and `[model]` are required. The report leaves out what the file does not ask for, and an
unknown key is an error. `[projection]` implies `[reference_points]`, which implies `[recruitment]`.

- A **table** is a path in the stock folder, or `{ file, sheet, title, range, column, unit }`.
  Its first listed unit is the default. [Data files](data.md) has the forms that are read.
- **Words** are `{ ja = "…", en = "…" }`, or one string for both languages.
- `[[double brackets]]` mark a section that may be repeated.
- The last column names the engines that take a key, where only some in that section do.
"""
SIMPLE = {int: "integer", float: "number", str: "string", bool: "true, false", Text: "words", Any: "setting"}
BOUNDS = {"gt": ">", "ge": "≥", "lt": "<", "le": "≤"}
Row = tuple[str, str, str, str]


def kind_of(annotation: Any) -> str:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return kind_of(arguments[0])
    if origin in (Union, UnionType):
        return " or ".join(dict.fromkeys(kind_of(each) for each in arguments if each is not NoneType))
    if origin is Literal:
        return ", ".join(f"`{json.dumps(each)}`" for each in arguments)
    if origin is dict:
        return f"{{ {'name' if get_args(arguments[0])[:1] != (int,) else 'year'} = {kind_of(arguments[1])} }}"
    if origin in (tuple, list):
        repeated = origin is list or arguments[-1] is ...
        return f"[{kind_of(arguments[0])}, …]" if repeated else f"[{', '.join(map(kind_of, arguments))}]"
    if issubclass(annotation, Source):
        units = sorted(
            filter(None, annotation.factors), key=lambda unit: unit != annotation.model_fields["unit"].default
        )
        return f"table ({', '.join(units)})" if units else "table"
    return SIMPLE.get(annotation) or f"{{ {', '.join(annotation.model_fields)} }}"


def section_in(annotation: Any) -> type[Section] | None:
    """Where it has keys beyond those of a table, or more than fit on a line."""
    if get_args(annotation):
        return next(filter(None, map(section_in, get_args(annotation))), None)
    if not (isinstance(annotation, type) and issubclass(annotation, Section)) or annotation is Text:
        return None
    if issubclass(annotation, Source):
        return annotation if len(annotation.model_fields) > len(Source.model_fields) else None
    return None if annotation.__name__ == "Prior" else annotation


def row_of(key: str, field: FieldInfo) -> Row:
    limits = (
        f" {sign} {getattr(rule, name):g}"
        for rule in field.metadata
        for name, sign in BOUNDS.items()
        if hasattr(rule, name)
    )
    default = field.get_default(call_default_factory=True)
    if field.is_required():
        shown = "required"
    elif isinstance(default, Text):
        shown = default.en
    else:
        shown = "" if default in (None, (), {}, "") else f"`{json.dumps(default)}`"
    return f"`{key}`", kind_of(field.annotation) + ",".join(limits), shown, field.description or ""


def rows(section: type[Section], path: str = "", heading: str = "Top keys") -> Iterator[tuple[str, Row]]:
    """Under their headings. A row without a key says what its section is for."""
    if issubclass(section, Source):
        yield heading, ("`file` and so on", kind_of(section), "", "As for any table.")
    for key, field in section.model_fields.items():
        if inner := section_in(field.annotation):
            origin = get_origin(field.annotation)
            name = f"{path}{key}{'.<name>' * (origin is dict)}"
            title = f"`[[{name}]]`" if origin is tuple else f"`[{name}]`"
            about = filter(None, (field.description, inner.__doc__))
            yield title, ("", "", "", " ".join(" ".join(about).split()))
            yield from rows(inner, f"{name}.", title)
        elif not (issubclass(section, Source) and key in Source.model_fields):
            yield heading, row_of(key, field)


def page() -> str:
    sections: dict[str, dict[Row, list[str]]] = defaultdict(lambda: defaultdict(list))
    for kind, definition in DEFINITIONS.items():
        for heading, row in rows(definition):
            own = heading.lstrip("`[").startswith("model")
            sections[f"{heading} of `{kind}`" if own else heading][row].append(kind)
    lines = [INTRODUCTION]
    order = ("Top", "data", "model", "recruitment", "reference", "projection", "mse", "status", "report")
    for heading in sorted(sections, key=lambda name: [name.lstrip("`[").startswith(top) for top in order].index(True)):
        found = sections[heading]
        engines = [kind for kind in DEFINITIONS if any(kind in kinds for kinds in found.values())]
        some = len(engines) < len(DEFINITIONS) and " of `" not in heading
        lines += [f"## {heading}", ""]
        notes = [
            (f"For {', '.join(kinds)}: " if kinds != engines else "") + row[3]
            for row, kinds in found.items()
            if not row[0] and row[3]
        ]
        if notes := [*notes, *[f"For {', '.join(engines)}."] * some]:
            lines += [" ".join(notes), ""]
        lines += ["| Key | Takes | Default | Meaning | Only |", "|---|---|---|---|---|"]
        keys = [row[0] for row in found]
        for row in sorted((row for row in found if row[0]), key=lambda row: keys.index(row[0])):
            lines.append(f"| {' | '.join(row)} | {', '.join(found[row]) if found[row] != engines else ''} |")
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
