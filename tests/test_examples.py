"""Every shipped example, built in full from the command line."""

import json
import re
from base64 import b64decode
from collections import Counter
from html import unescape
from itertools import product

import pytest
from pypdf import PdfReader

from reportgen import Results, read_results
from reportgen.document.html import plain_text
from reportgen.document.pdf import lay_out_pages
from reportgen.document.pdf.drawings import read_drawing
from reportgen.language.scales import Scale
from reportgen.shipped import EXAMPLES, example_names
from tests.support import JAPANESE, command, document


@pytest.fixture(
    scope="module", params=[pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in example_names()]
)
def built(request, tmp_path_factory):
    home = tmp_path_factory.mktemp("資源 評価")
    done = command("build", request.param, *([] if request.param == "madai" else ["--quick"]), cwd=home)
    # A missing glyph, and a figure or table that no text refers to, are warnings.
    assert done.returncode == 0 and "warning" not in done.stderr.lower(), done.stderr
    (folder,) = (home / "build").iterdir()
    assert folder.name.startswith(f"{request.param}-20")
    return folder


def pages(folder, language="*"):
    found = [path.read_text(encoding="utf-8") for path in folder.glob(f"*.{language}.html")]
    assert found
    return found


def test_results_have_the_fixed_form_and_survive_a_round_trip(built):
    content = (built / "results.json").read_bytes()
    data = json.loads(content)
    assert {"format", "stock", "series", "values", "verdicts", "tables", "provenance"} <= set(data)
    assert set(data["series"]["catch"]) == {"unit", "years", "values", "lower", "upper"}
    assert {"version", "seed", "settings", "inputs"} <= set(data["provenance"])
    assert Results.from_json(content).to_json() == content


def test_pages_are_self_contained_and_every_link_has_its_target(built):
    for page in pages(built):
        assert not re.findall(r'src="(?!data:)|url\((?!data:)', page)
        assert set(re.findall(r'href="#([^"]*)"', page)) <= set(re.findall(r' id="([^"]*)"', page))
        assert not re.findall(r'<img(?![^>]* alt="[^"])', page)


def test_each_table_and_plot_offers_its_data(built):
    for page in pages(built):
        offered = re.findall(r'download="([\w-]+)\.csv"[^>]* href="data:text/csv;base64,([^"]+)"', page)
        assert all(len(b64decode(content).splitlines()) > 1 for _, content in offered)
        assert len(offered) >= len(re.findall(r"<figure|<div class=.table", page)) - page.count('id="figure-flow')


def test_both_languages_quote_the_same_values(built, monkeypatch):
    results, quoted, digits = read_results(built), {"ja": Counter(), "en": Counter()}, Scale._digits

    def record(scale, value, *others):
        quoted[scale.locale.language][repr(float(value))] += 1
        return digits(scale, value, *others)

    monkeypatch.setattr(Scale, "_digits", record)
    for name, language in product(results.provenance["documents"], quoted):
        document(EXAMPLES / results.stock_id, language, results, name)
    assert len(quoted["ja"]) > 50 and quoted["ja"] == quoted["en"]


def test_english_has_no_japanese_outside_its_references(built):
    for page in pages(built, "en"):
        assert not JAPANESE.findall(plain_text(re.sub(r'<div class="references">.*?</div>', "", page, flags=re.S)))
    for figure in (built / "figures/en").iterdir():
        assert not JAPANESE.findall(unescape(figure.read_text(encoding="utf-8"))), figure.name


def test_pdfs_are_tagged_a4_with_bookmarks_and_their_results(built):
    paths = list(built.glob("*.pdf"))
    assert len(paths) == len(pages(built))
    for path in paths:
        pdf = PdfReader(path)
        assert pdf.root_object["/Lang"] == path.suffixes[0][1:] and "/StructTreeRoot" in pdf.root_object
        title, chapters, *_ = pdf.outline
        assert round(pdf.pages[0].mediabox.width) == 595 and len(chapters) > 5 and title.title and pdf.metadata.title
        assert json.loads(pdf.attachments["results.json"][0])["stock"]["id"] in built.name


def test_figures_are_vector_and_take_the_fast_path_into_the_pdf(built):
    for figure in (built / "figures").rglob("*.svg"):
        assert read_drawing(figure.read_bytes()), figure.name


def test_nothing_overflows_its_page_or_its_cell(built):
    for html in pages(built):
        for number, page in enumerate(lay_out_pages(html).pages, 1):
            (root, *_) = page._page_box.children
            for box in root.descendants():
                edge = root.position_x + root.width
                if type(box).__name__ == "TableCellBox":
                    edge = box.position_x + box.border_width()
                    assert all(line.position_x + line.width <= edge + 1 for line in box.children), number
                assert box.position_x + box.width <= edge + 1, (number, box)


def test_red_seabream_has_every_figure_and_table(built):
    if built.name.startswith("madai"):
        page = (built / "assessment.ja.html").read_text(encoding="utf-8")
        assert len(re.findall(r"<b>(?:補足)?図 ", page)) >= 25 and len(re.findall(r"<b>(?:補足)?表 ", page)) >= 28
        assert "補足資料 5" in page
    assert (built / "tables/catch.csv").read_text(encoding="utf-8-sig").splitlines()[0].endswith("Catch (t)")
