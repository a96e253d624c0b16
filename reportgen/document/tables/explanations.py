"""What the 説明 column says of each reference point, from the settings that define it."""

from reportgen.language.edition import Edition, uncapitalised


def explain_level(edition: Edition, level: str) -> str:
    """Returns the definition of "biomass_msy", the "target", the "limit" or the "ban" level."""
    t = edition.t
    points = edition.reference_points
    stock = uncapitalised(edition.label(edition.measure))
    if level == "target":
        return _explain_target(edition, stock)
    if level == "biomass_msy":  # its label already says that it gives MSY
        return t("The long-term mean {quantity} when fishing at Fmsy", quantity=stock)
    if level == "limit" and points.limit == "lowest":
        if getattr(points, "adopted", None):
            return t("The lowest {quantity} on record when it was set", quantity=stock)
        return t("Based on the lowest estimated {quantity}", quantity=stock)
    if level == "ban" and not edition.results.values["ban"]:
        return t("Set at 0, so the rule never closes the fishery")
    fraction = points.limit_msy_fraction if level == "limit" else points.ban_msy_fraction
    if not fraction:  # a ban level that is given without a definition
        return t("The {quantity} below which the rule allows no catch", quantity=stock)
    percent = f"{edition.locale.plain(100 * fraction)}%"
    return t("The low {quantity} that gives {percent} of MSY", quantity=stock, percent=percent)


def _explain_target(edition: Edition, stock: str) -> str:
    t = edition.t
    points = edition.reference_points
    if points.target == "msy":
        return t("The {quantity} that gives MSY", quantity=stock)
    if points.target == "catch_of_ages":
        first, last = points.target_ages
        span = str(first) if first == last else f"{first}{edition.locale.dash}{last}"
        ages = edition.locale.age(span)
        return t("The {quantity} that maximises the long-term catch at {ages}", quantity=stock, ages=ages)
    if points.target == "spr":
        proxy = f"F{edition.locale.plain(points.target_spr_percent)}%SPR"
    else:
        proxy = edition.symbol(points.target)
    return t("The long-term {quantity} when fishing at {f}, a proxy for Fmsy", quantity=stock, f=proxy)


def explain_yield(edition: Edition, name: str) -> str:
    """Returns the definition of "msy", of "target_catch" or of "fmsy"."""
    t = edition.t
    if name == "msy":
        return t("The largest mean catch that can be taken in the long term")
    if name == "target_catch":
        return t("The long-term mean catch when fishing at {f}", f=edition.symbol("ftarget"))
    return t("The fishing pressure that maintains {level}", level=edition.symbol("biomass_msy"))


def explain_pressure(edition: Edition, measure: str, f: str) -> str:
    """Returns what "spr_percent" or "exploitation_rate" means at the fishing pressure whose symbol is `f`."""
    if measure == "spr_percent":
        return edition.t("Spawning biomass per recruit at {f}, as a share of that without fishing", f=f)
    return edition.t("Catch as a share of biomass at {f}", f=f)
