"""All the text of a Word report is copied, replaced or listed. The reports here are made up."""

import io
from pathlib import Path

import docx
import pytest
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from PIL import Image

import reportgen
from reportgen.document.html.page import plain_text
from reportgen.stock.reading.word_prose import Paragraph, Piece, read_prose
from reportgen.tasks.folders import write_folder
from reportgen.tasks.importing.draft import Draft
from reportgen.tasks.importing.sources import import_sources
from reportgen.tasks.importing.text import sentences, table_files
from reportgen.tasks.importing.text.account import NO_PLACE, Account
from reportgen.tasks.importing.text.generated import Generated, composed
from reportgen.tasks.importing.text.mentions import Targets
from reportgen.tasks.importing.text.outline import sections_of
from reportgen.tasks.importing.word_text import carry_text, say_text_is_not_copied
from tests import official

FOOTNOTES = "application/vnd.openxmlformats-officedocument.wordprocessingml.footnotes+xml"
RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/footnotes"


def add_table(document, rows):
    table = document.add_table(len(rows), len(rows[0]))
    for row, texts in zip(table.rows, rows, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            cell.text = text
    return table


def add_lines(document, *lines):
    return [document.add_paragraph(line) for line in lines][-1]


def saved(document):
    content = io.BytesIO()
    document.save(content)
    return content.getvalue()


def whole_report():
    document = docx.Document()
    add_lines(document, "FRA-SA2025-AC999", official.TITLE, "模擬研究機構", "模擬研究所 資源センター（甲野一郎・")
    add_lines(document, "乙野花子）", "参画機関：東県水産試験場、西県水産研究センタ", "ー、南県水産試験場")
    add_lines(document, "要　約", "親魚量は2020年以降増加した。2026年のABCは12千トンである。小型魚は養殖の餌になる。")
    add_lines(
        document, "English title (authors)", "A simulated stock.", "(Ichiro Kono, Hanako Otsuno)", "1. データセット"
    )
    add_table(
        document, [["データセット", "基礎情報"], ["年齢別・年別漁獲尾数", "模擬の市場調査"], ["水温", "模擬のブイ"]]
    )
    add_lines(document, "2. 生態", "（1）分布・回遊")
    paragraph = add_lines(document, "本種")
    paragraph.add_run("Piscis fictus").italic = True
    paragraph.add_run("は100 km")
    paragraph.add_run("2").font.superscript = True
    paragraph.add_run("の湾にすむ（図2-1、表2-1）。")
    paragraph._p.append(parse_xml(f'<w:r {nsdecls("w")}><w:footnoteReference w:id="2"/></w:r>'))
    notes = f'<w:footnotes {nsdecls("w")}><w:footnote w:id="2"><w:p><w:r><w:t>湾は架空である。</w:t></w:r></w:p>'
    notes += "</w:footnote></w:footnotes>"
    document.part.relate_to(
        Part(PackURI("/word/footnotes.xml"), FOOTNOTES, notes.encode(), document.part.package), RELATION
    )
    document.add_paragraph("春に北上する。", "List Bullet")
    document.add_paragraph("秋に南下する。", "List Bullet")
    add_lines(document, "3. 漁業の状況", "（1）漁業の概要", "記号 {{ 1 }} と <b>*x*</b> は文字である（図9-9）。")
    add_lines(document, "（2）漁獲努力量", "出漁する船は減っている（補足資料3）。", "（3）遊漁", "釣り人も多い。")
    add_lines(document, "4. 資源の状態", "（1）資源量と漁獲圧の推移", "資源量は2020年以降増加した。")
    add_lines(document, "（2）今後の加入量の見積もり", "稚魚は多い。", "（3）市場の動き", "単価は上がった。")
    add_lines(document, "5. 2026年ABCの算定", "0.8Fmed", "このシナリオでは親魚が増える。")
    document.add_heading("謝辞", 1)
    add_lines(document, "船長に感謝する。", "7. 引用文献")
    picture = io.BytesIO()
    Image.new("RGB", (40, 30), "blue").save(picture, "png")
    document.add_picture(picture)
    add_lines(document, "図2-1. 湾の形", "表2-1. 湾の水深")
    depths = add_table(document, [["湾", "水深", ""], ["", "最小", "最大"], ["北湾", "-", "31"]])
    depths.cell(0, 1).merge(depths.cell(0, 2))
    add_lines(document, "*水深は模擬の値。")
    for title, rows in official.tables().items():
        add_lines(document, title)
        add_table(document, rows)
    add_lines(document, "補足資料2 卵の調査", "卵の数は式（4）で求めた。", "E = a + b　（4）")
    add_lines(document, "補足資料3 CPUEの標準化", "1. 材料", "日誌を用いた。", "補足資料4 感度", "結果は変わらない。")
    return saved(document)


@pytest.fixture(scope="module")
def imported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("text")
    (folder / "report.docx").write_bytes(whole_report())
    draft, _ = import_sources([folder / "report.docx"], "mock")
    write_folder(folder / "stock", draft.finished())
    document = composed(draft.files, reportgen.assess(folder / "stock", quick=True))
    return draft, document, folder / "stock"


def fate_of(draft, words):
    entry = next(entry for entry in draft.text_account if words in entry.words)
    return entry.fate, entry.where


def test_every_word_of_the_report_is_in_the_ledger(imported):
    ledger = "".join("".join(entry.words.split()) for entry in imported[0].text_account)
    texts = [node.text for node in docx.Document(io.BytesIO(whole_report())).element.iter("{*}t")]
    typed_otherwise = {"図2-1.湾の形", "E=a+b（4）"}
    assert {"".join(text.split()) for text in texts if "".join(text.split()) not in ledger} <= typed_otherwise
    assert all(entry.why if entry.fate == "listed" else entry.where for entry in imported[0].text_account)
    assert fate_of(imported[0], "湾は架空") == ("copied", "text/ja/ecology.md")


def test_a_part_that_nobody_claims_is_listed():
    claimed, forgotten = Paragraph([Piece("甲")]), Paragraph([Piece("乙")])
    account = Account({claimed: "", forgotten: "2. 生態"})
    account.copied(claimed, "a.md")
    entry = account.entries()[1]
    assert (entry.words, entry.place, entry.fate, entry.why) == ("乙", "2. 生態", "listed", NO_PLACE)


def test_the_front_matter_becomes_settings(imported):
    report = imported[0].sections["report"]
    assert (report["institute"][0], report["centre"][0]) == ("模擬研究機構", "模擬研究所 資源センター")
    assert report["authors"][0][1] == {"ja": "乙野花子", "en": "Hanako Otsuno"}
    assert report["participants"][0] == ["東県水産試験場", "西県水産研究センター", "南県水産試験場"]
    assert report["languages"][0] == ["ja"] and "number" not in report
    assert imported[0].get("report.sources", "catch_at_age") == "模擬の市場調査"


def test_what_is_copied_is_printed_in_order_and_last_years_advice_is_not(imported):
    draft, document, _ = imported
    printed = "".join(plain_text(getattr(block, "text", "")) for block in document.blocks).replace(" ", "")
    in_order = [
        "養殖の餌",
        "春に北上",
        "{{1}}と<b>*x*</b>",
        "遊漁釣り人",
        "漁獲努力量出漁",
        "稚魚は多い",
        "市場の動き単価",
    ]
    in_order += ["謝辞船長", "卵の調査", "CPUEの標準化材料日誌", "感度結果"]
    places = [printed.index(words) for words in in_order]
    assert places == sorted(places)
    assert "12千トン" not in printed and "シナリオでは" not in printed and "0.8Fmed" not in printed
    assert fate_of(draft, "資源量は2020年以降") == ("replaced", "estimates.biomass")
    assert fate_of(draft, "このシナリオ")[0] == "listed"
    assert "2025年度報告書の図9-9" in printed and any("図9-9" in note for note in draft.notes)


def test_looks_footnotes_equations_and_own_tables_are_kept(imported):
    files = {name: content.decode() for name, content in imported[0].files.items() if name.endswith(".md")}
    ecology = files["text/ja/ecology.md"]
    assert '*Piscis fictus*は100 km{{ "2" | sup }}' in ecology and "- 春に北上する。\n- 秋に南下する。" in ecology
    assert '（{{ figure("figure2-1") }}、{{ table("table2-1") }}）。[^1]' in ecology and "[^1]: 湾は架空" in ecology
    assert 'file="tables/table2-1.xlsx"' in ecology and "水深は模擬の値" in ecology
    assert '{{ section("standardisation") }}' in files["text/ja/effort.md"]
    assert '{{ equation("equation1") }}で求めた。\n\n$$ E = a + b $$ (equation1)' in files["text/ja/appendix-eggs.md"]


def test_the_imported_stock_passes_its_check(imported):
    assert not reportgen.check(imported[2]).errors


def outline(*lines):
    return [(s.level, s.key) for s in sections_of([Paragraph([Piece(line)]) for line in lines])[1:]]


def test_headings_are_told_from_numbers_and_lists():
    assert outline("4. 2017年ABCの算定", "0.8Fmed", "（1）まとめ", "1.5倍", "5.2017年の調査") == [
        (1, "2017年ABCの算定"), (2, "まとめ"), (1, "2017年の調査"),
    ]  # fmt: skip
    assert outline("6. その他", "（1）休漁", "（2）減船", "補足資料2に示す") == [(1, "その他")]
    assert outline("補足資料 2 方法", "1．計算", "補足資料2-1) 結果", "引用文献") == [
        (1, "方法"),
        (2, "計算"),
        (2, "引用文献"),
    ]


def test_numbers_that_word_counts_are_read():
    document = docx.Document()
    for text in ("生態", "漁業の状況"):
        document.add_paragraph(text, "List Number")
    sections = sections_of(read_prose(saved(document), Path("a.docx")).parts)
    assert [(section.number, section.key) for section in sections[1:]] == [(1, "生態"), (2, "漁業の状況")]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("（図1、2）", "（<1>、<2>）"),
        ("図1～3に", "<1>、<2>、<3>に"),
        ("（図1、2歳魚）", "（<1>、2歳魚）"),
        ("補足図1を", "2016年度報告書の補足図1を"),
        ("図 3－1、2を", "<3-1>、<3-2>を"),
        ("別種の評価報告書（図1）", "別種の評価報告書（図1）"),
        ("代表1種", "代表1種"),
    ],
)
def test_a_mention_never_points_at_a_wrong_number(typed, expected):
    targets = Targets(2016)
    for number in ("1", "2", "3", "3-1", "3-2"):
        targets.add(f"図{number}", "figure", number)
    assert targets.linked(typed)[0].replace('{{ figure("', "<").replace('") }}', ">") == expected


