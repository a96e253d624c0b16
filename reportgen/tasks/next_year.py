"""Next year's stock folder, with this year's results filed as history."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from reportgen import pipeline
from reportgen.document.composing.replacements import replaced_names
from reportgen.language.locale import LANGUAGES
from reportgen.results import HISTORY, Results
from reportgen.runtime.messages import Message
from reportgen.runtime.progress import Progress, silent
from reportgen.stock.folder import Stock
from reportgen.stock.history import record_of
from reportgen.tasks.folders import DEFINITION, authored_files, require_free, with_settings, write_folder

# Settings that name a year or a judgement, and so do not move on by themselves.
DATED_SETTINGS = (
    "status.overrule", "projection.goal_year", "recruitment.years", "report.number", "report.notice",
    "model.selectivity.years", "model.recruits", "model.given.source", "model.start_f",
    "model.catch_factor_years", "model.reference_years", "model.index_rule.reference_years",
    "projection.beta_by_year", "projection.catch_by_year", "projection.change_limit_years", "projection.recruits",
    "projection.current_f_at_age", "projection.period", "projection.scenario",
)  # fmt: skip


@dataclass(frozen=True)
class NextYear:
    """`rows` has the year to add, by file and input; `review` says what else to look at."""

    folder: Path
    year: int
    rows: dict[str, dict[str, int]]
    review: list[str]


def next_year(
    stock: pipeline.StockLike, folder: str | Path, *, cache: bool = True, progress: Progress = silent
) -> NextYear:
    """Copy the stock into a new folder for the following year, with this year's results in its history.

    Where the history already holds this year's assessment, as it does after an import, that is what was published.
    It stays the record, and our own results are filed beside it under a name that no report quotes.
    """
    loaded = pipeline.load(stock)
    loaded.refuse_what_if()
    folder = Path(folder)
    require_free(folder)
    year = loaded.definition.year
    documents = loaded.definition.report.documents
    results = pipeline.assess(loaded, documents=documents[:1], cache=cache, progress=progress)
    files = authored_files(loaded.folder)
    files.pop(loaded.path.name, None)
    files[DEFINITION] = with_settings(loaded.path, year=year + 1)
    review = [*_to_review(loaded, results.years)]
    record = record_of(loaded.folder, year)
    if record:
        refit = f"{HISTORY}/refit-{year}.json"
        files.setdefault(refit, results.to_json())
        review.append(
            Message(
                "{history} stays the record of the assessment of {year}. "
                "The results of this stock's own run are in {refit}, which no report quotes.",
                history=HISTORY + "/" + record.name,
                year=year,
                refit=refit,
            )
        )
    else:
        files[f"{HISTORY}/{year}.json"] = results.to_json()
    write_folder(folder, files)
    return NextYear(folder, year + 1, _rows_to_fill(results), review)


def _rows_to_fill(results: Results) -> dict[str, dict[str, int]]:
    """Return the next year that each input needs, by its file and then by its name."""
    rows: dict[str, dict[str, int]] = {}
    for name, table in results.provenance["inputs"].items():
        last = table["rows"][-1]
        # A series that ended years ago is not waiting for a row.
        if isinstance(last, int) and not name.startswith(HISTORY) and last >= results.years["last"] - 2:
            rows.setdefault(table["file"], {})[name] = last + 1
    return rows


def _to_review(stock: Stock, years: dict[str, int]) -> Iterator[str]:
    """Yield a reminder of each thing that was carried over, and may not hold next year."""
    if "provisional" in years:
        yield Message(
            "The catch from {provisional} on was provisional: enter the final figures.",
            provisional=years["provisional"],
        )
    if "after" in years and years["after"] in stock.inputs["catch_at_age"].frame.index:
        yield Message(
            "Enter the catch at age of {year} in place of its zeros, and add a year of zeros after it.",
            year=years["after"],
        )
    if "given.numbers_at_age" in stock.inputs:
        yield Message(
            "Nothing is fitted while stock.toml has [model.given]. Delete that section to run the cohort analysis on "
            "the new data: its tables of numbers and F then need no new row. Or keep it, and give it this year's "
            "estimates from elsewhere."
        )
        if getattr(stock.definition, "projection", None) is None:
            yield Message("The stock gives no ABC. To compute one, add [projection] with beta = 0.8 to stock.toml.")
    pictures = sorted(path.name for path in (stock.folder / "images").glob("[!.]*"))
    if pictures:
        yield Message(
            "The pictures in images/ are last year's. Replace any that show data: {names}.", names=", ".join(pictures)
        )
    if pictures and "given.numbers_at_age" in stock.inputs:
        yield Message(
            "Once [model.given] is deleted, the report draws its own figure of the sensitivity to M. "
            "If one of those pictures shows that, remove it and its paragraph from your text."
        )
    # Nothing in a stock tells where its index came from, so every stock that is judged by one is reminded.
    if stock.definition.model.kind == "index" and stock.definition.data.index:
        yield Message(
            "If the rule's index comes from a production model, all of its years are estimated anew each year. "
            "Then replace its whole column: adding one row is not enough. To fit that model here instead, follow "
            '"Fitting the index after an import" in docs/methods/index-rule.md.'
        )
    if stock.allow_outside:
        yield Message("Data files outside the stock folder were not copied: check their paths.")
    replaced = dict.fromkeys(name for language in LANGUAGES for name in replaced_names(stock.folder, language))
    yield from (
        Message('The replacement of "{name}" was carried over: check that it still holds.', name=name)
        for name in replaced
    )
    for name in DATED_SETTINGS:
        setting: Any = stock.definition
        for key in name.split("."):
            setting = getattr(setting, key, None)
        if setting:
            yield Message("{name} in stock.toml is as it was last year.", name=name)
