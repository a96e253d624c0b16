"""Prints the figures of docs/performance.md: python benchmarks/run.py"""

import os
import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from measure import measure

from reportgen.shipped import EXAMPLES

REPEATS = 3


def report(job: str, *arguments: str | Path, before: Callable[[], None] = lambda: None) -> None:
    runs = []
    for _ in range(REPEATS):
        before()
        runs.append(measure(*arguments))
    median = sorted(run.seconds for run in runs)[REPEATS // 2]
    print(f"| {job} | {median:.1f} s | {max(run.megabytes for run in runs):.0f} MB |", flush=True)


def main(work: Path) -> None:
    os.environ["REPORTGEN_CACHE"] = str(work / "cache")
    stock = shutil.copytree(EXAMPLES / "madai", work / "madai")
    target = (stock, "--out", work / "out")

    def edit_text() -> None:
        with (stock / "text/ja/fishery.md").open("a", encoding="utf-8") as file:
            file.write("追記。\n")

    def edit_data() -> None:
        path = stock / "data/cpue.csv"
        path.write_text(path.read_text().rstrip() + "1\n")

    print("| Job | Time | Memory |\n|---|---|---|")
    report("`--help`", "--help")
    report("`run`, no cache", "run", *target, "--no-cache")
    report("`build`, no cache", "build", *target, "--no-cache")
    measure("build", *target)
    report("`build`, nothing changed", "build", *target)
    report(
        "Text edited, to one language's HTML", "build", *target, "--lang", "ja", "--format", "html", before=edit_text
    )
    report("Text edited, to one language's PDF", "build", *target, "--lang", "ja", "--format", "pdf", before=edit_text)
    report("Data edited, to one language's figures", "figures", *target, "--lang", "ja", before=edit_data)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
