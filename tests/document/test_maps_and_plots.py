import json

import numpy as np
import pytest
from matplotlib.path import Path as Outline

import reportgen
from reportgen.figures.kit.style import carried
from reportgen.figures.observed import maps
from tests.support import append, document, edit, prose

SQUARE = [[133, 34], [134, 34], [134, 34.5], [133, 34.5], [133, 34]]


def feature(shape, coordinates, **properties):
    return {"type": "Feature", "properties": properties, "geometry": {"type": shape, "coordinates": coordinates}}


def with_map(folder, *features):
    (folder / "map.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return folder


@pytest.fixture
def mapped(small):
    append(small / "stock.toml", '[report.map]\ngeojson = "map.geojson"\n')
    return small


def shown(folder, name, out):
    reportgen.draw_figures(folder, out, only=name, languages="en")
    return carried((out / f"figures/en/{name}.svg").read_bytes())


def test_the_coastline_is_small_and_knows_the_inland_sea():
    def is_land(*point):
        return sum(Outline(ring).contains_point(point) for ring in maps._coastline()) % 2 == 1

    assert maps.COASTLINE.stat().st_size < 2e6
    assert is_land(134.28, 34.51) and is_land(134.85, 34.35)  # Shodoshima and Awaji
    assert not is_land(134.55, 34.5) and not is_land(133.35, 34.12)  # Harima-nada and Hiuchi-nada


def test_a_map_follows_its_geojson(mapped, tmp_path):
    with_map(mapped, feature("MultiPolygon", [[SQUARE]], kind="spawning"), feature("Point", [133.5, 34.2], name="$A\0"))
    drawing, description, _ = shown(mapped, "distribution", tmp_path / "out")
    assert "Spawning grounds" in description and all(text in drawing.decode() for text in ("$A", "34°N", " km"))
    assert b"\0" not in drawing
    assert "(schematic)" in prose(document(mapped, "en"))
    with_map(mapped, feature("Polygon", [SQUARE], kind="fishing"))
    assert "Fishing grounds" in shown(mapped, "distribution", tmp_path / "out")[1]


@pytest.mark.parametrize(
    ("shape", "coordinates", "expected"),
    [("Point", [34, 133], "longitude, latitude"), ("LineString", SQUARE, "not GeoJSON of"), ("Polygon", 1, "GeoJSON")],
)
def test_a_faulty_feature_is_named(mapped, shape, coordinates, expected):
    with pytest.raises(reportgen.UserError, match=rf"map\.geojson, feature 1.*{expected}"):
        reportgen.load(with_map(mapped, feature(shape, coordinates)))


@pytest.mark.parametrize("kind", ["lines", "bars", "stacked"])
def test_an_author_plots_a_table(small, kind):
    append(small / "own.csv", "年,北,南\n2022年,1,-\n2023年,2,5\n")
    call = f'add_plot("own", file="own.csv", kind="{kind}", y_label="Eggs")'
    append(small / "text/en/ecology.md", f'See {{{{ figure("own") }}}}.\n\n{{% call {call} %}}Mine{{% endcall %}}\n')
    (own,) = (exhibit for exhibit in document(small, "en").exhibits if exhibit.name == "own")
    assert own.number and all(text in own.image.content.decode() for text in ("Eggs", "南", "2023"))
    assert not reportgen.check(small).errors
    edit(small / "own.csv", ",5", ",five")
    with pytest.raises(reportgen.UserError, match=r"own\.csv, cell C3"):
        document(small, "en")


def test_biology_and_two_breakdowns_of_catch_are_drawn(small, tmp_path):
    append(small / "data/parts.csv", "year,a,b,c,d\n2023,1,2,2,1\n2024,3,4,5,2\n")
    tables = {"fishery": 'a = "Trawl", b = "Seine"', "area": 'c = "East", d = "West"'}
    for name, labels in tables.items():
        append(small / "stock.toml", f'[data.catch_by_{name}]\nfile = "data/parts.csv"\nlabels = {{ {labels} }}\n')
    append(small / "stock.toml", '[[report.biology]]\nname = "Males"\nages = [1, 2]\nlength_cm = [11, 17]\n')
    assert all(name in shown(small, "catch_by_fishery", tmp_path / "out")[1] for name in ("Trawl", "West"))
    rows = shown(small, "life_history", tmp_path / "out")[2].decode().splitlines()[1:]
    assert np.allclose([float(row.split(",")[-2]) for row in rows], [11, 17])
    assert "Catch by fishery and area" in prose(document(small, "en"))
    assert "漁業種類別・海域別漁獲量" in prose(document(small, "ja"))


def test_an_authors_figure_keeps_its_name_beside_a_built_in_one(small):
    append(small / "catch.svg", '<svg xmlns="http://www.w3.org/2000/svg"/>')
    append(small / "text/en/ecology.md", 'Mine is {{ figure("catch") }}.\n\n![Mine](catch.svg)\n')
    composed = document(small, "en")
    own, built_in = (e.number for e in composed.exhibits if (e.kind, e.source) == ("figure", "catch"))
    assert f"Mine is {own}." in prose(composed) and f"{built_in} and Table 3-1 give the catch" in prose(composed)
