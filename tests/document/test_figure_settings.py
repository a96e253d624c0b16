"""[report.figures.<name>] changes any figure, and never an axis of another quantity."""

import io
import re
from pathlib import Path

import docx
import pandas as pd
import pytest
from matplotlib.colors import to_hex
from PIL import Image

import reportgen
from reportgen.document.composing.compose import compose
from reportgen.document.office.word import to_docx
from reportgen.errors import UserError
from reportgen.figures import FIGURES
from reportgen.figures.adjusting import ranges
from reportgen.figures.adjusting.applying import AdjustedFigure
from reportgen.figures.adjusting.checking import DIAGRAMS, adjusted
from reportgen.figures.adjusting.panels import panels_of
from reportgen.figures.kit.style import LEVEL_LINES, house_style
from reportgen.figures.observed import own
from reportgen.language.edition import Edition
from reportgen.pipeline.assessing import assess_stock
from reportgen.rendering import Renderer
from reportgen.runtime.progress import silent
from reportgen.stock.schema.figures import FigureSettings
from tests.document.test_figures import KINDS, laid_out, stored


def changed(name, language="en", kind="vpa", **settings):
    draw = adjusted(stored(kind, language), name, FigureSettings(**settings), Path("stock.toml"))
    with house_style():
        return draw(), draw.warnings


def legend_of(figure):
    key = figure.legends[0]
    return {text.get_text(): sample for text, sample in zip(key.get_texts(), key.legend_handles, strict=True)}


@pytest.mark.slow
def test_every_kind_of_figure_follows_its_settings_or_says_why_not():
    settings = FigureSettings(
        size_mm=(140, 170),
        colours=["#123456"],
        panels={"1": {"y_range": (0.5, 7), "lines": [{"y": 3, "label": "Mine"}]}},
    )
    seen = set()
    for kind in (*KINDS, "index"):
        edition = stored(kind)
        for name, draw in FIGURES.available(edition).items():
            if draw.func in seen:
                continue
            seen.add(draw.func)
            try:
                with house_style():
                    figure = AdjustedFigure(name, settings, edition, draw)()
            except UserError as error:
                reason = "diagram" if name in DIAGRAMS else "A map|has names"
                assert re.search(reason, str(error)), name
                continue
            assert ranges.ends_of(panels_of(figure)[0], "left") == (0.5, 7), name
            assert "Mine" in legend_of(figure), name
            assert figure.get_size_inches() * 25.4 == pytest.approx((140, 170)), name
    assert len(seen) > 40


@pytest.mark.parametrize("language", ["ja", "en"])
def test_a_range_is_in_the_units_of_the_results_and_leaves_the_second_axis(language):
    usual, _ = changed("ssb", language, size_mm=(100, 70))
    figure, warnings = changed("ssb", language, y_range=(0, 200_000))
    assert figure.axes[0].get_ylim() == (0, 200_000)
    assert figure.axes[1].get_ylim() == usual.axes[1].get_ylim()
    assert warnings == []
    _, (warning,) = changed("ssb", language, y_range=(0, 20))
    assert "hides" in warning.message and warning.place == "report.figures.ssb.y_range"


@pytest.mark.parametrize(
    ("name", "settings", "said"),
    [
        ("projection", {"y_range": (0, 1)}, r"panels\.1.*3 = .*Spawning biomass"),
        ("projection", {"panels": {"9": {"y_range": (0, 1)}}}, "no panel 9"),
        ("catch", {"right_range": (0, 1)}, "no second axis"),
        ("flow_chart", {"y_range": (0, 1)}, "diagram"),
        ("ssb", {"colours": {"Spawning biomas": "red"}}, 'Did you mean "Spawning biomass"'),
    ],
)
def test_a_setting_in_doubt_is_refused_with_the_choices(name, settings, said):
    with pytest.raises(UserError, match=said):
        changed(name, **settings)


