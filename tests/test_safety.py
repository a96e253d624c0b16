"""A stock folder from a colleague stays within itself, and its text stays text."""

import csv
import io
import os
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import docx
import openpyxl
import pytest

import reportgen
from reportgen.document.composing import sandbox
from reportgen.document.pdf import to_pdf
from reportgen.document.pdf.browser import find_browser
from tests.support import append, command, document, edit

ODD = "=1+1 <b>x</b> {{ 7*7 }} $a$"


def test_data_outside_the_folder_needs_the_flag(small, tmp_path):
    (small / "data/maa.csv").rename(tmp_path / "maa.csv")
    edit(small / "stock.toml", "data/maa.csv", "../maa.csv")
    refused = command("check", small)
    assert refused.returncode == 2 and "--allow-outside" in refused.stderr
    assert command("run", small, "--allow-outside", "--out", tmp_path / "out").returncode == 0


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('{% include "../outside.md" %}', "outside the stock folder|no template"),
        ('{% call add_table("t", file="../outside.md") %}A{% endcall %}', "outside the stock folder"),
        ('{{ "".__class__ }}', "unsafe"),
        ('{{ "a" * 10**9 }}', "too large"),
    ],
)
def test_text_cannot_leave_the_sandbox(small, tmp_path, text, expected):
    (tmp_path / "outside.md").write_text("a,b\n1,2")
    append(small / "text/en/ecology.md", text)
    with pytest.raises(reportgen.UserError, match=expected):
        document(small, "en")


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ('id = "small"', 'id = "../small"', "An id holds only"),
        ('kind = "vpa"', 'kind = "vpa"\n[projection]\nsimulations = 1000000000', "less than or equal to"),
        ('kind = "vpa"', 'kind = "vpa"\n[projection]\nyears = 100000', "less than or equal to"),
    ],
)
def test_settings_beyond_the_limits_are_refused(small, old, new, expected):
    edit(small / "stock.toml", old, new)
    with pytest.raises(reportgen.UserError, match=expected):
        reportgen.load(small)


def test_a_huge_file_is_refused(small):
    with (small / "data/caa.csv").open("ab") as file:
        file.truncate(51_000_000)
    with pytest.raises(reportgen.UserError, match="over 50 MB"):
        reportgen.load(small)


@pytest.mark.parametrize("in_browser", [False, True])
def test_printing_fetches_nothing(monkeypatch, in_browser):
    if in_browser:
        monkeypatch.setenv("REPORTGEN_BROWSER", find_browser() or pytest.skip("needs Edge or Chrome"))
    asked = []

    class Recorder(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        page = f'<!doctype html><html><head><link rel="stylesheet" href="{url}/a"></head><body><img src="{url}/b">'
        printed = to_pdf(page, {})
        server.shutdown()
    assert printed.startswith(b"%PDF") and not asked


def test_names_and_cells_stay_text_in_every_format(small, tmp_path):
    edit(small / "stock.toml", "Simulated fish", ODD)
    by_fishery = f'[data.catch_by_fishery]\nfile = "data/index.csv"\nlabels.survey = "{ODD}"\n'
    append(small / "stock.toml", by_fishery)
    (small / "own.csv").write_text(f"Name,Value\n{ODD},1.5\n")
    append(small / "text/en/ecology.md", '{% call add_table("own", file="own.csv") %}Own{% endcall %}')
    out = reportgen.build(small, tmp_path / "out", languages="en", formats="html,docx,xlsx", quick=True).folder
    html = (out / "assessment.en.html").read_text(encoding="utf-8")
    assert "=1+1 &lt;b&gt;x&lt;/b&gt; {{ 7*7 }} $a$" in html and "<b>x</b>" not in html
    assert any("{{ 7*7 }} $a$" in path.read_text(encoding="utf-8") for path in (out / "figures/en").iterdir())
    tables = [path.read_text(encoding="utf-8-sig") for path in (out / "tables").iterdir()]
    texts = [text for table in tables for row in csv.reader(io.StringIO(table)) for text in row]
    assert f"'{ODD}" in texts and not any(text.startswith("=") for text in texts)
    cells = [cell for sheet in openpyxl.load_workbook(out / "assessment.en.xlsx") for row in sheet for cell in row]
    assert ODD in [cell.value for cell in cells] and all(cell.data_type != "f" for cell in cells)
    assert ODD in docx.Document(out / "assessment.en.docx").paragraphs[0].text


@pytest.mark.parametrize(
    "text",
    [
        "{% for a in range(99999) %}{% for b in range(99999) %}{% endfor %}{% endfor %}",
        '{% for a in range(99999) %}{% for b in range(99999) %}{{ say.narrate("catch") }}{% endfor %}{% endfor %}',
        "{% macro twice(n) %}{% if n %}{{ twice(n - 1) }}{{ twice(n - 1) }}{% endif %}{% endmacro %}{{ twice(60) }}",
    ],
)
def test_a_template_that_loops_is_stopped_and_named(small, monkeypatch, text):
    monkeypatch.setattr(sandbox, "MAX_SECONDS", 0)
    append(small / "text/ja/ecology.md", text)
    with pytest.raises(reportgen.UserError, match=r"ecology\.md, line 1: This template runs on without end"):
        document(small, "ja")


def test_a_new_folder_is_not_made_through_a_private_one(tmp_path, monkeypatch):
    """On Windows, the mode 0o700 of a temporary directory gives an ACL that what is made inside it keeps."""
    modes, mkdir = [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode=0o777: modes.append(mode) or mkdir(path, mode))
    reportgen.new(tmp_path / "stock", model="index")
    assert set(modes) == {0o777}
