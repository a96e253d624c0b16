"""The change of the ABC as a biologist sees it: change one thing, and all the change goes to it."""

from copy import deepcopy

import numpy as np
import openpyxl
import pytest

import reportgen
from reportgen.compare.biology import biological_view
from reportgen.document.tables import TABLES
from reportgen.figures import FIGURES
from reportgen.language.edition import Edition
from reportgen.numerics.shapley import shapley_shares
from reportgen.results import Results
from reportgen.stock.printed.forecast import keep_forecast
from reportgen.stock.printed.report import read_report
from tests.support import ADVICE, INDEX, append, cells, document, prose, write_small_stock

AGES = ["0", "1", "2", "3", "4+"]
NUMBERS = np.array([9000.0, 5000, 3000, 1500, 1000])
F = np.array([0.1, 0.2, 0.3, 0.4, 0.4])
WEIGHT = np.array([0.1, 0.3, 0.6, 1.0, 1.5])


def catch_of(numbers=NUMBERS, f=F, weight=WEIGHT, beta=0.8, ssb=5000.0, m=0.4):
    """Pope's catch under a rule whose limit is 4,000 t and whose ban level is 1,000 t."""
    cut = np.clip((ssb - 1000) / 3000, 0, 1)
    return float((numbers * weight * (1 - np.exp(-beta * cut * f)) * np.exp(-m / 2)).sum())


def by_age(year=2026, next_numbers=NUMBERS, extra=0.0, **changed):
    """Results whose ABC is for that year, and which forecast `next_numbers` for the year after."""
    own = {"numbers": NUMBERS, "f": F, "weight": WEIGHT, "beta": 0.8, "ssb": 5000.0, "m": 0.4} | changed
    catches = [catch_of(**own) + extra, catch_of(**own | {"numbers": next_numbers})]
    years = [year, year + 1]
    results = Results("made-up", year - 1, {"last": year - 2, "abc": year})
    for name, tonnes in (("abc", catches[0]), ("limit", 4000), ("ban", 1000)):
        results.add_value(name, "t", tonnes)
    results.add_value("projection.beta", "beta", own["beta"])
    results.add_series("catch", "t", [year - 2], [1500])
    results.add_series("projection.rule.catch", "t", years, catches)
    results.add_series("projection.rule.ssb", "t", years, [own["ssb"]] * 2)
    results.add_table("abc_by_age.numbers", "thousand", years, AGES, [own["numbers"], next_numbers])
    results.add_table("abc_by_age.weight", "kg", years, AGES, [own["weight"]] * 2)
    results.add_table("biology", "", AGES, ["fmsy", "m"], np.column_stack([own["f"], [own["m"]] * 5]))
    return results


def change(old, new):
    return new.values["abc"] - old.values["abc"]


def said(old, new, language="en"):
    return biological_view(old, new).sentences(Edition.of(new, language))


def test_two_factors_share_their_joint_effect_equally():
    shares = shapley_shares(lambda a, b: a * b, {"a": 2, "b": 10}, {"a": 3, "b": 20})
    assert shares == pytest.approx({"a": 1 * 15, "b": 10 * 2.5})


@pytest.mark.parametrize(
    ("part", "changed"),
    [
        ("year_class.2023", {"numbers": NUMBERS * [1, 1, 1, 2, 1]}),
        ("plus_group.2022", {"numbers": NUMBERS * [1, 1, 1, 1, 0.5]}),
        ("recruits", {"numbers": NUMBERS * [2, 3, 1, 1, 1]}),
        ("beta", {"beta": 0.5}),
        ("cut", {"ssb": 2500.0}),
        ("cut", {"ssb": 500.0}),
        ("reference_f", {"f": 1.3 * F}),
        ("selectivity", {"f": F[::-1]}),
        ("weight", {"weight": WEIGHT * [1, 1, 0.9, 0.8, 0.7]}),
        ("natural_mortality", {"m": 0.5}),
        ("remainder", {"extra": -300.0}),
    ],
)
@pytest.mark.parametrize("year", [2026, 2025])
def test_one_change_takes_all(part, changed, year):
    old, new = by_age(year), by_age(**changed)
    assert biological_view(old, new).parts == pytest.approx({part: change(old, new)})


