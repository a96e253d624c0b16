"""What only the `vpa` engine gives."""

from reportgen.catalogue import depends, pages
from reportgen.catalogue.declaring import CHECKS, SERIES, TABLE, VALUE, VERDICT, Family, Form, Result, Topic
from reportgen.catalogue.words import Words

RESULTS = (
    Result(
        name="objective",
        kind=VALUE,
        unit="parameter",
        label=Words("objective function", "目的関数"),
        meaning=Words("The minimum of the objective function of the tuning.", "チューニングの目的関数の最小値。"),
        page=pages.AGE_STRUCTURED,
        depends_on=depends.FIT,
    ),
    Result(
        name="second_minimum.objective",
        kind=VALUE,
        unit="parameter",
        label=Words("second minimum, objective function", "別の極小解・目的関数"),
        meaning=Words(
            "The objective function at a second minimum of the tuning.", "チューニングの別の極小解での目的関数の値。"
        ),
        page=pages.AGE_STRUCTURED,
        depends_on=depends.FIT,
    ),
    Result(
        name="second_minimum.ssb",
        kind=VALUE,
        unit="t",
        label=Words("second minimum, spawning biomass", "別の極小解・親魚量"),
        meaning=Words("The last year's spawning biomass at that second minimum.", "別の極小解での最新年の親魚量。"),
        page=pages.AGE_STRUCTURED,
        depends_on=depends.FIT,
    ),
    Result(
        name="filled_zeros",
        kind=VALUE,
        unit="count",
        label=Words("zero catches replaced", "置き換えた漁獲尾数 0"),
        meaning=Words(
            "How many zero catches at age were fitted as half the smallest catch at that age.",
            "同じ年齢の最小値の半分に置き換えた漁獲尾数 0 の数。",
        ),
        page=pages.AGE_STRUCTURED,
        depends_on=depends.FIT,
    ),
    Result(
        name="bootstrap_replicates",
        kind=VALUE,
        unit="count",
        label=Words("bootstrap replicates", "ブートストラップの回数"),
        meaning=Words(
            "The number of bootstrap replicates behind the intervals.", "区間の計算に用いたブートストラップの回数。"
        ),
        page=pages.AGE_STRUCTURED,
        depends_on=depends.FIT,
    ),
    Result(
        name="bootstrap.holds_estimate",
        kind=VERDICT,
        values=CHECKS,
        label=Words("bootstrap, interval includes the estimate", "ブートストラップ・区間が点推定値を含むこと"),
        meaning=Words(
            "It passes if the bootstrap interval of the last spawning biomass holds the estimate.",
            "最新年の親魚量のブートストラップ区間が点推定値を含めば適合とする。",
        ),
        page=pages.AGE_STRUCTURED,
        depends_on=depends.FIT,
    ),
    Result(
        name="assumed_recruits",
        kind=SERIES,
        unit="thousand",
        label=Words("assumed recruits", "仮定した加入量"),
        meaning=Words(
            "The recruits that are assumed, since no catch tells of them.", "漁獲の情報がないために仮定した加入尾数。"
        ),
        page=pages.CLOSED_YEARS,
        depends_on=depends.FIT,
    ),
    Result(
        name="given_recruits",
        kind=SERIES,
        unit="thousand",
        label=Words("given recruits", "与えた加入量"),
        meaning=Words(
            "The recruits that the settings give in place of estimates.", "推定値に代えて設定で与えた加入尾数。"
        ),
        page=pages.MAJOR_STOCKS,
        depends_on=depends.FIT,
    ),
    Result(
        name="plus_group_age",
        kind=SERIES,
        unit="age",
        label=Words("age of the plus group", "プラスグループの年齢"),
        meaning=Words(
            "The age of the plus group in each year, where it changes.",
            "プラスグループの年齢が変わる場合の、各年のその年齢。",
        ),
        page=pages.MAJOR_STOCKS,
        depends_on=depends.FIT,
    ),
    Result(
        name="penalty.weight",
        kind=VALUE,
        label=Words("penalty, weight", "ペナルティ・重み"),
        meaning=Words("The weight λ of the ridge penalty.", "リッジペナルティの重み λ。"),
        page=pages.MAJOR_STOCKS,
        depends_on=depends.FIT,
    ),
    Result(
        name="penalty.eta",
        kind=VALUE,
        label=Words("penalty, η", "ペナルティ・η"),
        meaning=Words("The share η that divides the penalty between ages.", "ペナルティを年齢間で配分する重み η。"),
        page=pages.MAJOR_STOCKS,
        depends_on=depends.FIT,
    ),
    Result(
        name="penalty.rho",
        kind=VALUE,
        label=Words("penalty, ρ", "ペナルティ・ρ"),
        meaning=Words(
            "The retrospective bias at the weights that the search chose.",
            "探索で選んだ重みでのレトロスペクティブバイアス。",
        ),
        page=pages.MAJOR_STOCKS,
        depends_on=depends.FIT,
    ),
    Result(
        name="penalty.search",
        kind=TABLE,
        label=Words("penalty, search", "ペナルティ・探索"),
        meaning=Words(
            "The retrospective bias at each λ and η that was tried.",
            "探索した λ と η ごとのレトロスペクティブバイアス。",
        ),
        page=pages.MAJOR_STOCKS,
        depends_on=depends.FIT,
    ),
)

