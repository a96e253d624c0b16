"""One stock from several sources: a run of frasyr for the model, and reports for what that lacks."""

from pathlib import Path

import numpy as np
import pandas as pd

from reportgen.errors import mistake
from reportgen.results import HISTORY, Results
from reportgen.runtime.messages import Message
from reportgen.stock.files import read_bytes
from reportgen.stock.frasyr import is_sectioned
from reportgen.stock.lowestoft import find_files
from reportgen.stock.printed.report import Report, read_report
from reportgen.stock.reading import r_objects
from reportgen.stock.reading.word import is_word
from reportgen.stock.stored import published_results
from reportgen.tasks.importing.against_print import compare_with_print
from reportgen.tasks.importing.agreement import Imported
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.frasyr_advice import pairs_of
from reportgen.tasks.importing.frasyr_fit import fit_as_stock
from reportgen.tasks.importing.frasyr_run import add_run
from reportgen.tasks.importing.frasyr_tables import files_as_stock
from reportgen.tasks.importing.lowestoft import lowestoft_stock
from reportgen.tasks.importing.refit import prepare_refit
from reportgen.tasks.importing.report import report_stock
from reportgen.tasks.importing.report_series import index_name, printed_indices
from reportgen.tasks.importing.report_tuning import leave_out_noted_years, stated_terminal_years
from reportgen.tasks.importing.trial import trial_results
from reportgen.tasks.importing.units import units_of_curve
from reportgen.tasks.importing.word_text import carry_text, say_text_is_not_copied
from reportgen.tasks.importing.workspace import Workspace

SHOWN = ("catch", "tac", "tac_catch", "releases", "hatchery_share")
MIN_SHARED_YEARS, SAME_INDEX = 4, 0.05  # the spread of the log ratio, which rounding leaves


def import_sources(paths: list[Path], stock_id: str) -> tuple[Draft, dict[str, Report]]:
    """Return the stock that the files make together, and each report among them by the name of its file."""
    for path in (path for path in paths if path.is_dir() and find_files(path)):
        if len(paths) > 1:
            raise mistake(Message('"{path}" is a whole stock.', path=path), Message("Give it as the only --from."))
        return lowestoft_stock(path, stock_id), {}
    contents = {path: b"" if path.is_dir() else read_bytes(path) for path in paths}
    saved = [path for path, content in contents.items() if path.suffix.lower() in r_objects.SUFFIXES and content]
    tables = [path for path in contents if path not in saved and (path.is_dir() or is_sectioned(contents[path]))]
    reports = {path: read_report(contents[path], path) for path in contents if path not in (*saved, *tables)}
    # The main report is the one with catch at age, or else the one with the most series.
    order = sorted(reports, key=lambda path: ("catch_at_age" not in reports[path].found, -len(reports[path].found)))
    main = reports[order[0]] if order else None
    run = Workspace.of([each for path in saved for each in r_objects.read_objects(contents[path], path)], paths[0])
    if len(tables) + bool(run.fit) > 1:
        raise mistake(Message("Two of the sources hold a model."), Message("Give only one of them."), tables[-1])
    model = fit_as_stock(run.fit.content, saved[0], stock_id, main) if run.fit else None
    model = files_as_stock(tables[0], stock_id, main) if tables else model
    drafts = []
    for path in order:
        report = reports[path]
        of_report = report_stock(report, path, stock_id, needs_catch=not model and path == order[0])
        of_report.files[f"{HISTORY}/{report.year}.json"] = published_results(report).to_json()
        drafts.append(of_report)
    draft = None
    if model:
        draft = model.draft
    elif drafts:
        draft = drafts.pop(0)
    if draft is None or (saved and not model and draft.frame("data", "catch_at_age") is None):
        cure = Message("Add the result of vpa(), or a report with catch at age, with another --from.")
        raise mistake(Message("The file holds no result of frasyr's vpa()."), cure, saved[0])
    for other in drafts:
        _add_report(draft, other)
    if model:
        for report in reports.values():
            _name_indices(draft, report)
    if model or saved:
        add_run(model or _as_model(draft, run, main), run)
    if draft.get("model", "kind") == "vpa" and model and "projection" not in draft.sections:
        draft.remarks.append(Message("For reference points and an ABC, add [projection] with beta = 0.8"))
    if not model:
        _name_closed_years(draft)
    if main and not model and draft.within("model.given"):
        leave_out_noted_years(draft, main)
    results = trial_results(draft) if reports else None
    if results:
        compare_with_print(draft, [reports[path] for path in order], results)
    if results and main and not model and draft.within("model.given"):
        prepare_refit(draft, results, stated_terminal_years(main))
    word_reports = [path for path in order if is_word(contents[path])]
    if word_reports:
        _carry_text_of(word_reports, contents, draft, results)
    elif order:
        say_text_is_not_copied(draft, order[0])
    return draft, {path.name: report for path, report in reports.items()}


