"""The commands around a build, on the folder that `new` gives for each kind of model."""

import pytest

import reportgen
from reportgen.stock.schema import DEFINITIONS
from tests.support import JAPANESE, cells, command, contents, document, edit, prose


@pytest.mark.parametrize("kind", DEFINITIONS)
def test_new_check_figures_next_year_and_diff(kind, tmp_path):
    folder = tmp_path / "新しい stock"
    assert command("new", folder, "--model", kind).returncode == 0
    assert "#" in (folder / "stock.toml").read_text(encoding="utf-8") and not reportgen.check(folder).errors
    built = reportgen.draw_figures(folder, tmp_path / "out", only="catch,summary", languages="ja")
    assert built.changed == ("figures/ja/catch.svg", "figures/ja/summary.svg")
    rolled = reportgen.next_year(folder, tmp_path / "next")
    assert rolled.year == 2026 and {2025} <= {year for rows in rolled.rows.values() for year in rows.values()}
    comparison = reportgen.diff(rolled.folder / "history/2025.json", rolled.folder)
    assert not comparison.different
    english = document(rolled.folder, "en", comparison.new)
    text = prose(english, references=False) + cells(english)
    assert "Comparison with past assessments" in text and not JAPANESE.search(text)
    assert "過年度" in prose(document(rolled.folder, "ja", comparison.new))
    edit(rolled.folder / "stock.toml", "[report]", "[status]\nstable_within_percent = 90\ntrend_years = 8\n[report]")
    changed = reportgen.diff(folder, rolled.folder)
    assert changed.different and reportgen.write_comparison(changed, tmp_path / "out", formats="html", languages="ja")


def test_new_copies_an_example_and_refuses_a_used_folder(tmp_path):
    assert command("new", tmp_path / "copy", "--from", "madai").returncode == 0
    before = contents(tmp_path / "copy")
    assert reportgen.load(tmp_path / "copy").definition.id == "madai"
    assert command("new", tmp_path / "copy", "--model", "vpa").returncode == 2 and contents(tmp_path / "copy") == before
    assert command("new", tmp_path / "other").returncode == 2 and not (tmp_path / "other").exists()
