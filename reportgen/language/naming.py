"""What the main quantities are called in one stock's report, and their symbols.

Most labels are those of the catalogue. Here are those that vary with the stock. Callers ask through `Edition`.
"""

import re
from typing import TYPE_CHECKING

from reportgen.catalogue.lookup import declared
from reportgen.catalogue.words import uncapitalised
from reportgen.language import terms

if TYPE_CHECKING:
    from reportgen.language.edition import Edition

FIXED_SYMBOLS = {"fmsy": "Fmsy", "f30": "F30%SPR", "f0.1": "F0.1", "fmax": "Fmax"}


def label(edition: "Edition", name: str) -> str:
    """Return a quantity's label, which says so if it is only proposed."""
    if edition.is_proposal and name in terms.PROPOSED:
        return edition.t("Proposed {name}", name=uncapitalised(plain_label(edition, name)))
    if edition.is_proposal and name == "abc":
        return edition.t("Calculated catch") if _has_type_2_terms(edition) else edition.t("Indicative ABC")
    return plain_label(edition, name)


def plain_label(edition: "Edition", name: str) -> str:
    """Return a quantity's label, the same whether adopted or not. Any other name comes back as it is."""
    if name == "rule":
        return edition.t(terms.RULE)
    if name in terms.TYPE_2 and _has_type_2_terms(edition):
        return terms.TYPE_2[name][edition.language]
    if name in terms.EARLIER and edition.in_earlier_terms:
        return terms.EARLIER[name][edition.language]
    if name == "second_rule":
        return _name_of_second_rule(edition)
    if name == "target" and getattr(edition.reference_points, "interim", False):
        return edition.t("Interim target reference point")
    if name == "f_over_ftarget":
        return f"F/{symbol(edition, 'ftarget')}"
    if name == "biomass_msy":
        return symbol(edition, name)
    if name == "f" and edition.variants and edition.locale.ja:
        return edition.t("Fishing pressure")  # as the official reports call a production model's F
    if name in terms.INDEX_LEVELS and edition.definition.advice_kind == "index":
        return edition.t(terms.INDEX_LEVELS[name])
    if name == "biomass_over_msy":
        return "SB/SBmsy" if edition.measure == "ssb" else "B/Bmsy"
    if name in terms.QUANTITIES:
        return declared()[name].label[edition.language]
    for index in edition.definition.data.index:
        if name == f"index.{index.id}":
            return str(index.name[edition.language]) if index.name else _unnamed_index(edition, index.id)
    made_by_model = edition.definition.rule_index
    if made_by_model and made_by_model.name and name == f"index.{made_by_model.id}":
        return str(made_by_model.name[edition.language])
    return name


def _has_type_2_terms(edition: "Edition") -> bool:
    return edition.measure == "index_level" and not edition.in_earlier_terms


def _name_of_second_rule(edition: "Edition") -> str:
    """Without a name from the author, a rule that caps the change in catch has the official name for that."""
    second_rule = edition.settings.index_rule.second_rule
    if second_rule.name:
        return str(second_rule.name[edition.language])
    return edition.t("catch-stabilising rule") if second_rule.cap_percent else edition.t("alternative rule")


def _unnamed_index(edition: "Edition", index_id: str) -> str:
    """The id is needed only to tell one index from another."""
    if edition.measure == "index_level" and edition.variants:  # "abundance index" is what the model gives
        return edition.t('series "{id}"', id=index_id)
    if len(edition.definition.data.index) == 1:
        return uncapitalised(edition.t("Abundance index"))
    return edition.t('abundance index "{id}"', id=index_id)


def unnamed_variant(edition: "Edition", variant_id: str) -> str:
    """Return what a variant without a name is called: "Model wide" for the id "wide", and "Model 1" for "model1"."""
    numbered = re.fullmatch(r"model_?(\d+)", variant_id)
    return edition.t("Model {id}", id=numbered[1] if numbered else variant_id)


def unnamed_regime(edition: "Edition", regime_id: str) -> str:
    """Return what a regime without a name is called. English sentences put "the regime" before it themselves."""
    return edition.t("regime {id}", id=regime_id) if edition.locale.ja else regime_id


def symbol(edition: "Edition", name: str) -> str:
    """Return the symbol of a reference point or of current F, such as SBmsy, SB0.6msy, F84%msy or F2022-2024."""
    stock = "SB" if edition.measure == "ssb" else "B"
    points = edition.reference_points
    if name == "current_f":
        return _symbol_of_current_f(edition)
    if name == "target":
        return stock + _name_of_target(edition)
    if name == "ftarget":
        return "F" + _name_of_target(edition)
    if name == "biomass_msy":
        return f"{stock}msy"
    if name.startswith("level."):
        return f"{stock}{name.removeprefix('level.')}msy"
    if name == "limit":
        return f"{stock}min" if points.limit == "lowest" else f"{stock}{points.limit_msy_fraction:g}msy"
    if name == "ban":
        return f"{stock}{points.ban_msy_fraction:g}msy" if points.ban_msy_fraction else f"{stock}ban"
    return FIXED_SYMBOLS[name]


def _name_of_target(edition: "Edition") -> str:
    points = edition.reference_points
    if not points or points.target == "msy":
        return "msy"
    return str(points.target_name or "target")


def _symbol_of_current_f(edition: "Edition") -> str:
    years = _years_of_current_f(edition)
    first, last = years[0], years[-1]
    has_gaps = len(years) < last - first + 1
    if has_gaps:
        return "Fcurrent"
    if first == last:
        return f"F{first}"
    return f"F{first}-{last}"


def _years_of_current_f(edition: "Edition") -> list[int]:
    stated = edition.definition.status.current_f_of
    if stated:
        return sorted(set(stated))
    years = edition.results.years
    recent = list(range(years["current_f"], years["last"] + 1))
    fished = [year for year in recent if year not in edition.definition.data.closed_years]
    # A production model's current F is that of the last year, even if it was closed.
    return fished or recent


def parameter(edition: "Edition", name: str) -> str:
    """Return a production model's symbol, with the number of its index: q1, σI2."""
    quantity, _, index_id = name.partition(".")
    letters = terms.PARAMETERS.get(quantity, quantity)
    if not index_id:
        return letters
    index_ids = [index.id for index in edition.definition.data.index]
    return f"{letters}{index_ids.index(index_id) + 1}"
