"""A stock and a few changes go in, and the stock of that what-if comes out. No file is written."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import to_jsonable_python

from reportgen.errors import Problem, Problems, UserError, suggest
from reportgen.runtime.cache import digest
from reportgen.runtime.messages import Message, joined
from reportgen.stock.definition import validate_definition
from reportgen.stock.folder import Stock, WhatIf
from reportgen.stock.schema import DEFINITIONS, Definition
from reportgen.stock.schema.base import Source
from reportgen.stock.schema.changes import kept_by, sections_in, with_changes
from reportgen.stock.tables import Input, read_input
from reportgen.stock.typed_changes import Change

# These say which stock it is and how its report looks, so they are no question to put to the assessment.
FIXED = ("format", "id", "year", "name", "area", "report")

Settings = dict[str, Any]


def with_what_if(stock: Stock, changes: Sequence[Change]) -> Stock:
    """Return the stock with the changes made in their order. It remembers them, and the base case."""
    settings = stock.definition.model_dump(mode="json", exclude_unset=True)
    settings = _for_the_chosen_engine(stock.definition, settings, changes)
    scaled_tables: list[Change] = []
    for change in changes:
        scales_a_table = _make_change(stock.definition, settings, change)
        if scales_a_table:
            scaled_tables.append(change)
        else:
            # A table that is replaced is no longer the one that was scaled.
            scaled_tables = [earlier for earlier in scaled_tables if earlier.key != change.key]
    _forget_dropped_indices(stock.definition, settings)
    try:
        definition, remarks = _validated(stock, settings)
        inputs = _inputs(stock, definition)
    except UserError as error:
        raise blamed_on(changes, stock, error) from None
    for change in scaled_tables:
        _scale_table(definition, inputs, change)
    earlier = stock.what_if or WhatIf(stock, ())
    what_if = WhatIf(earlier.base, (*earlier.changes, *changes), (*earlier.remarks, *remarks))
    return replace(stock, definition=definition, inputs=inputs, what_if=what_if)


def blamed_on(changes: Sequence[Change], stock: Stock, error: UserError) -> UserError:
    """Return the error with the changes named in place of stock.toml, which is not at fault."""
    typed = " ".join(f"--set {change}" for change in changes)
    problems = []
    for problem in error.problems:
        if problem.file == stock.path:
            problems.append(replace(problem, file=typed))
        else:
            problems.append(replace(problem, place=joined(", ", [problem.place, typed])))
    return UserError(*problems)


def _for_the_chosen_engine(base: Definition, settings: Settings, changes: Sequence[Change]) -> Settings:
    """Return the settings without those that a newly chosen kind of model lacks, as in an alternative run."""
    for change in changes:
        schema = DEFINITIONS.get(str(change.value))
        if change.key == "model.kind" and schema and schema is not type(base):
            report = settings.get("report", {})
            spelt_out = with_changes(settings, base.implied())
            settings = kept_by(schema, spelt_out)
            settings["report"] = report
    return settings


def _make_change(base: Definition, settings: Settings, change: Change) -> bool:
    """Make one change in `settings`. Return True if it scales a table in a file, which has yet to be read."""
    if change.parts[0] in FIXED or change.parts[:2] == ["model", "alternative"]:
        cure = Message("Change it in stock.toml.")
        raise change.refused(Message("A what-if changes only the data and the settings of the calculation."), cure)
    holder, key, in_base = _locate(base, settings, change)
    is_written = isinstance(holder, list) or key in holder  # otherwise the setting is at its default
    current = holder[key] if is_written else _as_settings(in_base)

    if change.scales:
        is_a_path = isinstance(current, str) and "." in current
        if is_a_path or (isinstance(current, dict) and "file" in current):
            return True
        holder[key] = _scaled(current, change)
    elif isinstance(change.value, bool) and type(current) in (int, float):
        # Left to the schema, true and false would pass for 1 and 0.
        if change.value or not is_written:
            raise change.refused(Message("This setting is a number."), Message("Give a number."))
        del holder[key]
    elif change.value is False and not isinstance(current, bool):
        # Here false removes something, such as an index or a section.
        if current is None:
            _check_key(base, change)
        if is_written:
            del holder[key]
    else:
        holder[key] = with_changes(current, change.value)
    return False


def _locate(base: Definition, settings: Settings, change: Change) -> tuple[Any, Any, Any]:
    """Return the section or list that holds the setting, its key there, and its value in the base case.

    Sections on the way that stock.toml leaves out are added with their defaults.
    """
    holder: Any = settings
    in_base: Any = base
    key: Any = None
    for depth, part in enumerate(change.parts):
        if depth > 0:  # go down into the section that the previous part named
            if isinstance(holder, dict) and holder.get(key) is None:
                default = _as_settings(in_base)
                holder[key] = {} if default is None else default
            holder = holder[key]
        if isinstance(holder, list):
            key = _position(holder, part, change)
        elif isinstance(holder, dict):
            key = part
        else:
            parent = ".".join(change.parts[:depth])
            message = Message("{parent} is one value, and has no keys of its own.", parent=parent)
            raise change.refused(message, Message("Change it as a whole."))
        in_base = _part_of(in_base, part)
    if change.scales and in_base is None and isinstance(holder, dict) and key not in holder:
        _check_key(base, change)
    return holder, key, in_base


def _position(entries: list[Any], name: str, change: Change) -> int:
    """Find an entry of a list by its id. Sections that have no id, such as periods, go by their number from 1."""
    if not all(isinstance(entry, dict) for entry in entries):
        raise change.refused(Message("This setting is a list."), Message("Change it as a whole."))
    names = [str(entry.get("id", number)) for number, entry in enumerate(entries, 1)]
    if name in names:
        return names.index(name)
    is_a_new_entry = name == change.parts[-1] and isinstance(change.value, dict)
    if is_a_new_entry:
        entries.append({"id": name})
        return len(names)
    cure = suggest(name, names) if names else Message("This stock has no such entries.")
    raise change.refused(Message('No entry has the id "{name}".', name=name), cure)


def _part_of(setting: Any, name: str) -> Any:
    """Return the part of a validated setting that has this key or id, or None."""
    if isinstance(setting, BaseModel):
        return dict(setting).get(name)
    if isinstance(setting, dict):
        return {str(key): part for key, part in setting.items()}.get(name)
    if isinstance(setting, tuple):
        return {str(getattr(entry, "id", number)): entry for number, entry in enumerate(setting, 1)}.get(name)
    return None


def _as_settings(setting: Any) -> Any:
    """Return a validated setting as stock.toml would give it."""
    if isinstance(setting, BaseModel):
        return setting.model_dump(mode="json", exclude_unset=True)
    return to_jsonable_python(setting)


def _check_key(base: Definition, change: Change) -> None:
    """Refuse an unknown key that the schema would never see, since the change leaves no value under it."""
    sections: list[type[BaseModel]] = [type(base)]
    setting: Any = base
    for part in change.parts:
        is_an_id = isinstance(setting, tuple | dict)
        setting = _part_of(setting, part)
        if is_an_id or not sections:
            continue
        fields = {name: field for section in sections for name, field in section.model_fields.items()}
        if part not in fields:
            raise change.refused(Message('"{last_key}" is not a known key.', last_key=part), suggest(part, fields))
        sections = list(sections_in(fields[part].annotation))


def _scaled(setting: Any, change: Change) -> Any:
    """Multiply a number, a list of numbers, or numbers by year."""
    if type(setting) in (int, float):
        return float(f"{setting * change.value:.14g}")  # so that 0.1 times 3 is 0.3, as it would be typed
    if isinstance(setting, list) and setting:
        return [_scaled(part, change) for part in setting]
    if isinstance(setting, dict) and setting and all(key.isdigit() for key in setting):
        return {year: _scaled(part, change) for year, part in setting.items()}
    if isinstance(setting, dict) and "by_year" in setting:
        return setting | {"by_year": _scaled(setting["by_year"], change)}
    cure = Message("Give it a value with =, or scale a number, a list or a table.")
    raise change.refused(Message("This setting holds no numbers to scale."), cure)


def _forget_dropped_indices(base: Definition, settings: Settings) -> None:
    """Remove the prior on the q of an index that is dropped, and its place in the MSE, which would be errors."""
    try:
        remaining = {index["id"] for index in settings["data"].get("index", [])}
        dropped = {index.id for index in base.data.index} - remaining
        for variant in settings["model"].get("variant", []):
            for index_id in dropped:
                variant.get("priors", {}).get("q", {}).pop(index_id, None)
        mse = settings.get("mse") or {}
        if dropped and mse.get("indices"):
            mse["indices"] = [index_id for index_id in mse["indices"] if index_id not in dropped]
    except (AttributeError, KeyError, TypeError):
        return  # a change has given a section the wrong shape, which the validation will say


def _validated(stock: Stock, settings: Settings) -> tuple[Definition, list[Problem]]:
    """Validate the changed settings, without what in them refers to data that the changes have removed."""
    alternatives = settings.get("model", {}).pop("alternative", [])
    sources = settings.get("report", {}).pop("sources", {})
    definition = validate_definition(settings, stock.path)
    if not alternatives and not sources:
        return definition, []

    data_names = [name for name, setting in definition.data if setting]
    data_names += [index.id for index in definition.data.index]
    if sources:
        settings["report"]["sources"] = {name: source for name, source in sources.items() if name in data_names}
    remarks = []
    # The alternative runs go back in one by one, to find those that the changes have made impossible.
    kept: list[Settings] = []
    settings["model"]["alternative"] = kept
    for alternative in alternatives:
        kept.append(alternative)
        try:
            type(definition).model_validate(settings)
        except ValidationError:
            kept.pop()
            message = Message(
                'The alternative run "{alternative}" does not go with these changes, so it is left out.',
                alternative=alternative["id"],
            )
            remarks.append(Problem(message))
    return validate_definition(settings, stock.path), remarks


def _inputs(stock: Stock, definition: Definition) -> dict[str, Input]:
    """Return the tables of the changed settings. Only those that the stock has not yet read are read."""
    before = dict(stock.definition.sources())
    # The history is no table of stock.toml, and stays.
    inputs = {name: table for name, table in stock.inputs.items() if name not in before}
    problems = Problems()
    for name, source in definition.sources():
        if name in stock.inputs and before.get(name) == source:
            inputs[name] = stock.inputs[name]
        elif not source.is_raw:
            with problems.collect():
                inputs[name] = read_input(stock.data_folder, source)
    problems.raise_any()
    in_the_same_order = {name: inputs[name] for name in stock.inputs if name in inputs}
    return in_the_same_order | inputs


def _scale_table(definition: Definition, inputs: dict[str, Input], change: Change) -> None:
    """Replace a table in `inputs` by its multiple."""
    source: Any = definition
    for part in change.parts:
        source = _part_of(source, part)
    names = [name for name, each in definition.own_sources() if each is source and name in inputs]
    if not names or not isinstance(source, Source):
        cure = Message("Give it a value with =, or scale a number, a list or a table.")
        raise change.refused(Message("This setting holds no numbers to scale."), cure)
    table = inputs[names[0]]
    frame = table.frame * change.value
    largest = float(frame.max().max())
    if largest > source.maximum:
        message = Message(
            "The table's largest value would be {largest:g}, and it may be at most {most:g}.",
            largest=largest,
            most=source.maximum,
        )
        raise change.refused(message, Message("Give a smaller factor."))
    if change.value == 0:
        raise change.refused(Message("The table would hold only zeros."), Message("Give a factor above 0."))
    # The fingerprint must change with the numbers, since the cache and `diff` go by it.
    inputs[names[0]] = replace(table, frame=frame, sha256=digest(table.sha256, str(change.value)))
