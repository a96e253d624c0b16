"""A Word manuscript that a release wrote can still be edited and merged, and its stock's own paragraphs still print.

The stock had the paragraph conclusion.status handed over by `reportgen text`, and a sentence added to it, before the
manuscript was built.
"""

import shutil
from pathlib import Path

import pytest

import reportgen
from tests.support import append, contents, document, edit, prose
from tests.tasks.manuscripts import Draft

MANUSCRIPTS = sorted(Path(__file__).parent.glob("*/index.ja.docx"))
ADDED = {"ja": "著者が書き足した文である。", "en": "The author added this sentence."}


@pytest.fixture(params=MANUSCRIPTS, ids=lambda path: path.parent.name)
def manuscript(request):
    return request.param


@pytest.fixture
def stock(manuscript, tmp_path):
    return shutil.copytree(manuscript.with_name("index"), tmp_path / "index")


@pytest.mark.parametrize("language", ADDED)
def test_a_paragraph_that_the_author_replaced_is_still_printed(stock, language):
    composed = document(stock, language)
    assert ADDED[language] in prose(composed)
    reportgen.text(stock, "conclusion.status", languages=language, keep=True)
    confirmed = document(stock, language)
    assert ADDED[language] in prose(confirmed)
    assert not [warning for warning in confirmed.warnings if "conclusion.status" in str(warning)]


def test_a_paragraph_that_we_have_reworded_since_is_named(stock):
    (warning,) = [warning for warning in document(stock, "en").warnings if "conclusion.status" in str(warning)]
    assert "words" in warning.message and "Your replacement is printed" in warning.message


@pytest.mark.parametrize("language", ADDED)
def test_it_still_goes_stale_when_the_results_change_its_words(stock, language):
    append(stock / "stock.toml", "\n[status]\nstable_within_percent = 90\n")
    composed = document(stock, language)
    assert ADDED[language] not in prose(composed)
    assert [warning for warning in composed.warnings if '"conclusion.status" is stale' in warning.message]


def test_a_manuscript_without_edits_changes_nothing(stock, manuscript):
    before = contents(stock)
    merged = reportgen.merge(stock, manuscript)
    assert not merged.changed and not merged.left
    assert contents(stock) == before


@pytest.mark.parametrize("tracked", [False, True])
def test_edits_are_merged_and_the_numbers_beside_them_stay_live(stock, manuscript, tmp_path, tracked):
    word = Draft(manuscript, tracked)
    word.replace("砂底", "泥底")  # in the author's own section
    word.replace("書き足した", "書き直した")  # in the paragraph that the author replaced
    word.append("本評価には次のデータ", "査読者の文である。")  # in a generated paragraph
    merged = reportgen.merge(stock, word.save(tmp_path / "edited.docx"))
    assert len(merged.changed) == 3 and not merged.left

    edit(stock / "data/series.csv", "2024,1065", "2024,1234")
    text = "".join(prose(document(stock, "ja")).split())
    assert "本種は泥底に生息する。2024年の漁獲量は1,234トンであった。" in text
    assert "著者が書き直した文である。" in text and "査読者の文である。" in text
