"""Finding one number of an author's own table, with its unit, by the names of the table, its row and its column."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from jinja2 import Environment, TemplateSyntaxError, nodes

from reportgen.document.composing.arithmetic import COUNT, FISH_PER_KG, MASS, PURE, UNIT_IN_DOUBT, Quantity, usual_scale
from reportgen.document.composing.replacements import replaced_names
from reportgen.errors import mistake, suggest
from reportgen.language.locale import Locale
from reportgen.language.rounding import decimals_for
from reportgen.language.scales import Scale, tonnes
from reportgen.runtime.messages import Message, listing
from reportgen.stock.authored import text_files
from reportgen.stock.cells import Cell, normalise
from reportgen.stock.files import inside, listed, read_text
from reportgen.stock.own_tables import OwnTable, read_own_table, shown_in
from reportgen.stock.unit_mentions import Mention, mentions
from reportgen.stock.units import UNKNOWN, Measure, Unit

TABLE_FILES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
MOST_FIGURES = 4  # a spreadsheet's formula gives far more than mean anything
_LAST_BRACKET = re.compile(r"\([^()]*\)$")
_EFFORT_OR_MONEY = re.compile(r"(?<!\d)(?:[円網隻回日粒]|時間|yen|hauls?|days?|hours?)\)$")
# A row or a column with such a name holds no weights, whatever unit the rest of its table has.
_RATIO_OR_TALLY = re.compile(r"割合|[比率]$|指数$|[隻統網日回件体]数$|\b(?:share|ratio|rate|proportion|boats|vessels)$")
_SEVERAL_THINGS = re.compile("と|および|及び|ならびに| and ")
_IN_DOUBT = Mention("", UNKNOWN)  # the table speaks of a unit, and it is not plain that this cell is in it


@dataclass(frozen=True)
class TableFile:
    """Where one of the author's tables is, and the typed words of its caption and notes."""

    file: str
    sheet: str | None = None
    caption: str = ""


@dataclass
class OwnTables:
    """The tables that a stock's text prints or plots in one language, and the other files of its tables/ folder."""

    folder: Path
    locale: Locale
    jinja: Environment

    @cached_property
    def files(self) -> dict[str, TableFile]:
        """The tables by name. The text is searched, since a number is often quoted ahead of its table."""
        found = {}
        for path in listed(self.folder / "tables", "*"):
            if path.suffix.lower() in TABLE_FILES:
                found[path.stem] = TableFile(f"tables/{path.name}")
        return found | self.declared

    @cached_property
    def declared(self) -> dict[str, TableFile]:
        """The tables that `add_table` and `add_plot` name in the text."""
        language = self.locale.language
        paths = [*text_files(self.folder, language).values(), *replaced_names(self.folder, language).values()]
        found: dict[str, TableFile] = {}
        for path in paths:
            source = read_text(inside(self.folder, path.relative_to(self.folder).as_posix()))
            with suppress(TemplateSyntaxError):  # which is reported when that file is run
                found |= _tables_in(self.jinja.parse(source))
        return found

    def number(self, name: str, row: Any, column: Any) -> Quantity:
        """Return a cell. Under merged headings, a row or a column is named by a list, such as ["漁獲量", "長崎県"]."""
        source = self.files[name]
        table = read_own_table(self.folder, source.file, source.sheet)
        row_number = _position(row, table.row_labels, Message("row of {name}", name=name))
        column_number = _position(column, table.headings, Message("column of {name}", name=name))
        cell = shown_in(table.rows[row_number][column_number])
        digits = cell.bare.digits()
        if digits is None or digits == "nan":
            message = Message('"{text}" is not a number.', text=cell.text)
            raise mistake(message, Message("Type the number alone."), self.folder / source.file, cell.address)
        if cell.is_percent:
            unit: Mention | None = Mention("%", Unit(Measure.PERCENT))
        else:
            unit = _unit_of(cell, table, row_number, column_number, source.caption)
        return _quantity(self.locale, digits, unit)


def _tables_in(tree: nodes.Template) -> Iterator[tuple[str, TableFile]]:
    """Yield each table that a text declares with a name and a file that are typed out."""
    captions = {}
    for block in tree.find_all(nodes.CallBlock):
        captions[id(block.call)] = "".join(words.data for words in block.find_all(nodes.TemplateData))
    for call in tree.find_all(nodes.Call):
        if not isinstance(call.node, nodes.Name) or call.node.name not in ("add_table", "add_plot"):
            continue
        keys = ("name", "file", "sheet") if call.node.name == "add_table" else ("name", "file")
        arguments = dict(zip(keys, call.args, strict=False)) | {each.key: each.value for each in call.kwargs}
        typed = {key: node.value for key, node in arguments.items() if isinstance(node, nodes.Const)}
        if typed.get("name") and typed.get("file"):
            caption = typed.get("y_label") or captions.get(id(call), "")
            yield str(typed["name"]), TableFile(typed["file"], typed.get("sheet"), caption)


def _position(wanted: Any, all_labels: Sequence[Sequence[str]], kind: str) -> int:
    """Return the place of the one row or column that has all the wanted names. A name may leave out its unit."""
    parts = wanted if isinstance(wanted, list | tuple) else [wanted]
    names = [normalise(str(part)) for part in parts]
    exact = []
    partial = []
    for position, labels in enumerate(all_labels):
        if "".join(names) == normalise("".join(labels)):
            exact.append(position)
        if all(any(name in _spellings(label) for label in labels) for name in names):
            partial.append(position)
    fitting = exact or partial
    if len(fitting) == 1:
        return fitting[0]
    typed = " ".join(map(str, parts))
    choices = [" ".join(labels) for labels in all_labels]
    if not fitting:
        raise mistake(Message('"{name}" is not a {kind}.', name=typed, kind=kind), suggest(typed, choices))
    raise mistake(
        Message('"{name}" is more than one {kind}.', name=typed, kind=kind),
        Message("Name one of these in full: {choices}.", choices=listing([choices[each] for each in fitting])),
    )


