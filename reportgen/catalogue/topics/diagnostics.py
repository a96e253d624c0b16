"""Residuals, retrospective analyses and the fit to the indices."""

from reportgen.catalogue import depends, pages
from reportgen.catalogue.declaring import (
    CHECKS,
    SERIES,
    TABLE,
    TESTS,
    VALUE,
    VERDICT,
    ComparedWith,
    Family,
    Form,
    Prints,
    Result,
    Topic,
)
from reportgen.catalogue.words import Words

RESULTS = (
    Result(
        name="index.{index}.fitted",
        kind=SERIES,
        unit="index",
        prints=Prints.IN_UNIT_OF_INDEX,
        label=Words("{the_index}, fitted values", "{the_index}・予測値"),
        meaning=Words("The values of the index that the model predicts.", "モデルによる指標値の予測値。"),
        page=pages.OWN_MODEL,
        depends_on=depends.FIT,
    ),
    Result(
        name="index.{index}.q",
        kind=VALUE,
        unit="parameter",
        label=Words("{the_index}, catchability", "{the_index}・漁獲効率"),
        meaning=Words("The index's catchability q.", "指標値の比例係数 q。"),
        page=pages.OWN_MODEL,
        depends_on=depends.FIT,
    ),
    Result(
        name="index.{index}.b",
        kind=VALUE,
        unit="parameter",
        label=Words("{the_index}, parameter b", "{the_index}・パラメータ b"),
        meaning=Words(
            "The power b that relates the index to the stock.", "指標値と資源の量の非線形性を表すべき指数 b。"
        ),
        page=pages.OWN_MODEL,
        depends_on=depends.FIT,
    ),
    Result(
        name="index.{index}.sigma",
        kind=VALUE,
        unit="parameter",
        label=Words("{the_index}, σ", "{the_index}・σ"),
        meaning=Words("The standard deviation of the index's log residuals.", "指標値の対数残差の標準偏差。"),
        page=pages.OWN_MODEL,
        depends_on=depends.FIT,
    ),
    Result(
        name="survey.observed",
        kind=TABLE,
        unit="thousand",
        label=Words("survey, observed", "調査・観測値"),
        meaning=Words("The survey's numbers by year and group.", "調査による年別・区分別の尾数。"),
        page=pages.OWN_MODEL,
        depends_on=depends.FIT,
    ),
    Result(
        name="survey.fitted",
        kind=TABLE,
        unit="thousand",
        label=Words("survey, fitted values", "調査・予測値"),
        meaning=Words(
            "The survey's numbers that the model predicts, by year and group.", "調査の年別・区分別の尾数の予測値。"
        ),
        page=pages.OWN_MODEL,
        depends_on=depends.FIT,
    ),
    Result(
        name="failed_refits",
        kind=VALUE,
        unit="count",
        label=Words("number of failed refits", "収束しなかった再推定の回数"),
        meaning=Words("How many of the refits for diagnostics failed.", "診断のための再推定のうち、失敗した回数。"),
        page=pages.OWN_MODEL,
        depends_on=depends.FIT,
    ),
)

