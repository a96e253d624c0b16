"""A large table of raw records in, the wanted columns out, checked cell by cell."""

import csv
import io
import re
from collections.abc import Callable, Mapping
from itertools import islice
from pathlib import Path
from typing import Literal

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
    """Labels come back normalised, as categories. The index is the row in the file, from 0.

    What was remarked in reading is in `attrs["warnings"]`.
    """
    texts, delimiter, warnings = _texts(path, sheet, [*columns])
    texts = texts[(texts != "").sum(axis=1) > 1]  # without blank rows and notes
    texts = texts[~texts.iloc[:, [kind == "year" for kind in columns.values()]].isin([*TOTALS, "Total"]).any(axis=1)]
    if len(texts) and all(map(is_unit_note, filter(None, texts.iloc[0]))):
        texts = texts[1:]
    if not len(texts):
        raise mistake(Message("The table has no rows."), Message("Give it a header row and at least one more."), path)
    records, problems = {}, Problems()
    for (name, kind), position in zip(columns.items(), texts.columns, strict=True):
        codes, distinct = pd.factorize(texts[position])
        if kind == "label":
            labels = np.array([normalise(text).removesuffix(".0") for text in distinct], object)
            records[name], good, cure = (
                pd.Categorical(labels[codes]),
                ~np.isin(labels, [*MISSING, UNSAVED]),
                Message("Fill it in."),
            )
        else:
            values = _values(pd.Series(distinct), kind, delimiter)
            worded = (n for n, text in enumerate(distinct) if text[-1:].isalpha())
            first_rows = texts.index[np.unique(codes, return_index=True)[1]]
            require_one_unit((Cell(distinct[n], first_rows[n], int(position)) for n in worded), path)
            records[name], good, cure = values[codes], _ALLOWED[kind][0](values), _ALLOWED[kind][1]  # type: ignore[assignment]
        for row in texts.index[~good[codes]][:FAULTS_SHOWN]:
            cell = Cell(texts[position][row], row, int(position))
            message = (
                Message('"{text}" is not valid under "{name}".', text=cell.text, name=name)
                if cell.text
                else Message("A value is missing.")
            )
            unsaved = (Message("The formula has no saved value."), Message("Open the workbook in Excel, and save it."))
            problems.append(Problem(*(unsaved if cell.text == UNSAVED else (message, cure)), path, cell.address))
    problems.raise_any()
    frame = pd.DataFrame(records, texts.index).astype({name: int for name, kind in columns.items() if kind == "year"})
    frame.attrs["warnings"] = warnings
    return frame


def _as_text(page: Page) -> str:
    """With tabs between cells. Whatever lies beyond the headings has no name to be asked for, and is left out."""
    header = max(islice(page.rows.values(), HEADER_WITHIN), key=len, default={0: ""})
    buffer, columns = io.StringIO(), range(max(header) + 1)
    rows = (page.row(number) for number in range(max(page.rows, default=0) + 1))
    csv.writer(buffer, delimiter="\t", lineterminator="\n").writerows(
        [row.get(column, "") for column in columns] if row else [] for row in rows
    )
    return buffer.getvalue()


def _remarks(page: Page, path: Path) -> list[Problem]:
    struck, remarks = sorted(page.struck_lines[0] - page.rows.keys()), []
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
    """The cells below the header, under the positions of the wanted columns."""
    content = record_bytes(path)
    if is_workbook(content, path):
        page = only_page(excel_pages(content, path, sheet, records=True), path)
        text, remarks = _as_text(page), _remarks(page, path)
    else:
        text, remarks = decode(content, path), []
        if ",,\n" in text:  # Excel saves the empty cells that have a format
            text = re.sub(r",+$", "", text, flags=re.MULTILINE)
    try:
        top = text[:1_000_000].split("\n")[:HEADER_WITHIN]
        headers = [
            (n, mark, row)
            for mark in "\t;,"
            for n, row in enumerate(csv.reader(top, delimiter=mark, skipinitialspace=mark != "\t"))
        ]
        keys = {*map(normalise, wanted)}
        number, mark, header = max(
            headers, key=lambda each: (len(keys & {*map(normalise, each[2])}), len(each[2])), default=(0, ",", [])
        )
        if not (found := [*map(normalise, header)]):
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
            io.BytesIO(text.encode()), sep=mark, skiprows=number + 1, names=range(len(header) + 1), index_col=False,
            dtype=str, na_filter=False, skip_blank_lines=False, skipinitialspace=mark != "\t",
        )  # fmt: skip
    except (csv.Error, pd.errors.ParserError) as error:
        raise mistake(
            Message("This is not a readable table ({error}).", error=str(error).strip()),
            Message("Save it again as CSV."),
            path,
        ) from error
    table.index += number + 1
    for row in table.index[table[len(header)] != ""][:1]:
        cell, cure = (
            Cell(table[len(header)][row], row, len(header)),
            Message('In a CSV file, a number such as "4,818" needs its quotes.'),
        )
        raise mistake(Message("{text} has no heading.", text=cell.text), cure, path, cell.address)
    return table[[found.index(normalise(name)) for name in wanted]], mark, remarks


def _values(texts: pd.Series, kind: Kind, delimiter: str) -> np.ndarray:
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
