"""The stock-recruitment relationship and its checks."""

from reportgen.catalogue import depends, pages
from reportgen.catalogue.declaring import CHECKS, CURVES, SERIES, TABLE, VALUE, VERDICT, Result, Topic
from reportgen.catalogue.words import Words

RESULTS = (
    Result(
        name="recruit_age",
        kind=VALUE,
        unit="age",
        label=Words("age at recruitment", "加入年齢"),
        meaning=Words("The years from spawning to recruitment.", "産卵から加入までの年数。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.parents",
        kind=SERIES,
        unit="t",
        label=Words("stock-recruitment relationship, spawning biomass", "再生産関係・親魚量"),
        meaning=Words("The spawning biomass that bore each year's recruits.", "各年の加入群を産んだ親魚量。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.recruits",
        kind=SERIES,
        unit="thousand",
        label=Words("stock-recruitment relationship, recruitment", "再生産関係・加入量"),
        meaning=Words("The recruits that are paired with that spawning biomass.", "親魚量と対応させた加入尾数。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.shape",
        kind=VERDICT,
        values=CURVES,
        label=Words("stock-recruitment relationship, shape", "再生産関係・関数形"),
        meaning=Words("The shape of the curve that is used.", "用いた再生産関係の関数形。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.a",
        kind=VALUE,
        unit="parameter",
        label=Words("stock-recruitment relationship, parameter a", "再生産関係・パラメータ a"),
        meaning=Words(
            "The curve's a, which sets the recruits per spawner of a small stock.",
            "親魚量が少ないときの再生産成功率を決めるパラメータ a。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.b",
        kind=VALUE,
        unit="parameter",
        label=Words("stock-recruitment relationship, parameter b", "再生産関係・パラメータ b"),
        meaning=Words(
            "The curve's b, which is a hockey stick's break point or else the strength of density dependence.",
            "ホッケー・スティック型の折れ点、または密度効果の強さを表すパラメータ b。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.sigma",
        kind=VALUE,
        unit="parameter",
        label=Words("stock-recruitment relationship, σ", "再生産関係・σ"),
        meaning=Words(
            "The standard deviation of log recruitment about the curve.", "再生産関係のまわりの対数加入量の標準偏差。"
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.rho",
        kind=VALUE,
        unit="parameter",
        label=Words("stock-recruitment relationship, ρ", "再生産関係・ρ"),
        meaning=Words(
            "The autocorrelation of the deviations from one year to the next.", "加入量の残差の 1 年差の自己相関係数。"
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.steepness",
        kind=VALUE,
        label=Words("stock-recruitment relationship, steepness", "再生産関係・スティープネス"),
        meaning=Words("The steepness h of the curve.", "再生産関係のスティープネス h。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.r0",
        kind=VALUE,
        unit="thousand",
        label=Words("stock-recruitment relationship, unfished recruitment", "再生産関係・漁獲がない場合の加入量"),
        meaning=Words("The recruitment at equilibrium without fishing.", "漁獲がない場合の平衡状態での加入尾数。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.mean_over_median",
        kind=VALUE,
        unit="ratio",
        label=Words("stock-recruitment relationship, mean over median", "再生産関係・平均値と中央値の比"),
        meaning=Words(
            "Mean recruitment divided by the median that the curve gives.",
            "再生産関係が与える中央値に対する平均加入量の比。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.deviation",
        kind=SERIES,
        label=Words("stock-recruitment relationship, deviation", "再生産関係・偏差"),
        meaning=Words(
            "The logarithm of each year's recruits over those of the curve.",
            "再生産関係の予測値に対する各年の加入量の比の対数。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.curve",
        kind=TABLE,
        label=Words("stock-recruitment relationship, curve", "再生産関係・曲線"),
        meaning=Words(
            "The curve and its interval, over a range of spawning biomass.", "親魚量ごとの再生産関係の予測値と区間。"
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.curves",
        kind=TABLE,
        unit="thousand",
        label=Words("stock-recruitment relationship, curves", "再生産関係・各曲線"),
        meaning=Words(
            "The recruits that each candidate curve gives, over a range of spawning biomass.",
            "候補とした各再生産関係による親魚量ごとの加入尾数。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.candidates",
        kind=TABLE,
        label=Words("stock-recruitment relationship, candidate curves", "再生産関係・候補の比較"),
        meaning=Words(
            "The parameters and AICc of each shape and method of fitting.", "関数形と最適化法ごとのパラメータと AICc。"
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.share.{curve}",
        kind=VALUE,
        unit="%",
        label=Words("stock-recruitment relationship, share, {curve}", "再生産関係・割合・{curve}"),
        meaning=Words(
            "The percentage of the projection's simulations that use this shape.",
            "将来予測の試行のうち、この関数形を用いる割合。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.jackknife",
        kind=TABLE,
        unit="parameter",
        label=Words("stock-recruitment relationship, jackknife", "再生産関係・ジャックナイフ"),
        meaning=Words("The parameters with each year left out in turn.", "1 年ずつ除いて推定したパラメータ。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.profile",
        kind=TABLE,
        label=Words("stock-recruitment relationship, profile likelihood", "再生産関係・プロファイル尤度"),
        meaning=Words("The profile log likelihood of b.", "b のプロファイル対数尤度。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.bootstrap",
        kind=TABLE,
        unit="parameter",
        label=Words("stock-recruitment relationship, bootstrap", "再生産関係・ブートストラップ"),
        meaning=Words("The parameters of each bootstrap replicate.", "ブートストラップの各回のパラメータ。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.interval",
        kind=TABLE,
        unit="parameter",
        label=Words("stock-recruitment relationship, interval", "再生産関係・区間"),
        meaning=Words(
            "The intervals of the parameters, from the bootstrap.", "ブートストラップによるパラメータの区間。"
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.refitted.a",
        kind=VALUE,
        unit="parameter",
        label=Words("stock-recruitment relationship, refitted, parameter a", "再生産関係・再推定値・パラメータ a"),
        meaning=Words(
            "The a that this year's data give, beside the adopted curve.",
            "合意された再生産関係とは別に、今年度のデータで推定した a。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.refitted.b",
        kind=VALUE,
        unit="parameter",
        label=Words("stock-recruitment relationship, refitted, parameter b", "再生産関係・再推定値・パラメータ b"),
        meaning=Words(
            "The b that this year's data give, beside the adopted curve.",
            "合意された再生産関係とは別に、今年度のデータで推定した b。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.refitted.sigma",
        kind=VALUE,
        unit="parameter",
        label=Words("stock-recruitment relationship, refitted, σ", "再生産関係・再推定値・σ"),
        meaning=Words(
            "The σ that this year's data give, beside the adopted curve.",
            "合意された再生産関係とは別に、今年度のデータで推定した σ。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.refitted.rho",
        kind=VALUE,
        unit="parameter",
        label=Words("stock-recruitment relationship, refitted, ρ", "再生産関係・再推定値・ρ"),
        meaning=Words(
            "The ρ that this year's data give, beside the adopted curve.",
            "合意された再生産関係とは別に、今年度のデータで推定した ρ。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.regime",
        kind=SERIES,
        unit="count",
        label=Words("stock-recruitment relationship, regime", "再生産関係・レジーム"),
        meaning=Words(
            "The number of the regime that each year belongs to, from 1.", "各年が属するレジームの番号（1 から）。"
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.regimes",
        kind=TABLE,
        unit="parameter",
        label=Words("stock-recruitment relationship, regimes", "再生産関係・レジーム別のパラメータ"),
        meaning=Words("The parameters and the number of years of each regime.", "レジームごとのパラメータと年数。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.regime_curve.{regime}",
        kind=TABLE,
        label=Words(
            "stock-recruitment relationship, curve of a regime, {regime}", "再生産関係・レジーム別の曲線・{regime}"
        ),
        meaning=Words("One regime's curve and its interval.", "各レジームの再生産関係の予測値と区間。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.regime_candidates",
        kind=TABLE,
        label=Words("stock-recruitment relationship, candidate regimes", "再生産関係・レジームの候補"),
        meaning=Words(
            "Each choice of what differs between regimes, ranked by AICc.",
            "レジーム間で変えるパラメータの組合せごとの AICc。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.log_likelihood",
        kind=VALUE,
        label=Words("stock-recruitment relationship, log likelihood", "再生産関係・対数尤度"),
        meaning=Words("The log likelihood of the fit with regimes.", "レジームを考慮したモデルの対数尤度。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.aicc",
        kind=VALUE,
        label=Words("stock-recruitment relationship, AICc", "再生産関係・AICc"),
        meaning=Words("The AICc of the fit with regimes.", "レジームを考慮したモデルの AICc。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.single_aicc",
        kind=VALUE,
        label=Words("stock-recruitment relationship, AICc without regimes", "再生産関係・レジームなしの AICc"),
        meaning=Words("The AICc of one curve for all years.", "全期間を 1 本の曲線とした場合の AICc。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.regimes_supported",
        kind=VERDICT,
        values=CHECKS,
        label=Words("stock-recruitment relationship, support for regimes", "再生産関係・レジームの支持"),
        meaning=Words(
            "It passes if the regimes have a lower AICc than one curve.",
            "レジームを考慮した方が AICc が小さければ適合とする。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
)

TOPIC = Topic(title=Words("Stock and recruitment", "再生産関係"), results=RESULTS)
