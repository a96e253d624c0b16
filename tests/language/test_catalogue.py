"""The catalogue of results is true to the schema, the manual, the stored results and the code that asks for them."""

import ast
import gzip
import re
import runpy
from collections import Counter
from pathlib import Path
from typing import get_args

import pytest
from pydantic import BaseModel

import reportgen
from reportgen.advice.verdicts import VOCABULARIES
from reportgen.catalogue import pages
from reportgen.catalogue.declaring import LEVELS, SIDES, TESTS, TRENDS, UNITS, VERDICT
from reportgen.catalogue.lookup import SLOT, declared, find, fits_some_name, is_declared
from reportgen.catalogue.slots import SLOTS
from reportgen.catalogue.topics import TOPICS
from reportgen.catalogue.years import YEARS
from reportgen.language import terms
from reportgen.language.catalogue import Catalogue
from reportgen.language.edition import Edition
from reportgen.results import Results
from reportgen.stock.schema import DEFINITIONS
from tests.support import JAPANESE, at_odds_with_the_catalogue

ROOT = Path(__file__).parents[2]
SOURCE = Path(reportgen.__file__).parent
STORED = sorted(ROOT.glob("tests/stored/*/*.json.gz"))
NO_IDS = {name: list(slot.also) for name, slot in SLOTS.items()}
HOLDERS = {"series", "intervals", "values", "bounds", "tables", "units", "verdicts"}
TAKING_A_NAME = {"add_series", "add_value", "add_table", "latest", "scale", "show", "rivals"}


def stored(name):
    return Results.from_json(gzip.decompress((ROOT / f"tests/stored/{name}.json.gz").read_bytes()))


def keys_of(kind, prefix=""):
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        for key, field in kind.model_fields.items():
            yield prefix + key
            if not prefix:
                yield from keys_of(field.annotation, f"{key}.")
    for inner in get_args(kind):
        yield from keys_of(inner, prefix)


def test_each_name_is_declared_once():
    names = Counter(result.name for topic in TOPICS for result in topic.results)
    for family in (family for topic in TOPICS for family in topic.families):
        members = [*family.repeats, *(result.name for result in family.results)]
        names.update(form.name.replace("{result}", member) for form in family.forms for member in members)
    assert [name for name, count in names.items() if count > 1] == []


def test_each_name_finds_its_own_declaration():
    examples = {"curve": "ricker", "fraction": "0.6", "age": "3", "number": "2"}
    for pattern in declared():
        name = SLOT.sub(lambda slot: examples.get(slot[1], f"my-{slot[1]}"), pattern)
        assert find(name).result.name == pattern


def test_each_declaration_is_whole():
    for name, result in declared().items():
        assert set(result.units) <= set(UNITS), name
        assert bool(result.values) == (result.kind is VERDICT), name
        assert set(result.values) <= set(terms.WORDS), name
        assert result.meaning.en.endswith(".") and result.meaning.ja.endswith("。"), name
        assert not JAPANESE.search(result.label.en + result.meaning.en), name
        for slot in SLOT.findall(result.label.en + result.label.ja):
            assert "{" + slot.removeprefix("the_") + "}" in name or declared()[slot].label_varies, name


def test_verdicts_have_the_values_that_the_rules_give():
    assert set(VOCABULARIES) == {SIDES, TRENDS, TESTS, LEVELS}


def test_results_depend_on_real_keys_and_are_explained_on_real_pages():
    keys = {key for definition in DEFINITIONS.values() for key in keys_of(definition)}
    assert {slot.ids_at for slot in SLOTS.values() if slot.ids_at} <= keys
    for result in [*declared().values(), find("proposal.computed.trend").result]:
        assert set(result.depends_on) <= keys, result.name
    files = {pages.page_for(result.page, kind) for result in declared().values() for kind in DEFINITIONS}
    assert files <= {path.name for path in (ROOT / "docs/methods").iterdir()}


def test_the_page_of_results_is_that_of_the_catalogue():
    writer = runpy.run_path(str(ROOT / "docs/write_results.py"))
    assert writer["PAGE"].read_text(encoding="utf-8") == writer["page"](), "Run: python docs/write_results.py"


@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_what_each_release_recorded_is_declared(path):
    assert at_odds_with_the_catalogue(Results.from_json(gzip.decompress(path.read_bytes()))) == []


