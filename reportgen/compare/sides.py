"""What each side of a comparison is: its stock, its fiscal year, and the file or folder that it came from."""

from typing import Any

from reportgen.language.edition import Edition, capitalised
from reportgen.language.what_if import what_if_mark
from reportgen.results import Results


def side_as_dict(results: Results, source: str) -> dict[str, Any]:
    """Describe a side for the JSON. A printed report has no id, and no year that can be relied on."""
    settings = results.provenance.get("settings", {})
    return {
        "id": results.stock_id or None,
        "year": results.year if results.stock_id else None,
        "source": source or None,
        "name": settings.get("name"),
        "area": settings.get("area"),
        "printed": results.is_printed,
        "what_if": results.what_if,
        "version": results.provenance.get("version"),
        "program": results.provenance.get("program"),
    }


def side_in_words(results: Results, source: str, edition: Edition) -> str:
    """Name a side in the edition's language, as in "Red seabream (Sea of Japan), fiscal 2025, from build/madai"."""
    t = edition.t
    settings = results.provenance.get("settings")
    if settings:
        name = settings["name"][edition.language]
        area = settings["area"][edition.language]
        stock = name + area if edition.locale.ja else capitalised(f"{name} ({area})")
        parts = [stock, edition.locale.fiscal_year(results.year)]
    else:
        parts = [t("the numbers printed in a report")]
        if "last" in results.years:
            parts.append(t("with data to {year}", year=edition.locale.year(results.years["last"])))
    if results.what_if:
        parts.append(what_if_mark(Edition.of(results, edition.language)))
    if results.provenance.get("quick"):
        parts.append(t("DRAFT (reduced simulations)"))
    if source:
        parts.append(source)
    return ("、" if edition.locale.ja else ", ").join(parts)
