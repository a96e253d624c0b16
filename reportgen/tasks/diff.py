"""Comparing two assessments, wherever each is kept."""

import json
from dataclasses import replace
from functools import partial
from pathlib import Path

from reportgen import pipeline
from reportgen.compare.biology import biological_view
from reportgen.compare.changes import Comparison, compare
from reportgen.compare.explain import explain as explain_steps
from reportgen.engines.around.alternatives import without_diagnostics
from reportgen.errors import UserError, mistake
from reportgen.language.edition import Edition
from reportgen.results import FILE_NAME, Results
from reportgen.runtime.cache import Cache
from reportgen.runtime.messages import Message
from reportgen.runtime.notices import OnWarning, warn
from reportgen.runtime.output import publish
from reportgen.runtime.progress import Progress, silent
from reportgen.runtime.shipped import TEMPLATES
from reportgen.runtime.workers import Job, Workers
from reportgen.stock.folder import Stock, stock_from_provenance
from reportgen.stock.printed.typed import SUFFIXES
from reportgen.stock.stored import read_results

Side = Results | Stock | str | Path
STEM = "comparison"


def diff(
    old: Side,
    new: Side,
    *,
    threshold: float = 0.0,
    explain: bool = False,
    sheet: str | None = None,
    allow_outside: bool = False,
    quick: bool = False,
    cache: bool = True,
    progress: Progress = silent,
) -> Comparison:
    """Compare two assessments.

    Each side is a stock, a build folder, a results.json, a report in PDF or Word, or a workbook of results.
    `old` may be a typed table too.

    Changes of `threshold` percent or less are not counted. `explain` refits step by step from old to new.
    Against a printed report it gives only the split by year classes, the rule and the like, which needs no refit.
    """
    if not threshold >= 0:
        raise mistake(
            Message("The threshold is not a percentage of 0 or more."), Message("Give one such as --threshold 0.5.")
        )
    stored_old = _stored(old, sheet)
    stored_new = _stored(new, None)
    stored = [stored_old, stored_new]
    if stored_new and "unmatched" in stored_new.provenance:
        raise mistake(Message("A typed table can only be the old side."), Message("Swap the two."), str(new))
    printed = any(side and side.is_printed for side in stored)
    documents = next((side.provenance.get("documents") for side in stored if side and not side.is_printed), None)

    def assessed(side: Side) -> Results:
        """A stock makes the documents that the other side was made with, so that both hold the same results."""
        stock = pipeline.load(side, allow_outside=allow_outside)  # type: ignore[arg-type]
        listed = stock.definition.report.documents
        others_documents = listed[:1] if printed else documents
        wanted = [name for name in listed if not others_documents or name in others_documents]
        return pipeline.assess(stock, documents=wanted or None, quick=quick, cache=cache, progress=progress)

    before = stored_old or assessed(old)
    after = stored_new or assessed(new)
    comparison = replace(compare(before, after, threshold), sources=(_source(old), _source(new)))
    if printed and not any(name in after.series for name in before.series):
        raise mistake(
            Message("The new side has none of this table's quantities."), Message("Check the headings."), str(old)
        )
    abc_moved = any(change.name == "abc" for change in comparison.values)
    if explain or abc_moved:
        comparison = replace(comparison, biology=biological_view(before, after))
    # A printed report has no data to fit again, so the biologist's view is all that explains it.
    if explain and not (printed and comparison.biology):

        def refit(step: int, provenance: dict) -> Results:
            stock = stock_from_provenance(provenance, Path(f"{after.stock_id}-step-{step}"))
            stock = without_diagnostics(stock)
            first = stock.definition.report.documents[:1]
            return pipeline.assess(stock, documents=first, quick=provenance["quick"], cache=cache, progress=progress)

        comparison = replace(comparison, explanation=explain_steps(comparison, refit))
    return comparison


def write_comparison(
    comparison: Comparison,
    out: str | Path,
    *,
    languages: pipeline.Names = pipeline.OWN_LANGUAGES,
    formats: pipeline.Names = ("html", "pdf"),
    progress: Progress = silent,
    on_warning: OnWarning = warn,
) -> list[Path]:
    """Write comparison.json and comparison.<language>.<format>.

    `on_warning` hears where an earlier comparison that was edited has been kept.
    Where a PDF cannot be printed, the rest is written before the error is raised.
    """
    from reportgen.compare.report import comparison_document
    from reportgen.document.html.embedding import with_figures, without_downloads
    from reportgen.document.html.page import to_html
    from reportgen.document.pdf import printing_warnings, to_pdf
    from reportgen.document.pdf.batch import print_all

    formats = pipeline.chosen(formats, ("html", "pdf"), "format")
    pages = {}
    edition = Edition.of(comparison.new, "en")
    for language in pipeline.chosen_languages(languages, edition.definition.report.languages):
        document, figures = comparison_document(comparison, edition.in_language(language))
        pages[f"{STEM}.{language}"] = with_figures(to_html(document, TEMPLATES, Cache()), figures.__getitem__)
    jobs = {}
    if "pdf" in formats:
        for stem, page in pages.items():
            jobs[f"{stem}.pdf"] = Job("", partial(to_pdf, without_downloads(page), {}))
    printed = print_all(jobs, Workers(Cache(), progress))
    as_html = pages if "html" in formats else printed.pages_to_print_by_hand()
    files = {f"{stem}.html": pages[stem].encode() for stem in as_html}
    files[f"{STEM}.json"] = json.dumps(comparison.to_dict(), ensure_ascii=False, indent=1).encode()
    files |= printed.files
    published = publish(Path(out), files)
    for warning in (*printing_warnings(printed.files), *published.warnings):
        on_warning(warning)
    if printed.failure:
        raise UserError(*printed.problems(Path(out))) from printed.failure
    return [Path(out) / name for name in files]


def _source(side: Side) -> str:
    """Return the file or folder that a side was given as. Results that are already in memory have none."""
    if isinstance(side, Results):
        return ""
    return str(side.folder if isinstance(side, Stock) else side)


def _stored(side: Side, sheet: str | None) -> Results | None:
    """Return the results that a side already holds, or None for a stock, which has yet to be assessed."""
    if isinstance(side, Results | Stock):
        return side if isinstance(side, Results) else None
    path = Path(side)
    if path.suffix.lower() == ".toml" or (path / "stock.toml").exists():
        return None
    is_stored = (
        path.is_file() or (path / FILE_NAME).exists() or path.suffix.lower() in (".json", ".pdf", ".docx", *SUFFIXES)
    )
    return read_results(path, sheet=sheet) if is_stored else None
