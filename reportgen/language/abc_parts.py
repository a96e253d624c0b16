"""The labels of the parts into which a change of the ABC is split, and how their tonnes are written."""

from reportgen.language.edition import Edition


def part_label(edition: Edition, name: str) -> str:
    """Return the label of a part, such as "beta" or "year_class.2022"."""
    t = edition.t
    kind, _, year = name.partition(".")
    labels = {
        "expected": t("Change already expected in the previous forecast"),
        "year_class": t("{year} year class", year=year),
        "plus_group": t("{year} and older year classes (plus group)", year=year),
        "revised_class": t("{year} year class, against its previous estimate", year=year),
        "revised_plus_group": t("{year} and older year classes, against their previous estimate", year=year),
        "recruits": t("Recruits not yet seen"),
        "ssb": t("Spawning biomass in the ABC's year"),
        "biomass": t("Biomass in the ABC's year"),
        "beta": "β",
        "cut": t("The rule's cut below the limit"),
        "reference_f": t("Reference F (mean over the ages)"),
        "fmsy": "Fmsy",
        "selectivity": t("Selectivity at age"),
        "weight": t("Weights in the catch"),
        "natural_mortality": t("Natural mortality within the ABC's year"),
        "recent_catch": t("Mean of the recent catches"),
        "multiplier": t("The rule's multiplier"),
        "set_catch": t("A fixed catch"),
        "cap": t("Remainder (limit on change, rounding)"),
        "remainder": t("Remainder (mean of simulations, limits on the catch, rounding)"),
        "catch_per_stock": t("Not separated (age composition, reference F, selectivity, weights)"),
        "unseparated": t("Not separated, for lack of comparable numbers"),
    }
    return labels[kind]


def signed(number: str, tonnes: float) -> str:
    """Return a printed change with a plus sign if it is a rise. One that prints as zero has no sign."""
    digits = number.lstrip("−-")
    if digits.startswith("<") or not digits.strip("0."):
        return digits
    return f"+{digits}" if tonnes > 0 else f"−{digits}"
