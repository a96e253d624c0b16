"""Reading results back: those that reportgen wrote, or those that a report, a workbook or a typed table prints."""

import io
import logging
from pathlib import Path

from reportgen.errors import mistake
from reportgen.results import FILE_NAME, Results
from reportgen.runtime.messages import Message
from reportgen.stock.files import decode, read_bytes
from reportgen.stock.printed.readings import age_columns
from reportgen.stock.printed.report import Report, read_report
from reportgen.stock.printed.typed import SUFFIXES, read_typed_table
from reportgen.stock.printed.values import find_title
from reportgen.stock.printed.verdicts import find_verdicts
from reportgen.stock.reading.finding import find_tables
from reportgen.stock.reading.sources import is_report, read_pages


def read_results(path: str | Path, *, sheet: str | None = None) -> Results:
    """From a results.json, a build folder or a reportgen PDF; or from a report in Word or PDF, or a workbook.

    For those, `provenance["notes"]` lists what was read from where, and what was not understood.
    """
    path = Path(path, FILE_NAME) if Path(path).is_dir() else Path(path)
    content = read_bytes(path)
    if content.startswith(b"%PDF") or path.suffix.lower() == ".pdf":
        if not (attached := attached_results(content, path)):
            return published_results(read_report(content, path))
        content = attached
    elif content.startswith((b"PK", b"\xd0\xcf")) or path.suffix.lower() in SUFFIXES:
        is_typed = not is_report(content) and _holds_one_table(content, path, sheet)
        return read_typed_table(path, sheet) if is_typed else published_results(read_report(content, path, sheet))
    elif path.suffix.lower() in (".rds", ".rda", ".rdata"):
        raise mistake(
            Message("This is an R object."),
            Message("Make a stock of it with reportgen new --from, and compare that."),
            path,
        )
    return Results.from_json(decode(content, path).encode(), str(path))


def published_results(report: Report) -> Results:
    """The numbers that a report prints, with the verdicts that it states in words."""
    results = report.results()
    results.verdicts |= find_verdicts(report.pages)
    target_is_msy = "target" in results.values and results.values["target"] == results.values.get("biomass_msy")
    if target_is_msy and "biomass_vs_msy" in results.verdicts:
        results.verdicts["biomass_vs_target"] = results.verdicts["biomass_vs_msy"]
    return results


def _holds_one_table(content: bytes, path: Path, sheet: str | None) -> bool:
    """Of series by year, as someone types it."""
    pages = read_pages(content, path, sheet)
    tables = [table for page in pages for table in find_tables(page)]
    plain = not any(age_columns(table) or any(len(heading) > 2 for heading in table.headings) for table in tables)
    return len(pages) <= 1 and len(tables) <= 1 and plain and not find_title(pages)


def attached_results(content: bytes, path: Path) -> bytes | None:
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        reader = PdfReader(io.BytesIO(content))
        attached = None if reader.is_encrypted else reader.attachments.get(FILE_NAME)  # reportgen locks none
    except Exception as error:  # a damaged PDF fails in many ways
        raise mistake(
            Message("This is not a readable PDF."), Message("Use the results.json of that build."), path
        ) from error
    return attached[0] if attached else None
