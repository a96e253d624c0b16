"""A large table of raw records in, the wanted columns out, checked cell by cell."""

import csv
import io
import re
from collections.abc import Callable, Mapping
from itertools import islice
from pathlib import Path
from typing import Any, Literal

import numpy as np
import pandas as pd

from reportgen.errors import Problem, Problems, mistake, suggest
from reportgen.runtime.messages import Message
from reportgen.stock.cells import MISSING, TOTALS, UNSAVED, Cell, normalise
from reportgen.stock.files import MAX_RECORD_BYTES, decode, read_bytes
from reportgen.stock.reading.pages import Page
from reportgen.stock.reading.workbooks import excel_pages, is_workbook, only_page
from reportgen.stock.units import is_unit_note, require_one_unit

Kind = Literal["year", "label", "amount", "positive", "number", "flag"]
HEADER_WITHIN = 30  # rows
FAULTS_SHOWN = 5
_TRAILING_COMMAS = re.compile(r",+$", re.MULTILINE)  # as in "2020,4.5,,,"
_ALLOWED: dict[Kind, tuple[Callable[[np.ndarray], np.ndarray], str]] = {
    "year": (np.isfinite, Message("Write a year.")),
    "number": (np.isfinite, Message("Type the number alone.")),
    "amount": (lambda values: values >= 0, Message("Write a number of 0 or more.")),
    "positive": (lambda values: values > 0, Message("Write a number above 0, or remove the row.")),
    "flag": (lambda values: np.isin(values, (0, 1)), Message("Write 1 or 0.")),
}


def record_bytes(path: Path) -> bytes:
    return read_bytes(path, MAX_RECORD_BYTES)


def read_records(path: Path, sheet: str | None, columns: Mapping[str, Kind]) -> pd.DataFrame:
    """Read the wanted columns of a table of records, and check each cell against its column's kind.

    Labels come back normalised, as categories. The index is the row in the file, from 0. What was remarked in reading
    is in `attrs["warnings"]`.
    """
    texts, delimiter, warnings = _texts(path, sheet, [*columns])
    texts = _data_rows(texts, columns)
    if not len(texts):
        raise mistake(Message("The table has no rows."), Message("Give it a header row and at least one more."), path)
    records: dict[str, Any] = {}
    problems = Problems()
    for (name, kind), position in zip(columns.items(), texts.columns, strict=True):
        # Each distinct text is read once, since a column of a million records has few of them.
        codes, distinct = pd.factorize(texts[position])
        if kind == "label":
            labels = np.array([normalise(text).removesuffix(".0") for text in distinct], object)
            records[name] = pd.Categorical(labels[codes])
            good = ~np.isin(labels, [*MISSING, UNSAVED])
            cure: str = Message("Fill it in.")
        else:
            values = _values(pd.Series(distinct), kind, delimiter)
            worded = (n for n, text in enumerate(distinct) if text[-1:].isalpha())
            first_rows = texts.index[np.unique(codes, return_index=True)[1]]
            require_one_unit((Cell(distinct[n], first_rows[n], int(position)) for n in worded), path)
            records[name] = values[codes]
            is_allowed, cure = _ALLOWED[kind]
            good = is_allowed(values)
        for row in texts.index[~good[codes]][:FAULTS_SHOWN]:
            cell = Cell(texts[position][row], row, int(position))
            problems.append(_faulty_cell(cell, name, cure, path))
    problems.raise_any()
    frame = pd.DataFrame(records, texts.index).astype({name: int for name, kind in columns.items() if kind == "year"})
    frame.attrs["warnings"] = warnings
    return frame


def _data_rows(texts: pd.DataFrame, columns: Mapping[str, Kind]) -> pd.DataFrame:
    """Leave out blank rows, notes, totals, and a row of units under the header."""
    filled_cells = (texts != "").sum(axis=1)
    texts = texts[filled_cells > 1]
    year_columns = texts.iloc[:, [kind == "year" for kind in columns.values()]]
    is_total = year_columns.isin([*TOTALS, "Total"]).any(axis=1)
    texts = texts[~is_total]
    if len(texts) and all(is_unit_note(text) for text in texts.iloc[0] if text):
        texts = texts[1:]
    return texts


def _faulty_cell(cell: Cell, heading: str, cure: str, path: Path) -> Problem:
    if cell.text == UNSAVED:
        message = Message("The formula has no saved value.")
        cure = Message("Open the workbook in Excel, and save it.")
    elif cell.text:
        message = Message('"{text}" is not valid under "{name}".', text=cell.text, name=heading)
    else:
        message = Message("A value is missing.")
    return Problem(message, cure, path, cell.address)


def _as_text(page: Page) -> str:
    """Return a sheet as text with tabs between cells. What lies beyond the headings has no name, and is left out."""
    header = max(islice(page.rows.values(), HEADER_WITHIN), key=len, default={0: ""})
    buffer = io.StringIO()
    columns = range(max(header) + 1)
    rows = (page.row(number) for number in range(max(page.rows, default=0) + 1))
    csv.writer(buffer, delimiter="\t", lineterminator="\n").writerows(
        [row.get(column, "") for column in columns] if row else [] for row in rows
    )
    return buffer.getvalue()