def test_a_forecast_that_comes_true_is_all_expected():
    old, new = by_age(2025, next_numbers=1.2 * NUMBERS), by_age(numbers=1.2 * NUMBERS)
    assert biological_view(old, new).parts == pytest.approx({"expected": 0.2 * catch_of()})


def test_many_changes_leave_no_remainder_and_reverse_exactly():
    old, new = by_age(), by_age(numbers=NUMBERS[::-1], beta=0.6, ssb=3000.0, f=F**2, weight=1.1 * WEIGHT)
    parts = biological_view(old, new).parts
    assert "remainder" not in parts
    assert sum(parts.values()) == pytest.approx(change(old, new))
    assert biological_view(new, old).parts == pytest.approx({name: -tonnes for name, tonnes in parts.items()})


def test_without_ages_the_stock_is_held_against_its_forecast():
    old, new = by_age(2025), by_age(numbers=1.2 * NUMBERS, ssb=6000.0)
    del old.tables["abc_by_age.numbers"]
    assert biological_view(old, new).parts == pytest.approx({"ssb": 0.2 * catch_of()})


def test_without_a_forecast_year_classes_are_held_against_their_estimates():
    old = Results("", 2024, {"last": 2023, "abc": 2025})
    old.add_value("abc", "t", 1000)
    new = by_age()
    for results, numbers in ((old, NUMBERS * [0.5, 1, 1, 1, 1]), (new, NUMBERS)):
        results.add_table("numbers_at_age", "thousand", [2023], AGES, numbers)
        results.add_table("f_at_age", "per year", [2023], AGES, F)
    half_of_age_3 = catch_of(numbers=NUMBERS * [0, 0, 0, 0.5, 0])
    expected = {"revised_class.2023": half_of_age_3, "unseparated": change(old, new) - half_of_age_3}
    assert biological_view(old, new).parts == pytest.approx(expected)
    assert "than previously estimated in the 2023 year class" in said(old, new)


def test_a_printed_forecast_by_age_is_that_of_the_rule_and_not_of_current_f(tmp_path):
    years = (2024, 2025, 2026, 2027)
    ages = ["年", "0歳", "1歳", "2歳", "3歳", "4歳以上"]
    sheets = [("表1. 漁獲量", "", ["年", "漁獲量（トン）"], {year: [1500] for year in range(2019, 2024)})]
    totals = {"a) 親魚量の平均値（トン）": [5000, 5000], "b) 漁獲量の平均値（トン）": [catch_of(beta=1), catch_of()]}
    for title, row in totals.items():
        sheets.append(("表2. 将来の平均値の推移", title, ["年", "1.0", "0.8"], dict.fromkeys(years, row)))
    for caption, f in (
        ("表3. 現状の漁獲圧に対応する将来予測", 2 * F),
        ("表4. 漁獲シナリオに対応する将来予測", 0.8 * F),
    ):
        caught = NUMBERS * (1 - np.exp(-f)) * np.exp(-0.2)
        tables = {"漁獲係数": f, "平均資源尾数（千尾）": NUMBERS, "平均漁獲尾数（千尾）": caught}
        for title, row in (tables | {"平均漁獲量（トン）": caught * WEIGHT}).items():
            sheets.append((caption, f"年齢別{title}", ages, dict.fromkeys(years, row)))
    book = openpyxl.Workbook()
    for caption, title, header, rows in sheets:
        sheet = book.create_sheet()
        for row in ([caption], [title], header, *([year, *row] for year, row in rows.items())):
            sheet.append(row)
    path = tmp_path / "report.xlsx"
    book.save(path)
    old = Results("", 2024, {"last": 2023, "abc": 2025})
    for name, tonnes in (("abc", catch_of()), ("limit", 4000), ("ban", 1000)):
        old.add_value(name, "t", tonnes)
    keep_forecast(old, read_report(path.read_bytes(), path))
    new = by_age(numbers=NUMBERS * [1, 1, 2, 1, 1])
    assert biological_view(old, new).parts == pytest.approx({"year_class.2024": change(old, new)})


