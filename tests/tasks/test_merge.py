"""Edits made in Word come back as text, with every computed number still live."""

import random
import re
import shutil

import docx
import pandas as pd
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn

import reportgen
from reportgen.document.html.page import plain_text
from tests.support import ADVICE, INDEX, append, command, contents, document, edit, prose, write_small_stock
from tests.tasks.manuscripts import Draft, needs_libreoffice, text_of, through_libreoffice

pytestmark = pytest.mark.xdist_group("merge")
ECOLOGY = {
    "en": """\
<!-- A private note. -->
# Range

The fish lives on *sandy* ground at depth $d$. It spawns in spring {{ cite("pope1972") }}.
The catch of {{ year(when.last) }} was {{ value("catch") }}, and the stock is \
{% if verdicts.trend == "stable" %}calm{% else %}restless{% endif %}.

It eats worms.

- Cod eat it.
- Seals eat it too.
""",
    "ja": """\
# 分布

本種は**砂底**に生息する。
{{ year(when.last) }}の漁獲量は{{ value("catch") }}であった{{ cite("pope1972") }}。

餌は多毛類である。
""",
}


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    home = tmp_path_factory.mktemp("merge")
    folder = write_small_stock(home / "stock", extra=INDEX + ADVICE + '[report]\nomit = ["fishery"]\n')
    for language, text in ECOLOGY.items():
        append(folder / f"text/{language}/ecology.md", text)
    return folder, reportgen.build(folder, home / "out", formats="docx")


@pytest.fixture
def stock(exported, tmp_path):
    return shutil.copytree(exported[0], tmp_path / "stock")


@pytest.fixture
def draft(exported):
    return lambda language="en", tracked=False: Draft(exported[1].folder / f"assessment.{language}.docx", tracked)


def read(stock, name):
    return (stock / "text" / name).read_text(encoding="utf-8")


def printed(stock, language="en"):
    return " ".join(prose(document(stock, language, reportgen.assess(stock))).split())


def scale_catch(stock, factor):
    (pd.read_csv(stock / "data/caa.csv", index_col=0) * factor).to_csv(stock / "data/caa.csv")


@pytest.mark.parametrize("tracked", [False, True])
def test_the_authors_file_changes_only_where_it_was_edited(stock, draft, tmp_path, tracked):
    word = draft(tracked=tracked)
    word.replace("in spring", "in early summer")
    word.replace("The catch of", "Landings of", "sandy")
    word.append("sandy", " So it seems.")
    word.delete(word.find("It eats worms"))
    word.add_after(word.find("Cod eat it"), "Gulls {{ 7*7 }} <b>$x$ 1*2*3 {% raw %}", "List Bullet")
    word.style("Seals", "bold")
    path = word.save(tmp_path / "a.docx")
    merged = reportgen.merge(stock, path)
    expected = ECOLOGY["en"].replace("in spring", "in early summer").replace("The catch of", "Landings of")
    expected = expected.replace("endif %}.", "endif %}. So it seems.").replace("It eats worms.\n\n", "")
    assert re.sub("- Gulls.*\n", "", read(stock, "en/ecology.md")) == expected.replace("Seals", "**Seals**")
    assert "Gulls {{ 7*7 }} <b>$x$ 1*2*3 {% raw %}" in printed(stock) and not merged.left
    assert (merged.kept / "text/en/ecology.md").read_text(encoding="utf-8") == ECOLOGY["en"]
    assert [str(problem.file) for problem in merged.review] == [str(stock / "text/ja/ecology.md")]
    before = contents(stock)
    assert reportgen.merge(stock, path) == type(merged)() and contents(stock) == before


def test_our_paragraph_becomes_a_replacement_whose_numbers_follow_the_data(stock, draft, tmp_path):
    word = draft()
    word.replace("biomass is estimated at", "we put the biomass at")
    word.style("msy", "subscript", "we put the")
    word.replace("Kobe plot", "Phase plot", "Kobe plot.")
    word.replace("Conclusions", "Findings")
    word.add_after(word.find("The assessment uses the following"), "All are public.")
    scale_catch(stock, 2)
    merged = reportgen.merge(stock, word.save(tmp_path / "a.docx"))
    assert not merged.left and len(merged.changed) == 4
    assert read(stock, "en/paragraphs/data.intro.md").endswith("{{ generated }}\n\nAll are public.\n")
    composed = document(stock, "en", results := reportgen.assess(stock))
    assert f"we put the biomass at {results.latest('biomass'):,.0f} t" in prose(composed) and not composed.warnings
    assert "Findings" in prose(composed) and any("<sub>msy</sub>" in getattr(b, "text", "") for b in composed.blocks)


