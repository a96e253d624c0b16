"""A stock from an official report or workbook, on its printed numbers and F at age."""

from pathlib import Path

from reportgen.errors import Problem, UserError, mistake
from reportgen.results import HISTORY
from reportgen.runtime.messages import Message, about
from reportgen.stock.printed.arithmetic import ends_early
from reportgen.stock.printed.remarks import noted_values, pasted_runs
from reportgen.stock.printed.report import Report
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.pdf_byline import add_byline
from reportgen.tasks.importing.report_by_age import add_by_age
from reportgen.tasks.importing.report_series import add_fisheries, add_hatchery, add_indices, add_tac
from reportgen.tasks.importing.report_without_ages import add_without_ages

UNREAD_SHOWN = 5


def report_stock(report: Report, path: Path, stock_id: str, needs_catch: bool = True) -> Draft:
    name, area = (report.title.name, report.title.area) if report.title else ("", "")
    draft = Draft.of(path.name, stock_id, report.year, name, area)
    if early := needs_catch and ends_early(report.last, report.year):
        unread = [*report.pictures, *report.ledger.not_understood()]
        cure = Message("A table that carries them on may not have been understood. Try the report's PDF or workbook.")
        raise UserError(Problem(early, cure, path), *(Problem(note) for note in unread[:UNREAD_SHOWN]))
    draft.remarks.append(
        Message(
            "Its results are in {history}/. For the next assessment, add a year of data and raise `year`.",
            history=HISTORY,
        )
    )
    draft.files[f"{HISTORY}/{report.year}.json"] = report.results().to_json()
    found = {name: reading.values for name, reading in report.found.items()}
    if "catch_at_age" in found:
        add_by_age(draft, report, found)
        add_indices(draft, report, found["catch_at_age"].columns)
        add_hatchery(draft, report, int(found["catch_at_age"].columns[0]))
    elif "catch" in found:
        add_without_ages(draft, report, found["catch"])
    elif needs_catch:
        cures = report.pictures or [Message("Start from reportgen new --model.")]
        raise mistake(Message("No table of catch was found in this file."), cures[0], path)
    if "catch" in found:
        add_fisheries(draft, report)
        add_tac(draft, report)
    if path.suffix.lower() == ".pdf":
        add_byline(draft, report)
    draft.remarks += [about("CHECK", doubt) for doubt in report.doubts]
    draft.failed += [*report.doubts, *report.pictures, *report.ledger.gaps(), *pasted_runs(report.ledger)]
    noted = [*noted_values(report.ledger)]
    draft.remarks += [about("CHECK", line) for line in noted]
    draft.notes += [*noted, *report.undecided]
    return draft
