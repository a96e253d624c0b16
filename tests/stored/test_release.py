"""What was written against a release, or stored by it, still works. Its folders here are those that its `new` made."""

import gzip
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import reportgen
from reportgen.runtime.shipped import EXAMPLES
from tests.stored.interface import interface
from tests.support import document, prose

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))
FOLDERS = [path.parent for release in RELEASES for path in sorted(release.glob("*/stock.toml"))]
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def stored(release, kind):
    return reportgen.Results.from_json(gzip.decompress((release / f"{kind}.json.gz").read_bytes()))


@each_release
def test_names_arguments_and_flags_are_still_there(release):
    was, now = json.loads((release / "interface.json").read_text(encoding="utf-8")), interface()
    for owner, names in was["names"].items():
        assert set(names) <= set(now["names"][owner]), owner
    for name, parameters in was["calls"].items():
        positional = [parameter for parameter in parameters if parameter[1] == "POSITIONAL_OR_KEYWORD"]
        assert now["calls"][name][: len(positional)] == positional, name
        assert all(parameter in now["calls"][name] for parameter in parameters), name
        assert all("_empty" not in new[2] for new in now["calls"][name] if new not in parameters), name
    for name, flags in was["commands"].items():
        assert flags.items() <= now["commands"][name].items(), name


@pytest.mark.slow
@pytest.mark.parametrize("source", FOLDERS, ids=lambda folder: f"{folder.parent.name}-{folder.name}")
def test_a_stock_folder_gives_the_same_results(source, tmp_path):
    kind = source.name
    folder, was = shutil.copytree(source, tmp_path / kind), stored(source.parent, kind)
    now = reportgen.assess(folder)
    assert {*was.units, *was.verdicts} <= {*now.units, *now.verdicts}
    if kind == "stage":  # a chain takes another path on another processor
        for name in ("ssb", "biomass", "recruitment"):
            width = was.intervals[name].upper - was.intervals[name].lower
            assert ((now.series[name] - was.series[name]).abs() < width / 4).all(), name
    else:
        assert now.verdicts.items() >= was.verdicts.items()
        for name, series in was.series.items():
            np.testing.assert_allclose(now.series[name], series, rtol=1e-3, atol=1e-4, err_msg=name)
        assert {name: now.values[name] for name in was.values} == pytest.approx(was.values, 1e-3, 1e-4, nan_ok=True)
    text = prose(document(folder, "ja", now))
    assert ("差し替えた節の印" in text) == (kind == "vpa")
    comparison = reportgen.diff(was, now)
    assert not comparison.causes.cells and not comparison.causes.settings and not comparison.removed


@each_release
def test_the_results_inside_a_pdf_open_whole(release):
    assert reportgen.read_results(release / "index.ja.pdf").to_json() == stored(release, "index").to_json()


@pytest.mark.slow
def test_released_phrases_serve_a_stock_whose_indices_share_a_sigma(tmp_path):
    folder = shutil.copytree(EXAMPLES / "masaba", tmp_path / "masaba")
    (folder / "templates/ja").mkdir(parents=True)
    shutil.copy(RELEASES[0] / "vpa/templates/ja/phrases.md", folder / "templates/ja")
    text = prose(document(folder, "ja", reportgen.assess(folder, quick=True)))
    assert "加入量指標値1および加入量指標値2は、同じ" in "".join(text.split())