@pytest.mark.parametrize(
    ("sentence", "names"),
    [
        ("漁獲量は2010年に5万トンまで増加した（図4）。", ["catch.course"]),
        ("韓国の漁獲量は2010年に増加した。", []),
        ("漁獲量は不漁のため減少した。", []),
        ("漁獲量は1950年に最高であった。", []),  # before the data begin
        ("親魚量は増加した。", []),  # this stock's text does not tell it
    ],
)
def test_only_what_our_text_tells_is_replaced(sentence, names):
    generated = Generated(paragraphs={"catch.course": "漁獲量は増加した。"}, first_year=1980)
    assert sentences.tellers([[Piece(sentence)]], generated, "マアジ") == [names]


def test_a_table_is_replaced_only_by_one_with_its_numbers():
    ours = [["年", "漁獲量（トン）"], ["2020", "12,040"], ["2021", "30,900"], ["2022", "22,300"]]
    generated = Generated(tables={"catch": [ours]})
    years = ["年", "2020", "2021", "2022"]
    assert table_files.printed_in_ours([years, ["千トン", "12", "31", "22"]], generated) == (["catch"], [])
    assert table_files.printed_in_ours([years, ["隻数", "12", "18", "22"]], generated) == ([], ["隻数"])


def test_without_results_nothing_is_said_to_be_replaced_by_a_paragraph():
    document, draft = docx.Document(), Draft([])
    add_lines(document, "3. 漁業の状況", "（2）漁獲量の推移", "漁獲量は増加した。")
    carry_text(draft, saved(document), Path("a.docx"))
    assert draft.files["text/ja/catch.md"].decode() == "漁獲量は増加した。\n"


def test_a_pdf_is_said_to_bring_no_text():
    draft = Draft([])
    say_text_is_not_copied(draft, Path("a.pdf"))
    assert "a.pdf" in draft.notes[0] and "Word file" in draft.notes[0]
