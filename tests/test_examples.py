"""Every shipped example, built in full from the command line."""

import functools
import gc
import json
import re
from base64 import b64decode
from html import unescape

import pandas as pd
import pytest

from reportgen import Results, read_results
from reportgen.document.html.embedding import without_downloads
from reportgen.document.html.page import plain_text
from reportgen.document.pdf import lay_out_pages, to_pdf
from reportgen.document.pdf.drawings import read_drawing
from reportgen.figures.assessed import outlook
from reportgen.figures.by_engine import ages
from reportgen.language.edition import Edition
from reportgen.runtime.shipped import EXAMPLES, example_names
from tests.layout import HAS_PANGO, by_browser, needs_browser, needs_printer, opened, page_faults, printed_faults
from tests.support import JAPANESE, command, document, prose

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def output_of(tmp_path_factory):
    """Give a function that returns an example's output folder. Each example is built once, when it is first wanted."""

    @functools.cache
    def build(name):
        home = tmp_path_factory.mktemp("資源 評価")
        flags = [] if name == "madai" else ["--quick"]
        done = command("build", name, "--format", "html", *flags, cwd=home)
        # A missing glyph, and a figure or table that no text refers to, are warnings.
        assert done.returncode == 0 and "warning" not in done.stderr.lower(), done.stderr
        (folder,) = (home / "build").iterdir()
        assert folder.name.startswith(f"{name}-20")
        return folder

    return build


@pytest.fixture(
    scope="module", params=[pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in example_names()]
)
def built(request, output_of):
    return output_of(request.param)


@pytest.fixture(scope="module")
def printed(built):
    """By page: what is wrong with its layout, and its PDF. Typesetting is slow, so both come from one layout."""
    found, layouts, results = {}, [], {"results.json": (built / "results.json").read_bytes()}
    if not HAS_PANGO:
        pdfs = {p: to_pdf(without_downloads(p.read_text(encoding="utf-8")), results) for p in built.glob("*.html")}
        return {path: ([*printed_faults(pdf)], opened(pdf)) for path, pdf in pdfs.items()}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            "reportgen.document.pdf.typesetter.lay_out_pages",
            lambda *args: layouts.append(lay_out_pages(*args)) or layouts[-1],
        )
        for path in built.glob("*.html"):
            gc.disable()
            pdf = to_pdf(without_downloads(path.read_text(encoding="utf-8")), results)
            (text,) = layouts
            found[path] = ([*map(str, page_faults(text.pages))], opened(pdf))
            del text, layouts[:]
            gc.enable()
            gc.collect()
    return found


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
        assert not re.findall(r'alt="[^"]*\\_[^"]*"', page)  # an equation's subscript, escaped as if it were text


def test_the_main_figures_are_numbered_in_the_order_that_the_text_cites_them(built):
    for page in pages(built):
        cited = re.findall(r'class="mention"[^>]*>(?:Figure|図)\s(\d+)-(\d+)<', page)
        for chapter in {chapter for chapter, _ in cited}:
            numbers = [int(number) for within, number in dict.fromkeys(cited) if within == chapter]
            assert numbers == sorted(numbers), chapter


def test_a_digest_can_be_written(built):
    results = read_results(built)
    results.provenance["documents"].append("digest")
    for language in ("ja", "en"):
        assert Edition.of(results, language).show("catch") in prose(
            document(EXAMPLES / results.stock_id, language, results, "digest")
        )


def test_each_table_and_plot_offers_its_data(built):
    for page in pages(built):
        offered = re.findall(r'download="([\w-]+)\.csv"[^>]* href="data:text/csv;base64,([^"]+)"', page)
        assert all(len(b64decode(content).splitlines()) > 1 for _, content in offered)
        assert len(offered) >= len(re.findall(r"<figure|<div class=.table", page)) - page.count('id="figure-flow')


def quoted_by_paragraph(composed):
    """The placeholders with which each generated paragraph quotes a result. English says `between` for `span`."""
    quoting = re.compile(r"\b(?:value|interval|span|mean|cell|peak|lowest)\(.*?(?= \}\})")
    generated = [passage for passage in composed.passages.values() if passage.state == "generated"]
    return {each.name: set(quoting.findall(each.generated.replace("between(", "span("))) for each in generated}


