"""A Word table in, its layout out: its borders, its shading, its merged cells and the widths of its columns.

The layout is that which a reader sees. A border is the same whether the table's style, the table or a cell states it,
since a word processor moves it from one to another when it saves.
"""

from dataclasses import dataclass
from typing import Any

from reportgen.runtime.messages import Message
from reportgen.stock.reading.word_xml import W, children, value_of

SAME_WIDTH_WITHIN = 28  # twentieths of a point, which is half a millimetre. Word processors round widths.
_OTHER_NAMES = {"left": "start", "right": "end"}

Layout = dict[str, Any]  # of plain lists and dicts, as a record stores it


@dataclass(frozen=True)
class _Cell:
    """A cell's place in the grid. `settings` are its own, and then those that the style has for its row."""

    row: int
    columns: range
    is_continued: bool  # whether it is merged with the cell above
    settings: list[Any]


def layout_of(table: Any, rows: list[Any], styles: Any) -> Layout:
    """Return the layout of these rows of a table. `styles` is the XML of the document's styles."""
    own_styles = _styles_of(table, styles)
    table_settings = [each.find(f"{W}tblPr") for each in (table, *own_styles)]
    cells = _cells(rows, own_styles)
    return {
        "rows": len(rows),
        "cells": [[cell.row, cell.columns.start, len(cell.columns)] for cell in cells if not cell.is_continued],
        "fills": [_fill([*cell.settings, *table_settings]) for cell in cells if not cell.is_continued],
        "borders": _borders(cells, table_settings),
        "widths": _widths(table, cells),
    }


def layout_changes(was: Layout, now: Layout) -> list[str]:
    """Name what differs between two layouts. An earlier release recorded none, so nothing is known to differ then."""
    if not was or not now:
        return []
    changes: list[str] = []
    if len(was["widths"]) == len(now["widths"]):
        differences = [abs(old - new) for old, new in zip(was["widths"], now["widths"], strict=True)]
        if max(differences, default=0) > SAME_WIDTH_WITHIN:
            changes.append(Message("column widths"))
    if was["rows"] != now["rows"]:
        return changes  # the cells cannot be paired, and the rows that came or went are listed with their words
    if was["cells"] != now["cells"]:
        return [*changes, Message("merged or split cells")]
    if was["borders"] != now["borders"]:
        changes.append(Message("borders"))
    if was["fills"] != now["fills"]:
        changes.append(Message("shading"))
    return changes


def _styles_of(table: Any, styles: Any) -> list[Any]:
    """Return the table's style, and then each that it is based on."""
    by_id = {style.get(f"{W}styleId"): style for style in styles.iterchildren(f"{W}style")}
    found = []
    style_id = value_of(table, "tblPr/tblStyle")
    while style_id in by_id:
        found.append(by_id.pop(style_id))
        style_id = value_of(found[-1], "basedOn")
    return found


def _cells(rows: list[Any], styles: list[Any]) -> list[_Cell]:
    of_first_row = [style.find(f"{W}tblStylePr[@{W}type='firstRow']/{W}tcPr") for style in styles]
    cells = []
    for number, row in enumerate(rows):
        column = _whole_number(value_of(row, "trPr/gridBefore"))
        for cell in children(row, "tc"):
            span = max(_whole_number(value_of(cell, "tcPr/gridSpan")), 1)
            is_continued = value_of(cell, "tcPr/vMerge") not in ("", "restart")
            settings = [cell.find(f"{W}tcPr")]
            if number == 0:
                settings += of_first_row
            settings.append(row.find(f"{W}tblPrEx"))
            cells.append(_Cell(number, range(column, column + span), is_continued, settings))
            column += span
    return cells


def _widths(table: Any, cells: list[_Cell]) -> list[int]:
    """Return the width of each column as the table's grid states it, and then as its cells do. Either may change."""
    widths = [_whole_number(column.get(f"{W}w", "")) for column in table.iterfind(f"{W}tblGrid/{W}gridCol")]
    stated: dict[int, list[int]] = {}
    for cell in cells:
        width = _first(cell.settings[:1], f"{W}tcW[@{W}type='dxa']")
        if width is not None and len(cell.columns) == 1:
            stated.setdefault(cell.columns.start, []).append(_whole_number(width.get(f"{W}w", "")))
    widest_cells = [max(stated.get(column, [width])) for column, width in enumerate(widths)]
    return [*widths, *widest_cells]


def _fill(settings: list[Any]) -> str:
    """Return the colour and the pattern behind a cell, or "" for plain paper."""
    shading = _first(settings, f"{W}shd")
    if shading is None:
        return ""
    colour = shading.get(f"{W}fill", "auto").upper()
    pattern = shading.get(f"{W}val", "clear")
    if colour in ("AUTO", "FFFFFF"):
        colour = ""
    if pattern in ("clear", "nil"):
        pattern = ""
    return colour + pattern


def _borders(cells: list[_Cell], table_settings: list[Any]) -> dict[str, str]:
    """Return the line on each edge of the grid that has one. Of two cells that share an edge, the heavier line wins."""
    last_row = max((cell.row for cell in cells), default=0)
    last_column = max((cell.columns.stop for cell in cells), default=0)
    lines: dict[str, tuple[int, str]] = {}
    for cell in cells:
        start, stop = cell.columns.start, cell.columns.stop
        sides = [
            ("top", cell.row == 0, [f"above {cell.row} {column}" for column in cell.columns]),
            ("bottom", cell.row == last_row, [f"above {cell.row + 1} {column}" for column in cell.columns]),
            ("left", start == 0, [f"before {cell.row} {start}"]),
            ("right", stop == last_column, [f"before {cell.row} {stop}"]),
        ]
        for side, is_outer, edges in sides:
            line = _line(cell, side, is_outer, table_settings)
            for edge in edges:
                lines[edge] = max(line, lines.get(edge, line))
    for cell in cells:
        if cell.is_continued:  # no line is drawn through a merged cell
            for column in cell.columns:
                del lines[f"above {cell.row} {column}"]
    return {edge: f"{weight} {look}" for edge, (weight, look) in lines.items() if look}


def _line(cell: _Cell, side: str, is_outer: bool, table_settings: list[Any]) -> tuple[int, str]:
    """Return the weight of the line on one side of a cell, and its kind and colour, which are "" if it has none."""
    border = _border(cell.settings, "tcBorders", side)
    if border is None:
        inner_side = "insideH" if side in ("top", "bottom") else "insideV"
        border = _border([*cell.settings, *table_settings], "tblBorders", side if is_outer else inner_side)
    if border is None or border.get(f"{W}val") in ("nil", "none"):
        return 0, ""
    colour = border.get(f"{W}color", "auto").upper().replace("AUTO", "000000")
    return _whole_number(border.get(f"{W}sz", "")), f"{border.get(f'{W}val')} {colour}"


def _border(settings: list[Any], holder: str, side: str) -> Any:
    paths = [f"{W}{holder}/{W}{name}" for name in dict.fromkeys([side, _OTHER_NAMES.get(side, side)])]
    return _first(settings, *paths)


def _first(settings: list[Any], *paths: str) -> Any:
    """Return the element at one of these paths in the first of the settings that has any, or None."""
    for setting in settings:
        if setting is None:
            continue
        for path in paths:
            found = setting.find(path)
            if found is not None:
                return found
    return None


def _whole_number(text: str) -> int:
    digits = text.partition(".")[0]
    return int(digits) if digits.isdecimal() else 0
