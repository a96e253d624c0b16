"""A what-if gives what an edited stock would, says so everywhere, and leaves the assessment alone."""

import io

import pytest

import reportgen
from reportgen.console.what_if import print_alternatives, print_beside_base
from reportgen.errors import UserError
from reportgen.language.edition import Edition
from reportgen.language.what_if import what_if_mark
from reportgen.pipeline import cached_results
from reportgen.stock.typed_changes import Change, read_changes
from tests.support import ADVICE, INDEX, append, contents, document, edit, write_small_stock

NO_DIAGNOSTICS = "retrospective_years = 0\nm_sensitivity_percent = 0\nbootstrap = 0\n"
HIGHER_M = ["data.natural_mortality*=1.25"]


@pytest.fixture
def stock(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write_small_stock(tmp_path / "small", extra=NO_DIAGNOSTICS)


@pytest.mark.parametrize(
    ("typed", "change"),
    [
        ("recruitment.curve=ricker", Change("recruitment.curve", "ricker")),
        ("'recruitment.curve=\"ricker\"'", Change("recruitment.curve", "ricker")),
        ("ｐｒｏｊｅｃｔｉｏｎ．ｂｅｔａ＝０．７", Change("projection.beta", 0.7)),
        ("data.natural_mortality＊＝１．２", Change("data.natural_mortality", 1.2, scales=True)),
        ("data.natural_mortality=[.5、0.4]", Change("data.natural_mortality", [0.5, 0.4])),
        ("data.index[cpue]=FALSE", Change("data.index.cpue", False)),
        ("data.catch={file=data/c.csv,unit=t}", Change("data.catch", {"file": "data/c.csv", "unit": "t"})),
        ("data.catch=漁獲量（１）.csv", Change("data.catch", "漁獲量（１）.csv")),
    ],
)
def test_what_a_shell_or_a_keyboard_makes_of_a_change_is_understood(typed, change):
    assert read_changes([typed]) == (change,)


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("data.natural_mortalty=0.3", "natural_mortality"),
        ("data.natural_mortalty*=1.2", "natural_mortality"),
        ("data.natural_mortalty=false", "natural_mortality"),
        ("data.index.survy=false", "survey"),
        ("data.natural_mortality=-1", "--set data.natural_mortality=-1"),
        ("data.natural_mortality=true", "Give a number"),
        ("data.natural_mortality=nan", "not valid"),
        ("data.maturity_at_age*=1.2", "at most 1"),
        ("model.kind*=2", "no numbers"),
        ("data.natural_mortality*=much", "factor"),
        ("year=2030", "stock.toml"),
        ("data.natural_mortality", "KEY=VALUE"),
    ],
)
def test_a_bad_change_is_refused_with_its_cure(stock, typed, said):
    append(stock / "stock.toml", INDEX)
    with pytest.raises(UserError) as refused:
        reportgen.load(stock, changes=[typed])
    assert said in refused.value.problems[0].worded("en")


def test_tables_and_defaults_are_scaled_and_an_index_is_dropped(stock):
    append(stock / "stock.toml", INDEX + '[report.sources]\nsurvey = "A survey"\n')
    base = reportgen.load(stock)
    changes = {"data.weight_at_age*": 2, "status.stable_within_percent*": 3, "data.index.survey": False}
    changed = reportgen.load(base, changes=changes)
    assert changed.inputs["weight_at_age"].frame.equals(2 * base.inputs["weight_at_age"].frame)
    assert changed.definition.status.stable_within_percent == 3
    assert "index.survey" not in changed.inputs and not changed.definition.data.index


def test_a_what_if_equals_the_edited_stock_and_the_alternative_run(stock, capsys):
    append(stock / "stock.toml", '[[model.alternative]]\nid = "high_m"\ndata.natural_mortality = 0.5\n' + ADVICE)
    before = contents(stock)
    built = reportgen.run(stock, changes=HIGHER_M)
    assert contents(stock) == before
    assert cached_results(reportgen.load(stock)).values["abc"] == built.base.values["abc"]
    abc = built.results.values["abc"]
    assert built.base.values["alternative.high_m.abc"] == pytest.approx(abc)
    assert "bridging" not in built.base

    print_beside_base(built.results, built.base)
    print_alternatives(built.base)
    assert capsys.readouterr().out.count(f"{abc / built.base.values['abc'] - 1:+.1%}\n") >= 2

    edit(stock / "stock.toml", "natural_mortality = 0.4", "natural_mortality = 0.5")
    assert reportgen.assess(stock, cache=False).values["abc"] == abc


def test_a_what_if_and_the_assessment_never_share_a_folder(stock, tmp_path):
    real = reportgen.run(stock, "real")
    what_if = reportgen.run(stock, changes=HIGHER_M)
    assert what_if.folder.name.startswith("small-2025-what-if")
    before = contents(tmp_path)
    for out, changes in ((real.folder, HIGHER_M), ("build/small-2025", HIGHER_M), (what_if.folder, [])):
        with pytest.raises(UserError, match="what-if"):
            reportgen.run(stock, out, changes=changes)
    assert contents(tmp_path) == before


def test_a_what_if_never_becomes_history(stock, tmp_path):
    with pytest.raises(UserError, match="what-if"):
        reportgen.next_year(reportgen.load(stock, changes=HIGHER_M), tmp_path / "next")
    (stock / "history").mkdir()
    (stock / "history/2024.json").write_bytes(reportgen.assess(stock, changes=HIGHER_M).to_json())
    with pytest.raises(UserError, match="what-if"):
        reportgen.load(stock)


def test_a_change_that_moves_nothing_is_said(stock):
    built = reportgen.run(stock, changes=["data.natural_mortality=0.4"])
    assert "These changes move no result." in [warning.message for warning in built.warnings]


def test_word_and_excel_say_what_was_changed_and_the_manuscript_is_not_merged(stock, tmp_path):
    import docx
    import openpyxl

    from reportgen.document.office.record import Export
    from reportgen.document.office.word import to_docx
    from reportgen.document.office.workbook import to_xlsx

    results = reportgen.assess(stock, changes=HIGHER_M)
    mark = what_if_mark(Edition.of(results, "en"))
    assert "natural mortality multiplied by 1.25" in mark
    composed = document(stock, "en", results)
    for sheet in openpyxl.load_workbook(io.BytesIO(to_xlsx(composed))):
        assert sheet["A2"].value == mark
    composed.blocks.clear()
    manuscript = tmp_path / "what-if.docx"
    manuscript.write_bytes(to_docx(composed, {}, Export("small", 2025, "en", "assessment", ["assessment"], False)))
    assert mark in [paragraph.text for paragraph in docx.Document(manuscript).sections[0].header.paragraphs]
    with pytest.raises(UserError, match="of a what-if"):
        reportgen.merge(stock, manuscript)


def test_each_figure_file_says_what_was_changed(stock):
    import pikepdf
    from PIL import Image

    options = {"only": "catch_at_age", "languages": "en", "formats": "svg,png,pdf"}
    folder = reportgen.draw_figures(stock, changes=HIGHER_M, **options).folder / "figures/en"
    assert b"multiplied by 1.25" in (folder / "catch_at_age.svg").read_bytes()
    with Image.open(folder / "catch_at_age.png") as picture:
        foot = picture.convert("RGB").crop((0, picture.height - 35, picture.width, picture.height))
        assert (0xC0, 0x18, 0x00) in [colour for _, colour in foot.getcolors(100_000)]
    with pikepdf.open(folder / "catch_at_age.pdf") as pdf:
        assert "/WhatIf" in pdf.pages[0].Resources.XObject
