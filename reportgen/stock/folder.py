"""Finding a stock folder and loading its definition and data."""

from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from reportgen.errors import Problem, Problems, mistake
from reportgen.results import Results, table_from_dict
from reportgen.runtime import shipped
from reportgen.runtime.messages import Message
from reportgen.stock.definition import parse_definition, validate_definition
from reportgen.stock.files import DataFolder, read_text
from reportgen.stock.geojson import with_geojson
from reportgen.stock.history import read_history
from reportgen.stock.schema import Definition
from reportgen.stock.schema.alternatives import Alternative
from reportgen.stock.schema.base import Source
from reportgen.stock.tables import Input, read_input
from reportgen.stock.typed_changes import Change


@dataclass(frozen=True)
class WhatIf:
    """How a stock differs from the one in its folder, which is `base`."""

    base: "Stock"
    changes: tuple[Change, ...]
    remarks: tuple[Problem, ...] = ()  # on what had to be left out for the changes

    def recorded(self) -> list[dict[str, Any]]:
        """Return the changes for results.json. A dropped index brings its name, which the settings have lost."""
        names = {f"data.index.{index.id}": index.name for index in self.base.definition.data.index}
        records = []
        for change in self.changes:
            record = asdict(change)
            name = names.get(change.key)
            if name and change.value is False:
                record["name"] = name.model_dump()
            records.append(record)
        return records


@dataclass(frozen=True)
class Stock:
    """All that an assessment reads. The author's text stays in `folder` until a document is written."""

    path: Path
    definition: Definition
    inputs: dict[str, Input]
    made: Results | None = None  # how the inputs that come from raw records were made
    allow_outside: bool = False
    what_if: WhatIf | None = field(default=None, kw_only=True)

    @property
    def unmade(self) -> dict[str, Source]:
        """These inputs have yet to be made from raw records."""
        return {name: source for name, source in self.definition.sources() if source.is_raw and name not in self.inputs}

    @property
    def warnings(self) -> list[Problem]:
        """This is what was remarked in reading the stock's tables."""
        return [*dict.fromkeys(warning for table in self.inputs.values() for warning in table.warnings)]

    @property
    def folder(self) -> Path:
        return self.path.parent

    @property
    def data_folder(self) -> DataFolder:
        return DataFolder(self.folder, self.allow_outside)

    def changed(self, alternative: Alternative) -> "Stock":
        definition = self.definition.changed(alternative)
        prefix = f"alternative.{alternative.id}."
        names = [name for name, _ in definition.own_sources()]
        names += [name for name in (f"nominal_{name}" for name in names) if name in self.inputs]
        inputs = {name: self.inputs.get(prefix + name) or self.inputs[name] for name in names}
        return replace(self, definition=definition, inputs=inputs, made=None)

    def refuse_what_if(self) -> None:
        """Stop a task that would write a what-if's results or words into a stock folder."""
        if self.what_if:
            message = Message("This can be done only with the assessment itself, and not with a what-if.")
            raise mistake(message, Message("Load the stock without changes."), self.path)

    def problem(self, name: str, message: str, cure: str) -> Problem:
        """Return a problem with an input table, or else with the setting of that dotted name."""
        if name in self.inputs:
            return Problem(message, cure, self.folder / self.inputs[name].file, name)
        return Problem(message, cure, self.path, name)


def find_definition(stock: str | Path) -> Path:
    """Find the stock.toml that is meant by a folder, by the file itself, or by the name of a shipped example."""
    path = Path(stock)
    if path.is_file():
        return path
    if (path / "stock.toml").is_file():
        return path / "stock.toml"
    if str(stock) in shipped.example_names():
        return shipped.EXAMPLES / stock / "stock.toml"
    cure = Message(
        "Give a folder that holds a stock.toml, or an example: {example_names}.",
        example_names=", ".join(shipped.example_names()),
    )
    raise mistake(Message("There is no stock here."), cure, stock)


def read_stock(stock: str | Path, allow_outside: bool = False) -> Stock:
    path = find_definition(stock)
    definition = parse_definition(read_text(path), path)
    problems = Problems()
    inputs = read_inputs(DataFolder(path.parent, allow_outside), definition, problems)
    with problems.collect():
        definition = with_geojson(definition, DataFolder(path.parent, allow_outside))
    problems.raise_any()
    return Stock(path, definition, inputs, allow_outside=allow_outside)


def read_inputs(folder: DataFolder, definition: Definition, problems: Problems) -> dict[str, Input]:
    """Return the inputs that can be read. What is wrong with the others is added to `problems`."""
    inputs = {}
    for name, source in definition.sources():
        with problems.collect():
            if not source.is_raw:
                inputs[name] = read_input(folder, source)
    with problems.collect():
        inputs |= read_history(folder.path, definition.year)
    return inputs


def stock_from_provenance(provenance: dict[str, Any], path: Path) -> Stock:
    """Rebuild the stock as some results record it. `path` only names it."""
    inputs = {
        name: Input(table["file"], table["sha256"], table["unit"], table_from_dict(table), tuple(table["provisional"]))
        for name, table in provenance["inputs"].items()
    }
    return Stock(path, validate_definition(provenance["settings"], path), inputs)
