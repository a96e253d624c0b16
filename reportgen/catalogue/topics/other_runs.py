"""Runs beside the base case, and what earlier assessments said."""

from reportgen.catalogue import depends, pages
from reportgen.catalogue.declaring import SERIES, TABLE, Family, Form, Prints, Result, Topic
from reportgen.catalogue.words import Words

RESULTS = (
    Result(
        name="alternatives",
        kind=TABLE,
        label=Words("alternative runs", "別設定の計算の一覧"),
        meaning=Words(
            "The last year's estimates in the base case and in each run beside it.",
            "基本設定と別設定の各計算での最新年の推定値。",
        ),
        page=pages.OTHER_RUNS,
        depends_on=depends.FIT,
    ),
    Result(
        name="bridging",
        kind=TABLE,
        label=Words("steps between methods", "手法変更の各段階"),
        meaning=Words(
            "The reference points and the ABC at each step from one method to another.",
            "手法変更の各段階での管理基準値と ABC。",
        ),
        page=pages.OTHER_RUNS,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="history.advice",
        kind=TABLE,
        unit="t",
        label=Words("past assessments, reference points and ABC", "過年度の評価・管理基準値と ABC"),
        meaning=Words(
            "The reference points and the ABC of each assessment, from the folder history/.",
            "history フォルダの記録による、各年度の評価の管理基準値と ABC。",
        ),
        page=pages.OTHER_RUNS,
        depends_on=(),
    ),
    Result(
        name="history.abc_change",
        kind=TABLE,
        unit="t",
        prints=Prints.AS_RECORDED_CATCH,
        label=Words("parts of the change in the ABC", "ABC の変化の内訳"),
        meaning=Words(
            "The change from the previous assessment's ABC, split into parts that add up to it.",
            "前回の評価の ABC からの変化を要因別に分けた値。合計は変化量に一致する。",
        ),
        page=pages.OTHER_RUNS,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="history.abc_change.year_classes",
        kind=TABLE,
        unit="t",
        prints=Prints.AS_RECORDED_CATCH,
        label=Words("change in the ABC from year classes", "年級群による ABC の変化"),
        meaning=Words(
            "The sums of the parts of the stronger year classes and of the weaker ones.",
            "前回の想定を上回った年級群と下回った年級群の、それぞれの寄与の合計。",
        ),
        page=pages.OTHER_RUNS,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="abc_by_age.numbers",
        kind=TABLE,
        unit="thousand",
        label=Words("numbers at age behind the ABC", "ABC の算定に用いた年齢別資源尾数"),
        meaning=Words(
            "The mean numbers at age under the rule, in the ABC's year and the two after it.",
            "漁獲管理規則の下での、ABC 算定年とその後 2 年の年齢別平均資源尾数。",
        ),
        page=pages.OTHER_RUNS,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="abc_by_age.f",
        kind=TABLE,
        unit="per year",
        label=Words("F at age behind the ABC", "ABC の算定に用いた年齢別漁獲係数"),
        meaning=Words(
            "The mean F at age under the rule, in the ABC's year and the two after it.",
            "漁獲管理規則の下での、ABC 算定年とその後 2 年の年齢別平均漁獲係数。",
        ),
        page=pages.OTHER_RUNS,
        depends_on=depends.FUTURE,
    ),
    Result(
        name="abc_by_age.weight",
        kind=TABLE,
        unit="kg",
        label=Words("weight at age behind the ABC", "ABC の算定に用いた年齢別体重"),
        meaning=Words(
            "The mean weight of a fish caught under the rule, in the ABC's year and the two after it.",
            "漁獲管理規則の下での、ABC 算定年とその後 2 年の漁獲物の年齢別平均体重。",
        ),
        page=pages.OTHER_RUNS,
        depends_on=depends.FUTURE,
    ),
)

