"""What a template can put into a document besides words: references, citations, figures, tables and sections.

Each leaves a slot in the Markdown. The slots are filled once the whole document is known and numbered.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from markupsafe import Markup

from reportgen.document.composing import tracing
from reportgen.document.composing.own_grids import own_grid
from reportgen.document.composing.templating import BREAK, Origin, origin, tidy
from reportgen.document.model import Exhibit, kind_name
from reportgen.document.tables import TABLES, Grid
from reportgen.errors import Problem, mistake, suggest
from reportgen.figures import FIGURES, render
from reportgen.figures.adjusting.applying import AdjustedFigure, printed_size
from reportgen.figures.adjusting.checking import settings_of_ours, stand_in
from reportgen.figures.kit.style import carried
from reportgen.figures.observed import own
from reportgen.language.edition import Edition
from reportgen.runtime.cache import Cache, digest
from reportgen.runtime.messages import Message
from reportgen.stock.authored import Image, read_image, read_plotted_table
from reportgen.stock.own_tables import read_own_table


@dataclass(frozen=True)
class Mention:
    kind: str  # figure, table, equation or section
    name: str
    origin: Origin


@dataclass(frozen=True)
class Citation:
    keys: tuple[str, ...]
    in_sentence: bool
    origin: Origin
    brackets: bool = True  # false where it shares the author's own brackets with other words


@dataclass(frozen=True)
class Label:
    """The name and style of the heading that it stands in."""

    name: str
    style: str
    origin: Origin


@dataclass(frozen=True)
class Declaration:
    exhibit: Exhibit
    origin: Origin


@dataclass(frozen=True)
class Marker:
    """A line set apart in a style of its own."""

    text: str
    style: str


Slot = Mention | Citation | Label | Declaration | Marker


@dataclass
class Slots:
    edition: Edition
    folder: Path
    cache: Cache = field(default_factory=Cache)
    filled: list[Slot] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)  # about the settings of the author's plots

    def __post_init__(self) -> None:
        self._figures, self._tables = FIGURES.available(self.edition), TABLES.available(self.edition)

    def functions(self) -> dict[str, Callable[..., Any]]:
        referring: dict[str, Callable[..., Any]] = {
            **{kind: partial(self._mention, kind) for kind in ("figure", "table", "equation", "section")},
            "cite": lambda *keys, brackets=True: self.inline(Citation(keys, False, origin(), brackets)),
            "cite_author": lambda key: self.inline(Citation((key,), True, origin())),
        }
        declaring: dict[str, Callable[..., Any]] = {
            "anchor": lambda name="", style="numbered": self.inline(Label(name, style, origin())),
            "note": lambda text: self.block(Marker(tracing.without_spans(str(text)), "note")),
            "has_figure": self._figures.__contains__,
            "mentioned": self._mentioned,
            "add_figure": self._add_figure,
            "add_plot": self._add_plot,
            "add_table": self._add_table,
        }
        return {name: tracing.quoting(name, function) for name, function in referring.items()} | {
            name: tracing.wording(function) for name, function in declaring.items()
        }

    def inline(self, slot: Slot) -> Markup:
        self.filled.append(slot)
        return Markup(f"\ue000{len(self.filled) - 1}\ue001")

    def block(self, slot: Slot) -> Markup:
        return BREAK + self.inline(slot) + BREAK

    def _mention(self, kind: str, name: str) -> Markup:
        return self.inline(Mention(kind, str(name), origin()))

    def _mentioned(self, kind: str, name: str) -> bool:
        """Whether the text so far refers to our item. Where the author has one of that name, it refers to theirs."""
        exhibits = [slot.exhibit for slot in self.filled if isinstance(slot, Declaration)]
        if any(exhibit.own and (exhibit.kind, exhibit.name) == (kind, name) for exhibit in exhibits):
            return False
        return any(isinstance(slot, Mention) and (slot.kind, slot.name) == (kind, name) for slot in self.filled)

    def _add_figure(
        self,
        name: str,
        file: str = "",
        numbered: bool = True,
        caller: Any = str,
        stands_for: Iterable[str] = (),
        size_mm: Any = None,
    ) -> Markup:
        if not file and name not in self._figures:
            raise mistake(Message('This stock has no figure "{name}".', name=name), suggest(name, self._figures))
        image = read_image(self.folder, file) if file else self._stand_in(self.edition.prefix + name)
        if size_mm is not None:
            if not file or image is None or not _is_size(size_mm):
                raise mistake(
                    Message("size_mm takes the width and the height of a picture of your own, such as [70, 50].")
                )
            image = replace(image, size_mm=printed_size((float(size_mm[0]), float(size_mm[1]))))
        return self._declare(
            Exhibit("figure", name, "", image=image, numbered=numbered, own=bool(file)), caller, stands_for
        )

    def _stand_in(self, file_name: str) -> Image | None:
        """Returns the image that the author has set in place of one of our figures, if there is one."""
        if not any(settings.image for settings in self.edition.definition.report.figures.values()):
            return None
        settings = settings_of_ours(self.edition.definition, self.folder).get(file_name)
        return stand_in(self.folder, settings, self.edition.language) if settings else None

    def _add_plot(
        self,
        name: str,
        file: str,
        kind: str = "lines",
        y_label: str = "",
        sheet: str | None = None,
        numbered: bool = True,
        caller: Any = str,
        right: str | Iterable[str] = (),
        right_label: str = "",
        right_kind: str = "lines",
    ) -> Markup:
        """`right` names the columns that are drawn against a second axis, as `right_kind`."""
        for each_kind in (kind, right_kind):
            if each_kind not in own.KINDS:
                raise mistake(Message('"{kind}" is not a kind of plot.', kind=each_kind), suggest(each_kind, own.KINDS))
        table = read_plotted_table(self.folder, file, sheet)
        second = own.second_axis_of(table, right, right_kind, str(right_label))
        draw = partial(own.plot, self.edition, table, kind, str(y_label), second)
        image = self._plotted(str(name), draw, digest(table.to_csv(), kind, str(y_label), repr(second)))
        return self._declare(Exhibit("figure", name, "", image=image, numbered=numbered, own=True), caller)

    def _plotted(self, name: str, draw: Callable[[], Any], key: str) -> Image:
        """Returns an author's plot, as any settings under its name want it. `key` stands for all that it shows."""
        language = self.edition.language
        settings = self.edition.definition.report.figures.get(name)
        size_mm = None
        if settings:
            image = stand_in(self.folder, settings, language)
            if image:
                return image
            draw = AdjustedFigure(name, settings, self.edition, draw, file=self.folder / "stock.toml")
            self.warnings += draw.rehearse()
            key = digest(key, settings.model_dump_json())
            size_mm = printed_size(settings.size_mm) if settings.size_mm else None
        svg = self.cache.through(f"plot.{digest(name)}.{language}", key, lambda: render(draw, "svg"))
        return Image("image/svg+xml", carried(svg)[0], size_mm)

    def _add_table(
        self,
        name: str,
        file: str = "",
        sheet: str | None = None,
        parts: Mapping[str, str] | None = None,
        numbered: bool = True,
        caller: Any = str,
        stands_for: Iterable[str] = (),
    ) -> Markup:
        """`parts` maps the names of several tables to their subheadings, to show them under one number."""
        grids = {name: self._own_table(file, sheet)} if file else {}
        for part, heading in {} if file else (parts or {name: ""}).items():
            if part not in self._tables:
                raise mistake(Message('This stock has no table "{part}".', part=part), suggest(part, self._tables))
            grids[part] = (self.edition.locale.spaced(str(heading)), self._tables[part]())
        return self._declare(
            Exhibit("table", name, "", parts=grids, numbered=numbered, own=bool(file)), caller, stands_for
        )

    def _own_table(self, file: str, sheet: str | None) -> tuple[str, Grid]:
        """Returns the title that stands above the headings in the author's file, if there is one, and the table."""
        table = read_own_table(self.folder, file, sheet, rounded=True)
        return table.title, own_grid(table)

    def _declare(self, exhibit: Exhibit, caller: Callable[[], str], stands_for: Iterable[str] = ()) -> Markup:
        """The first paragraph of the body is the caption, and the others are notes."""
        if not re.fullmatch(r"\w[\w-]*", exhibit.name):
            raise mistake(
                Message('"{name}" cannot name a {kind}.', name=exhibit.name, kind=kind_name(exhibit.kind)),
                Message('Use letters, digits, "-" and "_".'),
            )
        exhibit.stands_for = tuple(stands_for)
        exhibit.source = exhibit.name if exhibit.own else self.edition.prefix + exhibit.name
        exhibit.text, *exhibit.notes = re.split(r"\n\s*\n", tidy(caller()))
        return self.block(Declaration(exhibit, origin()))


def _is_size(size: Any) -> bool:
    """Say whether an author has given two lengths."""
    is_pair = isinstance(size, list | tuple) and len(size) == 2
    return is_pair and all(isinstance(length, int | float) and length > 0 for length in size)