def _spellings(label: str) -> set[str]:
    """Return the ways to name a label: as it stands, without its marks or its unit, or as the year that it gives."""
    cell = Cell(label, 0, 0)
    spellings = {normalise(label), cell.key, _LAST_BRACKET.sub("", cell.key)}
    if cell.year is not None:
        spellings.add(str(cell.year))
    return spellings


def _unit_of(cell: Cell, table: OwnTable, row: int, column: int, caption: str) -> Mention | None:
    """Return the unit that is stated nearest to a cell: in it, over its column, beside its row, or for the table."""
    if unit := _unit_in(f"({cell.unit})"):
        return unit
    sides = (table.headings[column], table.row_labels[row])
    # A row such as 前年比（%） crosses columns of tonnes, and does not take their unit.
    for labels in sides:
        if labels and _is_ratio_or_tally(labels[-1]):
            return _nearest_unit(labels[-1:]) or _percent_among([*sides[0], *sides[1], table.title, caption])
    stated = [unit for labels in sides if (unit := _nearest_unit(labels))]
    if stated:
        return _percent_among([*sides[0], *sides[1]]) or stated[0]
    value_headings = [text for stack in table.headings[table.label_columns :] for text in stack]
    columns_state_their_own = any(_unit_in(text) and not _percent_among([text]) for text in value_headings)
    for text in () if columns_state_their_own else (*table.headings[0], table.title, caption):
        # In 漁獲量（トン）と隻数, the unit is that of only some of the columns.
        if not _SEVERAL_THINGS.search(text) and (unit := _unit_in(text)):
            return unit
    texts = [caption, table.title, *(each.text for line in table.rows for each in line if not each.is_number)]
    if not columns_state_their_own and any(mentions(text, is_heading=True) for text in texts):
        return _IN_DOUBT
    return None


def _is_ratio_or_tally(label: str) -> bool:
    """Say whether a row or a column is named as a ratio or as a number of things, such as 前年比 or 隻数."""
    name = _LAST_BRACKET.sub("", unicodedata.normalize("NFKC", label).strip())
    return bool(_RATIO_OR_TALLY.search(name.strip().casefold())) and not name.strip().endswith("個体数")


def _nearest_unit(labels: Sequence[str]) -> Mention | None:
    """Return the unit of the innermost of some headings that states one."""
    for label in reversed(labels):
        if unit := _unit_in(label):
            return unit
    return None


def _percent_among(texts: Sequence[str]) -> Mention | None:
    """Return the unit % if one of these headings or captions states it."""
    for text in texts:
        unit = _unit_in(text)
        if unit and unit.unit.measures is Measure.PERCENT:
            return unit
    return None


def _unit_in(text: str) -> Mention | None:
    """Return the unit that a heading or a caption states, unless it states none or several."""
    bracket = _LAST_BRACKET.search(unicodedata.normalize("NFKC", text).strip())
    if bracket and _EFFORT_OR_MONEY.search(bracket[0]):
        return Mention(bracket[0].strip("()"), Unit(Measure.OTHER))
    stated = {each.unit: each for each in mentions(text.strip(), is_heading=True) if not each.is_passing}
    return next(iter(stated.values())) if len(stated) == 1 else None


def _quantity(locale: Locale, digits: str, stated: Mention | None) -> Quantity:
    """Return a number in the units of the results, where its own converts to them. It prints as it was typed."""
    number = float(digits)
    typed_decimals = len(digits.partition(".")[2])
    decimals = min(typed_decimals, max(0, decimals_for(number, MOST_FIGURES))) if number else 0
    if stated is None:
        return Quantity(number, PURE, Scale(locale, decimals))
    if stated is _IN_DOUBT:
        return Quantity(number, {UNIT_IN_DOUBT: 1}, Scale(locale, decimals))
    if stated.unit.measures is Measure.PERCENT:
        return Quantity(number, PURE, Scale(locale, decimals, "%"))
    if to_tonnes := stated.unit.factor_to("t"):
        if to_tonnes == 1:
            scale = tonnes(locale, decimals)
            return Quantity(number, MASS, scale, replace(scale, at_least=0).amount(number))
        if to_tonnes < 1:
            return Quantity(number * to_tonnes, MASS, Scale(locale, decimals, stated.words, divisor=to_tonnes))
        return Quantity(number * to_tonnes, MASS, usual_scale(locale, MASS, number * to_tonnes))
    is_of_fish = stated.unit.measures is Measure.COUNT and not re.search("個(?!体)|[枚本]", stated.words)
    for dimension, stored_unit, applies in ((COUNT, "thousand", is_of_fish), (FISH_PER_KG, "per kg", True)):
        factor = stated.unit.factor_to(stored_unit)
        if factor and applies:
            return Quantity(number * factor, dimension, usual_scale(locale, dimension, number * factor))
    # Hauls, yen or a unit that is not understood: it is kept as typed, and mixes with no other.
    return Quantity(number, {stated.words: 1}, Scale(locale, decimals, stated.words))