FAMILIES = (
    Family(
        forms=(
            Form(
                name="alternative.{alternative}.{result}",
                label=Words("alternative run, {alternative}, {result}", "別設定の計算・{alternative}・{result}"),
                meaning=Words("It is of an alternative run.", "別設定の計算の値である。"),
                page=pages.OTHER_RUNS,
            ),
            Form(
                name="without.{index}.{result}",
                label=Words("without, {index}, {result}", "除外・{index}・{result}"),
                meaning=Words("It is of the fit without one index.", "指標値を 1 つ除いた計算の値である。"),
                page=pages.OTHER_RUNS,
            ),
            Form(
                name="alternative.{alternative}.{result}_percent",
                kind=SERIES,
                unit="%",
                label=Words(
                    "alternative run, {alternative}, {result} as a percentage",
                    "別設定の計算・{alternative}・{result}の比率",
                ),
                meaning=Words(
                    "An alternative run's last estimate as a percentage of the base case's.",
                    "基本設定に対する、別設定の計算の最新年の推定値の割合。",
                ),
                page=pages.OTHER_RUNS,
            ),
            Form(
                name="without.{index}.{result}_percent",
                kind=SERIES,
                unit="%",
                label=Words("without, {index}, {result} as a percentage", "除外・{index}・{result}の比率"),
                meaning=Words(
                    "The last estimate without one index, as a percentage of the base case's.",
                    "基本設定に対する、指標値を 1 つ除いた計算の最新年の推定値の割合。",
                ),
                page=pages.OTHER_RUNS,
            ),
        ),
        repeats=("biomass", "ssb", "recruitment", "f", "index_level", "catch_level"),
    ),
    Family(
        forms=(
            Form(
                name="alternative.{alternative}.{result}",
                label=Words("alternative run, {alternative}, {result}", "別設定の計算・{alternative}・{result}"),
                meaning=Words(
                    "It is of an alternative run, carried through to the advice.",
                    "別設定の計算を管理基準値やABCまで進めた値である。",
                ),
                page=pages.OTHER_RUNS,
            ),
        ),
        repeats=("msy", "biomass_msy", "target", "limit", "ban", "abc", "biomass_over_msy", "f_over_fmsy"),
    ),
    Family(
        forms=(
            Form(
                name="history.{result}",
                kind=TABLE,
                label=Words("past assessments, {result}", "過年度の評価・{result}"),
                meaning=Words(
                    "A quantity as each assessment estimated it, from the folder history/.",
                    "history フォルダの記録による、各年度の評価での推定値。",
                ),
                page=pages.OTHER_RUNS,
            ),
            Form(
                name="history.forecast.{result}",
                kind=TABLE,
                label=Words("past assessments, forecast, {result}", "過年度の評価・予測値・{result}"),
                meaning=Words("A quantity as each past assessment projected it.", "過年度の各評価での将来予測の値。"),
                page=pages.OTHER_RUNS,
            ),
        ),
        repeats=("ssb", "biomass", "recruitment", "catch", "f_over_fmsy", "index_level"),
    ),
    Family(
        forms=(
            Form(
                name="history.revised.{result}",
                kind=SERIES,
                unit="%",
                label=Words(
                    "past assessments, against the previous estimate, {result}", "過年度の評価・前回比・{result}"
                ),
                meaning=Words(
                    "Today's estimate for the previous assessment's last year, as a percentage of that assessment's.",
                    "前回の評価の最終年について、前回の推定値に対する今回の推定値の割合。",
                ),
                page=pages.OTHER_RUNS,
            ),
        ),
        repeats=("ssb", "biomass", "recruitment", "f_over_fmsy", "index_level"),
    ),
    Family(
        forms=(
            Form(
                name="history.previous.{result}",
                label=Words("past assessments, previous assessment, {result}", "過年度の評価・前回の評価・{result}"),
                meaning=Words("It is as the previous assessment had it.", "前回の評価での値である。"),
                page=pages.OTHER_RUNS,
            ),
        ),
        repeats=(
            "ssb",
            "biomass",
            "recruitment",
            "f_over_fmsy",
            "index_level",
            "target",
            "limit",
            "msy",
            "abc",
            "biomass_vs_target",
            "biomass_vs_limit",
            "f_vs_fmsy",
            "f_vs_ftarget",
            "level",
            "trend",
        ),
    ),
)

TOPIC = Topic(
    title=Words("Other runs and past assessments", "その他の計算と過去の評価"), results=RESULTS, families=FAMILIES
)
