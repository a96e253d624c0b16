"""What a reader can make out in the figures of every engine, drawn from stored results."""

import gzip
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from reportgen import Results
from reportgen.figures import FIGURES, render
from reportgen.figures.assessed.status import crowded_years, draw_kobe_field, draw_kobe_path
from reportgen.figures.kit import marks
from reportgen.figures.kit.style import BLUE, REFERENCE, SKY, canvas
from reportgen.language.edition import Edition
from reportgen.language.scales import Scale
from tests.figure_faults import faults_of

STORED = Path(__file__).parents[1] / "stored/d92691a"
KINDS = ("vpa", "state_space", "production", "stage", "length")


def stored(kind, language="en"):
    content = gzip.decompress((STORED / f"{kind}.json.gz").read_bytes())
    return Edition.of(Results.from_json(content), language)


def laid_out(draw):
    """The figure as it is printed."""
    figures = []
    render(lambda: figures.append(draw()) or figures[0], "svg")
    return figures[0]


def figure_of(edition, name):
    return laid_out(FIGURES.available(edition)[name])


def key_of(axes):
    return [text.get_text() for text in axes.get_legend().texts]


def years_named(axes):
    return {int(text.get_text()) for text in axes.texts}


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "language"), list(zip((*KINDS, "index"), ("ja", "en") * 3, strict=True)))
def test_every_figure_fits_the_page_has_its_units_and_hides_nothing(kind, language):
    faults = {name: faults_of(draw) for name, draw in FIGURES.available(stored(kind, language)).items()}
    assert len(faults) >= 5
    assert [(name, *fault) for name, found in faults.items() for fault in found] == []


def test_the_faults_that_are_looked_for_are_found():
    def draw():
        figure, (axes,) = canvas()
        marks.bars(axes, pd.Series([4e5, 1e6]), facecolor=SKY, label="Bars")
        axes.vlines([0, 1], 3e5, 1.1e6, color=BLUE)
        axes.plot(0, 5e5, "o", label="One")
        axes.plot(0, 5e5, "s", label="Other")
        axes.set_ylabel("Index")
        axes.legend()
        return figure

    kinds = {fault[0] for fault in faults_of(draw)}
    assert kinds >= {"long number", "no unit", "faint error bars", "hidden mark", "legend over data"}


@pytest.mark.parametrize("kind", KINDS)
def test_the_summary_leaves_room_for_its_tables_and_has_a_key_to_each_panel(kind):
    figure = figure_of(stored(kind, "ja"), "summary")
    assert figure.get_figheight() * 25.4 < 112
    assert not figure.legends
    assert sum(axes.get_legend() is not None for axes in figure.axes) == 4


def test_the_levels_of_spawning_biomass_are_on_no_other_axis():
    figure = figure_of(stored("vpa"), "summary")
    by_quantity = {axes.get_ylabel().split("\n")[0]: axes for axes in figure.axes}
    assert key_of(by_quantity["Spawning biomass"])[0] == "Spawning biomass"
    assert "Limit" in " ".join(key_of(by_quantity["Spawning biomass"])).title()
    assert not by_quantity["Biomass"].lines


def test_a_kobe_path_names_its_ends_and_its_turns_and_points_forwards():
    years = range(2001, 2008)
    x = pd.Series([1.0, 1.9, 1.4, 0.8, 0.3, 0.6, 0.9], years)
    y = pd.Series([0.6, 0.9, 2.0, 1.6, 1.1, 0.2, 0.4], years)

    def draw():
        figure, (axes,) = canvas(width=120, height=100)
        draw_kobe_field(axes, stored("vpa"), 2, 2)
        draw_kobe_path(axes, x, y, recent=1, turns=True)
        return figure

    (axes,) = laid_out(draw).axes
    assert years_named(axes) == {2001, 2002, 2003, 2005, 2006, 2007}
    arrows = next(line for line in axes.lines if np.isnan(line.get_xdata()).any())
    left, tip, right = arrows.get_xydata()[:3]
    assert tip[0] > (left[0] + right[0]) / 2  # the stock grew in the first step


def test_years_that_a_boom_presses_against_the_edge_get_a_close_up():
    edition = stored("vpa")
    ratio = edition.results.series["biomass_over_msy"]
    ratio[:] = np.linspace(0.2, 2, len(ratio))
    assert crowded_years(edition).empty
    ratio.iloc[:3] = 12
    assert list(crowded_years(edition)) == list(ratio.index[3:])
    whole, part = figure_of(edition, "kobe").axes
    assert ratio.index[0] in years_named(whole) - years_named(part)
    assert part.get_xlim()[1] < 3


def test_reference_fs_that_coincide_share_a_mark_and_a_label():
    edition = stored("vpa")
    table = edition.results.tables["per_recruit.marks"]
    table.loc["fmax"] = table.loc["fmsy"]
    (legend,) = figure_of(edition, "per_recruit").legends
    labels = [text.get_text() for text in legend.texts]
    assert [set(label.split(" ≈ ")) for label in labels if "Fmax" in label] == [{"Fmsy", "Fmax"}]


def test_reference_lines_that_coincide_stand_side_by_side():
    def draw():
        figure, (axes,) = canvas()
        for level in (0.5, 0.5, 0.8):
            axes.axhline(level, **REFERENCE)
        axes.set_ylim(0, 1)
        return figure

    lower, upper, alone = (line.get_ydata()[0] for line in laid_out(draw).axes[0].lines)
    assert 0.49 < lower < 0.497 and upper == pytest.approx(1 - lower) and alone == 0.8


@pytest.mark.parametrize(
    ("largest", "label", "last_tick"),
    [(8e4, "Effort (hauls)", "80,000"), (8e5, "Effort (×1,000 hauls)", "800"), (8e6, "Effort (×1,000,000 hauls)", "8")],
)
def test_long_numbers_in_an_authors_unit_are_scaled(largest, label, last_tick):
    def draw():
        figure, (axes,) = canvas(height=90)
        axes.plot([0, largest])
        marks.scaled_axis(axes, Scale(stored("length").locale, noun="hauls"), "Effort")
        return figure

    (axes,) = laid_out(draw).axes
    assert (axes.get_ylabel(), axes.get_yticklabels()[-1].get_text()) == (label, last_tick)
