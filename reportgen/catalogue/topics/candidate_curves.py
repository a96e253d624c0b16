"""The checks of each candidate stock-recruitment curve. Its residuals are declared with all others, in diagnostics."""

from reportgen.catalogue import depends, pages
from reportgen.catalogue.declaring import SERIES, TABLE, VALUE, Result, Topic
from reportgen.catalogue.words import Words

RESULTS = (
    Result(
        name="sr.candidate.{curve}.a",
        kind=VALUE,
        unit="parameter",
        label=Words("candidate curve, {curve}, parameter a", "再生産関係の候補・{curve}・パラメータ a"),
        meaning=Words(
            "The a of one candidate curve, with its bootstrap interval.",
            "各候補のパラメータ a と、そのブートストラップ区間。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.candidate.{curve}.b",
        kind=VALUE,
        unit="parameter",
        label=Words("candidate curve, {curve}, parameter b", "再生産関係の候補・{curve}・パラメータ b"),
        meaning=Words(
            "The b of one candidate curve, with its bootstrap interval.",
            "各候補のパラメータ b と、そのブートストラップ区間。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.candidate.{curve}.sigma",
        kind=VALUE,
        unit="parameter",
        label=Words("candidate curve, {curve}, σ", "再生産関係の候補・{curve}・σ"),
        meaning=Words(
            "The σ of one candidate curve, with its bootstrap interval.", "各候補の σ と、そのブートストラップ区間。"
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.candidate.{curve}.rho",
        kind=VALUE,
        unit="parameter",
        label=Words("candidate curve, {curve}, ρ", "再生産関係の候補・{curve}・ρ"),
        meaning=Words(
            "The ρ of one candidate curve, with its bootstrap interval.", "各候補の ρ と、そのブートストラップ区間。"
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.candidate.{curve}.jackknife",
        kind=TABLE,
        unit="parameter",
        label=Words("candidate curve, {curve}, jackknife", "再生産関係の候補・{curve}・ジャックナイフ"),
        meaning=Words(
            "A candidate's parameters with each year left out in turn.", "1 年ずつ除いて推定した各候補のパラメータ。"
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.candidate.{curve}.influence",
        kind=SERIES,
        unit="%",
        label=Words("candidate curve, {curve}, influence of each year", "再生産関係の候補・{curve}・各年の影響"),
        meaning=Words(
            "The largest change in expected recruitment, at any fitted spawning biomass, when the year is left out.",
            "その年を除いたときの、当てはめに用いた各親魚量での加入量の予測値の変化率の最大値。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.candidate.{curve}.inestimable_years",
        kind=VALUE,
        unit="count",
        label=Words(
            "candidate curve, {curve}, years without which b is not estimable",
            "再生産関係の候補・{curve}・除くと b が定まらない年の数",
        ),
        meaning=Words(
            "The number of the jackknife's fits in which b cannot be told from 0 or infinity.",
            "ジャックナイフで b が 0 または無限大と区別できなかった回数。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.candidate.{curve}.profile",
        kind=TABLE,
        label=Words("candidate curve, {curve}, profile likelihood", "再生産関係の候補・{curve}・プロファイル尤度"),
        meaning=Words("The profile log likelihood of a candidate's b.", "各候補の b のプロファイル対数尤度。"),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.candidate.{curve}.bootstrap",
        kind=TABLE,
        unit="parameter",
        label=Words("candidate curve, {curve}, bootstrap", "再生産関係の候補・{curve}・ブートストラップ"),
        meaning=Words(
            "A candidate's parameters in each bootstrap replicate.", "ブートストラップの各回の各候補のパラメータ。"
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.candidate.{curve}.interval",
        kind=TABLE,
        unit="parameter",
        label=Words("candidate curve, {curve}, interval", "再生産関係の候補・{curve}・区間"),
        meaning=Words(
            "The 90% intervals of a candidate's parameters, from the bootstrap.",
            "ブートストラップによる各候補のパラメータの 90% 区間。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.candidate.{curve}.inestimable_percent",
        kind=VALUE,
        unit="%",
        label=Words(
            "candidate curve, {curve}, replicates in which b is not estimable",
            "再生産関係の候補・{curve}・b が定まらない試行の割合",
        ),
        meaning=Words(
            "The percentage of the bootstrap's fits in which b cannot be told from 0 or infinity.",
            "ブートストラップで b が 0 または無限大と区別できなかった試行の割合。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.candidate.{curve}.spread",
        kind=TABLE,
        label=Words(
            "candidate curve, {curve}, spread of the refitted curves", "再生産関係の候補・{curve}・再推定した曲線の幅"
        ),
        meaning=Words(
            "The range of the jackknife's curves and the 90% interval of the bootstrap's, by spawning biomass.",
            "親魚量ごとの、ジャックナイフによる曲線の範囲とブートストラップによる曲線の 90% 区間。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.CURVE,
    ),
    Result(
        name="sr.candidate.{curve}.biomass_over_msy",
        kind=SERIES,
        unit="ratio",
        label=Words("candidate curve, {curve}, SB/SBmsy", "再生産関係の候補・{curve}・SB/SBmsy"),
        meaning=Words(
            "Spawning biomass over the SBmsy that one candidate curve gives.",
            "各候補から求めた SBmsy に対する親魚量の比。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.POINTS,
    ),
    Result(
        name="sr.candidate.{curve}.f_over_fmsy",
        kind=SERIES,
        unit="ratio",
        label=Words("candidate curve, {curve}, F/Fmsy", "再生産関係の候補・{curve}・F/Fmsy"),
        meaning=Words(
            "Fishing pressure over the Fmsy that one candidate curve gives.",
            "各候補から求めた Fmsy に対する漁獲圧の比。",
        ),
        page=pages.MANAGEMENT,
        depends_on=depends.POINTS,
    ),
)

TOPIC = Topic(title=Words("Candidate stock-recruitment curves", "再生産関係の候補"), results=RESULTS)
