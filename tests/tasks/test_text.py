"""The author replaces a paragraph, and its wording cannot go stale unseen."""

import re

import pytest

import reportgen
from reportgen.runtime.shipped import EXAMPLES
from tests.support import ADVICE, append, command, document, edit, prose


def test_every_paragraph_has_the_same_name_in_both_languages_and_can_be_handed_over_as_it_is(madai, madai_folder):
    for name in ("assessment", "reference-points"):
        composed = {language: document(EXAMPLES / "madai", language, madai, name) for language in ("ja", "en")}
        ja, en = ({passage.name for passage in each.passages.values()} for each in composed.values())
        assert ja == en and not [name for name in ja if re.search(r"\.text|-\d$", name)]
        for language, each in composed.items():
            for passage in (passage for passage in each.passages.values() if passage.state == "generated"):
                append(madai_folder / passage.file, f"<!-- replaces:\n{passage.wording}\n-->\n{passage.generated}")
            handed = document(madai_folder, language, madai, name)
            assert prose(handed) == prose(each) and not handed.warnings


def test_a_replacement_is_printed_until_our_wording_changes(small):
    append(small / "stock.toml", ADVICE)
    assert "conclusion.status" in command("text", small, "--quick").stdout
    (paragraph,) = reportgen.text(small, "conclusion.status", languages="en", quick=True)
    assert not re.search(r"\d", re.sub(r"\{\{.*?\}\}", "", paragraph.file.read_text(encoding="utf-8")))
    append(paragraph.file, "So we say.\n")
    trend = re.search(r'\{\{ verdict\("trend".*?\}\}', paragraph.file.read_text(encoding="utf-8"))
    edit(paragraph.file, trend[0], "a typed trend")
    assert "So we say." in prose(document(small, "en"))
    assert any("in one language only" in warning.message for warning in reportgen.check(small).warnings)
    append(small / "stock.toml", "[status]\nstable_within_percent = 90\n")
    before, stale = paragraph.file.read_bytes(), document(small, "en")
    assert "So we say." not in prose(stale) and '"conclusion.status" is stale' in stale.warnings[-1].message
    shown = command("text", small, "conclusion.status", "--lang", "en", "--quick").stdout
    assert all(words in shown for words in ("It replaced", "a stable trend", "So we say."))
    assert paragraph.file.read_bytes() == before
    reportgen.text(small, "conclusion.status", languages="en", keep=True, quick=True)
    assert "So we say." in prose(document(small, "en"))


def test_dropping_extending_and_writing_by_hand(small, tmp_path):
    folder = small / "text/en/paragraphs"
    append(folder / "data.intro.md", "")
    append(folder / "figure.catch.caption.md", "{{ generated }} in all fleets\n\nA note of mine.")
    append(folder / "flow.intro.md", 'See {{ figure("flow_chart") }}.')
    append(folder / "conclusion.staus.md", "Lost?")
    composed = document(small, "en")
    assert "uses the following data" not in prose(composed) and "See Figure A1-1." in prose(composed)
    assert "Annual catch in all fleets.\nA note of mine." in prose(composed)
    unguarded, unknown = composed.warnings[2:]
    assert "unguarded" in unguarded.message and unknown.cure == 'Did you mean "conclusion.status"?'
    assert [w for w in reportgen.check(small).warnings if "no paragraph" in w.message] == [unknown]
    reportgen.build(small, tmp_path / "out", languages="en", formats="html")
    assert '<p data-paragraph="flow.intro">' in (tmp_path / "out/assessment.en.html").read_text(encoding="utf-8")
    made = reportgen.next_year(small, tmp_path / "next")
    assert (made.folder / "text/en/paragraphs/flow.intro.md").exists() and any("flow.intro" in r for r in made.review)
    edit(folder / "flow.intro.md", "figure", "figur")
    with pytest.raises(reportgen.UserError, match=r"flow\.intro\.md, line 1"):
        document(small, "en")


@pytest.mark.parametrize(("language", "stable"), [("ja", "「横ばい」"), ("en", "a stable trend")])
def test_a_verdict_stays_live_in_a_paragraph_that_is_handed_over(small, language, stable):
    (paragraph,) = reportgen.text(small, "conclusion.status", languages=language, quick=True)
    append(paragraph.file, "MINE\n")
    append(small / "stock.toml", "[status]\nstable_within_percent = 90\n")
    composed = document(small, language)
    (own,) = [line for line in prose(composed).splitlines() if "MINE" in line]
    assert stable in own and "has changed since you wrote it" in composed.warnings[-1].message
    reportgen.text(small, "conclusion.status", languages=language, keep=True, quick=True)
    assert not [warning for warning in document(small, language).warnings if "conclusion.status" in warning.message]


def test_a_sentence_may_give_a_verdict_words_of_its_own(small):
    append(small / "stock.toml", "[status]\nstable_within_percent = 90\n")
    append(
        small / "text/en/ecology.md", 'It {{ verdict("trend", increasing="grew", stable="held", decreasing="fell") }}.'
    )
    assert "It held." in prose(document(small, "en"))
