"""The author's chapters, the order of sections, and a stock that is written in one language."""

import re
from dataclasses import replace

import pytest

import reportgen
from reportgen.document.composing.compose import compose
from reportgen.document.model import Heading
from reportgen.language.edition import Edition
from reportgen.runtime.cache import Cache
from reportgen.runtime.shipped import EXAMPLES, TEMPLATES
from reportgen.stock.schema.sections import APPENDICES, CHAPTERS
from tests.support import append, command, prose, write_small_stock

TEXTS = {
    "ecology": "生態の本文。",
    "fishery": '漁業の本文（{{ section("surveys") }}）。',
    "other": "その他の本文。",
    "chapter-surveys": "# 調査船調査\n\n調査の本文。\n\n## 卵稚仔調査\n\n卵の本文。",
    "chapter-thanks": '# 謝辞 {{ anchor("thanks", "plain") }}\n\n感謝の本文。',
    "appendix-eggs": "# 産卵量\n\n補足の本文。",
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    return reportgen.assess(write_small_stock(tmp_path_factory.mktemp("sections") / "small"), quick=True)


@pytest.fixture
def stock(small):
    (small / "text/ja").mkdir(parents=True)
    for name, text in TEXTS.items():
        (small / f"text/ja/{name}.md").write_text(text, encoding="utf-8")
    return small


def composed(stock, results, language="ja"):
    definition = reportgen.load(stock).definition
    edition = replace(Edition.of(results, language), definition=definition)
    return compose(edition, stock, "assessment", Cache.of(EXAMPLES))


def chapters(document):
    """The number and the name of each chapter and appendix, from the first after the summary."""
    headings = [block for block in document.blocks if isinstance(block, Heading) and block.level == 1]
    assert headings[0].name == "summary"
    left_out = ("summary", "summary-exhibits", "english-title", "")
    return [f"{heading.number} {heading.name}".strip() for heading in headings if heading.name not in left_out]


def test_the_authors_chapters_follow_ours_and_precede_the_appendices(stock, results):
    document = composed(stock, results)
    found = chapters(document)
    assert found[4:9] == ["5. conclusion", "6. other", "7. surveys", "thanks", "補足資料 1 flow"]
    assert found[-1].endswith("eggs")
    assert "漁業の本文（7 章）" in prose(document)
    assert not [warning for warning in document.warnings if "takes this file" in warning.message]


def test_listed_sections_come_first_and_the_rest_follow_as_usual(stock, results):
    listed = '["appendix-eggs", "ecology", "conclusion", "projection", "chapter-surveys", "methods"]'
    append(stock / "stock.toml", f"\n[report]\nsections = {listed}\n")
    document = composed(stock, results)
    assert chapters(document)[:11] == [
        *("1. ecology", "2. conclusion", "3. surveys", "4. data", "5. fishery", "6. status", "7. other", "thanks"),
        *("補足資料 1 eggs", "補足資料 2 methods", "補足資料 3 flow"),
    ]
    assert prose(document).count("その他の本文") == 1
    assert "漁業の本文（3 章）" in prose(document)
    assert next(each.number for each in document.exhibits if each.name == "catch").endswith("5-1")


def test_a_listed_chapter_that_one_language_lacks_is_marked_there(stock, results):
    append(stock / "stock.toml", '\n[report]\nsections = ["chapter-surveys"]\n')
    assert "Not yet written: text/en/chapter-surveys.md" in prose(composed(stock, results, "en"))


@pytest.mark.parametrize(
    ("listed", "words"),
    [('["ecolgy"]', "ecology"), ('["data", "data"]', "twice"), ('["chapter-survey"]', '"chapter-surveys"')],
)
def test_a_wrong_name_among_the_sections_is_refused_with_the_cure(stock, results, listed, words):
    append(stock / "stock.toml", f"\n[report]\nsections = {listed}\n")
    assert any(words in str(error) for error in reportgen.check(stock).errors)
    with pytest.raises(reportgen.UserError, match=words):
        composed(stock, results)


def test_a_chapter_needs_a_title(stock, results):
    (stock / "text/ja/chapter-surveys.md").write_text("本文だけ。", encoding="utf-8")
    with pytest.raises(reportgen.UserError, match="chapter has no title"):
        composed(stock, results)


def test_the_names_that_may_be_listed_are_those_of_the_template():
    template = (TEMPLATES / "documents/assessment.md").read_text(encoding="utf-8")
    assert re.findall(r'^    "([\w-]+)":', template, re.M) == [*CHAPTERS, *APPENDICES]


def test_an_author_of_one_language_hears_nothing_of_the_other(stock):
    (stock / "text/ja/paragraphs").mkdir()
    (stock / "text/ja/paragraphs/data.intro.md").write_text("{{ generated }}", encoding="utf-8")
    assert sum("one language only" in str(warning) for warning in reportgen.check(stock).warnings) == len(TEXTS) + 1
    append(stock / "stock.toml", '\n[report]\nlanguages = ["ja"]\ninstitute = { ja = "水産試験場" }\n')
    checked = reportgen.check(stock)
    assert not checked.errors
    assert not [warning for warning in checked.warnings if "language" in str(warning) or "text/en" in str(warning)]


@pytest.mark.slow
@pytest.mark.parametrize(("flags", "drawn"), [((), ["ja"]), (("--lang", "ja,en"), ["en", "ja"])])
def test_a_command_takes_the_stocks_languages_unless_others_are_named(stock, tmp_path, flags, drawn):
    append(stock / "stock.toml", '\n[report]\nlanguages = ["ja"]\n')
    done = command("figures", stock, "--only", "catch", "--quick", "--out", tmp_path / "out", *flags)
    assert done.returncode == 0, done.stderr
    assert sorted(path.name for path in (tmp_path / "out/figures").iterdir()) == drawn