def _remarks(page: Page, path: Path) -> list[Problem]:
    """Warn of rows that are struck out or hidden, since the user may expect the opposite of what is done."""
    struck = sorted(page.struck_lines[0] - page.rows.keys())
    remarks = []
    if struck:
        message = Message("{count} row(s) from here on are struck out, and are not read.", count=len(struck))
        remarks.append(
            Problem(message, Message("Delete it, or show it plainly."), path, Message("row {row}", row=struck[0] + 1))
        )
    if page.folded_rows:
        message = Message("{count} row(s) from here on are hidden, and are read.", count=len(page.folded_rows))
        remarks.append(
            Problem(
                message,
                Message("Unhide it, or delete it."),
                path,
                Message("row {row}", row=min(page.folded_rows) + 1),
            )
        )
    return remarks


def _texts(path: Path, sheet: str | None, wanted: list[str]) -> tuple[pd.DataFrame, str, list[Problem]]:
    """Return the wanted columns' cells below the header, the delimiter, and the warnings from reading.

    Each column is labelled by its position in the file.
    """
    content = record_bytes(path)
    if is_workbook(content, path):
        page = only_page(excel_pages(content, path, sheet, records=True), path)
        text = _as_text(page)
        remarks = _remarks(page, path)
    else:
        text = decode(content, path)
        remarks = []
        if ",,\n" in text:  # Excel saves the empty cells that have a format
            text = _TRAILING_COMMAS.sub("", text)
    try:
        header_row, delimiter, header = _find_header(text, wanted)
        found = [normalise(heading) for heading in header]
        if not found:
            raise mistake(
                Message("The table has no rows."), Message("Give it a header row and at least one more."), path
            )
        for name in wanted:
            if found.count(normalise(name)) > 1:
                raise mistake(Message('Two columns are headed "{name}".', name=name), Message("Rename one."), path)
            if normalise(name) not in found:
                raise mistake(Message('There is no column "{name}".', name=name), suggest(name, header), path)
        # One column more than the header has, to catch a row that an unquoted comma has shifted.
        table = pd.read_csv(
            io.BytesIO(text.encode()),
            sep=delimiter,
            skiprows=header_row + 1,
            names=range(len(header) + 1),
            index_col=False,
            dtype=str,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=delimiter != "\t",
        )
    except (csv.Error, pd.errors.ParserError) as error:
        raise mistake(
            Message("This is not a readable table ({error}).", error=str(error).strip()),
            Message("Save it again as CSV."),
            path,
        ) from error
    table.index += header_row + 1
    beyond_header = table[len(header)]
    shifted_rows = table.index[beyond_header != ""]
    if len(shifted_rows):
        row = next(iter(shifted_rows))
        cell = Cell(beyond_header[row], row, len(header))
        cure = Message('In a CSV file, a number such as "4,818" needs its quotes.')
        raise mistake(Message("{text} has no heading.", text=cell.text), cure, path, cell.address)
    positions = [found.index(normalise(name)) for name in wanted]
    return table[positions], delimiter, remarks


def _find_header(text: str, wanted: list[str]) -> tuple[int, str, list[str]]:
    """Return the header's row, its delimiter and its headings.

    It is the row near the top with most of the wanted headings, and among equals the one with most cells.
    """
    top = text[:1_000_000].split("\n")[:HEADER_WITHIN]
    wanted_keys = {normalise(name) for name in wanted}
    candidates = []
    for delimiter in "\t;,":
        rows = csv.reader(top, delimiter=delimiter, skipinitialspace=delimiter != "\t")
        for number, row in enumerate(rows):
            candidates.append((number, delimiter, row))

    def merit(candidate: tuple[int, str, list[str]]) -> tuple[int, int]:
        _, _, headings = candidate
        keys = {normalise(heading) for heading in headings}
        return len(wanted_keys & keys), len(headings)

    return max(candidates, key=merit, default=(0, ",", []))


def _values(texts: pd.Series, kind: Kind, delimiter: str) -> np.ndarray:
    """Read texts as numbers, with NaN where that fails. Only those that pandas cannot read are parsed one by one."""
    if kind == "year":
        return np.array([Cell(text, 0, 0).year for text in texts], float)
    if kind == "flag":
        texts = texts.str.lower().replace({"true": "1", "false": "0"})
    commas = [Cell(text, 0, 0) for text in texts[texts.str.contains(",")].iloc[:1000]]
    decimal_comma = bool(commas) and (delimiter == ";" or np.mean([cell.digits() is None for cell in commas]) > 0.25)
    plain = texts.str.replace(".", "?").str.replace(",", ".") if decimal_comma else texts
    values = np.array(pd.to_numeric(plain, errors="coerce"), float)
    for position in np.flatnonzero(~np.isfinite(values)):
        cell = Cell(texts[position], 0, 0)
        values[position] = float(cell.bare.digits(bool(decimal_comma)) or "nan") / (100 if cell.is_percent else 1)
    return values