def test_an_undeclared_name_unit_or_value_is_noticed():
    results = stored("d92691a/vpa")
    results.add_value("sbb", "t", 1)
    results.units["biomass"] = "kg"
    results.verdicts["trend"] = "above"
    assert [fault.split()[0] for fault in at_odds_with_the_catalogue(results)] == ["biomass", "sbb", "trend"]


def pattern_of(node):
    """A name as far as it is typed out, with * for the rest."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        return re.sub(r"\{\}", "*", node.value)
    if isinstance(node, ast.JoinedStr):
        return "".join(map(pattern_of, node.values))
    return "*"


def last_word(node):
    return getattr(node, "attr", getattr(node, "id", "")).lstrip("_")


def holder_in(node):
    """ "series" for `results.series`, and "results" for the results themselves."""
    if last_word(node) == "results":
        return "results"
    if isinstance(node, ast.Attribute) and last_word(node.value) == "results":
        return node.attr
    return ""


def names_asked_in(source):
    """Each name that code looks up or records, with the part of the results that it is in."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Compare) and isinstance(node.ops[0], ast.In | ast.NotIn):
            yield holder_in(node.comparators[0]), node.left
        elif isinstance(node, ast.Subscript):
            yield holder_in(node.value), node.slice
        elif isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.args:
            owner = node.func.value
            if node.func.attr in ("get", "pop"):
                yield holder_in(owner), node.args[0]
            elif node.func.attr in TAKING_A_NAME and last_word(owner) in ("results", "edition"):
                yield "results", node.args[0]
            elif node.func.attr == "add" and last_word(owner) in ("FIGURES", "TABLES"):
                needs = [*node.args[1:2], *(each.value for each in node.keywords if each.arg == "needs")]
                yield "results", needs[0]


def undeclared_in(source):
    for holder, node in names_asked_in(source):
        name = pattern_of(node)
        if holder == "years" and "*" not in name and name not in YEARS:
            yield name
        elif holder in (*HOLDERS, "results"):
            is_known = fits_some_name(name, NO_IDS) if "*" in name else is_declared(name, NO_IDS)
            if not is_known:
                yield name


def test_the_code_asks_only_for_declared_names():
    found = {str(path): [*undeclared_in(path.read_text(encoding="utf-8"))] for path in SOURCE.rglob("*.py")}
    assert {file: names for file, names in found.items() if names} == {}


@pytest.mark.parametrize(
    ("code", "name"),
    [
        ('"sbb" in edition.results', "sbb"),
        ('self._results.verdicts.get("trnd")', "trnd"),
        ('results.series[f"index.{index.id}.fited"]', "index.*.fited"),
        ('results.years["lats"]', "lats"),
        ('FIGURES.add("x", needs="projecton.biomass")', "projecton.biomass"),
        ('run.results.add_value("acb", "t", 1)', "acb"),
    ],
)
def test_a_slip_in_the_code_would_be_found(code, name):
    assert [*undeclared_in(code)] == [name]


@pytest.mark.parametrize(
    ("name", "english", "japanese"),
    [
        ("projection.rule.ssb", "Projection, under the rule, spawning biomass", "将来予測・漁獲管理規則の下・親魚量"),
        ("index.cpue.fitted", "Index, CPUE, fitted values", "指標値・CPUE・予測値"),
        ("proposal.biomass_msy", "Proposal, SBmsy", "管理基準値案・SBmsy"),
        ("mine.ssb.own", "Mine, spawning biomass, own", "Mine・親魚量・own"),
    ],
)
def test_labels(name, english, japanese):
    results = stored("d92691a/vpa")
    assert [Catalogue(Edition.of(results, language)).label(name) for language in ("en", "ja")] == [english, japanese]


def test_digits_follow_the_declaration_and_not_the_spelling_of_an_id():
    results = stored("d92691a/vpa")
    for name in ("fmsy.spr_percent", "fmsy.exploitation_rate", "made.spring.deviance_explained", "my_own_share"):
        results.add_value(name, "%", 23.44)
    edition = Edition.of(results, "en")
    assert edition.show("fmsy.spr_percent") == "23.4%"
    assert edition.show("fmsy.exploitation_rate") == "23%"
    assert edition.show("made.spring.deviance_explained") == "23%"
    assert edition.show("my_own_share") == "23%"
