"""Prints the figures of docs/performance.md: python benchmarks/run.py [madai] [scaling] [mse] [stage] [logbook]"""

import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import Measured, measure

import reportgen
import stocks

ASSESSMENT = ("--document", "assessment")


def report(job: str, *arguments: str | Path, before: Callable[[], None] = lambda: None, repeats: int = 3) -> Measured:
    runs = []
    for _ in range(repeats):
        before()
        runs.append(measure(*arguments))
    median = sorted(runs, key=lambda run: run.seconds)[repeats // 2]
    print(f"| {job} | {median.seconds:.1f} s | {max(run.megabytes for run in runs):,.0f} MB |", flush=True)
    return median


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
    report("`build`, no cache", "build", *target, "--no-cache")
    report("`run` for both documents, no cache", "run", *everything, "--no-cache")
    report("`build` of both documents, no cache", "build", *everything, "--no-cache")
    measure("build", *target)
    report("`build`, nothing changed", "build", *target)
    for name in ("html", "pdf"):
        job = f"Text edited, to one language's {name.upper()}"
        report(job, "build", *target, "--lang", "ja", "--format", name, before=edit_text)
    report("Data edited, to one language's figures", "figures", *target, "--lang", "ja", before=edit_data)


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


if __name__ == "__main__":
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    groups = {group.__name__: group for group in (madai, scaling, mse, stage, logbook)}
    for chosen in sys.argv[1:] or groups:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["REPORTGEN_CACHE"] = str(Path(folder) / "cache")
            print(f"\n{chosen}\n\n| Job | Time | Memory |\n|---|---|---|")
            groups[chosen](Path(folder))
