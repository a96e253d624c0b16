"""Figures for slides have the size and the resolution asked for, and leave the report's figures alone."""

import io
from xml.etree import ElementTree

import pikepdf
import pytest
from PIL import Image

import reportgen
from reportgen.figures.kit.style import canvas
from reportgen.figures.slides import Slide, render_for_slide, slide_asked_for
from tests.support import write_small_stock

POINTS_PER_MM = 72 / 25.4
TEXT = "{http://www.w3.org/2000/svg}text"


def plot():
    figure, (axes,) = canvas()
    axes.set_ylabel("親魚量 <t>")
    return figure


def diagram():
    figure, (axes,) = canvas(width=100, height=150)
    axes.set_axis_off()
    return figure


@pytest.mark.parametrize("draw", [plot, diagram])
def test_each_format_has_the_size_asked_for(draw):
    slide = Slide((254, 127), dpi=100)
    in_points = pytest.approx([254 * POINTS_PER_MM, 127 * POINTS_PER_MM], abs=0.01)
    picture = Image.open(io.BytesIO(render_for_slide(draw, "png", slide)))
    assert picture.size == (1000, 500) and picture.info["dpi"] == pytest.approx((100, 100), abs=0.02)
    svg = ElementTree.fromstring(render_for_slide(draw, "svg", slide))
    assert [float(svg.get(side).removesuffix("pt")) for side in ("width", "height")] == in_points
    with pikepdf.open(io.BytesIO(render_for_slide(draw, "pdf", slide))) as pdf:
        assert [float(edge) for edge in pdf.pages[0].mediabox][2:] == in_points


def test_editable_text_is_text_in_fonts_that_windows_has_and_is_large_on_a_slide():
    svg = ElementTree.fromstring(render_for_slide(plot, "svg", Slide((240, 135), editable_text=True)))
    (label,) = [text for text in svg.iter(TEXT) if text.text == "親魚量 <t>"]
    assert "Yu Gothic" in label.get("style") and "8.5px" in label.get("style")
    magnification = float(svg.get("width").removesuffix("pt")) / float(svg.get("viewBox").split()[2])
    assert magnification == pytest.approx(1.6, abs=0.001)
    assert not list(ElementTree.fromstring(render_for_slide(plot, "svg", Slide())).iter(TEXT))


@pytest.mark.parametrize("size", ["slide", "240x135", "240 × 135 mm", "２４０Ｘ１３５"])
def test_a_size_is_read_however_it_is_typed(size):
    assert slide_asked_for(size, None, False, ["svg"]).size == (240, 135)


@pytest.mark.parametrize(
    ("size", "dpi", "editable_text", "file_format", "said"),
    [
        ("240", None, False, "svg", "is not a size"),
        ("", None, False, "svg", "is not a size"),
        ("16x9", None, False, "svg", "from 40 to 1200 mm"),
        ("1920x1080", None, False, "svg", "from 40 to 1200 mm"),
        (None, 0, False, "png", "0 dpi cannot be used"),
        (None, 300, False, "svg", "Add --format png"),
        (None, None, True, "png", "Only SVG"),
        ("1000x1000", 600, False, "png", "million pixels"),
    ],
)
def test_a_bad_option_is_explained(size, dpi, editable_text, file_format, said):
    with pytest.raises(reportgen.UserError, match=said):
        slide_asked_for(size, dpi, editable_text, [file_format])


def test_slides_leave_the_reports_figures_alone_and_set_aside_its_sizes(tmp_path):
    extra = "bootstrap = 0\nretrospective_years = 0\n[report.figures.catch]\nsize_mm = [100, 50]\n"
    stock = write_small_stock(tmp_path / "stock", years=10, extra=extra)
    out = tmp_path / "out"
    reportgen.draw_figures(stock, out, only="catch", languages="en")
    built = reportgen.draw_figures(stock, out, only="catch", languages="en", size="slide", editable_text=True)
    assert built.changed == ("slides/en/catch.svg",)
    assert ElementTree.parse(out / built.changed[0]).getroot().get("width") == f"{240 * POINTS_PER_MM:.2f}pt"
    again = reportgen.draw_figures(stock, out, only="catch", languages="en")
    assert again.changed == again.removed == ()
