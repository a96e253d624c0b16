"""A PDF made from kept pages against one typeset from nothing, and both against WeasyPrint's own."""

import io
import random
import re
from base64 import b64encode

import pikepdf
import pypdfium2
import pytest
from fontTools.ttLib import TTFont
from PIL import Image

import reportgen
from reportgen.document.html.webfonts import font_faces
from reportgen.document.pdf import to_pdf
from reportgen.runtime.cache import Cache
from reportgen.runtime.shipped import TEMPLATES
from tests.layout import IN_STRETCHES, opened, page_texts

if not IN_STRETCHES:
    pytest.skip("stretches need Pango, and the tested release of WeasyPrint", allow_module_level=True)
from reportgen.document.pdf import stretches

SENTENCE = "親魚量は β = 0.8 のとき <i>F</i> に応じて <b>増えた</b>（⋙ ☃）。"
DRAWING = b"""<svg xmlns="http://www.w3.org/2000/svg" width="200" height="90"><g opacity="0.5">
<linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient>
<rect width="90" height="90" fill="url(#g)"/><text x="100" y="40">Sea</text></g></svg>"""


def picture(kind):
    if kind == "svg+xml":
        return DRAWING
    Image.new("RGBA" if kind == "png" else "RGB", (40, 30), "#33669980").save(file := io.BytesIO(), kind)
    return file.getvalue()


def block(rng, number):
    kind, size = (
        rng.choice(["text"] * 5 + ["heading"] * 2 + ["figure", "table", "list", "appendix"]),
        rng.randint(1, 24),
    )
    if kind == "figure":
        form = ("png", "jpeg", "svg+xml")[number % 3]
        source = f"data:image/{form};base64,{b64encode(picture(form)).decode()}"
        image = f'<img alt="図" style="height:{8 * size}mm" src="{source}">'
        return f'<figure id="b{number}">{image}<figcaption><p class="caption">図</p></figcaption></figure>'
    rows = "<thead><tr><th>年</th></tr></thead>" + "".join(f"<tr><td>{row}</td></tr>" for row in range(size))
    return {
        "text": f'<p>{SENTENCE * size}<a href="#b0">冒頭</a><a href="https://example.org/">出典</a></p>',
        "heading": f'<h2 id="b{number}">章 {number}</h2>\n<h3>節</h3>',
        "appendix": f'<h2 id="b{number}" class="appendix">補足 {number}</h2>',
        "table": f'<section class="table"><p class="caption">表</p><table>{rows}</table></section>',
        "list": f"<ul>{'<li>項目</li>' * size}</ul>",
    }[kind]


def page(blocks):
    header = '<header><p class="running"><span class="number">FRA-1</span></p><h1 id="b0">題</h1></header>'
    body = f"{header}<nav ></nav><main>{''.join(blocks)}</main>"
    style = f"\n{font_faces(body, body)}\n{(TEMPLATES / 'html/report.css').read_text(encoding='utf-8')}"
    return f'<html lang="ja"><head><title>題</title><style>{style}</style></head><body>{body}</body></html>'


def tags(element):
    if isinstance(element, int):
        return element
    if "/S" not in element:
        return str(element.Obj.Contents)
    return str(element.S), str(element.get("/Alt")), [*map(tags, element.K)]


def described(content):
    pdf = opened(content)

    def page_number(destination):
        return pikepdf.Page(destination[0]).index

    def outline(items):
        return [(item.title, page_number(item.destination), outline(item.children)) for item in items]

    root = pdf.Root.StructTreeRoot
    parents = list(root.ParentTree.Nums)[1::2]
    links = [link for sheet in pdf.pages for link in sheet.get("/Annots", [])]
    anchors = pikepdf.NameTree(pdf.Root.Names.Dests)
    description = {
        "pixels": [sheet.render(0.5).to_pil().tobytes() for sheet in pypdfium2.PdfDocument(content)],
        "text": [re.sub(r"\s", "", text) for text in page_texts(content)],
        "tags": tags(root.K[0]),
        "links": [(list(link.Rect), tags(parents[link.StructParent])) for link in links],
        "anchors": {name: (page_number(to), to[3]) for name, to in anchors.items()},
        "outline": outline(pdf.open_outline().root),
        "files": {name: file.get_file().read_bytes() for name, file in pdf.attachments.items()},
    }
    assert not pdf.get_warnings()
    return description


@pytest.mark.parametrize("seed", range(2))
def test_after_any_edit_the_pdf_is_the_one_that_a_cold_build_gives(tmp_path, seed):
    rng, files = random.Random(seed), {"results.json": b"{}"}
    opening, blocks = "<p>要約</p>", [block(rng, number) for number in range(1, 36)]
    for number in range(100, 107):
        html = page([opening, *blocks])
        edited = to_pdf(html, files, (Cache(tmp_path), "pages"))
        assert edited == to_pdf(html, files, (Cache(), "pages"))
        opening = opening.replace("約", "約" * rng.choice([1, 1, 1, 3]))
        at = rng.choice([0, len(blocks), *rng.sample(range(len(blocks)), 6)])
        blocks[at : at + rng.randint(0, 1)] = [block(rng, 10 * number + n) for n in range(rng.randint(0, 2))]
    pdf = opened(edited)
    assert b"Artifact" in pdf.pages[0].Contents[1].read_bytes()  # it came in stretches
    assert described(edited) == described(to_pdf(html, files))


def test_an_edited_sentence_typesets_no_appendix(small, tmp_path, monkeypatch):
    text = small / "text/ja/fishery.md"
    text.parent.mkdir(parents=True, exist_ok=True)
    typeset, lay_out = [], stretches.lay_out_pages
    monkeypatch.setattr(stretches, "lay_out_pages", lambda html, fonts: typeset.append(html) or lay_out(html, fonts))
    for sentence in ("底びき網で漁獲される。", "まき網で漁獲される。"):
        typeset.clear()
        text.write_text(sentence, encoding="utf-8")
        built = reportgen.build(small, tmp_path / "out", languages="ja", formats="pdf", quick=True)
        assert ('class="appendix"' in "".join(typeset)) == ("底" in sentence)
    texts = page_texts((built.folder / "assessment.ja.pdf").read_bytes())
    assert "まき網で" in "".join(texts[:4]).replace(" ", "")


@pytest.mark.parametrize("kept", [None, (Cache(), "pages")])
def test_a_glyph_has_the_same_number_by_its_place_and_by_its_cid(kept):
    pdf = opened(to_pdf(page(["<p>親魚量</p>"]), {}, kept))
    for _, font in pdf.pages[0].Resources.Font.items():
        file = font.DescendantFonts[0].FontDescriptor.FontFile3
        _, *glyphs = TTFont(io.BytesIO(file.read_bytes())).getGlyphOrder()
        assert glyphs == [f"cid{place:05}" for place in range(1, len(glyphs) + 1)]
