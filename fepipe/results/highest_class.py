"""The highest class that a side takes in each family of classes, as plain frozen data."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fepipe.messages import message, sentences
from fepipe.verdicts import Verdict


@dataclass(frozen=True, kw_only=True)
class HeldBack:
    """Why a class is not met."""

    ice_class: str
    reason: str
    member: str | None = None
    check: str | None = None  # by id, if a closed-form check is the cause
    clause: str | None = None
    missing: tuple[str, ...] = ()  # keys that the case needs for this class
    error: str | None = None  # with which a case of this class would be refused
    side: str | None = None  # in a ship's summary


@dataclass(frozen=True, kw_only=True)
class ClassTrial:
    """The direct calculation under one class."""

    ice_class: str
    verdict: Verdict
    margin_percent: float | None = None  # to which every place is proved


@dataclass(frozen=True, kw_only=True)
class Finding:
    """The highest class that is met, and what holds back the class above it."""

    ice_class: str | None = None  # None if no class is met
    held_back: HeldBack | None = None  # None if the family has no higher class
    trials: tuple[ClassTrial, ...] = ()  # of the direct calculation, in the order of the work


@dataclass(frozen=True, kw_only=True)
class HighestClass:
    family: str
    classes: tuple[str, ...]  # from the lowest
    is_own: bool = False  # whether the case has a class of this family
    missing: tuple[str, ...] = ()  # keys without which no class of the family can be judged
    notes: tuple[str, ...] = ()  # what was assumed, and what else qualifies the answer
    by_formulas: Finding | None = None  # None if keys are missing
    confirmed: Finding | None = None  # None unless the direct calculation was asked for


def least_of(sides: Sequence[tuple[str, Sequence[HighestClass]]]) -> tuple[HighestClass, ...]:
    """Return a ship's classes from those of its named sides. Every side has to have them."""
    names = [name for name, _ in sides]
    by_family = zip(*(found for _, found in sides), strict=False)
    return tuple(_least(dict(zip(names, family, strict=True))) for family in by_family)


def _least(by_side: dict[str, HighestClass]) -> HighestClass:
    first, every = next(iter(by_side.values())), by_side.values()

    def weakest(findings: dict[str, Finding | None]) -> Finding | None:
        known = {name: each for name, each in findings.items() if each}
        if len(known) < len(findings):
            return None
        name = min(known, key=lambda side: (None, *first.classes).index(known[side].ice_class))
        held = known[name].held_back
        return replace(known[name], held_back=held and replace(held, side=name), trials=())

    return replace(
        first,
        missing=tuple(dict.fromkeys(key for each in every for key in each.missing)),
        notes=tuple(
            message("list.named", name=name, text=sentences(*each.notes))
            for name, each in by_side.items()
            if each.notes
        ),
        by_formulas=weakest({name: each.by_formulas for name, each in by_side.items()}),
        confirmed=weakest({name: each.confirmed for name, each in by_side.items()}),
    )
