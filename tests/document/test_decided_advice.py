"""The advice gives one β, one cause and the grounds of each number, in both languages."""

import copy
import re
from collections import Counter

import pytest

import reportgen
from reportgen.document.composing.citations import named_in
from reportgen.document.html.page import plain_text
from reportgen.runtime.shipped import EXAMPLES
from reportgen.stock.authored import read_references
from tests.support import ADVICE, INDEX, append, document, prose, write_small_stock

BOTH = ["assessment", "reference-points"]
GUIDELINES = "FRA-SA2025-ABCWG02-01"
OUT_OF_REACH = """
[reference_points.adopted]
source = "a meeting"
msy = 500
sb_msy = 9e5
fmsy = 0.3
limit = 8e5
ban = 7e5
"""
ADOPTED = """
[recruitment.adopted]
source = "a meeting"
a = 20.0
b = 50
sigma = 0.2
rho = 0.0
"""


def assessed(folder, extra=""):
    write_small_stock(folder, extra=INDEX + ADVICE + extra + f"\n[report]\ndocuments = {BOTH}\n")
    return folder, reportgen.assess(folder, documents=BOTH, quick=True)


def words(stock, language="en", name="assessment"):
    folder, results = stock
    return " ".join(prose(document(folder, language, results, name)).split())


@pytest.fixture(scope="module")
def cautious(tmp_path_factory):
    return assessed(tmp_path_factory.mktemp("stock"), 'beta = 0.1\nbeta_reason = "To be safe."\n')


def test_one_beta_is_recommended_and_the_larger_is_said_to_pass(cautious):
    largest = f"{cautious[1].values['recommended_beta']:.1f}"
    english = words(cautious, "en", "reference-points")
    assert f"β = 0.1 is recommended. It is more cautious than {largest}, which also meets the criteria." in english
    assert "The recommended β is 0.1." in english and "or less" not in english
    assert english.count("To be safe.") == 1
    assert set(re.findall(r"([\d.]+) を推奨する", words(cautious, "ja", "reference-points"))) == {"0.1"}


def test_a_beta_that_fails_is_not_recommended(tmp_path):
    stock = assessed(tmp_path, "beta = 4.0\nbetas = [4.0, 0.1]\n")
    english = words(stock, "en", "reference-points")
    assert "β = 0.1 is recommended" in english and "β = 4.0, which does not meet them" in english


@pytest.mark.parametrize(
    ("setting", "english", "japanese"),
    [
        ("catch_by_year = {{ {abc} = 10 }}", "because that year's catch is fixed", "漁獲量を固定しているため"),
        ("beta_by_year = {{ {abc} = 0.5 }}", "because that year has a β of its own", "を個別に定めているため"),
        (
            "change_limit_percent = 1\nbetas = [0.2, 0.1]\nbeta = 0.1",
            "because the limit on the change in catch decides it",
            "変動制限が働くため",
        ),
    ],
)
def test_the_one_cause_of_the_same_abc_for_every_beta_is_given(cautious, tmp_path, setting, english, japanese):
    stock = assessed(tmp_path, setting.format(abc=cautious[1].years["abc"]) + "\n")
    assert english in words(stock) and japanese in words(stock, "ja")


def test_an_abc_of_zero_is_put_down_to_the_ban_and_has_no_interval(tmp_path):
    stock = assessed(tmp_path, OUT_OF_REACH)
    english = words(stock)
    assert stock[1].values["abc"] == 0
    assert "because the rule closes the fishery" in english and "年は禁漁となるため" in words(stock, "ja")
    assert f"No catch is projected up to and including {stock[1].years['horizon']}." in english
    assert not re.search(r"prediction interval 0\s(t|thousand)", english)


@pytest.mark.parametrize("name", BOTH)
def test_a_prediction_interval_says_what_it_leaves_out(cautious, name):
    assert "They leave out the error of the assessment itself" in words(cautious, "en", name)
    assert "資源評価そのものの誤差は含まない" in words(cautious, "ja", name)


