"""`check` refuses, without a fit, the text that a build refuses, and passes the text that a build takes."""

import io
import re
import shutil

import numpy as np
import pytest
from PIL import Image

import reportgen
from reportgen.runtime.shipped import TEMPLATES
from tests.support import append, document, prose

SVG = b'<svg xmlns="http://www.w3.org/2000/svg" width="10" height="10"><rect width="5" height="5"/></svg>'


def picture(kind, **options):
    buffer = io.BytesIO()
    Image.fromarray(np.random.default_rng(1).integers(0, 255, (60, 60, 3), dtype=np.uint8)).save(
        buffer, kind, **options
    )
    return buffer.getvalue()


PNG, JPEG = picture("PNG"), picture("JPEG")
FILES = {
    "good.png": PNG, "good.jpg": JPEG, "good.svg": SVG, "two words.png": PNG, "old.gif": picture("GIF"),
    "empty.png": b"", "cut.png": PNG[:-200], "cut.jpg": JPEG[:-200], "cut.svg": SVG[:-12],
    "rotten.png": PNG[:500] + bytes(50) + PNG[550:], "flat.svg": SVG.replace(b'"10"', b'"0"'),
    "box.svg": SVG.replace(b"<svg", b'<svg viewBox="a b"'), "no-dpi.png": picture("PNG", dpi=(0.1, 0.1)),
    "good.csv": b"year,eggs\n2020,1\n2021,2\n", "words.csv": b"year,eggs\n2020,many\n", "head.csv": b"year,eggs\n",
}  # fmt: skip


@pytest.fixture
def stock(small):
    for name, content in FILES.items():
        (small / name).write_bytes(content)
    return small


@pytest.mark.parametrize(
    ("file", "text", "expected"),
    [
        ("text/ja/ecology.md", "![図](none.png)", "does not exist"),
        ("text/en/ecology.md", "![A](empty.png)", "not an image"),
        ("text/en/ecology.md", "![A](cut.png)", "damaged"),
        ("text/en/ecology.md", "![A](cut.jpg)", "damaged"),
        ("text/en/ecology.md", "![A](cut.svg)", "damaged"),
        ("text/en/ecology.md", "![A](rotten.png)", "damaged"),
        ("text/en/ecology.md", "![A](flat.svg)", "cannot be put into Word"),
        ("text/en/ecology.md", "![A](box.svg)", "damaged"),
        ("text/en/ecology.md", "![A](no-dpi.png)", "cannot be put into Word"),
        ("text/en/ecology.md", "![A](old.gif)", "kind of image"),
        ("text/en/ecology.md", "![A](two words.png)", "cannot name a figure"),
        ("text/en/ecology.md", "![A](../good.png)", "outside"),
        ("text/en/ecology.md", "![A](good.png)\n\n![B](good.jpg)", "two of figure"),
        ("text/en/ecology.md", '{{ value("ssb") }}\n\n![In {{ when.last }}](none.png)', "does not exist"),
        ("text/en/ecology.md", '{% if has("ssb") %}\n![A](none.png)\n{% endif %}', "does not exist"),
        ("text/en/ecology.md", '{% set f = language ~ ".png" %}{{ add_figure("a", f) }}', "does not exist"),
        ("text/en/ecology.md", '{% for n in "ab" %}{{ add_figure(n, file=n ~ ".png") }}{% endfor %}', "not exist"),
        ("text/en/ecology.md", '{{ add_table("a", file="head.csv") }}', "no rows"),
        ("text/en/ecology.md", '{{ add_plot("a", file="words.csv") }}', "not a number"),
        ("text/en/ecology.md", '{{ add_plot("a", file="good.csv", kind="pie") }}', "kind of plot"),
        ("text/en/ecology.md", '{{ add_plot("a", file="good.csv", colour="red") }}', "colour"),
        ("text/en/ecology.md", '{{ value("ssb") }} $\\nonsense{x}$', "cannot be typeset"),
        ("text/en/ecology.md", "$$ \\frac{a $$", "cannot be typeset"),
        ("text/en/ecology.md", '{{ value("ssb") }} {{ valeu("ssb") }}', "not a placeholder"),
        ("text/en/ecology.md", "{{ value(ssb) }}", '"ssb" is not a placeholder'),
        ("text/en/ecology.md", "{{ value() }}", "argument"),
        ("text/en/ecology.md", "{{ value }}", "is a function"),
        ("text/en/ecology.md", '{{ "a" | loud }}', "No filter"),
        ("text/en/ecology.md", "{{ settings.model.colour }}", "colour"),
        ("text/en/ecology.md", '{% include "text/en/none.md" %}', "no template"),
        ("text/en/ecology.md", "{{ year(when.lsat) }}", 'Did you mean "last"'),
        ("text/en/ecology.md", '{% if verdicts.trnd == "stable" %}A{% endif %}', 'Did you mean "trend"'),
        ("text/en/ecology.md", '{{ figure("distribution") }}', "no figure"),
        ("text/en/appendix-methods.md", "# Mine", "two of section"),
        ("text/en/appendix-nets.md", "No title.", "no title"),
        ("text/en/paragraphs/catch.heading.md", "{{ generated }}\n\n![A](none.png)", "does not exist"),
        ("templates/en/fishery.md", "![A](none.png)", "does not exist"),
        ("templates/html/page.html", "{% if %}", "Expected an expression"),
        ("templates/html/report.css", "{{ colour }}", "colour"),
    ],
)
def test_check_refuses_what_a_build_refuses(stock, file, text, expected):
    append(stock / file, text)
    errors = reportgen.check(stock).errors
    assert errors and all(problem.file for problem in errors)
    assert re.search(expected, str(errors[0]))


