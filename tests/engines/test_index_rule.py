import math
import shutil
from statistics import NormalDist, mean, stdev

import pytest

import reportgen
from reportgen.language.edition import Edition
from tests.support import PUBLISHED, SMALL, append, document, prose, reads_in_both_languages


def assess(folder, last, settings=""):
    index = [10, 14, 8, 12, 16, 9, last]
    rows = "".join(f"{2018 + n},{100 + 10 * n},{value}\n" for n, value in enumerate(index))
    append(folder / "series.csv", "year,catch,cpue\n" + rows)
    data = (
        '[data]\ncatch = { file = "series.csv", column = "catch" }\n[[data.index]]\nid = "cpue"\nfile = "series.csv"\n'
    )
    append(
        folder / "stock.toml",
        SMALL.partition("[data]")[0] + data + 'column = "cpue"\n[model]\nkind = "index"\n' + settings,
    )
    aav = mean(2 * abs(b - a) / (a + b) for a, b in zip(index, index[1:], strict=False))  # noqa: RUF007
    return reportgen.assess(folder), NormalDist(mean(index), stdev(index)).cdf(last), aav


@pytest.mark.parametrize(("last", "verdict"), [(20, "above"), (13, "below")])
def test_at_or_above_the_limit(tmp_path, last, verdict):
    results, level, _ = assess(tmp_path, last)
    assert level > 0.56 and results.verdicts["biomass_vs_target"] == verdict and results.years["abc"] == 2026
    assert results.values["abc"] == pytest.approx(140 * math.exp(0.5 * (level - 0.8)))


def test_between_the_ban_and_the_limit(tmp_path):
    results, level, aav = assess(tmp_path, 8, "beta = 0.9\nban_share = 0.1\n")
    k = 0.5 + 0.4 * math.exp(0.4 * math.log(aav**2 + 1)) * (0.56 - level) / (level - 0.08)
    assert results.values["abc"] == pytest.approx(0.9 * 140 * math.exp(k * (level - 0.8)))
    assert "above the proposed fishing ban level but below the proposed target level" in prose(
        document(tmp_path, "en", results)
    )


def test_below_the_ban_level_even_with_a_cap(tmp_path):
    results, level, _ = assess(tmp_path, 0, "ban_share = 0.2\ncap_percent = 20\n")
    assert (
        level < 0.16
        and results.values["abc"] == 0
        and "算定漁獲量は 0 トン" in prose(document(tmp_path, "ja", results))
    )


def test_the_cap_holds_the_change_from_the_last_catch(tmp_path):
    results, _, _ = assess(tmp_path, 8, "cap_percent = 20\n")
    assert results.values["abc"] == pytest.approx(0.8 * 160) and "capped at 20%" in prose(
        document(tmp_path, "en", results)
    )


def test_a_capped_abc_says_so_in_the_summary_and_its_table(tmp_path):
    results, _, _ = assess(tmp_path, 8, "cap_percent = 20\n")
    uncapped = Edition.of(results, "en").show("uncapped.catch")
    english = document(tmp_path, "en", results)
    assert f"The rule alone gives {uncapped}, but the change from the catch of 2024 is limited to 20%" in prose(english)
    (comment,) = english.exhibits[0].comments
    assert f"the rule alone gives {uncapped}" in comment.text and "The series is short" in comment.text
    assert "変動を 20%以内に制限した値である" in prose(document(tmp_path, "ja", results))


def flathead_flounder(folder, index, settings=""):
    shutil.copy(PUBLISHED / "akagarei/series.csv", folder)
    data = '[data]\ncatch = { file = "series.csv", column = "catch_t" }\n'
    data += '[[data.index]]\nid = "cpue"\nfile = "series.csv"\ncolumn = "cpue"\n' * index
    append(folder / "stock.toml", f'{SMALL.partition("[data]")[0]}{data}[model]\nkind = "index"\n{settings}')
    return reportgen.assess(folder)


@pytest.mark.parametrize(
    ("index", "settings", "abc", "words"),
    [
        (True, "", 5257.496, "normal distribution"),
        (True, "reference_years = [1995, 2010]", 5510.076, "values for 1995–2010"),
        (True, "level_years = 3", 5219.033, "mean of the last 3 values"),
        (True, "smooth_years = 3", 5243.994, "3-year running mean"),
        (True, 'level = "empirical"', 5424.236, "empirical distribution"),
        (True, 'level = "range"', 5321.207, "0% at the lowest"),
        (False, "", 818.131, "type 3"),
    ],
)
def test_each_rule_gives_what_frasyr23_does(tmp_path, index, settings, abc, words):
    results = flathead_flounder(tmp_path, index, settings)
    assert results.values["abc"] == pytest.approx(abc, rel=1e-6)
    assert words in reads_in_both_languages(tmp_path, results)[1]


def test_a_stock_with_catch_alone_goes_through_the_yearly_cycle(tmp_path):
    (folder := tmp_path / "stock").mkdir()
    results = flathead_flounder(folder, index=False)
    assert "trend" not in results.verdicts
    assert Edition.of(results, "en").show("highest.catch", 4911) == "4,911 t"
    rolled = reportgen.next_year(folder, tmp_path / "next")
    append(rolled.folder / "series.csv", "2018,3000,\n")
    assert reportgen.diff(folder, rolled.folder, explain=True).explanation.steps[0].causes == ("new years",)
    assert "figures/ja/catch_rule.svg" in reportgen.build(rolled.folder, tmp_path / "out", formats="html").files