def test_each_target_is_explained_once(tmp_path):
    english = words(assessed(tmp_path, ADOPTED))
    assert english.count("which rests on the adopted stock-recruitment curve") == 1
    assert english.count("Refitting the curve to the latest data gives") == 1


def test_the_gap_to_the_lowest_aicc_is_given(tmp_path):
    folder, results = assessed(tmp_path)
    table = results.tables["sr.candidates"]
    for difference, meaning in ((0.04, "by only 0.04, too little"), (6.3, "by 6.30, so the data support it less")):
        table.loc["hockey_stick.least_squares", "delta_aicc"] = difference
        assert f"is higher {meaning}" in words((folder, results))


@pytest.mark.parametrize("name", BOTH)
def test_the_guidelines_are_among_the_references_of_the_body(cautious, name):
    blocks = document(cautious[0], "en", cautious[1], name).blocks
    first_list = next(block for block in blocks if getattr(block, "style", "") == "references")
    assert GUIDELINES in first_list.text


def test_a_work_cited_in_the_body_and_in_an_appendix_is_listed_in_both(tmp_path):
    folder, results = assessed(tmp_path)
    for section in ("fishery", "methods"):
        append(folder / "text" / "en" / f"{section}.md", '\nSee {{ cite_author("lo1992") }}.\n')
    blocks = document(folder, "en", results).blocks
    body, methods, *_ = (block.text for block in blocks if getattr(block, "style", "") == "references")
    assert "fish spotter data" in body and "fish spotter data" in methods


def test_a_stock_may_cite_the_guidelines_of_another_year(tmp_path):
    stock = assessed(tmp_path)
    entry = '[fra_guidelines]\nauthor = "FRA"\nyear = 2026\ntitle = "Guidelines"\nsource = "FRA-SA2026"\n'
    append(tmp_path / "references.toml", entry)
    assert "(FRA 2026)" in words(stock) and GUIDELINES not in words(stock)


@pytest.mark.parametrize("language", ["ja", "en"])
def test_no_sentence_of_the_reference_points_document_is_printed_twice(cautious, language):
    blocks = document(cautious[0], language, cautious[1], "reference-points").blocks
    text = "\n".join(plain_text(block.text) for block in blocks if block.kind == "prose")
    sentences = Counter(sentence.strip() for sentence in re.split(r"。|\.\s|\n", text) if len(sentence) > 30)
    assert [sentence for sentence, count in sentences.items() if count > 1] == []


@pytest.mark.parametrize("name", BOTH)
def test_a_steep_fall_on_the_way_to_the_goal_is_told(cautious, name):
    folder, results = cautious[0], copy.deepcopy(cautious[1])
    path = results.series["projection.rule.ssb"]
    path[:] = results.latest("ssb")
    assert "change steeply" not in words((folder, results), "en", name)
    path.iloc[3:] /= 3
    english = words((folder, results), "en", name)
    assert re.search(rf"spawning biomass falls from [^(]*\(90% prediction interval [^)]*\) in {path.index[3]}", english)
    assert "大きく変化すると予測される" in words((folder, results), "ja", name)


@pytest.mark.parametrize(
    ("text", "language", "is_named"),
    [
        ("M = 0.39 (Shimamoto (1999))", "en", True),
        ("島本（1999）", "ja", True),
        ("（島本 1999）", "ja", True),
        ("Shimamoto (2001)", "en", False),
        ("Kato and Shimamoto (1999)", "en", False),
        ("加藤・島本（1999）", "ja", False),
    ],
)
def test_a_work_is_known_in_plain_text_by_its_author_and_year(text, language, is_named):
    references = read_references(EXAMPLES / "madai")
    assert list(named_in(text, references, language)) == (["shimamoto1999"] if is_named else [])


def test_a_source_named_in_a_table_of_the_body_is_among_its_references(tmp_path):
    folder, results = assessed(tmp_path, '[report.sources]\nnatural_mortality = "Lo et al. (1992)"\n')
    blocks = document(folder, "en", results).blocks
    body_list = next(block for block in blocks if getattr(block, "style", "") == "references")
    assert "fish spotter data" in body_list.text