FAMILIES = (
    Family(
        forms=(
            Form(
                name="index.{index}.{result}",
                label=Words("{the_index}, {result}", "{the_index}・{result}"),
                meaning=Words("The residuals are those of an index.", "対象は指標値の残差である。"),
            ),
            Form(
                name="{variant}.index.{index}.{result}",
                label=Words("{variant}, {the_index}, {result}", "{variant}・{the_index}・{result}"),
                meaning=Words(
                    "The residuals are those of an index in one variant.", "対象は各モデルでの指標値の残差である。"
                ),
            ),
            Form(
                name="survey.{result}",
                label=Words("survey, {result}", "調査・{result}"),
                meaning=Words(
                    "The residuals are those of a length-based model's survey.",
                    "対象は体長に基づくモデルでの調査の残差である。",
                ),
            ),
            Form(
                name="survey_group.{survey_group}.{result}",
                label=Words("survey group, {survey_group}, {result}", "調査の区分・{survey_group}・{result}"),
                meaning=Words(
                    "The residuals are those of one group in the survey.", "対象は調査の各区分の残差である。"
                ),
            ),
            Form(
                name="one_step.age.{age}.{result}",
                label=Words("one-step-ahead, age, {age}, {result}", "1 期先予測・年齢・{age}・{result}"),
                meaning=Words(
                    "The residuals are those of the catch at one age, one step ahead.",
                    "対象は各年齢の漁獲尾数の 1 期先予測残差である。",
                ),
            ),
            Form(
                name="sr.{result}",
                label=Words("stock-recruitment relationship, {result}", "再生産関係・{result}"),
                meaning=Words(
                    "The residuals are those of recruitment, after any autocorrelation is taken out.",
                    "対象は自己相関を除いた後の加入量の残差である。",
                ),
                page=pages.MANAGEMENT,
                depends_on=depends.CURVE,
            ),
            Form(
                name="sr.candidate.{curve}.{result}",
                label=Words("candidate curve, {curve}, {result}", "再生産関係の候補・{curve}・{result}"),
                meaning=Words(
                    "The residuals are those of one candidate curve, after any autocorrelation is taken out.",
                    "対象は各候補の再生産関係の、自己相関を除いた後の残差である。",
                ),
                page=pages.MANAGEMENT,
                depends_on=depends.CURVE,
            ),
            Form(
                name="sr.candidate.{curve}.raw.{result}",
                label=Words(
                    "candidate curve, {curve}, before autocorrelation, {result}",
                    "再生産関係の候補・{curve}・自己相関の考慮前・{result}",
                ),
                meaning=Words(
                    "The residuals are those of one candidate curve, before the autocorrelation is taken out.",
                    "対象は各候補の再生産関係の、自己相関を除く前の残差である。",
                ),
                page=pages.MANAGEMENT,
                depends_on=depends.CURVE,
            ),
            Form(
                name="sr.raw.{result}",
                label=Words(
                    "stock-recruitment relationship, before autocorrelation, {result}",
                    "再生産関係・自己相関の考慮前・{result}",
                ),
                meaning=Words(
                    "The residuals are those of recruitment, before the autocorrelation is taken out.",
                    "対象は自己相関を除く前の加入量の残差である。",
                ),
                page=pages.MANAGEMENT,
                depends_on=depends.CURVE,
            ),
        ),
        results=(
            Result(
                name="residual",
                kind=SERIES,
                label=Words("residuals", "残差"),
                meaning=Words("The residual of each year.", "各年の残差。"),
                page=pages.OWN_MODEL,
                depends_on=(*depends.FIT, "status.significance"),
            ),
            Result(
                name="normal_quantile",
                kind=SERIES,
                label=Words("normal quantiles", "正規分位点"),
                meaning=Words(
                    "The normal quantile that matches each residual's rank.", "各残差の順位に対応する正規分位点。"
                ),
                page=pages.OWN_MODEL,
                depends_on=(*depends.FIT, "status.significance"),
            ),
            Result(
                name="acf",
                kind=TABLE,
                label=Words("autocorrelation", "自己相関"),
                meaning=Words("The autocorrelation of the residuals at each lag.", "時間差ごとの残差の自己相関。"),
                page=pages.OWN_MODEL,
                depends_on=(*depends.FIT, "status.significance"),
            ),
            Result(
                name="acf_bound",
                kind=VALUE,
                label=Words("bound of the autocorrelation", "自己相関の信頼限界"),
                meaning=Words(
                    "The 95% bound of the autocorrelation of independent residuals.",
                    "残差が独立な場合の自己相関の 95% 信頼限界。",
                ),
                page=pages.OWN_MODEL,
                depends_on=(*depends.FIT, "status.significance"),
            ),
            Result(
                name="normality",
                kind=VERDICT,
                values=TESTS,
                label=Words("test of normality", "正規性の検定"),
                meaning=Words(
                    "The outcome of the Shapiro-Wilk test that the residuals are normal.",
                    "残差の正規性の Shapiro-Wilk 検定の結果。",
                ),
                page=pages.OWN_MODEL,
                depends_on=(*depends.FIT, "status.significance"),
            ),
            Result(
                name="normality.p",
                kind=VALUE,
                unit="p",
                label=Words("test of normality, p value", "正規性の検定・p 値"),
                meaning=Words("The p value of the Shapiro-Wilk test.", "Shapiro-Wilk 検定の p 値。"),
                page=pages.OWN_MODEL,
                depends_on=(*depends.FIT, "status.significance"),
            ),
            Result(
                name="distribution",
                kind=VERDICT,
                values=TESTS,
                label=Words("Kolmogorov-Smirnov test", "Kolmogorov-Smirnov 検定"),
                meaning=Words(
                    "The outcome of the Kolmogorov-Smirnov test that the residuals are normal.",
                    "残差の正規性の Kolmogorov-Smirnov 検定の結果。",
                ),
                page=pages.OWN_MODEL,
                depends_on=(*depends.FIT, "status.significance"),
            ),
            Result(
                name="distribution.p",
                kind=VALUE,
                unit="p",
                label=Words("Kolmogorov-Smirnov test, p value", "Kolmogorov-Smirnov 検定・p 値"),
                meaning=Words("The p value of the Kolmogorov-Smirnov test.", "Kolmogorov-Smirnov 検定の p 値。"),
                page=pages.OWN_MODEL,
                depends_on=(*depends.FIT, "status.significance"),
            ),
            Result(
                name="independence",
                kind=VERDICT,
                values=TESTS,
                label=Words("test of autocorrelation", "自己相関の検定"),
                meaning=Words(
                    "The outcome of the Ljung-Box test that the residuals have no autocorrelation.",
                    "残差の自己相関の Ljung-Box 検定の結果。",
                ),
                page=pages.OWN_MODEL,
                depends_on=(*depends.FIT, "status.significance"),
            ),
            Result(
                name="independence.p",
                kind=VALUE,
                unit="p",
                label=Words("test of autocorrelation, p value", "自己相関の検定・p 値"),
                meaning=Words("The p value of the Ljung-Box test.", "Ljung-Box 検定の p 値。"),
                page=pages.OWN_MODEL,
                depends_on=(*depends.FIT, "status.significance"),
            ),
            Result(
                name="no_trend",
                kind=VERDICT,
                values=TESTS,
                label=Words("test of trend", "経年傾向の検定"),
                meaning=Words(
                    "The outcome of the test that the residuals have no trend over the years.",
                    "残差の経年傾向の検定の結果。",
                ),
                page=pages.OWN_MODEL,
                depends_on=(*depends.FIT, "status.significance"),
            ),
            Result(
                name="no_trend.p",
                kind=VALUE,
                unit="p",
                label=Words("test of trend, p value", "経年傾向の検定・p 値"),
                meaning=Words("The p value of the test of trend.", "経年傾向の検定の p 値。"),
                page=pages.OWN_MODEL,
                depends_on=(*depends.FIT, "status.significance"),
            ),
        ),
    ),
    Family(
        forms=(
            Form(
                name="retrospective.{result}",
                kind=TABLE,
                label=Words("retrospective analysis, {result}", "レトロスペクティブ解析・{result}"),
                meaning=Words(
                    "The estimates of a quantity when the latest years of data are taken away one by one.",
                    "最新年から 1 年ずつデータを除いたときの推定値。",
                ),
            ),
            Form(
                name="mohn_rho.{result}",
                kind=VALUE,
                unit="",
                compared_with=ComparedWith.MOHN_RHO_GUIDELINE,
                label=Words("Mohn's ρ, {result}", "Mohn の ρ・{result}"),
                meaning=Words(
                    "Mohn's ρ of a quantity: the mean relative difference of those refits' last estimates from "
                    "today's.",
                    "各再推定の最終年の値と今回の推定値の相対差の平均（Mohn の ρ）。",
                ),
            ),
            Form(
                name="mohn_rho.{result}.acceptable",
                kind=VERDICT,
                unit="",
                values=CHECKS,
                label=Words("Mohn's ρ, {result}, within the guideline", "Mohn の ρ・{result}・目安への適合"),
                meaning=Words(
                    "It passes if Mohn's ρ lies within the guideline.", "Mohn の ρ が目安の範囲内であれば適合とする。"
                ),
                depends_on=("status.mohn_rho_within",),
            ),
            Form(
                name="{variant}.retrospective.{result}",
                kind=TABLE,
                label=Words(
                    "{variant}, retrospective analysis, {result}", "{variant}・レトロスペクティブ解析・{result}"
                ),
                meaning=Words(
                    "The retrospective estimates of a quantity in one variant.",
                    "各モデルのレトロスペクティブ解析の推定値。",
                ),
            ),
            Form(
                name="{variant}.mohn_rho.{result}",
                kind=VALUE,
                unit="",
                compared_with=ComparedWith.MOHN_RHO_GUIDELINE,
                label=Words("{variant}, Mohn's ρ, {result}", "{variant}・Mohn の ρ・{result}"),
                meaning=Words("Mohn's ρ of a quantity in one variant.", "各モデルの Mohn の ρ。"),
            ),
            Form(
                name="{variant}.mohn_rho.{result}.acceptable",
                kind=VERDICT,
                unit="",
                values=CHECKS,
                label=Words(
                    "{variant}, Mohn's ρ, {result}, within the guideline",
                    "{variant}・Mohn の ρ・{result}・目安への適合",
                ),
                meaning=Words(
                    "It passes if one variant's Mohn's ρ lies within the guideline.",
                    "各モデルの Mohn の ρ が目安の範囲内であれば適合とする。",
                ),
                depends_on=("status.mohn_rho_within",),
            ),
        ),
        repeats=("biomass", "ssb", "recruitment", "f", "biomass_over_msy", "f_over_fmsy"),
    ),
)

TOPIC = Topic(title=Words("Diagnostics", "診断"), results=RESULTS, families=FAMILIES)
