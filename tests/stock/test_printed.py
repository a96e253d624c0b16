"""The layouts and wordings in which reports print their estimates."""

import pytest

import reportgen

TITLE = "令和4（2022）年度マアジ試験系群の資源評価\n\n"
YEARS = [2018, 2019, 2020, 2021]
CATCH = [1200, 1350, 990, 1110]
NUMBERS = [[500, 200, 70], [520, 210, 80], [480, 230, 90], [450, 190, 60]]


def rows(*columns, years=YEARS):
    return "".join(",".join(map(str, row)) + "\n" for row in zip(years, *columns, strict=True))


def read(tmp_path, text):
    (path := tmp_path / "report.csv").write_text(TITLE + text, encoding="utf-8")
    return reportgen.read_results(path)


BY_AGE = rows(*zip(*NUMBERS, strict=True))
PARTS = ([c - 200 for c in CATCH], [200] * 4)


@pytest.mark.parametrize(
    "text",
    [
        "表1. 解析結果\n年,資源尾数,,\n,（千尾）,,\n,0歳,1歳,2歳以上\n" + BY_AGE,
        "表1. 解析結果\n年,資源尾数,,\n,単位：千尾,,\n,0歳,1歳,2歳以上\n" + BY_AGE,
        "表1. 解析結果\n年,資源尾数,,\n,千尾,千尾,千尾\n,0歳,1歳,2歳以上\n" + BY_AGE,
        "表1. 解析結果\n年,資源尾数,,\n,0歳,1歳,2歳以上\n,（千尾）,（千尾）,（千尾）\n" + BY_AGE,
        "表1. 年齢別資源尾数\n,,,単位：千尾\n年,0歳,1歳,2歳以上\n" + BY_AGE,
        "表1. 年齢別資源尾数（千尾）\n年,年齢,,\n,0,1,2+\n" + BY_AGE,
        "表1. 年齢別資源尾数（千尾）\n0歳,1歳,2歳以上,年\n"
        + "".join(f"{a},{b},{c},{year}\n" for year, (a, b, c) in zip(YEARS, NUMBERS, strict=True)),
        "表1. 解析結果\n,年齢,2018,2019,2020,2021\n資源尾数（千尾）,0歳,500,520,480,450\n,1歳,200,210,230,190\n"
        ",2歳以上,70,80,90,60\n漁獲係数,0歳,0.1,0.1,0.2,0.1\n,1歳,0.3,0.3,0.4,0.3\n,2歳以上,0.3,0.3,0.4,0.3\n",
        "表1. 解析結果\n年齢,2018,2019,2020,2021\n漁獲係数\n0歳,0.1,0.1,0.2,0.1\n1歳,0.3,0.3,0.4,0.3\n"
        "2歳以上,0.3,0.3,0.4,0.3\n資源尾数（千尾）\n0歳,500,520,480,450\n1歳,200,210,230,190\n2歳以上,70,80,90,60\n",
        "表1. 年齢別資源尾数（×1000尾）\n年,0歳,1歳,2歳以上\n" + BY_AGE,
        "表1. 年齢別資源尾数（10³尾）\n年,0歳,1歳,2歳以上\n" + BY_AGE,
        "Table 1. Stock numbers at age (thousands)\nYear,Age 0,Age 1,Age 2+\n" + BY_AGE,
    ],
)
def test_numbers_at_age_in_each_layout(tmp_path, text):
    table = read(tmp_path, text).tables["numbers_at_age"]
    assert (table.index.tolist(), table.to_numpy().tolist()) == (YEARS, NUMBERS)


@pytest.mark.parametrize(
    "text",
    [
        "表1. 漁業種類別漁獲量（トン）\n年,沖底,沿岸,合計\n" + rows(*PARTS, CATCH),
        "表1. 県別漁獲量の推移（単位：トン）\n漁期年,青森,岩手,計\n" + rows(*PARTS, CATCH),
        "表1. 漁獲量（トン）\n年,2018,2019,2020,2021\n沖底,1000,1150,790,910\n沿岸,200,200,200,200\n"
        "合計,1200,1350,990,1110\n",
        "表1. 漁獲動向\n漁期年,沖底 漁獲量 (トン),沿岸 漁獲量 (トン),総計 漁獲量 (トン)\n" + rows(*PARTS, CATCH),
        "表1. 漁獲動向\n年,総漁獲量（トン）\n" + rows(CATCH),
        "表1. 漁獲動向\n年,漁獲量,\n,（トン）,\n" + rows(CATCH),
        "表1. 漁獲動向\n漁獲量（トン）,資源量（トン）,年\n"
        + "".join(f"{catch},9000,{year}\n" for year, catch in zip(YEARS, CATCH, strict=True)),
        "表1. 漁獲量（トン）\n年,漁獲量,年,漁獲量\n2018,1200,2020,990\n2019,1350,2021,1110\n",
        # One fleet's catch, beside its effort, is not the stock's.
        "表1. 漁獲量\n年,漁獲量（トン）\n"
        + rows(CATCH)
        + "\n表2. 定置網のCPUE\n年,努力量（日）,漁獲量（kg）,CPUE\n"
        + rows([10] * 4, [5000] * 4, [500] * 4),
    ],
)
def test_total_catch_in_each_layout(tmp_path, text):
    assert read(tmp_path, text).series["catch"].to_dict() == dict(zip(YEARS, CATCH, strict=True))


@pytest.mark.parametrize(
    "text",
    [
        "表1. 漁業種類別漁獲量（トン）\n年,沖底,沿岸\n" + rows(*PARTS),
        "表1. 漁獲量（トン）と努力量\n年,沖底,沿岸,合計\n" + rows(*PARTS, CATCH),
        "表1. まき網の県別漁獲量（トン）\n年,青森,岩手,合計\n" + rows(*PARTS, CATCH),
        "表1. 県別漁獲量（トン）\n年,青森,岩手,合計\n"
        + rows(*PARTS, CATCH)
        + "\n表2. 漁獲量（トン）\n年,沖底,沿岸,合計\n"
        + rows(*PARTS, [2 * c for c in CATCH]),
    ],
)
def test_a_catch_that_could_be_another_thing_is_not_read(tmp_path, text):
    results = read(tmp_path, text + "\n表9. 結果\n年,資源量（トン）\n" + rows([9000] * 4))
    assert "catch" not in results


def test_a_production_model_gives_its_variants_and_their_mean(tmp_path):
    one, other = ([[level - 500] * 4, [level] * 4, [level + 500] * 4] for level in (3000, 5000))
    text = (
        "表2. 推定された資源量と90%信頼区間\n漁期年,Model 1,,,Model 2,,\n,資源量(トン),,,資源量(トン),,\n"
        ",下限,推定値,上限,下限,推定値,上限\n" + rows(*one, *other) + "\n表3. モデル平均値\n漁期年,モデル平均*,\n"
        ",資源量(トン),漁獲圧\n" + rows([3900] * 4, [0.5] * 4)
    )
    results = read(tmp_path, text)
    assert {name: results.latest(name) for name in results.series} == {
        "model1.biomass": 3000,
        "model2.biomass": 5000,
        "biomass": 3900,
        "f": 0.5,
    }


def test_decimal_commas_are_read_and_a_doubtful_mark_is_refused(tmp_path):
    text = "表1. 結果\n年;漁獲量（トン）\n2019;{}\n2020;1.350\n2021;990\n"
    assert read(tmp_path, text.format("1.200,5")).series["catch"].tolist() == [1200.5, 1350, 990]
    with pytest.raises(reportgen.UserError, match="thousands or decimals"):
        read(tmp_path, text.format("1.200"))
