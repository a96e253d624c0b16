"""What only the `state_space` engine gives."""

from reportgen.catalogue import depends, pages
from reportgen.catalogue.declaring import CHECKS, TABLE, VALUE, VERDICT, Family, Form, Result, Topic
from reportgen.catalogue.words import Words

RESULTS = (
    Result(
        name="negative_log_likelihood",
        kind=VALUE,
        unit="parameter",
        label=Words("negative log likelihood", "負の対数尤度"),
        meaning=Words("The negative log likelihood at the best fit.", "最適解での負の対数尤度。"),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="parameters",
        kind=VALUE,
        unit="count",
        label=Words("number of parameters", "パラメータ数"),
        meaning=Words("The number of parameters that are estimated.", "推定したパラメータの数。"),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="aic",
        kind=VALUE,
        unit="parameter",
        label=Words("AIC", "AIC"),
        meaning=Words("Akaike's information criterion of the fit.", "モデルの赤池情報量規準。"),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="parameters_inside",
        kind=VERDICT,
        values=CHECKS,
        label=Words("parameters within their bounds", "パラメータが限界に達していないこと"),
        meaning=Words(
            "It passes if no parameter ends at one of its bounds.", "限界に達したパラメータがなければ適合とする。"
        ),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="anchored_numbers",
        kind=VALUE,
        unit="count",
        label=Words("numbers with a prior", "事前分布を与えた資源尾数の数"),
        meaning=Words(
            "How many numbers at age are given a prior, for lack of data.",
            "データがないために事前分布を与えた年齢別資源尾数の数。",
        ),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="parameter.sigma_f.{group}",
        kind=VALUE,
        unit="parameter",
        label=Words("parameter, yearly step of F, {group}", "パラメータ・F の変動の標準偏差・{group}"),
        meaning=Words(
            "The standard deviation of the yearly step in log F, for a group of ages.",
            "年齢群ごとの対数 F の年変動の標準偏差。",
        ),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="parameter.sigma_recruitment",
        kind=VALUE,
        unit="parameter",
        label=Words("parameter, σ of recruitment", "パラメータ・加入量の σ"),
        meaning=Words(
            "The standard deviation of the process error in log recruitment.", "対数加入量の過程誤差の標準偏差。"
        ),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="parameter.sigma_survival.{group}",
        kind=VALUE,
        unit="parameter",
        label=Words("parameter, σ of survival, {group}", "パラメータ・生残の σ・{group}"),
        meaning=Words(
            "The standard deviation of the process error in survival, for a group of ages.",
            "年齢群ごとの生残の過程誤差の標準偏差。",
        ),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="parameter.sigma_catch.{group}",
        kind=VALUE,
        unit="parameter",
        label=Words("parameter, σ of catch, {group}", "パラメータ・漁獲尾数の σ・{group}"),
        meaning=Words(
            "The standard deviation of the error in log catch, for a group of ages.",
            "年齢群ごとの対数漁獲尾数の観測誤差の標準偏差。",
        ),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="parameter.catch_factor.{group}",
        kind=VALUE,
        unit="parameter",
        label=Words("parameter, factor on the catch, {group}", "パラメータ・漁獲の補正係数・{group}"),
        meaning=Words(
            "The factor between the model's catch and the recorded one, in the years that have one.",
            "対象年におけるモデルの漁獲尾数と記録された値の間の補正係数。",
        ),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="parameter.curve_a",
        kind=VALUE,
        unit="parameter",
        label=Words("parameter, a of the curve", "パラメータ・再生産関係の a"),
        meaning=Words("The a of the stock-recruitment curve inside the model.", "モデル内の再生産関係のパラメータ a。"),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="parameter.curve_b",
        kind=VALUE,
        unit="parameter",
        label=Words("parameter, b of the curve", "パラメータ・再生産関係の b"),
        meaning=Words("The b of the stock-recruitment curve inside the model.", "モデル内の再生産関係のパラメータ b。"),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="parameter.gamma",
        kind=VALUE,
        unit="t",
        label=Words("parameter, width of the bend γ", "パラメータ・折れ点の幅 γ"),
        meaning=Words(
            "The width of the bend in a smooth hockey stick.", "平滑化したホッケー・スティック型の折れ点の幅。"
        ),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="parameter.rho",
        kind=VALUE,
        unit="parameter",
        label=Words("parameter, ρ", "パラメータ・ρ"),
        meaning=Words("The correlation between ages of the yearly steps in F.", "F の年変動の年齢間の相関係数。"),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="parameter.phi",
        kind=VALUE,
        unit="parameter",
        label=Words("parameter, autocorrelation φ", "パラメータ・自己相関 φ"),
        meaning=Words("The autocorrelation of the deviations in recruitment.", "加入量の残差の自己相関係数。"),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="catch_fit",
        kind=TABLE,
        unit="thousand",
        label=Words("fitted catch at age", "年齢別漁獲尾数の予測値"),
        meaning=Words("The catch at age that the model predicts.", "モデルによる年齢別漁獲尾数の予測値。"),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="missing_catches",
        kind=VALUE,
        unit="count",
        label=Words("missing catches at age", "年齢別漁獲尾数の欠測の数"),
        meaning=Words("How many catches at age are missing.", "年齢別漁獲尾数の欠測の数。"),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="zero_catches",
        kind=VALUE,
        unit="count",
        label=Words("catches at age of 0", "年齢別漁獲尾数が 0 のセルの数"),
        meaning=Words(
            "How many catches at age are zero and not fitted.",
            "0 であるためにあてはめに用いなかった年齢別漁獲尾数の数。",
        ),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="one_step.catch",
        kind=TABLE,
        label=Words("one-step-ahead, catch", "1 期先予測・漁獲量"),
        meaning=Words(
            "The one-step-ahead residuals of the catch, by year and age.", "年別・年齢別の漁獲尾数の 1 期先予測残差。"
        ),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="one_step.mean",
        kind=VALUE,
        label=Words("one-step-ahead, mean", "1 期先予測・平均"),
        meaning=Words("The mean of all the one-step-ahead residuals.", "すべての 1 期先予測残差の平均。"),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
    Result(
        name="one_step.sd",
        kind=VALUE,
        label=Words("one-step-ahead, standard deviation", "1 期先予測・標準偏差"),
        meaning=Words(
            "The standard deviation of all the one-step-ahead residuals.", "すべての 1 期先予測残差の標準偏差。"
        ),
        page=pages.STATE_SPACE,
        depends_on=depends.FIT,
    ),
)

FAMILIES = (
    Family(
        forms=(
            Form(
                name="standard_error.{result}",
                label=Words("standard error, {result}", "標準誤差・{result}"),
                meaning=Words("This is its standard error.", "その標準誤差を示す。"),
                page=pages.STATE_SPACE,
            ),
        ),
        repeats=("biomass", "ssb", "recruitment", "f", "year_after.ssb"),
    ),
)

TOPIC = Topic(
    title=Words("State-space age-structured model", "状態空間型の齢構成モデル"), results=RESULTS, families=FAMILIES
)
