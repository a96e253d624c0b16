"""The function that draws a figure and the author's settings go in, and the figure as they want it comes out."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING, Any

from reportgen.errors import Problem, UserError, mistake, suggest
from reportgen.figures.adjusting import ranges
from reportgen.figures.adjusting.colours import Series, recolour, series_of
from reportgen.figures.adjusting.panels import Panel, Which, chosen_panels, panels_of
from reportgen.figures.kit import style
from reportgen.language.edition import Edition
from reportgen.runtime.messages import Message
from reportgen.stock.schema.figures import AddedLine, FigureSettings, PanelSettings

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Of added lines, in turn. None is near the green, the yellow or the red of the reference points.
LINE_COLOURS = ("#6a3d9a", "#8c510a", "#e7298a", "#17a2b8", "#000080", "#666666")
RANGES: dict[str, Which] = {"x_range": "x", "y_range": "left", "right_range": "right"}
LOWEST_PANEL = 8  # mm; under this, the size that was asked for leaves no room for the data


def printed_size(size_mm: tuple[float, float]) -> tuple[float, float]:
    """Return the size, reduced in proportion if a page has no room for it."""
    width, height = size_mm
    scale = min(1, style.FULL_WIDTH / width, style.TALLEST / height)
    return width * scale, height * scale


def has_no_axes() -> UserError:
    """The mistake of asking a flow chart for what only a plot has."""
    return mistake(
        Message("This figure is a diagram without axes, so it takes no range, lines, colours or size."),
        Message('Remove the setting, or put your own picture in its place with image = "…".'),
    )


@dataclass
class AdjustedFigure:
    """Calling it draws the figure. `warnings` then has what the author should know, such as data that are hidden.

    `in_other_language` draws the same figure, so that a series can be named in either language. An author's own
    plot has none. `file` is the stock.toml that problems point to.
    """

    name: str
    settings: FigureSettings
    edition: Edition
    draw: Callable[[], Figure]
    in_other_language: Callable[[], Figure] | None = None
    file: str | Path = ""
    warnings: list[Problem] = field(default_factory=list)

    def __call__(self) -> Figure:
        self.warnings = []
        size = printed_size(self.settings.size_mm) if self.settings.size_mm else None
        with style.canvas_size(size):
            figure = self.draw()
        panels = panels_of(figure)
        if not panels:
            with self._about():
                raise has_no_axes()
        with self._about("colours"):
            self._set_colours(figure)

        # A panel's own settings come last, and so prevail over those of the whole figure.
        by_panel = sorted(self.settings.panels.items(), key=lambda item: item[0].isdigit())
        choices: list[tuple[str, PanelSettings]] = [("", self.settings), *by_panel]
        fixed = self._set_ranges(panels, choices)
        self._add_lines(figure, panels, choices, fixed)
        if size:
            style.fix_size(figure, *size)
        return figure

    def rehearse(self) -> list[Problem]:
        """Draw the figure without saving it, and return the warnings. A setting that cannot be followed is raised."""
        with style.house_style():
            figure = self()
            if self.settings.size_mm and not style.has_room(figure, LOWEST_PANEL):
                with self._about("size_mm"):
                    raise mistake(
                        Message("At this size the labels leave no room for the data."), Message("Make it larger.")
                    )
        return self.warnings

    def _place(self, *keys: str) -> str:
        return ".".join(filter(None, ["report.figures", self.name, *keys]))

    @contextmanager
    def _about(self, *keys: str) -> Iterator[None]:
        """Point any mistake to the setting that these keys name."""
        try:
            yield
        except UserError as error:
            place = self._place(*keys)
            raise UserError(*(replace(problem, file=self.file, place=place) for problem in error.problems)) from None

    def _warn(self, message: Message, cure: str, *keys: str) -> None:
        self.warnings.append(Problem(message, cure, self.file, self._place(*keys)))

    def _set_colours(self, figure: Figure) -> None:
        colours = self.settings.colours
        if not colours:
            return
        all_series = series_of(figure)
        if isinstance(colours, Mapping):
            for name, colour in colours.items():
                for series in self._series_named(name, all_series):
                    recolour(figure, series, colour)
            return
        of_data = [series for series in all_series if not series.is_reference]
        if len(colours) > len(of_data):
            message = Message(
                "There are {colours} colours for {series} series, so the last are not used.",
                colours=len(colours),
                series=len(of_data),
            )
            self._warn(message, Message("A reference line changes colour only where a table names it."), "colours")
        for series, colour in zip(of_data, colours, strict=False):
            recolour(figure, series, colour)

    def _series_named(self, name: str, all_series: list[Series]) -> list[Series]:
        """Find a series by its name in the legend of either language, or by the name of its result, such as target."""
        labels = {name.casefold()}
        if name in self.edition.results.units:
            labels.add(self.edition.label(name).casefold())
        found = [series for series in all_series if series.name.casefold() in labels]
        if found:
            return found[:1]
        names = [series.name for series in all_series]
        if self.in_other_language:
            translations = [series.name for series in series_of(self.in_other_language())]
            for series, translation in zip(all_series, translations, strict=False):
                if translation.casefold() == name.casefold():
                    return [series]
            names += translations
        else:
            # The author's plot may have other headings in the other language, and the table then names both.
            not_named = [other for other in names if other not in self.settings.colours]
            if len(not_named) < len(names) and not get_close_matches(name, not_named):
                return []
        raise mistake(Message('The figure has no series "{name}".', name=name), suggest(name, set(filter(None, names))))

    def _set_ranges(self, panels: list[Panel], choices: list[tuple[str, PanelSettings]]) -> set[tuple[int, Which]]:
        """Set the ranges, and return the axes that have one, each by its panel's number."""
        fixed = set()
        for key, which in RANGES.items():
            wanted = {}
            for choice, settings in choices:
                ends = getattr(settings, key)
                if not ends:
                    continue
                keys = _keys(choice, key)
                with self._about(*keys):
                    for panel in chosen_panels(panels, choice, which, self.name):
                        if choice or not panel.is_close_up:
                            wanted[panel.number] = (ends, keys)
            # Panels may share an axis, so all that is in view is noted before any of them changes.
            shown = {number: ranges.values_shown(panels[number - 1], which) for number in wanted}
            for number, ((low, high), keys) in wanted.items():
                with self._about(*keys):
                    ranges.set_range(panels[number - 1], which, low, high)
                fixed.add((number, which))
                values = shown[number]
                rounding = 1e-9 * (high - low)
                if (values < low - rounding).any() or (values > high + rounding).any():
                    message = Message(
                        "The range hides part of what the figure shows, which runs from {low} to {high}.",
                        low=_as_typed(values.min()),
                        high=_as_typed(values.max()),
                    )
                    self._warn(
                        message, Message("Widen it, unless that is meant. It is in the units of results.json."), *keys
                    )
        return fixed

    def _add_lines(
        self,
        figure: Figure,
        panels: list[Panel],
        choices: list[tuple[str, PanelSettings]],
        fixed: set[tuple[int, Which]],
    ) -> None:
        """Draw the added lines and name them in the legend. An axis without a range of the author's grows to them."""
        taken = {label for axes in figure.axes for label in axes.get_legend_handles_labels()[1]}
        entries = {}
        lines = [(choice, line) for choice, settings in choices for line in settings.lines]
        for number, (choice, line) in enumerate(lines):
            label = line.label[self.edition.language] if line.label else ""
            # A legend passes over a label that starts with "_", and shows only one of two that are the same.
            while label.startswith("_") or label in taken:
                label = " " + label
            look = {"color": (line.colour or LINE_COLOURS[number % len(LINE_COLOURS)]).lower(), "label": label}
            keys = _keys(choice, "lines")
            which: Which = line.axis if line.x is None else "x"
            with self._about(*keys):
                for panel in chosen_panels(panels, choice, which, self.name):
                    drawn = self._add_line(panel, which, line, look, (panel.number, which) in fixed, keys)
                    if label:
                        entries[label] = drawn
                        taken.add(label)
        if entries:
            style.add_to_legend(figure, entries)

    def _add_line(
        self, panel: Panel, which: Which, line: AddedLine, look: dict[str, Any], has_range: bool, keys: list[str]
    ) -> Any:
        value = line.x if which == "x" else line.y
        assert value is not None
        ranges.require_place(panel, which, value)
        if not has_range and not panel.is_close_up:
            ranges.reach(panel, which, value)
        low, high = ranges.ends_of(panel, which)
        if has_range and not low <= value <= high:
            message = Message("The line at {value} is outside the range, and is not seen.", value=_as_typed(value))
            self._warn(message, Message("Widen it, unless that is meant. It is in the units of results.json."), *keys)
        axes = panel.axes(which)
        axes.set(xlim=axes.get_xlim(), ylim=axes.get_ylim())  # or the line would have them chosen afresh
        draw = axes.axvline if which == "x" else axes.axhline
        return draw(value, linewidth=1.1, linestyle=line.style, **look)


def _keys(choice: str, key: str) -> list[str]:
    """Return the keys that lead to a setting of the whole figure, or of the chosen panel."""
    return ["panels", choice, key] if choice else [key]


def _as_typed(value: float) -> str:
    """Write a value as the author would type it in stock.toml."""
    return f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}"
