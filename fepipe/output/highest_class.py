"""The highest classes in words, for the terminal and the report."""

from collections.abc import Iterator, Sequence

from fepipe.messages import message, sentences
from fepipe.results.highest_class import Finding, HighestClass


def class_lines(families: Sequence[HighestClass], *, in_full: bool = True) -> list[str]:
    """Return a paragraph for each family.

    Unless `in_full`, that is only the case's own families, and those that were confirmed.
    """
    shown = (each for each in families if in_full or each.is_own or each.confirmed)
    return [sentences(*_sentences(each)) for each in shown]


def _sentences(family: HighestClass) -> Iterator[str]:
    span = {"lowest": family.classes[0], "highest": family.classes[-1]}
    formulas, confirmed = family.by_formulas, family.confirmed
    if formulas is None:
        yield message("highest.not_judged", keys=family.missing, **span)
        return
    if formulas.ice_class is None and formulas.held_back and formulas.held_back.error:
        yield message("highest.not_found", **span)  # which is not to say that the side is weak
    elif confirmed is None or formulas.ice_class is None:
        yield message("highest.by_formulas", name=_name(formulas), **span)
    else:
        yield message("highest.confirmed", name=_name(confirmed), **span)
        if confirmed.ice_class != formulas.ice_class:
            yield message("highest.formulas_allow", name=formulas.ice_class)
    if held := (confirmed or formulas).held_back:
        yield held.reason
        if held.side:
            yield message("highest.on_side", name=held.side)
    yield from family.notes


def _name(finding: Finding) -> str:
    return finding.ice_class or message("highest.none")
