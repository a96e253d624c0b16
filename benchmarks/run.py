"""Prints the figures of docs/performance.md: python benchmarks/run.py [group ...]"""

import os
import shutil
import sys
import tempfile
import time
import timeit
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

from measure import Measured, measure

import reportgen
import stocks

ASSESSMENT = ("--document", "assessment")
HIGHEST_RATIO = 0.65  # of a cold build's time to plain WeasyPrint's
HIGHEST_REDRAW_RATIO = 0.5  # of the figures' time after a new β to their time with no cache
LONGEST_MERGE = 10  # seconds
LONGEST_NEW_BETA = 2  # seconds


def report(job: str, *arguments: str | Path, before: Callable[[], None] = lambda: None, repeats: int = 3) -> Measured:
    runs = []
    for _ in range(repeats):
        before()
        runs.append(measure(*arguments))
    median = sorted(runs, key=lambda run: run.seconds)[repeats // 2]
    print(f"| {job} | {median.seconds:.1f} s | {max(run.megabytes for run in runs):,.0f} MB |", flush=True)
    return median


def _plain_typesetting(out: Path) -> tuple[float, float]:
    """Return the wall time and the processor time in which WeasyPrint alone prints the two pages, in turn."""
    import weasyprint

    started = time.perf_counter()
    processor_at_start = time.process_time()
    for language in ("ja", "en"):
        weasyprint.HTML(out / f"assessment.{language}.html").write_pdf(pdf_tags=True)
    return time.perf_counter() - started, time.process_time() - processor_at_start


def ratio(work: Path) -> None:
    """Set a cold build of red seabream against plain WeasyPrint on the same two pages."""
    out = work / "out"
    cold = report("`build`, no cache", "build", "madai", *ASSESSMENT, "--no-cache", "--out", out)
    seconds, processor_seconds = _plain_typesetting(out)
    print(f"| Plain WeasyPrint on its two HTML files, in turn | {seconds:.1f} s | |")
    print(f"\nA build takes {cold.seconds / seconds:.2f} of that. The target is at most {HIGHEST_RATIO}.")
    print(f"Processor time: {cold.processor_seconds:.1f} s for the build, {processor_seconds:.1f} s for WeasyPrint.")


def madai(work: Path) -> None:
    stock = stocks.example("madai", work / "madai")
    everything = (stock, "--out", work / "out")
    target = (*everything, *ASSESSMENT)

    def edit_text() -> None:
        with (stock / "text/ja/fishery.md").open("a", encoding="utf-8") as file:
            file.write("追記。\n")

    def edit_data() -> None:
        path = stock / "data/cpue.csv"
        path.write_text(path.read_text().rstrip() + "1\n")

    report("`--help`", "--help")
    report("`check`", "check", stock)
    report("`run`, no cache", "run", *target, "--no-cache")
    report("`run` for both documents, no cache", "run", *everything, "--no-cache")
    report("`build` of both documents, no cache", "build", *everything, "--no-cache")
    measure("build", *target)
    report("`build`, nothing changed", "build", *target)
    in_one_language = (*target, "--lang", "ja", "--format", "html")
    report("Text edited, to one language's HTML", "build", *in_one_language, before=edit_text)
    report("Data edited, to one language's figures", "figures", *target, "--lang", "ja", before=edit_data)


def redraw(work: Path) -> None:
    """Set the figures of red seabream after a new β against the same figures with no cache."""
    stock = stocks.example("madai", work / "madai")
    target = ("figures", stock, "--out", work / "out", *ASSESSMENT)
    # Each β is new, since the cache would hold the figures of one that came back.
    changes = pairwise(("1.0", "0.9", "0.8", "0.7"))

    def change_beta() -> None:
        old, new = next(changes)
        stocks.replace_in(stock / "stock.toml", f"beta = {old}", f"beta = {new}")

    cold = report("`figures`, no cache", *target, "--no-cache")
    measure(*target)
    warm = report("`figures` after a new β", *target, before=change_beta)
    print(f"\nA new β takes {warm.seconds / cold.seconds:.2f} of cold. The target is under {HIGHEST_REDRAW_RATIO}.")
    print(f"Processor time: {warm.processor_seconds:.1f} s after a new β, {cold.processor_seconds:.1f} s cold.")


def what_if(work: Path) -> None:
    """Ask a meeting's questions of red seabream, with the base case cached. Each repeat takes a new value."""
    target = ("run", "madai", "--out", work / "what-if")
    measure("run", "madai", "--out", work / "out")
    questions = {
        "a new β": [f"projection.beta={beta}" for beta in (0.7, 0.75, 0.8)],
        "a new M": [f"data.natural_mortality*={factor}" for factor in (1.1, 1.2, 1.3)],
    }
    for question, changes in questions.items():
        runs = sorted((measure(*target, "--set", change) for change in changes), key=lambda run: run.seconds)
        print(f"| `run --set`, {question} | {runs[1].seconds:.1f} s | {runs[1].megabytes:,.0f} MB |", flush=True)
    print(f"\nThe target for a new β is under {LONGEST_NEW_BETA} s.")


def merge(work: Path) -> None:
    """Merge a manuscript of red seabream in which every paragraph is edited, with the results cached."""
    stock = stocks.example("madai", work / "madai")
    measure("build", stock, *ASSESSMENT, "--lang", "ja", "--format", "docx,pdf", "--out", work / "out")
    pages = stocks.count_pages(work / "out/assessment.ja.pdf")
    manuscript, paragraphs = stocks.edited(work / "out/assessment.ja.docx")
    fresh = work / "fresh"

    def copy_the_stock() -> None:
        shutil.rmtree(fresh, ignore_errors=True)
        shutil.copytree(stock, fresh)

    # The command exits with 1 if it leaves an edit, and that stops the benchmark: listing is no merge.
    report(
        f"`merge` of {pages} pages, {paragraphs} paragraphs edited", "merge", fresh, manuscript, before=copy_the_stock
    )
    print(f"\nThe target is under {LONGEST_MERGE} s for 40 pages.")


def scaling(work: Path) -> None:
    options = ("--no-cache", "--out", work / "out")
    for years in (20, 200):
        report(
            f"`build`, {years} years", "build", stocks.age_structured(work / f"y{years}", years), *options, repeats=1
        )
    for count in (10_000, 100_000):
        stock = stocks.example("madai", work / f"s{count}")
        stocks.replace_in(stock / "stock.toml", "simulations = 10000", f"simulations = {count}")
        report(f"`run`, {count:,} simulations", "run", stock, *ASSESSMENT, *options, repeats=1)
    many = [stocks.age_structured(work / f"n{number}", 20) for number in range(20)]
    for count in (2, 20):
        report(f"`build`, {count} stocks", "build", *many[:count], *options, repeats=1)


def mse(work: Path) -> None:
    target = ("magarei-simulated", "--out", work / "out")
    report("`build --quick`, compiling too", "build", *target, "--quick", repeats=1)
    report("`build --quick`, no cache", "build", *target, "--quick", "--no-cache", repeats=1)
    seconds = report("`run`, no cache", "run", *target, "--no-cache", repeats=1).seconds
    values = reportgen.read_results(work / "out").values
    refits, failed = values["mse.refits"], values["mse.failed_refits"]
    each = 1000 * seconds * (os.cpu_count() or 1) / refits
    print(f"\n{refits:,.0f} refits, {100 * failed / refits:.2f}% failed, at most {each:.2f} ms of one core each.")


def stage(work: Path) -> None:
    target = ("run", "zuwaigani", "--out", work / "out")
    report("`run`, compiling too", *target, repeats=1)
    report("`run`, cached", *target, repeats=1)


def logbook(work: Path) -> None:
    for model in stocks.LOGBOOK_MODELS:
        target = ("run", stocks.logbook(work / model, model, 800_000), "--out", work / "out")
        report(f"800,000 rows, {model}", *target, repeats=1)
        report("The same, cached", *target, repeats=1)


def major(work: Path) -> None:
    from reportgen.engines.vpa.inputs import VpaInputs
    from reportgen.models.vpa.tuning import fit_vpa

    data = VpaInputs(reportgen.load("masaba"))
    cohorts, tuning = data.cohorts(), data.tuning()
    seconds = sorted(timeit.repeat(lambda: fit_vpa(cohorts, tuning), number=1, repeat=9))[4]
    print(f"| One `masaba` ridge fit, from all 5 starts | {seconds:.3f} s | |")
    options = ("--no-cache", "--out", work / "out")
    report("`run` of `masaba` with all diagnostics", "run", "masaba", *options)
    stock = stocks.example("masaba", work / "search")
    stocks.replace_in(stock / "stock.toml", "weight = 0.9\neta = 0.5", 'weight = "search"\neta = "search"')
    report("The same, with the search of 121 pairs and 5 peels", "run", stock, *options, repeats=1)


def state_space(work: Path) -> None:
    from threadpoolctl import threadpool_limits

    from reportgen.engines.state_space.inputs import StateSpaceInputs
    from reportgen.models.state_space.fit import fit_model, refit

    def timed(job: str, call: Callable[[], object]) -> None:
        with threadpool_limits(1):
            print(f"| {job} | {sorted(timeit.repeat(call, number=1, repeat=5))[2]:.2f} s | |")

    options = ("--no-cache", "--out", work / "out")
    report("`run` of `masaba-state-space`, compiling too", "run", "masaba-state-space", *options[1:], repeats=1)
    report("The same, compiled, no cache", "run", "masaba-state-space", *options)
    fit = fit_model(model := StateSpaceInputs(reportgen.load("masaba-state-space")).model())
    timed("Its fit, with standard errors", lambda: fit_model(model))
    timed("Its five peels", lambda: [refit(fit, model.peeled(peel), hold_b=True) for peel in range(1, 6)])
    for years in (20, 200):
        stock = stocks.state_space(work / f"y{years}", years)
        timed(
            f"The fit of {years} simulated years", partial(fit_model, StateSpaceInputs(reportgen.load(stock)).model())
        )
        report("Their whole `run`", "run", stock, *options, repeats=1)


def eddies(work: Path) -> None:
    target = ("run", stocks.eddies(work / "eddies", 50), "--out", work / "out")
    report("Warm eddies from 50 years of monthly stations", *target, repeats=1)
    report("The same, cached", *target, repeats=1)


def scenarios(work: Path) -> None:
    stock = stocks.example("maiwashi", work / "maiwashi")
    named = "".join(f'[[projection.scenario]]\nid = "s{n}"\nchange_limit_percent = {5 + 2 * n}\n' for n in range(10))
    stocks.replace_in(stock / "stock.toml", "[report]", named + "[report]")
    report("`run` of `maiwashi` with 12 named scenarios", "run", stock, "--no-cache", "--out", work / "out")
    marks: list[float] = []
    from reportgen.engines.shared import outlook

    record = outlook.record_named_scenarios
    outlook.record_named_scenarios = lambda *args: marks.append(timeit.timeit(lambda: record(*args), number=1))
    reportgen.assess(stock, cache=False)
    print(f"| Those scenarios alone, with the rule and current F | {marks[-1]:.2f} s | |")


if __name__ == "__main__":
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    in_order = (
        madai,
        what_if,
        ratio,
        redraw,
        merge,
        major,
        state_space,
        scenarios,
        scaling,
        mse,
        stage,
        logbook,
        eddies,
    )
    groups = {group.__name__: group for group in in_order}
    for chosen in sys.argv[1:] or groups:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["REPORTGEN_CACHE"] = str(Path(folder) / "cache")
            print(f"\n{chosen}\n\n| Job | Time | Memory |\n|---|---|---|")
            groups[chosen](Path(folder))