def test_every_missing_picture_is_named_at_once(stock):
    append(stock / "text/ja/ecology.md", "![A](a.png)\n\n![B](b.png)\n")
    assert [problem.file.name for problem in reportgen.check(stock).errors] == ["a.png", "b.png"]


@pytest.mark.parametrize("text", ["See ![A](good.png).", '![A](good.png "Title")', "![A](good (1).png)"])
def test_a_picture_that_would_be_printed_as_words_is_warned_of(stock, text):
    append(stock / "text/en/ecology.md", text)
    assert any("not printed as a picture" in warning.message for warning in reportgen.check(stock).warnings)


def test_a_build_refuses_a_damaged_picture_too(stock):
    append(stock / "text/en/ecology.md", "![A](cut.png)")
    with pytest.raises(reportgen.UserError, match=r"cut\.png: This image is damaged"):
        document(stock, "en")


def test_a_reference_needs_its_figure_in_the_same_language(stock):
    append(stock / "text/ja/ecology.md", '{{ figure("good") }}\n\n![A](good.png)')
    append(stock / "text/en/ecology.md", '{{ figure("good") }}')
    (error,) = reportgen.check(stock).errors
    assert error.file == stock / "text/en/ecology.md" and 'no figure "good"' in error.message


def test_with_results_in_the_cache_the_text_is_run_with_them(stock):
    append(stock / "text/en/ecology.md", '{{ value("ssb", 1900) }}')
    reportgen.assess(stock)
    assert "no value for 1900" in str(reportgen.check(stock).errors[0])


def test_text_that_builds_is_passed(stock):
    text = """
{% set last = when.last %}{% set file = "none.png" %}
{% if has("ssb") %}{% set file = "good.png" %}{% set word = "some" %}{% endif %}
{% macro amount(name) %}{{ value(name, last) }}{% endmacro %}
{{ word }} {{ amount("ssb") }} {{ last | round }} $x = \\frac{ {{ last }} }{2}$
{% call add_figure("a", file=file) %}In {{ year(last) }}{% endcall %}
{% if has("ssb") %}{{ add_figure("b", file="good.jpg") }}{% else %}{{ add_figure("b", file="good.svg") }}{% endif %}
{% if false %}{{ add_figure("c", file="none.png") }}{% endif %}
<!-- ![Old](none.png) -->
{{ add_plot("d", file="good.csv") }}{{ add_table("d", file="good.csv") }}
"""
    append(stock / "text/en/ecology.md", text)
    assert not reportgen.check(stock).errors
    assert "some" in prose(document(stock, "en"))


def test_copies_of_the_shipped_templates_are_passed(small):
    for part in ("en/vpa", "en/state_space", "en/phrases", "documents", "html"):
        shutil.copytree(TEMPLATES / part, small / "templates" / part)
    assert not reportgen.check(small).errors


@pytest.mark.parametrize(("kind", "file"), [("figure", "good.png"), ("table", "good.csv")])
def test_an_item_named_like_ours_is_warned_of_and_takes_none_of_our_references(stock, kind, file):
    declared = f'{{% call add_{kind}("catch", file="{file}") %}}Mine{{% endcall %}}'
    mentions = f'Mine: {{{{ {kind}("catch") }}}}. Theirs: {{{{ {kind}("catch-built-in") }}}}.'
    append(stock / "text/en/ecology.md", f"{mentions}\n\n{declared}")
    checked = reportgen.check(stock)
    assert not checked.errors and any('also named "catch"' in warning.message for warning in checked.warnings)

    def assert_apart():
        composed = document(stock, "en")
        items = {each.own: each.number for each in composed.exhibits if (each.kind, each.source) == (kind, "catch")}
        (sentence,) = (line for line in prose(composed).split("\n") if "give the catch history" in line)
        assert items[False] in sentence and items[True] not in sentence
        assert f"Mine: {items[True]}. Theirs: {items[False]}." in prose(composed)
        assert any('also named "catch"' in warning.message for warning in composed.warnings)
        return composed

    (passage,) = (each for each in assert_apart().passages.values() if "give the catch history" in each.generated)
    append(stock / passage.file, passage.generated)  # as `text` and `merge` hand it to the author
    assert_apart()
    (stock / passage.file).unlink()
    append(stock / "templates/en/fishery.md", (TEMPLATES / "en/fishery.md").read_text(encoding="utf-8"))
    assert_apart()
