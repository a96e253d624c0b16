"""What another year may make false is listed at every build, until it is confirmed."""

import pytest

from reportgen.console import terminal
from reportgen.document.proofreading.typed_results import typed_number_warnings, typed_results
from reportgen.errors import Problem
from reportgen.results import Results


def warnings_of(folder, text, year=2025):
    results = Results("made-up", year, years={"last": year - 1})
    results.add_series("catch", "t", range(1980, year), [5000] * (year - 1980))
    (folder / "text/ja").mkdir(parents=True, exist_ok=True)
    (folder / "text/ja/other.md").write_text(text, encoding="utf-8")
    return typed_number_warnings(folder, ["ja"], results)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2023年までの標本を用いた。", ["2023年まで"]),
        ("過去43年間（1981～2023年）で6番目である。", ["過去43年間", "1981～2023年", "6番目"]),
        ("2013～2022年の中央値を用いた。", ["2013～2022年"]),
        ("定置網が31%を占める（2023年）。", ["31%"]),
        ("近年は１２０隻が操業する。", ["１２０隻"]),
        ("2005年以降は30～40%である。", ["30～40%"]),
        ('2023年の漁獲量は{{ value("catch", 2023) }}で、過去最高であった。', ["2023年", "過去最高"]),
        ("Samples up to 2023 were used.", ["up to 2023"]),
        ("近年は1歳で15 cm、2歳で18.5 cmになる（山田ほか 2023）。", []),
        ("1985～1990年には300隻が操業し、輸出は2万トンであった。", []),
        ("韓国の漁獲量は1987年に19万トンであった。", []),
        ("近年のF30%SPRと90%信頼区間を示す。", []),
    ],
)
def test_what_may_be_stale_is_listed_and_history_is_not(tmp_path, text, words):
    assert [warning.words for warning in warnings_of(tmp_path, text)] == words


@pytest.mark.parametrize(
    "text",
    [
        "韓国も漁獲する。2021年の漁獲量は5,000トンである。",
        "2021年の漁獲量は4,000トンを超えた。",
        "漁獲量は4～6千トンである。",
    ],
)
def test_no_placeholder_is_offered_for_what_is_not_the_result(tmp_path, text):
    assert [warning.placeholder for warning in warnings_of(tmp_path, text)] == [""]


@pytest.mark.parametrize("mark", ["<!-- checked 2025 -->", "<!--確認済み ２０２５-->\n"])
def test_a_checked_paragraph_is_confirmed_for_one_assessment(tmp_path, mark):
    text = f"{mark}近年は120隻が操業する。\n現在は8統である。\n\n現在は9統である。"
    assert [warning.words for warning in warnings_of(tmp_path, text)] == ["9統"]
    assert [warning.words for warning in warnings_of(tmp_path, text, 2026)] == ["120隻", "8統", "9統"]


def test_many_are_printed_by_line_and_crowd_out_nothing(tmp_path, capsys):
    text = "\n\n".join(f"現在は{count}隻と{count}統である。" for count in range(1, 61))
    terminal.report([*warnings_of(tmp_path, text), Problem("Another matter.")], "warning")
    heading, _file, *rows, last = capsys.readouterr().err.splitlines()
    assert "120" in heading and "<!-- checked 2025 -->" in heading
    assert (len(rows), rows[-1].strip(), last) == (60, "line 119: 60隻, 60統", "warning: Another matter.")


def test_a_name_is_not_taken_from_its_explanation_and_a_year_in_brackets_is_no_citation():
    found = dict(typed_results("親魚量（成熟魚の資源量）は25万トンで、直近年（2015年）の値である（山田 2014）。", 2015))
    assert found == {"25万トン": '{{ value("ssb") }}', "2015年": "{{ year(when.last) }}"}
