"""The index page stays true when one of its stocks is built again alone."""

import shutil
from pathlib import Path

import pytest
from lxml import html

import reportgen
from reportgen import pipeline
from reportgen.language.edition import Edition
from reportgen.language.headline import overview
from reportgen.runtime.manifest import read_manifest
from reportgen.runtime.output import publish
from tests.support import edit, write_small_stock

PAGE = Path("build/index.html")
OLD = "out of date"


@pytest.fixture(autouse=True)
def listed(tmp_path, monkeypatch):
    """Two stocks and a broken one, built together. A line of text stands for each report, since drawing is slow."""

    def build(stock, folder, **_):
        built = reportgen.run(stock, folder)
        basis = read_manifest(folder)["results.json"].basis
        publish(folder, {"assessment.en.html": b"report"}, basis)
        return built

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(pipeline, "build", build)
    for name, extra in {"first": "", "broken": "oops = 1", "third": ""}.items():
        edit(write_small_stock(tmp_path / name, extra=extra, years=12) / "stock.toml", '"small"', f'"{name}"')
    reportgen.build_many(["first", "broken", "third"], languages="en")


def rows():
    return [row.text_content() for row in html.fromstring(PAGE.read_text(encoding="utf-8")).findall(".//tbody/tr")]


def rename_first():
    edit(Path("first/stock.toml"), "Simulated fish", "Renamed fish")


def test_a_run_renews_its_row_marks_its_old_report_and_keeps_the_others():
    before = rows()
    rename_first()
    built = reportgen.run("first")
    assert all(cell in rows()[0] for cell in overview(Edition.of(built.results, "en")))
    assert "Renamed fish" in rows()[0] and OLD in rows()[0] and OLD not in before[0]
    assert rows()[1:] == before[1:] and "oops" in rows()[1]


def test_a_mended_stock_takes_the_place_of_its_error_by_whatever_path_it_is_named(tmp_path):
    edit(Path("broken/stock.toml"), "oops = 1", "")
    reportgen.run(tmp_path / "broken/stock.toml")
    assert len(rows()) == 3 and "Simulated fish" in rows()[1] and "failed" not in "".join(rows())


def test_files_that_are_gone_are_not_linked():
    shutil.rmtree("build/third-2025")
    Path("build/first-2025/assessment.en.html").unlink()
    reportgen.run("first")
    assert "href" not in PAGE.read_text(encoding="utf-8") and "are gone" in rows()[2]


def test_a_page_of_an_earlier_release_is_updated():
    page = """<html lang="en"><body><section lang="en"><table><tbody>
    <tr><td>Old status</td><td><a href="first-2025/assessment.en.html">assessment.en.html</a></td></tr>
    <tr class="failed"><td>broken</td><td colspan="6">The build failed.<br>oops &lt;b&gt;</td></tr>
    <tr><td>Third</td><td><a href="third-2025/assessment.en.html">assessment.en.html</a></td></tr>
    </tbody></table></section></body></html>"""
    publish(Path("build"), {"index.html": page.encode()})
    reportgen.run("first")
    assert len(rows()) == 3 and "Simulated fish" in rows()[0] and "oops <b>" in rows()[1]
    assert 'href="third-2025/assessment.en.html"' in PAGE.read_text(encoding="utf-8")
    edit(Path("broken/stock.toml"), "oops = 1", "")
    reportgen.run("broken")
    assert len(rows()) == 3 and "failed" not in rows()[1]


def test_a_users_page_is_never_replaced():
    PAGE.write_text("mine")
    assert [problem for problem in reportgen.run("first").warnings if "old status" in problem.message]
    Path("build/.reportgen-files.json").unlink()
    assert not [problem for problem in reportgen.run("first").warnings if "old status" in problem.message]
    assert PAGE.read_text() == "mine" and not list(Path("build").glob("*edited*"))


def test_output_beside_the_page_is_listed_but_a_trial_folder_is_not():
    before = rows()
    rename_first()
    reportgen.run("first", "build/trial")
    assert rows() == before
    reportgen.run("first", "build")
    assert "Renamed fish" in rows()[0] and rows()[1:] == before[1:]
    reportgen.run("third", "build")
    assert rows()[0] == before[0]


def test_a_what_if_is_never_listed():
    before = PAGE.read_bytes()
    reportgen.run("first", changes=["data.natural_mortality*=1.2"])
    assert PAGE.read_bytes() == before
