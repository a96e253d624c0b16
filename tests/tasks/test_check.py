import pytest

import reportgen
from reportgen.document.proofreading.typed_results import typed_results
from reportgen.runtime.shipped import example_names
from tests.support import append, command, edit


@pytest.mark.parametrize("name", example_names())
def test_the_examples_are_clean(name):
    checked = reportgen.check(name)
    assert not checked.errors and not checked.warnings


def test_every_problem_is_reported_at_once(madai_folder):
    edit(madai_folder / "stock.toml", "terminal_years", "terminal_yeers")
    edit(madai_folder / "stock.toml", "beta = 1.0", "beta = -1.0")
    edit(madai_folder / "data/catch.csv", "5015", "#DIV/0!")
    edit(madai_folder / "data/cpue.csv", "6.24", "-6.24")
    append(
        madai_folder / "text/ja/other.md", '2024年の親魚量は13.8千トン。\n{{ cite("kiso1890") }}{{ figure("kobee") }}'
    )
    append(madai_folder / "text/en/fishery.md", "{{ value( }}")
    append(madai_folder / "references.toml", '[spare]\nauthor = "A"\nyear = 2000\ntitle = "T"\nsource = "S"\n')
    done = command("check", madai_folder)
    assert done.returncode == 2
    for expected in (
        '"terminal_years"?', "projection.beta", "#DIV/0!", "-6.24 is negative", '"kiso1980"?', '"kobe"?',
        "fishery.md, line", "one language only", "spare: No text cites", '{{ value("ssb") }}', "year(when.last)",
    ):  # fmt: skip
        assert expected in done.stderr


def test_warnings_alone_exit_0_and_names_of_results_are_checked_with_or_without_a_run(small):
    for language in ("ja", "en"):
        append(small / f"text/{language}/ecology.md", '{{ value("abc") }}')
    assert command("check", small).returncode == 0
    reportgen.assess(small)
    assert '"abc" is not in the results' in str(reportgen.check(small).errors[0])
    append(small / "stock.toml", "terminal_years = 2\n")
    append(small / "text/ja/ecology.md", '{{ value("mohn_rho.sbb") }}')
    assert 'Did you mean "mohn_rho.ssb"?' in str(reportgen.check(small).errors[0])


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("漁獲量は４，８１８トンであった。", ['{{ value("catch") }}']),
        ("2010年の資源量は2.4万トン。", ['{{ value("biomass", 2010) }}']),
        ("The ABC for 2026 is 6,720 t.", ['{{ value("abc") }}', "{{ year(when.abc) }}"]),
        ("Spawning biomass was 13.8 thousand tonnes.", ['{{ value("ssb") }}']),
        ("漁獲割合は23%である。3歳で50%が成熟する。", ['{{ value("exploitation_rate") }}']),
        ("Stocking began in 1977; half mature at 30 cm, 50% by age 3 (2024).", []),
    ],
)
def test_typed_results_are_offered_their_placeholder(line, expected):
    assert [placeholder for _, placeholder in typed_results(line, 2024)] == expected