def test_what_is_computed_is_listed_and_not_taken(stock, draft, tmp_path):
    word = draft()
    amount = re.search(r"was ([\d,.]+ t), and the stock", text_of(word.find("sandy")))[1]
    word.replace(f"was {amount}", "came to 99,999 t", "sandy")
    word.replace("0.8", "0.9", "adjustment coefficient")
    word.word.tables[0].cell(1, 1).text = "12345"
    word.word.add_comment(next(p for p in word.word.paragraphs if "worms" in p.text).runs, "Source?", "Reviewer")
    next(word.word.element.iter(qn("m:t"))).text = "z"
    word.word.element.body.remove(word.word.inline_shapes[0]._inline.getparent().getparent().getparent())
    done = command("merge", stock, word.save(tmp_path / "a.docx"))
    assert done.returncode == 1 and read(stock, "en/ecology.md") == ECOLOGY["en"]
    for words in (
        f'"99,999 t" was typed over the computed "{amount}", and was not taken. It comes from data/caa.csv.',
        "It is set by projection.beta in stock.toml.",
        "→ 12345",
        'text/en/ecology.md: A comment by Reviewer says: "Source?".',
        "An equation was changed",
        "A figure was changed",
    ):
        assert words in done.stdout
    assert not (stock / "text/en/paragraphs").exists()


def test_edits_to_different_sentences_combine_and_those_to_the_same_words_do_not(stock, draft, tmp_path):
    one, other = draft(), draft()
    one.replace("in spring", "in autumn")
    other.replace("in spring", "in winter")
    one.replace("lives on", "dwells on")
    other.replace("The catch of", "Landings of", "sandy")
    other.replace("worms", "crabs")
    edit(stock / "text/en/ecology.md", "worms", "snails")
    merged = reportgen.merge(stock, [one.save(tmp_path / "a.docx"), other.save(tmp_path / "b.docx")])
    expected = ECOLOGY["en"].replace("lives on", "dwells on").replace("The catch of", "Landings of")
    assert read(stock, "en/ecology.md") == expected.replace("worms", "snails")
    first, second = map(str, merged.left)
    assert "snails" in first and "crabs" in first and "autumn" in second and "winter" in second


def test_a_dry_run_and_a_foreign_file_change_nothing(stock, draft, tmp_path):
    word, before = draft(), contents(stock)
    word.replace("in spring", "in autumn")
    path = word.save(tmp_path / "a.docx")
    assert "+ The fish lives" in command("merge", stock, path, "--dry-run").stdout
    docx.Document().save(tmp_path / "other.docx")
    (tmp_path / "broken.docx").write_bytes(b"not a zip")
    for name, words in (("other.docx", "no record of an export"), ("broken.docx", "not a Word file")):
        with pytest.raises(reportgen.UserError, match=words):
            reportgen.merge(stock, [path, tmp_path / name])
    assert contents(stock) == before
    edit(stock / "stock.toml", "year = 2025", "year = 2026")
    with pytest.raises(reportgen.UserError, match="is of small 2025, and the stock is small 2026"):
        reportgen.merge(stock, path)


def test_a_file_keeps_its_encoding_and_line_ends(stock, draft, tmp_path):
    path = stock / "text/ja/ecology.md"
    path.write_bytes(ECOLOGY["ja"].replace("\n", "\r\n").encode("cp932"))
    word = draft("ja")
    word.replace("多毛類", "貝類")
    reportgen.merge(stock, word.save(tmp_path / "a.docx"))
    assert path.read_bytes() == ECOLOGY["ja"].replace("多毛類", "貝類").replace("\n", "\r\n").encode("cp932")


def body(word):
    styled = (p for p in word.element.body.iter(qn("w:p")) if p.style == "BodyText")
    return [p for p in styled if text_of(p) and p.find(qn("m:oMath")) is None and p.getparent().tag == qn("w:body")]


def edit_at_random(word, rng, language):
    """At most once in a paragraph, and outside its numbers, as a reader who leaves the results alone."""
    words = ["very", "a*b", "{{x}}", "<i>", "$5", "#"] if language == "en" else ["なお", "＊", "{% x", "_", "$"]
    stop, gap = (". ", " ") if language == "en" else ("。", "")
    paragraphs = [p for p in body(word.word) if p.find(f".//{qn('w:i')}") is None]
    for paragraph in rng.sample(paragraphs[::3], 10):
        text, kind = text_of(paragraph), rng.choice(["insert", "change", "add", "split", "join", "delete", "bold"])
        plain = [*re.finditer(r"(?<= )(?:with|from|were|that|each|is)(?= )|ため|である|した|示す|用いた", text)]
        ends = [found.end() for found in re.finditer(re.escape(stop), text[:-1])]
        # LibreOffice gives the style of a paragraph that is deleted with tracking to the next one. A merge lists that.
        would_restyle_the_next = word.tracked and getattr(paragraph.getnext(), "style", None) != "BodyText"
        if kind in ("insert", "change", "bold") and plain:
            found = rng.choice(plain)
            if kind == "bold":
                for run in word._between(paragraph, *found.span()):
                    docx.text.run.Run(run, None).bold = True
            else:
                end = found.start() if kind == "insert" else found.end()
                word.splice(paragraph, found.start(), end, rng.choice(words) + gap * (kind == "insert"))
        elif kind == "split" and ends:
            word.split(paragraph, rng.choice(ends))
        elif kind == "join" and paragraph.getnext() in paragraphs:
            tracked, word.tracked = word.tracked, False  # so that the draft shows the joined paragraph
            word.join(paragraph, gap)
            word.tracked = tracked
        elif kind == "delete" and not would_restyle_the_next:
            word.delete(paragraph)
        else:
            word.add_after(paragraph, f"{rng.choice(words)}{gap}{rng.choice(words)}{stop.strip()}")


