"""A name that no stock could have is an error wherever it stands, and one that a stock merely lacks is not."""

from pathlib import Path

import pytest

import reportgen
from reportgen.document.composing.compose import compose
from reportgen.document.composing.declared_names import NameCheck
from reportgen.document.composing.templating import markdown_environment
from reportgen.language.edition import Edition
from reportgen.language.facts import fact_groups
from reportgen.runtime.cache import Cache
from reportgen.runtime.shipped import EXAMPLES, TEMPLATES
from reportgen.stock.definition import parse_definition
from tests.support import INDEX, SMALL, append, document, prose, write_small_stock

STORED = Path(__file__).parents[1] / "stored"
DEFINITION = parse_definition(SMALL + INDEX, Path("stock.toml"))
SLIPS = {
    '{% if has("sbb") %}{% endif %}': 'Did you mean "ssb"?',
    '{% if has("projecton.biomass") %}{% endif %}': 'Did you mean "projection.biomass"?',
    '{% if has("index." ~ name ~ ".fited") %}{% endif %}': '"index.*.fited" is not in the results.',
    '{% if any_fail("*.normalty") %}{% endif %}': '"*.normalty" is not in the results.',
    '{{ peak("cach") }}': 'Did you mean "catch"?',
    '{% if verdicts.trend == "decresing" %}{% endif %}': 'Did you mean "decreasing"?',
    '{% if "abov" != verdicts["f_vs_fmsy"] %}{% endif %}': 'Did you mean "above"?',
    '{% if verdicts.get("trend") in ("stable", "above") %}{% endif %}': '"trend" is never "above".',
    '{% if verdicts.get("trnd") %}{% endif %}': 'Did you mean "trend"?',
    '{% if "trnd" in verdicts %}{% endif %}': 'Did you mean "trend"?',
    "{% if verdicts.trnd is defined %}{% endif %}": 'Did you mean "trend"?',
    "{{ verdicts.ssb }}": '"verdicts.ssb" is not in the results.',
    "{{ when.lats }}": 'Did you mean "last"?',
    '{{ verdict("trend", incresing="a", stable="b", decreasing="c") }}': 'Did you mean "increasing"?',
    '{{ verdict("f_vs_fmsy", above="a", below="b") }}': "has no words for equal.",
    "{{ outlook.nonsense }}": '"outlook.nonsense" is not a placeholder.',
}
SOUND = [
    '{% if any_fail("sr.[ndi]*") or all_pass("*.index.*") %}{% endif %}',
    '{% if has("index.foo") %}{{ value("index.foo.fitted") }}{% endif %}',
    '{% if has("model2.biomass") and has("proposal.target") and has("mse.refits") %}{% endif %}',
    '{% if verdicts.get("index.foo.trend") == "stable" %}{{ value("index.foo") }}{% endif %}',
    '{% if verdicts.level is defined and "computed.trend" in verdicts and when.get("goal") %}{% endif %}',
    '{% for when in [{"x": 1}] %}{{ when.x }}{% endfor %}',
    '{% macro value(text) %}{{ text }}{% endmacro %}{{ value("anything") }}',
    '{{ value("index.survey") }}{{ verdicts.items() | length }}',
]


def problems_in(source):
    tree = markdown_environment(Path(), Cache()).parse(source)
    check = NameCheck(DEFINITION)
    return [*check.problems(tree, "text.md"), *check.foreign_ids(tree, "text.md")]


@pytest.mark.parametrize(("source", "expected"), SLIPS.items())
def test_a_slip_is_named_with_its_line(source, expected):
    (problem,) = problems_in("Words.\n{% if false %}" + source + "{% endif %}")
    assert str(problem).startswith("text.md, line 2: ") and expected in str(problem)


@pytest.mark.parametrize("source", SOUND)
def test_what_a_stock_merely_lacks_is_no_slip(source):
    assert problems_in(source) == []


@pytest.mark.parametrize("source", ["{0}", '{{% if verdicts.trend == "stable" %}}{0}{{% endif %}}'])
def test_an_id_is_held_against_the_stock_where_nothing_asks_for_it(source):
    (problem,) = problems_in(source.format('{{ value("index.survy") }}'))
    assert problem.cure == 'Did you mean "index.survey"?'


def test_shipped_and_released_files_have_only_declared_names():
    jinja, check = markdown_environment(Path(), Cache()), NameCheck(DEFINITION)
    problems = []
    for path in [*TEMPLATES.rglob("*.md"), *EXAMPLES.glob("*/text/**/*.md"), *STORED.rglob("*.md")]:
        set_elsewhere = fact_groups() if path.is_relative_to(STORED) else ()
        problems += check.problems(jinja.parse(path.read_text(encoding="utf-8")), path, set_elsewhere)
    assert [*map(str, problems)] == []


@pytest.fixture
def stock(tmp_path):
    return write_small_stock(tmp_path / "small")


@pytest.mark.parametrize("file", ["text/en/fishery.md", "templates/en/mine.md"])
def test_check_finds_a_slip_under_a_condition_without_a_fit(stock, file):
    append(stock / file, 'Words.\n{% if verdicts.trend == "stable" and has("sbb") %}More.{% endif %}\n')
    (error,) = reportgen.check(stock).errors
    assert (Path(error.file), error.place, error.cure) == (stock / file, "line 2", 'Did you mean "ssb"?')


@pytest.mark.parametrize(
    "text",
    ['{% if false %}{{ has("sbb") }}{% endif %}', '{% for each in ["ssb", "sbb"] if has(each) %}Yes.{% endfor %}'],
)
def test_a_build_refuses_a_slip(stock, text):
    append(stock / "text/en/fishery.md", f"Words.\n{text}\n")
    with pytest.raises(
        reportgen.UserError, match=r'fishery.md, line 2: "sbb" is not in the results. Did you mean "ssb"'
    ):
        document(stock, "en")


def test_results_with_names_of_their_own_can_still_be_quoted(stock):
    results = reportgen.assess(stock, quick=True)
    results.add_value("my_own", "count", 7)
    append(stock / "text/en/fishery.md", 'It is {{ value("my_own") if has("my_own") and not has("index.foo") }} fish.')
    assert "It is 7 fish." in prose(compose(Edition.of(results, "en"), stock, "assessment", Cache()))
