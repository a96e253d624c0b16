"""Headings, lists, links and pictures are ordinary edits. Every other difference is listed."""

import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import RGBColor
from docx.text.paragraph import Paragraph

from tests.support import command, contents
from tests.tasks.manuscripts import picture, text_of
from tests.tasks.merge_desk import Seen, as_read, listed

pytestmark = pytest.mark.xdist_group("merge-desk")


def test_a_manuscript_without_edits_changes_nothing_and_exits_with_0(desk):
    word, before = desk.send(), contents(desk.stock)
    assert command("merge", desk.stock, desk.receive(word)).returncode == 0
    assert contents(desk.stock) == before


def test_a_new_section_with_a_list_is_taken(desk, either):
    word = desk.send()
    last = word.find(either("寿命は", "Life is"))
    added = [
        (either("捕食者", "Predators"), "Heading 2"),
        (either("次の魚に食べられる。", "These fish eat it."), "Body Text"),
        (either("マダラ", "Cod"), "List Bullet"),
        (either("ヒラメ", "Flounder"), "List Bullet"),
    ]
    for words, style in added:
        last = word.add_after(last, words, style)
    assert not desk.merge(word).left
    assert desk.read() == as_read(desk.receive(word))


def test_a_first_heading_in_a_section_that_had_none_is_taken(desk, either):
    word = desk.send(tracked=True)
    word.add_after(word.find(either("沖合でも", "Offshore")), either("その他の利用", "Other uses"), "Heading 3")
    assert not desk.merge(word).left
    assert Seen("Heading3", either("その他の利用", "Other uses")) in desk.read()


def test_paragraphs_that_are_made_a_heading_and_bullets_are_taken(desk, either):
    word = desk.send()
    word.restyle(word.find(either("餌は", "It eats")), "Heading 2")
    word.restyle(word.find(either("成長は", "Growth is")), "List Bullet")
    word.restyle(word.find(either("寿命は", "Life is")), "List Bullet")
    assert not desk.merge(word).left
    assert desk.read() == as_read(desk.receive(word))


def test_a_list_made_with_the_bullets_button_is_taken(desk, either):
    """The button leaves the style as it is, or sets List Paragraph, and numbers the paragraph itself."""
    word = desk.send()
    bullets = word.word.styles["List Bullet"].element.pPr.numPr.numId.val
    item = word.add_after(word.find(either("遊漁", "Anglers")), either("船釣り", "From boats"), "List Paragraph")
    item.pPr.append(parse_xml(f'<w:numPr {nsdecls("w")}><w:ilvl w:val="0"/><w:numId w:val="{bullets}"/></w:numPr>'))
    assert not desk.merge(word).left
    assert Seen("ListBullet", either("船釣り", "From boats")) in desk.read()


def test_a_link_is_taken_and_comes_back_unchanged_in_the_next_round(desk, either):
    word = desk.send()
    words, address = either("多毛類", "worms"), "https://example.org/prey?a=1&b=2"
    word.link(words, address)
    assert not desk.merge(word).left
    again = desk.send()
    links = [link for paragraph in again.word.paragraphs for link in paragraph.hyperlinks if link.address]
    assert [(link.text, link.url) for link in links] == [(words, address)]
    merged = desk.merge(again)
    assert not merged.changed and not merged.left


def test_a_pasted_picture_is_taken_with_its_caption(desk, either):
    word = desk.send(tracked=either(False, True))
    pictures = len(word.word.inline_shapes)
    caption = either("刺網の模式図", "A sketch of the gillnet")
    pasted = word.paste_picture_after(word.find(either("主な漁法", "The main gear")), picture("teal"))
    word.add_after(pasted, caption, "Caption")
    assert not desk.merge(word).left
    assert picture("teal").read() in contents(desk.stock).values()
    assert len(desk.send().word.inline_shapes) == pictures + 1
    assert [block.style for block in desk.read() if caption in block.text] == ["Caption"]
    assert not desk.merge(word).changed


def change_the_head(word, either):
    word.word.sections[0].header.paragraphs[0].add_run(" FRA-77")
    return "FRA-77"


def add_a_foot(word, either):
    word.word.sections[0].footer.paragraphs[0].add_run(either("取扱注意", "Not for citation"))
    return either("取扱注意", "Not for citation")


def underline(word, either):
    word.style(either("多毛類", "worms"), "underline")
    return either("多毛類", "worms")


def colour(word, either):
    Paragraph(word.find(either("成長は", "Growth is")), None).runs[0].font.color.rgb = RGBColor(255, 0, 0)
    return either("成長は", "Growth is")


def make_a_quotation(word, either):
    word.restyle(word.find(either("寿命は", "Life is")), "Intense Quote")
    return either("寿命は", "Life is")


def correct_an_equation(word, either):
    number = next(node for node in word.word.element.iter(qn("m:t")) if "0.015" in node.text)
    number.text = number.text.replace("0.015", "0.051")
    return "0.051"


def change_a_cell(word, either):
    word.word.tables[0].cell(1, 1).text = "4321"
    return "4321"


def add_a_table(word, either):
    table = word.word.add_table(1, 1)
    table.cell(0, 0).text = either("漁船数", "Boat count")
    word.find(either("遊漁", "Anglers")).addnext(table._tbl)
    return either("漁船数", "Boat count")


def change_the_title(word, either):
    word.append(text_of(word.word.paragraphs[0]._p), either("（改訂版）", " (revised)"))
    return either("改訂版", "revised")


UNTAKEN = [
    change_the_head,
    add_a_foot,
    underline,
    colour,
    make_a_quotation,
    correct_an_equation,
    change_a_cell,
    add_a_table,
    change_the_title,
]


def test_what_the_text_cannot_hold_is_listed_with_its_words_and_stops_no_other_edit(desk, either):
    word, expected = desk.send(), desk.texts()
    words = {change.__name__: change(word, either) for change in UNTAKEN}
    old, new = either(("刺網", "かご"), ("gillnet", "trap"))
    word.replace(old, new)
    said = listed(desk.merge(word))
    assert not [change for change in words if words[change] not in said]
    fishery = f"{desk.language}/fishery.md"
    expected[fishery] = expected[fishery].replace(old.encode(), new.encode())
    assert desk.texts() == expected


def test_another_picture_in_the_place_of_our_figure_is_listed(desk):
    word, before = desk.send(), contents(desk.stock)
    relation, _ = word.word.part.get_or_add_image(picture("red"))
    next(word.word.element.iter(qn("a:blip"))).set(qn("r:embed"), relation)
    assert desk.merge(word).left and contents(desk.stock) == before


def test_a_resized_picture_is_listed(desk):
    word, before = desk.send(), contents(desk.stock)
    word.word.inline_shapes[0].width //= 2
    (problem,) = desk.merge(word).left
    assert "resized" in problem.message and contents(desk.stock) == before