def test_colours_reach_the_legend_and_pass_over_the_reference_points():
    figure, _ = changed("control_rule", colours=["navy"] * 9)
    target = stored("vpa").label("target")
    colours = {name: to_hex(sample.get_color()) for name, sample in legend_of(figure).items()}
    assert colours[target] == LEVEL_LINES["target"]["color"] and "#000080" in colours.values()
    for name in ("target", target):
        figure, _ = changed("control_rule", "ja", colours={name: "black"})
        assert legend_of(figure)[stored("vpa", "ja").label("target")].get_color() == "black"


def test_a_line_is_named_as_typed_and_the_axis_grows_to_it():
    draw = adjusted(stored("vpa"), "catch", FigureSettings(lines=[{"y": 1e6, "label": r"$\bad{ $"}]))
    figure = laid_out(draw)
    assert list(legend_of(figure)) == [r"$\bad{ $"]
    assert figure.axes[0].get_ylim()[1] > 1e6


def test_a_plot_has_bars_on_the_left_and_a_line_on_the_right():
    table = pd.DataFrame({"catch": [900.0, 1000], "effort": [3.0, 4]}, pd.Index([2023.0, 2024.0], name="year"))
    second = own.second_axis_of(table, ["effort"], "lines", "Hauls")
    figure = laid_out(lambda: own.plot(stored("vpa"), table, "bars", "", second))
    left, right = figure.axes
    assert (left.get_ylabel(), right.get_ylabel()) == ("catch", "Hauls")
    assert list(right.lines[0].get_ydata()) == [3, 4] and right.get_ylim()[1] < 5 and not left.lines
    assert list(legend_of(figure)) == ["catch", "effort"]
    with pytest.raises(UserError, match='Did you mean "effort"'):
        own.second_axis_of(table, "efort", "lines", "")


def with_settings(folder, text):
    with (folder / "stock.toml").open("a", encoding="utf-8") as file:
        file.write(f"\n{text}\n")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[report.figures.koeb]\ny_range = [0, 1]", 'Did you mean "kobe"'),
        ("[report.figures.projections]\ny_range = [0, 1]", 'Did you mean "projection"'),
        ("[report.figures.ssb]\ny_range = [9, 1]", r"reversed.*\[1, 9\]"),
        ('[report.figures.ssb]\ncolours = ["bleu"]', 'Did you mean "blue"'),
        ('[report.figures.ssb]\nimage = "images/none.png"', "images/none.png"),
    ],
)
def test_check_names_a_faulty_setting(small, text, said):
    with_settings(small, text)
    assert any(re.search(said, str(error)) for error in reportgen.check(small).errors)


@pytest.mark.slow
def test_an_image_stands_in_at_its_size_and_a_new_one_is_noticed(small):
    with_settings(small, '[report.figures.catch]\nimage = "mine.png"\nsize_mm = [100, 50]')
    with_settings(small, "[report.figures.length_fit]\ny_range = [0, 1]")
    assessed = assess_stock(small, None, quick=True, cache=True, progress=silent)
    edition = Edition(assessed.results, assessed.stock.definition, "en")
    renderer = Renderer(edition, assessed.results_json, small, assessed.workers)
    pages = []
    for colour in ("red", "blue"):
        Image.new("RGB", (40, 20), colour).save(small / "mine.png")
        pages.append(renderer.page("assessment", "en").html)
    assert pages[0] != pages[1] and "width:100.0mm" in pages[1]
    said = " ".join(map(str, renderer.check_figures(["en"])))
    assert "does not follow the data" in said and 'no figure "length_fit"' in said

    document = compose(edition, small, "assessment", assessed.workers.cache)
    document.blocks = [exhibit for exhibit in document.exhibits if exhibit.image]
    (shape,) = docx.Document(io.BytesIO(to_docx(document, {}))).inline_shapes
    assert (round(shape.width.mm), round(shape.height.mm)) == (100, 50)
