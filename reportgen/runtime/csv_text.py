"""Rows as CSV, with unrounded numbers and with text that stays text in a spreadsheet."""

import csv
import io
import math
from collections.abc import Iterable


def csv_text(rows: Iterable[Iterable[str | float]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(map(_field, row) for row in rows)
    return buffer.getvalue()


def _field(content: str | float) -> str:
    if not isinstance(content, str):
        return f"{content + 0:.15g}" if math.isfinite(content) else ""
    text = " ".join(content.split())
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text  # the apostrophe keeps it from being a formula