def _name_closed_years(draft: Draft) -> None:
    """List the years in which a report prints a catch of zero, after the fishery began, as closed."""
    catch = draft.frame("data", "catch_at_age")
    if catch is None:
        catch = draft.frame("data", "catch")
    if catch is None:
        return
    is_fished = catch.gt(0).any(axis=1)
    is_closed = ~is_fished & is_fished.cummax()
    # What is printed as zero may only have been rounded to it. Another table then shows some fishing.
    for other in (draft.frame("model.given", "f_at_age"), draft.frame("data", "catch")):
        if other is not None:
            is_closed &= ~other.reindex(catch.index).gt(0).any(axis=1)
    if is_closed.any():
        comment = Message("CHECK: The catch is printed as zero. Remove a year in which the fishery was not closed.")
        draft.set("data", comment, closed_years=catch.index[is_closed].tolist())


def _carry_text_of(paths: list[Path], contents: dict[Path, bytes], draft: Draft, results: Results | None) -> None:
    """Copy the text of the Word reports. The main report comes last, so that its files are the ones that stay."""
    for path in reversed(paths):
        carry_text(draft, contents[path], path, results)


def _as_model(draft: Draft, run: Workspace, report: Report | None) -> Imported:
    """Return a report's stock as the model to which frasyr's curve and projections, saved without a fit, are added."""
    catch = draft.frame("data", "catch_at_age")
    assert catch is not None
    units = units_of_curve(pairs_of(run.curve) if run.curve else pd.DataFrame(columns=["R", "SSB"]), report)
    return Imported(
        draft, units, catch.index.tolist(), int(catch.columns[0]), draft.frame("model.given", "f_at_age"), []
    )


def _add_report(draft: Draft, other: Draft) -> None:
    """Add what the draft lacks from another report. Its catch is taken only where it covers the model's years."""
    year, theirs = draft.get("", "year"), other.get("", "year")
    if theirs not in (year, year + 1) and "name" not in other.unconfirmed:
        draft.failed.append(
            Message("The report is of {theirs}, but the model's data end in {year}.", theirs=theirs, year=year - 1)
        )
    for key in ("name", "area"):
        if other.get("", key)["ja"] not in ("魚種名", "○○系群"):
            draft.sections[""][key] = other.sections[""][key]
    own, catch = draft.frame("data", "catch_at_age"), other.frame("data", "catch")
    covers = catch is not None and catch.index[-1] == year - 1 and (own is None or catch.index[0] <= own.index[0])
    for key in (key for key in SHOWN if other.get("data", key) and not draft.get("data", key)):
        if key != "catch" or covers:
            draft.sections["data"][key] = other.sections["data"][key]
    for name in ("data.catch_by_fishery", "recruitment", "reference_points", "projection"):
        if not draft.within(name):
            draft.sections |= {section: other.sections[section] for section in other.within(name)}
    named = str(draft.sections)
    draft.files = {n: c for n, c in other.files.items() if not n.startswith("data/") or f"'{n}'" in named} | draft.files
    draft.failed += other.failed


def _name_indices(draft: Draft, report: Report) -> None:
    """Name each of a model's indices after the printed index that has the same course."""
    printed = printed_indices(report)
    for section in draft.within("data.index"):
        table = draft.frames.get(draft.get(section, "file"))
        if table is None or table.empty:
            continue
        own = table[draft.get(section, "column")]
        for name, index in printed.items():
            ratios = (index.values / own).replace([0, np.inf], np.nan).dropna()
            if len(ratios) >= MIN_SHARED_YEARS and np.log(ratios.abs()).std() < SAME_INDEX:
                draft.set(section, id=name, name=index_name(index))
                del printed[name]
                break
