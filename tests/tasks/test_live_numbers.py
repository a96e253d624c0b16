"""A copied number becomes a placeholder only where it is plainly the result, and its sentence stays true."""

import pytest

from reportgen.results import Results
from reportgen.tasks.importing.text.live_numbers import with_placeholders


@pytest.fixture(scope="module")
def results():
    made = Results("made-up", 2021, years={"last": 2020, "abc": 2022})
    years = [2018, 2019, 2020]
    made.add_series("catch", "t", years, [93_000, 150_200, 125_300])
    made.add_series("biomass", "t", years, [410_000, 470_000, 531_000])
    made.add_series("ssb", "t", years, [150_000, 200_000, 247_000])
    made.add_series("recruitment", "thousand", years, [5e6, 6e6, 8.02e6])
    made.add_series("exploitation_rate", "%", years, [22.7, 32, 23.4])
    made.add_series("f", "per year", years, [0.4, 0.61, 0.532])
    made.add_series("index.eggs", "index", years, [50, 70, 99.8])
    made.add_value("abc", "t", 122_141)
    made.add_value("limit", "t", 150_000)
    made.provenance["settings"] = {
        "format": 1,
        "id": "made-up",
        "year": 2021,
        "name": "マアジ",
        "area": "試験系群",
        "data": {"catch": "c.csv", "index": [{"id": "eggs", "file": "i.csv", "name": "産卵量", "unit": "兆粒"}]},
        "model": {"kind": "index"},
    }
    return made


@pytest.mark.parametrize(
    ("typed", "live"),
    [
        ("2020年の漁獲量は125千トンであった。", '<year(when.last)>の漁獲量は<value("catch")>であった。'),
        (
            "２０２０年の資源量は５３万トン、漁獲割合は２３％である。",
            '<year(when.last)>の資源量は<value("biomass")>、漁獲割合は<value("exploitation_rate")>である。',
        ),
        ("2022年のABCは122,141トンである。", '<year(when.abc)>のABCは<value("abc")>である。'),
        ("2020年の加入量は80億尾に増加した。", '2020年の加入量は<value("recruitment", 2020)>に増加した。'),
        ("2020年のFは0.53で、高い。", '2020年のFは<value("f", 2020)>で、高い。'),
        ("2019年の産卵量は70兆粒であった。", '2019年の産卵量は<value("index.eggs", 2019)>であった。'),
        (
            "2020年の親魚量は25万トンである。これは過去最高である。",
            '2020年の親魚量は<value("ssb", 2020)>である。これは過去最高である。',
        ),
        ("2020年の親魚量（25万トン）", '2020年の親魚量（<value("ssb", 2020)>）'),
        ("資源量は増えた。2019年は47万トンとなった。", '資源量は増えた。2019年は<value("biomass", 2019)>となった。'),
        (
            "2018～2020年の漁獲量は93～150千トンであった。",
            '2018～2020年の漁獲量は<span("catch", 2018, 2020)>であった。',
        ),
        (
            "2018～2020年の平均資源量は47万トンである。",
            '2018～2020年の平均資源量は<mean("biomass", 2018, 2020)>である。',
        ),
        (
            "資源量は増加傾向が続き、2019 年に 47 万トンとなった。",
            '資源量は増加傾向が続き、2019 年に <value("biomass", 2019)>となった。',
        ),
        ("限界管理基準値は15万トンである。", '限界管理基準値は<value("limit")>である。'),
    ],
)
def test_a_result_becomes_its_placeholder(results, typed, live):
    assert with_placeholders(typed, results) == live.replace("<", "{{ ").replace(">", " }}")


@pytest.mark.parametrize(
    "typed",
    [
        "2020年の韓国の漁獲量は125千トンであった。",
        "韓国も漁獲する。2020年の漁獲量は125千トンであった。",
        "まき網による2020年の漁獲量は125千トンであった。",
        "2020年の島根の漁獲量は125千トンであった。",
        "漁獲量は減った。2020年の輸出は125千トンであった。",
        "我が国の漁獲量は2018年に93千トン、2020年に101千トンであった。",
        "2020年の1歳魚の資源量は53万トンであった。",
        "2020年の資源量は54万トンであった。",
        "2020年の資源量は53万トンを超えた。",
        "2019年の親魚量は前年より20万トン増加した。",
        "2019年以降の親魚量は20万トンである。",
        "資源量は53万トンである。",
        "2018年の親魚量15万トンを回復の閾値とした。",
        "2022年のABCは122,141トンで、前年を上回る。",
        '2020年の資源量は{{ "53万トン" }}である。',
    ],
)
def test_any_other_number_stays_typed(results, typed):
    assert with_placeholders(typed, results) == typed


def test_a_number_that_the_reports_table_prints_is_live_though_a_misprint_spoils_the_trial_run(results):
    printed = Results("made-up", 2021, years={"last": 2020})
    printed.add_series("ssb", "t", [2020], [61_000])
    printed.add_series("recruits_per_spawner", "per kg", [2020], [15.8])
    typed = "2020年の親魚量は6.1万トンに減った。"
    assert with_placeholders(typed, results) == typed
    assert with_placeholders(typed, results, printed) == '2020年の親魚量は{{ value("ssb", 2020) }}に減った。'
    # The stock does not compute this one, so its placeholder would stop the build.
    not_computed = "2020年の再生産成功率は15.8尾/kgに下がった。"
    assert with_placeholders(not_computed, results, printed) == not_computed
