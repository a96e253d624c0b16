"""What only the `length` engine gives."""

from reportgen.catalogue import depends, pages
from reportgen.catalogue.declaring import CHECKS, MOULTS, SERIES, TABLE, VALUE, VERDICT, Result, Topic
from reportgen.catalogue.words import Words

RESULTS = (
    Result(
        name="abundance",
        kind=SERIES,
        unit="thousand",
        label=Words("numbers", "資源尾数"),
        meaning=Words("The numbers in the stock, over all lengths.", "全体長階級を合計した資源尾数。"),
        page=pages.LENGTH_BASED,
        depends_on=depends.FIT,
    ),
    Result(
        name="at_length.numbers",
        kind=TABLE,
        unit="thousand",
        label=Words("by length, numbers", "体長別・尾数"),
        meaning=Words("The estimated numbers by year and length class.", "年別・体長階級別の資源尾数の推定値。"),
        page=pages.LENGTH_BASED,
        depends_on=depends.FIT,
    ),
    Result(
        name="at_length.observed",
        kind=TABLE,
        unit="thousand",
        label=Words("by length, observed", "体長別・観測値"),
        meaning=Words(
            "The numbers by year and length class that the survey implies.",
            "調査から求めた年別・体長階級別の資源尾数。",
        ),
        page=pages.LENGTH_BASED,
        depends_on=depends.FIT,
    ),
    Result(
        name="at_length.caught",
        kind=TABLE,
        unit="thousand",
        label=Words("by length, catch in numbers", "体長別・漁獲尾数"),
        meaning=Words("The numbers caught by year and length class.", "年別・体長階級別の漁獲尾数。"),
        page=pages.LENGTH_BASED,
        depends_on=depends.FIT,
    ),
    Result(
        name="transitions",
        kind=TABLE,
        label=Words("transitions", "推移行列"),
        meaning=Words("The chance of growing from each length class into each other.", "体長階級間の推移確率。"),
        page=pages.LENGTH_BASED,
        depends_on=depends.FIT,
    ),
    Result(
        name="length_parameters",
        kind=TABLE,
        unit="parameter",
        label=Words("parameters", "パラメータ"),
        meaning=Words(
            "The estimate and standard error of each parameter and each year's recruits.",
            "各パラメータと各年の加入尾数の推定値と標準誤差。",
        ),
        page=pages.LENGTH_BASED,
        depends_on=depends.FIT,
    ),
    Result(
        name="length_classes",
        kind=TABLE,
        label=Words("length classes", "体長階級"),
        meaning=Words(
            "The length, weight, growth, share of recruits and chance of moulting of each class.",
            "体長階級ごとの体長、体重、成長量、加入の割合、脱皮確率。",
        ),
        page=pages.LENGTH_BASED,
        depends_on=depends.FIT,
    ),
    Result(
        name="moult_model",
        kind=VERDICT,
        values=MOULTS,
        label=Words("moulting model", "脱皮成長のモデル"),
        meaning=Words("The shape of the moulting curve that is used.", "用いた脱皮確率の関数形。"),
        page=pages.LENGTH_BASED,
        depends_on=depends.FIT,
    ),
    Result(
        name="moult_models",
        kind=TABLE,
        label=Words("moulting models", "脱皮成長のモデルの比較"),
        meaning=Words(
            "The likelihood and AIC of each shape of the moulting curve.", "脱皮確率の関数形ごとの尤度と AIC。"
        ),
        page=pages.LENGTH_BASED,
        depends_on=depends.FIT,
    ),
    Result(
        name="moult_curves",
        kind=TABLE,
        label=Words("moulting curves", "脱皮成長の曲線"),
        meaning=Words(
            "The chance of moulting by length class, under each shape.", "関数形ごとの体長階級別の脱皮確率。"
        ),
        page=pages.LENGTH_BASED,
        depends_on=depends.FIT,
    ),
    Result(
        name="q_relative_error",
        kind=VALUE,
        label=Words("relative error of catchability", "漁獲効率の相対誤差"),
        meaning=Words(
            "The standard error of the survey's catchability, divided by its estimate.",
            "調査の漁獲効率の標準誤差を推定値で割った値。",
        ),
        page=pages.LENGTH_BASED,
        depends_on=depends.FIT,
    ),
    Result(
        name="q_identified",
        kind=VERDICT,
        values=CHECKS,
        label=Words("catchability determined", "漁獲効率の推定可能性"),
        meaning=Words(
            "It passes if that relative error is at most 0.5.", "漁獲効率の相対誤差が 0.5 以下であれば適合とする。"
        ),
        page=pages.LENGTH_BASED,
        depends_on=depends.FIT,
    ),
)

TOPIC = Topic(title=Words("Length-based analysis", "体長に基づく解析"), results=RESULTS)
