"""`reportgen show`: a result by its name, or by its number as a report prints it."""

import gzip
from decimal import Decimal
from pathlib import Path

import pytest
from typer.testing import CliRunner

import reportgen
from reportgen.cli import app
from reportgen.language.describing import Describer
from reportgen.language.edition import Edition
from reportgen.tasks.showing.copied import numbers_in, read_number
from tests import support

ROOT = Path(__file__).parents[2]
OWN_TEXT = 'The mean was {{ mean("ssb", 2010, 2014) }}. We counted 77,123 boats.\n'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    made = support.write_small_stock(tmp_path_factory.mktemp("show") / "small")
    support.append(made / "text" / "en" / "fishery.md", OWN_TEXT)
    return made


@pytest.fixture(scope="module")
def results(folder):
    return reportgen.assess(folder)


@pytest.mark.parametrize(
    ("typed", "amount", "measure"),
    [
        ("6,720", 6720, ""),
        ("６，７２０　トン", 6720, "mass"),
        ("6720t", 6720, "mass"),
        ("13.8千トン", 13800, "mass"),
        ("13.8 thousand tonnes", 13800, "mass"),
        ("1,659万尾", 16_590_000, "count"),
        ("16.59 million fish", 16_590_000, "count"),
        ("２３％", 23, "percent"),
        ("−0.12", "-0.12", ""),
        ("6.01 kg/日", "6.01", ""),
    ],
)
def test_a_number_is_read_as_it_is_copied(typed, amount, measure):
    number = read_number(typed)
    assert (number.amount, number.measure) == (Decimal(amount), measure)


@pytest.mark.parametrize("typed", ["ssb", "1,57", "1.2.3", "11.7–16.2", "", "nan"])
def test_what_is_not_one_number_is_not_read(typed):
    assert read_number(typed) is None


def test_a_range_gives_its_unit_to_both_ends():
    found = [(number.amount, number.measure) for _, _, number in numbers_in("F30%SPR, 11.7–16.2 thousand tonnes")]
    assert found == [(11700, "mass"), (16200, "mass")]


@pytest.mark.parametrize(
    "stored", sorted((ROOT / "tests/stored/d92691a").glob("*.json.gz")), ids=lambda path: path.name
)
def test_every_result_of_each_engine_is_described(stored):
    results = reportgen.Results.from_json(gzip.decompress(stored.read_bytes()))
    describer = Describer(Edition.of(results, "ja"))
    for name in [*results.units, *results.verdicts]:
        description = describer.describe(name)
        assert description.meaning, name
        assert (ROOT / description.method).is_file(), name


def test_a_name_gives_its_value_inputs_settings_and_places(folder, results):
    before = support.contents(folder)
    (match,) = reportgen.show(folder, "ssb", year=2024).matches
    description = match.description
    assert description.value == results.series["ssb"][2024]
    assert {each.file for each in description.inputs} == {"data/caa.csv", "data/waa.csv", "data/maa.csv"}
    settings = {setting.key: (setting.value, setting.is_typed) for setting in description.settings}
    assert settings["model.kind"] == ("vpa", True)
    assert settings["model.catch_equation"] == ("pope", False)
    assert "summary.status" in {place.paragraph for place in match.places if place.printed == description.printed}
    assert any(place.kind == "cell" and place.row.startswith("2024") for place in match.places)
    assert support.contents(folder) == before


def test_a_number_from_the_japanese_report_is_found_by_an_english_user(folder, results):
    printed = Edition.of(results, "ja").show("ssb")
    first = reportgen.show(folder, printed, language="en").matches[0]
    assert (first.description.name, first.description.year) == ("ssb", 2024)
    assert first.places[0].kind == "sentence"


def test_the_authors_numbers_are_found_in_their_file(folder, results):
    mean = results.series["ssb"].loc[2010:2014].mean()
    shown = reportgen.show(folder, Edition.of(results, "en").scale("ssb").amount(mean))
    (place,) = [place for match in shown.matches for place in match.places if place.part == "mean"]
    assert (place.file, place.years, place.unrounded) == ("text/en/fishery.md", (2010, 2014), pytest.approx(mean))
    (typed,) = reportgen.show(folder, "77123").untraced
    assert (typed.file, typed.after) == ("text/en/fishery.md", " boats.")


def test_a_verdict_is_found_where_its_words_stand(folder):
    (match,) = reportgen.show(folder, "trend").matches
    assert match.description.printed in {place.printed for place in match.places}


def test_the_list_has_every_result(folder, results):
    topics = reportgen.show(folder, language="ja").topics
    assert sorted(each.name for listed in topics.values() for each in listed) == sorted(
        [*results.units, *results.verdicts]
    )
    assert "ssb" in [each.name for each in topics["資源の状態"]]


def test_a_number_that_is_nowhere_exits_with_1(folder):
    done = CliRunner().invoke(app, ["show", str(folder), "-98,765,432", "t"])
    assert done.exit_code == 1
    assert "No result rounds to -98,765,432 t" in done.stdout
    assert "nearest" in done.stdout


@pytest.mark.parametrize(
    ("what", "year", "said"),
    [("recruitmnet", None, '"recruitment"'), ("ssb", 1900, "2000 to 2024"), ("trend", 2024, "not by year")],
)
def test_a_mistake_is_told_with_its_cure(folder, what, year, said):
    with pytest.raises(reportgen.UserError, match=said):
        reportgen.show(folder, what, year=year)
