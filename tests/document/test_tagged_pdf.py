"""What a PDF holds besides its ink: tags, alternative text, bookmarks, links and attachments."""

import io
from base64 import b64encode

import pikepdf
import pytest
from fontTools.ttLib import TTFont
from PIL import Image

from reportgen.document.html.equations import with_formulas
from reportgen.document.html.webfonts import font_faces
from reportgen.document.pdf import to_pdf
from reportgen.document.pdf.browser import find_browser, print_with
from reportgen.runtime.cache import Cache
from tests.layout import needs_browser, needs_pango, opened, page_texts

STYLE = """
@page { size: A5; }
html { font: 10.5pt/1.6 "Report Mincho", "Report Symbols"; }
main > p { text-align: justify; }
.footnote { float: footnote; }
"""
SENTENCE = "親魚量は β = 0.8 のとき <i>F</i> に応じて <b>増えた</b>。"
DRAWING = b'<svg xmlns="http://www.w3.org/2000/svg" width="200" height="90"><rect width="90" height="90"/></svg>'


def image(content, media_type, alt):
    return f'<img alt="{alt}" src="data:image/{media_type};base64,{b64encode(content).decode()}">'


def photograph():
    file = io.BytesIO()
    Image.new("RGB", (40, 30), "#336699").save(file, "png")
    return file.getvalue()


def page(body):
    head = f'<meta charset="utf-8"><title>題名</title><style>{font_faces(body, body)}{STYLE}</style>'
    return f'<!DOCTYPE html><html lang="ja"><head>{head}</head><body><main>{body}</main></body></html>'


def short_report():
    equation = with_formulas('<tex class="display">C = \\frac{F}{Z} N</tex>', Cache())
    return page(f"""
        <h1 id="top">題名</h1>
        <h2>生態</h2>
        <p>{SENTENCE * 5}<a href="#top">冒頭</a><a href="https://example.org/">出典</a></p>
        <figure>{image(DRAWING, "svg+xml", "漁獲量の推移")}<figcaption>図 1</figcaption></figure>
        <figure>{image(photograph(), "png", "分布域")}<figcaption>図 2</figcaption></figure>
        <div class="equation">{equation}</div>
        <table><thead><tr><th scope="col">年</th></tr></thead><tbody><tr><td>2024</td></tr></tbody></table>
    """)


def tagged(pdf, tag):
    """Return the elements with this tag, in reading order."""
    found = []

    def visit(node):
        if isinstance(node, pikepdf.Array):
            for child in node:
                visit(child)
        elif isinstance(node, pikepdf.Dictionary):
            if node.get("/S") == tag:
                found.append(node)
            visit(node.get("/K"))

    visit(pdf.Root.StructTreeRoot)
    return found


@needs_pango
def test_the_file_is_pdf_ua_with_its_language_title_bookmarks_links_and_headers():
    pdf = opened(to_pdf(short_report(), {"results.json": b"{}"}))
    metadata = pdf.open_metadata()
    assert metadata["{http://www.aiim.org/pdfua/ns/id/}part"] == "1"
    assert metadata["dc:title"] == pdf.docinfo.Title == "題名"
    assert pdf.Root.Lang == "ja" and pdf.Root.MarkInfo.Marked and pdf.Root.ViewerPreferences.DisplayDocTitle
    (title,) = pdf.open_outline().root
    assert [title.title, title.children[0].title] == ["題名", "生態"]
    inner, outer = pdf.pages[0].Annots
    assert inner.Dest == "top" and outer.A.URI == "https://example.org/"
    (heading,), (cell,) = tagged(pdf, "/TH"), tagged(pdf, "/TD")
    assert list(cell.A.Headers) == [heading.ID]
    assert pdf.attachments["results.json"].get_file().read_bytes() == b"{}"


def by_browser(html, attachments):
    return print_with(find_browser(), html, attachments)


@pytest.mark.parametrize(
    "printer", [pytest.param(to_pdf, marks=needs_pango), pytest.param(by_browser, marks=needs_browser)]
)
def test_each_figure_and_equation_is_tagged_once_with_its_alternative_text(printer):
    pdf = opened(printer(short_report(), {}))
    texts = [figure.get("/Alt") for figure in tagged(pdf, "/Figure")]
    assert texts == ["漁獲量の推移", "分布域", "C = \\frac{F}{Z} N"]


@needs_pango
def test_the_same_page_gives_the_same_bytes():
    first, second = (to_pdf(short_report(), {"results.json": b"{}"}) for _ in range(2))
    assert first == second


@needs_pango
def test_a_footnote_stands_at_the_foot_of_the_page_that_calls_it():
    body = f'<p>冒頭<span class="footnote">脚注の文</span>の続き。</p><p>{SENTENCE * 60}</p>'
    first, second, *_ = page_texts(to_pdf(page(body), {}))
    lines = first.replace(" ", "").splitlines()
    assert lines[-1] == "1.脚注の文"
    assert "".join(lines).startswith("冒頭1の続き。")
    assert "親魚量" in first and "親魚量" in second and "脚注" not in second


@needs_pango
def test_a_glyph_has_the_same_number_by_its_place_and_by_its_cid():
    pdf = opened(to_pdf(page("<p>親魚量</p>"), {}))
    descriptors = [font.DescendantFonts[0].FontDescriptor for _, font in pdf.pages[0].Resources.Font.items()]
    (japanese,) = (descriptor.FontFile3 for descriptor in descriptors if "/FontFile3" in descriptor)
    _, *glyphs = TTFont(io.BytesIO(japanese.read_bytes())).getGlyphOrder()
    assert glyphs == [f"cid{place:05}" for place in range(1, len(glyphs) + 1)]


@needs_pango
def test_fonts_go_to_the_typesetter_beside_the_page_and_change_no_byte(monkeypatch):
    from reportgen.document.pdf.fetching import PageFetcher

    html = short_report()
    assert "data:font" in html and "data:font" not in PageFetcher().take_fonts(html)
    quickly = to_pdf(html, {})
    monkeypatch.setattr(PageFetcher, "take_fonts", lambda fetcher, html: html)
    assert quickly == to_pdf(html, {})


@needs_pango
def test_text_in_an_authors_drawing_is_set_in_the_pages_own_font():
    drawing = DRAWING.replace(b"</svg>", '<text x="100" y="40" font-family="Meiryo">日本海</text></svg>'.encode())
    content = to_pdf(page(image(drawing, "svg+xml", "日本海")), {})
    pdf = opened(content)
    (font,) = (font for _, font in pdf.pages[0].Resources.Font.items())
    assert "Report-Gothic" in str(font.BaseFont) and "日本海" in page_texts(content)[0]
