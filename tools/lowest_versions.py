"""Installs the lowest version that pyproject.toml allows of each library, and builds every format with them.

Run it with Python 3.11, after a change of dependencies: python tools/lowest_versions.py
"""

import os
import subprocess
import tempfile
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).parents[1]
FORMATS = ("--format", "html,pdf,docx,xlsx")
COMMANDS = ("new", "check", "build", "run", "figures", "diff", "next-year", "serve", "text", "merge")
# Between them, these and READ_NETCDF use every library.
RUNS = (
    *((command, "--help") for command in COMMANDS),
    ("new", "madai", "--from", "madai"),
    ("build", "madai", "--document", "assessment", "--quick", "--out", "out", *FORMATS),
    ("figures", "madai", "--only", "kobe", "--format", "png,pdf", "--quick", "--out", "figures"),
    ("merge", "madai", "out/assessment.ja.docx", "--dry-run"),
    ("diff", "out/assessment.en.pdf", "out/results.json", "--out", "comparison"),
    ("new", "imported", "--from", "out/assessment.ja.docx"),
    *(
        ("build", stock, "--quick", "--lang", "ja", "--document", "assessment")
        for stock in ("records-simulated", "souhachi", "masaba-state-space")
    ),
)
# A corrupt PDF is written without complaint, so each is read back.
READ_BACK = """
import pathlib, docx, openpyxl, pikepdf
from pdfminer.high_level import extract_text
for path in pathlib.Path().rglob("assessment.*.pdf"):
    with pikepdf.open(path, attempt_recovery=False) as pdf:
        page_count = len(pdf.pages)
        assert page_count > 10 and not pdf.get_warnings(), path
    texts = extract_text(path).split(chr(12))  # a form feed ends each page
    assert sum(1 for text in texts if text.strip()) == page_count, path
assert docx.Document("out/assessment.ja.docx").tables and openpyxl.load_workbook("out/assessment.en.xlsx").sheetnames
"""
# No example has a NetCDF file.
READ_NETCDF = """
import pathlib, numpy, xarray
from reportgen.stock.netcdf import read_netcdf
axes = {"time": ("time", [45], {"units": "days since 2000-01-01"}), "lat": [37, 38], "lon": [130, 131]}
sea = xarray.DataArray(numpy.full((1, 2, 2), 285.65), axes, [*axes], "sst", {"units": "K"})
sea.to_netcdf("sea.nc", engine="netcdf4")
rows = read_netcdf(pathlib.Path("sea.nc"), "sst")
assert rows.month.tolist() == [2] * 4 and numpy.allclose(rows.temperature, 12.5)
"""


def main() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lowest = [requirement.replace(">=", "==") for requirement in project["dependencies"]]
    with tempfile.TemporaryDirectory() as folder:
        venv.create(Path(folder) / "venv", with_pip=True)
        python = Path(folder) / "venv" / ("Scripts" if os.name == "nt" else "bin") / "python"
        environment = os.environ | {"REPORTGEN_CACHE": str(Path(folder) / "cache"), "PYTHONPATH": ""}
        steps = [("-m", "pip", "install", "-q", ROOT, *lowest), *(("-m", "reportgen", *run) for run in RUNS)]
        for step in (*steps, ("-c", READ_BACK), ("-c", READ_NETCDF)):
            subprocess.run([python, *step], cwd=folder, env=environment, check=True, stdout=subprocess.DEVNULL)
    print("Every format builds with the lowest versions.")


if __name__ == "__main__":
    main()