FAMILIES = (
    Family(
        forms=(
            Form(
                name="untuned.{result}",
                label=Words("untuned, {result}", "チューニングなし・{result}"),
                meaning=Words("It is of the analysis without tuning.", "チューニングを行わない場合の値である。"),
                page=pages.AGE_STRUCTURED,
            ),
            Form(
                name="low_m.{result}",
                label=Words("lower M, {result}", "M を低くした場合・{result}"),
                meaning=Words(
                    "It is of the analysis with a lower natural mortality.", "自然死亡係数を低くした場合の値である。"
                ),
                page=pages.AGE_STRUCTURED,
            ),
            Form(
                name="high_m.{result}",
                label=Words("higher M, {result}", "M を高くした場合・{result}"),
                meaning=Words(
                    "It is of the analysis with a higher natural mortality.", "自然死亡係数を高くした場合の値である。"
                ),
                page=pages.AGE_STRUCTURED,
            ),
            Form(
                name="untuned.{result}_percent",
                kind=SERIES,
                unit="%",
                label=Words("untuned, {result} as a percentage", "チューニングなし・{result}の比率"),
                meaning=Words(
                    "The estimates without tuning, as a percentage of the base case's.",
                    "基本設定に対する、チューニングを行わない場合の推定値の割合。",
                ),
                page=pages.AGE_STRUCTURED,
            ),
            Form(
                name="low_m.{result}_percent",
                kind=SERIES,
                unit="%",
                label=Words("lower M, {result} as a percentage", "M を低くした場合・{result}の比率"),
                meaning=Words(
                    "The estimates with a lower M, as a percentage of the base case's.",
                    "基本設定に対する、M を低くした場合の推定値の割合。",
                ),
                page=pages.AGE_STRUCTURED,
            ),
            Form(
                name="high_m.{result}_percent",
                kind=SERIES,
                unit="%",
                label=Words("higher M, {result} as a percentage", "M を高くした場合・{result}の比率"),
                meaning=Words(
                    "The estimates with a higher M, as a percentage of the base case's.",
                    "基本設定に対する、M を高くした場合の推定値の割合。",
                ),
                page=pages.AGE_STRUCTURED,
            ),
            Form(
                name="m_sensitivity.{result}",
                kind=TABLE,
                unit="%",
                label=Words("sensitivity to M, {result}", "M の感度分析・{result}"),
                meaning=Words(
                    "The percentages for the lower and the higher M, by year.",
                    "M を低くした場合と高くした場合の、基本設定に対する年別の割合。",
                ),
                page=pages.AGE_STRUCTURED,
            ),
        ),
        repeats=("biomass", "ssb", "recruitment"),
    ),
)

TOPIC = Topic(title=Words("Cohort analysis", "コホート解析"), results=RESULTS, families=FAMILIES)
