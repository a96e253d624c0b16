"""A report's reference list comes in whole, with the labels that its text cites by. All the works are made up."""

import pytest

from reportgen.document.composing.citations import Bibliography
from reportgen.document.composing.templating import escape_markdown
from reportgen.language.locale import Locale
from reportgen.stock.authored import read_references
from reportgen.tasks.importing.text.references import Works

ENTRIES = [
    "森太郎・日南田花 (2001) 魚の研究-I. 成長. 試験研報, 3, 1-9.",
    "山田一郎・鈴木次郎・林 三郎 (2007a) 魚の分布，試験研報，8，27-33．",
    "山田一郎・鈴木次郎・林 三郎 (2007b) 魚の回遊. 試験研報, 9, 1-5.",
    "水産研究・教育機構 (2020) 令和2（2020）年度の手引き. https://example.org/a_b.pdf",
    "Smith, A., B. Jones and C. van Dam (2006) Growth of Aus bus. J. Fish, 15, 5-8. doi:10.1/x.2",
    "Brown, M. W., & Berg, C. W. (in press). Do fish count? J. Fish.",
    "川口三郎 (1999) 引用されない研究. 試験研報, 1, 1.",
]


@pytest.fixture
def works():
    made = Works()
    for entry in ENTRIES:
        assert made.add(entry, ["Aus bus"])
    return made


def written(works, folder):
    (folder / "references.toml").write_bytes(works.toml())
    return read_references(folder)


@pytest.mark.parametrize(
    ("typed", "live"),
    [
        ("育つ（森・日南田2001、Smith et al. 2006）。", '育つ<cite("森太郎2001", "smith2006")>。'),
        ("泳ぐ (山田ら 2007a, b) 。", '泳ぐ <cite("山田一郎2007a", "山田一郎2007b")> 。'),
        ("式は森・日南田（2001）による。", '式は<cite_author("森太郎2001")>による。'),
        ("森・日南田（2001; 表3）による。", '<cite_author("森太郎2001")>（表3）による。'),
        ("多い（図3、Brown & Berg 印刷中）。", '多い（図3、<cite("browninpress", brackets=false)>）。'),
        ("森は2001年に、平成13（2001）年度に。", "森は2001年に、平成13（2001）年度に。"),
    ],
)
def test_citations_become_placeholders(works, typed, live):
    assert works.with_citations(escape_markdown(typed)) == live.replace("<", "{{ ").replace(">", " }}")
    assert works.without_entry == []


def test_labels_are_surnames_and_what_is_in_doubt_is_told(works, tmp_path):
    works.with_citations("（森・日南田 2001、山田ほか 2007a、b）（森・田中 2001）（山田ほか 2007）")
    labels = [reference.author.ja for reference in written(works, tmp_path).values()]
    assert labels == [
        "森・日南田",
        "山田ほか",
        "山田ほか",
        "水産研究・教育機構",
        "Smith et al.",
        "Brown and Berg",
        "川口",
    ]
    assert works.without_entry == ["森・田中 2001", "山田ほか 2007"]
    assert works.doubtful == ["川口 1999"]
    assert "川口 1999" in works.uncited and len(works.uncited) == 4
    assert works.toml().count(b"CHECK") == 1


def test_entries_are_printed_whole(works, tmp_path):
    printed = Bibliography(written(works, tmp_path), Locale("ja"), 1).html()
    assert "(2006) Growth of <i>Aus bus</i>. J. Fish, <b>15</b>, 5-8. doi:10.1/x.2.</p>" in printed
    assert "Berg, C. W. (印刷中) Do fish count? J. Fish.</p>" in printed
    assert '(2020) 令和2（2020）年度の手引き. <a class="url" href="https://example.org/a_b.pdf">' in printed


def test_a_work_in_two_lists_is_one_and_a_caption_is_none(works):
    assert works.add("森 太郎・日南田 花（2001）魚の研究－I．成長．試験研報，3，1-9．") == "森太郎2001"
    assert works.add("表1. 令和2（2020）年度の漁獲量") is None
