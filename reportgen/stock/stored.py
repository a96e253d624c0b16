"""Reading results back: those that reportgen wrote, or those that a report, a workbook or a typed table prints."""

import io
from pathlib import Path

from reportgen.errors import mistake
from reportgen.results import FILE_NAME, Results
from reportgen.runtime.messages import Message
from reportgen.stock.files import decode, read_bytes
from reportgen.stock.printed.advice_kind import Advice, find_evidence
from reportgen.stock.printed.forecast import keep_forecast
from reportgen.stock.printed.index_rule import add_stated_results, find_advice
from reportgen.stock.printed.readings import age_columns
from reportgen.stock.printed.report import Report, read_report
from reportgen.stock.printed.typed import SUFFIXES, read_typed_table
from reportgen.stock.printed.values import find_title
from reportgen.stock.printed.verdicts import find_verdicts
from reportgen.stock.printed.wording import sentences_of
from reportgen.stock.reading.finding import find_tables
from reportgen.stock.reading.sources import is_report, read_pages


def read_results(path: str | Path, *, sheet: str | None = None) -> Results:
    """From a results.json, a build folder or a reportgen PDF; or from a report in Word or PDF, or a workbook.

    For those, `provenance["notes"]` lists what was read from where, and what was not understood.
    """
    path = Path(path, FILE_NAME) if Path(path).is_dir() else Path(path)
    content = read_bytes(path)
    if content.startswith(b"%PDF") or path.suffix.lower() == ".pdf":
        attached = attached_results(content, path)
        if not attached:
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
    keep_forecast(results, report)
    results.verdicts |= find_verdicts(report.pages)
    sentences = sentences_of(report.pages)
    if "catch_at_age" not in report.found and find_evidence(sentences).ways[:1] == [Advice.TYPE_2]:
        add_stated_results(results, find_advice(sentences, report.year + 1))
    target_is_msy = "target" in results.values and results.values["target"] == results.values.get("biomass_msy")
    if target_is_msy and "biomass_vs_msy" in results.verdicts:
        results.verdicts["biomass_vs_target"] = results.verdicts["biomass_vs_msy"]
    return results


def _holds_one_table(content: bytes, path: Path, sheet: str | None) -> bool:
    """Say whether the file is a single table of series by year, as someone would type it, and so is no report."""
    pages = read_pages(content, path, sheet)
    tables = [table for page in pages for table in find_tables(page)]
    plain = not any(age_columns(table) or any(len(heading) > 2 for heading in table.headings) for table in tables)
    return len(pages) <= 1 and len(tables) <= 1 and plain and not find_title(pages)


def attached_results(content: bytes, path: Path) -> bytes | None:
    """Return the results.json that reportgen attached to a PDF, or None if the PDF has none or is locked."""
    import pikepdf

    unreadable = mistake(Message("This is not a readable PDF."), Message("Use the results.json of that build."), path)
    # Every PDF ends with this keyword. pikepdf would piece together a file that was cut short, which we do not trust.
    if b"startxref" not in content:
        raise unreadable
    try:
        with pikepdf.open(io.BytesIO(content)) as pdf:
            if pdf.is_encrypted or FILE_NAME not in pdf.attachments:  # reportgen locks none
                return None
            return pdf.attachments[FILE_NAME].get_file().read_bytes()
    except pikepdf.PasswordError:
        return None
    except Exception as error:  # a damaged PDF fails in many ways
        raise unreadable from error