def test_both_languages_quote_the_same_values_in_each_paragraph(built):
    results = read_results(built)
    for name in results.provenance["documents"]:
        japanese, english = (document(EXAMPLES / results.stock_id, lang, results, name) for lang in ("ja", "en"))
        quoted = quoted_by_paragraph(japanese)
        assert sum(map(len, quoted.values())) > 15 and quoted == quoted_by_paragraph(english)


def test_english_has_no_japanese_outside_its_references(built):
    for page in pages(built, "en"):
        assert not JAPANESE.findall(plain_text(re.sub(r'<div class="references">.*?</div>', "", page, flags=re.S)))
    for figure in (built / "figures/en").iterdir():
        assert not JAPANESE.findall(unescape(figure.read_text(encoding="utf-8"))), figure.name


@needs_printer
def test_pdfs_are_tagged_a4_with_bookmarks_and_their_results(built, printed):
    for path, (_, pdf) in printed.items():
        assert pdf.Root.Lang == path.suffixes[0][1:] and "/StructTreeRoot" in pdf.Root
        title = pdf.open_outline().root[0]
        assert round(pdf.pages[0].mediabox[2]) == 595 and len(title.children) > 5
        assert title.title and str(pdf.docinfo.Title)
        assert json.loads(pdf.attachments["results.json"].get_file().read_bytes())["stock"]["id"] in built.name


def test_figures_are_vector_and_take_the_fast_path_into_the_pdf(built):
    for figure in (built / "figures").rglob("*.svg"):
        assert read_drawing(figure.read_bytes()), figure.name


@needs_printer
def test_nothing_overflows_its_page_or_its_cell(printed):
    assert printed and not {path.name: faults for path, (faults, _) in printed.items() if faults}


def test_the_table_of_catch_names_its_unit(built):
    assert (built / "tables/catch.csv").read_text(encoding="utf-8-sig").splitlines()[0].endswith("Catch (t)")


@needs_browser
@pytest.mark.xdist_group("madai")
def test_a_browser_prints_red_seabream_as_well_laid_out_and_as_small(output_of):
    content = by_browser(output_of("madai") / "assessment.ja.html")
    assert not [*printed_faults(content)] and len(content) < 2.2e6


@pytest.mark.xdist_group("madai")
def test_red_seabream_has_every_figure_and_table(output_of):
    page = (output_of("madai") / "assessment.ja.html").read_text(encoding="utf-8")
    captions = re.findall(r'<p class="caption" data-paragraph="[^"]*">(?:補足)?([図表]) ', page)
    assert captions.count("図") >= 25 and captions.count("表") >= 28
    assert "補足資料 5" in page


@pytest.mark.xdist_group("maiwashi")
def test_the_sardines_weights_are_drawn_as_observed_and_not_as_projected(output_of):
    observed = pd.read_csv(EXAMPLES / "maiwashi/data/weight_at_age_g.csv", index_col=0).iloc[-3:].mean()
    (line,) = ages.growth(Edition.of(read_results(output_of("maiwashi")), "en")).axes[0].lines
    assert 1000 * line.get_ydata() == pytest.approx(observed.to_numpy())


@pytest.mark.xdist_group("masaba")
def test_chub_mackerel_states_each_finding_on_residuals_once_and_its_projections_fill_their_panels(output_of):
    built = output_of("masaba")
    page = (built / "assessment.en.html").read_text(encoding="utf-8")
    without_contents = re.sub(r"<nav\b.*?</nav>", "", page, flags=re.S)
    text = " ".join(plain_text(without_contents).split())
    assert text.count("index 2, the tests detected no") == text.count("index 1, the residuals fail") == 1
    assert text.count("Fit to the indices") == 1 and "Fit to recruitment index" not in text
    assert "no penalty; b = 1 for recruitment index 1;" in text and "model.penalty" not in text
    results = read_results(built)
    results.intervals["biomass"] *= 100
    panel = outlook.projection(Edition.of(results, "en"), "").axes[1]
    highest = results.series["projection.rule.biomass"].max()
    assert highest < panel.get_ylim()[1] < 4 * highest
