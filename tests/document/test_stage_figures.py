"""The colours of sexes and grades, and the reference lines, in the figures of a stage-structured stock."""

import numpy as np
import pytest
from matplotlib.colors import to_hex, to_rgba

import reportgen
from reportgen.figures import FIGURES
from reportgen.figures.by_engine.stage_colours import SEX_COLOURS, grade_colours, sex_named
from reportgen.language.edition import Edition
from reportgen.results import Results

YEARS = range(2015, 2025)


def crab(language):
    """The snow crab's settings with made-up results, which spares a fit."""
    definition = reportgen.load("zuwaigani").definition
    grades = [grade.id for grade in definition.model.grade]
    rising = np.linspace(1000, 5000, len(YEARS))
    by_grade = np.outer(rising, np.ones(len(grades)))
    results = Results("zuwaigani", 2025, years={"first": 2015, "last": 2024, "current_f": 2022})
    for name in ("catch", "biomass", "ssb", *(f"grade.{grade}.biomass" for grade in grades)):
        results.add_series(name, "t", YEARS, rising, [0.9 * rising, 1.1 * rising])
    for sex in SEX_COLOURS:
        results.add_series(f"index.{sex}.relative", "", YEARS, rising / rising.mean())
    results.add_series("recruitment", "thousand", YEARS, rising)
    for name, value in {"target": 2600, "limit": 1500, "ban": 200}.items():
        results.add_value(name, "t", value)
    results.add_table("posterior", "", ["rate.a"], ["mean"], [1])
    results.add_table("by_grade.caught", "thousand", YEARS, grades, by_grade)
    results.add_table("by_grade.biomass", "t", YEARS, grades, by_grade)
    results.add_table("yield_curve", "t", range(len(YEARS)), ["ssb", *grades], np.column_stack([rising, by_grade]))
    results.add_table("catch_by_fishery", "t", YEARS, ["male_hard", "male_soft", "female"], by_grade[:, :3])
    results.add_table("per_recruit.by_sex", "", range(2), ["relative_f", "male", "female"], [[0, 0, 0], [1, 2, 1]])
    results.add_table("per_recruit.marks", "", ["current_f"], ["relative_f"], [0.5])
    return Edition(results, definition, language)


def key_colours(figure):
    (key,) = figure.legends
    colours = {}
    for text, handle in zip(key.get_texts(), key.legend_handles, strict=True):
        colour = handle.get_facecolor() if hasattr(handle, "get_facecolor") else handle.get_color()
        assert to_rgba(colour)[3] == 1  # a see-through colour would look like another
        colours[text.get_text()] = to_hex(colour)
    return colours


@pytest.mark.parametrize(
    ("names", "sex"),
    [
        (["female11_hard"], "female"),
        (["hard", "Hard-shell males"], "male"),
        (["c1", "雌クロコ"], "female"),
        (["total", "雌雄合計"], None),
        (["instar8", "Maleo Bank"], None),
    ],
)
def test_a_sex_is_read_from_an_id_or_a_name(names, sex):
    assert sex_named(*names) == sex


@pytest.mark.parametrize("language", ["ja", "en"])
def test_a_grade_and_a_sex_keep_their_colours_in_every_figure(language):
    edition = crab(language)
    figures = FIGURES.available(edition)
    colours = grade_colours(edition)
    assert len(set(colours.values())) == len(colours)
    for name in ("caught_by_grade", "yield_curve"):
        key = key_colours(figures[name]())
        assert {grade: key[label] for grade, label in edition.parts("grade").items()} == colours
    assert [to_hex(axes.lines[0].get_color()) for axes in figures["biomass_by_grade"]().axes] == [*colours.values()]
    females = SEX_COLOURS["female"]
    assert colours["female11_hard"] == females
    assert key_colours(figures["per_recruit_by_sex"]())[edition.t("Females")] == females
    for name in ("indices", "index_female"):
        assert figures[name]().axes[-1].lines[-1].get_color() == females
    catch = figures["catch_by_fishery"]()
    assert key_colours(catch)[edition.settings.data.catch_by_fishery.labels["female"][language]] == females
    assert to_hex(catch.axes[0].patches[-1].get_facecolor()) == females


def test_spawning_biomass_is_drawn_with_its_reference_points():
    edition = crab("en")
    (axes,) = FIGURES.available(edition)["ssb"]().axes
    estimate, *levels = axes.lines
    assert estimate.get_ydata() == pytest.approx(edition.results.series["ssb"].to_numpy())
    assert [line.get_ydata()[0] for line in levels] == [2600, 1500, 200]
