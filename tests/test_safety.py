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
from reportgen.document.html.page import to_html
from reportgen.document.pdf import to_pdf
from reportgen.document.pdf.browser import find_browser
from reportgen.runtime.cache import Cache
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


def doubling(expression, start='"ab"'):
    loop = f"{{% for _ in range(60) %}}{{% set n.s = {expression} %}}{{% endfor %}}"
    return f"{{% set n = namespace(s={start}) %}}{loop}{{{{ n.s }}}}"


GREEDY = [
    *map(doubling, ["n.s ~ n.s", "n.s + n.s", "n.s * 2", "[n.s, n.s] | join", '"".join([n.s, n.s])']),
    *map(doubling, ['"%s%s" % (n.s, n.s)', '"%s%s" | format(n.s, n.s)', '"{0}{0}".format(n.s)', "join([n.s, n.s])"]),
    *map(doubling, ['n.s.replace("a", n.s)', 'n.s | replace("", n.s)', "n.s.join(n.s)", "n.s | join(n.s)"]),
    *map(doubling, ["[n.s, n.s]", "(n.s, n.s)", '{"a": n.s, "b": n.s}', "dict(a=n.s, b=n.s)", "n.s | tojson"]),
    doubling("namespace(a=n.s, b=n.s)"),
    doubling("n.s + n.s", "[1]"),
    doubling("[n.s, n.s] | sum(start=[])", "[1]"),
    doubling("n.s * n.s", "3"),
    doubling("n.s ~ n.s", 'value("ssb")'),
    "{% macro twice(s) %}{{ s }}{{ s }}{% endmacro %}" + doubling("twice(n.s)"),
    '{% set n = namespace(s="ab") %}{% for _ in range(60) %}{% set n.s %}{{ n.s }}{{ n.s }}{% endset %}{% endfor %}',
    '{% set s = "a" * 900000 %}{% for _ in range(99999) %}{{ s }}{% endfor %}',
    '{% set s = "a" * 900000 %}{% set t %}{% for _ in range(99999) %}{{ s }}{% endfor %}{% endset %}',
    '{{ ["a" * 900000] * 900000 }}',
    '{{ range(99999) | map("center", 900000) | list }}',
    '{{ "a" | center(9999999999) }}',
    '{{ "a".ljust(9999999999) }}',
    '{{ "a\\nb" | indent(9999999999) }}',
    '{{ "{:>9999999999}".format(1) }}',
    '{{ "{:>{}}".format(1, 9999999999) }}',
    '{{ "%*d" % (9999999999, 1) }}',
    "{{ [1] | batch(9999999999, 0) | list }}",
    "{{ lipsum(9999999999) }}",
]


@pytest.mark.parametrize("text", GREEDY)
def test_a_template_that_would_fill_the_memory_is_stopped_and_named(small, text):
    append(small / "text/ja/ecology.md", text)
    with pytest.raises(reportgen.UserError, match=r"ecology\.md, line 1: This value is too large"):
        document(small, "ja")


def test_a_large_picture_is_not_too_large_for_the_page(small):
    (small / "big.svg").write_text(f'<svg xmlns="http://www.w3.org/2000/svg"><!--{"a" * 30_000_000}--></svg>')
    append(small / "text/en/ecology.md", "![Big](big.svg)")
    assert len(to_html(document(small, "en"), small, Cache())) > 40_000_000


def test_lock_files_and_the_like_are_passed_over(small):
    append(small / "history/2023.csv", "年,資源量（トン）\n2021,300\n2022,310\n")
    clean = reportgen.check(small)
    for name in (
        "text/ja/._ecology.md", "text/ja/~$cology.md", "text/ja/.DS_Store", "text/en/paragraphs/._catch.heading.md",
        "templates/en/._fishery.md", "history/~$2023.csv", "history/.~lock.2023.csv#", "history/2023.csv~",
        "history/2023.tmp", "history/._assessments.csv", "history/Thumbs.db",
    ):  # fmt: skip
        (small / name).parent.mkdir(parents=True, exist_ok=True)
        (small / name).write_bytes(b"\0\x05\x16\x07\xff")
    assert reportgen.check(small) == clean
    assert not any("takes this file" in warning.message for warning in document(small, "ja").warnings)


def link_to_itself(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.unlink(missing_ok=True)
    try:
        path.symlink_to(path.name)
    except OSError:
        pytest.skip("needs the right to make links")


@pytest.mark.parametrize(
    "name",
    ["data/caa.csv", "history", "history/2023.csv", "text", "text/ja/ecology.md", "text/ja/paragraphs", "templates",
     "references.toml", "map.png"],
)  # fmt: skip
def test_a_loop_of_links_is_named(small, name):
    if name == "map.png":
        append(small / "text/ja/ecology.md", "![Map](map.png)")
    link_to_itself(small / name)
    assert "loop of links" in reportgen.check(small).errors[0].message
    with pytest.raises(reportgen.UserError, match="loop of links"):
        document(small, "ja")