def paragraphs_of(composed):
    texts = (plain_text(b.text) for b in composed.blocks if b.kind == "prose" and not b.style)
    return {"".join(text.split()) for text in texts}


@needs_libreoffice
def test_random_edits_saved_by_libreoffice_give_the_edited_words_with_live_numbers(exported, draft, tmp_path):
    cases = [(language, seed) for language in ("en", "ja") for seed in range(5)]
    paths, wanted = [], []
    for language, seed in cases:
        word = draft(language, tracked=seed % 2 == 1)
        if seed:
            edit_at_random(word, random.Random(seed), language)
        wanted.append({"".join(text_of(p).split()) for p in body(word.word)} - {""})
        paths.append(word.save(tmp_path / f"{language}{seed}.docx"))
    results = exported[1].results
    scale_catch(scaled := shutil.copytree(exported[0], tmp_path / "scaled"), 3)
    revised, amounts = reportgen.assess(scaled), r"[\d,.]+ (?:t\b|トン)"
    live = {lang: set(re.findall(amounts, prose(document(exported[0], lang, revised)))) for lang in ("en", "ja")}
    for (language, seed), path, words in zip(
        cases, through_libreoffice(paths, tmp_path / "saved"), wanted, strict=True
    ):
        stock = shutil.copytree(exported[0], tmp_path / f"stock-{language}{seed}")
        merged = reportgen.merge(stock, path)
        assert not merged.left and bool(merged.changed) == bool(seed)
        assert words <= paragraphs_of(document(stock, language, results))
        assert set(re.findall(amounts, prose(document(stock, language, revised)))) <= live[language]
        assert not reportgen.merge(stock, path).changed


def with_run(word, content):
    """The draft with a run of that XML in the place of the word "worms"."""
    word.replace("worms", "PLACE")
    run = next(run for run in word.find("PLACE").iter(qn("w:r")) if text_of(run) == "PLACE")
    run.getparent().replace(run, parse_xml(f"<w:r {nsdecls('w')}>{content}</w:r>"))
    return word


@pytest.mark.parametrize("tracked", [False, True])
@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ('<w:t>50 </w:t><w:sym w:font="Symbol" w:char="F06D"/><w:t>m</w:t>', "50 μm"),
        ('<w:rPr><w:rFonts w:ascii="Symbol" w:hAnsi="Symbol"/></w:rPr><w:t>d\uf0b1</w:t>', "δ±"),
        ("<w:t>sand</w:t><w:noBreakHyphen/><w:t>ee</w:t><w:softHyphen/><w:t>ls</w:t>", "sand-eels"),
    ],
)
def test_a_symbol_is_taken_as_it_shows(stock, draft, tmp_path, tracked, content, expected):
    merged = reportgen.merge(stock, with_run(draft(tracked=tracked), content).save(tmp_path / "a.docx"))
    assert not merged.left
    assert f"It eats {expected}." in printed(stock)


@pytest.mark.parametrize("style", ["strike", "double_strike", "hidden"])
def test_words_that_are_struck_out_or_hidden_are_not_published(stock, draft, tmp_path, style):
    word = draft()
    word.replace("worms", "worms and crabs")
    word.style("worms and ", style)
    assert not reportgen.merge(stock, word.save(tmp_path / "a.docx")).left
    assert read(stock, "en/ecology.md") == ECOLOGY["en"].replace("worms", "crabs")


def test_a_paragraph_with_a_symbol_that_is_not_understood_is_listed_and_the_rest_is_taken(stock, draft, tmp_path):
    word = with_run(draft(), '<w:t>worms</w:t><w:sym w:font="Wingdings" w:char="F0E0"/><w:t>crabs</w:t>')
    word.replace("in spring", "in summer")
    [left] = reportgen.merge(stock, word.save(tmp_path / "a.docx")).left
    assert "Wingdings F0E0" in left.message and "worms\ufffdcrabs" in left.message
    assert read(stock, "en/ecology.md") == ECOLOGY["en"].replace("in spring", "in summer")