def without_ages(abc, settings=None, **values):
    results = Results("made-up", 2025, {"last": 2024, "abc": 2026}, provenance={"settings": settings or {}})
    for name, value in {"abc": abc, **values}.items():
        results.add_value(name.replace("_", "."), "", value)
    return results


def test_type_2_is_the_mean_catch_times_the_multiplier_within_a_cap():
    old = without_ages(800, recent_catch=1000, multiplier=0.8)
    new = without_ages(1100, recent_catch=1200, multiplier=1.0)
    assert biological_view(old, new).parts == pytest.approx({"recent_catch": 180, "multiplier": 220, "cap": -100})


def test_a_production_model_is_biomass_times_the_rule_times_fmsy():
    def production(biomass=5000, fmsy=0.3, limit=4000):
        abc = 0.8 * min(1, (biomass - 1000) / (limit - 1000)) * fmsy * biomass
        return without_ages(
            abc, {"model": {"kind": "production"}}, projection_beta=0.8, fmsy=fmsy, limit=limit, ban=1e3
        )

    for part, new in {"biomass": production(6000), "fmsy": production(fmsy=0.2), "cut": production(limit=9e3)}.items():
        assert biological_view(production(), new).parts == pytest.approx({part: change(production(), new)})


def test_sentences_hold_for_parts_that_cancel_a_ban_and_no_change():
    old = by_age()
    fewer = catch_of() / catch_of(beta=1.0) * NUMBERS
    cancelling = said(old, by_age(beta=1.0, numbers=fewer))
    assert "the same as before" in cancelling
    assert "a higher β (+" in cancelling
    assert "weaker than before (−" in cancelling
    assert "in the 2023 year class and the 2024 year class" in said(old, by_age(numbers=NUMBERS * [1, 1, 2, 2, 1]))
    assert " t) and a higher β" in said(old, by_age(beta=0.9, f=1.5 * F))
    assert "is 0 t, down from" in said(old, by_age(ssb=500.0))
    assert "削減幅の拡大" in said(old, by_age(ssb=500.0), "ja")
    assert "No single cause" in said(old, by_age(beta=0.8001))
    assert "The whole change (−300 t) is a remainder" in said(old, by_age(extra=-300.0))


def test_an_only_cause_is_not_called_the_main_one():
    assert "The whole change comes from a lower β (−" in said(by_age(), by_age(beta=0.5))
    assert "この変化はすべて" in said(by_age(), by_age(beta=0.5), "ja")
    assert "raised mainly by" in said(by_age(), by_age(beta=0.9, f=1.5 * F))


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("abc") / "small"
    write_small_stock(folder, extra=INDEX + ADVICE + "beta = 0.8\nbetas = [0.8]\n")
    return folder, reportgen.assess(folder, documents="assessment", quick=True)


def test_results_without_the_forecast_by_age_give_the_same_numbers(small):
    _, results = small
    earlier = deepcopy(results)
    earlier.tables = {name: table for name, table in results.tables.items() if not name.startswith("abc_by_age")}
    assert biological_view(earlier, results).parts == {}


def test_the_report_tells_why_the_abc_moved(small):
    folder, results = small
    previous = deepcopy(results)
    previous.values["abc"] /= 2
    previous.tables["abc_by_age.weight"] /= 2
    append(folder / "history" / "2024.json", previous.to_json().decode())
    append(folder / "text" / "en" / "summary.md", "Own words. {{ say.why_abc_moved() }}\n")
    composed = document(folder, "en")
    assert prose(composed).count("the change in weights at age (+") == 2
    assert "Weights in the catch" in cells(composed)

    # A build also makes the figure, and every table that the results allow.
    edition = Edition.of(reportgen.assess(folder, documents="assessment", quick=True), "en")
    assert all(make().rows for make in TABLES.available(edition).values())
    assert "Spawning biomass" in FIGURES.available(edition)["history"]().axes[0].get_ylabel()
