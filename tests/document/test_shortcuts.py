from contextlib import nullcontext

import pypdfium2
import pytest
from matplotlib.figure import Figure

import reportgen
from reportgen.document import pdf
from reportgen.document.html.embedding import data_uri
from reportgen.document.html.webfonts import font_faces
from reportgen.document.pdf import typesetter
from reportgen.figures import FIGURES, render
from reportgen.figures.kit import style
from reportgen.language.edition import Edition
from reportgen.runtime import releases
from tests.layout import needs_pango, printed_faults


def test_remembered_text_changes_no_byte_of_a_figure(madai, monkeypatch):
    figures = FIGURES.available(Edition.of(madai, "ja"))
    chosen = [figures[name] for name in ("kobe", "flow_chart", "distribution", "catch_at_age")]
    remembered = [render(draw, "svg") for draw in chosen]
    monkeypatch.setattr(style, "remembered_text", nullcontext)
    assert remembered == [render(draw, "svg") for draw in chosen]


@needs_pango
@pytest.mark.skipif(not typesetter.may_reach_in(), reason="needs the tested release of WeasyPrint")
def test_the_fast_reader_paints_a_figure_as_weasyprints_own_does(monkeypatch):
    def draw():
        figure = Figure(figsize=(3, 2))
        axes = figure.add_subplot(ylim=(0, 2.5), ylabel="Catch (t)")
        axes.fill_between([0, 1, 2], [0, 1, 0], [2, 3, 2], color="#0072b2", alpha=0.4)
        axes.plot([0, 1, 2], [1, 2, 1], "o--", color="#d55e00", linewidth=3)
        return figure

    def pixels():
        with pypdfium2.PdfDocument(pdf.to_pdf(html, {})) as printed:
            return printed[0].render(2).to_numpy().astype(int)

    svg = render(draw, "svg")
    assert typesetter.read_drawing(svg)
    html = (
        f'<html lang="en"><style>{font_faces("", "")}</style><img alt="Catch" src="{data_uri(svg, "image/svg+xml")}">'
    )
    fast = pixels()
    monkeypatch.setattr(typesetter, "read_drawing", lambda svg: None)
    usual = pixels()
    is_inked = (usual < 250).any(axis=2)
    differs = (abs(fast - usual) > 40).any(axis=2)  # by more than the smoothing of an edge
    assert is_inked.sum() > 10_000 and differs.sum() < 0.01 * is_inked.sum()


@pytest.fixture
def untested_releases(monkeypatch):
    monkeypatch.setattr(releases, "version", lambda library: "99.0")
    releases.are_tested.cache_clear()
    yield
    releases.are_tested.cache_clear()


@needs_pango
@pytest.mark.usefixtures("untested_releases")
def test_an_untested_release_takes_the_public_way_and_names_the_one_to_install(small, tmp_path, monkeypatch):
    monkeypatch.setattr(typesetter, "read_drawing", None)
    monkeypatch.setattr(typesetter, "between_characters", None)
    monkeypatch.setattr(style, "remembered_text", None)
    built = reportgen.build(small, tmp_path, languages="ja", formats="pdf", documents="digest", cache=False)
    path = built.folder / "digest.ja.pdf"
    assert not [*printed_faults(path.read_bytes())]
    assert reportgen.read_results(path).to_json() == built.results.to_json()
    (ragged,) = (warning for warning in built.warnings if "ragged" in warning.message)
    assert "WeasyPrint 99.0" in ragged.message
    assert f"weasyprint=={releases.TESTED['weasyprint'][-1]}" in ragged.cure


@needs_pango
@pytest.mark.usefixtures("untested_releases")
def test_only_japanese_from_weasyprint_is_said_to_be_ragged(monkeypatch):
    monkeypatch.delenv("REPORTGEN_BROWSER", raising=False)
    assert len(pdf.printing_warnings(["assessment.ja.pdf", "digest.ja.pdf"])) == 1
    assert not pdf.printing_warnings(["assessment.en.pdf"])
    assert not pdf.printing_warnings([])
    monkeypatch.setenv("REPORTGEN_BROWSER", "msedge")
    assert not pdf.printing_warnings(["assessment.ja.pdf"])
    monkeypatch.delenv("REPORTGEN_BROWSER")
    monkeypatch.setattr(pdf, "_weasyprint", lambda: None)
    assert not pdf.printing_warnings(["assessment.ja.pdf"])


@needs_pango
@pytest.mark.skipif(not typesetter.may_reach_in(), reason="needs the tested release of WeasyPrint")
def test_the_tested_release_justifies_japanese_and_gives_no_warning():
    text = "親魚量は2024年にSBmsyを上回り、漁獲圧はFmsyを下回った。" * 12
    style = 'p { font: 10.5pt "Report Mincho"; text-align: justify; width: 100mm; }'
    html = f'<html lang="ja"><head><style>{font_faces(text, "")}{style}</style></head><body><p>{text}</p></body></html>'
    with pypdfium2.PdfDocument(pdf.to_pdf(html, {})) as printed:
        letters = printed[0].get_textpage()
        right_edges = {}
        for index in range(letters.count_chars()):
            left, bottom, right, _ = letters.get_charbox(index, loose=True)
            if right > left:
                line = round(bottom / 10.5)
                right_edges[line] = max(right, right_edges.get(line, 0))
    *full_lines, _ = right_edges.values()
    assert len(full_lines) > 5 and max(full_lines) - min(full_lines) < 1
    assert not pdf.printing_warnings(["assessment.ja.pdf"])
