"""The pages of docs/methods/ on which results are explained."""

AGE_STRUCTURED = "age-structured.md"
CLOSED_YEARS = "closed-years.md"
INDEX_RULE = "index-rule.md"
INDICES = "indices.md"
LENGTH_BASED = "length-based.md"
MAJOR_STOCKS = "major-stocks.md"
MANAGEMENT = "management.md"
OTHER_RUNS = "other-runs.md"
PRODUCTION = "surplus-production.md"
STAGE_STRUCTURED = "stage-structured.md"
STATE_SPACE = "state-space.md"

OWN_MODEL = "own model"  # for a result that several engines give, each in its own way
OF_MODELS = {
    "vpa": AGE_STRUCTURED,
    "state_space": STATE_SPACE,
    "production": PRODUCTION,
    "stage": STAGE_STRUCTURED,
    "length": LENGTH_BASED,
    "index": INDEX_RULE,
}


def page_for(page: str, model_kind: str) -> str:
    """Return the file that explains a result to the author of a stock with this `model.kind`."""
    return OF_MODELS[model_kind] if page == OWN_MODEL else page
