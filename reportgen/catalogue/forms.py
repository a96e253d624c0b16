"""Making the declaration of a name such as "low_m.ssb" from that of "ssb", and the two forms that fit any result."""

from dataclasses import replace

from reportgen.catalogue.declaring import Form, Prints, Result
from reportgen.catalogue.words import Words, uncapitalised

RESULT = "{result}"

OF_THE_PROPOSAL = Form(
    name="proposal.{result}",
    label=Words("proposal, {result}", "管理基準値案・{result}"),
    meaning=Words(
        "It is of the reference-points document, where that works from other settings than the assessment.",
        "資源評価とは別の設定で計算した、管理基準値案の値である。",
    ),
    depends_on=("reference_points.propose",),
)
AS_COMPUTED = Form(
    name="computed.{result}",
    label=Words("as computed, {result}", "計算上の判定・{result}"),
    meaning=Words(
        "It is the verdict as computed, where the author overrules it.", "担当者が変更する前の計算上の判定である。"
    ),
    depends_on=("status.overrule",),
)


def in_form(result: Result, form: Form) -> Result:
    """Return the declaration of a result in one of its forms."""
    same_sort = replace(
        result,
        name=form.name.replace(RESULT, result.name),
        prints=_prints_in_any_form(result),
        compared_with=form.compared_with,
        label=Words(_label(result, form, "en"), _label(result, form, "ja")),
        label_varies=False,
        meaning=Words(f"{result.meaning.en} {form.meaning.en}", result.meaning.ja + form.meaning.ja),
        page=form.page or result.page,
        depends_on=tuple(dict.fromkeys(result.depends_on + form.depends_on)),
    )
    if form.kind is None:
        return same_sort
    something_new = replace(same_sort, kind=form.kind, meaning=form.meaning, values=form.values)
    if form.unit is None:
        return something_new
    return replace(something_new, unit=form.unit, other_unit=None, prints=None)


def _prints_in_any_form(result: Result) -> Prints | None:
    """Only the record of the catch itself has all its digits."""
    if result.prints is Prints.AS_RECORDED_CATCH:
        return Prints.AS_YIELD
    return result.prints


def _label(result: Result, form: Form, language: str) -> str:
    """Put the result's label into the form's. One that varies with the stock stays as {name}, to be filled later."""
    if result.label_varies:
        return form.label[language].replace(RESULT, "{" + result.name + "}")
    return form.label[language].replace(RESULT, uncapitalised(result.label[language]))
